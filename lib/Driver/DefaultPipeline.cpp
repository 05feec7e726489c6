//===- DefaultPipeline.cpp - The passes that mfdc runs --------------------===//

#include "Driver/DefaultPipeline.h"
#include "Driver/Recipes/Recipes.h"
#include "IR/Stage.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace mfdc;
using namespace mfdc::recipes;

bool mfdc::isMultiplexed(const Design &D, const PipelineChoices &Choices) {
  return D.Logic || D.hasExits() ||
         (Choices.Inlets == Control::Multiplexed && !D.Boxes);
}

std::string mfdc::defaultPipeline(const Design &D,
                                  const PipelineChoices &Choices) {
  if (D.Boxes)
    return stageOf(D) >= Stage::FlowRouted
               ? "frame-die,check"
               : std::string(D.Boxes->Banks.empty() ? "" : "fuse-banks,") +
                     "expand-nets,embed," +
                     (D.isCircuit() ? "split-junctions," : "") + "first-of(" +
                     join(waysForBoxes(D, Choices), ",") + "),frame-die,check";
  if (D.isLogicOnly())
    return multiplex(D, Choices) + "frame-die,check";
  if (D.metersByGeometry())
    return meterByGeometry(D, Choices);
  // The steps of a finished chip stay as they are given.
  const bool HasSteps = !D.Steps.empty() && stageOf(D) >= Stage::ControlRouted;
  std::string Plan =
                  std::string(D.Protocol ? "plan-states," : "plan-program,") +
                  (HasSteps ? "" : "time-steps,"),
              Finish = isMultiplexed(D, Choices)
                           ? Plan + multiplex(D, Choices) + "frame-die,check"
                           : "frame-die," + Plan + "check";
  if (stageOf(D) >= Stage::ControlRouted)
    return Finish;
  if (D.Protocol)
    return "schedule,extract-flow-paths,assign-ports,first-of(" +
           join(waysForAssay(D, Choices), ",") + ")," + Finish;
  return "planarize,first-of(" + join(waysForChip(D, Choices), ",") + ")," +
         Finish;
}
