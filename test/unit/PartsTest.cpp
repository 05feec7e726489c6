//===- PartsTest.cpp - The library of parts, and random circuits ----------===//

#include "Analysis/Check/DRC.h"
#include "Fixtures.h"
#include "Frontend/Circuit/PartReader.h"
#include "llvm/Support/FormatVariadic.h"
#include <gtest/gtest.h>
#include <set>

using namespace llvm;
using namespace mfdc;

/// A part with a hole at each of its pins.
static std::string plumbed(StringRef Name, const BoxInfo &Inside) {
  std::string Text = formatv(
      "circuit c {{ channels (flow = 100 um, control = 50 um); {0} x;\n", Name);
  for (const auto &P : enumerate(Inside.Ports))
    Text += formatv("{0} p[{1}] (port_radius = 200 um); x.{2} -> p[{1}];\n",
                    P.value().On == Layer::Flow ? "port" : "control_port",
                    P.index(), P.value().Label);
  if (Name == "valve" || Name == "seat_valve")
    Text += "port a, b; a -> b (valve = x);";
  return Text + "}";
}

TEST(Parts, MeetTheirChannelsInFourRotations) {
  Diagnostics Diags(errs());
  Catalogue Library(Diags);
  ASSERT_GE(Library.names().size(), 25U);
  for (StringRef Name : Library.names()) {
    const BoxInfo Inside =
        cantFail(drawPart(*Library.find(Name), {}, {}, Library));
    std::set<unsigned> Seen;
    for (unsigned Turns = 0; Turns != 4; ++Turns) {
      Chip C(plumbed(Name, Inside));
      ASSERT_EQ(C.run("expand-nets,embed,place-facing{gap=4}"), "")
          << Name.str();
      C.D.transform({{}, Turns});
      C.Analyses.invalidate();
      // The check probes each pin and each channel's end on the polygons.
      ASSERT_EQ(C.run("route-planar{compact=0},frame-die,check"), "")
          << Name.str();
      Seen.insert(C.D.Modules.front().Place->QuarterTurns);
      // A seat's wall parts the flow layer, and marks are not joined up.
      if (Inside.has(FigureKind::Seat) || Inside.Ports.empty())
        continue;
      bool HasFlow = Name == "valve" || !Inside.outlinesOn(Layer::Flow).empty();
      EXPECT_EQ(C.Analyses.get<MergedLayers>().Flow.shapes().size(),
                HasFlow ? 1U : 0U)
          << Name.str();
    }
    EXPECT_EQ(Seen.size(), 4U) << Name.str();
  }
}

/// A tree of parts, with valves on some channels and stars at some ports.
static std::string randomCircuit(Random &Rng, int Size) {
  std::string Text =
      "circuit c { channels (flow = 100 um, control = 100 um); node n[0];\n";
  for (int I = 1; I != Size; ++I) {
    int Parent = Rng.below(2) ? 0 : Rng.between(0, I - 1);
    Text += formatv(
        "node n[{0}]; port p[{0}] (port_radius = 100 um); n[{0}] -> p[{0}];\n",
        I);
    if (Rng.below(2))
      Text += formatv("valve v[{0}] (width = 100 um, length = 300 um); "
                      "control_port c[{0}] (port_radius = 100 um);"
                      "c[{0}] -> v[{0}]; n[{1}] -> n[{0}] (valve = v[{0}]);\n",
                      I, Parent);
    else
      Text += formatv("serpentine_mixer m[{0}] (channel_width = 100 um, "
                      "bend_spacing = 100 um, bend_length = 500 um);"
                      "n[{1}] -> m[{0}] -> n[{0}];\n",
                      I, Parent);
  }
  return Text + "}";
}

TEST(Parts, RandomCircuitsPassTheirChecks) {
  for (int Seed = 0; Seed != 12; ++Seed) {
    Random Rng(Seed);
    const std::string Source = randomCircuit(Rng, 2 + Seed);
    Chip C(Source);
    ASSERT_EQ(C.compile(Seed), "") << Source;
    EXPECT_EQ(C.Analyses.get<MergedLayers>().Flow.countHoles(), 0U);
    EXPECT_EQ(Chip(C.text()).text(), C.text());
  }
}
