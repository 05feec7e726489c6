//===- FitLengths.cpp - Channels of a stated length -----------------------===//

#include "Analysis/BoxMetrics.h"
#include "IR/Library/Meander.h"
#include "Passes/Passes.h"

using namespace llvm;
using namespace mfdc;

static Error fitLengths(Design &D, PassContext &Context) {
  const BoxChannels &Routed = Context.Analyses.get<BoxChannels>();
  for (ModuleId Id : D.Modules.ids()) {
    Module &M = D.Modules[Id];
    const std::optional<Meander> Bends = Meander::of(M.Black);
    if (!Bends)
      continue;
    const Length Outside = Routed.lengthAround(D, Id);
    if (Outside + Bends->shortest() > Bends->Total && !D.boxes().MayResize)
      return stuckAt(M.Loc, "this channel should be " +
                                formatLength(Bends->Total) +
                                " long, but the layout needs " +
                                formatLength(Outside + Bends->shortest()) +
                                "; --allow-resize accepts that");
    Bends->draw(Bends->Total - Outside, M.Black);
    Context.count("channels");
  }
  return Error::success();
}

const PassInfo mfdc::FitLengthsPass = {
    "fit-lengths",
    "gives each channel of a stated length the bends that make up for it",
    Stage::FlowRouted,
    fitLengths,
    {},
    PassInfo::ForBoxes};
