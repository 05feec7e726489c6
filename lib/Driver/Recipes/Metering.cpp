//===- Metering.cpp - Metering by geometry --------------------------------===//

#include "Driver/Recipes/Recipes.h"
#include "IR/Stage.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace mfdc;
using namespace mfdc::recipes;

std::string recipes::meterByGeometry(const Design &D,
                                     const PipelineChoices &Choices) {
  const bool IsMultiplexed = isMultiplexed(D, Choices);
  const std::string Finish =
      (IsMultiplexed ? multiplex(D, Choices) : "") + "frame-die";
  // The steps of a finished chip stay as they are given.
  if (!D.Steps.empty() && stageOf(D) >= Stage::ControlRouted)
    return Finish + ",check";

  std::string Passes;
  if (stageOf(D) < Stage::ControlRouted) {
    SmallVector<StringRef> Options;
    if (Choices.Work != Effort::Normal)
      Options.push_back(Choices.Work == Effort::Fast ? "effort=60"
                                                     : "effort=6000");
    if (IsMultiplexed)
      Options.push_back("multiplexed=1");
    Passes = "plan-volumes,order-work,allocate-loops" +
             (Options.empty() ? "" : "{" + join(Options, ",") + "}") +
             ",build-network,assign-inlets," + routeControl(Choices) + ",";
  }
  // The planner's times are estimates. Where the simulation objects to them,
  // more time is the cure.
  std::vector<std::string> Programs;
  for (const char *Slack : {"", "{slack=50}", "{slack=200}"})
    Programs.push_back(std::string("all(plan-fills") + Slack + "," + Finish +
                       ",simulate)");
  return Passes + "first-of(" + join(Programs, ",") + "),check";
}
