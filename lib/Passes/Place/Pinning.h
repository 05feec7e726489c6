//===- Pinning.h - Packing under the user's constraints ---------*- C++ -*-===//
//
// Pinning is the packing of a sequence pair under the user's constraints, which
// hold some blocks to places, rows or edges.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_PASSES_PLACE_PINNING_H
#define MFDC_PASSES_PLACE_PINNING_H

#include "Passes/Floorplan/Blocks.h"
#include "Passes/Place/SequencePair.h"
#include "Support/Diagnostics.h"

namespace mfdc {

/// A fixed block is packed no lower than its place, so it is exactly there
/// unless others push it on. Areas to keep clear are further such blocks. A row
/// is packed as its first port, and ports are then moved out to their edges.
class Pinning {
public:
  /// Inset is the room for control punches at the left and the bottom, in
  /// tracks. Margin is further room on all sides, inside the ports on edges.
  Pinning(const Design &D, const BlockSet &Set, Length Inset, Length Margin);

  /// The blocks, and then the areas to keep clear.
  size_t size() const {
    return Set.blocks().size() + D.Demanded.Clearings.size();
  }
  void fixTurn(unsigned B, Pose &P) const;
  /// Sets the corners and the extent. Returns by how many tracks constraints
  /// are missed.
  Length pack(const SequencePair &Pair, ArrayRef<Point> Spacing,
              Arrangement &A);
  /// The constraint that made blocks overlap in the last packing, if one did.
  const std::optional<Remark> &collision() const { return Collision; }
  /// Moves a layout that only its die holds to the middle of that.
  void centre(Arrangement &A) const;

private:
  Point originOf(ModuleId M, const Arrangement &A) const {
    return A.Shapes[Home[M].first].Origins[Home[M].second];
  }
  /// The tracks from a row's first port to the one so many steps on.
  Point wayAlong(const Constraints::Row &R, ptrdiff_t Steps) const;
  /// The first port of M's row, or M itself, and the way from there to M.
  std::pair<ModuleId, Point> anchorOf(ModuleId M) const;
  void moveToEdges(Arrangement &A);
  Length findCollisions(const Arrangement &A);

  const Design &D;
  const BlockSet &Set;
  Table<std::pair<unsigned, unsigned>, Module> Home;
  /// In tracks: from the die's edge to a port's centre, and where free blocks
  /// start.
  Length ToEdge;
  Point Start;
  Length Margin;
  std::optional<Point> Die;
  Packer Pack;
  std::vector<Point> Sizes, Floors;
  std::optional<Remark> Collision;
};

} // namespace mfdc

#endif // MFDC_PASSES_PLACE_PINNING_H
