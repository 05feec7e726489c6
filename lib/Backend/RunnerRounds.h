//===- RunnerRounds.h - The runner's loops, branches and clocks -*- C++ -*-===//

#ifndef MFDC_BACKEND_RUNNERROUNDS_H
#define MFDC_BACKEND_RUNNERROUNDS_H

#include "Analysis/AnalysisManager.h"
#include "llvm/Support/JSON.h"

namespace mfdc {

/// Adds to the routine of an assay, and to its steps, all that the runner needs
/// to keep time and to choose a way.
void addRounds(AnalysisManager &Analyses, llvm::json::Object &Routine);

} // namespace mfdc

#endif // MFDC_BACKEND_RUNNERROUNDS_H
