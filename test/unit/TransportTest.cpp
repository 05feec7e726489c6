//===- TransportTest.cpp - The simulation, and spoilt programs ------------===//

#include "Analysis/Transport/Compositions.h"
#include "Analysis/Transport/Elimination.h"
#include "Fixtures.h"
#include <gtest/gtest.h>

using namespace llvm;
using namespace mfdc;

namespace {
class Spoilt : public testing::Test {
protected:
  void SetUp() override { ASSERT_EQ(C.compile(), ""); }

  /// The first step with a flow from one port to another.
  std::vector<Step>::iterator flowBetween(StringRef From, StringRef To) {
    return find_if(C.D.Steps, [&](const Step &S) {
      return !S.Flows.empty() && C.D.nameOf(S.Flows[0].front()) == From &&
             C.D.nameOf(S.Flows[0].back()) == To;
    });
  }
  /// Whether the checks now fail with these words.
  testing::AssertionResult objects(StringRef Words) {
    C.Analyses.invalidate();
    const std::string Log = C.run("check");
    return testing::AssertionResult(StringRef(Log).contains(Words)) << Log;
  }

  Chip C{R"(assay small {
    input sample, water;
    let thin = mix(1 part of sample, 3 parts of water) for 1 s;
    let read = detect(thin) for 3 s;
    output thin;
  })"};
};
} // namespace

TEST_F(Spoilt, ByAShortFill) {
  flowBetween("sample", "waste1")->Time = Second / 5;
  EXPECT_TRUE(objects("test.mfd:3:16: error: concentration: mix 'thin' gets"));
}

TEST_F(Spoilt, ByAShortMix) {
  for (Step &S : C.D.Steps)
    S.Time = S.Mixing.empty() ? S.Time : Second;
  EXPECT_TRUE(objects("of 'sample', not 25%"));
}

TEST_F(Spoilt, ByAMissingFlush) {
  C.D.Steps.erase(flowBetween("drive1", "waste1"));
  EXPECT_TRUE(objects("nl of other fluids with"));
}

TEST_F(Spoilt, ByALoopOfTheWrongSize) {
  const Batch &Mix = C.D.assay().Batches.front();
  for (LoopId L : Mix.Charges.front().Loops)
    C.D.assay().Loops[L].Size -= C.D.assay().Loops[L].Size / 8;
  C.D.clearControlRoutes();
  C.Analyses.invalidate();
  ASSERT_EQ(C.run("route-control,frame-die"), "");
  EXPECT_TRUE(objects("mix 'thin' gets 22.6% of 'sample', not 25%"));
}

TEST_F(Spoilt, ByAPumpThatStandsStill) {
  for (Step &S : C.D.Steps)
    S.Cycling.clear();
  EXPECT_TRUE(objects("mix 'thin' gets"));
}

TEST_F(Spoilt, ByAShortDelivery) {
  flowBetween("drive1", "thin")->Time = Second / 50;
  EXPECT_TRUE(objects("and needs 2 nl"));
}

TEST_F(Spoilt, ByAReadingThatIsOpenToAPort) {
  for (Step &S : C.D.Steps)
    if (!S.Running.empty() && S.Mixing.empty())
      erase_if(S.Pressurised, [&](ControlId Line) {
        const ValveRef &V = C.D.Controls[Line].Valves.front();
        return V.Name == "tap" || V.Name == C.D.Valves.back().Name;
      });
  EXPECT_TRUE(objects("detect 'read' is open to port 'waste1'"));
}

TEST(DuctMesh, HoldsAllOfTheFlowLayerButItsPads) {
  for (int Seed = 0; Seed != 8; ++Seed) {
    Random Rng(Seed);
    const bool IsTimed = Seed % 2;
    Chip C(IsTimed ? randomAssay(Rng, 4, 1) : randomProtocol(Rng, 4));
    ASSERT_EQ(C.compile(Seed, Placer::Auto, /*Diagonal=*/Seed % 4 == 1), "");
    const DuctMesh &Mesh = C.Analyses.get<DuctMesh>();
    const double Radius = toMicrometres(C.D.Deck.Pad) / 2;
    double Area =
        numbers::pi * Radius * Radius * static_cast<double>(Mesh.Ports.size());
    for (const DuctMesh::Cell &Each : Mesh.Cells) {
      EXPECT_FALSE(Each.Links.empty()) << "seed " << Seed;
      Area += Each.Area;
    }
    EXPECT_NEAR(Area * 1e6 / C.Analyses.get<MergedLayers>().Flow.area(), 1,
                0.01);
  }
}

TEST(Elimination, SolvesRandomNetworks) {
  for (int Seed = 0; Seed != 100; ++Seed) {
    Random Rng(Seed);
    const unsigned Size = Rng.between(2, 60);
    std::vector<double> Diagonal(Size, 0.01);
    std::vector<Elimination::Coupling> Couplings;
    for (unsigned I = 0; I != Size + Size / 3; ++I) {
      const unsigned A = Rng.below(Size),
                     B = (A + 1 + Rng.below(Size - 1)) % Size;
      Couplings.push_back({A, B, -Rng.unit(), -Rng.unit()});
      Diagonal[B] -= Couplings.back().InA;
      Diagonal[A] -= Couplings.back().InB;
    }
    std::vector<double> Wanted(Size);
    std::generate(Wanted.begin(), Wanted.end(), [&] { return Rng.unit(); });
    std::vector<Elimination::Row> Rows(Size);
    for (unsigned I = 0; I != Size; ++I)
      Rows[I].back() = Diagonal[I] * Wanted[I];
    for (const Elimination::Coupling &Each : Couplings) {
      Rows[Each.A].back() += Each.InA * Wanted[Each.B];
      Rows[Each.B].back() += Each.InB * Wanted[Each.A];
    }
    Elimination(Diagonal, Couplings).solve(Rows);
    for (unsigned I = 0; I != Size; ++I)
      EXPECT_NEAR(Rows[I].back(), Wanted[I], 1e-9);
  }
}
