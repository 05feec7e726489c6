//===- PlateLayout.h - The channels of a whole plate ------------*- C++ -*-===//
//
// Each column of cells has a deep supply and a deep drain, with the cells
// between them like rungs, so no flow channels cross. The supplies rise from a
// manifold below, and the drains meet above. Every other row is mirrored, so
// that the lines which all cells share can wind from row to row. Their punches
// are at the left, and those of the rows and columns at the right.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_IR_LIBRARY_PLATELAYOUT_H
#define MFDC_IR_LIBRARY_PLATELAYOUT_H

#include "IR/Library/Part.h"
#include <map>

namespace mfdc {

// The lines of a plate, besides those of its cell.
/// Between the manifold and the blocks, on all the blocks' own inlets, and
/// between bare wells.
constexpr llvm::StringLiteral FeedLine = "feed", OwnLine = "own",
                              SealLine = "seal";
/// These are followed by a number.
constexpr llvm::StringLiteral RowLines = "row", GroupLines = "group",
                              ColumnLines = "column", InletLines = "inlets";

/// The lines that open a set of rows, a set of columns, or a port of the
/// manifold. Under a code, each has valves on its own choice of a few lines.
std::vector<std::string> rowLinesOf(const Plate &P, unsigned Line);
std::vector<std::string> columnLinesOf(const Plate &P, unsigned Line);
std::vector<std::string> inletLinesOf(const Plate &P, size_t Port);
unsigned solenoidsOf(const Plate &P);

/// "B7", as on a microplate.
std::string nameOf(const Well &W);
Terminal siteOf(const Design &D, const Well &W, Compartment C);
/// What a compartment holds, or with Ring a bare well.
double nanolitresIn(const Design &D, Compartment C);

/// The tracks from one cell to the next, along a row and along a column.
Point cellPitchOf(const Plate &P, const Rules &R);

struct PlateLayout {
  explicit PlateLayout(const Design &D);

  Part Shapes;
  /// Where the ports must be, from the plate's origin.
  std::map<ModuleId, Point> Ports;
  /// A net for each actuator, which it is named after.
  std::vector<ControlNet> Lines;
};

} // namespace mfdc

#endif // MFDC_IR_LIBRARY_PLATELAYOUT_H
