//===- Columns.h - The columns of Directed Placement ------------*- C++ -*-===//

#ifndef MFDC_PASSES_PLACE_COLUMNS_H
#define MFDC_PASSES_PLACE_COLUMNS_H

#include "Passes/Floorplan/Blocks.h"

namespace mfdc {

/// Blocks in columns from left to right, each from the top down. The paper, and
/// so the help of place-directed, calls the columns lanes.
struct Columns {
  /// Sections 5.2 and 5.3 of the Directed Placement paper.
  Columns(std::vector<std::vector<unsigned>> Neighbours,
          ArrayRef<unsigned> Inputs);

  std::vector<unsigned> neighboursIn(unsigned Block, int Column) const;

  /// Each block's neighbours, with no repeats and without the block itself.
  std::vector<std::vector<unsigned>> Neighbours;
  std::vector<std::vector<unsigned>> Members;
  std::vector<int> ColumnOf;
  /// The terminal blocks that stand right above and below a block in its
  /// column.
  std::vector<SmallVector<unsigned, 2>> Terminals;

private:
  void assign(ArrayRef<unsigned> Inputs);
  size_t subtreeSize(unsigned Root) const;
  void orderBySubtrees(int Column);
  void orderByNeighbours(int Column, int Fixed);
};

} // namespace mfdc

#endif // MFDC_PASSES_PLACE_COLUMNS_H
