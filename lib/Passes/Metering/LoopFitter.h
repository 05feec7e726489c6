//===- LoopFitter.h - Batches in loops that exist ---------------*- C++ -*-===//
//
// Like the packer, this goes from the last batch to the first. It can neither
// add nor split a loop, so it backtracks.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_PASSES_METERING_LOOPFITTER_H
#define MFDC_PASSES_METERING_LOOPFITTER_H

#include "IR/Design.h"

namespace mfdc {

/// Gives the charges of A's ordered batches loops of Chip, such that no share
/// is off by more than Tolerance of itself. Fails with what the chip lacks.
Expected<Table<Batch>> fitLoops(const Assay &A, const Design &Chip,
                                double Tolerance);

} // namespace mfdc

#endif // MFDC_PASSES_METERING_LOOPFITTER_H
