//===- MultiplexerCheck.h - The multiplexer in the polygons -----*- C++ -*-===//

#ifndef MFDC_ANALYSIS_CHECK_MULTIPLEXERCHECK_H
#define MFDC_ANALYSIS_CHECK_MULTIPLEXERCHECK_H

#include "Analysis/Check/Overlaps.h"

namespace mfdc {

/// Finds the graph, the lines and the gates in the polygons, and checks that
/// on them the slices give every control channel what the steps ask.
void checkMultiplexer(const Design &D, const Mask &M,
                      const MergedLayers &Layers,
                      ArrayRef<DrawnValve> SelectValves, Violations &Found);

} // namespace mfdc

#endif // MFDC_ANALYSIS_CHECK_MULTIPLEXERCHECK_H
