//===- Fillet.cpp - Rounded corners ---------------------------------------===//

#include "Support/Fillet.h"
#include "llvm/Support/MathExtras.h"
#include <cmath>
#include <set>

using namespace llvm;
using namespace mfdc;

static Polygon rounded(const Polygon &Outline, const std::set<Point> &Vertices,
                       Length Radius, Length Width, Length Spacing) {
  constexpr int Chords = 4;
  Polygon Result;
  for (size_t I = 0, Count = Outline.size(); I != Count; ++I) {
    const Point Before = Outline[(I + Count - 1) % Count], At = Outline[I],
                After = Outline[(I + 1) % Count], In = stepTowards(Before, At),
                Out = stepTowards(At, After);
    const bool IsConvex = rotate(In, 1) == Out,
               IsSquare =
                   In.X * In.Y == 0 && (IsConvex || rotate(In, 3) == Out);
    const Length Own = std::min(
        Radius, (std::min(manhattan(Before, At), manhattan(At, After)) -
                 (IsConvex ? Width : Spacing)) /
                    2);
    // The inner corner of a bend gains what its outer one loses. At a junction
    // it would only add dead volume.
    if (!IsSquare || Own < Radius / 4 ||
        (!IsConvex && !Vertices.count(At + (In - Out) * Width))) {
      Result.push_back(At);
      continue;
    }
    for (int Chord = 0; Chord <= Chords; ++Chord) {
      const double Angle = numbers::pi / 2 * Chord / Chords;
      Result.push_back(
          At -
          In * std::llround(static_cast<double>(Own) * (1 - std::sin(Angle))) +
          Out * std::llround(static_cast<double>(Own) * (1 - std::cos(Angle))));
    }
  }
  return Result;
}

Region mfdc::roundCorners(const Region &Area, Length Radius, Length Width,
                          Length Spacing) {
  std::vector<Shape> Shapes = Area.shapes();
  std::set<Point> Vertices;
  for (const Shape &S : Shapes)
    S.forEachEdge([&](Point From, Point) { Vertices.insert(From); });
  for (Shape &S : Shapes) {
    S.Outer = rounded(S.Outer, Vertices, Radius, Width, Spacing);
    for (Polygon &Hole : S.Holes)
      Hole = rounded(Hole, Vertices, Radius, Width, Spacing);
  }
  return Region::fromShapes(std::move(Shapes));
}
