//===- PlateRinses.cpp - Rinses for a plate -------------------------------===//

#include "IR/Library/PlateCell.h"
#include "Kinds/Compilers.h"
#include "Passes/Metering/StepWriter.h"
#include "Passes/Plate/PlateSteps.h"

using namespace llvm;
using namespace mfdc;

ValvedCompiler::Rinses PlateCompiler::rinses(AnalysisManager &Analyses) const {
  const Design &D = Analyses.design();
  const Plate &P = D.plate();
  // Dry channels, and those that held a reagent, take longer than a change of
  // fluids.
  PlateSteps Writer(Analyses, /*Slack=*/3);
  auto Flush = [&](ModuleId From, const Compartments &Into = {}) {
    return Writer.pour(pourOverAll(P, From), Into);
  };
  Compartments All;
  copy_if(AllCompartments, std::inserter(All, All.end()), [&](Compartment C) {
    return !P.IsBare && hasCompartment(P.Cell, C);
  });
  const ModuleId Drive = P.Shared.back();
  const Routine::Action Whole{Flush(Drive, All), "flush all wells"};
  Rinses Found{{Whole}, Whole.Valves, {}};
  Found.Measuring = {measuringFlow(Analyses, Flush(Drive))};
  std::vector<ModuleId> Inlets(P.Shared.begin(), P.Shared.end() - 1);
  if (!P.Own.empty())
    Inlets.emplace_back();
  for (ModuleId From : Inlets) {
    const std::string Name =
        From.isValid() ? D.Modules[From].Name : "each block's own input";
    Step Load = Found.Washing
                    .emplace_back(Routine::Action{Flush(From),
                                                  "flush the way from " + Name})
                    .Valves;
    Load.Time *= std::max<Millis>(
        1,
        std::llround(
            HoleVolume /
            volumesDrawn(Analyses, Load).at(Load.Flows.front().front().Owner)));
    Found.Loading.push_back({Load, "bring " + Name + " to its valve"});
  }
  Found.Washing.push_back(Whole);
  Found.Loading.push_back(Whole);
  return Found;
}
