//===- FindLanes.h - Samples side by side -----------------------*- C++ -*-===//

#ifndef MFDC_PASSES_METERING_FINDLANES_H
#define MFDC_PASSES_METERING_FINDLANES_H

#include "IR/Assay.h"

namespace mfdc {

/// The lane of each operation, from 1; 0 for those that all lanes share.
Table<unsigned, Operation> bestLanes(const Assay &A);

/// Whether the assay has rounds, branches, a precious sample or cells that
/// adhere.
bool staysInPlace(const Assay &A);

} // namespace mfdc

#endif // MFDC_PASSES_METERING_FINDLANES_H
