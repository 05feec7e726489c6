//===- MeetSilicone.cpp - Giving up on a shallow ring ---------------------===//

#include "Analysis/Check/Extraction.h"
#include "Analysis/Physics/SiliconeLimits.h"
#include "Passes/Passes.h"

using namespace llvm;
using namespace mfdc;

static Error meetSilicone(Design &D, PassContext &Context) {
  // What is wrong with the mask is for 'check' to say.
  if (!hasSiliconeLimits(D) ||
      !Context.Analyses.get<DrawnNetwork>().Faults.empty())
    return Error::success();
  for (const SiliconeLimits::Shortfall &S :
       Context.Analyses.get<SiliconeLimits>().Unmet)
    if (SiliconeLimits::isOfDepth(S))
      return stuckAt(S.Loc, S.Fault);
  return Error::success();
}

const PassInfo mfdc::MeetSiliconePass = {
    "meet-silicone",
    "gets stuck if a fluid dries, is read through too little liquid, or has "
    "shares that misalignment spoils",
    Stage::Programmed,
    meetSilicone,
    {},
    PassInfo::ReadOnly | PassInfo::ForGeometricAssays | PassInfo::ForPlates};
