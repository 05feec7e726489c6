//===- Raster.h - Taken tracks, quick to scan -------------------*- C++ -*-===//

#ifndef MFDC_PASSES_SOLVERS_RASTER_H
#define MFDC_PASSES_SOLVERS_RASTER_H

#include "Support/Geometry.h"

#include <cstring>

namespace mfdc {

/// A flag for each point of a rectangle. It is kept by rows and by columns, so
/// that lines along either axis are whole runs of memory.
class Raster {
public:
  explicit Raster(const Rect &Area) : Rows(Area), Columns(swapped(Area)) {}

  void set(const Rect &B) {
    Rows.set(B);
    Columns.set(swapped(B));
  }

  /// Takes over the flags of the points that both have.
  void copy(const Raster &Other) {
    Rows.copy(Other.Rows);
    Columns.copy(Other.Columns);
  }

  /// The first point with no flag on a line that runs right or up.
  std::optional<Point> firstClear(Point From, Point To) const {
    if (From.Y == To.Y)
      return Rows.firstClear(From, To.X);
    std::optional<Point> Found = Columns.firstClear(swapped(From), To.Y);
    return Found ? swapped(*Found) : Found;
  }

private:
  static Point swapped(Point P) { return {P.Y, P.X}; }
  static Rect swapped(const Rect &B) {
    return {swapped(B.Low), swapped(B.High)};
  }

  struct Lines {
    explicit Lines(const Rect &Area)
        : Area(Area),
          Flags(Area.isEmpty() ? 0 : (Area.width() + 1) * (Area.height() + 1)) {
    }

    size_t index(Length X, Length Y) const {
      return (Y - Area.Low.Y) * (Area.width() + 1) + X - Area.Low.X;
    }

    template <typename Visitor>
    void forEachRun(const Rect &B, Visitor Visit) const {
      if (B.isEmpty() || Area.isEmpty() || !B.touches(Area))
        return;
      Point Low = Area.clamp(B.Low), High = Area.clamp(B.High);
      for (Length Y = Low.Y; Y <= High.Y; ++Y)
        Visit(Low.X, Y, High.X - Low.X + 1);
    }

    void set(const Rect &B) {
      forEachRun(B, [&](Length X, Length Y, size_t Count) {
        std::memset(&Flags[index(X, Y)], 1, Count);
      });
    }

    void copy(const Lines &Other) {
      forEachRun(Other.Area, [&](Length X, Length Y, size_t Count) {
        std::memcpy(&Flags[index(X, Y)], &Other.Flags[Other.index(X, Y)],
                    Count);
      });
    }

    std::optional<Point> firstClear(Point From, Length LastX) const {
      size_t Skipped =
          StringRef(&Flags[index(From.X, From.Y)], LastX - From.X + 1)
              .find('\0');
      if (Skipped == StringRef::npos)
        return std::nullopt;
      return From + Point{static_cast<Length>(Skipped), 0};
    }

    Rect Area;
    std::vector<char> Flags;
  };

  Lines Rows, Columns;
};

} // namespace mfdc

#endif // MFDC_PASSES_SOLVERS_RASTER_H
