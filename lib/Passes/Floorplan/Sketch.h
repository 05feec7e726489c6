//===- Sketch.h - Straight lines among boxes --------------------*- C++ -*-===//
//
// The two terms of a placement's cost that compare everything with everything,
// laid out for the vector units.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_PASSES_FLOORPLAN_SKETCH_H
#define MFDC_PASSES_FLOORPLAN_SKETCH_H

#include "Support/Geometry.h"
#include "Support/Vectorised.h"

namespace mfdc {

/// Lines or rectangles, as an array for each coordinate.
struct PointPairs {
  void resize(size_t Size) {
    Count = Size;
    for (std::vector<int> *Each : {&X0, &Y0, &X1, &Y1})
      Each->resize(paddedToVectors(Count));
  }

  void set(size_t I, Point First, Point Second) {
    X0[I] = static_cast<int>(First.X);
    Y0[I] = static_cast<int>(First.Y);
    X1[I] = static_cast<int>(Second.X);
    Y1[I] = static_cast<int>(Second.Y);
  }

  size_t Count = 0;
  std::vector<int> X0, Y0, X1, Y1;
};

/// The sum of Penalties over the pairs of lines that meet without sharing an
/// end, or anything above Limit if it is. Penalties has a padded row for each
/// of the first lines.
int sumCrossings(const PointPairs &Lines, ArrayRef<int> Penalties, int Limit);
/// The sum of Penalties over the crossings that one line is in.
int sumCrossingsOf(size_t Line, const PointPairs &Lines,
                   ArrayRef<int> Penalties);

/// Over the Spans of links, the sum of the furthest that a rectangle reaches
/// past the nearer side while it bars the whole way, plus PerDetour. Ends has
/// the positions in Rects of each link's own two.
int64_t sumDetours(const PointPairs &Spans, ArrayRef<std::pair<int, int>> Ends,
                   const PointPairs &Rects, int PerDetour);

} // namespace mfdc

#endif // MFDC_PASSES_FLOORPLAN_SKETCH_H
