//===- Switching.h - What each change of state asks for ---------*- C++ -*-===//

#ifndef MFDC_PASSES_LOGIC_SWITCHING_H
#define MFDC_PASSES_LOGIC_SWITCHING_H

#include "IR/Logic.h"
#include "llvm/ADT/BitVector.h"

namespace mfdc {

/// A row of the switching matrix.
struct SwitchingRow {
  SwitchingRow(StringRef Outputs, size_t Times);

  /// The outputs that must be joined to the core.
  std::vector<unsigned> Needed;
  llvm::BitVector Barred;
  size_t Times;

  /// Which of Needed the outputs serve, a bit each; none if one is barred.
  uint64_t servedBy(ArrayRef<unsigned> Outputs) const;
  uint64_t all() const;
};

/// The most needed outputs in a row, so that a set of them fits in a word.
constexpr size_t MaxNeeded = 64;

/// The rows of the matrix, split where they need more than MaxNeeded outputs.
std::vector<SwitchingRow> switchingRows(const ControlLogic &L);

/// Visits each state twice with a row of the switching matrix, which may have
/// no '1': first for the outputs that rise, and then for those that fall. So
/// valves close before any opens.
void forEachSwitching(
    const ControlLogic &L,
    function_ref<void(unsigned State, bool Core, const std::string &Row)>
        Visit);

/// The positions of the fewest Sets that have every bit of Wanted between them,
/// or the fewest that a bounded search finds. Of equals, earlier ones are
/// taken.
std::optional<SmallVector<unsigned>> findCover(uint64_t Wanted,
                                               ArrayRef<uint64_t> Sets);

/// Takes out the select lines that close no valve.
void dropIdleSelects(ControlLogic &L);

} // namespace mfdc

#endif // MFDC_PASSES_LOGIC_SWITCHING_H
