//===- Habits.h - Habits from other notations -------------------*- C++ -*-===//

#ifndef MFDC_FRONTEND_MFD_HABITS_H
#define MFDC_FRONTEND_MFD_HABITS_H

#include "Support/LLVM.h"

namespace mfdc {

/// A line without its habits from Python, C or a lab notebook.
struct MendedLine {
  std::string Code, Comment;
  /// The rule that each habit has broken.
  std::vector<StringRef> Advice;
};

/// A guess, which may spoil a line that has no fault. With MayRename, "a-b" is
/// taken for one name.
MendedLine mendLine(StringRef Line, bool MayRename);

/// Advice on a habit that mendLine cannot mend; empty if the line has none.
/// Where the habit is one number, At is set to it.
std::string adviseOn(StringRef Line, bool HasProgram, SMLoc &At);

} // namespace mfdc

#endif // MFDC_FRONTEND_MFD_HABITS_H
