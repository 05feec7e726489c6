//===- DrawModules.cpp - The mask of library modules ----------------------===//

#include "Analysis/ControlTracks.h"
#include "Analysis/DeepChannels.h"
#include "Analysis/MaskBuilder.h"
#include "IR/Library/Multiplexer.h"
#include "IR/Library/PartSet.h"
#include "Support/Diagnostics.h"
#include "Support/Stroke.h"

using namespace llvm;
using namespace mfdc;

static void drawDeepBody(const Module &Chamber, const Part &P, const Rules &R,
                         MaskBuilder &Builder) {
  const Transform Place{P.Solid.centre(), Chamber.Place->QuarterTurns};
  std::vector<Polygon> Posts, &Deep = Builder.mask().Deep;
  for (const Rect &Post : supportPosts(Chamber, R))
    Builder.cut(Layer::Flow, Posts.emplace_back(rectangle(Place(Post))));
  if (Posts.empty())
    return Deep.push_back(P.Body);
  append_range(
      Deep, Region(P.Body).subtract(Region(Posts)).fracture(MaxMaskVertices));
}

/// A filter would hold back beads and cells too.
static bool hasFilter(const Design &D, ModuleId Port) {
  return D.Deck.InletFilter != 0 && D.Modules[Port].isSource() &&
         none_of(D.operations(), [&](const Operation &Op) {
           return Op.On == Port && Op.hasParticles();
         });
}

static void drawFlow(const Design &D, const PartSet &Parts,
                     MaskBuilder &Builder) {
  Mask &M = Builder.mask();

  for (ModuleId Id : D.Modules.ids()) {
    const Module &Mod = D.Modules[Id];
    Builder.begin(Mod.describe(), Mod.Loc);
    for (const Polyline &Line : Parts[Id].Flow)
      Builder.stroke(Layer::Flow, Line, D.Deck.FlowWidth);
    if (!Parts[Id].Body.empty())
      Builder.fill(Layer::Flow, Parts[Id].Body);
    if (Mod.isDevice() && !Parts[Id].Body.empty())
      drawDeepBody(Mod, Parts[Id], D.Deck, Builder);
    if (hasFilter(D, Id))
      for (Polygon &Post : filterPosts(D.Deck)) {
        Transform{D.holeOf(Id), Mod.Place->QuarterTurns}.apply(Post);
        M.Filters.push_back(std::move(Post));
      }
    if (Mod.isPort())
      M.Punches.push_back({Mod.Name, Layer::Flow, D.holeOf(Id)});
    for (const Site &S : Parts[Id].Sites)
      M.Sites.push_back({{Id, S.Name}, S.Bounds});
  }
  for (const Channel &C : D.Channels) {
    Builder.begin(D.describe(C), C.Loc);
    Builder.stroke(Layer::Flow, C.Route, D.Deck.FlowWidth);
  }
}

static void drawPunch(const Punch &Hole, const Rules &R, MaskBuilder &Builder) {
  Polygon Pad = padOutline(R);
  Transform{Hole.At}.apply(Pad);
  Builder.fill(Hole.On, std::move(Pad));
  Builder.mask().Punches.push_back(Hole);
}

static void drawMultiplexer(const Design &D, const MultiplexerLayout &Layout,
                            MaskBuilder &Builder) {
  const Rules &R = D.Deck;
  auto FillVias = [&](Layer On) {
    for (Point At : Layout.Vias)
      Builder.fill(On, rectangle(Rect::around(At, R.valveReach())));
  };
  Builder.begin("the multiplexer", D.Logic->Loc);
  for (const Polyline &Riser : Layout.Risers)
    Builder.stroke(Layer::Control, Riser, R.FlowWidth);
  for (const Polyline &Lead : Layout.Leads)
    Builder.stroke(Layer::Control, Lead, R.ControlWidth);
  drawPunch({D.Logic->Core, Layer::Control, Layout.CorePunch}, R, Builder);
  FillVias(Layer::Control);

  for (const MultiplexerLayout::Line &Line : Layout.Lines) {
    Builder.begin("select line " + quote(Line.Name), D.Logic->Loc);
    for (const Polyline &Wire : Line.Wires)
      Builder.stroke(Layer::Select, Wire, R.ControlWidth);
    for (Point At : Line.Valves)
      Builder.fill(Layer::Select, rectangle(membraneRect({At, {1, 0}}, R)));
    if (Line.Punch)
      drawPunch({Line.Name, Layer::Select, *Line.Punch}, R, Builder);
  }
  Builder.begin("a via", D.Logic->Loc);
  FillVias(Layer::Select);
  for (Point At : Layout.Vias)
    Builder.mask().Vias.push_back(Rect::around(At, R.FlowWidth / 2));
}

void mfdc::drawModules(AnalysisManager &Analyses, MaskBuilder &Builder) {
  const Design &D = Analyses.design();
  const PartSet &Parts = Analyses.get<PartSet>();
  drawFlow(D, Parts, Builder);
  append_range(Builder.mask().Deep,
               Analyses.get<DeepChannels>().Area.fracture(MaxMaskVertices));
  Builder.roundFlowCorners(D.Deck);
  for (auto [Net, Tracks] :
       zip(D.Controls, Analyses.get<ControlTracks>().OfNet)) {
    Builder.begin("control inlet " + quote(Net.Name), Net.Loc);
    for (const ValveRef &V : Net.Valves) {
      const Actuator &A = Parts.actuators().at(V);
      for (const Membrane &Valve : A.Valves)
        Builder.fill(Layer::Control, rectangle(membraneRect(Valve, D.Deck)));
      for (const Polyline &Link : A.Links)
        Builder.stroke(Layer::Control, Link, D.Deck.ControlWidth);
    }
    for (const Polyline &Wire : concat<const Polyline>(Net.Wires, Net.Guards))
      Builder.stroke(Layer::Control, Wire, D.Deck.ControlWidth);
    for (const ControlTracks::Track &T : Tracks)
      if (!T.Wide.isEmpty())
        Builder.fill(Layer::Control, rectangle(T.Wide));
    if (Net.Exit)
      Builder.mask().Feeds.push_back({Net.Name, *Net.Exit});
    for (const auto &At : enumerate(Net.punches()))
      drawPunch({Net.nameOfPunch(At.index()), Layer::Control, At.value(), 0,
                 Net.MorePunches.empty() ? "" : Net.Name},
                D.Deck, Builder);
  }
  if (D.hasMultiplexer())
    drawMultiplexer(D, Analyses.get<MultiplexerLayout>(), Builder);
}
