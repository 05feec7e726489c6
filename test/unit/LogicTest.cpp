//===- LogicTest.cpp - Control logic on random matrices -------------------===//

#include "Analysis/Check/Check.h"
#include "Analysis/Check/Joins.h"
#include "Analysis/Check/ProgramChecks.h"
#include "Fixtures.h"
#include "IR/Library/Multiplexer.h"
#include "IR/Library/Part.h"
#include <gtest/gtest.h>

using namespace llvm;
using namespace mfdc;

/// States that are drawn from a few, as an assay's are.
static std::string randomStates(Random &Rng, int Outputs, int States,
                                StringRef Symbols, bool IsTimed = false) {
  std::string Text = "logic random { multiplexer (hold = 20 s, outputs = [f0";
  for (int I = 1; I != Outputs; ++I)
    Text += ", f" + std::to_string(I);
  Text += "]);\n";
  std::vector<std::string> Kinds(6);
  for (std::string &Values : Kinds)
    for (int I = 0; I != Outputs; ++I)
      Values += Symbols[Rng.below(Symbols.size())];
  for (int I = 0; I != States; ++I)
    Text +=
        "state (values = \"" + Kinds[Rng.below(Kinds.size())] + "\"" +
        (IsTimed ? ", duration = " + std::to_string(Rng.between(1, 30)) + " s"
                 : "") +
        ");\n";
  return Text + "}";
}

constexpr StringLiteral Codes = "derive-switching,assign-codes{work=1},",
                        Patterns =
                            "derive-switching,choose-combinations{moves=1000},"
                            "assign-patterns{rounds=10},build-forest,";

TEST(Logic, EveryMethodPassesTheChecks) {
  Random Rng(1);
  for (int Round = 0; Round != 48; ++Round) {
    Chip C(randomStates(Rng, 1 + Round / 2 + (Round > 45 ? 50 : 0), 25, "0011X",
                        Round % 4 < 2));
    EXPECT_EQ(C.run((Round % 2 ? Codes : Patterns).str() +
                        (Round % 3 == 0 ? "add-backups," : "") +
                        (Round % 5 == 0 ? "double-valves," : "") +
                        "plan-slices,frame-die,check",
                    Round),
              "")
        << "round " << Round;
  }
}

TEST(Logic, HeuristicIsNearTheIntegerProgram) {
  Random Rng(2);
  size_t Slices[2] = {};
  for (int Round = 0; Round != 8; ++Round) {
    std::string Source = randomStates(Rng, 5 + Round % 4, 30, "01");
    size_t Found[2];
    for (int IsExact : {0, 1}) {
      Chip C(Source);
      ASSERT_EQ(C.run(std::string("derive-switching,choose-combinations") +
                      (IsExact ? "{method=ilp,moves=0,nodes=100000}" : "") +
                      ",assign-patterns{rounds=0},build-forest,plan-slices"),
                "");
      Slices[IsExact] += Found[IsExact] = C.D.Logic->Slices.size();
    }
    EXPECT_LE(Found[1], Found[0]);
  }
  EXPECT_LE(100 * Slices[0], 102 * Slices[1]);
}

TEST(Logic, FaultsAgreeWithRemovingEachEdge) {
  Random Rng(3);
  for (int Round = 0; Round != 200; ++Round) {
    LogicGraph C;
    C.Nodes = 10;
    C.Outputs = {1, 2, 3};
    for (int I = 0; I != 12; ++I)
      C.Edges.push_back({Rng.below(10), Rng.below(10), Rng.below(3)});
    const OpenGraph Whole(C, {0, 1});
    auto Blocked = Whole.ifBlocked(), Stuck = Whole.ifStuckOpen();
    for (unsigned E = 0; E != C.Edges.size(); ++E)
      for (auto [Select, Changes] :
           {std::pair(2U, &Blocked), std::pair(0U, &Stuck)}) {
        LogicGraph Faulty = C;
        Faulty.Edges[E].Select = Select;
        EXPECT_TRUE(OpenGraph(Faulty, {0, 1}).joins() ==
                    (Changes->count(E) ? Changes->at(E) : Whole.joins()));
      }
  }
}

TEST(Logic, SingleValvesFailStuckOpen) {
  Chip C(
      R"(logic two { multiplexer (outputs = [a, b]); state (values = "10"); })");
  ASSERT_EQ(C.run(Codes.str() + "plan-slices"), "");
  const LogicGraph Single(*C.D.Logic);
  C.D.Logic->IsDoubled = true;
  Violations Found;
  simulateLogic(*C.D.Logic, Single, Found);
  ASSERT_EQ(Found.size(), 1U);
  EXPECT_TRUE(StringRef(Found[0].Message).contains("stuck open"));
}

TEST(Logic, EachMissingValveOrViaIsFound) {
  Chip C("chip two { inlet a; outlet b; mixer m, n; a -> m -> n -> b; "
         "independent m, n; }");
  ASSERT_EQ(C.compile(1, Placer::Auto, false, Control::Multiplexed), "");
  const Mask &Whole = C.Analyses.get<Mask>();
  ASSERT_FALSE(Whole.Vias.empty());
  for (size_t I = 0; I != Whole.Vias.size(); ++I) {
    Mask M = Whole;
    M.Vias.erase(M.Vias.begin() + static_cast<ptrdiff_t>(I));
    EXPECT_FALSE(checkMask(C.D, M, MergedLayers(M)).empty());
  }
  // A line that is only as wide as a channel closes nothing.
  size_t Valves = 0, Caught = 0;
  for (const MultiplexerLayout::Line &Line :
       C.Analyses.get<MultiplexerLayout>().Lines)
    for (Point At : Line.Valves) {
      Rect Valve = membraneRect({At, {1, 0}}, C.D.Deck), Wire = Valve;
      Wire.Low.Y = At.Y - C.D.Deck.ControlWidth / 2;
      Wire.High.Y = At.Y + C.D.Deck.ControlWidth / 2;
      Mask M = Whole;
      M.Select =
          Region(M.Select)
              .subtract(
                  Region(rectangle(Valve)).subtract(Region(rectangle(Wire))))
              .fracture(MaxMaskVertices);
      ++Valves;
      Caught += !checkMask(C.D, M, MergedLayers(M)).empty();
    }
  EXPECT_EQ(Caught, Valves);
}
