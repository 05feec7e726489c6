//===- Compaction.h - One-dimensional compaction ----------------*- C++ -*-===//
//
// A piece is anything rigid that moves with one variable. Pieces that see each
// other along the axis keep their order, and solve() then gives the narrowest
// layout with the least wirelength.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_PASSES_SOLVERS_COMPACTION_H
#define MFDC_PASSES_SOLVERS_COMPACTION_H

#include "Passes/Solvers/Differences.h"
#include "Support/Geometry.h"

namespace mfdc {

class Compaction : public Differences {
public:
  struct Piece {
    int Variable;
    /// The piece's two sides lie this far past its variable.
    Length Low, High;
    /// Where it is before compaction, as view() shows it.
    Rect Now;
    /// Orders pieces that start at the same x.
    int Order = 0;
    /// For a segment of a channel: that channel, and its position there.
    int Channel = -1;
    size_t Segment = 0;
  };

  explicit Compaction(bool AlongX) : AlongX(AlongX) {}

  /// Swaps the axes if need be, so that the work is always along x.
  Point view(Point At) const { return AlongX ? At : Point{At.Y, At.X}; }
  Rect view(const Rect &B) const { return {view(B.Low), view(B.High)}; }

  /// Charges PerTrack for the width of the whole, and calls KeepApart for every
  /// two pieces that see each other. With MayOverlap, a piece that lies within
  /// another hides nothing.
  void keepOrder(
      Length PerTrack, bool MayOverlap,
      function_ref<void(const Piece &Left, const Piece &Right)> KeepApart);
  Rect bounds() const;

  std::vector<Piece> Pieces;

private:
  bool AlongX;
};

} // namespace mfdc

#endif // MFDC_PASSES_SOLVERS_COMPACTION_H
