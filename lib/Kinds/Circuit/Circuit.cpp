//===- Circuit.cpp - Boxes whose inside is drawn --------------------------===//

#include "Kinds/Circuit/Circuit.h"
#include "Analysis/BoxMetrics.h"
#include "Analysis/Crossings.h"
#include "Analysis/MaskBuilder.h"
#include "Backend/Backend.h"
#include "IR/Library/Meander.h"
#include "IR/Library/PartSet.h"
#include "IR/PlacementRules.h"
#include "Kinds/Circuit/CircuitCheck.h"
#include "Kinds/Circuit/Flows.h"
#include "Passes/Floorplan/Links.h"

using namespace llvm;
using namespace mfdc;

PassList CircuitKind::pipeline(const Design &D,
                               const PipelineChoices &Choices) const {
  return layOutBoxes(D, Choices, SplitJunctionsPass, StraightenEndsPass,
                     /*FollowsPins=*/true);
}

PlacementRules CircuitKind::placementRules(const Design &D) const {
  PlacementRules Asked = BlackBoxKind::placementRules(D);
  Asked.MayMirror = true;
  // A control channel is narrowed where it crosses, and so nearly harmless.
  Asked.LayerCrossingPenalty = 60;
  Asked.CrossingsThatDoubleCost = 200;
  return Asked;
}

void CircuitKind::link(const Design &D, LinkSet &Links) const {
  KindInfo::link(D, Links);
  for (auto [A, Row] : zip(D.Channels, Links.OfCrossing))
    for (auto [B, Cell] : zip(D.Channels, Row))
      if (A.On != B.On)
        Cell = FreeCrossing;
}

/// How far a narrowed control channel reaches past the flow channel, for the
/// layers to be misaligned in.
constexpr Length NeckMargin = 40 * Micrometre;

/// Narrows each control channel where it crosses a flow channel, so that it is
/// no valve there.
static void cutNecks(AnalysisManager &Analyses, MaskBuilder &Builder) {
  const Design &D = Analyses.design();
  const auto &Widths = Analyses.get<BoxChannels>().Widths;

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
      Builder.cut(Layer::Control,
                  rectangle(Rect::around(
                      {Each.At - Along + Out * (Neck / 2),
                       Each.At + Along + Out * (Widths[Control] / 2)})));
    }
  }
}

static void drawFigures(const Module &Owner, const Part &Placed,
                        MaskBuilder &Builder) {
  Mask &M = Builder.mask();
  const Transform Frame = frameOf(Owner, Placed);
  M.Origins.push_back(
      {quote(Owner.Name), Layer::Flow, Placed.Solid, Owner.Loc});
  for (Figure F : Owner.Black.Figures) {
    Frame.apply(F.Outline);
    Layer On = F.isOn(Layer::Flow) ? Layer::Flow : Layer::Control;
    if (F.isOn(On))
      Builder.fill(On, F.Outline);
    if (F.Kind == FigureKind::Seat)
      Builder.cut(Layer::Flow, rectangle(Rect::around(F.Outline).grown(1)));
    if (F.Kind == FigureKind::Electrode)
      M.Electrodes.push_back(F.Outline);
    if (!F.isPunch())
      continue;
    Rect Pad = Rect::around(F.Outline);
    M.Pad = M.Punches.empty() ? Pad.width() : std::min(M.Pad, Pad.width());
    M.Punches.push_back(
        {Owner.Black.nameOf(F, Owner.Name), On, Pad.centre(), Pad.width()});
  }
}

void CircuitKind::draw(AnalysisManager &Analyses, MaskBuilder &Builder) const {
  const Design &D = Analyses.design();
  for (ModuleId Id : D.Modules.ids())
    if (D.Modules[Id].Black.isDrawn())
      drawFigures(D.Modules[Id], Analyses.get<PartSet>()[Id], Builder);
  drawBoxes(Analyses, Builder, /*NamesChannels=*/true);
  cutNecks(Analyses, Builder);
}

Rect CircuitKind::leastDie(AnalysisManager &Analyses) const {
  const Design &D = Analyses.design();
  Rect Die = Analyses.get<BoxMetrics>().Extent.grown(
      std::max(D.boxes().Clearance, Millimetre));
  if (!D.boxes().HasRules)
    return Die;
  Die.include(Analyses.get<Mask>().extent().grown(D.Deck.FeatureToEdge));
  for (const Punch &P : Analyses.get<Mask>().Punches)
    Die.include(Rect::around(P.At, D.Deck.PunchToEdge));
  return Die;
}

PictureStyle CircuitKind::pictureStyle(const Mask &M) const {
  PictureStyle Style = BlackBoxKind::pictureStyle(M);
  Style.Font = std::max(M.Outline.width(), M.Outline.height()) / 90;
  return Style;
}

Violations CircuitKind::checkMask(AnalysisManager &Analyses, const Mask &,
                                  const MergedLayers &Layers,
                                  const Workers &) const {
  return checkCircuit(Analyses, Layers);
}

void CircuitKind::summarise(AnalysisManager &Analyses, Summary &Rows) const {
  ArrayRef<Punch> Punches = Analyses.get<Mask>().Punches;
  const size_t Flow =
      count_if(Punches, [](const Punch &P) { return P.On == Layer::Flow; });
  Summary Own{{"ports", std::to_string(Flow) + " flow, " +
                            std::to_string(Punches.size() - Flow) +
                            " control"}};
  if (size_t Count = Analyses.get<BoxMetrics>().Crossings)
    Own.emplace_back(
        "crossings",
        std::to_string(Count) +
            ", where control channels are kept too narrow to be valves");
  summariseBoxes(Analyses, Own, Rows);
  Rows.emplace_back("checks", "passed: connectivity, walls, valves");
  summariseFlows(Analyses, Rows);
}

static void warnOfMisses(const Compilation &C) {
  const Design &D = C.Result.design();
  std::optional<Point> Shift;
  bool HasWarned = false;
  for (ModuleId Id : D.Modules.ids()) {
    const Module &M = D.Modules[Id];
    if (const std::optional<Meander> Bends = Meander::of(M.Black))
      if (const Length Least = C.Result.get<BoxChannels>().lengthAround(D, Id) +
                               Bends->shortest();
          Least > Bends->Total)
        C.Diags.warn(M.Loc, "this channel is " + formatLength(Least) +
                                " long, not " + formatLength(Bends->Total));
    if (!M.Black.Pinned)
      continue;
    const Rect Drawn = frameOf(M, C.Result.get<PartSet>()[Id])(M.outline());
    const Point Own = Point{Drawn.Low.X, Drawn.High.Y} - *M.Black.Pinned;
    if (Shift.value_or(Own) != Own && !std::exchange(HasWarned, true))
      C.Diags.warn(M.Loc, "SET is not kept, since those positions leave no way "
                          "for the channels; mfdc has chosen all positions");
    Shift = Own;
  }
}

/// A circuit's sizes are the user's, so rules that they break are only warned
/// of.
static void warnOfRules(const Compilation &C) {
  const Design &D = C.Result.design();
  const Rules &R = D.Deck;
  if (auto Thin =
          find_if(D.boxes().Nets,
                  [&](const Net &N) { return N.Width < R.ControlWidth; });
      Thin != D.boxes().Nets.end())
    C.Diags.warn(Thin->Loc,
                 "this channel is narrower than the " +
                     formatLength(R.ControlWidth) +
                     " of control_width, the finest that the rules allow");
  ArrayRef<Punch> Punches = C.Result.get<Mask>().Punches;
  for (const Punch &A : Punches)
    for (const Punch &B : Punches.take_front(&A - Punches.data()))
      if (distance(A.At, B.At) < static_cast<double>(R.PunchPitch))
        return C.Diags.warn({}, "the ports " + quote(B.Name) + " and " +
                                    quote(A.Name) + " are nearer than the " +
                                    formatLength(R.PunchPitch) +
                                    " of punch_pitch; give ports a larger "
                                    "radius, or a bank with a pitch");
}

void CircuitKind::warn(const Compilation &C) const {
  warnOfBoxes(C);
  warnOfMisses(C);
  if (C.Result.design().boxes().HasRules)
    warnOfRules(C);
}

Violations CircuitKind::checkFluids(AnalysisManager &Analyses,
                                    const Workers &) const {
  return Analyses.design().boxes().Supplies.empty()
             ? Violations()
             : Analyses.get<CircuitFlows>().Faults;
}

void CircuitKind::reportFluids(AnalysisManager &Analyses, JsonWriter &J) const {
  reportFlows(Analyses, J);
}
