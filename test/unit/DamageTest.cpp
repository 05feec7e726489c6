//===- DamageTest.cpp - The checks catch a damaged mask -------------------===//

#include "Analysis/Check/Check.h"
#include "Fixtures.h"
#include "llvm/ADT/StringExtras.h"
#include <gtest/gtest.h>

using namespace llvm;
using namespace mfdc;

namespace {
/// Two lanes, 2 mm apart, with a valve each at x = 4.2 mm.
constexpr StringLiteral Lanes = R"(chip lanes {
  for i in 1..2 {
    param y = 2 + 2 * i;
    inlet a[i] (at = (2, y) mm); outlet b[i] (at = (8, y) mm);
    a[i] -> b[i];
    channel x[i] (from = a[i], to = b[i], route = [(2, y), (8, y)] mm);
    valve v[i] (on = x[i], at = (4.2, y) mm);
    control k[i] (valves = [v[i]], punch = (4.2, 6 * i - 4) mm,
                  wires = [[(4.2, y), (4.2, 6 * i - 4)]] mm);
  }
  die (size = (10, 10) mm);
})";

class Damage : public testing::Test {
protected:
  void SetUp() override { load(Lanes); }
  void load(StringRef Source) {
    C.emplace(Source);
    ASSERT_EQ(C->compile(), "");
    M = C->Analyses.get<Mask>();
  }
  std::vector<Polygon> &layer(Layer L) {
    return L == Layer::Flow ? M->Flow : M->Control;
  }
  static Polygon area(Rect Micrometres) {
    return rectangle(
        {Micrometres.Low * Micrometre, Micrometres.High * Micrometre});
  }
  void draw(Layer L, Rect B) {
    layer(L).push_back(area(B));
    layer(L) = Region(layer(L)).fracture(MaxMaskVertices);
  }
  void erase(Layer L, Rect B) {
    layer(L) =
        Region(layer(L)).subtract(Region(area(B))).fracture(MaxMaskVertices);
  }
  void expectFault(StringRef Part) {
    std::string Errors =
        toString(toError(checkMask(C->D, *M, MergedLayers(*M)), *M, C->D.Deck));
    EXPECT_TRUE(StringRef(Errors).contains(Part)) << "got: " << Errors;
  }

  std::optional<Chip> C;
  std::optional<Mask> M;
};
} // namespace

TEST_F(Damage, FlowShort) {
  draw(Layer::Flow, {{6000, 4000}, {6100, 6000}});
  expectFault("short: no valve separates channel 'x[1]'");
}

TEST_F(Damage, ValveBypassed) {
  draw(Layer::Flow, {{3500, 4000}, {3600, 4500}});
  draw(Layer::Flow, {{3500, 4400}, {5000, 4500}});
  draw(Layer::Flow, {{4900, 4000}, {5000, 4500}});
  expectFault("short: no valve separates");
}

TEST_F(Damage, ControlShort) {
  draw(Layer::Control, {{4185, 4000}, {4215, 6000}});
  expectFault("short: control inlet 'k[1]' is joined to 'k[2]'");
}

TEST_F(Damage, FlowOpen) {
  erase(Layer::Flow, {{6000, 3900}, {6200, 4100}});
  expectFault("open: the flow layer is broken between channel 'x[1]'");
}

TEST_F(Damage, ControlOpen) {
  erase(Layer::Control, {{4100, 3000}, {4300, 3200}});
  expectFault("open: a piece of the control layer reaches no punch");
}

TEST_F(Damage, StrayValve) {
  draw(Layer::Control, {{4200, 3400}, {6015, 3430}});
  draw(Layer::Control, {{5985, 3400}, {6015, 4000}});
  draw(Layer::Control, {{5950, 3900}, {6050, 4100}});
  expectFault("stray valve: the layers form a valve that the design does not "
              "have at (6000, 4000) um, by the channel from 'a[1]' to 'b[1]'");
}

TEST_F(Damage, MissingValve) {
  erase(Layer::Control, {{4100, 3800}, {4300, 4200}});
  expectFault("missing valve: valve 'v[1]' is not drawn");
}

TEST_F(Damage, ValveOverHalfTheChannel) {
  erase(Layer::Control, {{4100, 4020}, {4300, 4200}});
  expectFault("stray valve: a wide control shape does not cross one flow "
              "channel cleanly");
}

TEST_F(Damage, NarrowValve) {
  erase(Layer::Control, {{4220, 3800}, {4300, 4200}});
  expectFault("valve_width:");
}

TEST_F(Damage, ShortOverhang) {
  erase(Layer::Control, {{4100, 4060}, {4300, 4200}});
  expectFault("misalignment:");
}

TEST_F(Damage, ThinWall) {
  draw(Layer::Flow, {{6000, 4000}, {6100, 5900}});
  expectFault("spacing: a wall in the flow layer is 50 um wide, not 100 um");
}

TEST_F(Damage, ThinWallWithinOneShape) {
  draw(Layer::Flow, {{6000, 4000}, {6100, 4500}});
  draw(Layer::Flow, {{6160, 4000}, {6260, 4500}});
  expectFault("spacing: a wall in the flow layer is 60 um wide");
}

TEST_F(Damage, NarrowChannels) {
  erase(Layer::Flow, {{6000, 4020}, {6200, 4100}});
  erase(Layer::Control, {{4205, 3000}, {4300, 3200}});
  expectFault("flow_width: the flow layer is 70 um wide");
  expectFault("control_width: the control layer is 20 um wide");
}

TEST_F(Damage, PunchesTooClose) {
  M->Punches[0].At.Y += 100 * Micrometre;
  expectFault("punch_pitch: punch 'a[2]' is within 2000 um of punch 'a[1]'");
  expectFault("pad: punch 'a[1]' has no pad");
}

TEST_F(Damage, InletsSwapped) {
  std::swap(M->Punches.back().Name, M->Punches.end()[-2].Name);
  expectFault("short: valve 'v[1]' is driven by 'k[2]' and not by 'k[1]'");
}

TEST_F(Damage, BadOutlines) {
  M->Flow.push_back(M->Flow.front());
  M->Control.front().push_back(M->Control.front().front());
  expectFault("outlines of the flow layer overlap");
  expectFault("repeated vertices");
}

TEST_F(Damage, WrongSize) {
  load("chip c { inlet a; outlet b; chamber c (height = 600 um); a -> c -> b; "
       "}");
  Rect Body = M->Sites[0].Bounds;
  Body = {Body.Low / Micrometre, Body.High / Micrometre};
  Length Point::*Across = Body.width() > Body.height() ? &Point::Y : &Point::X;
  Body.High.*Across = Body.Low.*Across + 50;
  erase(Layer::Flow, Body);
  expectFault("size: chamber 'c' is drawn");
}

TEST_F(Damage, AnyValveFlippedInAnyStep) {
  load("chip c { inlet a, b; outlet w, x; mixer m; a, b -> m -> w, x; }");
  int Flips = 0;
  for (Step &S : C->D.Steps)
    for (ControlId Inlet : C->D.Controls.ids()) {
      if (is_contained(S.Pressurised, Inlet))
        continue;
      S.Pressurised.push_back(Inlet);
      expectFault("in step");
      S.Pressurised.pop_back();
      ++Flips;
    }
  EXPECT_GT(Flips, 20);
  C->D.Steps.front().Pressurised.clear();
  expectFault("leak: in step 1, a flow joins");
}

TEST_F(Damage, MixerNotSealedOrPumped) {
  load("chip c { inlet a; outlet w; mixer m; a -> m -> w; }");
  Step &Mix = C->D.Steps.back();
  Mix.Cycling[0].pop_back();
  expectFault("fewer than 3 valves pump mixer 'm'");
  Mix.Pressurised.pop_back();
  expectFault("mixer 'm' is not sealed while it mixes");
  C->D.Steps.pop_back();
  expectFault("no step runs mixer 'm'");
}

TEST_F(Damage, SieveUsedAsSeal) {
  load("chip c { inlet a; outlet w; chamber c (sieve = yes); a -> c -> w; }");
  Step Idle;
  Idle.Time = Second;
  copy_if(C->D.Controls.ids(), std::back_inserter(Idle.Pressurised),
          [&](ControlId Net) {
            return C->D.Controls[Net].Valves.front().Name == "sieve";
          });
  C->D.Steps.push_back(Idle);
  expectFault("are idle but open to each other");
}

TEST_F(Damage, PathLeftOut) {
  load("chip c { inlet a, b; outlet w, x; chamber c; a, b -> c -> w, x; }");
  C->D.Steps.pop_back();
  expectFault("the steps open 3 of the 4 paths");
}

/// Two boxes with two channels between them, 1 mm apart.
static std::string twoNets(bool IsCircuit) {
  std::string Text =
      "boxes two { grid (pitch = 100 um, clearance = 100 um, drawn = ";
  Text += IsCircuit ? "yes);" : "no);";
  Text += R"(
    for i in 1..2 {
      box a[i] (width = 200 um, height = 200 um, at = (1, i) mm);
      box b[i] (width = 200 um, height = 200 um, at = (5, i) mm);
      port a[i].p (at = (200, 100) um, side = right);
      port b[i].p (at = (0, 100) um, side = left);
      channel x[i] (from = a[i].right[0], to = b[i].left[0]);
      net n[i] (width = 60 um, ends = [a[i].p, b[i].p], via = [[x[i]]]);)";
  for (const char *Name : {"a", "b"})
    if (IsCircuit)
      Text += std::string("figure ") + Name +
              "[i] (kind = flow, outline = [(0, 0), (200, 0), (200, 200), (0, "
              "200)] um);";
  return Text + "} }";
}

TEST_F(Damage, OpensAndShortsAmongBoxes) {
  for (bool IsCircuit : {false, true}) {
    load(twoNets(IsCircuit));
    const Mask Whole = *M;
    const Point Middle = Whole.extent().centre() / Micrometre;
    erase(Layer::Flow, {Middle - Point{50, 2000}, Middle + Point{50, 0}});
    expectFault("'b[1]' is cut off from its net");
    M = Whole;
    draw(Layer::Flow, {Middle - Point{50, 500}, Middle + Point{50, 500}});
    expectFault(IsCircuit ? "is joined to" : "touches the channel from 'a[1]'");
  }
}
