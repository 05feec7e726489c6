//===- CodeLines.h - Branches that are opened by a code ---------*- C++ -*-===//
//
// Of several branches at most one is open at a time. So n straight lines cross
// them all, and each branch has valves on its own choice of k lines. Venting
// those k opens that branch alone, since every other has a valve on some
// further line.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_PASSES_CONTROL_CODELINES_H
#define MFDC_PASSES_CONTROL_CODELINES_H

#include "IR/Design.h"

namespace mfdc {

/// The fewest lines that tell so many branches apart.
unsigned codeLinesFor(size_t Branches);

/// Where the first line crosses a channel.
struct CodeSeat {
  ChannelId On;
  Point At;
  /// The other lines follow against the stride.
  bool IsMirrored = false;
};

/// Adds the lines, each Stride from the one before, and their valves. A branch
/// is the channels that open together. Returns the number of lines.
unsigned addCodeLines(Design &D, ArrayRef<std::vector<CodeSeat>> Branches,
                      Point Stride);

} // namespace mfdc

#endif // MFDC_PASSES_CONTROL_CODELINES_H
