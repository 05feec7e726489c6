//===- DRC.h - The design-rule check ----------------------------*- C++ -*-===//

#ifndef MFDC_ANALYSIS_CHECK_DRC_H
#define MFDC_ANALYSIS_CHECK_DRC_H

#include "Analysis/Check/Overlaps.h"

namespace mfdc {

/// Adds each broken rule to Found, and returns the valves that it came across.
DrawnValves checkRules(const Mask &M, const MergedLayers &Layers,
                       const Rules &R, Violations &Found,
                       const Workers &Threads);

void checkWallsBetweenShapes(const Region &Area, Layer L, Length Least,
                             Violations &Found);

} // namespace mfdc

#endif // MFDC_ANALYSIS_CHECK_DRC_H
