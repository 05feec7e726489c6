//===- PairPlacer.h - Annealing a sequence pair -----------------*- C++ -*-===//
//
// After the Co-design paper, section IV-A: simulated annealing on a sequence
// pair and two vectors of spacing.
//
// Departures: there are further moves (turn a block, put it or a branch beside
// a neighbour, change a switch's arms or a block's stride), the temperature
// follows the size of the design, and blocks finally slide within their slack
// to straighten channels, which packing to one corner never does.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_PASSES_PLACE_PAIRPLACER_H
#define MFDC_PASSES_PLACE_PAIRPLACER_H

#include "Passes/Floorplan/PlacementCost.h"

namespace mfdc {

/// The options of place-sequence-pair say what these mean.
struct AnnealingPlan {
  int64_t Moves = 0;
  Length MinGap = 0, MaxGap = 0, Inset = 0, Margin = 0;
  CostWeights Weights;
  uint64_t Seed = 0;
  /// Whether to make only the paper's moves, on its schedule.
  bool IsAsPublished = false;
  /// Whether the ports take no room among the modules, but stand in two
  /// columns.
  bool LinesUpPorts = false;
  /// Whether all inlets then stand in one column, and all outlets in the other.
  bool SortsPorts = false;
};

/// Gives every module a position. Returns the number of moves that it tried.
Expected<size_t> placeByAnnealing(Design &D, const AnnealingPlan &Plan);

} // namespace mfdc

#endif // MFDC_PASSES_PLACE_PAIRPLACER_H
