//===- Stage.h - How far a design has come ----------------------*- C++ -*-===//
//
// A stage says how far a design has come. It is worked out from what the design
// holds, and each pass names the stage that it needs.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_IR_STAGE_H
#define MFDC_IR_STAGE_H

#include "IR/Design.h"

namespace mfdc {

/// Each stage includes those before it.
enum class Stage {
  // An assay starts here, and goes on from Extracted to Planarized.
  Protocol,
  /// The assay has its tasks, or its batches.
  Scheduled,
  /// The assay has its excess tasks, or its batches are in order.
  Extracted,
  // A chip starts here.
  Netlist,
  /// Ready to be placed.
  Planarized,
  Placed,
  FlowRouted,
  InletsAssigned,
  ControlRouted,
  Framed,
  Programmed
};

Stage stageOf(const Design &D);

} // namespace mfdc

#endif // MFDC_IR_STAGE_H
