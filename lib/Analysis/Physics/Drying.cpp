//===- Drying.cpp - How dry a protocol would get --------------------------===//

#include "Analysis/Physics/Drying.h"
#include "Analysis/Heating.h"
#include "Analysis/Physics/Permeation.h"
#include "llvm/Support/MathExtras.h"

using namespace llvm;
using namespace mfdc;

/// About what the fills and the pumping of one mix take, in seconds.
constexpr double TimeForMix = 240;
/// A loop with a period counts as two days, so that a chip does not depend on
/// its rounds.
constexpr double TimeForRounds = 48 * 3600;
/// A guard on the next track leaves a channel so many tracks of slab to wet.
constexpr double GuardedTracks = 1.3;

Drying::Drying(const Design &D) {
  const Rules &R = D.Deck;
  auto IsHot = [](const Operation &Op) {
    return Op.hasTemperature() && Op.Temperature > HotTemperature;
  };
  const int64_t Resting =
      D.Protocol ? restingTemperature(D.assay()) : RoomTemperature;
  double HotSeconds = 0,
         Waiting = any_of(D.sections(),
                          [](const Section &S) { return S.Period != 0; })
                       ? TimeForRounds
                       : 0;
  for (const Operation &Op : D.operations())
    if (!Op.isTwin()) {
      HotSeconds += IsHot(Op) ? static_cast<double>(Op.Time) / Second : 0;
      Waiting += Op.Kind == OperationKind::Mix ? TimeForMix : 0;
    }
  // Rate is what a channel loses for each unit of its length, over what the
  // silicone passes, if the water goes so far.
  auto WorstAt = [&](function_ref<double(double Depth)> Rate) {
    auto LossIn = [&](double Seconds, int64_t Temperature) {
      const double Depth = std::min(
          toMicrometres(R.Slab),
          Temperature > HotTemperature ? soakedDepth(HotSeconds, R) : HUGE_VAL);
      return Seconds *
             dryingFactor(static_cast<double>(Temperature) / 1000, R) *
             permeabilityOf(R) *
             Rate(std::max(Depth, toMicrometres(R.pitch()))) /
             R.channelSection();
    };
    Table<double, Operation> Lost;
    double Worst = 0;
    for (const Operation &Op : D.operations()) {
      double Own = LossIn(static_cast<double>(Op.Time) / Second,
                          Op.hasTemperature() ? Op.Temperature : Resting);
      for (size_t I = 0; I != Op.Operands.size(); ++I)
        Own += Op.shareOf(I) * Lost[Op.Operands[I]];
      Lost.add(Own);
      Worst = std::max(Worst, Own);
    }
    return (Worst + LossIn(Waiting, Resting)) / mostWaterLost(HotSeconds != 0);
  };
  Alone = WorstAt([&](double Depth) {
    return numbers::pi /
           std::log(16 * Depth / (numbers::pi * toMicrometres(R.FlowWidth)));
  });
  Guarded = WorstAt([&](double Depth) {
    return GuardedTracks * toMicrometres(R.pitch()) / Depth;
  });
}
