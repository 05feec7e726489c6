//===- WidenControl.cpp - The widen-control pass --------------------------===//

#include "Analysis/Check/Check.h"
#include "Passes/Passes.h"

using namespace llvm;
using namespace mfdc;

static Error widenControl(Design &D, PassContext &Context) {
  const Rules &R = D.Deck;
  // A track must keep its distance from a valve on the next.
  const Length Width = std::min({R.TrackWidth, R.pitch() - R.Spacing,
                                 2 * (R.pitch() - R.Spacing) - R.ValveWidth});
  if (!R.isSilicone() || D.hasExits() || Width <= R.ControlWidth)
    return Error::success();
  Design Wide = D;
  for (ControlNet &Net : Wide.Controls)
    Net.Width = Net.Width != 0 ? Net.Width : Width;
  if (!keepsRules(Wide, Context.Threads))
    return Error::success();
  D = std::move(Wide);
  Context.count("lines", D.Controls.size());
  return Error::success();
}

const PassInfo mfdc::WidenControlPass = {
    "widen-control",
    "widens the control lines between their crossings, so that valves move "
    "sooner",
    Stage::ControlRouted,
    widenControl,
    {},
    PassInfo::ForChips | PassInfo::ForAssays | PassInfo::ForPlates};
