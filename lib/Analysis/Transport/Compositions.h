//===- Compositions.h - What each operation really gets ---------*- C++ -*-===//
//
// Runs an assay's program on the drawn chip as designed, with flows,
// diffusion and heights off to either side, and with the layers out of line.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_ANALYSIS_TRANSPORT_COMPOSITIONS_H
#define MFDC_ANALYSIS_TRANSPORT_COMPOSITIONS_H

#include "Analysis/Transport/Experiment.h"

namespace mfdc {

/// What the simulation finds, for an assay that has a program and a network
/// with no faults.
struct Compositions {
  explicit Compositions(AnalysisManager &Analyses,
                        const Workers &Threads = Workers());

  Outcome Nominal;
  /// The largest under any of the conditions; see Outcome.
  double ShareError = 0, Drift = 0, Stray = 0;
  /// The largest error of a share with the layers out of line, and its
  /// operation. Only rings of silicone are tried so.
  std::pair<double, OperationId> Misaligned;
  /// The worst for each fluid, in the order of the program.
  std::vector<Deviation> Deviations;

  /// For a result that varies, what Nominal.Found has, for each round.
  Table<std::vector<Shares>, Operation> ByRound;
  /// The largest error of an input's share over rounds that have no period, and
  /// its operation. With a period, cells regrow and no such error adds up.
  std::pair<double, OperationId> DriftOverRounds;

  const Shares &foundIn(OperationId Op, unsigned Round) const {
    return Round == 0 ? Nominal.Found[Op] : ByRound[Op][Round];
  }
  /// The first few deviations, from which the others mostly follow.
  Violations faults() const;
};

} // namespace mfdc

#endif // MFDC_ANALYSIS_TRANSPORT_COMPOSITIONS_H
