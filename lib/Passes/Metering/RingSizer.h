//===- RingSizer.h - A ring for a packing -----------------------*- C++ -*-===//
//
// The loops are multiples of the ring, and the ring must be long enough to hold
// their ends, so the two are sized together.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_PASSES_METERING_RINGSIZER_H
#define MFDC_PASSES_METERING_RINGSIZER_H

#include "IR/Design.h"
#include "IR/Library/LoopRing.h"
#include "Passes/Metering/LoopPacker.h"
#include "Passes/Metering/RingTimes.h"
#include "Passes/Options/Planning.h"
#include <cmath>

namespace mfdc {

struct SizedRing {
  Point Ring;
  Table<Loop> Loops;
  /// In control lines: those that it has, and what its time is worth.
  double Cost = INFINITY;
};

/// The length of channel that holds enough to deliver.
Length leastDelivery(const Rules &R);

class RingSizer {
public:
  RingSizer(const Design &D, RingStyle Style,
            const AllocateLoopsOptions &Options);

  /// The lengths of channel that hold enough to work on.
  Length leastLoop() const { return LeastLoop; }
  Length leastTrap() const { return LeastTrap; }

  /// The best of a few plain choices of bypasses.
  SizedRing size(const Packing &P) const;
  /// Tries other bypasses, sides and spans, one loop at a time.
  SizedRing improve(const Packing &P, SizedRing Start, int64_t Moves,
                    Random &Rng) const;

private:
  double leastCapacity(const Packing &P) const;
  Length mostDepth(const Packing &P) const;
  SizedRing settle(const Packing &P, Table<Loop> Loops,
                   bool ChoosesSides) const;
  void widenSpans(SizedRing &S) const;
  double secondsOf(const Packing &P, const SizedRing &S) const;
  double excessHeightOf(const SizedRing &S) const;
  double costOf(const Packing &P, const SizedRing &S) const;

  const Design &D;
  const Rules &R;
  /// Whether a fill may close a valve of the pump, and whether that must not
  /// stall.
  bool MayShutASide, SuitsSilicone;
  RingStyle Style;
  Table<char, Operation> IsUrgent;
  Length LeastWidth, LeastLoop, LeastTrap;
  Leads Outside;
  /// What the chip has whatever its loops are.
  int64_t FlowPorts = 0, OtherLines = 0, Mixes = 0;
};

} // namespace mfdc

#endif // MFDC_PASSES_METERING_RINGSIZER_H
