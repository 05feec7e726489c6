//===- Rounds.h - Loops that come back to one state -------------*- C++ -*-===//

#ifndef MFDC_IR_ROUNDS_H
#define MFDC_IR_ROUNDS_H

#include "IR/Design.h"

namespace mfdc {

/// A loop as the front end has written it out.
struct UnrolledLoop {
  std::string Variable;
  /// The variable's first value.
  int64_t First = 1;
  /// Where each round's operations and sections start, and where the last
  /// round's end. A round with a period has the first of its sections.
  std::vector<size_t> Operations, Sections;
  bool IsTimed = false;
  SMLoc Loc;
};

/// Writes like rounds once, in a section that repeats. The last round stays by
/// itself, since nothing waits after it and its results may be used. Outer
/// loops come first. A loop with no period is only rolled if it feeds a fluid,
/// since any other soon dilutes its fluid away.
void rollLoops(Assay &A, ArrayRef<UnrolledLoop> Loops);
/// Whether all sections are rolled loops with no period.
bool onlyRepeats(const Assay &A);
/// Writes all rounds of such an assay out again. It must have no batches.
void unrollLoops(Assay &A);

/// Drops the ties of fluids that nothing takes after their section.
void dropUnusedTies(Assay &A);
/// Whether two operations stand in like rounds, and under no `if`.
bool areInLikeSections(const Assay &A, SectionId X, SectionId Y);
/// Moves each twin to the section of its leader.
void mergeSectionsOfLanes(Assay &A);
/// The ways that a section is or lies in, the outermost first.
std::vector<SectionId> waysOf(const Assay &A, SectionId Inner);
/// Whether two sections lie in the two ways of one `if`.
bool excludeEachOther(const Assay &A, SectionId X, SectionId Y);

/// The other fluids that a result may be, after the `if`s that a section is not
/// in.
std::vector<OperationId> standInsOf(const Assay &A, OperationId Result,
                                    SectionId Taker);

/// An operation, or else an output.
struct Work {
  OperationId Op;
  const Output *Out = nullptr;
  SectionId In;
  /// It grows wherever the section changes. Work never moves to another
  /// stretch.
  unsigned Stretch = 0;
};
/// The first lane's work in the protocol's order. An output comes last in its
/// section.
std::vector<Work> workOf(const Assay &A);
/// The same numbers for batches that are still in that order.
Table<unsigned, Batch> stretchesOf(const Table<Batch> &Batches);

Error verifySections(const Design &D);

} // namespace mfdc

#endif // MFDC_IR_ROUNDS_H
