//===- Forest.h - From control patterns to paths ----------------*- C++ -*-===//
//
// After MultiControl, section IV-C1. Select lines come in pairs: for bit B of a
// pattern, line 2B is open where the bit is 0, and line 2B + 1 where it is 1.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_PASSES_LOGIC_FOREST_H
#define MFDC_PASSES_LOGIC_FOREST_H

#include "IR/Logic.h"

namespace mfdc {

using Pattern = unsigned;

SelectSet selectsOf(Pattern P, unsigned Bits);
Pattern patternOf(const SelectSet &Open);

struct ForestStyle {
  /// The most outputs in one tree.
  size_t Span = 3;
  /// Whether patterns that no combination has may join anything.
  bool UsesSpares = true;
  /// Whether paths share only where no pattern lets their outputs leak into
  /// each other. The paper does not ask that.
  bool IsSafe = true;
};

/// Makes the paths that join each combination to the core under its pattern,
/// with as few valves as Quine and McCluskey's method leaves.
void reducePaths(ControlLogic &L, const ForestStyle &Style);

/// A path's select lines, a bit for each.
using PathBits = uint32_t;
PathBits bitsOf(ArrayRef<unsigned> Selects);
/// The valves from the core on that two paths have in common.
inline PathBits commonStart(PathBits A, PathBits B) {
  return A & (((A ^ B) & (~(A ^ B) + 1)) - 1);
}

/// The fewest paths that are open under the patterns On, and under none that
/// IsOff marks.
SmallVector<PathBits, 4> coverOf(ArrayRef<Pattern> On, ArrayRef<char> IsOff);

/// Lets neighbouring paths of L share their first valves.
void mergeTrees(ControlLogic &L, const ForestStyle &Style);

/// Fails unless each combination has a pattern of its own.
Error requirePatterns(const ControlLogic &L);

} // namespace mfdc

#endif // MFDC_PASSES_LOGIC_FOREST_H
