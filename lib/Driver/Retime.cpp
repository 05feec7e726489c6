//===- Retime.cpp - Another program for the same mask ---------------------===//

#include "Driver/Retime.h"
#include "Analysis/Routine.h"
#include "IR/KindInfo.h"
#include "IR/Verifier.h"
#include "Kinds/Choices.h"
#include "Passes/PassList.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

Rules mfdc::withBenchRules(Rules Chip, const Rules &Bench) {
  for (auto Field :
       {&Rules::FlowHeight, &Rules::Viscosity, &Rules::DrivePressure,
        &Rules::ControlPressure, &Rules::ClosingPressure, &Rules::TimeMargin,
        &Rules::SwitchingTime, &Rules::PumpPhase, &Rules::PumpEfficiency,
        &Rules::TimeStep})
    Chip.*Field = Bench.*Field;
  return Chip;
}

/// What a routine's measurement should give; nothing if the chip has no such
/// routine.
static std::optional<double> predict(Design &D, StringRef Name) {
  AnalysisManager Analyses(D);
  for (const Routine &R : kindOf(D).routines(Analyses))
    if (R.Name == Name)
      return R.Predicted;
  return {};
}

Expected<Rules> mfdc::calibrate(Design D, const Measurements &Measured) {
  struct Law {
    StringRef Routine, Unit;
    std::optional<double> Value;
    int64_t Rules::*Field;
    /// The measurement goes about with this power of the rule.
    double Power;
    /// Beyond these factors on the prediction, a chip is blocked or leaks, or a
    /// unit is mistaken.
    double Least, Most;
  };
  constexpr int Rounds = 6;
  for (const Law &L : {Law{FlowRoutine, "ul/min", Measured.Flow,
                           &Rules::FlowHeight, 3, 0.05, 20},
                       Law{LapRoutine, "s", Measured.Lap,
                           &Rules::PumpEfficiency, -1, 0.25, 100}})
    for (int Round = 0; L.Value && Round != Rounds; ++Round) {
      const std::optional<double> Predicted = predict(D, L.Routine);
      if (!Predicted)
        return errorAt(D.Loc, "this chip has no routine " + quote(L.Routine) +
                                  ", so --measured-" + L.Routine +
                                  " does not apply");
      const double Factor = *L.Value / *Predicted;
      if (!(Factor >= L.Least && Factor <= L.Most))
        return plainError("--measured-" + L.Routine + " is far from the " +
                          formatRounded(*Predicted, 3) + " " + L.Unit +
                          " that this chip should give; check the unit, and "
                          "look for a blockage or a leak");
      D.Deck.*L.Field = std::llround(static_cast<double>(D.Deck.*L.Field) *
                                     std::pow(Factor, 1 / L.Power));
    }
  return D.Deck;
}

Expected<Design> mfdc::retime(Design D, const Rules &Deck,
                              const CommonOptions &Options) {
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
  if (Error E = Options.runPasses(
          cantFail(parsePipeline(kindOf(D).pipeline(D, {}).text())), D,
          Analyses))
    return E;
  return D;
}
