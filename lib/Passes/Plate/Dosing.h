//===- Dosing.h - Any dose, from rounds of one size -------------*- C++ -*-===//
//
// What a round brings is thinned by every round after it, so the rounds are the
// digits of a number, and the last is the most significant.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_PASSES_PLATE_DOSING_H
#define MFDC_PASSES_PLATE_DOSING_H

#include "IR/Wells.h"

namespace mfdc {

/// For each round, the input that each well gets. The first fills the whole
/// cell, and each later one replaces a fixed part of it.
using Rounds = std::vector<std::vector<OperationId>>;

/// The input that makes up most of a mix, over all wells.
OperationId diluentOf(const WellStage &Mix);
/// The fewest rounds that give every well its shares; none if no number does.
std::optional<Rounds> planRounds(const WellStage &Mix, double Replaced);

} // namespace mfdc

#endif // MFDC_PASSES_PLATE_DOSING_H
