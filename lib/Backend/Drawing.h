//===- Drawing.h - What the CAD formats draw --------------------*- C++ -*-===//

#ifndef MFDC_BACKEND_DRAWING_H
#define MFDC_BACKEND_DRAWING_H

#include "Analysis/Mask.h"

namespace mfdc {

struct CadLayer {
  std::string Name;
  /// An AutoCAD colour index, and a GDSII layer.
  int Colour, Number;
  std::vector<Polygon> Outlines;
  std::vector<Point> Circles = {};
};

struct Label {
  Point At;
  Length Height;
  std::string Text;
};

struct Drawing {
  std::string Name;
  Rect Extent;
  std::vector<CadLayer> Layers;
  Length CircleRadius = 0;
  std::vector<Label> Labels = {};
  /// Drawings on the same layers that are repeated, each at its Places.
  std::vector<Drawing> Cells = {};
  std::vector<Point> Places = {};
};

/// The chip at true size.
Drawing drawingOf(AnalysisManager &Analyses);

void writeDxf(const Drawing &Picture, bool InMillimetres, raw_ostream &OS);
/// Without the labels.
void writeGds(const Drawing &Picture, raw_ostream &OS);

constexpr llvm::StringLiteral BlackBoxNote =
    "Outlines are black boxes: their inside is not drawn.";

} // namespace mfdc

#endif // MFDC_BACKEND_DRAWING_H
