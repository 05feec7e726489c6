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
    OfOperands.add(std::move(Operands));
    OfInputs.add(std::move(Inputs));
  }
}
