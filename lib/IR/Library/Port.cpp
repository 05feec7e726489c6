//===- Port.cpp - Punched ports -------------------------------------------===//

#include "IR/Library/Part.h"
#include "Support/Stroke.h"
#include "llvm/Support/MathExtras.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

Polygon mfdc::padOutline(const Rules &R) { return discOutline({}, R.Pad / 2); }

std::vector<Polygon> mfdc::filterPosts(const Rules &R) {
  // The ring lies between the punched hole and the rim, with a moat on each
  // side.
  const double Inner = 0.36 * static_cast<double>(R.Pad),
               Outer = 0.42 * static_cast<double>(R.Pad),
               Gap = static_cast<double>(R.InletFilter), Turn = 2 * numbers::pi;
  const auto Count = static_cast<int>(Turn * Inner / (Gap + Outer - Inner));
  std::vector<Polygon> Posts(Count);
  for (int I = 0; I != Count; ++I)
    for (auto [Radius, Side] :
         {std::pair(Inner, -1), {Outer, -1}, {Outer, 1}, {Inner, 1}}) {
      const double Angle =
          Turn * I / Count + Side * (Turn / Count - Gap / Radius) / 2;
      Posts[I].push_back({std::llround(Radius * std::cos(Angle)),
                          std::llround(Radius * std::sin(Angle))});
    }
  return Posts;
}

Part mfdc::layOutPort(const Rules &R) {
  Part P;
  P.Body = padOutline(R);
  P.Footprint = P.Solid = Rect::around(Point(), R.padTracks() * R.pitch());
  return P;
}
