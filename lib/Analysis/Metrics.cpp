//===- Metrics.cpp - Figures of merit -------------------------------------===//

#include "Analysis/Metrics.h"
#include "Analysis/ControlFlow.h"
#include "Analysis/Crossings.h"
#include "Analysis/KindAnalysis.h"
#include "Analysis/Mask.h"
#include "IR/Library/Multiplexer.h"
#include "Support/RectIndex.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

Metrics::Metrics(AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  const PartSet &Parts = Analyses.get<PartSet>();
  auto Measure = [&](ArrayRef<Point> Line, Length Width) {
    if (!Line.empty())
      Extent.include(Rect::around(Line).grown(Width / 2));
    return lengthOf(Line);
  };

  for (ModuleId M : D.Modules.ids()) {
    FlowPorts += D.Modules[M].isPort();
    Switches += D.Modules[M].isSwitch();
    for (const Polyline &Line : Parts[M].Flow)
      FlowLength += Measure(Line, D.Deck.FlowWidth);
    Extent.include(Rect::around(Parts[M].Body));
    if (D.Modules[M].isDevice() && !D.Modules[M].isMixer())
      FlowLength -= D.Modules[M].Width;
  }
  Table<unsigned, Module> Degree(D.Modules.size());
  for (const Channel &C : D.Channels) {
    FlowLength += Measure(C.Route, D.Deck.FlowWidth);
    for (ModuleId End : {C.From.Node, C.To.Node}) {
      FlowLength -= D.Modules[End].isPort() ? D.Deck.Pad / 2 : 0;
      if (!D.Modules[End].isJunction())
        continue;
      Intersections += ++Degree[End] == 3;
      FlowCrossings += Degree[End] == 4;
    }
  }
  for (const Actuator &A : make_second_range(Parts.actuators())) {
    Valves += A.Valves.size();
    for (const Membrane &M : A.Valves)
      Extent.include(membraneRect(M, D.Deck));
    for (const Polyline &Link : A.Links)
      ControlLength += Measure(Link, D.Deck.ControlWidth);
  }
  for (const ControlNet &Net : D.Controls) {
    for (const Polyline &Wire : Net.Wires)
      ControlLength += Measure(Wire, D.Deck.ControlWidth);
    for (const Polyline &Guard : Net.Guards)
      GuardLength += Measure(Guard, D.Deck.ControlWidth);
    MorePunches += Net.MorePunches.size();
    for (Point Punch : Net.punches()) {
      Extent.include(Rect::around(Punch, D.Deck.Pad / 2));
      ControlLength -= D.Deck.Pad / 2;
    }
  }
  ControlInlets = D.Controls.size();
  if (D.hasMultiplexer()) {
    const MultiplexerLayout &Multiplexer = Analyses.get<MultiplexerLayout>();
    Extent.include(Multiplexer.Bounds);
    ControlInlets = Multiplexer.punches().size();
  }
  FlowCrossings += Analyses.get<Crossings>().all().size();
  Intersections += Switches + Analyses.get<Crossings>().all().size();
  Slowness = analysisOf(D).slowness(Analyses);
  ProgramTime = Analyses.get<ControlFlow>().Total;
}

double Metrics::cost() const {
  // An inlet costs a lab a solenoid and a tube, and a flow channel wastes
  // reagent, on top of the area that they take.
  constexpr double PerInlet = 4, PerFlowMillimetre = 0.3,
                   PerControlMillimetre = 0.1;
  return Slowness *
         (toMillimetres(Extent.width()) * toMillimetres(Extent.height()) +
          PerInlet * static_cast<double>(ControlInlets) +
          PerFlowMillimetre * toMillimetres(FlowLength) +
          PerControlMillimetre * toMillimetres(ControlLength));
}

Length mfdc::lengthBetweenModules(AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  const PartSet &Parts = Analyses.get<PartSet>();
  std::vector<Rect> Boxes;
  for (ModuleId M : D.Modules.ids()) {
    Rect &Box = Boxes.emplace_back(Rect::around(Parts[M].Body));
    for (const Polyline &Line : Parts[M].Flow)
      Box.include(Rect::around(Line));
    if (D.Modules[M].isPort())
      Box.include(Rect::around(D.Modules[M].Place->Offset, D.Deck.Pad / 2));
  }
  for (const ControlNet &Net : D.Controls)
    for (Point Punch : Net.punches())
      Boxes.push_back(Rect::around(Punch, D.Deck.Pad / 2));
  // A junction's box is empty, and the index takes no empty box.
  erase_if(Boxes, [](const Rect &B) { return B.isEmpty(); });
  const RectIndex Index(Boxes);
  double Total = 0;
  auto Measure = [&](ArrayRef<Point> Line) {
    const Polyline Points = sample(Line, D.pitch());
    for (size_t I = 1; I < Points.size(); ++I)
      if (Index.touching(Rect::around((Points[I - 1] + Points[I]) / 2, 0))
              .empty())
        Total += distance(Points[I - 1], Points[I]);
  };
  for (const Channel &C : D.Channels)
    Measure(C.Route);
  for (const ControlNet &Net : D.Controls)
    for_each(Net.Wires, Measure);
  return std::llround(Total);
}
