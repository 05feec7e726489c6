//===- Region.h - Boolean operations on polygons ----------------*- C++ -*-===//

#ifndef MFDC_SUPPORT_REGION_H
#define MFDC_SUPPORT_REGION_H

#include "Support/RectIndex.h"
#include <map>

namespace mfdc {

/// One connected area. Its inside lies to the left of every edge.
struct Shape {
  Polygon Outer;
  std::vector<Polygon> Holes;
  Rect Bounds;

  bool contains(Point P) const;
  double area() const;
  void forEachEdge(function_ref<void(Point, Point)> Visit) const;
};

/// An area of the plane, as shapes that do not touch.
class Region {
public:
  Region() = default;
  /// The union of the polygons.
  explicit Region(ArrayRef<Polygon> Polygons);

  Region intersect(const Region &Other) const;
  Region subtract(const Region &Other) const;
  Region shifted(Point By) const;
  /// The same area as abutting polygons with no holes.
  std::vector<Polygon> fracture(size_t MaxVertices) const;

  ArrayRef<Shape> shapes() const { return Shapes; }
  /// The position in shapes() of the shape that holds P.
  std::optional<unsigned> shapeAt(Point P) const;
  /// Without the specks that rounding leaves where slanted edges meet.
  size_t countHoles() const;
  double area() const;
  Rect bounds() const;

  static Region fromShapes(std::vector<Shape> Shapes);

private:
  /// The edges of a large shape that reach into each of equal bands of height.
  using Bands = std::vector<std::vector<std::pair<Point, Point>>>;
  bool holds(unsigned Which, Point P) const;

  std::vector<Shape> Shapes;
  RectIndex Index;
  std::map<unsigned, Bands> BandsOf;
};

/// Whether P is inside Outline. Points on the outline may count either way.
bool encloses(ArrayRef<Point> Outline, Point P);

} // namespace mfdc

#endif // MFDC_SUPPORT_REGION_H
