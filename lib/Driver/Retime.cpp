//===- Retime.cpp - Another program for the same mask ---------------------===//

#include "Driver/Retime.h"
#include "Analysis/Routine.h"
#include "IR/Verifier.h"
#include "Kinds/KindCompiler.h"
#include "Passes/PassManager.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

Rules mfdc::withBenchRules(Rules Chip, const Rules &Bench) {
  for (auto Field : {&Rules::FlowHeight,      &Rules::Viscosity,
                     &Rules::DrivePressure,   &Rules::ControlPressure,
                     &Rules::ClosingPressure, &Rules::TimeMargin,
                     &Rules::SwitchingTime,   &Rules::PumpPhase,
                     &Rules::PumpEfficiency,  &Rules::TimeStep,
                     &Rules::Stiffness,       &Rules::ValveSoftness,
                     &Rules::PumpHead,        &Rules::Slab,
                     &Rules::WaterDiffusion,  &Rules::HotDiffusion,
                     &Rules::WaterSolubility, &Rules::WaterActivation,
                     &Rules::Humidity,        &Rules::VapourBarrier,
                     &Rules::BedLength,       &Rules::AdhesionShear})
    Chip.*Field = Bench.*Field;
  return Chip;
}

/// What a routine's measurement should give; nothing if the chip has no such
/// routine.
static std::optional<double> predict(Design &D, StringRef Name) {
  AnalysisManager Analyses(D);
  for (const Routine &R : compilerOf(D).routines(Analyses))
    if (R.Name == Name)
      return R.Predicted;
  return {};
}

namespace {
/// How a measurement depends on a rule.
struct Law {
  StringRef Routine, Unit;
  std::optional<double> Measurements::*Value;
  int64_t Rules::*Field;
  /// The measurement goes about with this power of the rule.
  double Power;
  /// A sound chip stays within this factor of what is expected.
  double Spread;
  /// The likely causes of a measurement that is far too low, and far too high.
  StringRef IfLow, IfHigh;
};
} // namespace

/// A mould that is a third too low or a half too high changes the flow about
/// threefold. The pump's model is rougher.
static const Law Laws[] = {
    {FlowRoutine, "ul/min", &Measurements::Flow, &Rules::FlowHeight, 3, 3.5,
     "look for a blockage, a bubble or too little pressure, and check that the "
     "figure is for a minute and not a second",
     "look for a leak or too much pressure, and check that the figure is in "
     "microlitres, and for one minute and not all ten"},
    {LapRoutine, "s", &Measurements::Lap, &Rules::PumpEfficiency, -1, 5,
     "check that the figure is in seconds, and for a whole lap",
     "look for a bubble, or a pump valve that does not close, and check that "
     "the figure is for one lap, in seconds and not frames"}};

/// Warns of a measurement that a sound chip would not give, and refuses one
/// that no chip would.
static Error judge(const Law &L, double Value, double Expected,
                   Diagnostics &Diags) {
  constexpr double Absurd = 100;
  const bool IsLow = Value < Expected;
  const double Factor = IsLow ? Expected / Value : Value / Expected;
  const std::string Flag = ("--measured-" + L.Routine).str(),
                    Should = (formatRounded(Expected, 3) + " " + L.Unit +
                              " that this chip should give; " +
                              (IsLow ? L.IfLow : L.IfHigh))
                                 .str();
  if (!(Factor > 0 && Factor <= Absurd))
    return plainError(Flag + " is far from the " + Should);
  if (Factor > L.Spread)
    Diags.warn({}, Flag + " of " + formatRounded(Value, 3) + " " + L.Unit +
                       " is " + formatRounded(Factor, 2) + " times " +
                       (IsLow ? "less" : "more") + " than the " + Should);
  return Error::success();
}

static void fit(Design &D, const Law &L, double Value, Diagnostics &Diags) {
  constexpr int Rounds = 6;
  int64_t &Rule = D.Deck.*L.Field;
  const int64_t Designed = Rule;
  for (int Round = 0; Round != Rounds; ++Round)
    Rule = std::llround(static_cast<double>(Rule) *
                        std::pow(Value / *predict(D, L.Routine), 1 / L.Power));
  const int64_t Fitted = Rule;
  while (Rule != Designed && errorToBool(D.Deck.validate({})))
    Rule += Rule < Designed ? 1 : -1;
  if (Rule != Fitted)
    Diags.warn({}, "no chip within the rules gives that, so the program is "
                   "timed for a " +
                       L.Routine + " of " +
                       formatRounded(*predict(D, L.Routine), 3) + " " + L.Unit);
}

Expected<Rules> mfdc::calibrate(Design D, const Measurements &Measured,
                                Diagnostics &Diags) {
  // Each is judged against the bench sheet, before any rule is fitted.
  for (const Law &L : Laws) {
    if (!(Measured.*L.Value))
      continue;
    const std::optional<double> Predicted = predict(D, L.Routine);
    if (!Predicted)
      return errorAt(D.Loc, "this chip has no routine " + quote(L.Routine) +
                                ", so --measured-" + L.Routine +
                                " does not apply");
    if (Error E = judge(L, *(Measured.*L.Value), *Predicted, Diags))
      return E;
  }
  for (const Law &L : Laws)
    if (const std::optional<double> &Value = Measured.*L.Value)
      fit(D, L, *Value, Diags);
  return D.Deck;
}

Expected<Design> mfdc::retime(Design D, const Rules &Deck,
                              const RunOptions &Running) {
  if (Error E = Deck.validate(D.Loc))
    return E;
  if (D.Protocol && D.assay().KeepsTimes &&
      Deck.pumpSlowness() > D.Deck.pumpSlowness())
    return errorAt(D.Loc, "a slower pump needs longer mixes, but this assay "
                          "keeps its own times");
  D.Deck = Deck;
  D.Steps.clear();
  if (D.Logic) {
    D.Logic->States.clear();
    D.Logic->Switchings.clear();
    D.Logic->Slices.clear();
  }
  if (Error E = verify(D))
    return E;
  AnalysisManager Analyses(D);
  if (Error E = runPipeline(compilerOf(D).pipeline(D, {}).tree(), D, Analyses,
                            Running))
    return E;
  return D;
}
