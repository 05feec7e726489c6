//===- Sites.h - Where each operation runs ----------------------*- C++ -*-===//

#ifndef MFDC_ANALYSIS_SITES_H
#define MFDC_ANALYSIS_SITES_H

#include "IR/Design.h"
#include "IR/Library/PartSet.h"

namespace mfdc {

class OperationSites {
public:
  explicit OperationSites(const Design &D);

  /// The batch that runs an operation, or its leader.
  BatchId batchOf(OperationId Op) const { return Batches[A.leaderOf(Op)]; }
  /// In each lane the ring, if the batch is in it, and then its loops.
  std::vector<Terminal> sitesOf(const Batch &B) const;
  /// Where an operation runs, under either metering.
  std::vector<Terminal> sitesOf(OperationId Id) const;

private:
  std::vector<Terminal> sitesIn(ModuleId Ring, ArrayRef<Charge> Charges) const;

  const Design &D;
  const Assay &A;
  std::vector<ModuleId> Rings;
  Table<BatchId, Operation> Batches;
  Table<char, Operation> HasSolids;
  Table<std::vector<Terminal>, Operation> InWells;
};

/// Where the readings of a ring are taken, each site once.
std::vector<Terminal> sitesThatAreRead(const Design &D);
/// The room for a site's number on the mask; only a loop has any.
std::optional<Rect> labelRoomOf(const Terminal &Site, const PartSet &Parts);

} // namespace mfdc

#endif // MFDC_ANALYSIS_SITES_H
