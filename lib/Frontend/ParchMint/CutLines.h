//===- CutLines.h - Control lines that run over devices ---------*- C++ -*-===//
//
// On a chip, one control line runs over several lanes. No line can cross a
// black box, so it gets a port on each side of the box instead.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_FRONTEND_PARCHMINT_CUTLINES_H
#define MFDC_FRONTEND_PARCHMINT_CUTLINES_H

#include "IR/Design.h"
#include "llvm/Support/JSON.h"

namespace mfdc {

/// If Root is the export of a chip, and D its black boxes, cuts each control
/// line where its path enters and leaves a device. The boxes are then pinned
/// where they were, since no placer finds so tight a weave. Returns whether it
/// did.
bool cutControlLines(const llvm::json::Object &Root, Design &D);

} // namespace mfdc

#endif // MFDC_FRONTEND_PARCHMINT_CUTLINES_H
