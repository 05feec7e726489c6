//===- Port.cpp - Punched ports -------------------------------------------===//

#include "IR/Library/Part.h"
#include "Support/Stroke.h"

using namespace llvm;
using namespace mfdc;

Polygon mfdc::padOutline(const Rules &R) { return discOutline({}, R.Pad / 2); }

Part mfdc::layOutPort(const Rules &R) {
  Part P;
  P.Body = padOutline(R);
  P.Footprint = P.Solid = Rect::around(Point(), R.padTracks() * R.pitch());
  return P;
}
