//===- WorkOrderer.h - The order of the batches -----------------*- C++ -*-===//
//
// There is one ring, so the batches run one after another, but for those of a
// cohort. Each needs one of its charges in the ring: an input, or the result
// that is still there. Failing both, a stored fluid is rinsed back into the
// ring, which is slow and leaves a little buffer in it.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_PASSES_METERING_WORKORDERER_H
#define MFDC_PASSES_METERING_WORKORDERER_H

#include "IR/Design.h"
#include "IR/Rounds.h"
#include "Support/Random.h"

namespace mfdc {

/// Each cohort stands as its first batch, and each other batch as itself.
using Order = std::vector<BatchId>;

constexpr int RinsesPerReload = 3;

class WorkOrderer {
public:
  explicit WorkOrderer(const Assay &A);

  /// From now on, every wait before a deadline costs, and the deadlines' times
  /// do not count. Each statement gets a weight by chance.
  void hasten(Random &Rng);
  /// Searches with so many moves for each pair of batches; 0 goes depth first.
  Order search(int64_t Effort, Random &Rng) const;
  /// The hot batches through which another fluid would wait.
  std::vector<BatchId> spoilers(const Order &Sequence) const;
  /// The batches in this order, each with its charge in the ring, and with
  /// rinses where that takes a reload.
  Table<Batch> apply(const Order &Sequence, const Design &D) const;

private:
  /// A batch must start at most so many seconds after another has ended.
  struct Deadline {
    BatchId After;
    double Seconds;
    SMLoc Loc;
    /// In haste, how much its wait counts.
    std::optional<double> Weight = {};
  };

  void findDeadlines();
  void findLevels();
  Order depthFirst() const;
  Order improve(Order Start, int64_t Moves, Random &Rng) const;
  /// Visits each batch that needs the ring, with the greatest of its charges
  /// that can be there, or with null if it takes a reload.
  void followRing(const Order &Sequence,
                  function_ref<void(BatchId, const Charge *)> Visit) const;
  /// Visits each place in the order with the number of fluids that wait through
  /// it, and that are in store after it. Fails if a batch comes too early.
  bool followStore(const Order &Sequence,
                   function_ref<void(BatchId, unsigned, unsigned)> Visit) const;
  double latenessOf(const Order &Sequence) const;
  /// Infinite if a batch comes before one that it takes from.
  double costOf(const Order &Sequence) const;

  const Assay &A;
  /// The batches of each cohort, under the first of them.
  Table<SmallVector<BatchId, 1>, Batch> Members;
  Table<char, Batch> NeedsRing;
  /// No batch moves to another round, or across an `if`.
  const Table<unsigned, Batch> Stretches = stretchesOf(A.Batches);
  /// What it costs that a fluid waits through the heats of a batch.
  Table<double, Batch> StageCost;
  /// Whether the ring must hold nothing that is needed later.
  Table<char, Batch> LeavesRing;
  /// What its operations last, and about how long it takes to prepare them.
  Table<double, Batch> Seconds, Prelude;
  /// For a batch that is read, its share of the input that the readings differ
  /// most in.
  Table<std::optional<double>, Batch> Levels;
  Table<std::vector<Deadline>, Batch> Deadlines;
  bool HasDeadlines = false;
};

} // namespace mfdc

#endif // MFDC_PASSES_METERING_WORKORDERER_H
