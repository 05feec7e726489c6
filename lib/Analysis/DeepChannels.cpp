//===- DeepChannels.cpp - Channels as high as a chamber -------------------===//

#include "Analysis/DeepChannels.h"
#include "Analysis/Mask.h"
#include "IR/Library/PartSet.h"
#include "Support/Stroke.h"

using namespace llvm;
using namespace mfdc;

/// The route of a deep channel without its throttle.
static Polyline deepPartOf(const Channel &C, const Design &D) {
  Polyline Route = C.Route;
  if (!D.Modules[C.To.Node].isDevice())
    std::reverse(Route.begin(), Route.end());
  for (Length Left = C.Throttle; Left > 0 && Route.size() > 1;) {
    const Point End = Route.back(), Before = Route.end()[-2];
    const auto Leg = std::llround(distance(Before, End));
    if (Leg <= Left)
      Route.pop_back();
    else
      Route.back() = End + stepTowards(End, Before) *
                               (Left * chebyshev(Before, End) / Leg);
    Left -= Leg;
  }
  return Route;
}

DeepChannels::DeepChannels(AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  const PartSet &Parts = Analyses.get<PartSet>();
  const Rules &R = D.Deck;
  std::vector<Polygon> Deep, Rounded;
  for (const Channel &C : D.Channels)
    if (C.IsDeep && C.Throttle < lengthOf(C.Route))
      append_range(Deep, strokeOutlines(deepPartOf(C, D), R.FlowWidth));
  for (ModuleId Id : D.Modules.ids()) {
    transform(Parts[Id].Windows, std::back_inserter(Deep), rectangle);
    transform(Parts[Id].Rounded, std::back_inserter(Rounded), rectangle);
    for (const Polyline &Line :
         D.Modules[Id].IsDeep ? makeArrayRef(Parts[Id].Flow) : None)
      append_range(Deep, strokeOutlines(Line, R.FlowWidth));
    if (D.Modules[Id].isPort())
      Rounded.push_back(rectangle(Rect::around(D.holeOf(Id), R.Pad / 2)));
  }
  if (Deep.empty())
    return;
  for (const Actuator &A : make_second_range(Parts.actuators()))
    for (Membrane Seat : A.Valves) {
      Seat.Size =
          std::max(Seat.Size, R.ValveWidth) + R.valveSeat() - R.ValveWidth;
      Rounded.push_back(rectangle(membraneRect(Seat, R)));
    }
  Area = Region(Deep).subtract(Region(Rounded));
  std::vector<Rect> Bounds;
  for (const Shape &S : Area.shapes())
    S.forEachEdge([&](Point A, Point B) {
      Edges.emplace_back(A, B);
      Bounds.push_back(Rect::around({A, B}));
    });
  Index = RectIndex(Bounds);
}

Length DeepChannels::lengthBetween(Point From, Point To) const {
  if (Edges.empty())
    return 0;
  // The parts of the way at which the line may cross an edge.
  SmallVector<double> Cuts{0, 1};
  for (unsigned I : Index.touching(Rect::around({From, To}))) {
    const double Before = signedArea({Edges[I].first, Edges[I].second, From}),
                 After = signedArea({Edges[I].first, Edges[I].second, To});
    if (Before * After < 0)
      Cuts.push_back(Before / (Before - After));
  }
  llvm::sort(Cuts);
  double Inside = 0;
  for (auto [Start, End] : zip(Cuts, drop_begin(Cuts))) {
    auto Midway = [Part = (Start + End) / 2](Length Whole) {
      return std::llround(Part * static_cast<double>(Whole));
    };
    if (Area.shapeAt(From +
                     Point{Midway(To.X - From.X), Midway(To.Y - From.Y)}))
      Inside += End - Start;
  }
  return std::llround(Inside * distance(From, To));
}
