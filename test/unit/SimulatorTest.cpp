//===- SimulatorTest.cpp - Corrupted programs -----------------------------===//

#include "Analysis/Check/Check.h"
#include "Fixtures.h"
#include <gtest/gtest.h>
#include <set>

using namespace llvm;
using namespace mfdc;

namespace {
class Simulator : public testing::Test {
protected:
  void SetUp() override {
    C.D.assay().KeepsTimes = true;
    ASSERT_EQ(
        C.compile(1, Placer::Quadratic, /*Diagonal=*/false, Control::Direct),
        "");
    ASSERT_EQ(objections(C.D), "");
  }

  /// The rules that a copy of the chip breaks, each followed by a semicolon.
  std::string objections(const Design &Changed) {
    std::string Rules;
    for (const Violation &V : checkMask(Changed, C.Analyses.get<Mask>(),
                                        C.Analyses.get<MergedLayers>()))
      Rules += V.Rule + ";";
    return Rules;
  }
  ControlId inletOf(StringRef Valve) const {
    for (ControlId Id : C.D.Controls.ids())
      if (C.D.nameOf(C.D.Controls[Id].Valves.front()) == Valve)
        return Id;
    return {};
  }
  /// The first step that has such a task.
  size_t stepWith(function_ref<bool(const Task &)> Matches) const {
    return find_if(C.D.Steps,
                   [&](const Step &S) {
                     return any_of(S.Tasks, [&](TaskId T) {
                       return Matches(C.D.assay().Tasks[T]);
                     });
                   }) -
           C.D.Steps.begin();
  }
  Design flipped(size_t Index, ControlId Inlet) const {
    Design D = C.D;
    Step &S = D.Steps.at(Index);
    if (is_contained(S.Pressurised, Inlet))
      erase_value(S.Pressurised, Inlet);
    else
      S.Pressurised.push_back(Inlet);
    erase_value(S.DontCare, Inlet);
    return D;
  }

  Chip C{R"(assay small {
    input a, b;
    handling (metering = timed);
    let both = mix(a, b) for 2 s;
    let warm = heat(both, 40 C) for 3 s;
    output warm;
  })"};
};
} // namespace

TEST_F(Simulator, ObjectsToClosingAnyOpenValve) {
  for (size_t Index : {size_t(0), C.D.Steps.size() / 2})
    for (ControlId Inlet : C.D.Controls.ids())
      EXPECT_TRUE(is_contained(C.D.Steps[Index].Pressurised, Inlet) ||
                  !objections(flipped(Index, Inlet)).empty())
          << C.D.Controls[Inlet].Name;
}

TEST_F(Simulator, AcceptsFlippingADontCare) {
  size_t Last = C.D.Steps.size() - 1;
  ASSERT_FALSE(C.D.Steps[Last].DontCare.empty());
  for (ControlId Inlet : C.D.Steps[Last].DontCare)
    EXPECT_EQ(objections(flipped(Last, Inlet)), "");
}

TEST_F(Simulator, ObjectsToAFlowThatLeaks) {
  Design D = flipped(0, inletOf("mixer1.lower_in"));
  EXPECT_EQ(objections(D), "leak;lost;");
}

TEST_F(Simulator, FindsFluidLostFromAnOpenHalf) {
  Design D = flipped(1, inletOf("mixer1.upper_in"));
  erase_value(D.Steps[1].Pressurised, inletOf("mixer1.lower_in"));
  EXPECT_EQ(objections(D), "lost;");
}

TEST_F(Simulator, FindsFluidsMixedTooSoon) {
  size_t Mixing =
      find_if(C.D.Steps, [](const Step &S) { return !S.Running.empty(); }) -
      C.D.Steps.begin();
  C.D.Steps[Mixing].Running.clear();
  EXPECT_EQ(objections(C.D), "mixed;");
}

TEST_F(Simulator, FindsCarryOverWhereAFlushIsLeftOut) {
  size_t Flush = stepWith([&](const Task &T) {
    return T.Kind == TaskKind::Excess && C.D.Modules[T.From.Owner].isMixer();
  });
  Step &S = C.D.Steps.at(Flush);
  S.Tasks.clear();
  S.Pressurised = C.D.Controls.ids();
  S.DontCare.clear();
  EXPECT_EQ(objections(C.D), "carried over;");
}

TEST_F(Simulator, ObjectsToAnyTwoStepsSwapped) {
  for (size_t I = 1; I != C.D.Steps.size(); ++I) {
    Design D = C.D;
    std::swap(D.Steps[I - 1], D.Steps[I]);
    EXPECT_NE(objections(D), "") << "step " << I;
  }
}

TEST_F(Simulator, ObjectsToAStepCutShortOrLeftOut) {
  Design Short = C.D;
  --Short.Steps.back().Time;
  EXPECT_EQ(objections(Short), "program;");
  C.D.Steps.resize(C.D.Steps.size() - 2);
  EXPECT_EQ(objections(C.D), "lost;");
}
