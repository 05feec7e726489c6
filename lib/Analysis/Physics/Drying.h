//===- Drying.h - How dry a protocol would get ------------------*- C++ -*-===//
//
// Estimates in closed form, from which a chip is chosen before it is drawn.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_ANALYSIS_PHYSICS_DRYING_H
#define MFDC_ANALYSIS_PHYSICS_DRYING_H

#include "IR/Design.h"

namespace mfdc {

/// The part of its water that a fluid may lose. A protocol that heats above
/// 40 C loses some on the bench too.
inline double mostWaterLost(bool IsHot) { return IsHot ? 0.25 : 0.1; }

/// What the driest fluid of an assay would lose in rounded channel, as
/// multiples of the most that it may.
struct Drying {
  explicit Drying(const Design &D);

  /// In a channel that has no neighbour, and in one among the closest guards.
  double Alone, Guarded;
};

} // namespace mfdc

#endif // MFDC_ANALYSIS_PHYSICS_DRYING_H
