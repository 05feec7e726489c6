//===- PlacementRules.h - What a kind asks of the placers -------*- C++ -*-===//

#ifndef MFDC_IR_PLACEMENTRULES_H
#define MFDC_IR_PLACEMENTRULES_H

#include "Support/Units.h"

namespace mfdc {

/// Lengths are in tracks. The defaults suit a netlist of library modules.
struct PlacementRules {
  /// All sizes, gaps and positions are multiples of this.
  Length Unit = 1;
  /// The room that the pins of two neighbours need between them.
  Length LeastGap = 2;
  /// How far a port's block reaches from the centre of its punch.
  Length PortReach = 0;
  /// Each device takes a slot of the lattice, with a bypass around it.
  bool UsesLattice = false;
  /// Modules are rigid outlines, which channels must go round, with several
  /// pins to choose from.
  bool ChoosesPins = false;
  /// Such a module may be flipped.
  bool MayMirror = false;
  /// For a control channel over a flow channel of such modules: the router's
  /// penalty, and how many weigh as much as the rest of the layout.
  int LayerCrossingPenalty = 2000;
  double CrossingsThatDoubleCost = 10;
};

} // namespace mfdc

#endif // MFDC_IR_PLACEMENTRULES_H
