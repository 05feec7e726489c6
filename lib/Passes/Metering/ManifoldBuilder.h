//===- ManifoldBuilder.h - The channels beside the rings --------*- C++ -*-===//
//
// o-------+                       +---o
//     o---+   |     _________         |
//         X   X    |  ring   |        X
//   o--X--+---+--X-+---------+-X------+---X--o
//  drive  X                                waste
//     o---+
//
// A manifold on each side joins the ports to the ring. Buffer and waste are at
// the far ends, so that a flush washes the whole of both.
//
// Lanes have their own ports beside them. The shared manifolds reach them
// through trees, in which every lane gets about the same flow.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_PASSES_METERING_MANIFOLDBUILDER_H
#define MFDC_PASSES_METERING_MANIFOLDBUILDER_H

#include "IR/Library/Part.h"

namespace mfdc {

/// Adds the ports at the far ends of the two manifolds.
void addDriveAndWaste(Design &D);

/// Where a manifold starts: a ring's pin, or an arm of a switch.
struct Mouth {
  Endpoint Of;
  Point At;
};

struct ManifoldStyle {
  /// The ports keep their distance from all sites.
  bool ClearsWindow = false;
  /// The shared inlets are opened by a code, where that saves lines. The
  /// nearest keep valves of their own, so long as all need at most MostLines.
  bool IsCoded = false;
  Length MostLines = 0;
};

/// Draws one side, inlets or outlets, in coordinates that lead away from the
/// rings. Those lie unturned, one above the other.
class ManifoldBuilder {
public:
  ManifoldBuilder(Design &D, bool IsUpstream, ManifoldStyle Style)
      : D(D), Style(Style), IsUpstream(IsUpstream), Turns(IsUpstream ? 1 : 3),
        Pitch(D.pitch()) {}

  /// Joins ports to a mouth. Branches are nearest to it first, and Last is at
  /// the far end.
  void addManifold(const Mouth &From, ArrayRef<ModuleId> Branches,
                   ModuleId Last);
  /// Gives each lane's mouth its own ports, by lane, and joins the lanes in a
  /// tree. Returns the tree's root.
  Mouth addLanes(ArrayRef<Mouth> Lanes, ArrayRef<std::vector<ModuleId>> Ports);

private:
  /// Out counts tracks away from the rings, and Aside to a switch's right.
  Point offset(Length Out, Length Aside = 0) const {
    return rotate(Point{Aside, Out} * Pitch, Turns);
  }
  ModuleId addSwitch(std::string Name, Transform Place);
  /// Route leads away from the rings.
  ChannelId connect(Endpoint Inner, Endpoint Outer, Polyline Route);
  ValveRef addValve(ChannelId On, Point At, SMLoc Loc);
  ChannelId addPort(ModuleId Port, Endpoint Inner, Polyline Route);
  /// Gives these valves, one in each lane, a line at this offset from them.
  void shareLine(std::vector<ValveRef> Valves, ArrayRef<Point> Seats,
                 Point Offset);
  /// Returns the root, and puts each leaf's channel into Leads.
  Mouth addTree(ArrayRef<Mouth> Leaves, Length Clear,
                std::vector<ChannelId> &Leads);

  Design &D;
  ManifoldStyle Style;
  bool IsUpstream;
  unsigned Turns;
  Length Pitch;
  NameGenerator ChannelNames{D, "ch"}, ValveNames{D, "v"};
};

} // namespace mfdc

#endif // MFDC_PASSES_METERING_MANIFOLDBUILDER_H
