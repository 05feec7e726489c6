//===- Pipeline.cpp - The passes for metering by geometry -----------------===//

#include "Kinds/GeometricAssay/GeometricAssay.h"

using namespace llvm;
using namespace mfdc;

/// The flow layer is constructed, so there is one way to lay it out.
static PassList layOutRing(const PipelineChoices &Choices, bool IsMultiplexed) {
  const PassOption Coded =
      optionIf(Choices.Inlets == Control::Coded, {"coded", 1});
  const PassList Packed = routeControl(Choices.with(PortStyle::Packed));
  return {OrderWorkPass,
          with(AllocateLoopsPass,
               {optionIf(Choices.Work != Effort::Normal,
                         {"effort", Choices.Work == Effort::Fast ? 60 : 6000}),
                optionIf(IsMultiplexed, {"multiplexed", 1}), Coded}),
          with(BuildNetworkPass,
               {optionIf(Choices.wantsRows(), {"rows", 1}), Coded}),
          AssignInletsPass,
          Choices.wantsRows() ? firstOf({routeControl(Choices), Packed})
                              : Packed};
}

/// The planner's times are estimates. Where the simulation objects to them,
/// more time is the cure.
static PassList programRing(const PassList &Frame) {
  PassList Programs;
  for (int Slack : {0, 50, 200})
    Programs +=
        inTurn({with(PlanFillsPass, {optionIf(Slack != 0, {"slack", Slack})}),
                Frame, SimulatePass});
  return firstOf(Programs);
}

PassList GeometricAssayKind::pipeline(const Design &D,
                                      const PipelineChoices &Choices) const {
  const bool IsMultiplexed = multiplexes(D, Choices);
  const PassList Frame{when(IsMultiplexed, multiplex(Choices)), FrameDiePass};
  // The steps of a finished chip stay as they are given.
  if (stageOf(D) >= Stage::ControlRouted)
    return {D.Steps.empty() ? programRing(Frame) : Frame, CheckPass};

  auto Build = [&](const PipelineChoices &Own,
                   const PassList &Heats = PlanHeatsPass) -> PassList {
    return {Heats, layOutRing(Own, IsMultiplexed), programRing(Frame)};
  };
  const Constraints &C = D.Demanded;
  const bool IsCoded = Choices.Inlets == Control::Coded,
             FitsDie = C.Die && Choices.wantsRows();
  if (!IsCoded && !FitsDie && !C.MostInlets)
    return {FindLanesPass, PlanVolumesPass, Build(Choices), CheckPass};

  PassList Ways = inTurn({Build(Choices), MeetConstraintsPass});
  // The open arms of a code let traces through, which some protocols cannot
  // bear.
  if (IsCoded)
    Ways += inTurn({Build(Choices.with(Control::Shared)), MeetConstraintsPass});
  if (FitsDie)
    Ways +=
        inTurn({Build(Choices.with(PortStyle::Packed)), MeetConstraintsPass});
  if (FitsDie && IsCoded)
    Ways +=
        inTurn({Build(Choices.with(PortStyle::Packed).with(Control::Shared)),
                MeetConstraintsPass});
  // For fewer solenoids: a code, a longer search, and heats one after another.
  if (C.MostInlets && (IsCoded || Choices.Inlets == Control::Shared)) {
    PipelineChoices Hard = Choices.with(Control::Coded);
    Ways += when(!IsCoded, inTurn({Build(Hard), MeetConstraintsPass}));
    Hard.Work = Effort::High;
    Ways += inTurn(
        {cheapestOf({},
                    {inTurn(Build(Choices)), inTurn(Build(Hard)),
                     inTurn(Build(Hard, with(PlanHeatsPass, {{"share", 0}})))}),
         MeetConstraintsPass});
  }
  return {FindLanesPass, PlanVolumesPass, firstOf(Ways), CheckPass};
}
