//===- LaneBundle.h - Like lanes, laid out once -----------------*- C++ -*-===//

#ifndef MFDC_PASSES_PLACE_LANEBUNDLE_H
#define MFDC_PASSES_PLACE_LANEBUNDLE_H

#include "IR/Design.h"

namespace mfdc {

/// Lanes that pass through the same banks, one device of each. At either end
/// they all meet one switch, or each has a port of its own.
class LaneBundle {
public:
  /// Finds the bundles of at least LeastLanes lanes.
  static std::vector<LaneBundle> findAll(const Design &D, size_t LeastLanes);

  /// Lays out one lane and repeats it, in rows if one would be longer than
  /// MostLength. The switches at the ends get a manifold for each row. All this
  /// stands about the origin, with its way in in the middle of the left side,
  /// and its way out opposite.
  void layOut(Design &D, Length Gap, Length Corridor, Length MostLength);

  void move(Design &D, const Transform &By) const;

  /// With the switches that layOut() has placed.
  ArrayRef<ModuleId> members() const { return Members; }
  Point size() const { return Size; }
  size_t rows() const { return Rows; }

private:
  struct Lane {
    /// With its own ports.
    std::vector<ModuleId> Modules;
    /// The channels from and to the shared switches, where there are any.
    ChannelId Ends[2];
  };

  struct Measures {
    /// Where each module stands along its lane, and last the lane's far end.
    std::vector<Length> Offsets;
    Length Stride = 0;
  };

  Measures measure(const Design &D, Length Gap, Length Corridor) const;
  void placeRows(Design &D, const Measures &Step);
  void addManifolds(Design &D, unsigned End, const Measures &Step,
                    const Rect &Field);
  ModuleId addSwitch(Design &D, ModuleId Reused, const Transform &Place);
  size_t firstOfRow(size_t Row) const {
    return divideUp(static_cast<int64_t>(Row * Lanes.size()),
                    static_cast<int64_t>(Rows));
  }

  std::vector<Lane> Lanes;
  std::vector<ModuleId> Members;
  size_t Rows = 1;
  Point Size;
};

} // namespace mfdc

#endif // MFDC_PASSES_PLACE_LANEBUNDLE_H
