//===- Homes.cpp - Fluids that keep their place ---------------------------===//

#include "Passes/Metering/Homes.h"
#include "IR/Rounds.h"
#include "llvm/ADT/IntEqClasses.h"

using namespace llvm;
using namespace mfdc;

Homes::Homes(const Assay &A)
    : Of(A.Batches.size()), StandIns(A.Batches.size()) {
  Table<BatchId, Operation> MadeBy(A.Operations.size());
  for (BatchId Id : A.Batches.ids())
    for (OperationId Op : A.Batches[Id].Runs)
      MadeBy[Op] = Id;
  IntEqClasses Classes(A.Batches.size());
  Table<char, Batch> HasHome(A.Batches.size());
  auto Join = [&](BatchId X, BatchId Y) {
    Classes.join(X.index(), Y.index());
    HasHome[X] = HasHome[Y] = true;
  };
  // Joins the batches on one way from First to Last, if there is any.
  auto JoinBetween = [&](auto &Self, BatchId First, BatchId Last) -> bool {
    const bool Descends =
        Last == First || any_of(A.Batches[Last].Charges, [&](const Charge &C) {
          return C.isStored() && !(C.From < First) && Self(Self, First, C.From);
        });
    if (Descends)
      Join(First, Last);
    return Descends;
  };
  for (const Section &S : A.Sections)
    for (const Tie &T : S.Ties) {
      const BatchId Own = MadeBy[A.fluidOf(T.Own)],
                    Other = MadeBy[A.fluidOf(T.Other)];
      if (!Own.isValid() || !Other.isValid())
        continue;
      Join(Own, Other);
      JoinBetween(JoinBetween, Other, Own);
      if (S.If)
        StandIns[Own].push_back(Other);
    }
  // A last feed takes the home too, and so needs no copy of the fluid.
  for (BatchId Id : A.Batches.ids()) {
    const Batch &B = A.Batches[Id];
    for (const Charge &C : B.liquids())
      if (C.isStored() && HasHome[C.From] && B.shareOf(C) > 0.5 &&
          !B.Runs.empty() && A.fluidOf(B.Runs.front()) == B.Runs.front() &&
          none_of(drop_begin(A.Batches, Id.index() + 1),
                  [&](const Batch &Later) {
                    return !excludeEachOther(A, B.In, Later.In) &&
                           any_of(Later.Charges, [&](const Charge &Own) {
                             return Own.From == C.From;
                           });
                  }))
        Join(Id, C.From);
  }
  // What is read in each round must not make room between them.
  for (const Batch &B : A.Batches)
    for (const Charge &C : B.Charges)
      if (C.isStored() && A.timesOf(B.In) > 1 &&
          A.repeatAround(A.Batches[C.From].In) != A.repeatAround(B.In))
        HasHome[C.From] = true;
  for (BatchId Id : A.Batches.ids())
    if (HasHome[Id])
      Of[Id] = BatchId(Classes.findLeader(Id.index()));
}

const Charge *Homes::chargeAtHome(const Table<Batch> &Batches,
                                  BatchId Id) const {
  const Charge *Found = nullptr;
  for (const Charge &C : Batches[Id].Charges)
    if (C.isStored() && Of[Id].isValid() && Of[C.From] == Of[Id] &&
        (!Found || C.Parts > Found->Parts))
      Found = &C;
  return Found;
}
