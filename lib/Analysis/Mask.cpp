//===- Mask.cpp - The polygons that get made ------------------------------===//

#include "Analysis/Mask.h"

#include "IR/Library/Multiplexer.h"
#include "IR/Library/PartSet.h"
#include "Support/Diagnostics.h"
#include "Support/Stroke.h"

using namespace llvm;
using namespace mfdc;

namespace {
/// Collects the overlapping shapes of one layer.
class Pen {
public:
  Pen(Layer On, Length Width, std::vector<Origin> &Origins)
      : On(On), Width(Width), Origins(Origins) {}

  void begin(std::string NewPart, SMLoc NewLoc) {
    Part = std::move(NewPart);
    Loc = NewLoc;
  }
  void fill(Polygon Outline) {
    Origins.push_back({Part, On, Rect::around(Outline), Loc});
    Shapes.push_back(std::move(Outline));
  }
  void stroke(ArrayRef<Point> Line) { stroke(Line, Width); }
  void stroke(ArrayRef<Point> Line, Length LineWidth) {
    for (Polygon &Outline : strokeOutlines(Line, LineWidth))
      fill(std::move(Outline));
  }
  std::vector<Polygon> finish() const {
    return Region(Shapes).fracture(MaxMaskVertices);
  }

private:
  Layer On;
  Length Width;
  std::vector<Origin> &Origins;
  std::string Part;
  SMLoc Loc;
  std::vector<Polygon> Shapes;
};
} // namespace

Rect mfdc::membraneRect(const Membrane &M, const Rules &R) {
  Point Reach =
      M.Across * R.valveReach() +
      rotate(M.Across, 1) * divideUp(std::max(M.Size, R.ValveWidth), 2);
  return Rect::around({M.At - Reach, M.At + Reach});
}

static void drawFlow(const Design &D, const PartSet &Parts, Mask &M) {
  Pen P(Layer::Flow, D.Deck.FlowWidth, M.Origins);
  for (ModuleId Id : D.Modules.ids()) {
    const Module &Mod = D.Modules[Id];
    P.begin(Mod.describe(), Mod.Loc);
    for (const Polyline &Line : Parts[Id].Flow)
      P.stroke(Line);
    if (!Parts[Id].Body.empty())
      P.fill(Parts[Id].Body);
    if (Mod.isDevice() && !Parts[Id].Body.empty())
      M.Deep.push_back(Parts[Id].Body);
    if (Mod.isPort())
      M.Punches.push_back({Mod.Name, Layer::Flow, Mod.Place->Offset});
    for (const Site &S : Parts[Id].Sites)
      M.Sites.push_back({{Id, S.Name}, S.Bounds});
  }
  for (const Channel &C : D.Channels) {
    P.begin(D.describe(C), C.Loc);
    P.stroke(C.Route);
  }
  M.Flow = P.finish();
}

static void drawPunch(const Punch &Hole, const Rules &R, Pen &P, Mask &M) {
  Polygon Pad = padOutline(R);
  Transform{Hole.At}.apply(Pad);
  P.fill(std::move(Pad));
  M.Punches.push_back(Hole);
}

static void drawMultiplexer(const Design &D, const MultiplexerLayout &Layout,
                            Pen &Control, Mask &M) {
  const Rules &R = D.Deck;
  Control.begin("the multiplexer", D.Logic->Loc);
  for (const Polyline &Riser : Layout.Risers)
    Control.stroke(Riser, R.FlowWidth);
  for (const Polyline &Lead : Layout.Leads)
    Control.stroke(Lead);
  drawPunch({D.Logic->Core, Layer::Control, Layout.CorePunch}, R, Control, M);
  Pen Select(Layer::Select, R.ControlWidth, M.Origins);
  for (const MultiplexerLayout::Line &Line : Layout.Lines) {
    Select.begin("select line " + quote(Line.Name), D.Logic->Loc);
    for (const Polyline &Wire : Line.Wires)
      Select.stroke(Wire);
    for (Point At : Line.Valves)
      Select.fill(rectangle(membraneRect({At, {1, 0}}, R)));
    if (Line.Punch)
      drawPunch({Line.Name, Layer::Select, *Line.Punch}, R, Select, M);
  }
  Select.begin("a via", D.Logic->Loc);
  for (Point At : Layout.Vias) {
    M.Vias.push_back(Rect::around(At, R.FlowWidth / 2));
    for (Pen *P : {&Control, &Select})
      P->fill(rectangle(Rect::around(At, R.valveReach())));
  }
  M.Select = Select.finish();
  if (D.isLogicOnly())
    for (auto [Name, End] : zip(D.Logic->Outputs, Layout.Ends))
      M.Feeds.push_back({Name, End});
}

static void drawControl(AnalysisManager &Analyses, Mask &M) {
  const Design &D = Analyses.design();
  const PartSet &Parts = Analyses.get<PartSet>();
  Pen P(Layer::Control, D.Deck.ControlWidth, M.Origins);
  for (const ControlNet &Net : D.Controls) {
    P.begin("control inlet " + quote(Net.Name), Net.Loc);
    for (const ValveRef &V : Net.Valves) {
      const Actuator &A = Parts.actuators().at(V);
      for (const Membrane &Valve : A.Valves)
        P.fill(rectangle(membraneRect(Valve, D.Deck)));
      for (const Polyline &Link : A.Links)
        P.stroke(Link);
    }
    for (const Polyline &Wire : Net.Wires)
      P.stroke(Wire);
    if (Net.Exit)
      M.Feeds.push_back({Net.Name, *Net.Exit});
    if (Net.Punch)
      drawPunch({Net.Name, Layer::Control, *Net.Punch}, D.Deck, P, M);
  }
  if (D.hasMultiplexer())
    drawMultiplexer(D, Analyses.get<MultiplexerLayout>(), P, M);
  M.Control = P.finish();
}

Mask::Mask(AnalysisManager &Analyses) : Pad(Analyses.design().Deck.Pad) {
  const Design &D = Analyses.design();
  if (D.Boxes) {
    drawBoxes(Analyses, *this);
  } else {
    drawFlow(D, Analyses.get<PartSet>(), *this);
    drawControl(Analyses, *this);
  }
  Outline = D.Die ? Rect{{}, *D.Die} : extent();
}

Rect Mask::extent() const {
  Rect B;
  for (const Polygon &P : concat<const Polygon>(Flow, Control, Select))
    B.include(Rect::around(P));
  return B;
}

std::vector<Feed> Mask::feeds() const {
  std::vector<Feed> All = Feeds;
  for (const Punch &P : Punches)
    if (Feeds.empty() && P.On == Layer::Control)
      All.push_back({P.Name, P.At});
  return All;
}
