//===- Compaction.cpp - One-dimensional compaction ------------------------===//

#include "Passes/Solvers/Compaction.h"

using namespace llvm;
using namespace mfdc;

Rect Compaction::bounds() const {
  Rect All;
  for (const Piece &P : Pieces)
    All.include(P.Now);
  return All;
}

void Compaction::keepOrder(
    Length PerTrack, bool MayOverlap,
    function_ref<void(const Piece &, const Piece &)> KeepApart) {
  const Rect All = bounds();
  const int Left = addVariable(), Right = addVariable();
  charge(Left, Right, PerTrack);
  llvm::stable_sort(Pieces, [](const Piece &A, const Piece &B) {
    return std::pair(A.Now.Low.X, A.Order) < std::pair(B.Now.Low.X, B.Order);
  });
  // In each row, the piece that the next one will see.
  std::vector<const Piece *> Front(All.height() + 1);
  for (const Piece &P : Pieces) {
    separate(Left, P.Variable, -P.Low);
    separate(P.Variable, Right, P.High);
    const Piece *Done = nullptr;
    for (Length Y = P.Now.Low.Y; Y <= P.Now.High.Y; ++Y) {
      const Piece *&Seen = Front[Y - All.Low.Y];
      if (Seen && std::exchange(Done, Seen) != Seen)
        KeepApart(*Seen, P);
      if (!Seen || !MayOverlap || Seen->Now.High.X <= P.Now.High.X)
        Seen = &P;
    }
  }
}
