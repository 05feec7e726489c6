//===- Silicone.cpp - What would not work in silicone ---------------------===//

#include "Analysis/Physics/LineDelays.h"
#include "Analysis/Physics/SiliconeLimits.h"
#include "Kinds/Warnings/Warnings.h"

using namespace llvm;
using namespace mfdc;

static std::string remedyForTiming(const Compilation &C,
                                   SiliconeLimits::Limit Of) {
  const Design &D = C.Result.design();
  if (D.kind() == DesignKind::TimedAssay)
    return Of == SiliconeLimits::Switching
               ? "set switching_time to " +
                     formatTime(C.Result.get<LineDelays>().settling(D.Deck)) +
                     " in the rules"
               : "set a longer pump_phase in the rules";
  if (!C.Given.Steps.empty())
    return "--retime with the chip's deck plans the program again, on the same "
           "mask";
  return any_of(D.operations(), [](const Operation &Op) { return Op.Within; })
             ? "no slower program kept the deadlines, so loosen them"
             : "no slower program kept the concentrations and the limits, so "
               "split the assay";
}

static std::string remedyFor(const Compilation &C,
                             const SiliconeLimits::Shortfall &S) {
  const Rules &R = C.Result.design().Deck;
  if (SiliconeLimits::isOfTiming(S))
    return remedyForTiming(C, S.Of);
  if (S.Of == SiliconeLimits::WaterLost)
    return "cover the slab with glass or parylene and set vapour_barrier in "
           "the rules, or shorten the step";
  if (!R.allowsDeepChannels())
    return "a push_up process has room for deep channels";
  if (stageOf(C.Given) >= Stage::ControlRouted)
    return "compile the source again for deep channels";
  if (S.Of == SiliconeLimits::Misalignment)
    return "align the layers more closely and set misalignment in the rules, "
           "or dilute less steeply";
  return S.Of == SiliconeLimits::ShallowReading
             ? "its loop is too small for a window, so read by fluorescence"
             : "raise chamber_height, use fewer lanes, or fill them one by one "
               "with --control=direct";
}

void mfdc::warnOfSilicone(const Compilation &C) {
  if (!hasSiliconeLimits(C.Result.design()))
    return;
  for (const SiliconeLimits::Shortfall &S :
       C.Result.get<SiliconeLimits>().Unmet)
    C.Diags.warn(S.Loc, S.Fault + "; " + remedyFor(C, S));
}
