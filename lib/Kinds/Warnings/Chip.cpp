//===- Chip.cpp - Warnings of a netlist -----------------------------------===//

#include "Analysis/Check/ProgramChecks.h"
#include "Analysis/Crossings.h"
#include "Analysis/Hydraulics/Hydraulics.h"
#include "Analysis/Programs/ProgramPlans.h"
#include "Kinds/Compilers.h"
#include "Kinds/Warnings/Warnings.h"
#include "Passes/Address/WellArray.h"
#include "Passes/Control/CodeLines.h"
#include "llvm/ADT/StringMap.h"

using namespace llvm;
using namespace mfdc;

/// After another inlet, a short flow brings only what stood in the channels.
static void warnOfShortFlows(const Compilation &C, const ProgramPlan &Plan) {
  const Design &D = C.Result.design();
  const Hydraulics &H = C.Result.get<Hydraulics>();
  const std::vector<const Step *> Changes = Plan.changesOfFluid();
  for (const Step &S : make_pointee_range(Changes)) {
    const ModuleId Inlet = S.Flows.front().front().Owner;
    const SteadyFlow Flow =
        H.flowIn(asLiquidMeetsIt(S, D, C.Result.get<PartSet>()));
    double Needed = 0;
    for (ArrayRef<Terminal> Path : S.Flows)
      Needed = std::max(Needed, H.timeOf(Path, Flow));
    if (warnIfShort(C, S.Loc, "this flow of " + quote(D.Modules[Inlet].Name),
                    S.Time - D.switchingTime() + D.Deck.SwitchingTime, Needed))
      return;
  }
}

/// Only a code puts several valves on a channel that crosses no other.
static bool hasCode(AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  Table<size_t, Channel> Valves(D.Channels.size());
  return any_of(D.Valves, [&](const Valve &V) {
    return ++Valves[V.On] > 1 && Analyses.get<Crossings>().on(V.On).empty();
  });
}

static void noteIfUncoded(const Compilation &C) {
  const bool IsCoded = C.Choices.Inlets == Control::Coded;
  if (stageOf(C.Given) != Stage::Netlist ||
      (!IsCoded && !C.Given.banks().empty()))
    return;
  if (const std::vector<ModuleId> Wells = likeWellsOf(C.Given);
      Wells.size() >= (IsCoded ? LeastCodedWells : LeastArrayWells))
    if (Error Why = findWellArray(C.Given).takeError())
      handleAllErrors(std::move(Why), [&](const InputError &E) {
        C.Diags.note(E.Main.Loc, "the " + Twine(Wells.size()) +
                                     " like wells get no multiplexer, since " +
                                     E.Main.Message);
      });
  if (!IsCoded || hasCode(C.Result))
    return;
  const Design &D = C.Result.design();
  Table<size_t, Module> Entering(D.Modules.size()), Leaving(Entering);
  size_t Most = 1;
  for (const Channel &Each : D.Channels)
    Most =
        std::max({Most, ++Entering[Each.To.Node], ++Leaving[Each.From.Node]});
  C.Diags.note(
      {}, "--control=coded finds no code to draw, since " +
              (!opensEveryPath(D) ? "the chip has too many paths to tell which "
                                    "branches are never open together"
               : codeLinesFor(Most) >= Most
                   ? "at most " + std::to_string(Most) +
                         " branches meet, and a code saves lines only from 5 on"
                   : "its branches are open together, share lines already, or "
                     "do not lie side by side"));
}

static void noteIfTiered(const Compilation &C) {
  const Design &D = C.Result.design();
  if (D.PlacedBy == PlacerKind::Tiers && C.Given.PlacedBy != D.PlacedBy &&
      any_of(D.Modules, [](const Module &M) { return M.isSwitch(); }))
    C.Diags.note(
        {},
        "the chip is laid out in tiers, so its paths share channels; flush "
        "between fluids that must not touch, or give --placer=sequence-pair");
}

void ChipCompiler::warn(const Compilation &C) const {
  warnOfMultiplexing(C);
  warnOfPlacer(C, /*HasMilp=*/true);
  warnOfModules(C);
  warnOfValves(C);
  // The first short step says enough.
  ArrayRef<Step> Steps = C.Result.design().Steps;
  for (size_t I = 0; I != Steps.size(); ++I)
    if (warnIfShort(C, Steps[I].Loc, "step " + std::to_string(I + 1),
                    Steps[I].Time, C.Result.get<RunFigures>().Steps[I].Needed))
      break;
  for (const ProgramPlan &Plan : C.Result.get<ProgramPlans>().All)
    warnOfShortFlows(C, Plan);
  noteIfUncoded(C);
  noteIfTiered(C);
  warnOfSilicone(C);
  warnOfProcess(C);
  warnOfFabrication(C);
}
