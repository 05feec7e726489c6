//===- MeetConstraints.cpp - Giving up on a layout, or a die --------------===//

#include "Analysis/ConstraintCheck.h"
#include "Analysis/Crossings.h"
#include "Passes/Passes.h"

using namespace llvm;
using namespace mfdc;

static Error meetConstraints(Design &D, const MeetConstraintsOptions &Options,
                             PassContext &Context) {
  if (Options.AsksForPlane)
    return Context.Analyses.get<Crossings>().all().empty()
               ? Error::success()
               : stuckAt(D.Loc, "flow channels cross");
  if (Options.AsksForWafer) {
    const Rect Least = leastDie(Context.Analyses);
    return fitsWafer(Least.High - Least.Low)
               ? Error::success()
               : stuckAt(D.Loc, "the layout does not fit on a 100 mm wafer");
  }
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

const PassWith<MeetConstraintsOptions> mfdc::MeetConstraintsPass = {
    "meet-constraints",
    "gets stuck if the layout so far breaks one of the user's constraints",
    Stage::Placed, withOptions<meetConstraints>,
    PassInfo::ReadOnly | PassInfo::ForPlates};

const PassInfo mfdc::RelaxDiePass = {
    "relax-die",
    "lets later passes lay the chip out freely, before it is put on its die",
    Stage::Protocol, relaxDie};
