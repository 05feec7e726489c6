//===- Heating.cpp - The stage under the chip -----------------------------===//

#include "Analysis/Heating.h"

using namespace llvm;
using namespace mfdc;

/// Readings are taken at the temperature of the heat before them, as in each
/// cycle of a qPCR, for as long as they last at most this in all.
constexpr Millis LongestWarmReading = 30 * Second;

bool mfdc::isHot(const Assay &A, const Batch &B) {
  return any_of(B.Runs,
                [&](OperationId Op) { return isHot(A.Operations[Op]); });
}

/// A batch that runs nothing is named after the least of its charges, which is
/// the one that it dilutes.
static OperationId fluidOf(const Assay &A, const Batch &B) {
  if (!B.Runs.empty())
    return B.Runs.back();
  const Charge &C =
      B.IsRinse ? B.Charges.back()
                : *std::min_element(B.Charges.begin(), B.Charges.end(),
                                    [](const Charge &X, const Charge &Y) {
                                      return X.Parts < Y.Parts;
                                    });
  return C.isStored() ? fluidOf(A, A.Batches[C.From]) : A.inputAt(C.Port);
}

static std::vector<Heating::Wait> findWaits(const Assay &A) {
  Table<size_t, Batch> LastUse(A.Batches.size());
  for (BatchId Id : A.Batches.ids())
    for (const Charge &C : A.Batches[Id].Charges)
      if (C.isStored())
        LastUse[C.From] = Id.index();
  std::vector<Heating::Wait> Waits;
  for (BatchId Id : A.Batches.ids())
    for (size_t Later = Id.index() + 1; Later < LastUse[Id]; ++Later) {
      const Batch &Other = A.Batches[BatchId(Later)];
      const BatchId Cohort = A.cohortOf(BatchId(Later));
      if (!isHot(A, Other) || Cohort == A.cohortOf(Id) ||
          Cohort == A.cohortOf(BatchId(LastUse[Id])))
        continue;
      if (OperationId Fluid = fluidOf(A, A.Batches[Id]); Fluid.isValid())
        Waits.push_back({Fluid, *find_if(Other.Runs, [&](OperationId Op) {
                           return isHot(A.Operations[Op]);
                         })});
      break;
    }
  return Waits;
}

Heating::Heating(const Design &D) : Waits(findWaits(D.assay())) {
  Millis Read = 0;
  for (const Step &S : D.Steps) {
    int64_t Now = RoomTemperature;
    bool Reads = false, Heats = false;
    for (OperationId Id : S.Running) {
      const Operation &Op = D.assay().Operations[Id];
      Reads |= Op.Kind == OperationKind::Detect;
      if (heatsStage(Op))
        std::tie(Now, Read, Heats) = std::tuple(Op.Temperature, 0, true);
    }
    if (Reads && !Heats && (Read += S.Time) <= LongestWarmReading &&
        !Temperatures.empty() && (&S - 1)->Serves == S.Serves)
      Now = Temperatures.back();
    Temperatures.push_back(Now);
  }
}
