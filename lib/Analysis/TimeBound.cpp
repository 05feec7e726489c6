//===- TimeBound.cpp - How fast an assay could possibly run ---------------===//

#include "Analysis/TimeBound.h"
#include "Analysis/ControlFlow.h"
#include "llvm/ADT/BitVector.h"
#include <map>

using namespace llvm;
using namespace mfdc;

namespace {
/// The least times of one operation.
struct Least {
  /// From the end of its last operand to its start.
  Millis Gap = 0;
  /// What its device spends on taking operands in, and on getting rid of
  /// results.
  Millis Loading = 0, Unloading = 0;
  /// What some mixer spends on passing an operand over from another.
  Millis Passing = 0;
  /// From its end to the end of the assay.
  Millis Tail = 0;
  /// When its device can first be given an operand, and when it can end.
  Millis Head = 0, End = 0;
};

class Estimator {
public:
  explicit Estimator(const Design &D);
  /// The bound from chains, which may each wait for the devices to get through
  /// all that comes before.
  Millis longestChain(bool WithLoad);
  Millis heaviestLoad() const;

private:
  Millis busyTime(OperationId Op) const {
    return Times[Op].Loading + A.Operations[Op].Time + Times[Op].Unloading;
  }
  Millis loadOf(ModuleKind Kind, const BitVector &Among, bool ToTheEnd) const;

  const Design &D;
  const Assay &A;
  Table<Least, Operation> Times;
  /// The operations of each kind of device, shortest first.
  std::map<ModuleKind, std::vector<OperationId>> ByKind;
};
} // namespace

Estimator::Estimator(const Design &D)
    : D(D), A(D.assay()), Times(A.Operations.size()) {
  Millis Move = A.TransportTime, Trip = A.tripTime();
  Table<unsigned, Operation> Uses = A.uses();
  for (const Output &Out : A.Outputs)
    Times[Out.Fluid].Unloading += Trip;
  std::vector<OperationId> Ids = A.Operations.ids();
  for (OperationId Id : reverse(Ids)) {
    const Operation &Op = A.Operations[Id];
    Least &L = Times[Id];
    if (Op.isInput()) {
      L.Tail = L.Unloading;
      continue;
    }
    L.Unloading += (Op.portions() - Uses[Id]) * A.FlushTime;
    L.Tail = std::max(L.Tail, L.Unloading);
    // A result of the same kind of device may be used where it is.
    auto MayStay = [&](OperationId Operand) {
      return A.Operations[Operand].Kind == Op.Kind;
    };
    bool AllStay = all_of(Op.Operands, MayStay);
    L.Gap = AllStay && is_splat(Op.Operands) ? 0 : Move;
    L.Passing = AllStay && L.Gap ? Trip : 0;
    L.Loading =
        L.Gap +
        (Op.portions() == 2 && none_of(Op.Operands, MayStay) ? Trip : 0);
    for (OperationId Operand : Op.Operands)
      if (!A.Operations[Operand].isInput()) {
        Times[Operand].Unloading += MayStay(Operand) ? 0 : Trip;
        Times[Operand].Tail =
            std::max(Times[Operand].Tail, L.Gap + Op.Time + L.Tail);
      }
    ByKind[Op.deviceKind()].push_back(Id);
  }
  for (std::vector<OperationId> &Ops : make_second_range(ByKind))
    llvm::stable_sort(Ops, [&](OperationId X, OperationId Y) {
      return busyTime(X) < busyTime(Y);
    });
}

/// When the last of these operations can end, or else the whole assay.
Millis Estimator::loadOf(ModuleKind Kind, const BitVector &Among,
                         bool ToTheEnd) const {
  const Budget *B = A.budgetFor(Kind);
  int64_t Devices =
      B ? B->Most
        : count_if(D.Modules, [&](const Module &M) { return M.Kind == Kind; });
  if (!B && A.Tasks.empty())
    return 0;
  SmallVector<Millis, 64> Sums{0};
  Millis Head = INT64_MAX, After = INT64_MAX, Passing = 0;
  for (OperationId Op : ByKind.at(Kind))
    if (const Least &L = Times[Op]; Among[Op.index()]) {
      Sums.push_back(Sums.back() + busyTime(Op));
      Passing += L.Passing;
      Head = std::min(Head, L.Head);
      After = std::min(After, (ToTheEnd ? L.Tail : 0) - L.Unloading);
    }
  auto Count = static_cast<int64_t>(Sums.size()) - 1;
  if (Count == 0)
    return 0;
  Devices = std::min(Devices, Count);
  // The last thing that a mixer does may be to pass a result on.
  Millis Even =
      (Sums.back() + Passing) / Devices - (Passing ? A.tripTime() : 0);
  return Head + std::max(Even, Sums[divideUp(Count, Devices)]) + After;
}

Millis Estimator::longestChain(bool WithLoad) {
  Table<BitVector, Operation> Before(Times.size(), BitVector(Times.size()));
  Millis Longest = 0;
  for (OperationId Id : A.Operations.ids()) {
    const Operation &Op = A.Operations[Id];
    Least &L = Times[Id];
    Millis Ready = 0;
    L.Head = Op.isInput() ? 0 : INT64_MAX;
    for (OperationId Operand : Op.Operands) {
      Ready = std::max(Ready, Times[Operand].End);
      L.Head = std::min(L.Head, Times[Operand].End);
      Before[Id] |= Before[Operand];
      Before[Id].set(Operand.index());
    }
    if (WithLoad)
      for (ModuleKind Kind : make_first_range(ByKind))
        Ready = std::max(Ready, loadOf(Kind, Before[Id], /*ToTheEnd=*/false));
    L.End = std::max(Ready + L.Gap, L.Loading) + Op.Time;
    Longest = std::max(Longest, L.End + L.Tail);
  }
  return Longest;
}

Millis Estimator::heaviestLoad() const {
  Millis Heaviest = 0;
  for (ModuleKind Kind : make_first_range(ByKind))
    Heaviest = std::max(Heaviest, loadOf(Kind, BitVector(Times.size(), true),
                                         /*ToTheEnd=*/true));
  return Heaviest;
}

std::vector<OperationId> mfdc::longestChain(const Assay &A) {
  Table<Millis, Operation> Ends;
  auto LastOf = [&](ArrayRef<OperationId> Ops) {
    return Ops.empty() ? OperationId()
                       : *std::max_element(Ops.begin(), Ops.end(),
                                           [&](OperationId X, OperationId Y) {
                                             return Ends[X] < Ends[Y];
                                           });
  };
  for (const Operation &Op : A.Operations)
    Ends.add(Op.Time + (Op.isInput() ? 0 : Ends[LastOf(Op.Operands)]));
  std::vector<OperationId> Chain;
  for (OperationId Op = LastOf(A.Operations.ids()); Op.isValid();
       Op = LastOf(A.Operations[Op].Operands))
    Chain.push_back(Op);
  std::reverse(Chain.begin(), Chain.end());
  return Chain;
}

TimeBound::TimeBound(const Design &D) {
  // Batches run one after another on one ring.
  if (!D.batches().empty() || D.isPlate()) {
    const PacedRounds Paced(D.assay());
    CriticalPath = Paced.Time;
    for (OperationId Id : longestChain(D.assay()))
      if (const Operation &Op = D.operations()[Id]; !Paced.contain(Op.In))
        CriticalPath += Op.Time * D.assay().timesOf(Op.In);
    // Wells and lanes work at once, and so does a cohort.
    DeviceLoad = D.isPlate() ? CriticalPath : 0;
    Table<Millis, Batch> Longest(D.batches().size());
    for (BatchId Id : D.batches().ids()) {
      Millis Own = 0;
      for (OperationId Op : D.batches()[Id].Runs)
        Own += D.assay().Operations[Op].Time;
      Millis &Shared = Longest[D.assay().cohortOf(Id)];
      DeviceLoad += std::max(Own, Shared) - Shared;
      Shared = std::max(Own, Shared);
    }
    return;
  }
  Estimator E(D);
  CriticalPath = E.longestChain(/*WithLoad=*/false);
  Millis Held = E.longestChain(/*WithLoad=*/true);
  DeviceLoad = std::max(E.heaviestLoad(), Held > CriticalPath ? Held : 0);
}

double TimeBound::slowness(Millis Time) const {
  // Up to a fifth above the bound, time and size count about the same.
  constexpr double Fair = 1.2, Steepness = 4;
  double Ratio =
      value() ? static_cast<double>(Time) / static_cast<double>(value()) : 1;
  return Ratio * (1 + Steepness * std::max(0.0, Ratio - Fair));
}
