//===- Pass.h - What a pass is ----------------------------------*- C++ -*-===//
//
// A pass is a function and a PassInfo beside it, which is all that the pipeline
// parser, --list-passes and the pass manager know of it.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_PASSES_PASS_H
#define MFDC_PASSES_PASS_H

#include "Analysis/AnalysisManager.h"
#include "IR/Stage.h"
#include "Support/Diagnostics.h"
#include "Support/Workers.h"

namespace mfdc {

/// A search gave up. The design is still valid, and may say where it lacked
/// room, so the combinators of the pass manager can try something else.
class Stuck : public llvm::ErrorInfo<Stuck, InputError> {
public:
  using ErrorInfo::ErrorInfo;
  static char ID;
};

inline Error stuckAt(SMLoc Loc, const Twine &Message) {
  return llvm::make_error<Stuck>(Remark{Loc, Message.str()},
                                 std::vector<Remark>());
}

struct OptionInfo {
  StringRef Name;
  int64_t Default, Least, Most;
  StringRef Help;
  /// If there are any, the value is given as one of these and is its position.
  std::vector<StringRef> Words = {};
};

using Statistics = std::map<std::string, int64_t>;

/// What a running pass gets besides the design.
struct PassContext {
  /// The analyses describe the design as it was when the pass began.
  AnalysisManager &Analyses;
  const std::map<StringRef, int64_t> &Options;
  uint64_t Seed;
  Statistics Counts;
  const Workers &Threads;

  int64_t option(StringRef Name) const { return Options.at(Name); }
  void count(StringRef What, size_t Amount = 1) {
    Counts[What.str()] += static_cast<int64_t>(Amount);
  }
};

struct PassInfo {
  enum Trait {
    None = 0,
    Seeded = 1,
    ReadOnly = 2,

    // A pass with none of the For traits takes every kind but valve states.
    ForChips = 4,
    ForAssays = 8,
    ForBoxes = 16,
    ForLogic = 32,
    /// Takes an assay only if it is metered by geometry.
    ForGeometricAssays = 64,
    /// Takes no assay that has batches, whose layout is not searched for.
    NotForBatches = 128,
    /// Takes an assay that is laid out as a plate, which others for assays do
    /// not.
    ForPlates = 256
  };

  StringRef Name, Help;
  Stage Needs;
  Error (*Run)(Design &, PassContext &);
  std::vector<OptionInfo> Options = {};
  unsigned Traits = None;
};

/// In the order of a compile.
ArrayRef<const PassInfo *> allPasses();

} // namespace mfdc

#endif // MFDC_PASSES_PASS_H
