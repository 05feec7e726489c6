//===- Evening.h - How fast a pumped ring becomes even ----------*- C++ -*-===//
//
// What passes a point of the ring comes back to it by many ways, each with its
// own delay. Unevenness of the form exp(s t) lasts if one lap gives it back as
// it was, and the slowest such s decides how long a mix takes. Delays are
// lengths of pumped flow, in micrometres.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_PASSES_METERING_EVENING_H
#define MFDC_PASSES_METERING_EVENING_H

#include "Support/LLVM.h"

namespace mfdc {

/// The length over which laminar flow smears a front.
constexpr double Smear = 300;

/// One way through a part of the ring.
struct Way {
  /// A branch's length, its share of the flow, and how long fluid takes to pass
  /// it.
  double Length, Share, Delay;
};
/// Ways side by side, whose shares add up to one.
using Fork = SmallVector<Way>;

/// The length of flow after which 1/e of the unevenness is left, in a ring of
/// these forks one after another.
double eveningLength(ArrayRef<Fork> Ring);

} // namespace mfdc

#endif // MFDC_PASSES_METERING_EVENING_H
