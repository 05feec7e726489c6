//===- FreeLayouts.cpp - Ways to lay out a netlist freely -----------------===//

#include "Kinds/Pipelines/FreeLayouts.h"
#include "Analysis/PortRows.h"
#include "Kinds/Compilers.h"
#include "Kinds/Pipelines/Control.h"
#include "Kinds/Pipelines/Searches.h"
#include "Kinds/Pipelines/Tiers.h"
#include "Passes/Planarize/Planarity.h"

using namespace llvm;
using namespace mfdc;

/// A few lanes can get like flows by their layout alone, which the program then
/// shows. Packed ports ask for the smallest chip instead.
static bool weighsLanes(const Design &D, const PipelineChoices &Choices) {
  constexpr size_t FewLanes = 3;
  const std::vector<std::vector<ModuleId>> Banks = D.banks();
  return Choices.wantsRows() && !Banks.empty() &&
         all_of(Banks, [](ArrayRef<ModuleId> Bank) {
           return Bank.size() <= FewLanes;
         });
}

PassList mfdc::wireChip(const Design &D, const PipelineChoices &Choices) {
  return {wire(D, Choices, PlanProgramPass({/*FlowsTogether=*/true})),
          when(weighsLanes(D, Choices), PlanProgramPass)};
}

static PassList placeByMilp(const PipelineChoices &Choices) {
  PlaceMilpOptions Options;
  Options.PlansBundles = Choices.Inlets != Control::Direct;
  return PlaceMilpPass(Options);
}

PassList mfdc::narrowLadder(const Design &D, const PipelineChoices &Choices) {
  PassList Ways;
  for (int Gap : {4, 6})
    Ways += inTurn({ConstructLadderPass({/*Gap=*/Gap}), wireChip(D, Choices)});
  return firstOf(Ways);
}

/// With no shared inlets, it never fails.
static PassList wideLadder(const PipelineChoices &Choices) {
  return inTurn({ConstructLadderPass, InsertValvesPass, AssignInletsPass,
                 routeControl(Choices)});
}

/// Lanes that the user has made an array are tiled however few they are.
static bool hasManyLanes(const Design &D) {
  constexpr size_t ManyLanes = 12;
  return !D.Arrays.empty() ||
         any_of(D.banks(), [](const std::vector<ModuleId> &Bank) {
           return Bank.size() >= ManyLanes;
         });
}

/// A long chain of modules with hardly a branch. The ladder, once it is folded,
/// is smaller for that than what a search finds, and much quicker. Its channels
/// are longer.
static bool isLongChain(const Design &D) {
  constexpr size_t ModulesPerBranch = 16;
  if (D.Modules.size() <= ManyModules || !D.banks().empty() ||
      stageOf(D) >= Stage::Placed)
    return false;
  Table<char, Module> IsFed(D.Modules.size()), Feeds(IsFed);
  size_t Branches = 0;
  for (const Connection &C : D.Connections)
    Branches +=
        std::exchange(Feeds[C.From], true) + std::exchange(IsFed[C.To], true);
  return Branches * ModulesPerBranch <= D.Modules.size();
}

/// Whether the control layer of each layout takes seconds to route. A mixer has
/// the valves of about three other modules.
static bool isLarge(const Design &D) {
  return D.Modules.size() +
             2 * count_if(D.Modules,
                          [](const Module &M) { return M.isMixer(); }) >
         ManyModules * 3 / 4;
}

/// Mixers in a row share lines that they seldom can when they are packed.
static bool hasSeveralMixers(const Design &D) {
  return count_if(D.blocks(), [&](ArrayRef<ModuleId> Block) {
           return Block.size() == 1 && D.Modules[Block.front()].isMixer();
         }) >= 4;
}

/// How many placements to try. Each takes a time that grows about with the
/// square of the modules, so a small chip gets more.
static int triesFor(const Design &D) {
  if (isLarge(D) && hasSeveralMixers(D))
    return 6;
  constexpr size_t Work = 5000;
  const size_t Size = D.Modules.size();
  return static_cast<int>(std::clamp<size_t>(
      Work / (Size * Size), Size <= ManyModules / 2 ? 16 : 12, 40));
}

/// Alternatives with the flow ports in two columns. Rows need those, and so
/// does a code, whose lines cross the channels that lead there.
static PassList linedUpWays(const Design &D, const PipelineChoices &Choices) {
  const PassList Wire = wireChip(D, Choices);
  if (stageOf(D) >= Stage::Placed)
    return when(Choices.wantsRows() && hasPortsInColumns(D),
                inTurn({RouteFlowPass, Wire}));
  auto Route = [&](int Times) {
    return retry(Times,
                 inTurn({LineUpPortsPass({/*KeepsWindow=*/Choices.wantsRows()}),
                         RouteFlowPass, Wire}),
                 makeRoom(Choices));
  };
  const AnnealedPlacement InRows = anneal().ports(PortPlacement::Rows);
  switch (Choices.Place) {
  case Placer::Ladder:
    return {};
  case Placer::Quadratic:
    return search(Choices, 6, {PlaceQuadraticPass, Route(2)});
  case Placer::Directed:
    return inTurn({PlaceDirectedPass({/*Gap=*/4}), Route(3)});
  case Placer::Milp:
    return search(Choices, 4, {InRows, placeByMilp(Choices), Route(3)});
  default:
    break;
  }
  if (hasManyLanes(D) || D.Modules.size() > ManyModules)
    return {};
  auto Tight = [&](int Moves, int LengthWeight) -> PassList {
    return {InRows.moves(Moves)
                .lengthWeight(LengthWeight)
                .unevenWeight(weighsLanes(D, Choices) ? LengthWeight : 0),
            Route(2)};
  };
  const PassList Roomy{InRows.minGap(5).maxGap(8).leftwardWeight(100),
                       Route(2)};
  // Not every layout has even lanes, so finding one takes more tries.
  const int Runs = weighsLanes(D, Choices) ? triesFor(D) / 2 : 6;
  if (Choices.Inlets != Control::Coded)
    return {inTurn({search(Choices, Runs, Tight(500, 30), Tight(2000, 12)),
                    punchAgain(Choices)}),
            bestOf({}, Roomy)};
  // A code needs its ports in one column, and wider gaps leave room for the
  // wires that join more valves.
  PassList Tries;
  for (auto [Ports, Gap] : {std::pair(PortPlacement::Rows, 2),
                            {PortPlacement::Sorted, 2},
                            {PortPlacement::Sorted, 7}})
    Tries += bestOf(
        {byEffort(Choices, 1, 3, 16), Keep::FewestInlets},
        {anneal().moves(500).lengthWeight(30).minGap(Gap).maxGap(Gap + 3).ports(
             Ports),
         Route(2)});
  return cheapestOf(Keep::FewestInlets, Tries);
}

/// Alternatives from the smallest chip to the surest, with the ports wherever
/// they fit.
static PassList packedWays(const Design &D, const PipelineChoices &Choices) {
  const PassList Wire = wireChip(D, Choices);
  auto Route = [&](int Times, Adjustment Strategy = Adjustment::SequencePair) {
    return retry(Times, inTurn({RouteFlowPass, Wire}),
                 makeRoom(Choices, Strategy));
  };
  // A given placement comes first, and then a placer that the user asks for:
  // tight, and again with more room.
  PassList Ways = when(stageOf(D) >= Stage::Placed, Route(8));
  if (Choices.Place == Placer::Quadratic)
    Ways += {search(Choices, 6, {PlaceQuadraticPass, Route(2)}),
             bestOfFixedSeeds(8, {PlaceQuadraticPass({/*Gap=*/8}), Route(2)})};
  if (Choices.Place == Placer::Directed)
    for (int Gap : {4, 10})
      Ways += inTurn(
          {PlaceDirectedPass({/*Gap=*/Gap}), Route(3, Adjustment::Lanes)});
  if (Choices.Place == Placer::Auto && isLongChain(D))
    Ways += narrowLadder(D, Choices);
  if (Choices.Place == Placer::Milp)
    Ways += search(Choices, 4,
                   {PlaceSequencePairPass, placeByMilp(Choices), Route(3)});

  // Many lanes are laid out once and repeated, in ever wider corridors.
  if (Choices.Place == Placer::Auto && hasManyLanes(D))
    for (const TileArraysOptions &Room :
         {TileArraysOptions{},
          {/*Longest=*/60, /*Gap=*/4, /*Corridor=*/12},
          {60, 6, 28}})
      Ways += search(
          Choices, 4,
          {TileArraysPass(Room), PlaceLanesPass({Room}), RouteFlowPass, Wire});

  // Wide gaps and channels that all run to the right nearly always route.
  const PassList Roomy = anneal().minGap(5).maxGap(8).leftwardWeight(300);
  auto Tight = [&](int Moves, int LengthWeight) -> PassList {
    return {anneal().moves(Moves).lengthWeight(LengthWeight), Route(2)};
  };
  const bool Anneals =
      Choices.Place != Placer::Ladder && D.Modules.size() <= MostSearched;
  if (Anneals && D.Modules.size() > ManyModules)
    Ways +=
        {search(Choices, 2, {anneal().minGap(3).lengthWeight(30), Route(1)}),
         bestOf({2}, {Roomy, Route(1)})};
  else if (Anneals)
    // The fixed seed keeps the last search from depending on the user's luck.
    Ways +=
        {inTurn({search(Choices, triesFor(D), Tight(300, 24), Tight(2000, 12)),
                 punchAgain(Choices)}),
         bestOf({}, {Roomy, Route(2)}), bestOfFixedSeeds(8, {Roomy, Route(4)})};
  return {Ways, narrowLadder(D, Choices), wideLadder(Choices)};
}

/// The best of some layouts with no crossing. A large netlist gets fewer tries.
static PassList planarWay(const Design &D, const PipelineChoices &Choices,
                          bool Clusters = true) {
  const bool IsLarge = isLarge(D);
  auto Tries = [&](PlanarMethod Method, int64_t Runs) {
    return bestOf({Runs}, {LayOutPlanarPass({Method}), wireChip(D, Choices)});
  };
  const int64_t Runs =
      IsLarge ? byEffort(Choices, 1, 1, 8) : byEffort(Choices, 1, 2, 16);
  return cheapestOf(Keep::Cheapest,
                    {Tries(PlanarMethod::Facing, 1),
                     when(Clusters, Tries(PlanarMethod::Clusters, Runs)),
                     when(Clusters && !IsLarge && Choices.Work != Effort::Fast,
                          Tries(PlanarMethod::Annealing, Runs))});
}

namespace {
/// How a netlist's channels will lie, once its switches are made.
struct Tangle {
  explicit Tangle(const Design &D) {
    SwitchGraph G(D);
    G.mergeNeighbours();
    const Table<ModuleId, Module> Leader = D.bankLeaders();
    auto BlockOf = [&](unsigned Node) {
      return G.isSwitch(Node)
                 ? Node
                 : static_cast<unsigned>(Leader[ModuleId(Node)].index());
    };
    std::set<unsigned> Nodes;
    std::set<SwitchGraph::Edge> Edges;
    for (auto [From, To] : G.edges()) {
      Nodes.insert({BlockOf(From), BlockOf(To)});
      Edges.emplace(BlockOf(From), BlockOf(To));
    }
    Loops = Edges.size() + 1 - std::min(Nodes.size(), Edges.size() + 1);
    IsPlanar = !findObstruction(G, {});
  }
  /// The channels beyond those of a tree, where a bank counts as one module.
  size_t Loops;
  bool IsPlanar;
};
} // namespace

constexpr size_t ManyLoops = 18, SeveralLoops = 8;

/// With many loops the router fails slowly on one annealed placement after
/// another. A large planar netlist with fewer gets routed, but with crossings.
static bool isDense(const Design &D, const PipelineChoices &Choices,
                    const Tangle &Found) {
  return Found.Loops >= ManyLoops ||
         (Found.Loops >= SeveralLoops && Found.IsPlanar && isLarge(D) &&
          Choices.Inlets != Control::Coded);
}

/// Only constructions, which take a bounded time.
static PassList denseWays(const Design &D, const PipelineChoices &Choices,
                          const Tangle &Found) {
  const bool Clusters = Found.Loops <= MostClusteredLoops;
  const PassList Ladder = inTurn({narrowLadder(D, Choices), FoldPass});
  // Much untangling makes channels so long that wiring them takes minutes.
  const PassList Best =
      Found.IsPlanar
          ? planarWay(D, Choices, Clusters)
          : when(Clusters,
                 cheapestOf(Keep::Cheapest, {planarWay(D, Choices), Ladder}));
  return {Best, Ladder, inTurn({wideLadder(Choices), FoldPass})};
}

static PassList searchedWays(const Design &D, const PipelineChoices &Choices) {
  const PassList LinedUp =
      when(Choices.wantsRows() || Choices.Inlets == Control::Coded,
           linedUpWays(D, Choices));
  // Only a packed layout can be folded to fit a wafer.
  return {LinedUp.empty() || stageOf(D) >= Stage::Placed
              ? LinedUp
              : inTurn({firstOf(LinedUp),
                        MeetConstraintsPass({/*AsksForWafer=*/true})}),
          inTurn({firstOf(packedWays(D, Choices.with(PortStyle::Packed))),
                  when(stageOf(D) < Stage::Placed, FoldPass)})};
}

/// Alternatives for a netlist whose switches planarize has made.
static PassList planarizedWays(const Design &D,
                               const PipelineChoices &Choices) {
  if (Choices.Place != Placer::Auto || stageOf(D) != Stage::Netlist ||
      !D.banks().empty() || D.Modules.size() > MostSearched)
    return searchedWays(D, Choices);
  const Tangle Found(D);
  const PipelineChoices Packed = Choices.with(PortStyle::Packed);
  if (isDense(D, Choices, Found))
    return denseWays(D, Packed, Found);
  // A code needs the ports in columns, which may force a crossing.
  if (!Found.IsPlanar || Choices.Inlets == Control::Coded)
    return searchedWays(D, Choices);
  const PassList Searched = firstOf(searchedWays(D, Choices));
  const PassList Uncrossed =
      MeetConstraintsPass({/*AsksForWafer=*/false, /*AsksForPlane=*/true});
  // Ports that happen to lie on the outside can still be lined up. With
  // several loops they seldom do, and each try is slow.
  const PassList InRows =
      bestOf({byEffort(Choices, 2, Found.Loops < SeveralLoops ? 8 : 2, 32)},
             {LayOutPlanarPass({PlanarMethod::Annealing}), LineUpPortsPass,
              RouteFlowPass, Uncrossed, wireChip(D, Choices)});
  return {inTurn({Searched, Uncrossed}), when(Choices.wantsRows(), InRows),
          planarWay(D, Packed), Searched};
}

PassList mfdc::freeWays(const Design &D, const PipelineChoices &Choices) {
  auto Planarized = [&](const PipelineChoices &With) {
    return inTurn({PlanarizePass, firstOf(planarizedWays(D, With))});
  };
  // Tiers let one path through at a time, and a user's program may open
  // several.
  if (Choices.Place != Placer::Auto || stageOf(D) != Stage::Netlist ||
      hasManyLanes(D) || !D.Programs.empty() ||
      (isLongChain(D) && !hasSeveralMixers(D)))
    return Planarized(Choices);
  if (D.Modules.size() > MostSearched)
    return {tieredWays(D, Choices, /*MayPack=*/true), Planarized(Choices)};
  const Tangle Found(D);
  if (!hasSeveralMixers(D) && Found.Loops < SeveralLoops &&
      D.Modules.size() <= ManyModules)
    return Planarized(Choices);
  // Lanes keep their own channels, unless many others would cross them anyway.
  if (hasSeparateLanes(D) && (Found.IsPlanar || Found.Loops < ManyLoops))
    return Planarized(Choices);

  // A small netlist keeps its rows, even if packed tiers would cost less.
  const PassList Tiers =
      tieredWays(D, Choices, isDense(D, Choices, Found) || isLarge(D));
  const bool Codes = Choices.Inlets == Control::Coded;
  PipelineChoices Usual = Choices;
  Usual.Work = std::min(Choices.Work, Effort::Normal);
  // With many loops, any other layout has many crossings or takes long to find.
  const bool IsTangled =
      Found.Loops >= ManyLoops && (!Found.IsPlanar || !D.banks().empty() ||
                                   Found.Loops > MostClusteredLoops);
  PassList Best = IsTangled || Tiers.empty()
                      ? firstOf({Tiers, Planarized(Usual)})
                      : cheapestOf(Codes ? Keep::FewestInlets : Keep::Cheapest,
                                   {Planarized(Usual), firstOf(Tiers)});
  if (Choices.Work != Effort::High)
    return Best;
  return cheapestOf(Codes ? Keep::FewestInlets : Keep::Smallest,
                    {Best, Planarized(Choices)});
}
