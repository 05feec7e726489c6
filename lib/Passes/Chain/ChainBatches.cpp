//===- ChainBatches.cpp - Extents as wells --------------------------------===//

#include "IR/Library/WellChain.h"
#include "Passes/Chain/Lineage.h"
#include "Passes/Pass.h"

using namespace llvm;
using namespace mfdc;

namespace {
/// The wells in a row, from the far end of the second arm.
struct WellRow {
  WellRow(Length FirstWell, const Table<Loop> &Wells);
  /// With a unit of so much capacity; nothing if an extent is missed by more
  /// than Tolerance of itself. Each charge comes with its fluid.
  std::optional<std::vector<std::pair<OperationId, Charge>>>
  chargesOf(const ChainWork &W, double Unit, double Tolerance) const;

  std::vector<double> Ends;
  /// Of the well after each end; invalid for the first well.
  std::vector<LoopId> Ids;
};
} // namespace

WellRow::WellRow(Length FirstWell, const Table<Loop> &Wells)
    : Ends{0, static_cast<double>(FirstWell)}, Ids(1) {
  for (LoopId Id : Wells.ids())
    if (const auto Size = static_cast<double>(Wells[Id].Size);
        Wells[Id].On == FirstArm) {
      Ends.push_back(Ends.back() + Size);
      Ids.push_back(Id);
    } else {
      Ends.insert(Ends.begin(), Ends.front() - Size);
      Ids.insert(Ids.begin(), Id);
    }
}

std::optional<std::vector<std::pair<OperationId, Charge>>>
WellRow::chargesOf(const ChainWork &W, double Unit, double Tolerance) const {
  auto Nearest = [&](double At) {
    return std::min_element(Ends.begin(), Ends.end(),
                            [&](double X, double Y) {
                              return std::abs(X - At * Unit) <
                                     std::abs(Y - At * Unit);
                            }) -
           Ends.begin();
  };
  std::vector<std::pair<OperationId, Charge>> Charges;
  for (const Extent &Each : W.Extents) {
    const ptrdiff_t From = Nearest(Each.From), To = Nearest(Each.To);
    if (std::abs((Ends[To] - Ends[From]) / Unit / (Each.To - Each.From) - 1) >
        Tolerance)
      return std::nullopt;
    if (Charges.empty() || Charges.back().first != Each.Fluid)
      Charges.emplace_back(Each.Fluid, Charge()).second.Parts = 0;
    Charge &C = Charges.back().second;
    C.Parts += Each.To - Each.From;
    for (LoopId Well : makeArrayRef(Ids).slice(From, To - From))
      if (Well.isValid())
        C.Loops.insert(upper_bound(C.Loops, Well), Well);
      else
        C.InRing = true;
  }
  if (Charges.size() == 1)
    Charges.front().second.Parts = 1;
  return Charges;
}

Expected<Table<Batch>>
mfdc::batchesInWells(const Design &D, ArrayRef<ChainWork> All, Length FirstWell,
                     const Table<Loop> &Wells, double Tolerance) {
  const Assay &A = D.assay();
  const WellRow Row(FirstWell, Wells);
  const ChainWork *Furthest = All.begin();
  // The first extent may end with any well.
  for (double End : reverse(Row.Ends)) {
    Table<Batch> Batches;
    Table<BatchId, Operation> MadeBy(A.Operations.size());
    NameGenerator Names(D, "batch");
    for (const ChainWork &W : End > 0 ? All : None) {
      const auto Charges =
          Row.chargesOf(W, End / All.front().Extents.front().To, Tolerance);
      Furthest = std::max(Furthest, &W);
      if (!Charges)
        break;
      Batch B;
      B.Name = Names.next();
      B.In = W.Own.In;
      B.With = W.IsWithLast ? BatchId(Batches.size() - 1) : BatchId();
      for (const auto &[Fluid, C] : *Charges) {
        B.Charges.push_back(C);
        B.Charges.back().Port =
            A.Operations[Fluid].isInput() ? A.Operations[Fluid].On : ModuleId();
        B.Charges.back().From = MadeBy[Fluid];
      }
      if (W.Own.Out) {
        B.Outlet = W.Own.Out->Outlet;
        B.Loc = D.Modules[B.Outlet].Loc;
      } else {
        B.Runs = {W.Own.Op};
        B.Loc = A.Operations[W.Own.Op].Loc;
        MadeBy[W.Own.Op] = BatchId(Batches.size());
      }
      Batches.add(std::move(B));
    }
    if (Batches.size() == All.size())
      return Batches;
  }
  const Operation &Op =
      A.Operations[Furthest->Own.Out ? Furthest->Own.Out->Fluid
                                     : Furthest->Own.Op];
  return stuckAt(Op.Loc, "the chain lacks wells that give the shares of " +
                             Op.describe());
}
