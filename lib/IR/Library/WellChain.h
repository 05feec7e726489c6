//===- WellChain.h - A chain of wells ---------------------------*- C++ -*-===//
//
// supply ---------------+-----------------+------------------x--+
//                            |  +-------+      |  +-----------+      |
//        +-[p1][p2][p3]--+-x-+  +-------+-x-+-x+  +-----------+      |
//        |               +------+     +x+   +-----+           |      |
//        |               +------+     +-+   +-----+           |      |
//        +---------------+-x-+  +-------+-x-+-x+  +-----------+      |
//                            |  +-------+      |  +-----------+      |
//                            +-----------------+---------------------+
//                            +------------------------------------------ drain
//
// One fluid lives in the first few wells, and never has to leave them. Each
// well is filled through taps of its own, while its gates keep it from its
// neighbours. With the gates open, the pump in the first well drives all of
// them round. A well is two combs and a rung between their far ends. A valve in
// the rung, which is the next well's bypass, sends all the flow onward.
// A rinse passes every tap of both sides before it leaves.
//
// Each x is a valve, and each control line runs straight across.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_IR_LIBRARY_WELLCHAIN_H
#define MFDC_IR_LIBRARY_WELLCHAIN_H

#include "IR/Library/Part.h"

namespace mfdc {

/// The `side` of a well. The second arm lies behind the pump, and keeps half of
/// a sample that is split.
constexpr Side FirstArm = Side::Top, SecondArm = Side::Bottom;

/// The line that joins the supply to the drain, past all wells.
constexpr llvm::StringLiteral RinseValve = "rinse";
/// The line that opens a well to the supply and the drain. The first well has
/// TapValves.
std::string tapOf(const Loop &Well);

/// Along the flow channel, for each valve of the pump.
Length chainPumpLength(const Rules &R);
/// The least capacity of the first well, and of any other. Smaller ones would
/// have too little deep channel to keep their shares if a height is off.
Length leastWell(bool IsFirst, const Rules &R);

/// How a well of some capacity is drawn. Its two halves are alike.
struct WellShape {
  /// The branches of a half, and their length in tracks.
  Length Branches = 1, Span = 0;
  /// How much of each lead is deep, and of the first well's way to the pump.
  Length DeepLead = 0, DeepReturn = 0;
  /// The length of rounded channel that resists as much as its way round, and
  /// as its rung.
  Length Resistance = 0, Rung = 0;
};
/// The first well, and then the loops.
std::vector<WellShape> shapesOfWells(const Module &Ring, ArrayRef<Loop> Loops,
                                     const Rules &R);

/// With HasDeepBuses, a fill is quicker, and shears the wells more.
Part layOutWellChain(const Module &Ring, ArrayRef<Loop> Loops,
                     bool HasDeepBuses, const Rules &R);
Error checkWellChain(const Module &Ring, ArrayRef<Loop> Loops, const Rules &R);

} // namespace mfdc

#endif // MFDC_IR_LIBRARY_WELLCHAIN_H
