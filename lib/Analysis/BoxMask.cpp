//===- BoxMask.cpp - The mask of a netlist of boxes -----------------------===//

#include "Analysis/BoxMetrics.h"
#include "Analysis/Crossings.h"
#include "Analysis/Mask.h"
#include "IR/Library/PartSet.h"
#include "Support/Diagnostics.h"

using namespace llvm;
using namespace mfdc;

/// How far a narrowed control channel reaches past the flow channel, for the
/// layers to be misaligned in.
constexpr Length NeckMargin = 40 * Micrometre;

/// The sides that a control channel loses where it crosses a flow channel, so
/// that it is no valve there.
static std::vector<Polygon> neckCuts(AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  const auto &Widths = Analyses.get<BoxChannels>().Widths;
  std::vector<Polygon> Cuts;
  for (const Crossing &Each : Analyses.get<Crossings>().all()) {
    bool FirstIsFlow = D.Channels[Each.First].On == Layer::Flow;
    ChannelId Flow = FirstIsFlow ? Each.First : Each.Second,
              Control = FirstIsFlow ? Each.Second : Each.First;
    Length Neck = widestCrossing(Widths[Flow]);
    if (D.Channels[Flow].On == D.Channels[Control].On ||
        Widths[Control] <= Neck)
      continue;
    Point Heading = headingAt(D.Channels[Control].Route, Each.At),
          Along = Heading * (Widths[Flow] / 2 + NeckMargin);
    for (unsigned Turns : {1, 3}) {
      Point Out = rotate(Heading, Turns);
      Cuts.push_back(rectangle(
          Rect::around({Each.At - Along + Out * (Neck / 2),
                        Each.At + Along + Out * (Widths[Control] / 2)})));
    }
  }
  return Cuts;
}

static void drawChannels(AnalysisManager &Analyses,
                         std::vector<Polygon> (&Shapes)[2], Mask &M) {
  const Design &D = Analyses.design();
  const BoxChannels &Channels = Analyses.get<BoxChannels>();
  std::map<ModuleId, Point> Joints;
  for (auto [C, Line, Width] :
       zip(D.Channels, Channels.Lines, Channels.Widths)) {
    auto Fill = [&, &Drawn = C](const Rect &Area) {
      Shapes[Drawn.On == Layer::Control].push_back(rectangle(Area));
      if (D.isCircuit())
        M.Origins.push_back({D.describe(Drawn), Drawn.On, Area, Drawn.Loc});
    };
    // A channel stops square at a port with a side, and elsewhere runs on to
    // make a corner or a junction's spine.
    for (auto [End, At] :
         {std::pair(C.From, Line.front()), std::pair(C.To, Line.back())}) {
      const Module &Owner = D.Modules[End.Node];
      if (Owner.isJunction())
        Fill(Rect::around({Joints.try_emplace(End.Node, At).first->second, At})
                 .grown(Width / 2));
      else if (Owner.Black.isDrawn() && End.At.Row < Owner.Black.Ports.size() &&
               !Owner.Black.Ports[End.At.Row].Towards)
        Fill(Rect::around(At, Width / 2));
    }
    for (size_t I = 1; I != Line.size(); ++I) {
      Point Ahead = stepTowards(Line[I - 1], Line[I]) * (Width / 2),
            Side = rotate(Ahead, 1);
      Fill(Rect::around({Line[I - 1] - Ahead * (I != 1) - Side,
                         Line[I] + Ahead * (I + 1 != Line.size()) + Side}));
    }
  }
}

static void drawFigures(const Module &Owner, const Part &Placed,
                        std::vector<Polygon> (&Shapes)[2], Mask &M) {
  const Transform Frame = frameOf(Owner, Placed);
  M.Origins.push_back(
      {quote(Owner.Name), Layer::Flow, Placed.Solid, Owner.Loc});
  for (Figure F : Owner.Black.Figures) {
    Frame.apply(F.Outline);
    Layer On = F.isOn(Layer::Flow) ? Layer::Flow : Layer::Control;
    if (F.isOn(On))
      Shapes[On == Layer::Control].push_back(F.Outline);
    if (F.Kind == FigureKind::Electrode)
      M.Electrodes.push_back(F.Outline);
    if (!F.isPunch())
      continue;
    Rect Pad = Rect::around(F.Outline);
    M.Pad = M.Punches.empty() ? Pad.width() : std::min(M.Pad, Pad.width());
    M.Punches.push_back({Owner.Black.nameOf(F, Owner.Name), On, Pad.centre()});
  }
}

void mfdc::drawBoxes(AnalysisManager &Analyses, Mask &M) {
  const Design &D = Analyses.design();
  const PartSet &Parts = Analyses.get<PartSet>();
  std::vector<Polygon> Shapes[2];
  for (ModuleId Id : D.Modules.ids())
    if (const Module &Each = D.Modules[Id]; Each.Black.isDrawn())
      drawFigures(Each, Parts[Id], Shapes, M);
    else if (!Each.isJunction())
      M.BlackBoxes.emplace_back(Parts[Id].Solid, Each.Name);
  drawChannels(Analyses, Shapes, M);
  Region Control(Shapes[1]);
  if (D.isCircuit())
    if (std::vector<Polygon> Cuts = neckCuts(Analyses); !Cuts.empty())
      Control = Control.subtract(Region(Cuts));
  M.Flow = Region(Shapes[0]).fracture(MaxMaskVertices);
  M.Control = Control.fracture(MaxMaskVertices);
  M.Electrodes = Region(M.Electrodes).fracture(MaxMaskVertices);
}
