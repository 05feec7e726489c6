//===- Number.cpp - Numbers that stay as they were typed ------------------===//

#include "Support/Number.h"
#include "Support/Units.h"
#include "llvm/Support/MathExtras.h"
#include <boost/multiprecision/cpp_int.hpp>
#include <boost/rational.hpp>
#include <cmath>
#include <numeric>

using namespace llvm;
using namespace mfdc;

/// Holds the sum, product or quotient of any two exact numbers.
using WideFraction = boost::rational<boost::multiprecision::int128_t>;

static WideFraction widen(Number::Fraction F) { return {F.Over, F.Under}; }

Number::Number(int64_t Over, int64_t Under) {
  assert(Under > 0 && "the sign belongs to the numerator");
  const int64_t Common = std::gcd(Over, Under);
  Exact = {Over / Common, Under / Common};
  Nearest =
      static_cast<double>(Exact->Over) / static_cast<double>(Exact->Under);
}

Number Number::approximately(double Value) {
  Number Result;
  Result.Exact.reset();
  Result.Nearest = Value;
  return Result;
}

Number Number::ofDecimal(StringRef Text) {
  constexpr size_t MostDecimals = 18;
  if (const size_t Mark = Text.find_insensitive('e'); Mark != StringRef::npos) {
    const Number Exponent =
        approximately(
            std::strtod(Text.drop_front(Mark + 1).str().c_str(), nullptr))
            .round();
    Number Result = ofDecimal(Text.take_front(Mark)) * Number(10).pow(Exponent);
    Result.Nearest = std::strtod(Text.str().c_str(), nullptr);
    return Result;
  }
  const StringRef Whole = Text.split('.').first,
                  Decimals = Text.split('.').second.rtrim('0');
  int64_t Over = 0, Under = 1;
  Number Result = approximately(0);
  if (Decimals.size() <= MostDecimals &&
      !StringRef((Whole + Decimals).str()).getAsInteger(10, Over)) {
    for (size_t I = 0; I != Decimals.size(); ++I)
      Under *= 10;
    Result = {Over, Under};
  }
  // Dividing long terms rounds twice, and a printed double must read back.
  Result.Nearest = std::strtod(Text.str().c_str(), nullptr);
  return Result;
}

Number Number::ofConstant(double Value) {
  return Value == std::floor(Value) ? Number(std::llround(Value))
                                    : ofDecimal(formatExactly(Value));
}

bool Number::isWhole() const {
  return Exact ? Exact->Under == 1 : Nearest == std::floor(Nearest);
}

template <typename Operation>
Number Number::combine(const Number &Other, Operation Apply) const {
  if (Exact && Other.Exact)
    if (const WideFraction Result = Apply(widen(*Exact), widen(*Other.Exact));
        abs(Result.numerator()) <= INT64_MAX &&
        Result.denominator() <= INT64_MAX)
      return {static_cast<int64_t>(Result.numerator()),
              static_cast<int64_t>(Result.denominator())};
  return approximately(Apply(Nearest, Other.Nearest));
}

Number Number::operator-() const {
  Number Result = *this;
  Result.Nearest = -Nearest;
  if (Exact)
    Result.Exact->Over = -Exact->Over;
  return Result;
}

Number Number::operator+(const Number &Other) const {
  return combine(Other, std::plus<>());
}

Number Number::operator*(const Number &Other) const {
  return combine(Other, std::multiplies<>());
}

Number Number::operator/(const Number &Other) const {
  return Other.Nearest == 0 ? approximately(NAN)
                            : combine(Other, std::divides<>());
}

bool Number::operator<(const Number &Other) const {
  return Exact && Other.Exact ? widen(*Exact) < widen(*Other.Exact)
                              : Nearest < Other.Nearest;
}

Number Number::floor() const {
  constexpr double LargestWhole = 1e18;
  if (Exact)
    return Exact->Over / Exact->Under - (Exact->Over % Exact->Under < 0);
  return std::abs(Nearest) < LargestWhole ? std::llround(std::floor(Nearest))
                                          : *this;
}

Number Number::round() const {
  return *this < 0 ? -(-*this).round() : (*this + Number(1, 2)).floor();
}

/// Inexact if the result is too long to keep.
static Number wholePower(const Number &Base, int64_t Exponent) {
  if (Exponent < 0)
    return Number(1) / wholePower(Base, -Exponent);
  return Exponent == 0 ? 1
                       : wholePower(Base * Base, Exponent / 2) *
                             (Exponent % 2 != 0 ? Base : 1);
}

/// The root of a number if that is a fraction, as the third of 1000 is.
static std::optional<Number> exactRoot(const Number &Base, int64_t Degree) {
  if (Degree == 1)
    return Base;
  if (Base < 0)
    return std::nullopt;
  auto RootOf = [&](int64_t Term) {
    return std::llround(std::pow(Term, 1 / static_cast<double>(Degree)));
  };
  const Number Root(RootOf(Base.exactly()->Over),
                    RootOf(Base.exactly()->Under)),
      Back = wholePower(Root, Degree);
  return Back.exactly() && Back == Base ? std::optional(Root) : std::nullopt;
}

Number Number::pow(const Number &Exponent) const {
  if (Exact && Exponent.Exact)
    if (std::optional<Number> Root = exactRoot(*this, Exponent.Exact->Under))
      if (Number Result = wholePower(*Root, Exponent.Exact->Over); Result.Exact)
        return Result;
  return approximately(std::pow(Nearest, Exponent.Nearest));
}

Number Number::log2() const {
  if (Exact && Exact->Over > 0 && isPowerOf2_64(Exact->Over) &&
      isPowerOf2_64(Exact->Under))
    return int64_t(Log2_64(Exact->Over)) - Log2_64(Exact->Under);
  return approximately(std::log2(Nearest));
}

/// The sine of a rational angle is rational only if it is a number of halves,
/// and then the angle is a multiple of 30 degrees.
static Number ofSine(const Number &Degrees, double Sine) {
  const double Halves = std::round(2 * Sine);
  return Degrees.exactly() && (Degrees / 30).isWhole() &&
                 std::abs(2 * Sine - Halves) < 0.1
             ? Number(std::llround(Halves), 2)
             : Number::approximately(Sine);
}

constexpr double RadiansPerDegree = numbers::pi / 180;

Number Number::sin() const {
  return ofSine(*this, std::sin(Nearest * RadiansPerDegree));
}

Number Number::cos() const {
  return ofSine(*this, std::cos(Nearest * RadiansPerDegree));
}
