//===- MeetDeadlines.cpp - Giving up on a plan that is late ---------------===//

#include "Analysis/Waits.h"
#include "Passes/Passes.h"

using namespace llvm;
using namespace mfdc;

static Error meetDeadlines(Design &D, PassContext &Context) {
  if (D.Steps.empty())
    return errorAt(D.Loc, "pass 'meet-deadlines' needs a program; run "
                          "'plan-fills' first");
  ArrayRef<Remark> Missed = Context.Analyses.get<Waits>().Missed;
  return Missed.empty() ? Error::success()
                        : stuckAt(Missed.front().Loc, Missed.front().Message);
}

const PassInfo mfdc::MeetDeadlinesPass = {
    "meet-deadlines",
    "gets stuck if the program misses a 'within'",
    Stage::InletsAssigned,
    meetDeadlines,
    {},
    PassInfo::ReadOnly | PassInfo::ForGeometricAssays | PassInfo::ForPlates};
