//===- Annealing.h - The one loop of simulated annealing --------*- C++ -*-===//
//
// A move that raises the cost by C is kept with the probability exp(-C / T) at
// temperature T. The draw is made first, as an allowance that C may not exceed,
// so that a search can stop pricing a move as soon as it is too dear.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_PASSES_SOLVERS_ANNEALING_H
#define MFDC_PASSES_SOLVERS_ANNEALING_H

#include "Support/LLVM.h"
#include "Support/Random.h"
#include <functional>

namespace mfdc {

/// The temperature of each move in turn, or nothing once the search is over.
/// A schedule is called once for each move, in order, and serves one search.
using CoolingSchedule = std::function<std::optional<double>(size_t Move)>;
/// From First, by Factor with each move.
CoolingSchedule geometricCooling(double First, double Factor, size_t Moves);
/// From First towards 0, in equal steps.
CoolingSchedule linearCooling(double First, size_t Moves);

/// Propose draws a move, or returns false if it has none this time. Accept
/// keeps that move if the cost rises by at most Allowance, or else undoes it,
/// and returns which. Name is for the trace. Returns the number of moves.
size_t anneal(StringRef Name, const CoolingSchedule &Cooling, Random &Rng,
              function_ref<bool()> Propose,
              function_ref<bool(double Allowance)> Accept);

/// One of Moves, each as often as its weight says.
template <typename Move>
Move pickMove(Random &Rng,
              std::initializer_list<std::pair<Move, unsigned>> Moves) {
  unsigned Total = 0;
  for (const auto &Each : Moves)
    Total += Each.second;
  assert(Total != 0 && "no move has a weight");
  const auto *Picked = Moves.begin();
  for (unsigned Draw = Rng.below(Total); Draw >= Picked->second; ++Picked)
    Draw -= Picked->second;
  return Picked->first;
}

} // namespace mfdc

#endif // MFDC_PASSES_SOLVERS_ANNEALING_H
