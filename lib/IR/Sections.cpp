//===- Sections.cpp - Rounds and branches ---------------------------------===//

#include "IR/Rounds.h"
#include "IR/Verifier.h"
#include "Support/Diagnostics.h"
#include <set>

using namespace llvm;
using namespace mfdc;

void mfdc::dropUnusedTies(Assay &A) {
  Table<std::vector<SectionId>, Operation> TakenIn(A.Operations.size());
  for (const Operation &Op : A.Operations)
    for (OperationId Operand : Op.Operands)
      TakenIn[A.fluidOf(Operand)].push_back(Op.In);
  for (const Output &Out : A.Outputs)
    TakenIn[A.fluidOf(Out.Fluid)].push_back(Out.In);
  // A tie that is needed takes both its fluids, which may make another needed.
  std::set<const Tie *> Needed;
  for (size_t Before = SIZE_MAX;
       std::exchange(Before, Needed.size()) != Needed.size();)
    for (SectionId Id : A.Sections.ids())
      for (const Tie &T : A.Sections[Id].Ties)
        if ((A.Sections[Id].repeats() ||
             any_of(TakenIn[T.Own],
                    [&](SectionId In) { return !A.isWithin(In, Id); })) &&
            Needed.insert(&T).second)
          for (OperationId Fluid : {T.Own, T.Other})
            TakenIn[A.fluidOf(Fluid)].push_back(A.Sections[Id].Within);
  for (Section &S : A.Sections) {
    std::vector<Tie> Kept;
    for (const Tie &T : S.Ties)
      if (Needed.count(&T))
        Kept.push_back(T);
    S.Ties = std::move(Kept);
  }
}

bool mfdc::areInLikeSections(const Assay &A, SectionId X, SectionId Y) {
  if (!X.isValid() || !Y.isValid())
    return X == Y;
  const Section &First = A.Sections[X], &Other = A.Sections[Y];
  return !First.If && !Other.If && First.Period == Other.Period &&
         First.Times == Other.Times &&
         First.Follows.isValid() == Other.Follows.isValid() &&
         areInLikeSections(A, First.Within, Other.Within);
}

std::vector<SectionId> mfdc::waysOf(const Assay &A, SectionId Inner) {
  std::vector<SectionId> Ways;
  for (; Inner.isValid(); Inner = A.Sections[Inner].Within)
    if (A.Sections[Inner].If)
      Ways.insert(Ways.begin(), Inner);
  return Ways;
}

bool mfdc::excludeEachOther(const Assay &A, SectionId X, SectionId Y) {
  for (auto [Inner, Other] : {std::pair(X, Y), std::pair(Y, X)})
    for (SectionId In = Inner; In.isValid(); In = A.Sections[In].Within)
      if (const Section &S = A.Sections[In];
          S.If && S.Follows.isValid() && A.isWithin(Other, S.Follows))
        return true;
  return false;
}

std::vector<OperationId> mfdc::standInsOf(const Assay &A, OperationId Result,
                                          SectionId Taker) {
  std::vector<OperationId> Found;
  for (SectionId In = A.Operations[Result].In; !A.isWithin(Taker, In);
       In = A.Sections[In].Within)
    for (const Tie &T : A.Sections[In].Ties)
      if (A.Sections[In].If && T.Own == Result) {
        Found.push_back(T.Other);
        append_range(Found, standInsOf(A, T.Other, Taker));
      }
  return Found;
}

/// The position of the operation before which an output leaves.
static size_t positionOf(const Assay &A, const Output &Out) {
  if (!Out.In.isValid())
    return A.Operations.size();
  size_t Position = Out.Fluid.index() + 1;
  for (SectionId In = Out.In; In.isValid(); In = A.Sections[In].Within)
    if (A.Sections[In].If)
      Position =
          std::max<size_t>(Position, A.Sections[In].If->Reading.index() + 1);
  // Sections are numbered as they open, so all up to its own come before it.
  for (OperationId Id : A.Operations.ids())
    if (const SectionId In = A.Operations[Id].In;
        In.isValid() &&
        (A.isWithin(In, Out.In) || (In < Out.In && !A.isWithin(Out.In, In) &&
                                    !A.Operations[Id].isTwin())))
      Position = std::max<size_t>(Position, Id.index() + 1);
  return Position;
}

std::vector<Work> mfdc::workOf(const Assay &A) {
  std::vector<std::pair<size_t, Work>> Placed;
  for (const Output &Out : A.Outputs)
    if (!A.Operations[Out.Fluid].isTwin())
      Placed.emplace_back(positionOf(A, Out), Work{{}, &Out, Out.In});
  for (OperationId Id : A.Operations.ids())
    if (const Operation &Op = A.Operations[Id]; !Op.isInput() && !Op.isTwin())
      Placed.emplace_back(Id.index(), Work{Id, nullptr, Op.In});
  llvm::stable_sort(Placed, less_first());
  std::vector<Work> All;
  for (Work Next : make_second_range(Placed)) {
    Next.Stretch =
        All.empty() ? 0 : All.back().Stretch + (All.back().In != Next.In);
    All.push_back(Next);
  }
  return All;
}

Table<unsigned, Batch> mfdc::stretchesOf(const Table<Batch> &Batches) {
  Table<unsigned, Batch> Stretches;
  for (const Batch &B : Batches)
    Stretches.add(Stretches.empty() ? 0
                                    : Stretches.back() + ((&B)[-1].In != B.In));
  return Stretches;
}

static StringRef faultOf(const Assay &A, SectionId Id) {
  const Section &S = A.Sections[Id];
  if (S.Times == 0 || (S.If && (S.repeats() || S.Period != 0)))
    return "is a round that runs at least once, or else a way of an 'if'";
  if (S.Period != 0 && none_of(A.Operations, [&](const Operation &Op) {
        return !Op.isTwin() && Op.In.isValid() && A.isWithin(Op.In, Id);
      }))
    return "has a period, and so needs an operation";
  if (S.repeats() && A.repeatAround(S.Within).isValid())
    return "repeats within another that does";
  if (S.If) {
    const Operation &Read = A.Operations[S.If->Reading];
    if (Read.Kind != OperationKind::Detect ||
        (Read.Channels.empty() ? !S.If->Channel.empty()
                               : !is_contained(Read.Channels, S.If->Channel)))
      return "must test a 'detect', and one of its channels if it has any";
  }
  if (S.Follows.isValid()) {
    const Section &Before = A.Sections[S.Follows];
    auto Test = [](const Condition &C) {
      return std::tie(C.Reading, C.Channel, C.IsAbove, C.Threshold);
    };
    if (Before.Within != S.Within || Before.Period != S.Period ||
        Before.If.has_value() != S.If.has_value() ||
        (S.If && (Test(*S.If) != Test(*Before.If) || Before.Follows.isValid() ||
                  S.If->Holds == Before.If->Holds)))
      return "must follow a round of the same period, or the opposite way";
  }
  for (const Tie &T : S.Ties)
    if (!T.Other.isValid() || !A.isWithin(A.Operations[T.Own].In, Id) ||
        A.Operations[T.Other].isInput() || !(T.Other < T.Own) ||
        A.isWithin(A.Operations[T.Other].In, Id))
      return "needs an earlier result in 'for', for each of its own that it "
             "'gives'";
  return "";
}

Error mfdc::verifySections(const Design &D) {
  const Assay &A = D.assay();
  for (SectionId Id : A.Sections.ids())
    if (const StringRef Fault = faultOf(A, Id); !Fault.empty())
      return errorAt(A.Sections[Id].Loc,
                     "section " + quote(A.Sections[Id].Name) + " " + Fault);
  for (OperationId Id : A.Operations.ids()) {
    const Operation &Op = A.Operations[Id];
    if (Op.LaterNames.size() + 1 != A.timesOf(Op.In) ||
        (Op.isInput() && Op.In.isValid()))
      return errorAt(Op.Loc,
                     "an operation has a name in 'rounds' for each time "
                     "that its section repeats, and an input is in no "
                     "section");
    for (SectionId In = Op.In; In.isValid(); In = A.Sections[In].Within)
      if (A.Sections[In].If && !(A.Sections[In].If->Reading < Id))
        return errorAt(Op.Loc, Op.describe() + " depends on a later reading");
  }
  for (const Output &Out : A.Outputs)
    if (A.timesOf(Out.In) != 1)
      return errorAt(D.Modules[Out.Outlet].Loc,
                     "an output cannot leave in a section that repeats");
  for (const Step &S : D.Steps)
    for (OperationId Op : S.Running)
      if (A.Operations[Op].In != S.In)
        return errorAt(S.Loc, "a step is 'in' the section of its operations");
  return Error::success();
}
