//===- Overlaps.cpp - Valves and crossings in the polygons ----------------===//

#include "Analysis/Check/Overlaps.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

/// The least distance between two parallel lines that hold Outline.
static double thickness(ArrayRef<Point> Outline) {
  double Least = INFINITY;
  Point A = Outline.back();
  for (Point B : Outline) {
    double Low = 0, High = 0;
    for (Point P : Outline) {
      double Height = 2 * signedArea({A, B, P}) / distance(A, B);
      Low = std::min(Low, Height);
      High = std::max(High, Height);
    }
    Least = std::min(Least, High - Low);
    A = B;
  }
  return Least;
}

Point mfdc::beyond(Point A, Point B) {
  Point Normal = rotate(B - A, 3);
  return (A + B) / 2 +
         Normal * Tolerance / std::max(std::abs(Normal.X), std::abs(Normal.Y));
}

std::vector<DrawnValve> mfdc::findValves(const Region &Flow,
                                         const Region &Control, const Rules &R,
                                         Violations &Found) {
  std::vector<DrawnValve> Valves;
  if (Control.shapes().empty())
    return Valves;
  const Region Overlaps = Flow.intersect(Control);
  for (const Shape &S : Overlaps.shapes()) {
    Point At = S.Bounds.centre();
    if (thickness(S.Outer) <= static_cast<double>(R.ControlWidth + Tolerance)) {
      if (std::max(S.Bounds.width(), S.Bounds.height()) >
          R.LongestCrossing + Tolerance)
        Found.push_back(
            {"longest_crossing",
             "a control channel lies over the flow layer for more than " +
                 formatLength(R.LongestCrossing),
             At,
             {}});
      continue;
    }
    // A valve has two edges at which the flow channel goes on.
    SmallVector<Point> Sides;
    S.forEachEdge([&](Point A, Point B) {
      if (Flow.shapeAt(beyond(A, B)))
        Sides.push_back(beyond(A, B));
    });
    if (Sides.size() != 2 || S.Outer.size() != 4 ||
        distance((Sides[0] + Sides[1]) / 2, At) > Tolerance)
      Found.push_back(
          {"stray valve",
           "a wide control shape does not cross one flow channel cleanly",
           At,
           {}});
    else if (distance(Sides[0], Sides[1]) < static_cast<double>(R.ValveWidth))
      Found.push_back({"valve_width",
                       "an overlap is wide enough to pinch the flow channel "
                       "but too narrow to close it",
                       At,
                       {}});
    else
      Valves.push_back({S, {Sides[0], Sides[1]}});
  }
  return Valves;
}

std::vector<std::pair<Point, Point>>
mfdc::stepsOf(const Region &Deep, const Region &Flow, const Rules &R) {
  std::vector<std::pair<Point, Point>> Steps;
  for (const Shape &S : Deep.shapes())
    S.forEachEdge([&](Point A, Point B) {
      if (std::abs(distance(A, B) - static_cast<double>(R.FlowWidth)) <=
              Tolerance &&
          Flow.shapeAt(beyond(A, B)))
        Steps.emplace_back(A, B);
    });
  return Steps;
}

Region mfdc::cutAt(const Region &Channels, ArrayRef<DrawnValve> Valves) {
  if (Valves.empty())
    return Channels;
  std::vector<Shape> Areas;
  for (const DrawnValve &V : Valves)
    Areas.push_back(V.Area);
  return Channels.subtract(Region::fromShapes(std::move(Areas)));
}

Region mfdc::selectLines(const Mask &M, const MergedLayers &Layers,
                         const Rules &R) {
  std::vector<Polygon> Pads;
  for (const Rect &Via : M.Vias)
    Pads.push_back(rectangle(Via.grown(R.ValveOverhang + R.Misalignment)));
  return Layers.Select.subtract(Region(Pads));
}
