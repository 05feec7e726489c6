//===- UnrollRounds.cpp - The unroll-rounds pass --------------------------===//

#include "IR/Rounds.h"
#include "Passes/Passes.h"

using namespace llvm;
using namespace mfdc;

static Error unrollRounds(Design &D, PassContext &Context) {
  Assay &A = D.assay();
  if (!onlyRepeats(A) || !A.Batches.empty() || A.lanes() > 1)
    return errorAt(D.Loc, "only a protocol with no 'every', 'if', lanes or "
                          "batches can have its rounds written out");
  unrollLoops(A);
  Context.count("operations", A.Operations.size());
  return Error::success();
}

const PassInfo mfdc::UnrollRoundsPass = {
    "unroll-rounds",
    "writes out the rounds that a loop of feeds has only once",
    Stage::Protocol,
    unrollRounds,
    {},
    PassInfo::ForGeometricAssays};
