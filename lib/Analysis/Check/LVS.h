//===- LVS.h - Layout versus schematic --------------------------*- C++ -*-===//

#ifndef MFDC_ANALYSIS_CHECK_LVS_H
#define MFDC_ANALYSIS_CHECK_LVS_H

#include "Analysis/Check/Extraction.h"

namespace mfdc {

/// Finds shorts, opens, stray and missing valves, and modules of the wrong
/// size.
void compareWithDesign(const Design &D, const Mask &M,
                       const MergedLayers &Layers, const Network &Net,
                       Violations &Found);

/// For a netlist with more paths than its program can open: finds the stretches
/// that no valve shuts off.
void checkUnlistedPaths(const Design &D, Violations &Found);

} // namespace mfdc

#endif // MFDC_ANALYSIS_CHECK_LVS_H
