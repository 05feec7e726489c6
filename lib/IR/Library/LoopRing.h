//===- LoopRing.h - The ring with its loops ---------------------*- C++ -*-===//
//
//            _____       ___________
//           |     |     |  _______  |    loops, each behind two linked valves
//           |     |     |_|       |_|
//           X     X     X           X
//         +-+--X--+-----+-----------+--[pump1]-[pump2]-+
//         |  bypass                                    |
//   --X---+-+-----+----------------------------[pump3]-+---X--
//    tap    X     X                                       tap
//           |_____|
//
// A long loop forks into nested branches of unequal length. They fill quickly,
// and they mix quickly, since what enters them together leaves them apart.
//
// A trap has a sieve between its fork and its second valve. Loops with a heater
// come last, each in columns of its own. In a lane, every actuator has a column
// in which its control line runs straight across to the next lane.
//
// A deep ring is as high as a chamber, and so are its loops. It stays rounded
// at its valves, and for a neck between the ends of each loop, without which
// next to nothing would flow through the loop.
//
// Unturned, the ring's lower left corner is the origin.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_IR_LIBRARY_LOOPRING_H
#define MFDC_IR_LIBRARY_LOOPRING_H

#include "IR/Library/Part.h"

namespace mfdc {

/// The tracks that a loop needs between its ends for its control channel.
constexpr unsigned LeastSpan = 4;
/// The site of the ring at which a filter works.
constexpr llvm::StringLiteral FilterSite = "filter";
/// The actuator that opens the ring to its inlets and outlets.
constexpr llvm::StringLiteral TapValves = "tap";

/// What decides a ring's shape besides its loops.
struct RingStyle {
  PumpKind Pump = PumpKind::ThreePhase;
  bool IsLane = false, IsDeep = false;
};
/// Of the design's rings, or of those that it will get.
RingStyle ringStyleOf(const Design &D);

std::string bypassOf(const Loop &L);
std::string sieveOf(const Loop &L);
/// The actuators of the ring's pump, in the order in which they close.
std::vector<std::string> pumpValvesOf(PumpKind Pump);
/// The one of a three-phase pump's valves that shuts a side of the ring.
std::string pumpValveOn(Side S);
/// Along the flow channel. A pump moves one valve's volume in each cycle.
Length pumpValveLength(const Rules &R);

/// The columns that a loop takes on its side of the ring.
Length strideOf(const Loop &L, RingStyle Style);
unsigned leastSpan(const Loop &L, RingStyle Style);
/// Whether a loop can only be on the top, where fills and the pump drive the
/// same way.
inline bool needsTop(const Loop &L, RingStyle Style) {
  return L.HasSieve || Style.IsLane;
}
/// The columns that the loops and the pump take on one side of the ring.
Length tracksOn(Side S, ArrayRef<Loop> Loops, RingStyle Style, const Rules &R);
/// The width and height of the smallest ring that has room for these loops.
Point leastRing(ArrayRef<Loop> Loops, RingStyle Style, const Rules &R);
/// The length of one side of a deep ring that stays rounded for the pump.
Length pumpSeatOn(Side S, RingStyle Style, const Rules &R);
/// The length of a deep ring that stays rounded between a loop's ends.
Length neckOf(const Loop &L, const Rules &R);
/// A window is long enough for a microscope's spot, and no longer, since its
/// height does not vary with that of the rounded channel.
inline Length windowLength(const Rules &R) { return 2 * R.FlowWidth; }

/// The tracks from the ring to where a loop forks.
Length forkRowOf(const Loop &L);
/// The size of the shortest loop with this span and these valves.
Length leastLoop(const Loop &L, const Rules &R);
/// The span that a loop needs to reach no further than Depth from the ring.
unsigned spanFor(Length Size, Length Depth, const Rules &R);
/// How far a loop reaches from the ring's centre line.
Length reachOf(const Loop &L, const Rules &R);
/// The lengths of a loop's branches, the outermost first. Each forks off a
/// track further along than the one before.
SmallVector<Length> branchesOf(const Loop &L, const Rules &R);

Part layOutLoopRing(const Module &Ring, ArrayRef<Loop> Loops, RingStyle Style,
                    const Rules &R);
/// Fails for a loop or a ring that cannot be drawn at its size.
Error checkLoopRingSize(const Module &Ring, ArrayRef<Loop> Loops,
                        RingStyle Style, const Rules &R);

} // namespace mfdc

#endif // MFDC_IR_LIBRARY_LOOPRING_H
