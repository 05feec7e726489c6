//===- Chip.cpp - Ways to lay out a netlist -------------------------------===//

#include "Analysis/PortRows.h"
#include "Kinds/Compilers.h"
#include "Kinds/Pipelines/Control.h"
#include "Kinds/Pipelines/Searches.h"
#include "Passes/Address/WellArray.h"
#include "Passes/Planarize/Planarity.h"

using namespace llvm;
using namespace mfdc;

static PassList wireChip(const Design &D, const PipelineChoices &Choices) {
  return wire(D, Choices, PlanProgramPass({/*FlowsTogether=*/true}));
}

static PassList placeByMilp(const PipelineChoices &Choices) {
  PlaceMilpOptions Options;
  Options.PlansBundles = Choices.Inlets != Control::Direct;
  return PlaceMilpPass(Options);
}

static PassList narrowLadder(const Design &D, const PipelineChoices &Choices) {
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

/// Annealing does well up to about these sizes. Past them a search that fails
/// takes long, and seldom succeeds on a later try.
constexpr size_t ManyLanes = 12, ManyModules = 64;

/// Lanes that the user has made an array are tiled however few they are.
static bool hasManyLanes(const Design &D) {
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
    return {InRows.moves(Moves).lengthWeight(LengthWeight), Route(2)};
  };
  const PassList Roomy{InRows.minGap(5).maxGap(8).leftwardWeight(100),
                       Route(2)};
  if (Choices.Inlets != Control::Coded)
    return {search(Choices, 6, Tight(500, 30), Tight(2000, 12)),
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
        {search(Choices, 12, Tight(300, 30), Tight(2000, 12)),
         bestOf({}, {Roomy, Route(2)}), bestOfFixedSeeds(8, {Roomy, Route(4)})};
  return {Ways, narrowLadder(D, Choices), wideLadder(Choices)};
}

/// Whether the control layer of each layout takes seconds to route. A mixer has
/// the valves of about three other modules.
static bool isLarge(const Design &D) {
  return D.Modules.size() +
             2 * count_if(D.Modules,
                          [](const Module &M) { return M.isMixer(); }) >
         ManyModules;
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
    std::set<unsigned> Nodes;
    for (auto [From, To] : G.edges())
      Nodes.insert({From, To});
    Loops = G.edges().size() + 1 - std::min(Nodes.size(), G.edges().size() + 1);
    IsPlanar = !findObstruction(G, {});
  }
  /// The channels beyond those of a tree.
  size_t Loops;
  bool IsPlanar;
};
} // namespace

/// With many loops the router fails slowly on one annealed placement after
/// another, so only constructions are tried, and they take a bounded time.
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

/// Alternatives in which modules may move to make room.
static PassList freeWays(const Design &D, const PipelineChoices &Choices) {
  constexpr size_t ManyLoops = 18, SeveralLoops = 8;
  if (Choices.Place != Placer::Auto || stageOf(D) != Stage::Netlist ||
      !D.banks().empty() || D.Modules.size() > MostSearched)
    return searchedWays(D, Choices);
  const Tangle Found(D);

  const PipelineChoices Packed = Choices.with(PortStyle::Packed);
  // Annealed layouts of a large planar netlist are slow, and mostly cross.
  if (Found.Loops >= ManyLoops ||
      (Found.Loops >= SeveralLoops && Found.IsPlanar && isLarge(D) &&
       Choices.Inlets != Control::Coded))
    return denseWays(D, Packed, Found);
  // A code needs the ports in columns, which may force a crossing.
  if (!Found.IsPlanar || Choices.Inlets == Control::Coded)
    return searchedWays(D, Choices);
  const PassList Searched = firstOf(searchedWays(D, Choices));
  const PassList Uncrossed =
      MeetConstraintsPass({/*AsksForWafer=*/false, /*AsksForPlane=*/true});
  // Ports that happen to lie on the outside can still be lined up.
  const PassList InRows =
      bestOf({byEffort(Choices, 2, 8, 32)},
             {LayOutPlanarPass({PlanarMethod::Annealing}), LineUpPortsPass,
              RouteFlowPass, Uncrossed, wireChip(D, Choices)});
  return {inTurn({Searched, Uncrossed}), when(Choices.wantsRows(), InRows),
          planarWay(D, Packed), Searched};
}

/// A free layout that is then held to the limits on the die and the ports: the
/// usual one, or with Hard the nearest of many.
static PassList withinLimits(Design D, PipelineChoices Choices, bool Hard) {
  D.Demanded.DieIsRelaxed = true;
  if (Hard)
    Choices.Work = Effort::High;
  PassList Layout = firstOf(freeWays(D, Choices));
  // The ladder is long and low, which suits some dies.
  if (Hard && stageOf(D) < Stage::Placed)
    Layout = cheapestOf(Keep::Cheapest, {Layout, narrowLadder(D, Choices)});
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
    return search(Choices, 6, {Place, Route});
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
    Ways += {bestOf({32}, {Tight.inset(0), Route}),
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
      PlanarizePass,
      when(!D.Arrays.empty() && stageOf(D) < Stage::Placed, TileArraysPass),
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
