//===- Number.h - Numbers that stay as they were typed ----------*- C++ -*-===//

#ifndef MFDC_SUPPORT_NUMBER_H
#define MFDC_SUPPORT_NUMBER_H

#include "Support/LLVM.h"
#include <cstdint>
#include <optional>

namespace mfdc {

/// An exact fraction, or the nearest double for a value that is irrational or
/// whose terms do not fit in 64 bits.
class Number {
public:
  /// In lowest terms, with Under above zero.
  struct Fraction {
    int64_t Over, Under;
  };

  Number(int64_t Over = 0, int64_t Under = 1);
  static Number approximately(double Value);
  /// Text is digits, with or without a decimal point and an exponent.
  static Number ofDecimal(StringRef Text);
  /// The decimal that a constant of the program was written as.
  static Number ofConstant(double Value);

  double toDouble() const { return Nearest; }
  const std::optional<Fraction> &exactly() const { return Exact; }
  bool isWhole() const;

  Number operator-() const;
  Number operator+(const Number &Other) const;
  Number operator-(const Number &Other) const { return *this + -Other; }
  Number operator*(const Number &Other) const;
  Number operator/(const Number &Other) const;
  bool operator<(const Number &Other) const;
  bool operator==(const Number &Other) const {
    return !(*this < Other) && !(Other < *this);
  }
  bool operator!=(const Number &Other) const { return !(*this == Other); }

  Number floor() const;
  Number ceil() const { return -(-*this).floor(); }
  /// A half goes away from zero.
  Number round() const;
  Number pow(const Number &Exponent) const;
  Number log2() const;
  /// Of an angle in degrees.
  Number sin() const;
  Number cos() const;

private:
  template <typename Operation>
  Number combine(const Number &Other, Operation Apply) const;

  std::optional<Fraction> Exact;
  double Nearest;
};

} // namespace mfdc

#endif // MFDC_SUPPORT_NUMBER_H
