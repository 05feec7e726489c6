//===- Split.h - A precious sample that is used twice -----------*- C++ -*-===//
//
// One half stays on each arm of the chain. Both need the first well for its
// pump, so each gives up what it has in that well, which is made small for that
// reason.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_PASSES_CHAIN_SPLIT_H
#define MFDC_PASSES_CHAIN_SPLIT_H

#include "Passes/Chain/Lineage.h"

namespace mfdc {

struct Split {
  explicit Split(const Assay &A);

  /// Invalid unless the assay is precious, has no sections, and two operations
  /// use up one fluid.
  OperationId Fluid;
  /// 1 or 2 for all that is made of each half, and else 0.
  Table<unsigned, Operation> Arm;

  bool areApart(const Work &X, const Work &Y) const {
    return armOf(X) * armOf(Y) == 2;
  }
  /// The first half up to its last mix, then the second, and then the rest of
  /// both side by side, so that neither waits through the other's last heats.
  std::vector<Work> order(ArrayRef<Work> All) const;
  /// Each work comes with extents as if its fluid had the chain to itself.
  void placeOnArms(MutableArrayRef<ChainWork> All, double Half) const;

private:
  unsigned armOf(const Work &W) const {
    return Arm[W.Out ? W.Out->Fluid : W.Op];
  }
  bool pumps(const Work &W) const {
    return !W.Out && !A.Operations[W.Op].isPassive();
  }
  bool standAlike(const Work &X, const Work &Y) const;

  const Assay &A;
};

} // namespace mfdc

#endif // MFDC_PASSES_CHAIN_SPLIT_H
