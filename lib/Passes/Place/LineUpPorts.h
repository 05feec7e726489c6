//===- LineUpPorts.h - Flow ports in two columns ----------------*- C++ -*-===//

#ifndef MFDC_PASSES_PLACE_LINEUPPORTS_H
#define MFDC_PASSES_PLACE_LINEUPPORTS_H

#include "IR/Design.h"

namespace mfdc {

/// Puts the flow ports of a placed design in a column on each side of its other
/// modules, at an even pitch, and drops the routes. With ClearsWindow, they
/// keep their distance from all sites.
void lineUpPorts(Design &D, function_ref<bool(ModuleId)> GoesRight,
                 bool ClearsWindow);

} // namespace mfdc

#endif // MFDC_PASSES_PLACE_LINEUPPORTS_H
