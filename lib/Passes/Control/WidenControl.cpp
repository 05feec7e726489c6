//===- WidenControl.cpp - The widen-control pass --------------------------===//

#include "Analysis/Check/Check.h"
#include "Analysis/ControlTracks.h"
#include "Passes/Passes.h"

using namespace llvm;
using namespace mfdc;

static Error widenControl(Design &D, PassContext &Context) {
  const Length Width = widestTrack(D.Deck);
  if (Width == 0 || D.hasExits() ||
      none_of(D.Controls, [](const ControlNet &Net) { return Net.Width == 0; }))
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
