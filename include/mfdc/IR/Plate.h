//===- Plate.h - Like wells in rows and columns -----------------*- C++ -*-===//

#ifndef MFDC_IR_PLATE_H
#define MFDC_IR_PLATE_H

#include "IR/Basics.h"
#include "Support/Units.h"

namespace mfdc {

struct Operation;

/// The parts of a plate's cell that valves can shut off from each other. A fill
/// runs through the arc, and a pump drives the ring through it.
enum class Compartment { Arc, Ring, Lower, Upper };
constexpr Compartment AllCompartments[] = {Compartment::Arc, Compartment::Ring,
                                           Compartment::Lower,
                                           Compartment::Upper};
template <> ArrayRef<StringRef> keywords<Compartment>();

/// A cell that is in use.
struct Well {
  /// From 0, at the upper left.
  unsigned Row = 0, Column = 0;
  /// In order. All wells run theirs in the same steps.
  std::vector<Id<Operation>> Runs;
  SMLoc Loc;
};

/// IR/Library/PlateCell.h draws the cell that these figures describe.
struct CellShape {
  /// In tracks: how much of the arc is deep, the top of the ring, and how far
  /// the ring folds down from there.
  unsigned ArcDeep = 0, Height = 0, Fold = 0;
  Length RingDeep = 0;
  /// The tracks that each side well reaches from its valves; 0 for none.
  unsigned LowerReach = 0, UpperReach = 0;
  Length LowerDeep = 0, UpperDeep = 0;
  /// Whether a sieve at the end of the ring can hold its solids back.
  bool HasSieve = false;
  /// Whether a second valve, before the taps, lets the rows share lines by a
  /// code.
  bool HasRowGate = false;
};

struct Plate {
  unsigned Rows = 0, Columns = 0;
  /// So many neighbours are opened by one line. With no columns to a line, all
  /// columns are always open.
  unsigned RowsPerLine = 0, ColumnsPerLine = 0;
  /// Whether those sets of columns share fewer lines by a code. They then open
  /// one at a time, or all at once.
  bool CodesColumns = false;
  /// So many rows are fed from one punch of each gate's line, and of each
  /// pump's.
  unsigned RowsPerBand = 0, RowsPerPump = 0;
  /// The ports on the manifold, the nearest first, and the inlet of each block
  /// of columns that has one to itself.
  std::vector<ModuleId> Shared, Own;
  /// A bare well is a stretch of its column between two valves, with no ring.
  bool IsBare = false;
  CellShape Cell;
  /// Where a fluid stands once it has had its last mix.
  Compartment KeptIn = Compartment::Ring;
  std::vector<Well> Wells;
  SMLoc Loc;

  unsigned blocks() const { return std::max<size_t>(1, Own.size()); }
  unsigned rowLines() const { return IsBare ? 0 : Rows / RowsPerLine; }
  /// Under a code, a row opens with the line of its group of so many rows, and
  /// the line of its place in that group.
  unsigned rowsPerGroup() const {
    unsigned Count = 1;
    while (Count * Count < rowLines())
      ++Count;
    return Cell.HasRowGate ? Count : rowLines();
  }
  unsigned columnLines() const {
    return ColumnsPerLine == 0 ? 0 : Columns / ColumnsPerLine;
  }
};

} // namespace mfdc

#endif // MFDC_IR_PLATE_H
