//===- Batches.h - Metering by geometry -------------------------*- C++ -*-===//
//
// The chip is one pumped ring with loops that hang from it. A batch fills the
// ring and some loops, joins them and pumps them until they are even, so its
// shares are ratios of drawn lengths. Its result stays in all of them, and
// later batches take it from there. A trap is a loop with a sieve, which holds
// solids back. A cohort is batches that stand in loops through the same time,
// so that they share a heat.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_IR_BATCHES_H
#define MFDC_IR_BATCHES_H

#include "IR/Basics.h"
#include "IR/Sections.h"
#include "Support/Units.h"

namespace mfdc {

struct Batch;
struct Loop;
struct Operation;
using BatchId = Id<Batch>;
using LoopId = Id<Loop>;
/// Also stands for the fluid that the operation gives.
using OperationId = Id<Operation>;

enum class Metering {
  /// Stretches between valves are filled to overflowing, and then mixed.
  Geometric,
  /// Buffer pushes a portion from site to site for a set time.
  Timed
};
template <> ArrayRef<StringRef> keywords<Metering>();

/// A stretch of channel whose two ends meet the ring behind one control line.
/// In a chain of wells it meets the well before it, and has only a Size, which
/// is its capacity, and maybe a bypass.
struct Loop {
  std::string Name;
  /// Along the centre line, from the middle of one valve to that of the other.
  Length Size = 0;
  /// The top or the bottom of the unturned ring.
  Side On = Side::Top;
  /// The tracks between its two ends.
  unsigned Span = 0;
  /// A valve in the ring between its ends can send all the flow through it.
  bool HasBypass = false;
  SMLoc Loc;
  /// A trap has a sieve valve before its way out.
  bool HasSieve = false;
  /// A local heater lies under it, so it keeps away from all other sites.
  bool IsHeater = false;
  /// A stretch of it is as high as a chamber, to read through.
  bool HasWindow = false;
};

/// One of the fluids of a batch, and the places that hold it beforehand.
struct Charge {
  /// The inlet or drive port that fills those places,
  ModuleId Port;
  /// or else the earlier batch that has left its result in them.
  BatchId From;
  double Parts = 1;
  bool InRing = false;
  std::vector<LoopId> Loops;
  SMLoc Loc;
  /// Only its solids take part, and its loops are the traps that hold them.
  bool IsSieved = false;

  bool isStored() const { return From.isValid(); }
};

struct Batch {
  std::string Name;
  /// With two or more, the batch starts by mixing them, unless the last is
  /// sieved.
  std::vector<Charge> Charges;
  /// The operations that run on it where it stands, in order. A mix that the
  /// compiler has added is not among them.
  std::vector<OperationId> Runs;
  /// If the outlet is valid, the batch only sends its charge there.
  ModuleId Outlet;
  /// A rinse brings a stored fluid back into the ring, so the more of that
  /// fluid the better: the parts of its loops are a minimum.
  bool IsRinse = false;
  SMLoc Loc;

  /// The first batch of its cohort, unless it is that one or has no cohort.
  BatchId With = {};
  SectionId In = {};

  /// Whether it washes, elutes or filters: it has a liquid, and then solids.
  bool sieves() const { return !Charges.empty() && Charges.back().IsSieved; }
  bool mixes() const { return Charges.size() > 1 && !sieves(); }
  /// The charges that make up its liquid.
  ArrayRef<Charge> liquids() const {
    return ArrayRef<Charge>(Charges).drop_back(sieves());
  }
  bool isDelivery() const { return Outlet.isValid(); }
  /// The charge that is in the ring; null if the batch stands in loops alone.
  const Charge *ringCharge() const;
  double shareOf(const Charge &C) const;
  /// The loops of all its charges.
  std::vector<LoopId> loops() const;
};

} // namespace mfdc

#endif // MFDC_IR_BATCHES_H
