//===- Plates.cpp - The masks of one die ----------------------------------===//

#include "Analysis/Fab/Plates.h"
#include "Analysis/Check/Extraction.h"
#include "Analysis/Check/Overlaps.h"
#include "IR/Library/Multiplexer.h"
#include "IR/Library/PartSet.h"
#include "Support/Diagnostics.h"
#include "Support/Stroke.h"

using namespace llvm;
using namespace mfdc;

using Polarity = FabPlate::Polarity;

/// A rectangle that reaches Along up and down the channel under a valve.
static Polygon stretchAt(const Membrane &M, Length Along, const Rules &R) {
  Point Reach = M.Across * R.valveReach() + rotate(M.Across, 1) * Along;
  return rectangle(Rect::around({M.At - Reach, M.At + Reach}));
}

/// Chambers, deep channels and sieves are square. Rounded channel runs a little
/// way into them.
static void splitFlow(AnalysisManager &Analyses,
                      std::vector<FabPlate> &Plates) {
  const Design &D = Analyses.design();
  const Rules &R = D.Deck;
  const PartSet &Parts = Analyses.get<PartSet>();
  std::vector<Polygon> Square, Stubs, Sieves, SieveBeds;
  for (ModuleId Id : D.Modules.ids()) {
    const Module &M = D.Modules[Id];
    if (!M.isDevice() || M.isMixer())
      continue;
    Square.push_back(Parts[Id].Body);
    Point Axis = rotate({1, 0}, M.Place->QuarterTurns),
          Centre = Parts[Id].Solid.centre();
    for (Length Sign : {-1, 1}) {
      Point End = Centre + Axis * (Sign * M.Width / 2),
            Reach = Axis * std::max(R.FlowWidth, 2 * R.Misalignment) +
                    rotate(Axis, 1) * divideUp(R.FlowWidth, 2);
      Stubs.push_back(rectangle(Rect::around({End - Reach, End + Reach})));
    }
  }
  const Region &Flow = Analyses.get<MergedLayers>().Flow;
  const Region Deep(Analyses.get<Mask>().Deep);
  append_range(Square, Analyses.get<Mask>().Deep);
  // Where a rounded channel meets the side of a deep one, only it has an end.
  auto Steps = stepsOf(Deep, Flow, R);
  append_range(Steps, stepsOf(Flow.subtract(Deep), Deep, R));
  for (const auto &[A, B] : Steps)
    Stubs.push_back(
        rectangle(Rect::around({A - rotate(B - A, 1), B + rotate(B - A, 1)})));
  const Region Bodies = Region(Square).subtract(Region(Stubs));
  Length Guard = divideUp(R.ValveWidth, 2) + R.Misalignment;
  for (const Actuator &A : make_second_range(Parts.actuators()))
    for (const Membrane &M : A.IsSieve ? makeArrayRef(A.Valves) : None) {
      Sieves.push_back(stretchAt(M, Guard, R));
      SieveBeds.push_back(stretchAt(M, R.pitch() - Guard, R));
    }
  Plates.push_back({"flow_rounded",
                    "flow channels, in positive resist that is then reflowed",
                    Layer::Flow, Polarity::Dark, R.FlowHeight,
                    Flow.subtract(Bodies)
                        .subtract(Region(Sieves))
                        .subtract(Region(Analyses.get<Mask>().Filters))});
  if (!Sieves.empty())
    Plates.push_back({"flow_sieve",
                      "square channel under sieve valves, in SU-8", Layer::Flow,
                      Polarity::Clear, R.FlowHeight,
                      Flow.intersect(Region(SieveBeds))});
  if (!Square.empty())
    Plates.push_back({"flow_square", "chambers and deep channels, in SU-8",
                      Layer::Flow, Polarity::Clear, R.ChamberHeight,
                      Flow.intersect(Region(Square))});
}

/// The select lines close the multiplexer's lanes, so those are rounded too.
static void splitControl(AnalysisManager &Analyses,
                         std::vector<FabPlate> &Plates) {
  const Design &D = Analyses.design();
  const MergedLayers &Layers = Analyses.get<MergedLayers>();
  const Rules &R = D.Deck;
  Rect Below = Analyses.get<Mask>().Outline, Above = Below;
  if (D.hasMultiplexer()) {
    Length Foot = Analyses.get<MultiplexerLayout>().Leads.front().back().Y;
    Above.Low.Y = Foot - divideUp(R.FlowWidth, 2);
    Below.High.Y = Foot + std::max(R.FlowWidth / 2, R.Misalignment);
    Plates.push_back({"select", "select lines, in SU-8", Layer::Flow,
                      Polarity::Clear, R.ControlHeight, Layers.Select});
    std::vector<Polygon> Vias;
    for (const Rect &Via : Analyses.get<Mask>().Vias)
      Vias.push_back(rectangle(Via));
    if (!Vias.empty())
      Plates.push_back(
          {"via", "posts that stand through the membrane, in SU-8",
           thickSide(R) == Layer::Flow ? Layer::Control : Layer::Flow,
           Polarity::Clear, 0, Region(Vias)});
    FabPlate Rounded{
        "control_rounded",
        "the multiplexer's paths, in positive resist that is then reflowed",
        Layer::Control,
        Polarity::Dark,
        R.FlowHeight,
        Layers.Control.intersect(Region(rectangle(Above)))};
    Plates.insert(Plates.begin() + 1, std::move(Rounded));
  }
  Plates.push_back({"control", "control channels, in SU-8", Layer::Control,
                    Polarity::Clear, R.ControlHeight,
                    Layers.Control.intersect(Region(rectangle(Below)))});
}

/// Each drawn valve must lie on the one profile and off the other, however the
/// layers are shifted.
static Error checkProfiles(AnalysisManager &Analyses,
                           ArrayRef<FabPlate> Plates) {
  const Rules &R = Analyses.design().Deck;
  const MergedLayers &Layers = Analyses.get<MergedLayers>();
  auto AreaOf = [&](StringRef Name) {
    const FabPlate *P = find_if(
        Plates, [&](const FabPlate &Each) { return Each.Name == Name; });
    return P == Plates.end() ? Region() : P->Area;
  };
  const DrawnValves &Valves = Analyses.get<DrawnNetwork>().Valves;
  std::vector<Point> SieveCentres;
  for (const Actuator &A :
       make_second_range(Analyses.get<PartSet>().actuators()))
    for (const Membrane &M : A.IsSieve ? makeArrayRef(A.Valves) : None)
      SieveCentres.push_back(M.At);
  std::vector<Polygon> Sealing, Sieves, Selecting;
  for (const DrawnValve &V : Valves.OnFlow)
    (any_of(SieveCentres, [&](Point P) { return V.Area.Bounds.contains(P); })
         ? Sieves
         : Sealing)
        .push_back(rectangle(V.Area.Bounds.grown(R.Misalignment - 1)));
  for (const DrawnValve &V : Valves.OnControl)
    Selecting.push_back(rectangle(V.Area.Bounds.grown(R.Misalignment - 1)));
  for (auto [Places, On, Wanted, Unwanted] :
       {std::tuple(&Sealing, Layer::Flow, "flow_rounded", "flow_square"),
        std::tuple(&Sealing, Layer::Flow, "flow_rounded", "flow_sieve"),
        std::tuple(&Sieves, Layer::Flow, "flow_sieve", "flow_rounded"),
        std::tuple(&Sieves, Layer::Flow, "flow_sieve", "flow_square"),
        std::tuple(&Selecting, Layer::Control, "control_rounded", "control")}) {
    Region Under = Layers[On].intersect(Region(*Places));
    for (const Region &Wrong :
         {Under.subtract(AreaOf(Wanted)), Under.intersect(AreaOf(Unwanted))})
      if (!Wrong.shapes().empty())
        return plainError(
            "the valve at " +
            formatPoint(Wrong.shapes().front().Bounds.centre()) +
            " does not lie on " + Wanted +
            " alone; the rules need more spacing or less misalignment");
  }
  if (!Sieves.empty() && R.pitch() - R.ValveWidth <= 3 * R.Misalignment)
    return plainError("the two flow masks may not meet at a sieve valve; the "
                      "rules need more spacing or less misalignment");
  return Error::success();
}

/// A normally closed valve is a wall across the flow channel, which the
/// membrane lifts off.
static Expected<std::vector<FabPlate>> millPlates(AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  const Rules &R = D.Deck;
  std::vector<Polygon> Seats, Bodies, Holes;
  const PartSet &Parts = Analyses.get<PartSet>();
  for (const auto &[V, A] : Parts.actuators()) {
    if (A.IsSieve)
      return errorAt(D.Modules[V.Owner].Loc,
                     "a sieve valve cannot be milled: a membrane valve is "
                     "either shut or open");
    for (const Membrane &M : A.Valves)
      Seats.push_back(stretchAt(M, (R.ValveWidth / 2 - R.Misalignment) / 2, R));
  }
  for (ModuleId M : D.Modules.ids())
    if (D.Modules[M].isDevice() && !D.Modules[M].isMixer())
      Bodies.push_back(Parts[M].Body);
  for (const Punch &P : Analyses.get<Mask>().Punches)
    Holes.push_back(discOutline(P.At, punchRadius(R.Pad)));
  const MergedLayers &Layers = Analyses.get<MergedLayers>();
  std::vector<FabPlate> Plates{
      {"flow", "flow channels, broken by a seat at each valve", Layer::Flow,
       Polarity::Cut, R.FlowHeight,
       Layers.Flow.subtract(Region(Seats))
           .subtract(Region(Analyses.get<Mask>().Filters))}};
  if (R.ChamberHeight != R.FlowHeight && !Bodies.empty())
    Plates.push_back({"flow_chambers", "chambers, which are deeper",
                      Layer::Flow, Polarity::Cut, R.ChamberHeight,
                      Region(Bodies)});
  Plates.push_back(
      {"control", "control channels, and the pockets that lift the membrane",
       Layer::Control, Polarity::Cut, R.ControlHeight, Layers.Control});
  Plates.push_back({"holes",
                    "ports, through the control plate; pierce the membrane "
                    "under the flow ports only",
                    Layer::Control, Polarity::Cut, 0, Region(Holes)});
  Plates.push_back({"outline", "the edge of both plates, to be cut last",
                    Layer::Flow, Polarity::Outline, 0,
                    Region(rectangle(Analyses.get<Mask>().Outline))});
  return Plates;
}

Expected<std::vector<FabPlate>>
mfdc::splitIntoPlates(AnalysisManager &Analyses) {
  if (Analyses.design().isCircuit())
    return platesOfCircuit(Analyses);
  const Rules &R = Analyses.design().Deck;
  if (Length Least =
          std::max(15 * R.ControlWidth, 10 * R.ControlWidth + 2 * R.Spacing);
      R.FeatureToEdge < Least)
    return plainError(
        "the marks and the chip's name need a feature_to_edge of at least " +
        formatLength(Least));
  if (R.process() == Process::Membrane)
    return millPlates(Analyses);
  std::vector<FabPlate> Plates;
  splitFlow(Analyses, Plates);
  splitControl(Analyses, Plates);
  llvm::stable_sort(Plates, [](const FabPlate &A, const FabPlate &B) {
    return std::pair(A.Side, A.Height == 0) < std::pair(B.Side, B.Height == 0);
  });
  if (Error E = checkProfiles(Analyses, Plates))
    return E;
  return Plates;
}
