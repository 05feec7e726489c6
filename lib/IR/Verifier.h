//===- Verifier.h - Well-formedness of a design -----------------*- C++ -*-===//
//
// The verifier runs on every input and after every pass. It looks at structure
// only; whether the drawn chip works is for the checks in lib/Analysis.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_IR_VERIFIER_H
#define MFDC_IR_VERIFIER_H

#include "IR/Design.h"

namespace mfdc {

/// Of a module, a part or a die that the user asks for: the largest wafer.
constexpr Length MaxSide = 300 * Millimetre;

/// Modules, connections, groups and channels.
Error verifyNetlist(const Design &D);
/// An assay's devices, schedule and flow paths, given sound modules.
Error verifyAssay(const Design &D);
/// The batches of an assay that is metered by geometry.
Error verifyBatches(const Design &D);
/// Fails for ratios and uses of a fluid that timed metering cannot give.
Error verifyPortionsSuffice(const Design &D);
/// Black boxes with their nets and channels.
Error verifyBoxes(const Design &D);
Error verifyConstraints(const Design &D);
/// Positions, routes, control nets and steps, given a sound netlist.
Error verifyLayout(const Design &D);

/// The multiplexer, and the control nets that lead to it.
Error verifyLogic(const Design &D);

inline Error verify(const Design &D) {
  if (Error E = verifyNetlist(D))
    return E;
  if (D.Protocol)
    if (Error E = verifyAssay(D))
      return E;
  if (D.Boxes)
    if (Error E = verifyBoxes(D))
      return E;
  if (Error E = verifyConstraints(D))
    return E;
  if (Error E = verifyLayout(D))
    return E;
  return verifyLogic(D);
}

} // namespace mfdc

#endif // MFDC_IR_VERIFIER_H
