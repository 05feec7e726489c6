//===- RingCapacity.cpp - What a ring and its loops hold ------------------===//

#include "IR/Library/RingCapacity.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

Length mfdc::deepLengthOn(Side S, Point Ring, ArrayRef<Loop> Loops,
                          RingStyle Style, const Rules &R) {
  if (!Style.IsDeep)
    return 0;
  Length Deep =
      Ring.X + (S == Side::Top ? 2 * Ring.Y : 0) - pumpSeatOn(S, Style, R);
  for (const Loop &L : Loops)
    Deep -= L.On == S ? neckOf(L, R) : 0;
  return std::max<Length>(0, Deep);
}

Length mfdc::stemsOf(const Loop &L, const Rules &R) {
  return 2 * (forkRowOf(L) - 1) * R.pitch() - R.FlowWidth;
}

Length mfdc::gainOf(Length Deep, const Rules &R) {
  return std::llround(toMicrometres(Deep) * (R.deepVolumeRatio() - 1)) *
         Micrometre;
}

Length mfdc::ringCapacity(Point Ring, ArrayRef<Loop> Loops, RingStyle Style,
                          const Rules &R) {
  const Length Stub = R.pitch() - R.FlowWidth / 2;
  return 2 * (Ring.X + Ring.Y) +
         Stub * static_cast<Length>(2 * Loops.size() + 2) +
         gainOf(deepLengthOn(Side::Top, Ring, Loops, Style, R) +
                    deepLengthOn(Side::Bottom, Ring, Loops, Style, R),
                R);
}

Length mfdc::ringCapacity(const Design &D) {
  const Module &Ring = D.Modules[D.ring()];
  return ringCapacity({Ring.Width, Ring.Height}, D.assay().Loops,
                      ringStyleOf(D), D.Deck) +
         gainOf(Ring.HasWindow ? windowLength(D.Deck) : 0, D.Deck);
}

Length mfdc::capacityOf(const Loop &L, RingStyle Style, const Rules &R) {
  return L.Size + gainOf(Style.IsDeep  ? L.Size - stemsOf(L, R)
                         : L.HasWindow ? windowLength(R)
                                       : 0,
                         R);
}

Length mfdc::sizeHolding(double Capacity, const Loop &L, RingStyle Style,
                         const Rules &R) {
  const auto Stems = static_cast<double>(stemsOf(L, R));
  const double Size = Style.IsDeep
                          ? Stems + (Capacity - Stems) / R.deepVolumeRatio()
                          : Capacity;
  return std::llround(Size / Micrometre) * Micrometre;
}
