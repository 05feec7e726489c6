//===- Pours.h - Rows and columns for a filling -----------------*- C++ -*-===//

#ifndef MFDC_PASSES_PLATE_POURS_H
#define MFDC_PASSES_PLATE_POURS_H

#include "Passes/Plate/Turns.h"

namespace mfdc {

/// One flow, through the cells where some rows meet some columns.
struct PlatePour {
  /// Invalid for all the blocks' own inlets at once.
  ModuleId From;
  /// The lines that are open.
  std::set<unsigned> Rows, Columns;
};

/// A flow through all cells.
PlatePour pourOverAll(const Plate &P, ModuleId From);
/// Few flows that bring each well its input. Gets stuck if wells that open
/// together need different ones.
Expected<std::vector<PlatePour>> poursFor(const Assay &A, const Plate &P,
                                          const Filling &F);

/// Places the wells and picks the inlets of blocks, for few lines, few flows
/// and a small die. Blank has the cell, and the wells in any place.
Plate arrangeWells(const Design &D, const Plate &Blank, const WellPlan &Plan);

} // namespace mfdc

#endif // MFDC_PASSES_PLATE_POURS_H
