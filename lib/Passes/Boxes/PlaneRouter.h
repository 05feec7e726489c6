//===- PlaneRouter.h - A* among black boxes ---------------------*- C++ -*-===//
//
// A wire is a channel among boxes. To rip one up is to take out its route, and
// to squeeze one in is to route it between things that touch.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_PASSES_BOXES_PLANEROUTER_H
#define MFDC_PASSES_BOXES_PLANEROUTER_H

#include "Passes/Boxes/Plane.h"
#include "Passes/Solvers/PathSearch.h"

namespace mfdc {

/// Knows which points of a plane are taken. Channels of the two layers may
/// cross squarely, and otherwise nothing may touch.
class PlaneRouter {
public:
  /// The plane's extent must stay as it is, give or take a margin.
  explicit PlaneRouter(Plane &P);

  /// Finds a way for a ripped-up wire that costs less than Limit, and lays it.
  /// With MaySqueeze there is always one, unless it would have to cross.
  bool route(ChannelId C, bool MaySqueeze, int64_t Limit = INT64_MAX);
  /// The wires that lie on the way that C would take if there were none.
  std::vector<ChannelId> findInTheWay(ChannelId C);
  void ripUp(ChannelId C);
  void lay(ChannelId C, Polyline Points);
  void ripUp(ModuleId M) { mark(P.Blocks[M].bounds(), false); }
  void lay(ModuleId M) { mark(P.Blocks[M].bounds(), true); }
  /// Whether a block could lie at B, which is on even coordinates.
  bool isFree(const Rect &B) const;
  /// Makes it dear to pass in front of the pins of wires that are not routed.
  void guardPins();
  /// Makes the odd lines along this way dearer.
  void shunSqueezes(ArrayRef<Point> Way);

  /// What route() would count for a wire.
  static int64_t costOf(ArrayRef<Point> Points) {
    return StepCost * endPosition(Points) +
           BendCost * (static_cast<int64_t>(Points.size()) - 2);
  }

private:
  void mark(const Rect &B, bool IsTaken);
  void mark(const Plane::Wire &W, bool IsTaken);

  Plane &P;
  Rect Inside;
  Grid G;
  PathSearch Search;
  std::vector<uint8_t> Marks;
};

/// Routes the ripped-up wires, roughly in this order and each for less than
/// Limit, and moves things apart where they need room. On failure the plane is
/// of no use.
bool squeezeIn(Plane &P, ArrayRef<ChannelId> RippedUp,
               int64_t Limit = INT64_MAX);

} // namespace mfdc

#endif // MFDC_PASSES_BOXES_PLANEROUTER_H
