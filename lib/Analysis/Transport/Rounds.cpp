//===- Rounds.cpp - Compositions round by round ---------------------------===//

#include "Analysis/Transport/Rounds.h"

using namespace llvm;
using namespace mfdc;

Table<std::vector<Shares>, Operation>
mfdc::followRounds(const Assay &A, const Recipes &Ideal, const Outcome *Run) {
  Table<std::vector<Shares>, Operation> All(A.Operations.size());
  Table<Shares, Operation> Now = Ideal.OfInputs;
  auto Make = [&](OperationId Id) {
    if (!Ideal.Varies[Id]) {
      if (Run && !A.Operations[Id].isInput())
        Now[Id] = Run->Found[Id];
      return;
    }
    Shares Own;
    for (auto [Operand, Share] : Ideal.OfOperands[Id])
      blend(Own, Now[Operand],
            Share * (Run && Ideal.Fluid[Id] == Id
                         ? 1 + Run->Misses[Id].at(Operand)
                         : 1));
    All[Id].push_back(Now[Id] = std::move(Own));
  };
  const std::vector<OperationId> Ids = A.Operations.ids();
  std::vector<char> IsDone(A.Sections.size());
  for (OperationId First : Ids) {
    const SectionId Loop = A.repeatAround(A.Operations[First].In);
    if (!Loop.isValid())
      Make(First);
    if (!Loop.isValid() || std::exchange(IsDone[Loop.index()], true))
      continue;
    // The lanes of one section may stand apart, with their own starts between.
    std::vector<OperationId> Body;
    for (OperationId Id : drop_begin(Ids, First.index()))
      if (A.isWithin(A.Operations[Id].In, Loop))
        Body.push_back(Id);
    for (OperationId Id : Ids)
      if (First < Id && Id < Body.back() && !Ideal.Varies[Id])
        Make(Id);
    for (unsigned Round = 0; Round != A.Sections[Loop].Times; ++Round) {
      for (const Tie &T :
           Round == 0 ? None : makeArrayRef(A.Sections[Loop].Ties))
        Now[Ideal.Fluid[T.Other]] = Now[T.Own];
      for_each(Body, Make);
    }
  }
  return All;
}
