//===- CheckPass.cpp - The checks as a pass -------------------------------===//

#include "Analysis/Check/Check.h"
#include "Analysis/ConstraintCheck.h"
#include "Analysis/KindAnalysis.h"
#include "Passes/Logic/LogicPass.h"

using namespace llvm;
using namespace mfdc;

static Error check(Design &D, PassContext &Context) {
  if (D.Logic && D.Deck.process() == Process::Membrane && !D.isLogicOnly())
    return errorAt(D.Loc, "a multiplexer cannot be milled: its latches need "
                          "valves that are normally open");
  if (D.hasExits() || D.Logic)
    if (Error E =
            requireLogic(D, &ControlLogic::Paths, "check", "assign-codes"))
      return E;
  ErrorLog Errors;
  for (const Remark &Each : checkConstraints(Context.Analyses))
    Errors.add(Each.Loc,
               Each.Message + (D.Logic ? "; the multiplexer is added above the "
                                         "layout, and keeps no constraint"
                                       : ""));
  if (!Errors.empty())
    return Errors.take();
  const Mask &M = Context.Analyses.get<Mask>(Context.Threads);
  Context.count("polygons", M.Flow.size() + M.Control.size());
  Violations Found = analysisOf(D).checkMask(
      Context.Analyses, M, Context.Analyses.get<MergedLayers>(),
      Context.Threads);
  if (Found.empty())
    Found = analysisOf(D).checkFluids(Context.Analyses, Context.Threads);
  return toError(Found, M, D.Deck);
}

const PassInfo mfdc::CheckPass = {
    "check",
    "checks the rules, the network and the program on the drawn polygons",
    Stage::Programmed,
    check,
    {},
    PassInfo::ReadOnly | OnLogic | PassInfo::ForBoxes | PassInfo::ForPlates};
