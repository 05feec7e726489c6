//===- Boxes.cpp - Ways to lay out boxes ----------------------------------===//

#include "IR/Library/Meander.h"
#include "Kinds/Compilers.h"
#include "Kinds/Pipelines/Searches.h"
#include "Passes/Boxes/FindBanks.h"

using namespace llvm;
using namespace mfdc;

/// Routes a placement and shrinks it. The router takes out slack as it goes,
/// which may leave a late channel no way.
static PassList routedBoxes(const PassList &Place, RoutingOrder Order,
                            const TightenOptions &Tighten = {}) {
  return {Place,
          firstOf({RoutePlanarPass({/*Compacts=*/true, Order}),
                   RoutePlanarPass({/*Compacts=*/false})}),
          TightenPass(Tighten)};
}

static PassList annealedBoxes(int Moves, int LengthWeight = 40) {
  return anneal()
      .moves(Moves)
      .minGap(1)
      .lengthWeight(LengthWeight)
      .crossingWeight(2500);
}

/// The paper's router comes first, and moves nothing.
static PassList directedWays(const PipelineChoices &Choices,
                             const PassList &Tighten) {
  PassList Variants;
  for (bool InputsFirst : {true, false})
    Variants +=
        inTurn({PlaceDirectedPass({/*Gap=*/2, InputsFirst}),
                retry(8, RouteLeePass, makeRoom(Choices, Adjustment::Lanes)),
                Tighten});
  return Variants;
}

/// Tries of Co-design's or Three-stage's placer, first with a router that moves
/// nothing.
static PassList placedAsInPaper(const PipelineChoices &Choices,
                                const PassList &Place) {
  return search(
      Choices, 2,
      {Place,
       firstOf({retry(8, RouteLeePass, makeRoom(Choices)), RoutePlanarPass}),
       TightenPass});
}

static PassList boxSearches(const Design &D, const PipelineChoices &Choices,
                            bool FollowsPins) {
  // Up to a size, all designs get about the same work: small ones in more runs.
  constexpr double Typical = 34, MostToAnneal = 70, ClusteredBoxes = 800;
  const auto Size = static_cast<double>(D.Modules.size());
  const double Share = Typical * Typical / (Size * Size);
  const bool IsLarge = Size > MostToAnneal;
  auto Within = [](double Value, int Least, int Most) {
    return std::clamp(static_cast<int>(Value), Least, Most);
  };
  const int ClusterRuns = Within(ClusteredBoxes / Size, 2, 8);
  const TightenOptions Brief{/*Rounds=*/2, /*Tangles=*/0}, Medium{4, 0},
      Long{24, 12}, Usual;
  auto Facing = [&](int Gap) {
    return inTurn(routedBoxes(PlaceFacingPass({/*Gap=*/Gap}),
                              RoutingOrder::Short, IsLarge ? Brief : Usual));
  };

  // The quick try is all that --effort=fast makes, and the mark for the others.
  PassList Tries =
      FollowsPins ? Facing(1)
                  : inTurn(routedBoxes(
                        IsLarge ? PlaceClustersPass({/*Gap=*/1, /*Moves=*/50})
                                : annealedBoxes(Within(100 * Share, 50, 200)),
                        RoutingOrder::Branches, Brief));
  // Clusters pack tightest, and annealing gives the shortest channels. Circuits
  // have pins that only annealing heeds.
  const PassList QuickClusters = PlaceClustersPass({/*Gap=*/1, /*Moves=*/100});
  if (Choices.Work != Effort::Fast && !IsLarge && D.isCircuit())
    Tries += bestOf({2 * Within(Share, 1, 6)},
                    routedBoxes(annealedBoxes(Within(2000 * Share, 1000, 2000)),
                                RoutingOrder::Short));
  else if (Choices.Work != Effort::Fast && !IsLarge)
    Tries += bestOf({4, Keep::Cheapest, /*Wave=*/2},
                    routedBoxes(QuickClusters, RoutingOrder::Short,
                                {/*Rounds=*/6, /*Tangles=*/2}));
  else if (Choices.Work != Effort::Fast && !FollowsPins)
    Tries += bestOf({ClusterRuns},
                    routedBoxes(PlaceClustersPass, RoutingOrder::Branches,
                                Size > ClusteredBoxes / 2 ? Medium : Usual));
  PassList Search = cheapestOf(Keep::NoLarger, Tries);
  // The papers' methods are at times better in both area and length, so small
  // designs get their tries too.
  PipelineChoices AtNormalEffort = Choices;
  AtNormalEffort.Work = Effort::Normal;
  if (Choices.Work != Effort::Fast && !IsLarge && !D.isCircuit())
    Search = cheapestOf(Keep::Smallest,
                        {Search, directedWays(Choices, TightenPass),
                         placedAsInPaper(AtNormalEffort, anneal().minGap(3))});

  // High effort trades wirelength for area, at several rates.
  if (Choices.Work == Effort::High) {
    Search +=
        IsLarge ? bestOf({2 * ClusterRuns},
                         routedBoxes(PlaceClustersPass, RoutingOrder::Branches))
                : bestOf({256, Keep::Smallest, /*Wave=*/64},
                         routedBoxes(QuickClusters, RoutingOrder::Short,
                                     {/*Rounds=*/12, /*Tangles=*/6}));
    for (int LengthWeight : {3, 6, 12, 30})
      Search +=
          when(!IsLarge, bestOf({8, Keep::Smallest},
                                routedBoxes(annealedBoxes(2500, LengthWeight),
                                            RoutingOrder::Branches, Long)));
    Search = cheapestOf(Keep::Smallest, Search);
  }
  // Facing pins with more room between them route where tight ones do not.
  return {Search, when(FollowsPins, Facing(4))};
}

/// Alternatives from the smallest layout to the surest.
static PassList waysForBoxes(const Design &D, const PipelineChoices &Choices,
                             bool FollowsPins) {
  const PassList Loose = RoutePlanarPass({/*Compacts=*/false});
  // A given placement is kept if it routes, and else moved apart.
  PassList Ways = when(stageOf(D) >= Stage::Placed, {RouteLeePass, Loose});
  // The papers' placers first get a router that moves nothing, as they had, and
  // then the same compaction as the default.
  if (Choices.Place == Placer::Directed)
    Ways += cheapestOf(Keep::Cheapest,
                       directedWays(Choices, search(Choices, 4, TightenPass)));
  if (Choices.Place == Placer::Quadratic ||
      Choices.Place == Placer::SequencePair)
    Ways +=
        placedAsInPaper(Choices, Choices.Place == Placer::Quadratic
                                     ? PassList(PlaceQuadraticPass({/*Gap=*/3}))
                                     : anneal().minGap(3));
  const bool IsAuto =
      Choices.Place == Placer::Auto || Choices.Place == Placer::Milp;
  if (IsAuto)
    Ways += boxSearches(D, Choices, FollowsPins);

  // Columns need no search, and in the end have a track between them for every
  // net.
  auto InColumns = [&](int64_t Gap, const PassList &Route) {
    return inTurn({PlaceDirectedPass(
                       {std::min<int64_t>(Gap, 1000), /*InputsFirst=*/false}),
                   Route, when(Choices.Place != Placer::Ladder, TightenPass)});
  };
  return {Ways, InColumns(2, RoutePlanarPass), InColumns(8, Loose),
          InColumns(8 + static_cast<int64_t>(D.nets().size()), Loose)};
}

/// Prepare runs just before placement. With FollowsPins, the first placer turns
/// boxes pin to pin.
static PassList layOutBoxes(const Design &D, const PipelineChoices &Choices,
                            const PassList &Prepare, const PassList &Polish,
                            bool FollowsPins) {
  if (stageOf(D) >= Stage::FlowRouted)
    return {FrameDiePass, CheckPass};
  const PassList Fit = when(
      any_of(D.Modules,
             [](const Module &M) { return Meander::of(M.Black).has_value(); }),
      FitLengthsPass);
  PassList Layout{firstOf(waysForBoxes(D, Choices, FollowsPins)),
                  when(stageOf(D) < Stage::Placed, Polish), Fit};
  // One box that is set is always where it should be among those that are.
  if (stageOf(D) < Stage::Placed && count_if(D.Modules, [](const Module &M) {
                                      return M.Black.Pinned.has_value();
                                    }) > 1) {
    PassList Ways;
    for (int Room : {1, 3, 6})
      Ways += D.isCircuit()
                  ? inTurn({PlacePinnedPass({/*Gap=*/Room}), RouteLeePass, Fit})
                  : inTurn(routedBoxes(
                        PlacePinnedPass({/*Gap=*/2, /*Spread=*/1 + Room}),
                        RoutingOrder::Short, {/*Rounds=*/2, /*Tangles=*/0}));
    Layout = firstOf({Ways, inTurn(Layout)});
  }
  return {
      when(!D.boxes().Banks.empty() || !findBanks(D).empty(), FuseBanksPass),
      ExpandNetsPass,
      EmbedPass,
      Prepare,
      Layout,
      FrameDiePass,
      CheckPass};
}

PassList BlackBoxCompiler::pipeline(const Design &D,
                                    const PipelineChoices &Choices) const {
  // Clusters would cut a mesh apart.
  constexpr double NetsInMesh = 1.4;
  return layOutBoxes(D, Choices, {}, {},
                     D.nets().size() > D.Modules.size() + MostClusteredLoops ||
                         static_cast<double>(D.nets().size()) >
                             NetsInMesh *
                                 static_cast<double>(D.Modules.size()));
}

PassList CircuitCompiler::pipeline(const Design &D,
                                   const PipelineChoices &Choices) const {
  return layOutBoxes(D, Choices, SplitJunctionsPass, StraightenEndsPass,
                     /*FollowsPins=*/true);
}
