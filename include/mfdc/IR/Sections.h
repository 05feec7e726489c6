//===- Sections.h - Rounds and branches -------------------------*- C++ -*-===//

#ifndef MFDC_IR_SECTIONS_H
#define MFDC_IR_SECTIONS_H

#include "IR/Basics.h"
#include "Support/Units.h"

namespace mfdc {

struct Operation;
struct Section;
using SectionId = Id<Section>;

/// A test of a reading, which the runner makes.
struct Condition {
  Id<Operation> Reading;
  /// Empty unless the reading has channels.
  std::string Channel;
  /// Whether the reading is strictly above the threshold, or strictly below,
  bool IsAbove = true;
  double Threshold = 0;
  /// and the answer for which the section runs.
  bool Holds = true;
};

/// Two fluids that later steps take from the same place.
struct Tie {
  /// Own is made in the section. Other stands in for it where a way does not
  /// run, and is what it replaces in the next round.
  Id<Operation> Own, Other;
};

/// A round of a loop, or one way of an `if`. Its operations, batches and steps
/// follow one another.
struct Section {
  std::string Name;
  SectionId Within;
  /// The round before this one, or the first way of the same `if`.
  SectionId Follows;
  std::optional<Condition> If;
  /// From the start of its first operation to that of the next round's.
  Millis Period = 0;
  /// Like rounds are written once. Round is the number of the first of them.
  unsigned Times = 1;
  int64_t Round = 0;
  std::vector<Tie> Ties;
  SMLoc Loc;

  bool repeats() const { return Times > 1; }
};

} // namespace mfdc

#endif // MFDC_IR_SECTIONS_H
