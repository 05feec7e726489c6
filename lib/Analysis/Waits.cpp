//===- Waits.cpp - How long results wait ----------------------------------===//

#include "Analysis/Waits.h"
#include "Analysis/ControlFlow.h"
#include "Analysis/Hydraulics/Hydraulics.h"
#include "IR/Rounds.h"
#include "Support/WorstByLine.h"

using namespace llvm;
using namespace mfdc;

/// A round time above a wait, as a protocol would give it.
static std::string formatDeadline(Millis Wait) {
  const Millis Seconds = Wait / Second + 1;
  return Seconds <= 300 ? std::to_string(Seconds) + " s"
                        : std::to_string(divideUp(Seconds, 60)) + " min";
}

Waits::Waits(AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  const Assay &A = D.assay();
  const auto &When = Analyses.get<Spans>().Operations;
  WorstByLine Misses;
  for (OperationId Id : A.Operations.ids()) {
    const Operation &Op = A.Operations[Id];
    Wait Longest{{}, Id, {}, 0};
    for (const OperationId &Operand : Op.Operands) {
      if (A.Operations[Operand].isInput() ||
          &*find(Op.Operands, Operand) != &Operand)
        continue;
      // Where a way does not run, its stand-in has waited for longer.
      Millis Ready = When[Operand].End;
      for (OperationId StandIn : standInsOf(A, Operand, Op.In))
        Ready = std::min(Ready, When[StandIn].End);
      All.push_back({Operand, Id, {}, When[Id].Start - Ready});
      Longest = All.back().Time > Longest.Time ? All.back() : Longest;
    }
    if (!Op.Within || Longest.Time <= *Op.Within)
      continue;
    const Millis Late = Longest.Time - *Op.Within;
    Lateness += Late;
    Misses.add(Op.Loc,
               Op.describe() + " misses its deadline by " +
                   formatDuration(Late) + ": it starts " +
                   formatDuration(Longest.Time) + " after " +
                   quote(A.Operations[Longest.Result].label()) +
                   " is ready, not within " + formatDuration(*Op.Within),
               "'within = " + formatDeadline(Longest.Time) + "' can be kept",
               static_cast<double>(Late));
  }
  Missed = Misses.remarks();

  std::map<ModuleId, Millis> Reached;
  for (auto [S, Start] : zip(D.Steps, Analyses.get<ControlFlow>().Starts))
    for (ArrayRef<Terminal> Path : S.Flows)
      Reached.emplace(Path.back().Owner, Start);
  for (const Output &Out : A.Outputs)
    if (!A.Operations[Out.Fluid].isInput() && Reached.count(Out.Outlet))
      All.push_back({Out.Fluid,
                     {},
                     Out.Outlet,
                     Reached[Out.Outlet] - When[Out.Fluid].End});
}

std::map<OperationId, Millis> mfdc::lostStartsOfElutions(const Design &D) {
  std::map<OperationId, Millis> Lost;
  for (const Step &S : D.Steps)
    if (!S.Flows.empty() && !S.Running.empty() &&
        D.assay().Operations[S.Running.front()].Kind == OperationKind::Elute &&
        any_of(D.assay().Batches[S.Serves].Charges.back().Loops,
               [&](LoopId Trap) {
                 return is_contained(
                     S.Flows.front(),
                     Terminal{D.ring(), D.assay().Loops[Trap].Name});
               }))
      Lost[S.Running.front()] += S.Time;
  return Lost;
}
