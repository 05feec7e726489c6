//===- Heating.cpp - The stage under the chip -----------------------------===//

#include "Analysis/Heating.h"
#include "IR/LanePlan.h"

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

/// Whether a heat changes a fluid that only waits. Enzymes and cells need no
/// more than a warm stage, given time.
static bool affectsOthers(const Operation &Op) {
  constexpr int64_t Warm = 30000;
  constexpr Millis Long = 300 * Second;
  return isHot(Op) ||
         (heatsStage(Op) && Op.Temperature >= Warm && Op.Time >= Long);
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
      auto Heat = find_if(Other.Runs, [&](OperationId Op) {
        return affectsOthers(A.Operations[Op]);
      });
      if (Heat == Other.Runs.end() || Cohort == A.cohortOf(Id) ||
          Cohort == A.cohortOf(BatchId(LastUse[Id])))
        continue;
      if (OperationId Fluid = fluidOf(A, A.Batches[Id]); Fluid.isValid())
        Waits.push_back({Fluid, *Heat});
      break;
    }
  return Waits;
}

/// How long the readings of the first step last, with those that overlap them.
static Millis lengthOfReading(ArrayRef<Step> Steps) {
  auto Continues = [&](size_t I) {
    return any_of(Steps[I].Running, [&](OperationId Op) {
      return is_contained(Steps[I - 1].Running, Op);
    });
  };
  Millis Time = Steps.front().Time;
  for (size_t I = 1; I != Steps.size() && Continues(I); ++I)
    Time += Steps[I].Time;
  return Time;
}

static std::vector<int64_t> stageTemperatures(const Design &D) {
  std::vector<int64_t> Temperatures;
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
    // One reading has one temperature throughout.
    if (Reads && !Heats && !Temperatures.empty() &&
        (&S - 1)->Serves == S.Serves) {
      if (Read + lengthOfReading(
                     makeArrayRef(D.Steps).drop_front(Temperatures.size())) <=
          LongestWarmReading)
        Now = Temperatures.back();
      Read += S.Time;
    }
    Temperatures.push_back(Now);
  }
  return Temperatures;
}

/// For each operation, the local heat whose temperature it has, if any.
static Table<OperationId, Operation> localHeats(const Assay &A) {
  Table<OperationId, Operation> Heats(A.Operations.size());
  for (const Batch &B : A.Batches) {
    OperationId Heat;
    Millis Read = 0;
    for (OperationId Id : B.Runs) {
      const Operation &Op = A.Operations[Id];
      if (Op.IsLocal == true)
        std::tie(Heat, Read) = std::pair(Id, 0);
      else if (Op.Kind != OperationKind::Detect ||
               (Read += Op.Time) > LongestWarmReading)
        Heat = {};
      Heats[Id] = Heat;
    }
  }
  return Heats;
}

Heating::Heating(const Design &D)
    : Temperatures(stageTemperatures(D)), Waits(findWaits(D.assay())) {
  const LanePlan Lanes(D);
  Table<OperationId, Operation> Heats = localHeats(D.assay());
  for (OperationId Id : D.assay().Operations.ids())
    if (const Operation &Op = D.assay().Operations[Id];
        heatsStage(Op) && Op.On.isValid())
      Heats[Id] = Id;
    else
      UsesStage |= heatsStage(Op);
  for (const Step &S : D.Steps) {
    std::map<Terminal, int64_t> &On = Heaters.emplace_back();
    for (OperationId Id : S.Running)
      if (OperationId Heat = Heats[Lanes.leaderOf(Id)]; Heat.isValid())
        for (const Terminal &Site : Lanes.sitesOf(Id))
          On[Site] = D.assay().Operations[Heat].Temperature;
  }
}
