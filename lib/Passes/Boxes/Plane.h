//===- Plane.h - Black boxes and channels as movable shapes -----*- C++ -*-===//
//
// Coordinates here count half tracks. A legal layout has only even ones. A
// channel on an odd line has squeezed in between two things, which compact()
// then moves apart.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_PASSES_BOXES_PLANE_H
#define MFDC_PASSES_BOXES_PLANE_H

#include "IR/Library/PartSet.h"
#include "Support/Random.h"

namespace mfdc {

struct Plane {
  struct Block {
    /// Unturned, about its origin.
    Rect Shape;
    Transform Place;
    SmallVector<ChannelId, 4> Wires;
    /// Whether the block may make quarter turns, or only half turns.
    bool TurnsFreely;

    Rect bounds() const { return Place(Shape); }
  };

  struct Wire {
    ModuleId Ends[2];
    /// On the unturned blocks. A door is half a track out.
    Pin Pins[2];
    Layer On;
    /// From pin to pin; empty while it is not routed.
    Polyline Points;
    /// How many times its length counts.
    Length Weight;
  };

  explicit Plane(const Design &D);
  void write(Design &D) const;

  Pin pin(ChannelId C, unsigned End) const {
    Pin P = Wires[C].Pins[End];
    P.transform(Blocks[Wires[C].Ends[End]].Place);
    return P;
  }
  Rect bounds() const;
  /// Area and length, in square half tracks.
  double cost() const;

  Table<Block, Module> Blocks;
  Table<Wire, Channel> Wires;
  /// The area that a half track of channel is worth.
  Length LengthWeight;
  /// What the router charges for a step over the other layer.
  int CrossingPenalty;
  /// Whether compaction only ever widens.
  bool KeepsGaps = false;
};

/// Moves everything along X, or else Y, to even coordinates with the least
/// cost. Nothing passes anything else. With Jogs, straight runs may gain a
/// step. Returns false, and changes nothing, if rigid parts leave no room.
bool compact(Plane &P, bool AlongX, Random *Jogs = nullptr);
/// Gives the wires on odd lines their room.
inline bool widen(Plane &P) {
  return compact(P, /*AlongX=*/true) && compact(P, /*AlongX=*/false);
}

} // namespace mfdc

#endif // MFDC_PASSES_BOXES_PLANE_H
