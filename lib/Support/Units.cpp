//===- Units.cpp - Physical quantities ------------------------------------===//

#include "Support/Units.h"
#include "llvm/ADT/StringSwitch.h"
#include <charconv>
#include <deque>

using namespace llvm;
using namespace mfdc;

ArrayRef<Unit> mfdc::allUnits() {
  static const Unit Units[] = {{"um", Dimension::Distance, 1e3},
                               {"mm", Dimension::Distance, 1e6},
                               {"cm", Dimension::Distance, 1e7},
                               {"ms", Dimension::Time, 1},
                               {"s", Dimension::Time, 1e3},
                               {"min", Dimension::Time, 60e3},
                               {"h", Dimension::Time, 3600e3},
                               {"day", Dimension::Time, 86400e3},
                               {"C", Dimension::Temperature, 1},
                               {"nl", Dimension::Volume, 1},
                               {"ul", Dimension::Volume, 1e3},
                               {"ml", Dimension::Volume, 1e6},
                               {"l", Dimension::Volume, 1e9},
                               {"Pa", Dimension::Pressure, 1},
                               {"kPa", Dimension::Pressure, 1e3},
                               {"psi", Dimension::Pressure, 6894.757},
                               {"mbar", Dimension::Pressure, 1e2},
                               {"bar", Dimension::Pressure, 1e5}};
  return Units;
}

ArrayRef<Unit> mfdc::concentrationUnits() {
  static const std::vector<Unit> Units = [] {
    std::vector<Unit> All{
        {"M", Dimension::Molar, 1e9},   {"mM", Dimension::Molar, 1e6},
        {"uM", Dimension::Molar, 1e3},  {"nM", Dimension::Molar, 1},
        {"pM", Dimension::Molar, 1e-3}, {"x", Dimension::Fold, 1},
        {"%", Dimension::Percentage, 1}};
    static const Unit Amounts[] = {{"g", Dimension::MassPerVolume, 1e9},
                                   {"mg", Dimension::MassPerVolume, 1e6},
                                   {"ug", Dimension::MassPerVolume, 1e3},
                                   {"ng", Dimension::MassPerVolume, 1},
                                   {"pg", Dimension::MassPerVolume, 1e-3},
                                   {"mol", Dimension::Molar, 1e12},
                                   {"mmol", Dimension::Molar, 1e9},
                                   {"umol", Dimension::Molar, 1e6},
                                   {"nmol", Dimension::Molar, 1e3},
                                   {"pmol", Dimension::Molar, 1},
                                   {"U", Dimension::Activity, 1},
                                   {"mU", Dimension::Activity, 1e-3},
                                   {"cells", Dimension::CountPerVolume, 1},
                                   {"copies", Dimension::CountPerVolume, 1},
                                   {"beads", Dimension::CountPerVolume, 1},
                                   {"cfu", Dimension::CountPerVolume, 1}};
    static std::deque<std::string> Names;
    for (const Unit &Amount : Amounts)
      for (auto [Per, InMillilitre] : {std::pair("/l", 1e-3),
                                       {"/dl", 1e-2},
                                       {"/ml", 1.0},
                                       {"/ul", 1e3},
                                       {"/nl", 1e6}})
        All.push_back({Names.emplace_back(Amount.Name.str() + Per),
                       Amount.Measures, Amount.Scale * InMillilitre});
    return All;
  }();
  return Units;
}

std::string Concentration::text() const {
  return formatRounded(Value, 12) + " " + In->Name.str();
}

/// Case counts in a symbol, or a millimolar mM would pass for a length.
static StringRef symbolOf(StringRef Name) {
  // Micro is the micro sign or a Greek mu, and a degree may be an ordinal sign.
  return StringSwitch<StringRef>(Name)
      .Cases("\u00b5m", "\u03bcm", "um")
      .Cases("\u00b5l", "\u03bcl", "\u00b5L", "\u03bcL", "uL", "ul")
      .Case("nL", "nl")
      .Case("mL", "ml")
      .Case("L", "l")
      .Case("dL", "dl")
      .Cases("\u00b5M", "\u03bcM", "uM")
      .Cases("\u00b5g", "\u03bcg", "ug")
      .Cases("\u00b5mol", "\u03bcmol", "umol")
      .Cases("IU", "units", "U")
      .Case("CFU", "cfu")
      .Case("X", "x")
      .Cases("\u00b0C", "\u00baC", "\u00b0c", "oC", "C")
      .Default(Name);
}

/// A unit that is written as a word, in any case and in the plural too.
static StringRef symbolOfWord(StringRef Name) {
  const std::string Lower = Name.lower();
  const bool IsPlural = StringRef(Lower).endswith("s") && Lower != "celsius";
  return StringSwitch<StringRef>(IsPlural ? StringRef(Lower).drop_back()
                                          : Lower)
      .Cases("micron", "micrometre", "micrometer", "um")
      .Cases("millimetre", "millimeter", "mm")
      .Cases("centimetre", "centimeter", "cm")
      .Cases("msec", "millisecond", "ms")
      .Cases("sec", "second", "s")
      .Cases("min", "minute", "min")
      .Cases("hr", "hour", "h")
      .Case("day", "day")
      .Cases("degc", "celsius", "C")
      .Cases("nanolitre", "nanoliter", "nl")
      .Cases("microlitre", "microliter", "ul", "ul")
      .Cases("millilitre", "milliliter", "ml")
      .Cases("litre", "liter", "l")
      .Case("kpa", "kPa")
      .Case("psi", "psi")
      .Default("");
}

const Unit *mfdc::findUnit(StringRef Name) {
  auto Find = [](ArrayRef<Unit> Among, StringRef Symbol) {
    const Unit *Found =
        find_if(Among, [&](const Unit &U) { return U.Name == Symbol; });
    return Found == Among.end() ? nullptr : Found;
  };
  for (StringRef Symbol : {symbolOf(Name), symbolOfWord(Name)})
    if (const Unit *Found = Find(allUnits(), Symbol))
      return Found;
  const auto [Amount, Volume] = Name.split('/');
  return Find(
      concentrationUnits(),
      (symbolOf(Amount) + (Volume.empty() ? "" : "/") + symbolOf(Volume))
          .str());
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
  case Dimension::Molar:
    return "a molar concentration";
  case Dimension::MassPerVolume:
    return "a mass for a volume";
  case Dimension::Activity:
    return "units for a volume";
  case Dimension::CountPerVolume:
    return "a count for a volume";
  case Dimension::Fold:
    return "a multiple such as 10x";
  case Dimension::Percentage:
    return "a percentage";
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
