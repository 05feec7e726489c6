//===- MeetConstraints.cpp - Giving up on a layout, or a die --------------===//

#include "Analysis/ConstraintCheck.h"
#include "Passes/Passes.h"

using namespace llvm;
using namespace mfdc;

static Error meetConstraints(Design &, PassContext &Context) {
  std::vector<Remark> Broken = checkConstraints(Context.Analyses);
  if (Broken.empty())
    return Error::success();
  return make_error<Stuck>(
      Broken.front(), std::vector<Remark>(Broken.begin() + 1, Broken.end()));
}

static Error relaxDie(Design &D, PassContext &) {
  D.Demanded.DieIsRelaxed = D.Demanded.Die.has_value();
  return Error::success();
}

const PassInfo mfdc::MeetConstraintsPass = {
    "meet-constraints",
    "gets stuck if the layout so far breaks one of the user's constraints",
    Stage::Placed,
    meetConstraints,
    {},
    PassInfo::ReadOnly};

const PassInfo mfdc::RelaxDiePass = {
    "relax-die",
    "lets later passes lay the chip out freely, before it is put on its die",
    Stage::Protocol, relaxDie};
