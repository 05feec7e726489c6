//===- Waits.cpp - How long results wait ----------------------------------===//

#include "Analysis/Waits.h"
#include "Analysis/Hydraulics/Hydraulics.h"

using namespace llvm;
using namespace mfdc;

Waits::Waits(AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  const Assay &A = D.assay();
  const auto &When = Analyses.get<Spans>().Operations;
  for (OperationId Id : A.Operations.ids()) {
    const Operation &Op = A.Operations[Id];
    Wait Longest{{}, Id, {}, 0};
    for (const OperationId &Operand : Op.Operands) {
      if (A.Operations[Operand].isInput() ||
          &*find(Op.Operands, Operand) != &Operand)
        continue;
      All.push_back({Operand, Id, {}, When[Id].Start - When[Operand].End});
      Longest = All.back().Time > Longest.Time ? All.back() : Longest;
    }
    if (Op.Within && Longest.Time > *Op.Within)
      Missed.push_back(
          {Op.Loc, Op.describe() + " misses its deadline by " +
                       formatDuration(Longest.Time - *Op.Within) +
                       ": it starts " + formatDuration(Longest.Time) +
                       " after " + quote(A.Operations[Longest.Result].label()) +
                       " is ready, not within " + formatDuration(*Op.Within)});
  }

  std::map<ModuleId, Millis> Reached;
  Millis Now = 0;
  for (const Step &S : D.Steps) {
    for (ArrayRef<Terminal> Path : S.Flows)
      Reached.emplace(Path.back().Owner, Now);
    Now += S.Time;
  }
  for (const Output &Out : A.Outputs)
    if (!A.Operations[Out.Fluid].isInput() && Reached.count(Out.Outlet))
      All.push_back({Out.Fluid,
                     {},
                     Out.Outlet,
                     Reached[Out.Outlet] - When[Out.Fluid].End});
}
