//===- Pipeline.cpp - Ways to lay out a timed assay -----------------------===//

#include "Analysis/PortRows.h"
#include "Kinds/TimedAssay/TimedAssay.h"

using namespace llvm;
using namespace mfdc;

/// Everything along one channel, folded to an aspect, or with 0 straight. That
/// has the fewest valves, but makes flows take turns.
static PassList bus(int Aspect, const PassList &Wire) {
  return inTurn(
      {with(ConstructBusPass, {optionIf(Aspect != 0, {"aspect", Aspect})}),
       Wire});
}

/// With KeepsTimes, the router gives up rather than delay an operation.
static PassList routeTasks(const PipelineChoices &Choices, bool KeepsTimes) {
  return with(RouteTasksPass,
              {optionIf(KeepsTimes, {"keep-times", 1}),
               optionIf(Choices.Inlets != Control::Direct, {"shared", 1}),
               {"effort", 24000}});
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
      Ways +=
          search(Choices, 2, {with(PlaceDirectedPass, {{"gap", Gap}}), Route});

  const PassList Placed{IsQuadratic ? PlaceQuadraticPass
                                    : with(PlaceSequencePairPass,
                                           {{"moves", 200}, {"max-gap", 12}}),
                        Route};
  PassList Search = search(Choices, 4, Placed);
  // Where delays are allowed, a bus often beats a search.
  if ((Choices.Place == Placer::Auto || Choices.Place == Placer::Milp) &&
      !KeepsTimes) {
    Search = cheapestOf(
        {}, {bestOf({{"runs", 1}}, Placed), bus(2, Wire), bus(4, Wire)});
    if (Choices.Work != Effort::Fast)
      Search = noLarger({Search, bestOf({}, Placed)});
    if (Choices.Work == Effort::High)
      Search = smallest({Search, bestOf({{"runs", 32}}, Placed)});
  }
  // Wide gaps route where tight ones do not.
  const PassList Roomy = IsQuadratic ? with(PlaceQuadraticPass, {{"gap", 12}})
                                     : with(PlaceSequencePairPass,
                                            {{"moves", 200}, {"min-gap", 12}});
  return {Ways, Search, bestOf({{"seed", 0}}, {Roomy, Route})};
}

/// A search with the ports in rows. A bus has its ports along its channel.
static PassList rowSearch(const Design &D, const PipelineChoices &Choices,
                          bool KeepsTimes) {
  const PassList Route{
      routeTasks(Choices, KeepsTimes), wire(D, Choices, PlanStatesPass),
      when(D.Demanded.Die.has_value(), {FrameDiePass, MeetConstraintsPass})};
  if (stageOf(D) >= Stage::Placed)
    return when(hasPortsInColumns(D), search(Choices, 2, Route));
  const PassList Place =
      Choices.Place == Placer::Quadratic ? PlaceQuadraticPass
      : Choices.Place == Placer::Directed
          ? with(PlaceDirectedPass, {{"gap", 6}})
          : with(PlaceSequencePairPass,
                 {{"moves", 200}, {"max-gap", 12}, {"ports", "rows"}});
  return when(Choices.Place != Placer::Ladder,
              search(Choices, 4, {Place, LineUpPortsPass, Route}));
}

PassList TimedAssayKind::pipeline(const Design &D,
                                  const PipelineChoices &Wanted) const {
  const PipelineChoices Choices = Wanted.with(PortStyle::Packed);
  PassList Finish = finishChip(D, Choices, PlanStatesPass);
  if (stageOf(D) >= Stage::ControlRouted)
    return Finish;
  const PassList Wire = wire(D, Choices, PlanStatesPass);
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
