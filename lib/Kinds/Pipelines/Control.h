//===- Control.h - The passes of the control layer --------------*- C++ -*-===//

#ifndef MFDC_KINDS_PIPELINES_CONTROL_H
#define MFDC_KINDS_PIPELINES_CONTROL_H

#include "Passes/Choices.h"
#include "Passes/PassList.h"

namespace mfdc {

// Plan is the pass that writes the kind's program.

PassList routeControl(const PipelineChoices &Choices);
/// From routed flow channels to a routed control layer.
PassList wire(const Design &D, const PipelineChoices &Choices,
              const PassList &Plan);
/// Likewise for what construct-tiers has laid out. It folds a long strip.
PassList wireTiers(const PipelineChoices &Choices);
/// Packs the punches anew around a refined layout, and keeps the better of the
/// two.
PassList punchAgain(const PipelineChoices &Choices);
/// From a chip's program to a multiplexer and its slices.
PassList multiplex(const PipelineChoices &Choices);
/// From a routed control layer to a checked chip.
PassList finishChip(const Design &D, const PipelineChoices &Choices,
                    const PassList &Plan);

} // namespace mfdc

#endif // MFDC_KINDS_PIPELINES_CONTROL_H
