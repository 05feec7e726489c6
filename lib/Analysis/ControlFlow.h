//===- ControlFlow.h - The order in which steps are played ------*- C++ -*-===//

#ifndef MFDC_ANALYSIS_CONTROLFLOW_H
#define MFDC_ANALYSIS_CONTROLFLOW_H

#include "IR/Design.h"

namespace mfdc {

/// One step, steps that repeat, or the two ways of an `if`.
struct ProgramPart {
  size_t Step = 0;
  /// The section of Body; invalid for one step.
  SectionId Of = {};
  std::vector<ProgramPart> Body = {}, Otherwise = {};
};

/// A step of the program with every round written out.
struct Playing {
  size_t Step;
  /// How often its section has run before.
  unsigned Round;
  Millis Start;
};

struct ControlFlow {
  explicit ControlFlow(const Design &D);

  std::vector<ProgramPart> Top;
  /// When each step starts, and when the last ends, if no section ran twice.
  /// Both ways of an `if` start at once, and the longer counts.
  std::vector<Millis> Starts;
  Millis Folded = 0;
  /// The same end with every round.
  Millis Total = 0;
  /// The steps of each section, with those of the sections in it.
  Table<std::vector<size_t>, Section> StepsIn;
};

/// All rounds in turn, and the first way of each `if` before the second.
struct WrittenOut {
  explicit WrittenOut(const Design &D);
  std::vector<Playing> Steps;
};

/// How often a step runs, at most.
inline unsigned timesOf(const Design &D, const Step &S) {
  return S.In.isValid() ? D.assay().timesOf(S.In) : 1;
}
/// The step from whose start the period of a round counts: that of its first
/// operation, or its own first if that operation may not run.
size_t anchorOf(const Design &D, const ControlFlow &Flow, SectionId Round);

/// The rounds whose length the protocol sets, since another follows each.
struct PacedRounds {
  explicit PacedRounds(const Assay &A);
  /// Whether a section is such a round, or lies in one.
  bool contain(SectionId S) const { return S.isValid() && IsPaced[S]; }

  Table<char, Section> IsPaced;
  Millis Time = 0;
};

} // namespace mfdc

#endif // MFDC_ANALYSIS_CONTROLFLOW_H
