//===- Turns.h - What a cell does for each stage ----------------*- C++ -*-===//

#ifndef MFDC_PASSES_PLATE_TURNS_H
#define MFDC_PASSES_PLATE_TURNS_H

#include "IR/Wells.h"
#include <set>

namespace mfdc {

using Compartments = std::set<Compartment>;

/// The part of a cell that a round of dosing replaces. Two rounds then keep
/// half, so that two stocks can take turns.
constexpr double DosedPart = 0.29;

/// How thorough a flow must be: it may only clear the supplies, be one of many
/// rounds, or bring a portion that nothing will thin out.
enum class FillPurpose { Rinse, Round, Portion };

/// A flow through the arc and some other compartments of some cells.
struct Filling {
  Compartments Into;
  /// The input for each well; invalid for one that is left as it is.
  std::vector<OperationId> Inputs;
  FillPurpose For = FillPurpose::Portion;
};

/// Some fillings, and then a time in which all cells are pumped or stand.
struct Turn {
  std::vector<Filling> Fillings;
  /// The compartments that are open to each other in that time.
  Compartments Pool;
  bool Pumps = false;
  /// What runs in each well; nothing in a round that leads up to a mix.
  std::vector<OperationId> Running = {};
  /// Whether the solids are first gathered at the sieve, and held there during
  /// the fillings.
  bool Sieves = false;
};

struct WellPlan {
  std::vector<Turn> Turns;
  Compartment KeptIn = Compartment::Ring;
  bool IsDosed = false;
};

/// With no cell, the wells are bare. Tolerance is how far the cell's
/// compartments may miss a share, as a part of it.
Expected<WellPlan> planWells(const Assay &A, ArrayRef<WellStage> Stages,
                             const CellShape *Cell, const Rules &R,
                             double Tolerance = 0.04);

/// A cell for these stages, and if IsRoomy one that holds more, and so dries
/// less. It is for rounds only if its compartments cannot hold the first mix.
Expected<CellShape> sizeCell(const Assay &A, ArrayRef<WellStage> Stages,
                             const Rules &R, int64_t Room);

} // namespace mfdc

#endif // MFDC_PASSES_PLATE_TURNS_H
