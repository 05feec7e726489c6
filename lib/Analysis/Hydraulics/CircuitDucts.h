//===- CircuitDucts.h - A circuit's flow layer as ducts ---------*- C++ -*-===//
//
// Each straight piece of a channel or of an arc is a duct along its middle, and
// any other shape a node with no resistance. Pieces are joined where they
// overlap.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_ANALYSIS_HYDRAULICS_CIRCUITDUCTS_H
#define MFDC_ANALYSIS_HYDRAULICS_CIRCUITDUCTS_H

#include "Analysis/AnalysisManager.h"
#include "Analysis/Hydraulics/Ducts.h"

namespace mfdc {

struct CircuitDucts {
  /// Leaves out what lies under these valves.
  CircuitDucts(AnalysisManager &Analyses, ArrayRef<Point> ClosedValves);

  size_t Nodes = 0;
  std::vector<Duct> Ducts;
  /// The node of each flow port.
  std::map<std::string, unsigned> Ports;

  /// A duct that was left out, and the positions of the valves on it.
  struct Gate {
    Duct Way;
    SmallVector<unsigned, 1> Valves;
  };
  std::vector<Gate> Gates;
  /// Its part is empty on a routed channel.
  struct Piece {
    Polygon Outline;
    std::string Part;
    std::vector<unsigned> Nodes;
  };
  std::vector<Piece> Pieces;
};

} // namespace mfdc

#endif // MFDC_ANALYSIS_HYDRAULICS_CIRCUITDUCTS_H
