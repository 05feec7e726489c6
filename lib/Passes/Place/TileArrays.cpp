//===- TileArrays.cpp - The tile-arrays pass ------------------------------===//
//
// The pass settles each array's shape, which a user can then change in the IR.
// The placers repeat the cell as the array says.
//
//===----------------------------------------------------------------------===//

#include "IR/Library/Cells.h"
#include "Passes/Floorplan/Tiling.h"
#include "Passes/Passes.h"
#include "Passes/Place/LaneBundle.h"

using namespace llvm;
using namespace mfdc;

static Error tileArrays(Design &D, const TileArraysOptions &Options,
                        PassContext &Context) {
  if (D.ring().isValid() && stageOf(D) < Stage::Placed) {
    const CellDrawing Drawn = drawCell(D);
    Point Least = Drawn.leastPitch(D.Deck);
    if (!D.lanes().Pitch && bandFor(D) != 0)
      Least.Y = std::max(Least.Y, Drawn.pitchForBands(D.Deck));
    if (Error E = tile(D.Arrays.front(), Least))
      return E;
  }
  if (D.kind() == DesignKind::Chip)
    for (LaneBundle &Lanes : LaneBundle::findAll(D, 2))
      if (Error E = Lanes.tile(D, Options))
        return E;
  for (const Array &A : D.Arrays) {
    if (!A.Pitch && !D.Protocol)
      return stuckAt(A.Loc, "the instances of array " + quote(A.Name) +
                                " are not parallel lanes that can be repeated");
    Context.count("instances", A.size());
  }
  return Error::success();
}

const PassWith<TileArraysOptions> mfdc::TileArraysPass = {
    "tile-arrays",
    "gives an assay's lanes, or a chip's parallel lanes, their rows and pitch",
    Stage::Planarized, withOptions<tileArrays>,
    PassInfo::ForChips | PassInfo::ForAssays};
