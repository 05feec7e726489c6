//===- RingCapacity.h - What a ring and its loops hold ----------*- C++ -*-===//
//
// A capacity is the length of ordinary channel that holds as much.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_IR_LIBRARY_RINGCAPACITY_H
#define MFDC_IR_LIBRARY_RINGCAPACITY_H

#include "IR/Library/LoopRing.h"

namespace mfdc {

/// The part of one side of a ring that is deep.
Length deepLengthOn(Side S, Point Ring, ArrayRef<Loop> Loops, RingStyle Style,
                    const Rules &R);
/// From the middles of a deep loop's valves to where it becomes deep.
Length stemsOf(const Loop &L, const Rules &R);

/// What a stretch of so much channel holds more for being deep.
Length gainOf(Length Deep, const Rules &R);

/// What is in the ring while all its valves but the pump's and the bypasses are
/// closed: with the stubs that lead to them.
Length ringCapacity(Point Ring, ArrayRef<Loop> Loops, RingStyle Style,
                    const Rules &R);
/// The same for an assay's ring, with its window.
Length ringCapacity(const Design &D);

Length capacityOf(const Loop &L, RingStyle Style, const Rules &R);
/// The size at which a loop with no window has this capacity.
Length sizeHolding(double Capacity, const Loop &L, RingStyle Style,
                   const Rules &R);

} // namespace mfdc

#endif // MFDC_IR_LIBRARY_RINGCAPACITY_H
