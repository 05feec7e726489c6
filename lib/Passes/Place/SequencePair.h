//===- SequencePair.h - Packing by a sequence pair --------------*- C++ -*-===//

#ifndef MFDC_PASSES_PLACE_SEQUENCEPAIR_H
#define MFDC_PASSES_PLACE_SEQUENCEPAIR_H

#include "Support/Geometry.h"

namespace mfdc {

/// A is left of B if it comes first in both orders, and above B if it comes
/// first in Positive only.
struct SequencePair {
  std::vector<unsigned> Positive, Negative;

  /// A pair whose relations all hold among Rects, which must not overlap. A
  /// rectangle may start where another ends.
  static SequencePair of(ArrayRef<Rect> Rects);
};

/// Keeps its buffers between calls, since annealing packs at every move.
class Packer {
public:
  /// Pushes blocks of these sizes to the left and down. Sets
  /// their lower left corners and returns the size of the whole. With Floors,
  /// no corner is lower than its own.
  Point pack(const SequencePair &Pair, ArrayRef<Point> Sizes,
             std::vector<Point> &Corners, ArrayRef<Point> Floors = {});

private:
  std::vector<unsigned> Rank;
  std::vector<int> Front;
};

/// The least spacing to the left of and below each of Rects with which packing
/// Pair puts them back where they are, measured from Origin.
std::vector<Point> spacingOf(const SequencePair &Pair, ArrayRef<Rect> Rects,
                             Point Origin);

} // namespace mfdc

#endif // MFDC_PASSES_PLACE_SEQUENCEPAIR_H
