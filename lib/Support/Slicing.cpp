//===- Slicing.cpp - An area as rectangles --------------------------------===//

#include "Support/Slicing.h"
#include <cmath>
#include <map>

using namespace llvm;
using namespace mfdc;

using Rising = std::pair<Point, Point>;

static Length crossingOf(const Rising &E, double Y) {
  const auto [A, B] = E;
  return A.X + std::llround(static_cast<double>(B.X - A.X) *
                            (Y - static_cast<double>(A.Y)) /
                            static_cast<double>(B.Y - A.Y));
}

/// The edges run upwards, and no other lies between them from Low to High.
static void sliceBetween(const Rising &Left, const Rising &Right, Length Low,
                         Length High, Length Step, std::vector<Rect> &Rects) {
  constexpr Length MostSteps = 64;
  Length Shift = 0;
  for (const Rising &E : {Left, Right})
    Shift = std::max(Shift, std::abs(crossingOf(E, static_cast<double>(High)) -
                                     crossingOf(E, static_cast<double>(Low))));
  const Length Steps = std::clamp<Length>(
      divideUp(std::min(Shift, High - Low), Step), 1, MostSteps);
  for (Length I = 0; I != Steps; ++I) {
    const Length From = Low + (High - Low) * I / Steps,
                 To = Low + (High - Low) * (I + 1) / Steps;
    const double Middle = static_cast<double>(From + To) / 2;
    Rects.push_back(
        {{crossingOf(Left, Middle), From}, {crossingOf(Right, Middle), To}});
  }
}

static void slice(const Shape &S, Length Step, std::vector<Rect> &Rects) {
  std::map<Length, std::vector<Rising>> Starting;
  S.forEachEdge([&](Point A, Point B) {
    Starting[std::max(A.Y, B.Y)];
    if (A.Y != B.Y)
      Starting[std::min(A.Y, B.Y)].push_back(A.Y < B.Y ? Rising(A, B)
                                                       : Rising(B, A));
  });
  std::vector<Rising> Active;
  // The height from which each pair of edges has faced each other.
  std::map<std::pair<Rising, Rising>, Length> Open;
  for (const auto &[Y, New] : Starting) {
    erase_if(Active, [Now = Y](const Rising &E) { return E.second.Y <= Now; });
    append_range(Active, New);
    const double Above = static_cast<double>(Y) + 0.5;
    llvm::stable_sort(Active, [&](const Rising &A, const Rising &B) {
      return std::pair(crossingOf(A, Above), crossingOf(A, Above + 1e6)) <
             std::pair(crossingOf(B, Above), crossingOf(B, Above + 1e6));
    });
    decltype(Open) Still;
    for (size_t I = 0; I + 1 < Active.size(); I += 2) {
      auto Old = Open.extract({Active[I], Active[I + 1]});
      Still[{Active[I], Active[I + 1]}] = Old ? Old.mapped() : Y;
    }
    for (const auto &[Pair, Since] : std::exchange(Open, std::move(Still)))
      sliceBetween(Pair.first, Pair.second, Since, Y, Step, Rects);
  }
}

std::vector<Rect> mfdc::sliceIntoRects(const Region &Area, Length Step) {
  std::vector<Rect> Rects;
  for (const Shape &S : Area.shapes())
    slice(S, Step, Rects);
  return Rects;
}
