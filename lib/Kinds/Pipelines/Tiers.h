//===- Tiers.h - Ways to lay out a netlist in tiers -------------*- C++ -*-===//

#ifndef MFDC_KINDS_PIPELINES_TIERS_H
#define MFDC_KINDS_PIPELINES_TIERS_H

#include "Passes/Choices.h"
#include "Passes/PassList.h"

namespace mfdc {

/// Whether some lanes could flow together in channels of their own. In tiers
/// they would have to take turns.
bool hasSeparateLanes(const Design &D);

/// Alternatives in tiers. Where the user wants rows, only MayPack allows packed
/// ports, so there may be no alternative.
PassList tieredWays(const Design &D, const PipelineChoices &Choices,
                    bool MayPack);

} // namespace mfdc

#endif // MFDC_KINDS_PIPELINES_TIERS_H
