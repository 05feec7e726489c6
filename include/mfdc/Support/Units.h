//===- Units.h - Physical quantities ----------------------------*- C++ -*-===//

#ifndef MFDC_SUPPORT_UNITS_H
#define MFDC_SUPPORT_UNITS_H

#include "Support/LLVM.h"
#include <cstdint>

namespace mfdc {

/// Nanometres, so that half of any drawn width is still exact.
using Length = int64_t;
constexpr Length Micrometre = 1000;
constexpr Length Millimetre = 1000 * Micrometre;
/// The polygon library computes in 32 bits, which hold a little more than this.
constexpr Length MaxCoordinate = 2000 * Millimetre;

/// How far from the origin a layout may reach, leaving room for what is drawn
/// around its centre lines.
constexpr Length MaxReach = MaxCoordinate - 50 * Millimetre;

/// A time in milliseconds.
using Millis = int64_t;
constexpr Millis Second = 1000;

enum class Dimension {
  None,
  Distance,
  Time,
  Temperature,
  Volume,
  Pressure,
  // The rest are concentrations, none of which converts to another.
  Molar,
  MassPerVolume,
  Activity,
  CountPerVolume,
  Fold,
  Percentage
};

inline bool isConcentration(Dimension D) { return D >= Dimension::Molar; }

struct Unit {
  StringRef Name;
  Dimension Measures;
  /// Size in nanometres, milliseconds, degrees Celsius, nanolitres or pascals;
  /// or in nanomolar, and in nanograms, units or things a millilitre.
  double Scale;
};

/// All but those of concentrations, which are many.
ArrayRef<Unit> allUnits();
ArrayRef<Unit> concentrationUnits();
const Unit *findUnit(StringRef Name);

/// A concentration in the unit that it was written in.
struct Concentration {
  double Value = 0;
  const Unit *In = nullptr;

  /// "512 ug/ml".
  std::string text() const;
};

/// "a length", "a time", and so on.
StringRef describe(Dimension D);

/// Value / 1000 as an exact decimal with no exponent and no trailing zeros.
std::string formatThousandths(int64_t Value);
/// The shortest decimal with no exponent that reads back as Value.
std::string formatExactly(double Value);
/// Value to so many significant digits, with no exponent.
std::string formatRounded(double Value, int Digits);
inline std::string formatMicrometres(Length L) { return formatThousandths(L); }
/// "250 um".
std::string formatLength(Length L);

/// "1.5 s".
inline std::string formatTime(Millis T) { return formatThousandths(T) + " s"; }
/// For people: "45 s", "5 min 3 s" or "32 h 38 min".
std::string formatDuration(Millis T);
inline double toMicrometres(Length L) {
  return static_cast<double>(L) / Micrometre;
}
inline double toMillimetres(Length L) {
  return static_cast<double>(L) / Millimetre;
}

/// Division that rounds up; Divisor is positive.
inline int64_t divideUp(int64_t Value, int64_t Divisor) {
  return Value > 0 ? (Value + Divisor - 1) / Divisor : Value / Divisor;
}

} // namespace mfdc

#endif // MFDC_SUPPORT_UNITS_H
