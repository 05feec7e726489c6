//===- Units.cpp - Physical quantities ------------------------------------===//

#include "Support/Units.h"
#include <charconv>

using namespace llvm;
using namespace mfdc;

ArrayRef<Unit> mfdc::allUnits() {
  static const Unit Units[] = {
      {"um", Dimension::Distance, 1e3},
      {"\u00b5m", Dimension::Distance, 1e3}, // Micro sign.
      {"\u03bcm", Dimension::Distance, 1e3}, // Greek mu.
      {"mm", Dimension::Distance, 1e6},
      {"ms", Dimension::Time, 1},
      {"s", Dimension::Time, 1e3},
      {"min", Dimension::Time, 60e3},
      {"h", Dimension::Time, 3600e3},
      {"C", Dimension::Temperature, 1},
      {"\u00b0C", Dimension::Temperature, 1},
      {"nl", Dimension::Volume, 1},
      {"ul", Dimension::Volume, 1e3},
      {"\u00b5l", Dimension::Volume, 1e3},
      {"\u03bcl", Dimension::Volume, 1e3},
      {"ml", Dimension::Volume, 1e6},
      {"nL", Dimension::Volume, 1},
      {"uL", Dimension::Volume, 1e3},
      {"\u00b5L", Dimension::Volume, 1e3},
      {"\u03bcL", Dimension::Volume, 1e3},
      {"mL", Dimension::Volume, 1e6},
      {"psi", Dimension::Pressure, 6894.757},
      {"kPa", Dimension::Pressure, 1e3}};
  return Units;
}

const Unit *mfdc::findUnit(StringRef Name) {
  for (const Unit &U : allUnits())
    if (U.Name == Name)
      return &U;
  return nullptr;
}

StringRef mfdc::describe(Dimension D) {
  switch (D) {
  case Dimension::None:
    return "a plain number";
  case Dimension::Distance:
    return "a length";
  case Dimension::Time:
    return "a time";
  case Dimension::Temperature:
    return "a temperature";
  case Dimension::Volume:
    return "a volume";
  case Dimension::Pressure:
    return "a pressure";
  }
  llvm_unreachable("unknown dimension");
}

std::string mfdc::formatThousandths(int64_t Value) {
  int64_t Size = std::abs(Value);
  std::string Text = (Value < 0 ? "-" : "") + std::to_string(Size / 1000);
  if (Size % 1000 != 0) {
    std::string Digits = std::to_string(1000 + Size % 1000);
    Text += "." + StringRef(Digits).drop_front().rtrim('0').str();
  }
  return Text;
}

/// Holds any double without an exponent.
constexpr size_t LongestDecimal = 400;

std::string mfdc::formatExactly(double Value) {
  char Text[LongestDecimal];
  return {
      Text,
      std::to_chars(Text, std::end(Text), Value, std::chars_format::fixed).ptr};
}

std::string mfdc::formatRounded(double Value, int Digits) {
  char Text[LongestDecimal];
  std::from_chars(Text,
                  std::to_chars(Text, std::end(Text), Value,
                                std::chars_format::scientific, Digits - 1)
                      .ptr,
                  Value);
  return formatExactly(Value);
}

std::string mfdc::formatLength(Length L) {
  return formatMicrometres(L) + " um";
}

std::string mfdc::formatDuration(Millis T) {
  constexpr Millis Minute = 60 * Second, Hour = 60 * Minute;
  if (T < 2 * Minute)
    return formatTime(T);
  const bool InHours = T >= Hour - Second / 2;
  const Millis Small = InHours ? Minute : Second,
               Count = (T + Small / 2) / Small;
  std::string Text = std::to_string(Count / 60) + (InHours ? " h" : " min");
  if (Count % 60 != 0)
    Text += " " + std::to_string(Count % 60) + (InHours ? " min" : " s");
  return Text;
}
