//===- MeteringTest.cpp - Random protocols, metered by geometry -----------===//

#include "Analysis/DeepChannels.h"
#include "Analysis/Exposure.h"
#include "Analysis/Transport/Compositions.h"
#include "Fixtures.h"
#include "IR/Library/RingCapacity.h"
#include "Passes/Metering/Evening.h"
#include "Passes/Metering/LoopFitter.h"
#include "Passes/Metering/LoopPacker.h"
#include "Support/Stroke.h"
#include <gtest/gtest.h>
#include <numeric>
#include <set>

using namespace llvm;
using namespace mfdc;

TEST(Metering, RandomProtocolsGetTheirConcentrations) {
  int WithReloads = 0;
  for (int Seed = 0; Seed != 40; ++Seed) {
    Random Rng(Seed);
    const std::string Source = randomProtocol(Rng, 1 + Seed / 2);
    Chip C(Source);
    ASSERT_EQ(C.compile(Seed), "") << Source;
    EXPECT_TRUE(C.Analyses.get<Compositions>().Deviations.empty()) << Source;
    EXPECT_TRUE(Chip(C.text()).text() == C.text()) << Source;
    WithReloads +=
        any_of(C.D.assay().Batches, [](const Batch &B) { return B.IsRinse; });
  }
  EXPECT_GT(WithReloads, 0);
}

/// The same chain of random steps on each of some samples, with beads.
static std::string randomBeadProtocol(Random &Rng) {
  std::string Steps = "let x = mix(s[i], beads, a, b) for 5 s;";
  bool HasSolids = true;
  for (int Count = Rng.between(1, 5); Count != 0; --Count) {
    const char *const Calls[] = {"mix(1 part of x, 2 parts of a)",
                                 "heat(x, 65 C)",
                                 "detect(x)",
                                 "wash(x, a)",
                                 "wash(x, b)",
                                 "elute(x, b)",
                                 "filter(x)"};
    const unsigned Chosen = Rng.below(HasSolids ? std::size(Calls) : 3);
    HasSolids = HasSolids && Chosen < 5;
    Steps += std::string("let x = ") + Calls[Chosen] + " for 20 s;";
  }
  return "assay beads { param n = " + std::to_string(Rng.between(1, 5)) +
         "; input beads (solid = yes); input s[1..n], a, b; for i in 1..n {" +
         Steps + "let y[i] = x; } " + (Rng.below(2) ? "output" : "discard") +
         " y; }";
}

TEST(Metering, RandomBeadProtocolsKeepTheirSolidsInEveryLane) {
  int WithLanes = 0, Washes = 0;
  for (int Seed = 0; Seed != 25; ++Seed) {
    Random Rng(Seed);
    const std::string Source = randomBeadProtocol(Rng);
    Chip C(Source);
    ASSERT_EQ(C.compile(Seed), "") << Source;
    EXPECT_TRUE(Chip(C.text()).text() == C.text()) << Source;
    WithLanes += C.D.rings().size() > 1;
    for (double Kept :
         make_second_range(C.Analyses.get<Compositions>().Nominal.SolidsKept)) {
      EXPECT_GT(Kept, 0.9) << Source;
      ++Washes;
    }
  }
  EXPECT_GT(WithLanes, 0);
  EXPECT_GT(Washes, 0);
}

// Replays each packing with exact volumes.
TEST(LoopPacker, KeepsSharesAndOverwritesNothing) {
  constexpr double Tolerance = 0.005;
  for (int Seed = 0; Seed != 300; ++Seed) {
    Random Rng(Seed);
    Chip C(randomProtocol(Rng, 1 + Seed % 25));
    ASSERT_EQ(C.run("plan-volumes,order-work{effort=1}", Seed), "");
    const PackingGoals Goals{0.02 + Rng.unit() / 5, 0.3, Tolerance, Rng.unit(),
                             2 * Rng.unit()};
    const Packing P = packLoops(C.D.assay(), Goals, Rng);
    for (double Size : P.Sizes)
      EXPECT_GT(Size, 0.999 * Goals.LeastLoop) << "seed " << Seed;
    Table<BatchId, Loop> Holder(P.Sizes.size());
    for (BatchId Id : P.Batches.ids()) {
      const Batch &B = P.Batches[Id];
      std::vector<double> Volumes;
      double Total = 0;
      for (const Charge &Each : B.Charges) {
        double Volume = Each.InRing;
        for (LoopId L : Each.Loops) {
          ASSERT_TRUE(!Each.isStored() || Holder[L] == Each.From)
              << "seed " << Seed;
          Holder[L] = Id;
          Volume += P.Sizes[L];
        }
        Volumes.push_back(Volume);
        Total += Volume;
      }
      const double Ratio = Volumes.back() / Total / B.shareOf(B.Charges.back());
      EXPECT_GT(Ratio, 1 - 2 * Tolerance) << "seed " << Seed;
      EXPECT_TRUE(B.IsRinse || Ratio < 1 + 2 * Tolerance) << "seed " << Seed;
    }
  }
}

TEST(OrderWork, HeatsOneBranchBeforeItMakesTheOther) {
  for (int Seed = 0; Seed != 10; ++Seed) {
    Chip C(R"(assay two { input a, b, c;
      let cold = mix(a, b) for 5 s;
      let hot = heat(mix(a, c) for 5 s, 90 C) for 5 s;
      let both = mix(cold, hot) for 5 s;
      output both; })");
    ASSERT_EQ(C.run("plan-volumes,order-work,allocate-loops{effort=10},build-"
                    "network,assign-inlets,plan-fills",
                    Seed),
              "");
    EXPECT_TRUE(C.Analyses.get<Exposure>().Waits.empty());
  }
}

TEST(LoopFitter, GivesTheSharesAndKeepsStoredFluids) {
  constexpr double Tolerance = 0.03;
  for (int Seed = 0; Seed != 30; ++Seed) {
    Random Rng(Seed);
    Chip C(randomProtocol(Rng, 4));
    ASSERT_EQ(C.run("plan-volumes,order-work"), "");
    const Assay Ordered = C.D.assay();
    ASSERT_EQ(C.run("allocate-loops{effort=30}"), "");
    // With no batches of its own, the chip gives the search no hint.
    C.D.assay().Batches.clear();
    Expected<Table<Batch>> Fitted = fitLoops(Ordered, C.D, Tolerance);
    ASSERT_TRUE(bool(Fitted))
        << "seed " << Seed << ": " << toString(Fitted.takeError());

    const Table<Loop> &Loops = C.D.assay().Loops;
    const Module &Ring = C.D.Modules[C.D.ring()];
    Table<BatchId, Loop> Holder(Loops.size());
    for (BatchId Id : Fitted->ids()) {
      const Batch &B = (*Fitted)[Id];
      std::vector<double> Sizes;
      for (const Charge &Each : B.Charges) {
        Length Size = Each.InRing ? ringCapacity({Ring.Width, Ring.Height},
                                                 Loops, {}, C.D.Deck)
                                  : 0;
        for (LoopId L : Each.Loops) {
          EXPECT_TRUE(!Each.isStored() || Holder[L] == Each.From)
              << "seed " << Seed;
          Holder[L] = Id;
          Size += Loops[L].Size;
        }
        Sizes.push_back(static_cast<double>(Size));
      }
      if (B.IsRinse)
        continue;
      const double Total = std::accumulate(Sizes.begin(), Sizes.end(), 0.0);
      for (auto [Each, Size] : zip(B.Charges, Sizes))
        EXPECT_NEAR(Size / Total / B.shareOf(Each), 1, Tolerance)
            << "seed " << Seed;
    }
  }
}

TEST(LoopRing, DrawsLoopsAtTheirLengths) {
  const Rules R = Chip("chip c { inlet a; outlet b; a -> b; }").D.Deck;
  Random Rng(1);
  auto AreaWith = [&](const Module &Ring, ArrayRef<Loop> Loops) {
    std::vector<Polygon> Outlines;
    for (const Polyline &Line : layOutLoopRing(Ring, Loops, {}, R).Flow)
      append_range(Outlines, strokeOutlines(Line, R.FlowWidth));
    return Region(Outlines).area() / static_cast<double>(R.FlowWidth);
  };
  for (int Round = 0; Round != 200; ++Round) {
    Loop L{"loop",
           0,
           Rng.below(2) ? Side::Top : Side::Bottom,
           LeastSpan + 2 * Rng.below(10),
           false,
           {}};
    L.HasSieve = L.On == Side::Top && Rng.below(2);
    L.Size =
        leastLoop(L, R) + Rng.below(Rng.below(2) ? 3000 : 300000) * Micrometre;
    Module Ring;
    Ring.Pump = PumpKind::ThreePhase;
    const Point Size = leastRing(L, {}, R);
    std::tie(Ring.Width, Ring.Height) = std::pair(Size.X, Size.Y);
    const Length Stubs =
        ringCapacity(Size, L, {}, R) - ringCapacity(Size, {}, {}, R);
    EXPECT_NEAR(AreaWith(Ring, L) - AreaWith(Ring, {}),
                static_cast<double>(L.Size + Stubs),
                static_cast<double>(L.Span * Micrometre));
  }
}

TEST(LoopRing, ADeepOneHoldsWhatItIsReckonedTo) {
  for (int Parts = 2; Parts < 12; Parts += 3) {
    Chip C("assay a { input a, b; let x = mix(a, b) for 1 s; let y = mix(1 "
           "part of x, " +
           std::to_string(Parts) + " parts of b) for 1 s; discard y; }");
    ASSERT_EQ(
        C.run("plan-volumes,order-work,allocate-loops{deep=1},build-network"),
        "");
    const Rules &R = C.D.Deck;
    AnalysisManager Analyses(C.D);
    Length Reckoned =
        ringCapacity(C.D) - ringCapacity({C.D.Modules[C.D.ring()].Width,
                                          C.D.Modules[C.D.ring()].Height},
                                         C.D.assay().Loops, {}, R);
    for (const Loop &L : C.D.assay().Loops)
      Reckoned += capacityOf(L, ringStyleOf(C.D), R) - L.Size;
    const double Drawn = Analyses.get<DeepChannels>().Area.area() /
                         static_cast<double>(R.FlowWidth);
    EXPECT_NEAR(Drawn * (R.deepVolumeRatio() - 1) /
                    static_cast<double>(Reckoned),
                1, 0.002)
        << Parts;
  }
}

TEST(Evening, OfAPlainRingIsItsLongestWave) {
  for (double Lap : {2e4, 5e4, 2e5}) {
    const double Expected = Lap * Lap / (4 * numbers::pi * numbers::pi * Smear);
    EXPECT_NEAR(eveningLength({Fork{{Lap, 1, Lap}}}) / Expected, 1, 0.07);
  }
}

TEST(Evening, IsQuickerWithUnequalBranches) {
  const Fork Ring{{2e4, 1, 2e4}};
  EXPECT_LT(
      eveningLength({Ring, Fork{{2e4, 2.0 / 3, 3e4}, {4e4, 1.0 / 3, 12e4}}}),
      eveningLength({Ring, Fork{{6e4, 1, 6e4}}}) / 2);
}
