//===- Advice.h - Warnings about a finished chip ----------------*- C++ -*-===//

#ifndef MFDC_DRIVER_ADVICE_H
#define MFDC_DRIVER_ADVICE_H

#include "Analysis/AnalysisManager.h"
#include "Driver/DefaultPipeline.h"
#include "Support/Diagnostics.h"

namespace mfdc {

/// Warns of what differs from what was asked, or may not work in a lab.
void advise(const Design &Given, const PipelineChoices &Choices,
            AnalysisManager &Result, Diagnostics &Diags);

/// Warns of heat and evaporation, or of what timed metering really gives.
void adviseOfFluids(AnalysisManager &Result, Diagnostics &Diags);

} // namespace mfdc

#endif // MFDC_DRIVER_ADVICE_H
