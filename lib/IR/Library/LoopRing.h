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

std::string bypassOf(const Loop &L);
/// The actuators of the ring's pump, in the order in which they close.
std::vector<std::string> pumpValvesOf(PumpKind Pump);
/// The one of a three-phase pump's valves that shuts a side of the ring.
std::string pumpValveOn(Side S);
/// Along the flow channel. A pump moves one valve's volume in each cycle.
Length pumpValveLength(const Rules &R);

/// The columns from a loop's first end to whatever follows it.
Length strideOf(const Loop &L);
/// The columns that the loops and the pump take on one side of the ring.
Length tracksOn(Side S, ArrayRef<Loop> Loops, PumpKind Pump);
/// The width and height of the smallest ring that has room for these loops.
Point leastRing(ArrayRef<Loop> Loops, PumpKind Pump, const Rules &R);
/// The length of channel that is in the ring while all its valves but the
/// pump's and the bypasses are closed: with the stubs that lead to them.
Length ringCapacity(Point Ring, size_t Loops, const Rules &R);

/// The size of the shortest loop that spans so many tracks.
Length leastLoop(unsigned Span, const Rules &R);
/// The span that a loop needs to reach no further than Depth from the ring.
unsigned spanFor(Length Size, Length Depth, const Rules &R);
/// The lengths of a loop's branches, the outermost first. Each forks off a
/// track further along than the one before.
SmallVector<Length> branchesOf(const Loop &L, const Rules &R);

Part layOutLoopRing(const Module &Ring, ArrayRef<Loop> Loops, const Rules &R);
/// Fails for a loop or a ring that cannot be drawn at its size.
Error checkLoopRingSize(const Module &Ring, ArrayRef<Loop> Loops,
                        const Rules &R);

} // namespace mfdc

#endif // MFDC_IR_LIBRARY_LOOPRING_H
