//===- Cells.h - The drawing of a cell --------------------------*- C++ -*-===//

#ifndef MFDC_IR_LIBRARY_CELLS_H
#define MFDC_IR_LIBRARY_CELLS_H

#include "IR/Library/Part.h"

namespace mfdc {

struct CellDrawing {
  /// The cell's channels, sites and valves about its origin.
  Part Shapes;
  /// A control line that runs through every instance of a row.
  struct Line {
    /// The actuator that it closes in each.
    std::string Valves;
    /// One for each band of instances, and the punch of each if it has one yet.
    std::vector<Polyline> Wires;
    std::vector<Point> Punches = {};
  };

  /// The least pitch of an array of these cells.
  Point leastPitch(const Rules &R) const;
  /// The least pitch across the flow that has room for a punch between two
  /// pumps.
  Length pitchForBands(const Rules &R) const;
  /// The lines of a tiled array of one row. With a Band, each line of the pumps
  /// is cut into bands of at most so many instances, and fed in their middles.
  std::vector<Line> linesThrough(const Array &Tiled, size_t Band,
                                 const Rules &R) const;
};

/// A control line straight through these points, one in each lane, from the
/// first to the last.
Polyline lineAcrossLanes(ArrayRef<Point> Taps, const Rules &R);

/// The most lanes whose pumps one punch in their middle keeps up to speed; 0 if
/// the design's lanes are so few that a punch at their end does.
size_t bandFor(const Design &D);

/// Draws the cell of an assay's lanes, which must have its ring.
CellDrawing drawCell(const Design &D);

} // namespace mfdc

#endif // MFDC_IR_LIBRARY_CELLS_H
