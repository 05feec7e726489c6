//===- ControlPipeline.cpp - The passes of the control layer --------------===//

#include "Kinds/Valved/Valved.h"

using namespace llvm;
using namespace mfdc;

PassList mfdc::routeControl(const PipelineChoices &Choices) {
  return with(RouteControlPass,
              {optionIf(Choices.Inlets == Control::Multiplexed, {"to", "edge"}),
               optionIf(Choices.wantsRows(), {"to", "rows"})});
}

PassList mfdc::wire(const Design &D, const PipelineChoices &Choices,
                    const PassList &Plan) {
  // Positions and inlets that are given stay as they are.
  const bool MayMove = stageOf(D) < Stage::Placed,
             Shares = Choices.Inlets != Control::Direct &&
                      stageOf(D) < Stage::InletsAssigned;
  // Sharing needs the program's states. A shared inlet that will not route is
  // split again.
  const PassOption Rows = optionIf(Choices.wantsRows(), {"rows", 1});
  PassList Shared{Plan, DropValvesPass};
  // Inlets, outlets and the arms of a bank can each have a code. Long wires
  // then join the arm valves on a bank's two sides.
  const bool Codes = Choices.Inlets == Control::Coded && MayMove &&
                     (kindOf(D).facts().PassTraits & CodeArmsPass.Traits) != 0;
  for (int Round = 0; Codes && Round != 3; ++Round)
    Shared += {with(CodeArmsPass, {Rows}), Plan};
  Shared +=
      when((kindOf(D).facts().PassTraits & AllocatePinsPass.Traits) != 0 &&
               (Choices.Place == Placer::Milp || !D.Bundles.empty()),
           AllocatePinsPass);
  const bool SavesInlets = Choices.Inlets == Control::Coded;
  const PassList Share{
      with(SharePressurePass, {optionIf(SavesInlets, {"reach", 800})}),
      retry(4, routeControl(Choices), SplitInletsPass)};
  // The first wires decide which others can still be drawn.
  Shared += SavesInlets && Choices.Work == Effort::High
                ? bestOf({{"runs", 3}, {"keep", "fewest-inlets"}}, Share)
                : Share;
  return {when(MayMove, PlacePumpsPass),
          InsertValvesPass,
          when(Choices.Diagonal, RouteDiagonalPass),
          AssignInletsPass,
          Shares ? Shared : routeControl(Choices),
          when(MayMove && !kindOf(D).layoutConstraints(D).shapeLayout(),
               with(RefinePass, {Rows}))};
}

PassList mfdc::buildMultiplexer(const PipelineChoices &Choices) {
  const LogicChoices &Logic = Choices.Logic;
  const PassList
      Codes =
          with(AssignCodesPass,
               {optionIf(Choices.Work != Effort::Normal,
                         {"work", Choices.Work == Effort::Fast ? 5 : 500})}),
      MultiControl{
          with(ChooseCombinationsPass,
               {optionIf(Choices.Work == Effort::High, {"method", "ilp"})}),
          AssignPatternsPass,
          when(Logic.IsFaultTolerant,
               with(TunePatternsPass,
                    {optionIf(Choices.Work != Effort::Normal,
                              {"moves",
                               Choices.Work == Effort::Fast ? 200 : 20000})})),
          BuildForestPass};
  return {
      DeriveSwitchingPass,
      Logic.Method == LogicMethod::Codes ? Codes : MultiControl,
      when(Logic.IsFaultTolerant,
           with(AddBackupsPass,
                {optionIf(Logic.Method != LogicMethod::Codes, {"share", 1})})),
      when(Logic.IsDoubled, DoubleValvesPass), PlanSlicesPass};
}

PassList mfdc::multiplex(const PipelineChoices &Choices) {
  const LogicChoices &Logic = Choices.Logic;
  const ControlLogic Defaults;
  return {when(Logic.MultiplexesPumps.value_or(true), MultiplexPumpsPass),
          with(ExtractStatesPass,
               {{"slice", Logic.SliceTime.value_or(Defaults.SliceTime)},
                {"hold", Logic.HoldTime.value_or(Defaults.HoldTime)}}),
          buildMultiplexer(Choices)};
}

PassList mfdc::finishChip(const Design &D, const PipelineChoices &Choices,
                          const PassList &Plan) {
  // The steps of a finished chip stay as they are given.
  const PassList Program{
      Plan, when(D.Steps.empty() || stageOf(D) < Stage::ControlRouted,
                 TimeStepsPass)};
  // A multiplexer follows from the program, and the die must hold it.
  if (kindOf(D).multiplexes(D, Choices))
    return {Program, multiplex(Choices), FrameDiePass, CheckPass};
  return {FrameDiePass, Program, CheckPass};
}
