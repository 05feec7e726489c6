//===- Chip.cpp - A netlist's pipeline, under the user's limits -----------===//

#include "Kinds/Compilers.h"
#include "Kinds/Pipelines/Control.h"
#include "Kinds/Pipelines/FreeLayouts.h"
#include "Kinds/Pipelines/Searches.h"
#include "Passes/Address/WellArray.h"

using namespace llvm;
using namespace mfdc;

/// A free layout that is then held to the limits on the die and the ports: the
/// usual one, or with Hard the nearest of many.
static PassList withinLimits(Design D, PipelineChoices Choices, bool Hard) {
  D.Demanded.DieIsRelaxed = true;
  if (Hard)
    Choices.Work = Effort::High;
  PassList Layout = firstOf(freeWays(D, Choices));
  // The ladder is long and low, which suits some dies.
  if (Hard && stageOf(D) < Stage::Placed)
    Layout =
        cheapestOf(Keep::Cheapest,
                   {Layout, inTurn({PlanarizePass, narrowLadder(D, Choices)})});
  return inTurn({RelaxDiePass, Layout, FrameDiePass, MeetConstraintsPass});
}

/// Where only the ports are limited: as the user wishes, with codes, and last
/// the fewest ports of many layouts.
static PassList waysWithinPorts(const Design &D,
                                const PipelineChoices &Wanted) {
  const bool MayCode =
      Wanted.Inlets == Control::Shared && D.Demanded.MostInlets;
  const PipelineChoices Fewer = MayCode ? Wanted.with(Control::Coded) : Wanted;
  PassList Ways{withinLimits(D, Wanted, /*Hard=*/false),
                when(MayCode, withinLimits(D, Fewer, /*Hard=*/false))};
  if (!D.Demanded.MostInlets)
    return {Ways,
            withinLimits(D, Wanted.with(PortStyle::Packed), /*Hard=*/true)};
  PipelineChoices Hard = Fewer;
  Hard.Work = Effort::High;
  return {Ways, withinLimits(D, Hard, /*Hard=*/false)};
}

/// Nothing may be moved to make room, and no construction keeps constraints, so
/// each way is a fresh search with more room.
static PassList waysUnderConstraints(const Design &D,
                                     const PipelineChoices &Wanted) {
  const Constraints &C = D.Demanded;
  if (!C.shapeLayout())
    return waysWithinPorts(D, Wanted);
  const PipelineChoices Choices = Wanted.with(PortStyle::Packed);
  const PassList Route{MeetConstraintsPass, RouteFlowPass, wireChip(D, Choices),
                       FrameDiePass, MeetConstraintsPass};
  auto Search = [&](const PassList &Place) {
    return search(Choices, 6, {PlanarizePass, Place, Route});
  };
  const AnnealedPlacement Tight = anneal().minGap(3).maxGap(12),
                          Roomy =
                              anneal().minGap(6).maxGap(16).leftwardWeight(100);
  // A given placement comes first. A free layout is the smallest, if only the
  // die is limited.
  PassList Ways = when(stageOf(D) >= Stage::Placed, inTurn(Route));
  if (!C.holdParts())
    Ways +=
        {when(Wanted.wantsRows(), withinLimits(D, Wanted, /*Hard=*/false)),
         withinLimits(D, Choices, /*Hard=*/false),
         when(C.MostInlets && Wanted.Inlets == Control::Shared,
              {withinLimits(D, Wanted.with(Control::Coded), /*Hard=*/false),
               withinLimits(D, Choices.with(Control::Coded), /*Hard=*/false)})};
  Ways += Search(Tight);
  // Ports on edges fence the control punches in.
  if (!C.Edges.empty())
    Ways += {Search(Tight.margin(8)), Search(Tight.margin(18)),
             Search(Roomy.margin(36))};
  Ways += {Search(Tight.inset(0)), Search(Roomy)};
  // The last way says how much the die lacks.
  if (!C.holdParts())
    Ways += {bestOf({32}, {PlanarizePass, Tight.inset(0), Route}),
             withinLimits(D, Choices, /*Hard=*/true)};
  else if (C.Die)
    Ways += inTurn(
        {RelaxDiePass, firstOf({Search(Tight), Search(Roomy.margin(18))})});
  return Ways;
}

static bool wantsArray(const Design &D, const PipelineChoices &Choices) {
  const bool SavesLines =
      Choices.Inlets == Control::Coded ||
      (Choices.Inlets == Control::Shared && D.Demanded.MostInlets);
  return Choices.Place == Placer::Auto &&
         (SavesLines || Choices.Inlets == Control::Shared) &&
         likeWellsOf(D).size() >=
             (SavesLines ? LeastCodedWells : LeastArrayWells) &&
         !errorToBool(findWellArray(D).takeError());
}

static PassList arrayWay(const Design &D) {
  return {when(D.Demanded.Die.has_value(), RelaxDiePass), AddressWellsPass,
          AssignInletsPass,
          firstOf({RouteControlPass({ControlEnds::Rows}),
                   RouteControlPass({ControlEnds::Punches})}),
          when(D.Demanded.Die || D.Demanded.limitPorts(),
               {FrameDiePass, MeetConstraintsPass})};
}

PassList ChipCompiler::pipeline(const Design &D,
                                const PipelineChoices &Choices) const {
  PassList Finish = finishChip(D, Choices, PlanProgramPass);
  if (stageOf(D) >= Stage::ControlRouted)
    return Finish;
  if (stageOf(D) == Stage::Netlist && D.Demanded.Arranged)
    return {arrayWay(D), Finish};
  // An array that cannot be tiled is the user's to mend, and no way round it is
  // tried.
  const PassList Searched{
      when(!D.Arrays.empty() && stageOf(D) < Stage::Placed,
           {PlanarizePass, TileArraysPass}),
      firstOf(D.Demanded.shapeLayout() || D.Demanded.limitPorts()
                  ? waysUnderConstraints(D, Choices)
                  : freeWays(D, Choices))};
  if (stageOf(D) != Stage::Netlist || !wantsArray(D, Choices))
    return {Searched, Finish};
  // A search needs about a solenoid a well, and takes minutes for many.
  const size_t Wells = likeWellsOf(D).size();
  return {Wells > std::min<size_t>(ManyModules / 2,
                                   D.Demanded.MostInlets.value_or(Wells))
              ? arrayWay(D)
              : firstOf({inTurn(arrayWay(D)), inTurn(Searched)}),
          Finish};
}
