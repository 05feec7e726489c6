//===- Lineage.h - Protocols that keep one fluid in place -------*- C++ -*-===//

#ifndef MFDC_PASSES_CHAIN_LINEAGE_H
#define MFDC_PASSES_CHAIN_LINEAGE_H

#include "IR/Rounds.h"

namespace mfdc {

/// The part of a chain of wells that one fluid of a batch takes up. Its ends
/// are capacities from the start of the first well, in any unit, and are
/// negative on the second arm.
struct Extent {
  /// An input, or else the fluid that stays.
  OperationId Fluid;
  double From, To;
};
/// What an operation or an output does in the chain.
struct ChainWork {
  Work Own;
  std::vector<Extent> Extents;
  /// Whether it stands through the same steps as the work before it.
  bool IsWithLast = false;
};

/// The protocol as work on one fluid at a time, or why it is none. A mix keeps
/// the first part of that fluid, and fills the rest of the chain anew. A
/// precious fluid is kept whole, and so takes up more of the chain with each
/// mix.
Expected<std::vector<ChainWork>> findLineage(const Assay &A);

/// The batches, for the wells of a chain. Fails if some share is missed by more
/// than Tolerance of itself.
Expected<Table<Batch>> batchesInWells(const Design &D, ArrayRef<ChainWork> All,
                                      Length FirstWell,
                                      const Table<Loop> &Wells,
                                      double Tolerance);

} // namespace mfdc

#endif // MFDC_PASSES_CHAIN_LINEAGE_H
