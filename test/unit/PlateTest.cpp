//===- PlateTest.cpp - Rounds of dosing, and the cells of plates ----------===//

#include "Fixtures.h"
#include "IR/Library/PlateCell.h"
#include "Passes/Plate/Dosing.h"
#include "Passes/Plate/Turns.h"
#include "Support/Random.h"
#include "Support/Region.h"
#include "Support/Stroke.h"
#include "gtest/gtest.h"

using namespace llvm;
using namespace mfdc;

TEST(Plate, RoundsGiveEveryDose) {
  Random Rng(1);
  for (int Trial = 0; Trial != 60; ++Trial) {
    const int Stocks = 1 + Trial % 2;
    WellStage Mix;
    for (int W = 0; W != 12; ++W) {
      std::vector<WellStage::Portion> &Own = Mix.Portions.emplace_back();
      double Rest = 1;
      for (int Stock = 1; Stock <= Stocks; ++Stock)
        if (Rng.below(5) != 0)
          Rest -= Own.emplace_back(OperationId(Stock),
                                   0.45 * std::pow(1e-4, Rng.unit()))
                      .second;
      Own.emplace_back(OperationId(0), Rest);
    }
    const std::optional<Rounds> All = planRounds(Mix, DosedPart);
    ASSERT_TRUE(All) << "trial " << Trial;
    for (size_t W = 0; W != Mix.Portions.size(); ++W) {
      std::map<OperationId, double> Held{{All->front()[W], 1}};
      for (const std::vector<OperationId> &Round : drop_begin(*All)) {
        for (double &Share : make_second_range(Held))
          Share *= 1 - DosedPart;
        Held[Round[W]] += DosedPart;
      }
      EXPECT_EQ(Held.size(), Mix.Portions[W].size());
      for (auto [Input, Share] : Mix.Portions[W])
        EXPECT_NEAR(Held[Input] / Share, 1, 0.04);
    }
  }
}

TEST(Plate, CellsHoldWhatThePlannerReckons) {
  const Rules R = Chip("chip c { inlet a; outlet b; a -> b; }").D.Deck;
  Random Rng(2);
  auto AreaOf = [](const std::vector<Polygon> &Shapes) {
    double Total = 0;
    for (const Polygon &Piece : Region(Shapes).fracture(100))
      Total += std::abs(signedArea(Piece));
    return Total;
  };
  int Drawn = 0;
  for (int Trial = 0; Trial != 2000 && Drawn != 40; ++Trial) {
    auto Below = [&](unsigned Limit) {
      return static_cast<unsigned>(Rng.below(Limit));
    };
    CellShape S{Below(9), 12 + Below(8), Below(8), 0, Below(7), Below(2)};
    S.RingDeep = Below(20) * R.pitch();
    S.LowerDeep = S.LowerReach == 0 ? 0 : (200 + Below(600)) * Micrometre;
    if (!isDrawable(S, R))
      continue;
    ++Drawn;
    const CellLayout Cell(S, R);
    std::vector<Polygon> Flow, Deep;
    for (const Polyline &Line : Cell.Flow)
      append_range(Flow, strokeOutlines(Line, R.FlowWidth));
    transform(Cell.Deep, std::back_inserter(Deep), rectangle);
    // Two tracks lead to each tap, and each lead has a square end.
    Length Whole = 4 * R.pitch() + R.FlowWidth, WholeDeep = 0;
    for (Compartment C : AllCompartments) {
      Whole += lengthOf(S, C, R);
      WholeDeep += deepLengthOf(S, C, R);
    }
    const auto Width = static_cast<double>(R.FlowWidth);
    EXPECT_NEAR(AreaOf(Flow) / Width, static_cast<double>(Whole), Micrometre);
    EXPECT_NEAR(AreaOf(Deep) / Width, static_cast<double>(WholeDeep),
                Micrometre);
  }
  EXPECT_EQ(Drawn, 40);
}
