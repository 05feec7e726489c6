//===- Extraction.h - The network in the polygons ---------------*- C++ -*-===//
//
// A piece is a stretch of the flow layer between valves, a gate is a valve
// between two pieces, and a feed is where a control channel gets its pressure.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_ANALYSIS_CHECK_EXTRACTION_H
#define MFDC_ANALYSIS_CHECK_EXTRACTION_H

#include "Analysis/Check/Overlaps.h"

namespace mfdc {

/// The flow layer cut at every valve, and which inlet drives each valve.
struct Network {
  struct Gate {
    Rect Bounds;
    /// The name of a feed.
    std::string Driver;
    /// Positions in Pieces.
    unsigned Sides[2];
  };

  Region Pieces;
  std::vector<Gate> Gates;
  /// The piece under each of the mask's flow punches; unused for the others.
  std::vector<unsigned> PunchPiece;
  /// The piece that holds each of the mask's sites.
  std::vector<unsigned> SitePiece;
};

/// The valves and the network in a design's own mask.
struct DrawnNetwork {
  explicit DrawnNetwork(AnalysisManager &Analyses);
  DrawnNetwork(DrawnValves Valves, Network Net)
      : Valves(std::move(Valves)), Net(std::move(Net)) {}
  DrawnValves Valves;
  Network Net;
  /// If there are faults, Valves and Net are not whole.
  Violations Faults;
};

/// The result is whole only if nothing is added to Found.
Network extractNetwork(const Mask &M, const MergedLayers &Layers,
                       const DrawnValves &Valves, Violations &Found);

} // namespace mfdc

#endif // MFDC_ANALYSIS_CHECK_EXTRACTION_H
