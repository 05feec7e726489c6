//===- Wafer.cpp - Dies on a wafer ----------------------------------------===//

#include "Analysis/Fab/Wafer.h"
#include "Analysis/Fab/Plates.h"
#include "llvm/Support/MathExtras.h"
#include <numeric>

using namespace llvm;
using namespace mfdc;

/// From the centre to the flat, which is 22.2, 32.5 or 57.5 mm long.
static Length toFlat(Length Diameter) {
  const double Across = toMillimetres(Diameter), Flat = Across < 100   ? 22.2
                                                        : Across < 150 ? 32.5
                                                                       : 57.5;
  return std::llround(std::sqrt(Across * Across - Flat * Flat) / 2 *
                      Millimetre);
}

bool mfdc::liesOnWafer(const Rect &Area, Length Diameter, const Rules &R) {
  // Resist is uneven near the rim, and the larger masks must fit too.
  constexpr Length Rim = 4 * Millimetre;
  double Radius = (static_cast<double>(Diameter) / 2 - Rim) * 1000 /
                  static_cast<double>(R.Shrinkage);
  return Area.Low.Y * R.Shrinkage / 1000 >= Millimetre - toFlat(Diameter) &&
         all_of(rectangle(Area),
                [&](Point P) { return distance({}, P) <= Radius; });
}

std::vector<Point> mfdc::stepDies(Point Die, Length Diameter, const Rules &R) {
  Length Street = streetWidth(R);
  Point Step = Die + Point{Street, Street};
  std::vector<Point> Best;
  // The wafer's centre is that of a die, a side or a corner.
  for (Point Shift :
       {Step / 2, Point{Step.X / 2, 0}, Point{0, Step.Y / 2}, Point()}) {
    std::vector<Point> Corners;
    for (Length Y = -Diameter / Step.Y; Y <= Diameter / Step.Y; ++Y)
      for (Length X = -Diameter / Step.X; X <= Diameter / Step.X; ++X) {
        Point Corner =
            Point{X * Step.X + Street / 2, Y * Step.Y + Street / 2} - Shift;
        if (liesOnWafer({Corner, Corner + Die}, Diameter, R))
          Corners.push_back(Corner);
      }
    if (Corners.size() > Best.size())
      Best = std::move(Corners);
  }
  return Best;
}

/// Fills centred rows upward from Y, with the dies in this order.
static std::vector<Point> fillRows(ArrayRef<Point> Dies, ArrayRef<size_t> Order,
                                   Length Y, Length Diameter, const Rules &R) {
  const Length Street = streetWidth(R);
  std::vector<Point> Corners(Dies.size());
  while (!Order.empty()) {
    const Length Height = Dies[Order.front()].Y;
    Length Width = -Street;
    const ArrayRef<size_t> Row = Order.take_while([&](size_t I) {
      const Length Wider = Width + Street + Dies[I].X;
      const bool Fits =
          liesOnWafer({{-Wider / 2, Y}, {Wider / 2, Y + Height}}, Diameter, R);
      Width = Fits ? Wider : Width;
      return Fits;
    });
    if (Row.empty())
      return {};
    Length X = -Width / 2;
    for (size_t I : Row)
      Corners[I] = {std::exchange(X, X + Dies[I].X + Street), Y};
    Order = Order.drop_front(Row.size());
    Y += Height + Street;
  }
  return Corners;
}

std::vector<Point> mfdc::packDies(ArrayRef<Point> Dies, Length Diameter,
                                  const Rules &R) {
  std::vector<size_t> Order(Dies.size());
  std::iota(Order.begin(), Order.end(), 0);
  llvm::stable_sort(Order,
                    [&](size_t A, size_t B) { return Dies[A].Y > Dies[B].Y; });
  std::vector<Point> Best;
  double Nearest = HUGE_VAL;
  // Resist is most even in the middle.
  for (Length Y = -Diameter / 2; Y < 0; Y += Millimetre / 2) {
    const std::vector<Point> Corners = fillRows(Dies, Order, Y, Diameter, R);
    double Reach = 0;
    for (auto [Corner, Die] : zip(Corners, Dies))
      for (Point P : rectangle({Corner, Corner + Die}))
        Reach = std::max(Reach, distance({}, P));
    if (!Corners.empty() && Reach < Nearest)
      std::tie(Nearest, Best) = std::pair(Reach, Corners);
  }
  return Best;
}

Region mfdc::waferOutline(Length Diameter) {
  constexpr int Sides = 180;
  constexpr Length Line = 200 * Micrometre;
  auto Grown = [&](Length By) {
    const auto Radius =
        static_cast<double>(Diameter) / 2 + static_cast<double>(By);
    const double Start =
        -std::asin(static_cast<double>(toFlat(Diameter) + By) / Radius);
    Polygon Outline;
    for (int I = 0; I <= Sides; ++I) {
      const double Angle = Start + (numbers::pi - 2 * Start) * I / Sides;
      Outline.push_back({std::llround(Radius * std::cos(Angle)),
                         std::llround(Radius * std::sin(Angle))});
    }
    return Region(Outline);
  };
  return Grown(Line).subtract(Grown(0));
}
