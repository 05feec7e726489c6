//===- Fillet.cpp - Rounded corners ---------------------------------------===//

#include "Support/Fillet.h"
#include "llvm/Support/MathExtras.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

static Polygon rounded(const Polygon &Outline, Length Radius, Length Width,
                       Length Spacing) {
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
    if (!IsSquare || Own < Radius / 4) {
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
  for (Shape &S : Shapes) {
    S.Outer = rounded(S.Outer, Radius, Width, Spacing);
    for (Polygon &Hole : S.Holes)
      Hole = rounded(Hole, Radius, Width, Spacing);
  }
  return Region::fromShapes(std::move(Shapes));
}
