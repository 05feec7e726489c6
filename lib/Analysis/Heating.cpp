//===- Heating.cpp - The stage under the chip -----------------------------===//

#include "Analysis/Heating.h"
#include "Analysis/ControlFlow.h"
#include "Analysis/Sites.h"

using namespace llvm;
using namespace mfdc;

/// Readings are taken at the temperature of the heat before them, as in each
/// cycle of a qPCR, for as long as they last at most this in all.
constexpr Millis LongestWarmReading = 30 * Second;

bool mfdc::isHot(const Assay &A, const Batch &B) {
  return any_of(B.Runs,
                [&](OperationId Op) { return isHot(A.Operations[Op]); });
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
    int64_t Now = restingTemperature(D.assay());
    bool Reads = false, Heats = false;
    for (OperationId Id : S.Running) {
      const Operation &Op = D.assay().Operations[Id];
      Reads |= Op.Kind == OperationKind::Detect;
      if (heatsStage(Op))
        std::tie(Now, Read, Heats) = std::tuple(Op.Temperature, 0, true);
    }
    // One reading has one temperature throughout.
    if (Reads && !Heats && !Temperatures.empty() &&
        ((&S - 1)->Serves == S.Serves || D.isChain())) {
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
    : UsesStage(D.assay().Held.has_value()),
      Temperatures(stageTemperatures(D)) {
  const OperationSites Places(D);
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
      if (OperationId Heat = Heats[D.assay().leaderOf(Id)]; Heat.isValid())
        for (const Terminal &Site : Places.sitesOf(Id))
          On[Site] = D.assay().Operations[Heat].Temperature;
    if (Temperatures[Heaters.size() - 1] > HotTemperature ||
        any_of(On, [](const auto &Heater) {
          return Heater.second > HotTemperature;
        }))
      HotTime += S.Time * timesOf(D, S);
  }
}
