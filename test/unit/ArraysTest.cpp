//===- ArraysTest.cpp - Tiles and wells -----------------------------------===//

#include "Analysis/Hydraulics/Hydraulics.h"
#include "Fixtures.h"
#include "Passes/Floorplan/Tiling.h"
#include "Support/Random.h"
#include "gtest/gtest.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;
using namespace mfdc;

TEST(Arrays, TilesFillTheirRowsAndNeverOverlap) {
  Random Rng(3);
  for (int Round = 0; Round != 200; ++Round) {
    Array A;
    A.Instances.resize(Rng.between(1, 60));
    const Point Size{Rng.between(2, 40), Rng.between(2, 40)};
    cantFail(tile(A, Size, Rng.between(1, 600)));
    std::vector<Rect> Tiles;
    for (size_t I = 0; I != A.size(); ++I) {
      const Rect Own = A.placeOf(I)(Rect{{1, 0}, {Size.X - 1, 0}});
      EXPECT_TRUE(Rect({{}, {Size.X * A.Rows, Size.Y * (A.Columns - 1)}})
                      .contains(Own));
      EXPECT_TRUE(
          none_of(Tiles, [&](const Rect &Old) { return Old.touches(Own); }));
      Tiles.push_back(Own);
    }
  }
}

TEST(Arrays, EachWellOfAnyGridGetsALikeFlow) {
  Random Rng(5);
  for (int Round = 0; Round != 6; ++Round) {
    const int Wells = Rng.between(8, 60);
    const std::string Source = formatv(
        "chip c {{ inlet a[1..{0}]; outlet w[1..{1}]; chamber well[1..{2}] "
        "(width = {3} um); a -> well -> w; arrange (columns = {4}); }",
        Rng.between(1, 5), Rng.between(1, 2), Wells, 200 * Rng.between(4, 12),
        Rng.between(1, 4));
    SCOPED_TRACE(Source);
    Chip Array(Source);
    ASSERT_EQ(Array.compile(), "");
    std::vector<double> Rates;
    for (auto [S, Figures] :
         zip(Array.D.Steps, Array.Analyses.get<RunFigures>().Steps))
      if (ArrayRef<Terminal> Path = S.Flows.front();
          Path.size() == 3 && Array.D.nameOf(Path.front()) == "a[1]" &&
          Array.D.nameOf(Path.back()) == "w[1]")
        Rates.push_back(Figures.Rates.at(Path.front()));
    ASSERT_GE(Rates.size(), static_cast<size_t>(Wells));
    const auto [Least, Most] = std::minmax_element(Rates.begin(), Rates.end());
    EXPECT_LT(*Most, 1.2 * *Least);
  }
}
