//===- LanePlan.h - Where each operation runs -------------------*- C++ -*-===//
//
// A lane is one copy of the ring and its loops. All lanes are on the same
// control lines, so they do the same work, each on a sample of its own. The
// batches are planned for the first lane. Its operations are the leaders, and
// those of the other lanes their twins. What has no lane is shared: every lane
// does it.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_IR_LANEPLAN_H
#define MFDC_IR_LANEPLAN_H

#include "IR/Design.h"
#include <map>

namespace mfdc {

/// For each operation and input of one lane, its twin in another.
using Twins = std::map<OperationId, OperationId>;

/// Pairs the operations of two lanes in their order, if they do the same.
/// LaneOf is 0 for what the lanes share.
std::optional<Twins> matchLanes(const Assay &A,
                                const Table<unsigned, Operation> &LaneOf,
                                unsigned First, unsigned Other);
/// Fails unless all lanes do the same, each on fluids of its own.
Error verifyLanes(const Design &D);

/// For an assay whose lanes are verified. Lanes count from 0 here.
class LanePlan {
public:
  explicit LanePlan(const Design &D);

  unsigned size() const { return Others.size() + 1; }
  /// The first lane's twin of an operation, or the operation itself.
  OperationId leaderOf(OperationId Op) const { return Leaders[Op]; }
  /// A leader with all its twins.
  std::vector<OperationId> twinsOf(OperationId Leader) const;
  /// What a lane has in place of a port of the first lane. A shared port is
  /// the same for all.
  ModuleId portIn(unsigned Lane, ModuleId Port) const;
  bool isShared(ModuleId Port) const { return !Ports.count(Port); }
  /// Whether a port belongs to a lane other than the first.
  bool isTwin(ModuleId Port) const;
  /// The batch that runs an operation, or its leader.
  BatchId batchOf(OperationId Op) const { return Batches[Leaders[Op]]; }

  /// In each lane the ring, if the batch is in it, and then its loops.
  std::vector<Terminal> sitesOf(const Batch &B) const;
  /// Where an operation runs, under either metering.
  std::vector<Terminal> sitesOf(OperationId Id) const;

private:
  std::vector<Terminal> sitesIn(ModuleId Ring, ArrayRef<Charge> Charges) const;

  const Design &D;
  const Assay &A;
  std::vector<ModuleId> Rings;
  std::vector<Twins> Others;
  Table<OperationId, Operation> Leaders;
  Table<BatchId, Operation> Batches;
  Table<char, Operation> HasSolids;
  /// Each port of the first lane, with its twins in the others.
  std::map<ModuleId, std::vector<ModuleId>> Ports;
};

} // namespace mfdc

#endif // MFDC_IR_LANEPLAN_H
