//===- ChainFills.cpp - The program of a chain of wells -------------------===//

#include "Analysis/Heating.h"
#include "IR/BatchRole.h"
#include "Passes/Chain/ChainTimes.h"

using namespace llvm;
using namespace mfdc;

namespace {
class ChainPlanner {
public:
  ChainPlanner(AnalysisManager &Analyses, StepWriter &Writer)
      : D(Analyses.design()), A(D.assay()), Writer(Writer),
        Times(Analyses, Writer) {}
  void plan(BatchId Id);

private:
  /// Returns how long it takes.
  Millis pour(const Pour &P, ModuleId From, ModuleId To, OperationId For = {});
  bool isCooked(BatchId Id) const;
  /// They all take the same time.
  void stand(ArrayRef<OperationId> Together);

  const Design &D;
  const Assay &A;
  StepWriter &Writer;
  const ChainTimes Times;
  const ModuleId Drive = D.firstOf(ModuleKind::Drive),
                 Waste = D.firstOf(ModuleKind::Waste);
};
} // namespace

Millis ChainPlanner::pour(const Pour &P, ModuleId From, ModuleId To,
                          OperationId For) {
  Writer.pour(P, From, To, {For});
  const Millis Flowing = D.Steps.back().Time;
  Writer.vent(P, Times.ventTime(P, From, To), To, {For}, /*Runs=*/true);
  return Flowing + D.Steps.back().Time;
}

/// Whether the stage may have been hot before a batch.
bool ChainPlanner::isCooked(BatchId Id) const {
  const SectionId Loop = A.repeatAround(A.Batches[Id].In);
  return any_of(A.Batches.ids(), [&](BatchId Other) {
    const Batch &B = A.Batches[Other];
    return isHot(A, B) &&
           (Other < Id || (Loop.isValid() && A.isWithin(B.In, Loop)));
  });
}

void ChainPlanner::stand(ArrayRef<OperationId> Together) {
  const Operation &Op = A.Operations[Together.front()];
  Millis Done = 0;
  for (Millis Due : Op.readingTimes())
    Writer.stand(Due - std::exchange(Done, Due), Together, Together);
  if (Done != Op.Time)
    Writer.stand(Op.Time - Done, Together);
}

void ChainPlanner::plan(BatchId Id) {
  const Batch &B = A.Batches[Id];
  Writer.serve(Id);
  if (B.With.isValid())
    return;
  if (&B != &A.Batches.back() && (&B + 1)->With == Id && !B.Runs.empty() &&
      !(&B + 1)->Runs.empty())
    return stand({B.Runs.front(), (&B + 1)->Runs.front()});
  if (B.isDelivery()) {
    pour(Times.rinse(Drive, Waste), Drive, Waste);
    const std::vector<Pour> Pours = Times.empty(B.Charges.front(), B.Outlet);
    Writer.pour(Pours.front(), Drive, B.Outlet, {});
    pour(Pours.back(), Drive, B.Outlet);
    return;
  }
  const OperationId Own = B.Runs.empty() ? OperationId() : B.Runs.front();
  const bool Washes = Own.isValid() && A.Operations[Own].replacesLiquid();
  Millis Washed = 0;
  // The least share is filled first, so that the others wash out what it
  // leaves.
  for (const Charge &C : reverse(B.Charges)) {
    if (C.isStored())
      continue;
    if (isCooked(Id)) {
      const double Lanes = D.lanes().indexOf(C.Port) == 0 ? A.lanes() : 1;
      pour(Times.rinse(C.Port, Waste, 1000 * HoleVolume / Lanes), C.Port,
           Waste);
    }
    std::vector<LoopId> Wells = C.Loops;
    if (C.InRing)
      Wells.emplace_back();
    for (LoopId Well : Wells)
      Washed += pour(Times.fill(Well, C.Port), C.Port, Waste,
                     Washes ? Own : OperationId());
  }
  const Millis Asked = Own.isValid() ? A.Operations[Own].Time : 0;
  const bool IsMix =
      Own.isValid() && A.Operations[Own].Kind == OperationKind::Mix;
  if (Washes)
    Writer.stand(std::max({Asked - Washed, Second, D.Settling}), Own);
  else if (IsMix || B.mixes())
    Writer.pump(B.loops(), Times.mix(B.loops()), IsMix ? Asked : 0,
                {IsMix ? Own : OperationId()});
  for (OperationId Op : makeArrayRef(B.Runs).drop_front(Washes || IsMix))
    stand(Op);
}

void mfdc::planChainFills(AnalysisManager &Analyses, StepWriter &Writer) {
  ChainPlanner Planner(Analyses, Writer);
  for (BatchId Id : Analyses.design().batches().ids())
    Planner.plan(Id);
}
