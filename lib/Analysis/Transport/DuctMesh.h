//===- DuctMesh.h - The drawn flow layer as short ducts ---------*- C++ -*-===//
//
// The mesh comes from the polygons alone. Each piece between valves is cut
// across at its corners and junctions, and the straight stretches between those
// cuts into cells. Lengths are in micrometres.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_ANALYSIS_TRANSPORT_DUCTMESH_H
#define MFDC_ANALYSIS_TRANSPORT_DUCTMESH_H

#include "Analysis/Check/Extraction.h"

namespace mfdc {

struct DuctMesh {
  /// The network must have no faults.
  explicit DuctMesh(AnalysisManager &Analyses);

  struct Cell {
    double Area, Length;
    /// From end to end, in pascal seconds for each cubic micrometre.
    double Resistance;
    /// Whether the cell is as high as a chamber, and not rounded.
    bool IsDeep;
    /// A position in the network's pieces.
    unsigned Piece;
    Rect Bounds;
    /// Positions in Links.
    SmallVector<unsigned, 3> Links = {};
  };
  struct Link {
    unsigned A, B;
    double Width;

    unsigned otherEnd(unsigned End) const { return End == A ? B : A; }
  };

  /// The first are the pads of the flow ports, in the order of Ports.
  std::vector<Cell> Cells;
  std::vector<Link> Links;
  std::vector<std::string> Ports;
  /// For each of the network's gates, the link between its two halves, which
  /// leads from its first side to its second.
  std::vector<unsigned> GateLinks;
  /// The way in which each of those leads.
  std::vector<Point> GateWays;
  std::map<Terminal, std::vector<unsigned>> SiteCells;

  bool isPort(unsigned C) const { return C < Ports.size(); }
};

} // namespace mfdc

#endif // MFDC_ANALYSIS_TRANSPORT_DUCTMESH_H
