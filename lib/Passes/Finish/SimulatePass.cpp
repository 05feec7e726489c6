//===- SimulatePass.cpp - Giving up on a program --------------------------===//

#include "Analysis/Transport/Compositions.h"
#include "Passes/Passes.h"

using namespace llvm;
using namespace mfdc;

static Error simulate(Design &, PassContext &Context) {
  // What is wrong with the mask is for 'check' to say.
  if (!Context.Analyses.get<DrawnNetwork>().Faults.empty())
    return Error::success();
  Context.count("cells", Context.Analyses.get<DuctMesh>().Cells.size());
  const Violations Faults =
      Context.Analyses.get<Compositions>(Context.Threads).faults();
  if (Faults.empty())
    return Error::success();
  return stuckAt(Faults.front().Loc,
                 Faults.front().Rule + ": " + Faults.front().Message);
}

const PassInfo mfdc::SimulatePass = {
    "simulate",
    "follows the fluids through the drawn chip, and gets stuck if a "
    "concentration is out of tolerance",
    Stage::Programmed,
    simulate,
    {},
    PassInfo::ReadOnly | PassInfo::ForAssays | PassInfo::ForPlates};
