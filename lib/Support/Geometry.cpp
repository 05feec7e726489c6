//===- Geometry.cpp - Integer points, boxes and polylines -----------------===//

#include "Support/Geometry.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

static double dot(Point A, Point B) {
  return static_cast<double>(A.X) * static_cast<double>(B.X) +
         static_cast<double>(A.Y) * static_cast<double>(B.Y);
}

double mfdc::distance(Point A, Point B) { return std::sqrt(dot(A - B, A - B)); }

double mfdc::bearingOf(Point P) {
  unsigned Side = 0;
  for (; Side != 3 && -P.Y < std::abs(P.X); ++Side)
    P = rotate(P, 3);
  return Side + 0.5 +
         static_cast<double>(P.X) /
             static_cast<double>(std::max<Length>(1, -2 * P.Y));
}

std::string mfdc::formatPoint(Point P) {
  return "(" + formatMicrometres(P.X) + ", " + formatMicrometres(P.Y) + ") um";
}

Length mfdc::lengthOf(ArrayRef<Point> Line) {
  Length Total = 0;
  for (size_t I = 1; I < Line.size(); ++I)
    Total += std::llround(distance(Line[I - 1], Line[I]));
  return Total;
}

Polyline mfdc::simplify(ArrayRef<Point> Line) {
  Polyline Result;
  for (Point P : Line) {
    if (!Result.empty() && Result.back() == P)
      continue;
    if (Result.size() >= 2) {
      Point Before = Result.back() - Result[Result.size() - 2];
      Point After = P - Result.back();
      if (Before.X * After.Y == Before.Y * After.X && dot(Before, After) > 0)
        Result.pop_back();
    }
    Result.push_back(P);
  }
  return Result;
}

Polyline mfdc::sample(ArrayRef<Point> Line, Length Step) {
  Polyline Result;
  for (size_t I = 1; I < Line.size(); ++I) {
    Point Direction = stepTowards(Line[I - 1], Line[I]);
    for (Length D = 0; D < chebyshev(Line[I - 1], Line[I]); D += Step)
      Result.push_back(Line[I - 1] + Direction * D);
  }
  if (!Line.empty())
    Result.push_back(Line.back());
  return Result;
}

static bool liesOn(Point P, Point A, Point B) {
  return Rect::around({A, B}).contains(P) &&
         A + stepTowards(A, B) * chebyshev(A, P) == P;
}

std::optional<Length> mfdc::positionAlong(ArrayRef<Point> Line, Point P) {
  for (size_t I = 1; I < Line.size(); ++I)
    if (liesOn(P, Line[I - 1], Line[I]))
      return endPosition(Line.take_front(I)) + chebyshev(Line[I - 1], P);
  return std::nullopt;
}

Length mfdc::endPosition(ArrayRef<Point> Line) {
  Length Total = 0;
  for (size_t I = 1; I < Line.size(); ++I)
    Total += chebyshev(Line[I - 1], Line[I]);
  return Total;
}

Point mfdc::headingAt(ArrayRef<Point> Line, Point P) {
  for (size_t I = 1; I < Line.size(); ++I)
    if (liesOn(P, Line[I - 1], Line[I]))
      return stepTowards(Line[I - 1], Line[I]);
  return {};
}

Polygon mfdc::rectangle(const Rect &B) {
  return {B.Low, {B.High.X, B.Low.Y}, B.High, {B.Low.X, B.High.Y}};
}

double mfdc::signedArea(ArrayRef<Point> Outline) {
  double Twice = 0;
  for (size_t I = 2; I < Outline.size(); ++I)
    Twice +=
        dot(rotate(Outline[I - 1] - Outline[0], 1), Outline[I] - Outline[0]);
  return Twice / 2;
}

Point mfdc::nearestOnSegment(Point P, Point A, Point B) {
  if (A == B)
    return A;
  Point Along = B - A;
  double T = std::clamp(dot(P - A, Along) / dot(Along, Along), 0.0, 1.0);
  return A + Point{std::llround(T * static_cast<double>(Along.X)),
                   std::llround(T * static_cast<double>(Along.Y))};
}
