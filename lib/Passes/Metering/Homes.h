//===- Homes.h - Fluids that keep their place -------------------*- C++ -*-===//

#ifndef MFDC_PASSES_METERING_HOMES_H
#define MFDC_PASSES_METERING_HOMES_H

#include "IR/Assay.h"

namespace mfdc {

/// A fluid that goes from round to round, or past an `if`, has a home: loops
/// that hold each of its versions, and nothing else meanwhile. A later step
/// then finds it there, whatever has run before.
struct Homes {
  explicit Homes(const Assay &A);

  /// For each batch that makes such a version, the first of them.
  Table<BatchId, Batch> Of;
  /// For each batch that a way may leave out, those that stand in for it.
  Table<std::vector<BatchId>, Batch> StandIns;

  /// The charge that a batch takes from just its home; null if it has none.
  const Charge *chargeAtHome(const Table<Batch> &Batches, BatchId Id) const;
};

} // namespace mfdc

#endif // MFDC_PASSES_METERING_HOMES_H
