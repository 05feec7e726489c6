//===- Rounds.h - Compositions round by round -------------------*- C++ -*-===//

#ifndef MFDC_ANALYSIS_TRANSPORT_ROUNDS_H
#define MFDC_ANALYSIS_TRANSPORT_ROUNDS_H

#include "Analysis/Transport/Experiment.h"

namespace mfdc {

/// For each result that varies, its shares of the inputs in each round. They
/// follow from how far each operand misses its share in Run, or with none from
/// the protocol alone. Every way of an `if` that makes an operand is taken.
Table<std::vector<Shares>, Operation>
followRounds(const Assay &A, const Recipes &Ideal, const Outcome *Run);

} // namespace mfdc

#endif // MFDC_ANALYSIS_TRANSPORT_ROUNDS_H
