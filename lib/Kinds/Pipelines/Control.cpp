//===- Control.cpp - The passes of the control layer ----------------------===//

#include "Kinds/Pipelines/Control.h"
#include "IR/KindStructure.h"
#include "Kinds/Compilers.h"
#include "Kinds/Pipelines/Searches.h"
#include "Passes/KindCosts.h"

using namespace llvm;
using namespace mfdc;

static ControlEnds endsFor(const PipelineChoices &Choices) {
  return Choices.Inlets == Control::Multiplexed ? ControlEnds::Edge
         : Choices.wantsRows()                  ? ControlEnds::Rows
                                                : ControlEnds::Punches;
}

PassList mfdc::routeControl(const PipelineChoices &Choices) {
  return RouteControlPass({endsFor(Choices)});
}

/// A shared inlet that will not route is split again.
static PassList routeShared(const PipelineChoices &Choices) {
  return retry(4, routeControl(Choices), SplitInletsPass);
}

static PassList refine(const PipelineChoices &Choices) {
  return RefinePass({/*Gain=*/3, Choices.wantsRows()});
}

/// Sharing needs the program's states. Inlets, outlets and the arms of a bank
/// can each have a code.
static PassList prepareSharing(const PipelineChoices &Choices,
                               const PassList &Plan, bool Codes) {
  PassList Passes{Plan, DropValvesPass};
  for (int Round = 0; Codes && Round != 3; ++Round)
    Passes += {CodeArmsPass({Choices.wantsRows()}), Plan};
  return Passes;
}

PassList mfdc::wire(const Design &D, const PipelineChoices &Choices,
                    const PassList &Plan) {
  // Positions and inlets that are given stay as they are.
  const bool MayMove = stageOf(D) < Stage::Placed,
             Shares = Choices.Inlets != Control::Direct &&
                      stageOf(D) < Stage::InletsAssigned,
             SavesInlets = Choices.Inlets == Control::Coded;
  PassList Shared =
      prepareSharing(Choices, Plan,
                     SavesInlets && MayMove &&
                         (costsOf(D).passTraits() & CodeArmsPass.Traits) != 0);
  Shared += when((costsOf(D).passTraits() & AllocatePinsPass.Traits) != 0 &&
                     (Choices.Place == Placer::Milp || !D.Bundles.empty()),
                 AllocatePinsPass);
  // Packed punches leave room for long wires, unless the chip is large.
  constexpr size_t FewModules = 32;
  const PassList Share{SavesInlets || (!Choices.wantsRows() && !D.Protocol &&
                                       D.Modules.size() <= FewModules)
                           ? SharePressurePass({/*Reach=*/800})
                           : SharePressurePass({}),
                       routeShared(Choices)};
  // The first wires decide which others can still be drawn.
  Shared += SavesInlets && Choices.Work == Effort::High
                ? bestOf({3, Keep::FewestInlets}, Share)
                : Share;
  return {when(MayMove, PlacePumpsPass),
          InsertValvesPass,
          when(Choices.Diagonal, RouteDiagonalPass),
          AssignInletsPass,
          Shares ? Shared : routeControl(Choices),
          when(MayMove && !structureOf(D).layoutConstraints(D).shapeLayout(),
               refine(Choices))};
}

PassList mfdc::wireTiers(const PipelineChoices &Choices) {
  SharePressureOptions Sharing;
  Sharing.IsRow = true;
  // A line's delay grows with the square of its length.
  Sharing.Span = 400;
  const PassList Share{prepareSharing(Choices,
                                      PlanProgramPass({/*FlowsTogether=*/true}),
                                      Choices.Inlets == Control::Coded),
                       SharePressurePass(Sharing)};
  const PassList Plain{routeShared(Choices), refine(Choices)};
  // Punches fill the hollows of a folded strip, if their wires can get there.
  // A gap of 16 tracks holds one row of them with its wires, and 24 hold two.
  auto FoldFirst = [&](int64_t Gap, ControlEnds Ends) {
    return inTurn({FoldPass({Gap}), RouteControlPass({Ends}), refine(Choices)});
  };
  auto FoldLast = [&](const PassList &Route) {
    return inTurn({Route, FoldPass, refine(Choices)});
  };
  PassList Route = Plain;
  if (Choices.Inlets == Control::Multiplexed)
    Route = firstOf({FoldFirst(16, ControlEnds::Edge), inTurn(Plain)});
  else if (!Choices.wantsRows())
    Route =
        firstOf({cheapestOf(Keep::Cheapest,
                            {FoldFirst(16, ControlEnds::Punches),
                             FoldFirst(24, ControlEnds::Around),
                             FoldLast({RouteControlPass({ControlEnds::Around}),
                                       refine(Choices)})}),
                 FoldLast(Plain)});
  return {InsertValvesPass, AssignInletsPass,
          when(Choices.Inlets != Control::Direct, Share), Route};
}

PassList mfdc::punchAgain(const PipelineChoices &Choices) {
  const PassList Again = inTurn(
      {RouteControlPass({endsFor(Choices), /*Again=*/true}), refine(Choices)});
  return when(Choices.Inlets != Control::Multiplexed,
              cheapestOf(Keep::NoLarger, {refine(Choices), Again}));
}

/// From a state matrix to a multiplexer and its slices.
static PassList buildMultiplexer(const PipelineChoices &Choices) {
  const LogicChoices &Logic = Choices.Logic;
  const bool HasCodes = Logic.Method == LogicMethod::Codes;
  const PassList Codes = AssignCodesPass(
                     {/*Valves=*/25, /*Work=*/byEffort(Choices, 5, 30, 500)}),
                 MultiControl{ChooseCombinationsPass(
                                  {Choices.Work == Effort::High
                                       ? CombinationMethod::Ilp
                                       : CombinationMethod::Heuristic}),
                              AssignPatternsPass,
                              when(Logic.IsFaultTolerant,
                                   TunePatternsPass({/*Moves=*/byEffort(
                                       Choices, 200, 5000, 20000)})),
                              BuildForestPass};
  return {DeriveSwitchingPass, HasCodes ? Codes : MultiControl,
          when(Logic.IsFaultTolerant, AddBackupsPass({/*Shares=*/!HasCodes})),
          when(Logic.IsDoubled, DoubleValvesPass), PlanSlicesPass};
}

PassList mfdc::multiplex(const PipelineChoices &Choices) {
  const LogicChoices &Logic = Choices.Logic;
  const ExtractStatesOptions Defaults;
  return {when(Logic.MultiplexesPumps.value_or(true), MultiplexPumpsPass),
          ExtractStatesPass({Logic.SliceTime.value_or(Defaults.SliceTime),
                             Logic.HoldTime.value_or(Defaults.HoldTime)}),
          buildMultiplexer(Choices)};
}

PassList mfdc::finishChip(const Design &D, const PipelineChoices &Choices,
                          const PassList &Plan) {
  // The mask and the steps of a finished chip stay as they are given.
  const bool IsNew = stageOf(D) < Stage::ControlRouted, IsNetlist = !D.Protocol;
  const PassList Program{when(IsNew, WidenControlPass), Plan,
                         when(IsNew && IsNetlist, DeepenBusesPass),
                         when(IsNew || D.Steps.empty(),
                              TimeStepsPass({/*SuitsSilicone=*/IsNetlist}))};
  // A multiplexer follows from the program, and the die must hold it.
  if (multiplexes(D, Choices))
    return {Program, multiplex(Choices), FrameDiePass, CheckPass};
  return {FrameDiePass, Program, CheckPass};
}

PassList ValveStatesCompiler::pipeline(const Design &,
                                       const PipelineChoices &Choices) const {
  return {
      when(Choices.Logic.MultiplexesPumps.value_or(false), MultiplexPumpsPass),
      buildMultiplexer(Choices), FrameDiePass, CheckPass};
}
