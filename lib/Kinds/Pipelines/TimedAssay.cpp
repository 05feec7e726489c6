//===- TimedAssay.cpp - Ways to lay out a timed assay ---------------------===//

#include "Analysis/PortRows.h"
#include "Kinds/Compilers.h"
#include "Kinds/Pipelines/Control.h"
#include "Kinds/Pipelines/Searches.h"

using namespace llvm;
using namespace mfdc;

/// Everything along one channel, folded to an aspect, or with 0 straight. That
/// has the fewest valves, but makes flows take turns.
static PassList bus(int Aspect, const PassList &Wire) {
  return inTurn({ConstructBusPass({Aspect}), Wire});
}

/// With KeepsTimes, the router gives up rather than delay an operation.
static PassList routeTasks(const PipelineChoices &Choices, bool KeepsTimes) {
  RouteTasksOptions Options;
  Options.ExpectsSharing = Choices.Inlets != Control::Direct;
  Options.KeepsTimes = KeepsTimes;
  return RouteTasksPass(Options);
}

static PassList assaySearches(const Design &D, const PipelineChoices &Choices,
                              const PassList &Wire, bool KeepsTimes) {
  const bool IsQuadratic = Choices.Place == Placer::Quadratic;
  const PassList Route{routeTasks(Choices, KeepsTimes), Wire};
  // A given placement comes first, and then a placer that the user asks for.
  PassList Ways = when(stageOf(D) >= Stage::Placed, search(Choices, 2, Route));
  if (Choices.Place == Placer::Ladder)
    return Ways;
  if (Choices.Place == Placer::Directed)
    for (int Gap : {6, 12})
      Ways += search(Choices, 2, {PlaceDirectedPass({/*Gap=*/Gap}), Route});

  const PassList Placed{IsQuadratic ? PassList(PlaceQuadraticPass)
                                    : anneal().moves(200).maxGap(12),
                        Route};
  PassList Search = search(Choices, 4, Placed);
  // Where delays are allowed, a bus often beats a search, and the quadratic
  // placer often gives a quicker program.
  if ((Choices.Place == Placer::Auto || Choices.Place == Placer::Milp) &&
      !KeepsTimes) {
    Search = cheapestOf(Keep::Cheapest,
                        {bestOf({1}, Placed), bus(2, Wire), bus(4, Wire)});
    if (Choices.Work != Effort::Fast)
      Search = cheapestOf(
          Keep::NoLarger,
          {Search, bestOf({}, Placed),
           bestOf({4, Keep::NoLarger}, {PlaceQuadraticPass, Route})});
    if (Choices.Work == Effort::High)
      Search = cheapestOf(Keep::Smallest, {Search, bestOf({32}, Placed)});
  }
  // Wide gaps route where tight ones do not.
  const PassList Roomy = IsQuadratic
                             ? PassList(PlaceQuadraticPass({/*Gap=*/12}))
                             : anneal().moves(200).minGap(12);
  return {Ways, Search, bestOfFixedSeeds(4, {Roomy, Route})};
}

/// A search with the ports in rows. A bus has its ports along its channel.
static PassList rowSearch(const Design &D, const PipelineChoices &Choices,
                          bool KeepsTimes) {
  const PassList Route{
      routeTasks(Choices, KeepsTimes), wire(D, Choices, PlanStatesPass),
      PlanStatesPass,
      when(D.Demanded.Die.has_value(), {FrameDiePass, MeetConstraintsPass})};
  if (stageOf(D) >= Stage::Placed)
    return when(hasPortsInColumns(D), search(Choices, 2, Route));
  const PassList Place =
      Choices.Place == Placer::Quadratic ? PassList(PlaceQuadraticPass)
      : Choices.Place == Placer::Directed
          ? PassList(PlaceDirectedPass({/*Gap=*/6}))
          : anneal().moves(200).maxGap(12).ports(PortPlacement::Rows);
  return when(Choices.Place != Placer::Ladder,
              search(Choices, 4, {Place, LineUpPortsPass, Route}));
}

PassList TimedAssayCompiler::pipeline(const Design &D,
                                      const PipelineChoices &Wanted) const {
  const PipelineChoices Choices = Wanted.with(PortStyle::Packed);
  PassList Finish = finishChip(D, Choices, PlanStatesPass);
  if (stageOf(D) >= Stage::ControlRouted)
    return Finish;
  // With its program, a layout is charged for the time that its flows take.
  const PassList Wire{wire(D, Choices, PlanStatesPass), PlanStatesPass};
  const bool HasTimes = any_of(
      D.operations(), [](const Operation &Op) { return Op.Start.has_value(); });
  PassList Ways = when(Wanted.wantsRows() && !D.Demanded.limitPorts(),
                       rowSearch(D, Wanted, HasTimes));
  // A layout that fits its die comes before one that is smaller but does not.
  if (D.Demanded.Die) {
    const PassList Fitting{Wire, FrameDiePass, MeetConstraintsPass};
    Ways += {assaySearches(D, Choices, Fitting, HasTimes),
             when(!HasTimes, bus(0, Fitting))};
  }
  // One that keeps the user's times comes before one with delays. The straight
  // bus never fails.
  Ways += {when(HasTimes, assaySearches(D, Choices, Wire, /*KeepsTimes=*/true)),
           assaySearches(D, Choices, Wire, /*KeepsTimes=*/false), bus(2, Wire),
           bus(0, Wire)};
  return {SchedulePass, ExtractFlowPathsPass, AssignPortsPass, firstOf(Ways),
          Finish};
}
