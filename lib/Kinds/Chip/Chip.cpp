//===- Chip.cpp - A netlist of library modules ----------------------------===//

#include "Kinds/Chip/Chip.h"
#include "Analysis/Check/LVS.h"
#include "Analysis/Check/ProgramChecks.h"
#include "Analysis/Hydraulics/Hydraulics.h"
#include "Analysis/Metrics.h"
#include "Backend/Viewer/Steps.h"
#include "IR/Digraph.h"
#include "IR/Verifier.h"
#include "Kinds/Wording.h"
#include "Passes/Floorplan/Links.h"

using namespace llvm;
using namespace mfdc;

Stage ChipKind::unplacedStage(const Design &D) const {
  return D.Channels.empty() ? Stage::Netlist : Stage::Planarized;
}

Error ChipKind::verify(const Design &D) const { return verifyNetlist(D); }

void ChipKind::link(const Design &D, LinkSet &Links) const {
  for (const Channel &C : D.Channels)
    Links.All.push_back({C.From.Node, C.To.Node});
  auto Chains = carryConnections(D);
  for (auto [C, Chain] : zip(D.Connections, Chains))
    for (ChannelId Id : Chain) {
      double &Weight = Links.All[Id.index()].Weight;
      Weight = std::max(Weight, static_cast<double>(C.Weight) / UnitWeight);
    }

  std::vector<BitVector> Reach = Digraph::ofChannels(D).reachability();
  auto Leads = [&](const Link &A, const Link &B) {
    return Reach[A.To.index()][B.From.index()];
  };
  for (const Link &A : Links.All) {
    std::vector<CrossingPenalty> &Row = Links.OfCrossing.emplace_back();
    for (const Link &B : Links.All)
      Row.push_back(Leads(A, B) || Leads(B, A) ? SelfCrossing : LegalCrossing);
  }
}

void ChipKind::animate(AnalysisManager &Analyses, json::Object &Scene) const {
  // The fluids are named after their inlets.
  for (const Module &M : Analyses.design().Modules)
    Scene.getArray("fluids")->push_back(M.Name);
  addSteps(Analyses, Scene, traceFluids(Analyses), /*ListsFlows=*/true);
}

void ChipKind::checkProgram(const Design &D, const Mask &M, const Network &Net,
                            Violations &Found) const {
  checkUnlistedPaths(D, Found);
  if (Found.empty())
    replayProgram(D, M, Net, Found);
}

void ChipKind::summarise(AnalysisManager &Analyses, Summary &Rows) const {
  const Metrics &M = Analyses.get<Metrics>();
  summariseLayout(Analyses,
                  counted(M.Switches, "switch", "switches") + ", " +
                      counted(M.FlowCrossings, "crossing"),
                  counted(Analyses.design().Steps.size(), "program step"),
                  Rows);
}

void ChipKind::warn(const Compilation &C) const {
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
  warnOfProcess(C);
  warnOfFabrication(C);
}
