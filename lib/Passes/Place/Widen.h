//===- Widen.h - Ways to make room where a router was stuck -----*- C++ -*-===//

#ifndef MFDC_PASSES_PLACE_WIDEN_H
#define MFDC_PASSES_PLACE_WIDEN_H

#include "IR/Library/PartSet.h"

namespace mfdc {

/// A bank or a single module, with the grid points that it covers.
struct PlacedBlock {
  std::vector<ModuleId> Members;
  Rect Bounds;
};

std::vector<PlacedBlock> placedBlocks(const Design &D, const PartSet &Parts);

/// The bounding-box strategy of the Co-design paper, section V: all that
/// lies beyond a side of the rectangle around the failures moves away from it.
/// Channels that this cuts are stretched (BB-1) or dropped (BB-2); the others
/// stay.
void widenAroundFailures(Design &D, const PartSet &Parts, bool Stretch);

/// Section 6.2 of the Directed Placement paper: more space on both sides of
/// each column with a failure, and within it. Drops the routes.
void widenColumns(Design &D, const PartSet &Parts);

} // namespace mfdc

#endif // MFDC_PASSES_PLACE_WIDEN_H
