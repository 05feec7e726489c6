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

/// The lines of a plate, besides those of its cell. Lines count from 0.
std::string rowLine(unsigned Line);
std::string columnLine(unsigned Line);
/// Between the manifold and the blocks, on all the blocks' own inlets, and
/// between bare wells.
constexpr llvm::StringLiteral FeedLine = "feed", OwnLine = "own",
                              SealLine = "seal";
/// How the names of the manifold's lines start.
constexpr llvm::StringLiteral CodeLines = "inlets";
/// The lines that open a port of the manifold. Many ports share a few, and each
/// has valves on its own choice of them.
std::vector<std::string> codeOf(size_t Port, size_t Ports);
unsigned codeLength(size_t Ports);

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
