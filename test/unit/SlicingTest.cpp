//===- SlicingTest.cpp - Areas as rectangles ------------------------------===//

#include "Support/Slicing.h"
#include "Support/Random.h"
#include "Support/Stroke.h"
#include <gtest/gtest.h>

using namespace llvm;
using namespace mfdc;

TEST(Slicing, KeepsTheAreaAndStaysInside) {
  for (int Seed = 0; Seed != 100; ++Seed) {
    Random Rng(Seed);
    auto Anywhere = [&] {
      return Point{Rng.below(3000), Rng.below(3000)} * Micrometre;
    };
    std::vector<Polygon> Outlines;
    for (int I = 0; I != 6; ++I)
      Outlines.push_back(
          Rng.below(2)
              ? discOutline(Anywhere(), Rng.between(100, 600) * Micrometre)
              : rectangle(
                    Rect::around({Anywhere(), Anywhere()}).grown(Micrometre)));
    const Region Area(Outlines);
    double Total = 0;
    for (const Rect &B : sliceIntoRects(Area, 20 * Micrometre)) {
      Total += B.area();
      EXPECT_TRUE(std::min(B.width(), B.height()) < 100 ||
                  Area.shapeAt(B.centre()))
          << "seed " << Seed;
    }
    EXPECT_NEAR(Total / Area.area(), 1, 1e-4) << "seed " << Seed;
  }
}
