//===- CompileTest.cpp - Random netlists end to end -----------------------===//

#include "Fixtures.h"

#include "Passes/Planarize/Planarity.h"
#include <gtest/gtest.h>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/boyer_myrvold_planar_test.hpp>
#include <set>

using namespace llvm;
using namespace mfdc;

TEST(Compile, RandomNetlistsPassTheChecks) {
  int NonPlanar = 0, Total = 24;
  for (int Seed = 0; Seed != Total; ++Seed) {
    Random Rng(Seed);
    std::string Source = randomNetlist(Rng, Seed / 2, Seed % 3 * Seed / 3);
    Chip C(Source);
    NonPlanar += findObstruction(SwitchGraph(C.D), C.D.banks()).has_value();
    ASSERT_EQ(C.compile(Seed), "") << Source;
    EXPECT_EQ(Chip(C.text()).text(), C.text());
  }
  EXPECT_GE(NonPlanar, 5);
  EXPECT_GE(Total - NonPlanar, 5);
}

TEST(ConstructTiers, AnyNetlistPassesTheChecksWithNoCrossing) {
  int Built = 0;
  for (int Seed = 0; Seed != 16; ++Seed) {
    Random Rng(Seed);
    const std::string Source = randomNetlist(Rng, 1 + Seed, 2 * Seed);
    Chip C(Source);
    const std::string Refusal =
        C.run("construct-tiers{devices=" + std::to_string(1 + Seed % 4) +
              ",rows=" + std::to_string(Seed % 2) + "}");
    if (StringRef(Refusal).contains("'parallel' lane"))
      continue;
    ++Built;
    ASSERT_EQ(
        C.run("meet-constraints{planar=1},insert-valves,assign-inlets,"
              "plan-program{together=1},drop-valves,share-pressure{row=1},"
              "route-control{to=around},refine,frame-die,plan-program,check"),
        "")
        << Source;
  }
  EXPECT_GE(Built, 10);
}

TEST(Compile, QuadraticPlacesAndDiagonalRoutesNetlists) {
  for (int Seed = 0; Seed != 10; ++Seed) {
    Random Rng(Seed);
    std::string Source = randomNetlist(Rng, Seed, Seed / 3);
    ASSERT_EQ(Chip(Source).compile(Seed, Placer::Quadratic, /*Diagonal=*/true),
              "")
        << Source;
  }
}

TEST(SharePressure, EveryPathAlsoOpensThroughTheLowerHalves) {
  size_t Shared = 0;
  for (int Seed = 0; Seed != 12; ++Seed) {
    Random Rng(Seed);
    Chip C(randomNetlist(Rng, 3 + Seed / 2, Seed / 3));
    ASSERT_EQ(C.compile(Seed), "");
    std::map<ValveRef, ControlId> Driver;
    for (ControlId Id : C.D.Controls.ids())
      for (const ValveRef &V : C.D.Controls[Id].Valves)
        Driver[V] = Id;
    Shared += Driver.size() - C.D.Controls.size();
    for (Step S : std::vector(C.D.Steps)) {
      std::set<ControlId> Upper, Lower;
      for (std::vector<Terminal> &Path : S.Flows)
        for (Terminal &T : Path)
          if (T.Site == "upper") {
            T.Site = "lower";
            Upper.insert({Driver[{T.Owner, "upper_in"}],
                          Driver[{T.Owner, "upper_out"}]});
            Lower.insert({Driver[{T.Owner, "lower_in"}],
                          Driver[{T.Owner, "lower_out"}]});
            if (C.D.Modules[T.Owner].PumpOn == RingHalf::Lower)
              for (const char *Pump : {"pump1", "pump2", "pump3"})
                Lower.insert(Driver.at({T.Owner, Pump}));
          }
      erase_if(S.Pressurised, [&](ControlId Id) { return Lower.count(Id); });
      append_range(S.Pressurised, Upper);
      C.D.Steps.push_back(std::move(S));
    }
    EXPECT_EQ(C.run("check"), "") << "seed " << Seed;
  }
  EXPECT_GT(Shared, 50U);
}

TEST(SharePressure, LanesFlowTogetherOnlyWhereTheNetlistAllows) {
  size_t Together = 0;
  for (int Seed = 0; Seed != 20; ++Seed) {
    Random Rng(Seed);
    std::string Source = "chip lanes { inlet a, b; outlet w, o[1..3]; mixer "
                         "m[1..3]; chamber c[1..3]; parallel m; parallel c;"
                         "a -> m; for i in 1..3 { m[i] -> c[i] -> o[i]; }";
    for (const char *Extra : {"b -> m", "b -> c", "m -> w", "c -> w"}) {
      std::string Line = Extra;
      if (Rng.below(2))
        Line.insert(Line.find_first_of("mc") + 1,
                    "[1.." + std::to_string(Rng.between(1, 2)) + "]");
      bool IsNeeded = Line.find('c') == std::string::npos;
      Source += IsNeeded || Rng.below(2) ? Line + ";" : "";
    }
    Chip C(Source + "}");
    ASSERT_EQ(C.compile(Seed), "") << Source;
    Together +=
        count_if(C.D.Steps, [](const Step &S) { return S.Flows.size() > 1; });
  }
  EXPECT_GT(Together, 20U);
}

TEST(AdjustPlacement, KeepsPunchesApart) {
  for (int Seed = 0; Seed != 40; ++Seed) {
    Random Rng(Seed);
    Chip C(randomNetlist(Rng, 5, 3));
    ASSERT_EQ(C.run("planarize,place-sequence-pair{moves=50}", Seed), "");
    for (int Round = 0; Round != 4; ++Round) {
      const Module &Crowded =
          C.D.Modules[ModuleId(Rng.below(C.D.Modules.size()))];
      C.D.Congested.Control.assign(20, Crowded.Place->Offset);
      ASSERT_EQ(C.run("adjust-placement"), "");
    }
    for (const Module &A : C.D.Modules)
      for (const Module &B : C.D.Modules)
        EXPECT_TRUE(&A == &B || !A.isPort() || !B.isPort() ||
                    distance(A.Place->Offset, B.Place->Offset) >=
                        2 * Millimetre)
            << "seed " << Seed;
  }
}

TEST(Compile, TheLadderNeedsNoSecondTry) {
  for (int Seed = 0; Seed != 16; ++Seed) {
    Random Rng(Seed);
    std::string Source = randomNetlist(Rng, Seed / 2 + 1, Seed);
    ASSERT_EQ(
        Chip(Source).run("planarize,construct-ladder,insert-valves,assign-"
                         "inlets,route-control,frame-die,plan-program,check"),
        "")
        << Source;
  }
}

TEST(Planarize, LeavesNoObstructionAmongLoneModules) {
  for (int Seed = 0; Seed != 100; ++Seed) {
    Random Rng(Seed);
    Chip C(randomNetlist(Rng, 4 + Seed / 4, Seed / 3));
    C.D.Groups.clear();
    // The verifier sees to it that no path meets itself and none is lost.
    ASSERT_EQ(C.run("planarize"), "");
    boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS> Built;
    for (const Channel &Each : C.D.Channels)
      boost::add_edge(Each.From.Node.index(), Each.To.Node.index(), Built);
    EXPECT_TRUE(boost::boyer_myrvold_planarity_test(Built)) << "seed " << Seed;
  }
}
