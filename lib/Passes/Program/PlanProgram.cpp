//===- PlanProgram.cpp - A netlist's valve table --------------------------===//
//
// A step for each path, steps that fill what those leave empty, and a step for
// each mixer or bank of mixers. Every valve that a step does not need open is
// closed, but for sieves and traps.
//
//===----------------------------------------------------------------------===//

#include "Analysis/Check/ProgramChecks.h"
#include "IR/Digraph.h"
#include "IR/Library/PartSet.h"
#include "Passes/Control/ControlGrid.h"
#include "Passes/Passes.h"
#include "Passes/Program/TwinLanes.h"

#include "Analysis/NetlistValves.h"
#include <set>

using namespace llvm;
using namespace mfdc;

/// Nominal times; time-steps replaces that of flows.
constexpr Millis FlowTime = 2 * Second, MixTime = 5 * Second;
/// With lanes together, so many paths may still fit in the steps.
constexpr size_t MaxTwinnedPaths = 40 * MaxListedPaths;

namespace {
using Path = NetlistPath;

class Planner {
public:
  Planner(Design &D, AnalysisManager &Analyses, bool Together);
  void plan();

private:
  void openAllPaths(ModuleId From, Path &Start);
  Path pathThrough(unsigned Connection) const;
  std::vector<Terminal> flowOf(const Path &P, StringRef Half) const;
  void openPath(const Path &P, StringRef Half);
  std::vector<Terminal> followOpenLane(ModuleId Inlet,
                                       const std::set<ControlId> &Open,
                                       StringRef Half) const;

  Terminal terminal(ModuleId M, StringRef Half) const {
    return {M, D.Modules[M].isMixer() ? Half.str() : ""};
  }
  void mix(ArrayRef<ModuleId> Mixers);
  void addStep(Step S, const std::set<ControlId> &Open);

  Design &D;
  const NetlistValves Valves;
  Table<std::vector<unsigned>, Module> Leaving, Entering;
  std::optional<TwinLanes> Twins;

  std::vector<bool> Used;
  std::set<Terminal> Filled;
  std::set<std::vector<Terminal>> Opened;
  /// The step that opens each set of inlets for flows.
  std::map<std::set<ControlId>, size_t> StepFor;
};
} // namespace

Planner::Planner(Design &D, AnalysisManager &Analyses, bool Together)
    : D(D), Valves(D, Analyses.get<PartSet>()), Leaving(D.Modules.size()),
      Entering(D.Modules.size()), Used(D.Connections.size()) {
  if (Together)
    Twins.emplace(D, Analyses.get<Crossings>(), Valves.Chains);
  for (unsigned I = 0; I != D.Connections.size(); ++I) {
    Leaving[D.Connections[I].From].push_back(I);
    Entering[D.Connections[I].To].push_back(I);
  }
}

void Planner::addStep(Step S, const std::set<ControlId> &Open) {
  S.Pressurised = Valves.closedBesides(Open);
  D.Steps.push_back(std::move(S));
}

/// A lane with no valves but those that it shares flows when its partner does.
std::vector<Terminal> Planner::followOpenLane(ModuleId Inlet,
                                              const std::set<ControlId> &Open,
                                              StringRef Half) const {
  std::vector<Terminal> Lane{{Inlet, ""}};
  for (ModuleId M = Inlet; !Leaving[M].empty();) {
    unsigned Next = Leaving[M].front();
    M = D.Connections[Next].To;
    if (ArrayRef<ChannelId> Chain = Valves.Chains[Next];
        Chain.size() != 1 || !Valves.Gates[Chain.front()].empty() ||
        (D.Modules[M].isDevice() && !Open.count(Valves.Driver.at({M, "in"}))))
      return {};
    Lane.push_back(terminal(M, Half));
  }
  return Lane;
}

std::vector<Terminal> Planner::flowOf(const Path &P, StringRef Half) const {
  std::vector<Terminal> Flow{{D.Connections[P.front()].From, ""}};
  for (unsigned I : P)
    Flow.push_back(terminal(D.Connections[I].To, Half));
  return Flow;
}

void Planner::openPath(const Path &P, StringRef Half) {
  if (Opened.count(flowOf(P, Half))) {
    for (unsigned I : P)
      Used[I] = true;
    return;
  }
  Step S;
  S.Time = FlowTime;
  std::set<ControlId> Open;
  std::set<ModuleId> Feeding;
  for (const Path &Lane : Twins ? Twins->with(P) : std::vector<Path>{P}) {
    Feeding.insert(S.Flows.emplace_back(flowOf(Lane, Half)).front().Owner);
    for (unsigned I : Lane) {
      Used[I] = true;
      Valves.openConnection(I, Open);
      Valves.openDevice(D.Connections[I].To, Half, Open);
    }
  }
  for (ModuleId M : D.Modules.ids())
    if (D.Modules[M].Kind == ModuleKind::Inlet && !Feeding.count(M))
      if (std::vector<Terminal> Lane = followOpenLane(M, Open, Half);
          !Lane.empty())
        S.Flows.push_back(std::move(Lane));
  auto [Entry, IsNew] = StepFor.try_emplace(Open, D.Steps.size());
  for (const auto &Each : S.Flows) {
    if (Opened.insert(Each).second && !IsNew)
      D.Steps[Entry->second].Flows.push_back(Each);
    Filled.insert(Each.begin(), Each.end());
  }
  if (IsNew)
    addStep(std::move(S), Open);
}

void Planner::openAllPaths(ModuleId From, Path &Start) {
  if (D.Steps.size() > MaxListedPaths)
    return;
  if (Leaving[From].empty())
    openPath(Start, "upper");
  // A program fills both halves of a ring, so shared inlets must allow both.
  if (Leaving[From].empty() && !D.Programs.empty())
    openPath(Start, "lower");
  for (unsigned Next : Leaving[From]) {
    Start.push_back(Next);
    openAllPaths(D.Connections[Next].To, Start);
    Start.pop_back();
  }
}

Path Planner::pathThrough(unsigned Connection) const {
  auto Choose = [&](ArrayRef<unsigned> Choices) {
    const unsigned *Unused =
        find_if(Choices, [&](unsigned I) { return !Used[I]; });
    return Unused != Choices.end() ? *Unused : Choices.front();
  };
  Path P{Connection};
  while (!Entering[D.Connections[P.front()].From].empty())
    P.insert(P.begin(), Choose(Entering[D.Connections[P.front()].From]));
  while (!Leaving[D.Connections[P.back()].To].empty())
    P.push_back(Choose(Leaving[D.Connections[P.back()].To]));
  return P;
}

void Planner::mix(ArrayRef<ModuleId> Mixers) {
  Step S;
  S.Time = D.Deck.mixingTime(MixTime);
  S.Mixing = Mixers;
  std::set<ControlId> Open;
  S.Cycling = {Valves.openRing(Mixers.front(), Open)};
  addStep(std::move(S), Open);
}

void Planner::plan() {
  size_t Most = Twins ? MaxTwinnedPaths : MaxListedPaths;
  if (countPaths(D, Most + 1) <= Most)
    for (ModuleId M : D.Modules.ids())
      if (Path Start; D.Modules[M].Kind == ModuleKind::Inlet)
        openAllPaths(M, Start);
  if (D.Steps.size() > MaxListedPaths) {
    D.Steps.clear();
    Opened.clear();
    StepFor.clear();
    Filled.clear();
    Used.assign(Used.size(), false);
  }
  for (unsigned I = 0; I != Used.size(); ++I)
    if (!Used[I])
      openPath(pathThrough(I), "upper");

  Table<ModuleId, Module> Leader = D.bankLeaders();
  std::map<ModuleId, std::vector<ModuleId>> Banks;
  for (ModuleId M : D.Modules.ids()) {
    if (!D.Modules[M].isMixer())
      continue;
    if (!Filled.count({M, "lower"}))
      openPath(pathThrough(Entering[M].front()), "lower");
    Banks[Leader[M]].push_back(M);
  }
  for (const auto &Mixers : make_second_range(Banks))
    mix(Mixers);
}

/// Whether no valve has been dropped, and no inlet shared but for lockstep.
static bool isDirect(const Design &D, AnalysisManager &Analyses) {
  const PartSet &Parts = Analyses.get<PartSet>();
  return D.Controls.size() == lockstepSets(D, Parts).size() &&
         Analyses.get<Crossings>().findUnguarded(D, Parts).empty();
}

static Error planProgram(Design &D, const PlanProgramOptions &Options,
                         PassContext &Context) {
  if (D.Steps.empty())
    Planner(D, Context.Analyses,
            !D.banks().empty() &&
                (Options.FlowsTogether || !isDirect(D, Context.Analyses)))
        .plan();
  Context.count("steps", D.Steps.size());
  return Error::success();
}

const PassWith<PlanProgramOptions> mfdc::PlanProgramPass = {
    "plan-program", "writes the steps that open each path and run each mixer",
    Stage::InletsAssigned, withOptions<planProgram>, PassInfo::ForChips};
