//===- ScaleTest.cpp - What large designs rest on -------------------------===//

#include "Fixtures.h"
#include "IR/Library/Folds.h"
#include "Passes/Floorplan/Sketch.h"
#include "Passes/Solvers/RadixQueue.h"
#include "Passes/Solvers/Raster.h"
#include "Support/Workers.h"

#include <gtest/gtest.h>
#include <atomic>
#include <set>

using namespace llvm;
using namespace mfdc;

TEST(Workers, RunEachRoundOfNestedLoopsOnce) {
  for (unsigned Count : {1, 2, 5}) {
    Workers Threads(Count);
    std::vector<std::atomic<int>> Runs(400);
    Threads.forEach(20, [&](size_t I) {
      Threads.forEach(20, [&](size_t J) { ++Runs[20 * I + J]; });
    });
    EXPECT_TRUE(
        all_of(Runs, [](const std::atomic<int> &Each) { return Each == 1; }));
  }
}

TEST(RadixQueue, GivesKeysInOrder) {
  Random Rng(1);
  RadixQueue Queue;
  std::multiset<uint32_t> Keys;
  uint32_t Last = 0;
  for (int Step = 0; Step != 20000; ++Step) {
    ASSERT_EQ(Queue.empty(), Keys.empty());
    if (Keys.empty() || Rng.below(2)) {
      Queue.push(*Keys.insert(Last + Rng.below(size_t(1) << Rng.below(16))),
                 Step);
      continue;
    }
    Last = Keys.extract(Keys.begin()).value();
    ASSERT_EQ(Queue.pop().Key, Last);
  }
}

static Point randomPoint(Random &Rng) {
  return {Rng.between(-6, 6), Rng.between(-6, 6)};
}

TEST(Raster, FindsTheFirstClearPointAlongBothAxes) {
  for (int Seed = 0; Seed != 200; ++Seed) {
    Random Rng(Seed);
    Raster Given(Rect::around(Point(), 9)), Copy(Rect::around(Point(), 6));
    std::vector<Rect> Boxes;
    for (int I = 0; I != 4; ++I)
      Given.set(Boxes.emplace_back(
          Rect::around({randomPoint(Rng), randomPoint(Rng)})));
    Copy.copy(Given);
    const Point From = randomPoint(Rng);
    for (Point To : {Point{6, From.Y}, Point{From.X, 6}}) {
      const Polyline Line = sample({From, To}, 1);
      auto Clear = find_if(Line, [&](Point P) {
        return none_of(Boxes, [&](const Rect &B) { return B.contains(P); });
      });
      EXPECT_TRUE(Copy.firstClear(From, To) ==
                  (Clear == Line.end() ? std::nullopt : std::optional(*Clear)))
          << Seed;
    }
  }
}

TEST(Sketch, CountsTheCrossingsThatComparingEachPairFinds) {
  auto Straddles = [](Point A, Point B, Point C, Point D) {
    return signedArea({A, B, C}) * signedArea({A, B, D}) <= 0;
  };
  for (int Seed = 0; Seed != 50; ++Seed) {
    Random Rng(Seed);
    PointPairs Lines;
    Lines.resize(1 + Rng.below(40));
    std::vector<std::pair<Point, Point>> Drawn;
    int Wanted = 0;
    for (size_t I = 0; I != Lines.Count; ++I) {
      const Point A = randomPoint(Rng), B = randomPoint(Rng);
      for (auto [C, D] : Drawn)
        Wanted += A != C && A != D && B != C && B != D &&
                  Rect::around({A, B}).touches(Rect::around({C, D})) &&
                  Straddles(A, B, C, D) && Straddles(C, D, A, B);
      Lines.set(I, A, B);
      Drawn.emplace_back(A, B);
    }
    std::vector<int> Penalties;
    for (size_t I = 0; I != Lines.Count * Lines.X0.size(); ++I)
      Penalties.push_back(I % Lines.X0.size() < Lines.Count);
    EXPECT_EQ(sumCrossings(Lines, Penalties, INT32_MAX), Wanted) << Seed;
  }
}

TEST(Lanes, FoldIntoRowsThatPassAllChecks) {
  for (int Seed = 0; Seed != 8; ++Seed) {
    Random Rng(Seed);
    // The bits of the seed say whether the lanes have ports of their own at
    // each end, and a second bank.
    const std::string Last = Seed & 4 ? "c" : "m";
    Chip C(
        "chip lanes { param n = " + std::to_string(Rng.between(7, 14)) +
        "; mixer m[1..n] (height = " + std::to_string(Rng.between(2000, 4000)) +
        " um); parallel m;" +
        (Seed & 4
             ? "chamber c[1..n]; parallel c; for i in 1..n { m[i] -> c[i]; }"
             : "") +
        (Seed & 1 ? "inlet a[1..n]; for i in 1..n { a[i] -> m[i]; }"
                  : "inlet a, b; a, b -> m;") +
        (Seed & 2 ? "outlet z[1..n]; for i in 1..n { " + Last + "[i] -> z[i]; }"
                  : "outlet z;" + Last + " -> z;") +
        "}");
    ASSERT_EQ(
        C.run("planarize,place-lanes{longest=5,corridor=14,moves=100}", Seed),
        "");
    EXPECT_GT(rowsOf(C.D, C.D.banks().front()).size(), 1U);
    EXPECT_EQ(C.run("route-flow,insert-valves,assign-inlets,route-control,"
                    "refine,frame-die,plan-program,check"),
              "")
        << Seed;
  }
}
