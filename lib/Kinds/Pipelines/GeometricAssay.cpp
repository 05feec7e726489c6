//===- GeometricAssay.cpp - The passes for metering by geometry -----------===//

#include "Analysis/Heating.h"
#include "Analysis/Physics/Drying.h"
#include "IR/Rounds.h"
#include "Kinds/Compilers.h"
#include "Kinds/Pipelines/Control.h"
#include "Kinds/Pipelines/Searches.h"
#include "Passes/Chain/Lineage.h"
#include "Passes/Metering/FindLanes.h"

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
  /// Above 0 for a chain of wells, in place of a ring with loops.
  int64_t ChainScale = 0;
};
} // namespace

/// In tracks.
constexpr int64_t WideRing = 32;
/// The largest controller has so many solenoids, which a protocol with so many
/// inputs would pass without a code.
constexpr int64_t LargestController = 32, ManyInputs = 14;

/// The flow layer is constructed, so there is one way to lay it out.
static PassList layOutRing(const Design &D, const PipelineChoices &Choices,
                           bool IsMultiplexed, const Strategy &Plan,
                           int64_t MostSolenoids) {
  const bool IsCoded = Choices.Inlets == Control::Coded,
             HasBands =
                 Plan.SuitsSilicone && !IsMultiplexed && !D.Demanded.MostPorts;
  const PassList Packed = routeControl(Choices.with(PortStyle::Packed));
  return {
      when(Plan.ChainScale == 0,
           AllocateLoopsPass({byEffort(Choices, 60, 600, 6000), IsMultiplexed,
                              IsCoded, Plan.Deepens == Depth::Ring,
                              Plan.SuitsSilicone, Plan.LeastWidth})),
      when(Plan.Deepens == Depth::WindowsAndBuses, AddWindowsPass),
      TileArraysPass,
      BuildNetworkPass({Choices.wantsRows(), IsCoded, HasBands,
                        IsCoded ? MostSolenoids : 0}),
      AssignInletsPass,
      Choices.wantsRows() ? firstOf({routeControl(Choices), Packed}) : Packed,
      when(Plan.SuitsSilicone, WidenControlPass),
      when(Plan.SuitsSilicone, AddGuardsPass),
      when(Plan.Deepens != Depth::None, DeepenBusesPass)};
}

/// The planner's times are estimates. Where the simulation objects to them,
/// more time is the cure.
static PassList programRing(const Design &D, const PassList &Frame,
                            bool MustBeOnTime, bool SuitsSilicone) {
  PassList Programs;
  std::vector<int> Slacks{0, 50, 200};
  // A round that is too long is reported with the least time that it takes.
  if (any_of(D.sections(), [](const Section &S) { return S.Period != 0; }))
    Slacks.push_back(0);
  for (int Slack : Slacks)
    Programs +=
        inTurn({PlanFillsPass({Slack, SuitsSilicone}),
                when(!D.sections().empty(), KeepTimePass),
                when(MustBeOnTime, MeetDeadlinesPass), Frame, SimulatePass});
  return firstOf(Programs);
}

/// From the batches to a simulated program, within the user's limits.
static PassList planRing(const Design &D, const PipelineChoices &Choices,
                         bool IsMultiplexed, const PassList &Frame,
                         const Strategy &Plan) {

  const Constraints &C = D.Demanded;
  auto Build = [&](const PipelineChoices &Own, bool MayShare = true,
                   int64_t MostSolenoids = 0) -> PassList {
    return {when(Plan.ChainScale == 0,
                 {PlanHeatsPass({MayShare && Plan.SharesHeats, Plan.IsHasty}),
                  OrderWorkPass({/*Effort=*/30, Plan.IsHasty})}),
            layOutRing(D, Own, IsMultiplexed, Plan, MostSolenoids),
            programRing(D, Frame, Plan.MustBeOnTime, Plan.SuitsSilicone)};
  };
  const PassList Volumes =
      Plan.ChainScale != 0
          ? PassList(PlanChainPass({Plan.ChainScale}))
          : PassList(PlanVolumesPass({Plan.Hurries, Plan.SuitsSilicone}));
  const bool IsCoded = Choices.Inlets == Control::Coded,
             FitsDie = C.Die && Choices.wantsRows();
  auto BuildWithin = [&](int64_t MostSolenoids) {
    return Build(Choices.with(Control::Coded), /*MayShare=*/true,
                 MostSolenoids);
  };
  if (!IsCoded && !FitsDie && !C.MostInlets)
    return {Volumes,
            Choices.Inlets == Control::Shared && !IsMultiplexed &&
                    count_if(D.operations(),
                             std::mem_fn(&Operation::isInput)) >= ManyInputs &&
                    bestLanes(D.assay()) ==
                        Table<unsigned, Operation>(D.operations().size())
                ? firstOf({inTurn(BuildWithin(LargestController)),
                           inTurn(Build(Choices))})
                : Build(Choices)};

  PassList Ways = inTurn({Build(Choices), MeetConstraintsPass});
  // The open arms of a code let traces through, which some protocols cannot
  // bear.
  if (IsCoded &&
      count_if(D.operations(), std::mem_fn(&Operation::isInput)) >= ManyInputs)
    Ways += inTurn({BuildWithin(C.MostInlets.value_or(LargestController)),
                    MeetConstraintsPass});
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
    Ways += inTurn({BuildWithin(*C.MostInlets), MeetConstraintsPass});
    Hard.Work = Effort::High;
    Ways += inTurn({cheapestOf(Keep::Cheapest,
                               {inTurn(Build(Choices)), inTurn(Build(Hard)),
                                inTurn(Build(Hard, /*MayShare=*/false))}),
                    MeetConstraintsPass});
  }
  return {Volumes, firstOf(Ways)};
}

static PassList withChain(const Design &D, const PipelineChoices &Choices) {
  Strategy Plan;
  Plan.SuitsSilicone = true;
  Plan.Deepens = Depth::Ring;
  Plan.MustBeOnTime =
      any_of(D.operations(), [](const Operation &Op) { return Op.Within; });
  auto AtScale = [&](int64_t Scale) {
    Plan.ChainScale = Scale;
    return planRing(D, Choices, /*IsMultiplexed=*/false, FrameDiePass, Plan);
  };
  constexpr int64_t Roomy = 5;
  return {FindLanesPass, firstOf({inTurn({AtScale(1), MeetSiliconePass}),
                                  inTurn({AtScale(Roomy), MeetSiliconePass}),
                                  inTurn(AtScale(1))})};
}

static bool fitsChain(const Design &D) {
  Assay A = D.assay();
  for (auto [Op, Lane] : zip(A.Operations, bestLanes(D.assay())))
    Op.Index = Lane;
  return D.Deck.allowsDeepChannels() && A.Pump == PumpKind::ThreePhase &&
         A.Budgets.empty() && !errorToBool(findLineage(A).takeError());
}

/// After a hot step, the ring must give up such a result to take the input, and
/// so needs loops of many times its size.
static bool addsLittleToAResult(const Assay &A) {
  constexpr double Most = 16.0 / 17;
  return any_of(A.Operations, [&](const Operation &Op) {
    for (size_t I = 0; I != Op.Operands.size(); ++I)
      if (Op.Kind == OperationKind::Mix && Op.shareOf(I) > Most &&
          !is_splat(Op.Operands) &&
          isHot(A.Operations[A.fluidOf(Op.Operands[I])]))
        return true;
    return false;
  });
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
            : firstOf({when(IsSilicone, programRing(D, Frame, HasDeadlines,
                                                    /*SuitsSilicone=*/true)),
                       programRing(D, Frame, /*MustBeOnTime=*/false,
                                   /*SuitsSilicone=*/false)}),
        CheckPass};

  auto Plan = [&](const Strategy &Own) {
    return planRing(D, Choices, IsMultiplexed, Frame, Own);
  };
  if (D.isChain())
    return {withChain(D, Choices), CheckPass};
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
  const Assay &A = D.assay();
  auto RingOrChain = [&] {
    return addsLittleToAResult(A) && stageOf(D) == Stage::Protocol &&
                   !multiplexes(D, Choices) && fitsChain(D)
               ? firstOf({inTurn({withChain(D, Choices), MeetSiliconePass,
                                  CheckPass}),
                          inTurn(withRing(D, Choices))})
               : withRing(D, Choices);
  };
  if (!staysInPlace(A) || stageOf(D) != Stage::Protocol)
    return plateOrRing(D, Choices, RingOrChain);
  PassList Chain = inTurn({withChain(D, Choices), CheckPass}),
           Ring = inTurn(withRing(D, Choices));
  if (A.hasPrecious() || is_contained(A.adherent(), true))
    return Chain;
  // The ring has the last word, unless it is only the rounds' time that is
  // short.
  if (!onlyRepeats(A) || A.lanes() > 1)
    return firstOf({Chain, Ring, when(fitsChain(D), Chain)});
  Design Flat = D;
  unrollLoops(Flat.assay());
  PassList Unrolled = inTurn({UnrollRoundsPass, pipeline(Flat, Choices)});
  if (multiplexes(D, Choices) || A.WantsPlate == true)
    return Unrolled;
  // Several fluids that are fed in turn are better off side by side.
  const bool FeedsOne =
      count_if(A.Sections, std::mem_fn(&Section::repeats)) == 1 ||
      bestLanes(A) != Table<unsigned, Operation>(A.Operations.size());
  return FeedsOne ? firstOf({Chain, Ring, Unrolled})
                  : firstOf({Unrolled, Ring});
}
