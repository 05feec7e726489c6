//===- CarriedDesign.h - The IR within a ParchMint export -------*- C++ -*-===//
//
// No router for black boxes weaves the lines of a dense chip again, or knows of
// a multiplexer's layer. The export of such a chip therefore carries its IR.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_IR_CARRIEDDESIGN_H
#define MFDC_IR_CARRIEDDESIGN_H

#include "IR/Design.h"
#include "llvm/Support/JSON.h"

namespace mfdc {

/// Adds the design to its export, unless that can be laid out again as black
/// boxes.
void carryIfWoven(const Design &D, llvm::json::Object &Export);

struct CarriedDesign {
  StringRef IR;
  /// Whether the export's netlist and size are still those of the IR.
  bool IsCurrent;
};
std::optional<CarriedDesign> carriedDesignOf(const llvm::json::Object &Export);

} // namespace mfdc

#endif // MFDC_IR_CARRIEDDESIGN_H
