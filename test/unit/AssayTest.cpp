//===- AssayTest.cpp - Random assays through each stage -------------------===//

#include "Analysis/TimeBound.h"
#include "Fixtures.h"
#include "Passes/Synthesis/TripPorts.h"
#include <gtest/gtest.h>

using namespace llvm;
using namespace mfdc;

constexpr StringLiteral Synthesis =
    "schedule{effort=100},extract-flow-paths,assign-ports";

static size_t countOf(const Design &D, ModuleKind Kind) {
  return count_if(D.Modules, [&](const Module &M) { return M.Kind == Kind; });
}

TEST(Assay, RandomOnesSimulateCorrectly) {
  int WithStorage = 0;
  for (int Seed = 0; Seed != 24; ++Seed) {
    Random Rng(Seed);
    std::string Source = randomAssay(Rng, 1 + Seed, 1 + (Seed % 4 == 0));
    Chip C(Source);
    static constexpr Placer Placers[] = {Placer::Auto, Placer::Quadratic,
                                         Placer::Ladder};
    ASSERT_EQ(C.compile(Seed, Placers[Seed % 3], /*Diagonal=*/Seed % 2), "")
        << Source;
    EXPECT_EQ(Chip(C.text()).text(), C.text());
    WithStorage += any_of(C.D.assay().Tasks, [&](const Task &T) {
      return T.Kind == TaskKind::Transport &&
             C.D.Modules[T.From.Owner].Kind == ModuleKind::Chamber &&
             C.D.assay().Operations[T.Fluid].Kind != OperationKind::Incubate;
    });
  }
  EXPECT_GE(WithStorage, 5);
}

// The verifier replays each schedule, budgets included.
TEST(Schedule, NeverDeadlocksNorBeatsTheBound) {
  for (int Seed = 0; Seed != 400; ++Seed) {
    Random Rng(Seed);
    std::string Source = randomAssay(Rng, 1 + Seed % 25, 1 + Seed % 3);
    Chip C(Source);
    ASSERT_EQ(C.run("schedule{effort=100,slack=0}", Seed), "") << Source;
    EXPECT_LE(TimeBound(C.D).value(), C.D.assay().endTime()) << Source;
  }
}

TEST(Schedule, KeepsWhatIsGiven) {
  for (int Seed = 0; Seed != 60; ++Seed) {
    Random Rng(Seed);
    Chip C(randomAssay(Rng, 2 + Seed / 4, 1 + Seed % 2));
    ASSERT_EQ(C.run("schedule{effort=100}", Seed), "");
    C.D.assay().Tasks.clear();
    Chip Again(C.text());
    ASSERT_EQ(Again.run("schedule{effort=300}", Seed + 1), "") << C.text();
    for (auto [Old, New] :
         zip(C.D.assay().Operations, Again.D.assay().Operations)) {
      EXPECT_EQ(Old.Start, New.Start);
      EXPECT_EQ(C.D.Modules[Old.On].Name, Again.D.Modules[New.On].Name);
    }
  }
}

TEST(Schedule, StoresOnlyWhatItMust) {
  // With one mixer, a full tree of this depth needs one chamber fewer.
  for (int Depth = 1; Depth != 5; ++Depth) {
    Chip C("assay tree { input a, b; use 1 mixer; param n = " +
           std::to_string(1 << (Depth - 1)) + R"(;
      for i in n..2*n-1 { let m[i] = mix(a, b) for 5 s; }
      for i in 1..n-1 { let m[n-i] = mix(m[2*(n-i)], m[2*(n-i)+1]) for 5 s; }
      output m[1]; })");
    ASSERT_EQ(C.run("schedule{effort=100}"), "");
    EXPECT_EQ(countOf(C.D, ModuleKind::Chamber), Depth - 1U);
  }
}

TEST(AssignPorts, TripsAtOneTimeShareNone) {
  int Pairs = 0;
  for (int Seed = 0; Seed != 60; ++Seed) {
    Random Rng(Seed);
    Chip C(randomAssay(Rng, 20, 3));
    C.D.assay().TransportTime = 10 * Second;
    C.D.assay().Washes = true;
    ASSERT_EQ(C.run(Synthesis, Seed), "");
    std::vector<Trip> Trips = C.D.assay().trips();
    for (const Trip &A : Trips)
      for (const Trip &B : Trips)
        if (&A < &B && A.overlaps(B)) {
          ++Pairs;
          EXPECT_NE(portsOf(C.D, A).Drive, portsOf(C.D, B).Drive);
          EXPECT_NE(portsOf(C.D, A).Waste, portsOf(C.D, B).Waste);
        }
  }
  EXPECT_GT(Pairs, 100);
}

TEST(PlaceQuadratic, PortsLieAroundTheEdge) {
  for (int Seed = 0; Seed != 30; ++Seed) {
    Random Rng(Seed);
    Chip C(randomAssay(Rng, 1 + Seed, 2));
    ASSERT_EQ(C.run((Synthesis + ",place-quadratic").str(), Seed), "");
    Rect All;
    for (const Module &M : C.D.Modules)
      All.include(M.Place->Offset);
    for (const Module &M : C.D.Modules)
      EXPECT_FALSE(M.isPort() && All.grown(-1).contains(M.Place->Offset))
          << "seed " << Seed;
  }
}
