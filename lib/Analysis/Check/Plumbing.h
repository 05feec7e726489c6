//===- Plumbing.h - What a valve setting joins ------------------*- C++ -*-===//
//
// A terminal is a port or a site. A pool is a set of pieces that are open to
// each other under one setting of the valves.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_ANALYSIS_CHECK_PLUMBING_H
#define MFDC_ANALYSIS_CHECK_PLUMBING_H

#include "Analysis/Check/Extraction.h"
#include <set>

namespace mfdc {

using Terminals = std::set<Terminal>;

/// The pieces of the flow layer, in sets that are open to each other.
struct Pools {
  std::vector<unsigned> PoolOf;
  std::vector<std::vector<unsigned>> Members;

  const std::vector<unsigned> &with(unsigned Piece) const {
    return Members[PoolOf[Piece]];
  }
};

/// An extracted network that matches its design, in the design's terms.
class Plumbing {
public:
  Plumbing(const Design &D, const Mask &M, const Network &Net);

  /// The sets of ports and sites that open channel joins directly, without
  /// passing through a site, while these inlets are pressurised.
  std::vector<Terminals> junctions(const std::set<ControlId> &Closed) const;
  /// The inlet of each valve on a mixer's ring.
  std::vector<ControlId> ringDrivers(ModuleId Mixer) const;
  Point placeOf(const Terminal &T) const { return Places.at(T); }

  /// The flow layer is cut into pieces at every valve.
  size_t pieces() const { return GatesOf.size(); }
  unsigned pieceOf(const Terminal &T) const { return Pieces.at(T); }
  Pools pools(const std::set<ControlId> &Closed) const;
  /// The pieces of one pool, without the work of finding all others.
  std::vector<unsigned> poolAround(const Terminal &T,
                                   const std::set<ControlId> &Closed) const;
  /// The fewest open pieces that lead from one terminal to another, or none.
  std::vector<unsigned> route(const Terminal &From, const Terminal &To,
                              const std::set<ControlId> &Closed) const;

private:
  struct Gate {
    ControlId Driver;
    Point At;
    /// Nodes, and the pieces that they belong to.
    unsigned Sides[2], Pieces[2];
  };

  /// Nodes are the pieces, but each end of a site's piece is a node of its own.
  unsigned Nodes;
  std::vector<Gate> Gates;
  std::vector<std::pair<Terminal, unsigned>> Touches;
  std::map<Terminal, Point> Places;
  std::map<Terminal, unsigned> Pieces;
  std::vector<SmallVector<unsigned, 4>> GatesOf;
  std::map<ModuleId, Rect> Rings;
};

/// The sets of terminals that are open to each other and to none of Flowing.
std::vector<Terminals> poolsOf(ArrayRef<Terminals> Junctions,
                               const Terminals &Flowing);

} // namespace mfdc

#endif // MFDC_ANALYSIS_CHECK_PLUMBING_H
