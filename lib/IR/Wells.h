//===- Wells.h - Like work, well by well ------------------------*- C++ -*-===//

#ifndef MFDC_IR_WELLS_H
#define MFDC_IR_WELLS_H

#include "IR/Design.h"

namespace mfdc {

/// The operations of each well, in order.
using Chains = std::vector<std::vector<OperationId>>;

/// Splits the whole protocol into like chains, or says why it is none.
Expected<Chains> findChains(const Assay &A);
/// The same, if need be once the dilutions that lead up to each well have been
/// folded into one mix of inputs. Those operations are dropped from A.
Expected<Chains> foldIntoChains(Assay &A);
Chains chainsOf(const Plate &P);

/// What all wells do in the same steps.
struct WellStage {
  /// An input with its share, or with none what the well holds already.
  using Portion = std::pair<OperationId, double>;

  /// For each well.
  std::vector<OperationId> Operations;
  /// For each well of a mix, the largest first.
  std::vector<std::vector<Portion>> Portions;

  bool mixes() const { return !Portions.empty(); }
  /// Whether all wells have the same shares, of whatever inputs.
  bool isUniform() const;
};
std::vector<WellStage> stagesOf(const Assay &A, const Chains &All);

/// The shape, the ports and the wells of a plate.
Error verifyPlate(const Design &D);

} // namespace mfdc

#endif // MFDC_IR_WELLS_H
