//===- PlacementCost.h - The energy of a placement --------------*- C++ -*-===//
//
// Equation 1 of the Co-design paper: area, estimated crossings, wirelength
// and its square. Length here also counts bends and the way round a channel's
// own block, and a crossing of two channels on one path costs more, since the
// router cannot allow it.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_PASSES_FLOORPLAN_PLACEMENTCOST_H
#define MFDC_PASSES_FLOORPLAN_PLACEMENTCOST_H

#include "Passes/Floorplan/Blocks.h"
#include "Passes/Floorplan/Sketch.h"
#include <cmath>

namespace mfdc {

struct CostWeights {
  /// Against one square track of area.
  double PerTrack = 20, PerCrossing = 800;
  /// Where all channels run to the right, no path can cross itself.
  double PerLeftwardTrack = 0;
  /// For each track by which the ways through two lanes differ.
  double PerUnevenTrack = 0;
};

class PlacementCost {
public:
  PlacementCost(const Design &D, const BlockSet &Set, CostWeights Weights);

  /// The cost, or anything above Limit if it is.
  double of(const Arrangement &A, double Limit = INFINITY);

  /// For black boxes: the terms that change when only Blocks move, but for area
  /// and detours. Lines are remembered, so of() comes first, and this again
  /// after a move is undone.
  double around(const Arrangement &A, ArrayRef<unsigned> Blocks);

  struct PinRef {
    unsigned Block, Pin;
  };
  /// The pin at the far end of a block's channel.
  PinRef peer(const Block::End &E) const {
    return E.IsStart ? Links[E.Of].To : Links[E.Of].From;
  }
  /// The number of lines that crossings() compares.
  size_t lines() const { return Lines.Count; }

private:
  double size(ArrayRef<Outline> Shapes, ArrayRef<Point> Corners, Point Extent);
  double detours(const Arrangement &A);
  Length unevenness(ArrayRef<Outline> Shapes, const Block &Bank) const;
  int twists(const Arrangement &A, unsigned Of) const;
  double crossings(ArrayRef<Outline> Shapes, ArrayRef<Point> Corners,
                   double Limit);

  struct Wire {
    PinRef From, To;
    double Weight = 0;
    /// The positions of its blocks among the obstacles, or -1.
    std::pair<int, int> OwnObstacles = {-1, -1};
    /// Its length when it was last found, and the poses and the distance of its
    /// blocks then.
    Length Estimate = 0;
    std::tuple<uint64_t, uint64_t, Point> FoundFor = {UINT64_MAX, 0, {}};
  };

  static Length lengthOf(const Wire &L, ArrayRef<Outline> Shapes,
                         ArrayRef<Point> Corners);

  const BlockSet &Set;
  CostWeights Weights;
  /// Black boxes have no punches around them, and channels must go round them.
  bool AreBoxes;

  std::vector<Wire> Links;
  std::vector<unsigned> Obstacles;
  /// For each box, the blocks at the far ends of its flow channels, with its
  /// pins.
  std::vector<SmallVector<PinRef, 4>> Spokes;
  /// Blocks that the user wishes to lie close together.
  std::vector<std::pair<unsigned, unsigned>> Neighbours;
  /// The channels and then the barriers, and half-crossings for each pair.
  PointPairs Lines;
  std::vector<int> Penalties;
  /// The buffers of detours().
  PointPairs Spans, Barring;
  std::vector<std::pair<int, int>> SpanEnds;
};

} // namespace mfdc

#endif // MFDC_PASSES_FLOORPLAN_PLACEMENTCOST_H
