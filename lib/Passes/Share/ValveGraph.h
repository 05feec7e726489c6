//===- ValveGraph.h - The flow layer cut at its valves ----------*- C++ -*-===//

#ifndef MFDC_PASSES_SHARE_VALVEGRAPH_H
#define MFDC_PASSES_SHARE_VALVEGRAPH_H

#include "IR/Library/PartSet.h"
#include "llvm/ADT/IntEqClasses.h"

namespace mfdc {

/// Built from centre lines. The checks build their own from the polygons.
struct ValveGraph {
  /// Every valve must have an inlet.
  ValveGraph(const Design &D, const PartSet &Parts);

  /// The pieces, joined through the valves of the inlets that are open.
  llvm::IntEqClasses pools(function_ref<bool(ControlId)> IsOpen) const;

  struct Gate {
    ValveRef Of;
    ControlId Driver;
    unsigned Sides[2];
  };
  unsigned Pieces = 0;
  std::vector<Gate> Gates;
  /// The piece of each port and site.
  std::map<Terminal, unsigned> PieceOf;
};

} // namespace mfdc

#endif // MFDC_PASSES_SHARE_VALVEGRAPH_H
