//===- WellArray.h - Like wells that are fed one by one ---------*- C++ -*-===//

#ifndef MFDC_PASSES_ADDRESS_WELLARRAY_H
#define MFDC_PASSES_ADDRESS_WELLARRAY_H

#include "IR/Design.h"

namespace mfdc {

/// Fewer wells need as many lines with a code as without one.
constexpr size_t LeastCodedWells = 8;
/// Even where no code is asked for, a search leaves so many wells scattered.
constexpr size_t LeastArrayWells = 10;

/// A whole netlist, in the order in which fluid passes it.
struct WellArray {
  /// The devices before the wells, and those after them, stand in series.
  std::vector<ModuleId> Inlets, Before, Wells, After, Outlets;
};

/// The largest set of devices of one kind between the same neighbours.
std::vector<ModuleId> likeWellsOf(const Design &D);
/// Fails with the reason, as a clause.
Expected<WellArray> findWellArray(const Design &D);

/// A group is some neighbouring columns, whose wells have their own valves on
/// one line. Within a group, each well has its own word of the code.
struct ArrayShape {
  Length Columns = 1, Rows = 1, Groups = 1;
  unsigned CodeLines = 0;
  /// In tracks.
  Point Pitch;
  /// The tracks that a well's body spans along the flow.
  Length Span = 0;
};
/// The shape with the best balance of solenoids and area, among those that
/// keep the design's `arrange`.
Expected<ArrayShape> shapeArray(const Design &D, const WellArray &Array);

} // namespace mfdc

#endif // MFDC_PASSES_ADDRESS_WELLARRAY_H
