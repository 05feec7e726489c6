//===- LivingTest.cpp - Chains of wells, and rolled loops -----------------===//

#include "Fixtures.h"
#include "IR/Library/WellChain.h"
#include "IR/Rounds.h"
#include "Support/Region.h"
#include "Support/Stroke.h"
#include "gtest/gtest.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;
using namespace mfdc;

TEST(Living, WellsHoldWhatTheyShould) {
  const Chip Empty("assay t { input a; let b = detect(a) for 1 s; }");
  const Rules &R = Empty.D.Deck;
  Random Rng(1);
  auto Some = [&](bool IsFirst) {
    return std::llround(static_cast<double>(leastWell(IsFirst, R)) *
                        (0.1 + std::pow(40, Rng.unit())));
  };
  for (int Trial = 0; Trial != 60; ++Trial) {
    Module Ring;
    Length Whole = Ring.FirstWell = Some(true);
    std::vector<Loop> Wells;
    for (int I = 0; I != Trial % 4; ++I) {
      Wells.push_back({"well" + std::to_string(I),
                       Some(false),
                       I == 2 ? SecondArm : FirstArm,
                       0,
                       true,
                       {}});
      Whole += Wells.back().Size;
    }
    const Part Drawn = layOutWellChain(Ring, Wells, /*HasDeepBuses=*/false, R);
    // Without what lies beyond the taps, only the wells are left.
    std::vector<Polygon> Flow, Deep;
    for (Polyline Line : Drawn.Flow) {
      if (Line.size() == 3 && Line[1].X == Line[2].X &&
          Line[0].Y == Line[1].Y &&
          std::abs(Line[0].X - Line[1].X) == 2 * R.pitch())
        Line = {Line[0], {(Line[0].X + Line[1].X) / 2, Line[0].Y}};
      else if (Line.front().Y == Drawn.In.At.Y ||
               Line.back().Y == Drawn.Out.At.Y)
        continue;
      append_range(Flow, strokeOutlines(Line, R.FlowWidth));
    }
    transform(Drawn.Windows, std::back_inserter(Deep), rectangle);
    const double Taps = static_cast<double>(Wells.size() + 1) *
                        static_cast<double>(R.FlowWidth),
                 Held = (Region(Flow).area() +
                         (R.deepVolumeRatio() - 1) * Region(Deep).area()) /
                        static_cast<double>(R.FlowWidth);
    EXPECT_NEAR(Held, static_cast<double>(Whole), Taps + 2e4)
        << "trial " << Trial;
  }
}

TEST(Living, RolledLoopsUnrollToWhatWasWritten) {
  Random Rng(2);
  for (int Trial = 0; Trial != 30; ++Trial) {
    const int Rounds = Rng.between(4, 30), Steps = Rng.between(1, 3);
    std::string Looped = "assay t { input a, b; let x[0, " +
                         std::to_string(Steps) + "] = mix(a, b) for 1 s;\n",
                Flat = Looped;
    std::vector<int> Parts;
    while (Parts.size() != static_cast<size_t>(Steps))
      Parts.push_back(Rng.between(2, 9));
    auto BodyOf = [&](const std::string &Round) {
      std::string Body;
      for (int I = 1; I <= Steps; ++I)
        Body += formatv("let x[{0}, {1}] = mix({2} parts of x[{0}{3}, {4}], 1 "
                        "part of b) for 1 s;\n",
                        Round, I, Parts[I - 1], I == 1 ? " - 1" : "",
                        I == 1 ? Steps : I - 1);
      return Body;
    };
    Looped +=
        "for t in 1.." + std::to_string(Rounds) + " {" + BodyOf("t") + "}";
    for (int Round = 1; Round <= Rounds; ++Round)
      Flat += BodyOf(std::to_string(Round));
    const std::string End = "output x[" + std::to_string(Rounds) + ", " +
                            std::to_string(Steps) + "]; }";
    Chip Rolled(Looped + End);
    EXPECT_EQ(Rolled.D.operations().size(), static_cast<size_t>(3 + 2 * Steps));
    unrollLoops(Rolled.D.assay());
    EXPECT_EQ(Rolled.text(), Chip(Flat + End).text()) << "trial " << Trial;
  }
}
