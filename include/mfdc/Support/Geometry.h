//===- Geometry.h - Integer points, boxes and polylines ---------*- C++ -*-===//

#ifndef MFDC_SUPPORT_GEOMETRY_H
#define MFDC_SUPPORT_GEOMETRY_H

#include "Support/Units.h"
#include <limits>
#include <tuple>

namespace mfdc {

struct Point {
  Length X = 0, Y = 0;

  Point operator+(Point P) const { return {X + P.X, Y + P.Y}; }
  Point operator-(Point P) const { return {X - P.X, Y - P.Y}; }
  Point operator*(Length K) const { return {X * K, Y * K}; }
  Point operator/(Length K) const { return {X / K, Y / K}; }
  bool operator==(Point P) const { return X == P.X && Y == P.Y; }
  bool operator!=(Point P) const { return !(*this == P); }
  bool operator<(Point P) const { return std::tie(X, Y) < std::tie(P.X, P.Y); }
};

inline Length manhattan(Point A, Point B) {
  return std::abs(A.X - B.X) + std::abs(A.Y - B.Y);
}
double distance(Point A, Point B);
/// The number of steps from A to B, where a diagonal step counts as one.
inline Length chebyshev(Point A, Point B) {
  return std::max(std::abs(A.X - B.X), std::abs(A.Y - B.Y));
}
inline bool isDiagonal(Point Way) {
  return Way.X != 0 && std::abs(Way.X) == std::abs(Way.Y);
}
/// The step of -1, 0 or 1 on each axis that leads from A towards B.
inline Point stepTowards(Point A, Point B) {
  return {(B.X > A.X) - (B.X < A.X), (B.Y > A.Y) - (B.Y < A.Y)};
}
/// P turned anticlockwise about the origin.
inline Point rotate(Point P, unsigned QuarterTurns) {
  for (unsigned I = 0; I != QuarterTurns % 4; ++I)
    P = {-P.Y, P.X};
  return P;
}
/// How far round a square about the origin P lies: anticlockwise from the lower
/// left corner, a unit for each side.
double bearingOf(Point P);

/// "(1200, 400) um", as diagnostics and the IR both write it.
std::string formatPoint(Point P);

/// A closed rectangle; it starts out empty.
struct Rect {
  Point Low{std::numeric_limits<Length>::max(),
            std::numeric_limits<Length>::max()};
  Point High{std::numeric_limits<Length>::min(),
             std::numeric_limits<Length>::min()};

  static Rect around(ArrayRef<Point> Points) {
    Rect B;
    for (Point P : Points)
      B.include(P);
    return B;
  }
  static Rect around(Point Centre, Length Reach) {
    return Rect{Centre, Centre}.grown(Reach);
  }
  bool isEmpty() const { return Low.X > High.X || Low.Y > High.Y; }
  Length width() const { return High.X - Low.X; }
  Length height() const { return High.Y - Low.Y; }
  double area() const {
    return static_cast<double>(width()) * static_cast<double>(height());
  }
  Point centre() const { return (Low + High) / 2; }
  Rect grown(Length By) const {
    return {Low - Point{By, By}, High + Point{By, By}};
  }
  void include(Point P) {
    Low = {std::min(Low.X, P.X), std::min(Low.Y, P.Y)};
    High = {std::max(High.X, P.X), std::max(High.Y, P.Y)};
  }
  void include(const Rect &B) {
    if (B.isEmpty())
      return;
    include(B.Low);
    include(B.High);
  }
  bool contains(Point P) const {
    return Low.X <= P.X && P.X <= High.X && Low.Y <= P.Y && P.Y <= High.Y;
  }
  bool contains(const Rect &B) const {
    return contains(B.Low) && contains(B.High);
  }
  bool touches(const Rect &B) const {
    return Low.X <= B.High.X && B.Low.X <= High.X && Low.Y <= B.High.Y &&
           B.Low.Y <= High.Y;
  }
  /// The point of the rectangle that is nearest to P.
  Point clamp(Point P) const {
    return {std::clamp(P.X, Low.X, High.X), std::clamp(P.Y, Low.Y, High.Y)};
  }
};

/// A rotation about the origin, and then a shift.
struct Transform {
  Point Offset;
  unsigned QuarterTurns = 0;

  Point operator()(Point P) const { return rotate(P, QuarterTurns) + Offset; }
  Rect operator()(const Rect &B) const {
    return Rect::around({(*this)(B.Low), (*this)(B.High)});
  }
  void apply(std::vector<Point> &Points) const {
    for (Point &P : Points)
      P = (*this)(P);
  }
};

using Polyline = std::vector<Point>;
/// A closed outline; the first vertex is not repeated at the end.
using Polygon = std::vector<Point>;

Length lengthOf(ArrayRef<Point> Line);
/// Line without repeated points and without points inside a straight run.
Polyline simplify(ArrayRef<Point> Line);

// These four take lines that run along the axes or at 45 degrees, and measure
// along them as chebyshev() does.

/// The points of Line at every multiple of Step along it.
Polyline sample(ArrayRef<Point> Line, Length Step);
/// How far along Line the point P lies, if it is on it.
std::optional<Length> positionAlong(ArrayRef<Point> Line, Point P);
Length endPosition(ArrayRef<Point> Line);
/// The step with which Line comes to P, or zero if it does not.
Point headingAt(ArrayRef<Point> Line, Point P);

Polygon rectangle(const Rect &B);
/// Positive for an anticlockwise outline.
double signedArea(ArrayRef<Point> Outline);
/// The point of the segment from A to B that is nearest to P.
Point nearestOnSegment(Point P, Point A, Point B);

/// The name that Rect has in format 1's installed headers.
using Box = Rect;

} // namespace mfdc

#endif // MFDC_SUPPORT_GEOMETRY_H
