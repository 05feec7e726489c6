//===- PlateCell.h - The cell of a plate ------------------------*- C++ -*-===//
//
//           +---+   +---+
//      pump x   |   |   |      The ring, which may fold down.
//           x   +---+   |
//           x           |
//           |  +-+-+-+  |      The arc. Side wells hang from it, and stand on
//           it. |  | x x |  |
//      gate x  | | | |  x
//           +--+ +-+ +--+
//       tap x           x
//  supply --+           +-- drain
//
// Each x is a valve, and each control line runs straight across. The lower
// well's gates face the way that the taps do, so that a misaligned control
// layer takes about as much from the arc as from the ring.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_IR_LIBRARY_PLATECELL_H
#define MFDC_IR_LIBRARY_PLATECELL_H

#include "IR/Plate.h"
#include "IR/Rules.h"
#include "Support/Geometry.h"

namespace mfdc {

/// The tracks from a cell's supply to its drain.
constexpr Length CellTracks = 8;
/// The arc has room for so many deep tracks.
constexpr unsigned MostArcDeep = 8;

bool hasCompartment(const CellShape &S, Compartment C);
/// From the middle of one valve to that of the next, and how much of that is
/// deep or could be.
Length lengthOf(const CellShape &S, Compartment C, const Rules &R);
Length deepLengthOf(const CellShape &S, Compartment C, const Rules &R);
Length roomForDeep(const CellShape &S, Compartment C, const Rules &R);
/// The length of rounded channel that holds as much.
double capacityOf(const CellShape &S, Compartment C, const Rules &R);
/// Whether all bends keep off the tracks of the control lines, and off each
/// other.
bool isDrawable(const CellShape &S, const Rules &R);

/// The length of each valve of a cell's pump.
inline Length cellPumpLength(const Rules &R) {
  return R.pitch() + R.ValveWidth;
}

/// A cell about the foot of its supply.
struct CellLayout {
  CellLayout(const CellShape &S, const Rules &R);

  /// A control line that runs through all cells. Places are in tracks.
  struct Line {
    StringRef Name;
    Length Track;
    std::vector<Length> Columns;
    bool IsPump = false;
  };
  /// The cell has the second only under a code for the rows.
  Line Taps, RowGate;
  /// The track on which it leaves its supply.
  Length Inlet;
  /// From the taps inward.
  std::vector<Line> Lines;
  std::vector<Polyline> Flow;
  std::vector<Rect> Deep;
  std::vector<std::pair<Compartment, Rect>> Sites;
  /// The lowest and the highest track.
  Length Low, High;
};

/// The line that shuts a compartment off from the arc.
StringRef gateOf(Compartment C);
constexpr llvm::StringLiteral PumpLines[] = {"pump1", "pump2", "pump3"},
                              SieveLine = "sieve";

} // namespace mfdc

#endif // MFDC_IR_LIBRARY_PLATECELL_H
