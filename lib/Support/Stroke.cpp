//===- Stroke.cpp - Lines with a width ------------------------------------===//

#include "Support/Stroke.h"
#include "llvm/Support/MathExtras.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

/// What an octagonal pen draws from A to B: every edge lies at an exact
/// multiple of 45 degrees, and none is nearer to the line than Half.
static Polygon diagonalOutline(Point A, Point B, Length Half) {
  auto Flat =
      static_cast<Length>((numbers::sqrt2 - 1) * static_cast<double>(Half)) + 1;
  Point Sign = stepTowards(A, B);
  Polygon Outline;
  for (auto [End, Out] : {std::pair(B, 1), std::pair(A, -1)})
    for (Point Corner : {Point{Half, -Flat}, Point{Half, Flat},
                         Point{Flat, Half}, Point{-Flat, Half}})
      Outline.push_back(End +
                        Point{Corner.X * Sign.X, Corner.Y * Sign.Y} * Out);
  return Outline;
}

std::vector<Polygon> mfdc::strokeOutlines(ArrayRef<Point> Line, Length Width) {
  std::vector<Polygon> Outlines;
  Length Half = divideUp(Width, 2);
  auto Slants = [&](size_t I) {
    return I != 0 && I < Line.size() && isDiagonal(Line[I] - Line[I - 1]);
  };
  for (size_t I = 1; I < Line.size(); ++I) {
    Point Heading = stepTowards(Line[I - 1], Line[I]);
    if (Slants(I)) {
      Outlines.push_back(diagonalOutline(Line[I - 1], Line[I], Half));
      continue;
    }
    // Where a diagonal goes on, its end makes the corner.
    Point Side = rotate(Heading, 1) * Half;
    Outlines.push_back(rectangle(
        Rect::around({Line[I - 1] - Heading * (Slants(I - 1) ? 0 : Half) - Side,
                      Line[I] + Heading * (Slants(I + 1) ? 0 : Half) + Side})));
  }
  return Outlines;
}

Polygon mfdc::discOutline(Point Centre, Length Radius) {
  constexpr int SidesPerQuarter = 6;
  constexpr double HalfStep = numbers::pi / 4 / SidesPerQuarter;
  double Reach = static_cast<double>(Radius) / std::cos(HalfStep);
  Polygon Outline;
  for (unsigned Quarter = 0; Quarter != 4; ++Quarter)
    for (int I = 0; I != SidesPerQuarter; ++I) {
      double Angle = (2 * I + 1) * HalfStep;
      Outline.push_back(Centre + rotate({std::llround(Reach * std::cos(Angle)),
                                         std::llround(Reach * std::sin(Angle))},
                                        Quarter));
    }
  return Outline;
}
