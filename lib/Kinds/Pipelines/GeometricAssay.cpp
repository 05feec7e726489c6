//===- GeometricAssay.cpp - The passes for metering by geometry -----------===//

#include "Analysis/Physics/Drying.h"
#include "Kinds/Compilers.h"
#include "Kinds/Pipelines/Control.h"
#include "Kinds/Pipelines/Searches.h"

using namespace llvm;
using namespace mfdc;

namespace {
/// How much of the flow layer is as high as a chamber.
enum class Depth { None, WindowsAndBuses, Ring };

/// One way to turn a protocol into batches in order.
struct Strategy {
  /// Whether a late program counts as stuck, and is not left for the check.
  bool MustBeOnTime = false;
  bool SharesHeats = true;
  Hurry Hurries = Hurry::Tight;
  /// Whether the heats and the order are planned as if no deadline left any
  /// time.
  bool IsHasty = false;
  bool SuitsSilicone = false;
  Depth Deepens = Depth::None;
  /// In tracks.
  int64_t LeastWidth = 0;
};
} // namespace

/// In tracks.
constexpr int64_t WideRing = 32;

/// The flow layer is constructed, so there is one way to lay it out.
static PassList layOutRing(const Design &D, const PipelineChoices &Choices,
                           bool IsMultiplexed, const Strategy &Plan) {
  const bool IsCoded = Choices.Inlets == Control::Coded,
             HasBands =
                 Plan.SuitsSilicone && !IsMultiplexed && !D.Demanded.MostPorts;
  const PassList Packed = routeControl(Choices.with(PortStyle::Packed));
  return {AllocateLoopsPass({byEffort(Choices, 60, 600, 6000), IsMultiplexed,
                             IsCoded, Plan.Deepens == Depth::Ring,
                             Plan.SuitsSilicone, Plan.LeastWidth}),
          when(Plan.Deepens == Depth::WindowsAndBuses, AddWindowsPass),
          TileArraysPass,
          BuildNetworkPass({Choices.wantsRows(), IsCoded, HasBands}),
          AssignInletsPass,
          Choices.wantsRows() ? firstOf({routeControl(Choices), Packed})
                              : Packed,
          when(Plan.SuitsSilicone, WidenControlPass),
          when(Plan.SuitsSilicone, AddGuardsPass),
          when(Plan.Deepens != Depth::None, DeepenBusesPass)};
}

/// The planner's times are estimates. Where the simulation objects to them,
/// more time is the cure.
static PassList programRing(const PassList &Frame, bool MustBeOnTime,
                            bool SuitsSilicone) {
  PassList Programs;
  for (int Slack : {0, 50, 200})
    Programs +=
        inTurn({PlanFillsPass({Slack, SuitsSilicone}),
                when(MustBeOnTime, MeetDeadlinesPass), Frame, SimulatePass});
  return firstOf(Programs);
}

/// From the batches to a simulated program, within the user's limits.
static PassList planRing(const Design &D, const PipelineChoices &Choices,
                         bool IsMultiplexed, const PassList &Frame,
                         const Strategy &Plan) {

  auto Build = [&](const PipelineChoices &Own,
                   bool MayShare = true) -> PassList {
    return {PlanHeatsPass({MayShare && Plan.SharesHeats, Plan.IsHasty}),
            OrderWorkPass({/*Effort=*/30, Plan.IsHasty}),
            layOutRing(D, Own, IsMultiplexed, Plan),
            programRing(Frame, Plan.MustBeOnTime, Plan.SuitsSilicone)};
  };
  const PassList Volumes = PlanVolumesPass({Plan.Hurries, Plan.SuitsSilicone});
  const Constraints &C = D.Demanded;
  const bool IsCoded = Choices.Inlets == Control::Coded,
             FitsDie = C.Die && Choices.wantsRows();
  if (!IsCoded && !FitsDie && !C.MostInlets)
    return {Volumes, Build(Choices)};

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
    Ways += inTurn({cheapestOf(Keep::Cheapest,
                               {inTurn(Build(Choices)), inTurn(Build(Hard)),
                                inTurn(Build(Hard, /*MayShare=*/false))}),
                    MeetConstraintsPass});
  }
  return {Volumes, firstOf(Ways)};
}

static PassList withRing(const Design &D, const PipelineChoices &Choices) {
  const bool IsMultiplexed = multiplexes(D, Choices);
  const PassList Frame{when(IsMultiplexed, multiplex(Choices)), FrameDiePass};
  // A slow pump and vents can miss a deadline or a limit that a quicker program
  // keeps. That one is then written, with warnings of what it would do in
  // silicone.
  const bool IsSilicone = D.Deck.isSilicone(),
             HasDeadlines = any_of(
                 D.operations(), [](const Operation &Op) { return Op.Within; });
  // The steps of a finished chip stay as they are given.
  if (stageOf(D) >= Stage::ControlRouted)
    return {
        !D.Steps.empty()
            ? Frame
            : firstOf({when(IsSilicone, programRing(Frame, HasDeadlines,
                                                    /*SuitsSilicone=*/true)),
                       programRing(Frame, /*MustBeOnTime=*/false,
                                   /*SuitsSilicone=*/false)}),
        CheckPass};

  auto Plan = [&](const Strategy &Own) {
    return planRing(D, Choices, IsMultiplexed, Frame, Own);
  };
  auto Gentle = [&](Hurry Hurries, Depth Deepens, int64_t LeastWidth = 0) {
    return when(IsSilicone, Plan({HasDeadlines, /*SharesHeats=*/true, Hurries,
                                  /*IsHasty=*/false, /*SuitsSilicone=*/true,
                                  Deepens, LeastWidth}));
  };
  // A deep ring mixes more slowly, so it is for what a rounded one cannot do.
  auto Suited = [&](Hurry Hurries) -> PassList {
    const PassList Rounded = Gentle(Hurries, Depth::WindowsAndBuses);
    if (!D.Deck.allowsDeepChannels() || D.ring().isValid())
      return when(IsSilicone, inTurn(Rounded));
    const double Dries = Drying(D).Guarded;
    const PassList Deep = Gentle(Hurries, Depth::Ring);
    // A short ring loses much of its water at its ends.
    return {when(Dries < 1, inTurn({Rounded, MeetSiliconePass})),
            when(Dries >= 1, {inTurn({Deep, MeetSiliconePass}),
                              inTurn({Gentle(Hurries, Depth::Ring, WideRing),
                                      MeetSiliconePass})}),
            inTurn(Deep), inTurn(Rounded)};
  };
  // The error that a window's height brings grows along a series of dilutions.
  if (stageOf(D) > Stage::Scheduled || !HasDeadlines)
    return {FindLanesPass,
            firstOf({Suited(Hurry::Tight),
                     when(D.Deck.allowsDeepChannels(),
                          inTurn(Gentle(Hurry::Tight, Depth::None))),
                     inTurn(Plan({}))}),
            CheckPass};

  // Hurrying costs loops, so it is tried only once a deadline is missed.
  PassList Ways{
      Suited(Hurry::Tight), Suited(Hurry::All),
      inTurn(Plan({/*MustBeOnTime=*/true})),
      inTurn(Plan({/*MustBeOnTime=*/true, /*SharesHeats=*/true, Hurry::All}))};
  // These plans do not depend on the deadlines' times. What one of them keeps
  // is therefore kept under any looser deadline, and can be given as advice.
  auto InHaste = [&](int Runs, bool SharesHeats, Hurry Hurries) {
    return bestOf({Runs}, Plan({/*MustBeOnTime=*/false, SharesHeats, Hurries,
                                /*IsHasty=*/true}));
  };
  const bool HasStaysToShare =
      count_if(D.operations(),
               [](const Operation &Op) { return Op.isStay(); }) > 1;
  const PassList Quickest{
      InHaste(4, /*SharesHeats=*/true, Hurry::All),
      when(HasStaysToShare, InHaste(2, /*SharesHeats=*/false, Hurry::All)),
      InHaste(1, /*SharesHeats=*/true, Hurry::None)};
  // If those are all stuck too, the plain plan tells best why.
  Ways += {cheapestOf(Keep::Cheapest, Quickest), inTurn(Plan({}))};
  return {FindLanesPass, firstOf(Ways), CheckPass};
}

PassList
GeometricAssayCompiler::pipeline(const Design &D,
                                 const PipelineChoices &Choices) const {
  return plateOrRing(D, Choices, [&] { return withRing(D, Choices); });
}
