//===- Region.cpp - Boolean operations on polygons ------------------------===//
//
// Boost.Polygon does the work: it is exact on integers and always merges
// abutting shapes, which the edge-based rule check relies on.
//
//===----------------------------------------------------------------------===//

#include "Support/Region.h"
#include <boost/polygon/polygon.hpp>

using namespace llvm;
using namespace mfdc;

namespace {
namespace bp = boost::polygon;
using PolygonSet = bp::polygon_set_data<int32_t>;
} // namespace

/// Whether a ray along x from P meets the edge.
static bool isMetFrom(Point P, Point A, Point B) {
  return (A.Y > P.Y) != (B.Y > P.Y) &&
         (signedArea({A, B, P}) > 0) == (B.Y > A.Y);
}

bool mfdc::encloses(ArrayRef<Point> Outline, Point P) {
  bool Inside = false;
  Point A = Outline.back();
  for (Point B : Outline)
    Inside ^= isMetFrom(P, std::exchange(A, B), B);
  return Inside;
}

bool Shape::contains(Point P) const {
  return Bounds.contains(P) && encloses(Outer, P) &&
         none_of(Holes, [&](const Polygon &Hole) { return encloses(Hole, P); });
}

double Shape::area() const {
  double Area = signedArea(Outer);
  for (const Polygon &Hole : Holes)
    Area += signedArea(Hole);
  return Area;
}

void Shape::forEachEdge(function_ref<void(Point, Point)> Visit) const {
  auto VisitOutline = [&](const Polygon &Outline) {
    for (size_t I = 0; I != Outline.size(); ++I)
      Visit(Outline[I], Outline[(I + 1) % Outline.size()]);
  };
  VisitOutline(Outer);
  for_each(Holes, VisitOutline);
}

static void insert(PolygonSet &Set, ArrayRef<Point> Outline, bool IsHole) {
  std::vector<bp::point_data<int32_t>> Points;
  for (Point P : Outline)
    Points.emplace_back(static_cast<int32_t>(P.X), static_cast<int32_t>(P.Y));
  Set.insert_vertex_sequence(
      Points.begin(), Points.end(),
      signedArea(Outline) > 0 ? bp::COUNTERCLOCKWISE : bp::CLOCKWISE, IsHole);
}

static PolygonSet toSet(ArrayRef<Shape> Shapes) {
  PolygonSet Set;
  for (const Shape &S : Shapes) {
    insert(Set, S.Outer, /*IsHole=*/false);
    for (const Polygon &Hole : S.Holes)
      insert(Set, Hole, /*IsHole=*/true);
  }
  return Set;
}

/// Starts the outline at its least vertex and drops needless vertices.
template <typename Range>
static Polygon toOutline(const Range &Points, bool Anticlockwise) {
  Polygon Outline;
  for (const auto &P : Points)
    Outline.push_back({P.x(), P.y()});
  if ((signedArea(Outline) > 0) != Anticlockwise)
    std::reverse(Outline.begin(), Outline.end());
  std::rotate(Outline.begin(), std::min_element(Outline.begin(), Outline.end()),
              Outline.end());
  Outline.push_back(Outline.front());
  Outline = simplify(Outline);
  Outline.pop_back();
  return Outline;
}

static std::vector<Shape> toShapes(const PolygonSet &Set) {
  std::vector<bp::polygon_with_holes_data<int32_t>> Polygons;
  Set.get(Polygons);
  std::vector<Shape> Shapes;
  for (const auto &P : Polygons) {
    Shape S;
    S.Outer = toOutline(P, /*Anticlockwise=*/true);
    if (S.Outer.size() < 3)
      continue;
    for (const auto &Hole : make_range(P.begin_holes(), P.end_holes()))
      S.Holes.push_back(toOutline(Hole, /*Anticlockwise=*/false));
    erase_if(S.Holes, [](const Polygon &Hole) { return Hole.size() < 3; });
    S.Bounds = Rect::around(S.Outer);
    Shapes.push_back(std::move(S));
  }
  return Shapes;
}

constexpr Length BandsInShape = 128;

static size_t bandAt(const Shape &S, Length Y) {
  return (Y - S.Bounds.Low.Y) * BandsInShape / (S.Bounds.height() + 1);
}

Region Region::fromShapes(std::vector<Shape> Shapes) {
  Region R;
  std::vector<Rect> Rects;
  Rects.reserve(Shapes.size());
  for (const Shape &S : Shapes)
    Rects.push_back(S.Bounds);
  R.Index = RectIndex(Rects);
  R.Shapes = std::move(Shapes);
  // A whole layer may be one shape, with edges by the thousand.
  constexpr size_t ManyEdges = 1000;
  for (const Shape &S : R.Shapes)
    if (S.Outer.size() + 4 * S.Holes.size() > ManyEdges) {
      Bands &Own = R.BandsOf[&S - R.Shapes.data()] = Bands(BandsInShape);
      S.forEachEdge([&](Point A, Point B) {
        for (size_t I = bandAt(S, std::min(A.Y, B.Y));
             A.Y != B.Y && I <= bandAt(S, std::max(A.Y, B.Y)); ++I)
          Own[I].emplace_back(A, B);
      });
    }
  return R;
}

Region::Region(ArrayRef<Polygon> Polygons) {
  PolygonSet Set;
  for (const Polygon &P : Polygons)
    insert(Set, P, /*IsHole=*/false);
  *this = fromShapes(toShapes(Set));
}

static std::vector<Shape> intersection(ArrayRef<Shape> A, ArrayRef<Shape> B) {
  PolygonSet Set = toSet(A);
  bp::operators::operator&=(Set, toSet(B));
  return toShapes(Set);
}

Region Region::intersect(const Region &Other) const {
  return fromShapes(intersection(Shapes, Other.Shapes));
}

Region Region::subtract(const Region &Other) const {
  PolygonSet Set = toSet(Shapes);
  bp::operators::operator-=(Set, toSet(Other.Shapes));
  return fromShapes(toShapes(Set));
}

Region Region::shifted(Point By) const {
  std::vector<Shape> Moved = Shapes;
  Transform Shift{By};
  for (Shape &S : Moved) {
    Shift.apply(S.Outer);
    for (Polygon &Hole : S.Holes)
      Shift.apply(Hole);
    S.Bounds = Shift(S.Bounds);
  }
  return fromShapes(std::move(Moved));
}

/// Cuts through the middle hole or, where there is none, the middle vertex.
static std::pair<Rect, Rect> chooseHalves(const Shape &S) {
  Length Point::*Axis =
      S.Bounds.width() >= S.Bounds.height() ? &Point::X : &Point::Y;
  std::vector<Length> Cuts;
  for (const Polygon &Hole : S.Holes)
    Cuts.push_back(Rect::around(Hole).centre().*Axis);
  if (Cuts.empty())
    for (Point P : S.Outer)
      if (P.*Axis != S.Bounds.Low.*Axis && P.*Axis != S.Bounds.High.*Axis)
        Cuts.push_back(P.*Axis);
  llvm::sort(Cuts);
  Rect First = S.Bounds.grown(1), Second = First;
  First.High.*Axis = Second.Low.*Axis = Cuts.empty() ? S.Bounds.centre().*Axis
                                                     : Cuts[Cuts.size() / 2];
  return {First, Second};
}

std::vector<Polygon> Region::fracture(size_t MaxVertices) const {
  std::vector<Polygon> Pieces;
  std::vector<Shape> Pending(Shapes.rbegin(), Shapes.rend());
  while (!Pending.empty()) {
    Shape S = std::move(Pending.back());
    Pending.pop_back();
    if (S.Holes.empty() && S.Outer.size() <= MaxVertices) {
      Pieces.push_back(std::move(S.Outer));
      continue;
    }
    auto [First, Second] = chooseHalves(S);
    for (const Rect &Half : {Second, First})
      append_range(Pending, intersection(S, Shape{rectangle(Half), {}, Half}));
  }
  return Pieces;
}

bool Region::holds(unsigned Which, Point P) const {
  const auto Own = BandsOf.find(Which);
  if (Own == BandsOf.end())
    return Shapes[Which].contains(P);
  return count_if(Own->second[bandAt(Shapes[Which], P.Y)],
                  [&](const auto &Edge) {
                    return isMetFrom(P, Edge.first, Edge.second);
                  }) %
             2 !=
         0;
}

std::optional<unsigned> Region::shapeAt(Point P) const {
  for (unsigned I : Index.touching({P, P}))
    if (holds(I, P))
      return I;
  return std::nullopt;
}

size_t Region::countHoles() const {
  size_t Count = 0;
  for (const Shape &S : Shapes)
    Count += count_if(S.Holes, [](const Polygon &Hole) {
      return std::abs(signedArea(Hole)) > 10 * Micrometre * Micrometre;
    });
  return Count;
}

double Region::area() const {
  double Area = 0;
  for (const Shape &S : Shapes)
    Area += S.area();
  return Area;
}

Rect Region::bounds() const {
  Rect B;
  for (const Shape &S : Shapes)
    B.include(S.Bounds);
  return B;
}
