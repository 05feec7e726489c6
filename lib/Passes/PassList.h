//===- PassList.h - Building a pipeline from typed calls --------*- C++ -*-===//
//
// A combinator is an entry of a pipeline that runs other entries. A way is one
// of the alternatives that a combinator chooses among.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_PASSES_PASSLIST_H
#define MFDC_PASSES_PASSLIST_H

#include "Passes/Passes.h"

namespace mfdc {

/// An option of a pass or a combinator. One with no name is left out.
struct PassOption {
  PassOption() = default;
  PassOption(StringRef Name, int64_t Value)
      : Name(Name), Value(std::to_string(Value)) {}
  PassOption(StringRef Name, StringRef Word) : Name(Name), Value(Word) {}

  StringRef Name;
  std::string Value;
};
using PassOptions = std::vector<PassOption>;

/// Passes and combinators in order. Lists within a list are spliced in.
class PassList {
public:
  PassList() = default;
  PassList(const PassInfo &Pass) : PassList(Pass.Name, {}, {}) {}
  PassList(StringRef Name, const PassOptions &Options, const PassList &Inner);
  PassList(std::initializer_list<PassList> Lists);

  PassList &operator+=(const PassList &More);
  /// What parsePipeline() reads, and --print-pipeline prints.
  const std::string &text() const { return Text; }
  /// The passes and combinators that are not inside another.
  size_t size() const { return Entries; }

private:
  std::string Text;
  size_t Entries = 0;
};

PassList with(const PassInfo &Pass, const PassOptions &Options);
inline PassList when(bool Condition, const PassList &Passes) {
  return Condition ? Passes : PassList();
}
inline PassOption optionIf(bool Condition, const PassOption &Option) {
  return Condition ? Option : PassOption();
}

// The combinators, which docs/architecture.md explains. Each entry of Ways is
// one alternative, so a way of several passes needs inTurn().
inline PassList inTurn(const PassList &Passes) { return {"all", {}, Passes}; }
inline PassList firstOf(const PassList &Ways) { return {"first-of", {}, Ways}; }
inline PassList bestOf(const PassOptions &Options, const PassList &Passes) {
  return {"best-of", Options, Passes};
}
inline PassList cheapestOf(const PassOptions &Options, const PassList &Ways) {
  return {"cheapest-of", Options, Ways};
}
inline PassList retry(int Times, const PassList &Attempt,
                      const PassList &Remedy) {
  assert(Attempt.size() == 1 && Remedy.size() == 1 &&
         "join several passes with inTurn()");
  return {"retry", {{"times", Times}}, {Attempt, Remedy}};
}

} // namespace mfdc

#endif // MFDC_PASSES_PASSLIST_H
