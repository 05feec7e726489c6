//===- Recipes.cpp - What each fluid should hold --------------------------===//

#include "Analysis/Recipes.h"

using namespace llvm;
using namespace mfdc;

void mfdc::blend(Shares &Into, const Shares &Fluid, double Part) {
  for (const auto &[Ingredient, Share] : Fluid)
    Into[Ingredient] += Share * Part;
}

Recipes::Recipes(const Design &D) {
  const Assay &A = D.assay();
  Varies.resize(A.Operations.size());
  for (const Section &S : A.Sections)
    for (const Tie &T : S.Ties)
      Varies[T.Own] = true;
  for (OperationId Id : A.Operations.ids()) {
    const Operation &Op = A.Operations[Id];
    Shares Operands, Inputs;
    if (Op.isInput())
      Inputs[Id] = 1;
    for (size_t I = Op.replacesLiquid(); I != Op.Operands.size(); ++I) {
      Operands[Fluid[Op.Operands[I]]] += Op.shareOf(I);
      blend(Inputs, OfInputs[Op.Operands[I]], Op.shareOf(I));
    }
    Fluid.add(Op.Kind == OperationKind::Detect ? Fluid[Op.Operands.front()]
                                               : Id);
    Varies[Id] |=
        A.timesOf(Op.In) > 1 ||
        any_of(Op.Operands, [&](OperationId Each) { return Varies[Each]; });
    ArrayRef<OperationId> Liquids =
        makeArrayRef(Op.Operands).drop_front(Op.replacesLiquid());
    const OperationId *Carrier = std::min_element(
        Liquids.begin(), Liquids.end(), [&](OperationId X, OperationId Y) {
          auto RankOf = [&](OperationId Each) {
            return std::pair(!A.Operations[Sample[Each]].IsPrecious,
                             A.Operations[Each].isInput());
          };
          return RankOf(X) < RankOf(Y);
        });
    Sample.add(Op.isInput() ? Id : OperationId(Sample[*Carrier]));
    Origin.add(Op.isInput() ? OperationId()
               : A.Operations[*Carrier].isInput()
                   ? Id
                   : OperationId(Origin[*Carrier]));
    OfOperands.add(std::move(Operands));
    OfInputs.add(std::move(Inputs));
  }
}
