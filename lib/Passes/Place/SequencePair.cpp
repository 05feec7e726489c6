//===- SequencePair.cpp - Packing by a sequence pair ----------------------===//

#include "Passes/Place/SequencePair.h"
#include "IR/Digraph.h"
#include "Support/Vectorised.h"

using namespace llvm;
using namespace mfdc;

static bool isLeftOf(const Rect &A, const Rect &B) {
  return A.High.X <= B.Low.X;
}
static bool isBelow(const Rect &A, const Rect &B) {
  return A.High.Y <= B.Low.Y;
}

SequencePair SequencePair::of(ArrayRef<Rect> Rects) {
  // Where two rectangles lie diagonally, either relation holds, and one of the
  // two orders is free.
  Digraph Positive(Rects.size()), Negative(Rects.size());
  for (unsigned I = 0; I != Rects.size(); ++I)
    for (unsigned J = 0; J != Rects.size(); ++J) {
      const Rect &A = Rects[I], &B = Rects[J];
      if (isLeftOf(B, A))
        continue;
      if ((isLeftOf(A, B) || isBelow(B, A)) && !isBelow(A, B))
        Positive.addEdge(I, J);
      if ((isLeftOf(A, B) || isBelow(A, B)) && !isBelow(B, A))
        Negative.addEdge(I, J);
    }
  return {Positive.topologicalOrder(), Negative.topologicalOrder()};
}

/// Front has, for each rank, the furthest end among the blocks of lower rank.
/// Raising all of it at once is quadratic, but has no branch to mispredict, and
/// beats a tree up to thousands of blocks.
MFDC_VECTORISED static Point sweep(ArrayRef<unsigned> Order,
                                   const unsigned *Rank, const Point *Sizes,
                                   ArrayRef<Point> Floors, Point *Corners,
                                   MutableArrayRef<int> Front) {
  const int Count =
      static_cast<int>(Front.size() / 2 / VectorWidth * VectorWidth);
  int *__restrict Right = Front.data(), *__restrict Top = Right + Count;
  for (size_t I = 0; I != Order.size(); ++I) {
    unsigned Across = Order[I], Up = Order[Order.size() - 1 - I];
    int RankAcross = static_cast<int>(Rank[Across]),
        RankUp = static_cast<int>(Rank[Up]);
    Length X = std::max<Length>(Right[RankAcross],
                                Floors.empty() ? 0 : Floors[Across].X),
           Y = std::max<Length>(Top[RankUp], Floors.empty() ? 0 : Floors[Up].Y);
    Corners[Across].X = X;
    Corners[Up].Y = Y;
    auto EndX = static_cast<int>(X + Sizes[Across].X),
         EndY = static_cast<int>(Y + Sizes[Up].Y);
#pragma omp simd
    for (int J = 0; J < Count; ++J) {
      Right[J] = larger(Right[J], J > RankAcross ? EndX : INT_MIN);
      Top[J] = larger(Top[J], J > RankUp ? EndY : INT_MIN);
    }
  }
  return {Right[Order.size()], Top[Order.size()]};
}

Point Packer::pack(const SequencePair &Pair, ArrayRef<Point> Sizes,
                   std::vector<Point> &Corners, ArrayRef<Point> Floors) {
  size_t N = Sizes.size();
  Rank.resize(N);
  Corners.resize(N);
  for (unsigned I = 0; I != N; ++I)
    Rank[Pair.Negative[I]] = I;
  Front.assign(2 * paddedToVectors(N + 1), 0);
  // The first block has nothing before it, so its floor may be below 0.
  if (!Floors.empty())
    Front.front() = Front[Front.size() / 2] = INT_MIN;
  return sweep(Pair.Positive, Rank.data(), Sizes.data(), Floors, Corners.data(),
               Front);
}

std::vector<Point> mfdc::spacingOf(const SequencePair &Pair,
                                   ArrayRef<Rect> Rects, Point Origin) {
  std::vector<unsigned> Rank(Rects.size());
  for (unsigned I = 0; I != Rects.size(); ++I)
    Rank[Pair.Positive[I]] = I;
  std::vector<Point> Spacing(Rects.size());
  for (size_t I = 0; I != Rects.size(); ++I) {
    unsigned Block = Pair.Negative[I];
    Point Pushed = Origin;
    for (unsigned Earlier : makeArrayRef(Pair.Negative).take_front(I)) {
      Length Point::*Axis = Rank[Earlier] < Rank[Block] ? &Point::X : &Point::Y;
      Pushed.*Axis = std::max(Pushed.*Axis, Rects[Earlier].High.*Axis);
    }
    Spacing[Block] = Rects[Block].Low - Pushed;
  }
  return Spacing;
}
