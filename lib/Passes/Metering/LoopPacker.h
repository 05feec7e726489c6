//===- LoopPacker.h - Loops for the charges ---------------------*- C++ -*-===//
//
// This is register allocation with sizes. It goes through the batches from the
// last to the first, because what later batches take from one decides how large
// it must be. Sizes are multiples of the ring's, which is not known yet.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_PASSES_METERING_LOOPPACKER_H
#define MFDC_PASSES_METERING_LOOPPACKER_H

#include "IR/Assay.h"
#include "Support/Random.h"

namespace mfdc {

struct Packing {
  /// The assay's batches, with their loops, and maybe another input in the
  /// ring.
  Table<Batch> Batches;
  Table<double, Loop> Sizes;
  /// The loops that hold solids back, and that are heated by themselves.
  Table<char, Loop> IsTrap = {}, IsHeater = {};
};

struct PackingGoals {
  /// No loop is smaller, and no delivery.
  double LeastLoop, LeastDelivery;
  /// How far a charge may miss its share, as a part of that share.
  double Tolerance;
  /// How many more loops it is worth to save one in the square of a batch's
  /// size, which is how its time grows.
  double SizeCost;
  /// In loops: how much worse than the best a choice may be by chance.
  double Noise;
  /// No trap that is added is smaller.
  double LeastTrap = 0;
  /// Whether to try sizes at which the loops are whole multiples of one unit,
  /// and to halve free loops. That saves a loop now and then.
  bool IsFrugal = false;
};

/// How many times as much the time of a mix counts, if a deadline follows it.
constexpr double UrgentWeight = 8;

/// Always succeeds: a batch that is large enough has room for all that it must
/// leave behind, and can get new loops for the rest.
Packing packLoops(const Assay &A, const PackingGoals &Goals, Random &Rng);

} // namespace mfdc

#endif // MFDC_PASSES_METERING_LOOPPACKER_H
