//===- RegionTest.cpp - Polygon operations --------------------------------===//

#include "Support/Region.h"
#include "Support/Random.h"
#include <gtest/gtest.h>

using namespace llvm;
using namespace mfdc;

TEST(Region, FractureKeepsTheAreaAndLeavesHolesOpen) {
  size_t Holes = 0;
  for (int Seed = 0; Seed != 40; ++Seed) {
    Random Rng(Seed);
    std::vector<Polygon> Strokes;
    for (int I = 0; I != 60; ++I) {
      Point From{Rng.below(20), Rng.below(20)};
      Point To = From + rotate({Rng.between(1, 9), 0}, Rng.below(4));
      Strokes.push_back(
          rectangle(Rect::around({From * 200, To * 200}).grown(50)));
    }
    Region Whole(Strokes);
    for (const Shape &S : Whole.shapes())
      Holes += S.Holes.size();
    std::vector<Polygon> Pieces = Whole.fracture(12);
    double Area = 0;
    for (const Polygon &Piece : Pieces) {
      EXPECT_LE(Piece.size(), 12U);
      Area += signedArea(Piece);
    }
    EXPECT_EQ(Area, Whole.area());
    for (int I = 0; I != 200; ++I) {
      Point P = Point{Rng.below(40), Rng.below(40)} * 100 + Point{1, 1};
      auto Covers = [&](const Polygon &Outline) {
        return encloses(Outline, P);
      };
      EXPECT_EQ(count_if(Pieces, Covers), any_of(Strokes, Covers));
      EXPECT_EQ(Whole.shapeAt(P).has_value(), any_of(Strokes, Covers));
    }
  }
  EXPECT_GT(Holes, 100U);
}
