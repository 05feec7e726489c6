//===- TimeSpent.cpp - Where an assay's time goes -------------------------===//

#include "Analysis/TimeSpent.h"
#include "Analysis/ControlFlow.h"
#include "Analysis/TimeBound.h"
#include "IR/BatchRole.h"
#include "llvm/ADT/MapVector.h"

using namespace llvm;
using namespace mfdc;

/// What a step is for, as far as no operation asks for its time.
static TimeSpent::Cause causeOf(const Design &D, const Step &S) {
  if (S.Serves.isValid() && is<role::Rinse>(D.batches()[S.Serves]))
    return TimeSpent::Cause::Reloading;
  if (!S.Flows.empty() || !S.Tasks.empty())
    return TimeSpent::Cause::Flowing;
  return S.Cycling.empty() ? TimeSpent::Cause::Switching
                           : TimeSpent::Cause::Stirring;
}

TimeSpent::TimeSpent(const Design &D) {
  const Assay &A = D.assay();
  Table<char, Operation> IsOnChain(A.Operations.size());
  const PacedRounds Paced(A);
  Asked = Paced.Time;
  for (OperationId Id : longestChain(A))
    if (const Operation &Op = A.Operations[Id]; !Paced.contain(Op.In)) {
      IsOnChain[Id] = true;
      Asked += Op.Time * A.timesOf(Op.In);
    }
  Table<Millis, Operation> Left;
  for (const Operation &Op : A.Operations)
    Left.add(Op.Time);

  std::map<Cause, MapVector<const char *, Millis>> ByStatement;
  for (const Step &S : D.Steps) {
    if (Paced.contain(S.In))
      continue;
    Millis OfChain = 0, OfAny = 0;
    SMLoc Loc = S.Serves.isValid() ? A.Batches[S.Serves].Loc
                : S.Tasks.empty()  ? D.Loc
                                   : A.Tasks[S.Tasks.front()].Loc;
    for (OperationId Op : S.Running) {
      const Millis Own = std::min(S.Time, Left[Op]);
      Left[Op] -= Own;
      OfChain = IsOnChain[Op] ? Own : OfChain;
      OfAny = std::max(OfAny, Own);
      Loc = A.Operations[Op].Loc;
    }
    ByStatement[Cause::InTurn][Loc.getPointer()] +=
        (OfAny - OfChain) * timesOf(D, S);
    ByStatement[causeOf(D, S)][Loc.getPointer()] +=
        (S.Time - OfAny) * timesOf(D, S);
  }
  for (const auto &[On, Statements] : ByStatement) {
    const char *Most =
        std::max_element(Statements.begin(), Statements.end(), less_second())
            ->first;
    Loss &Own = Losses.emplace_back(Loss{On, 0, SMLoc::getFromPointer(Most)});
    for (Millis Time : make_second_range(Statements))
      Own.Time += Time;
  }
  llvm::stable_sort(
      Losses, [](const Loss &X, const Loss &Y) { return X.Time > Y.Time; });
}
