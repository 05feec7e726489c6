//===- RouteFlow.cpp - Negotiated routing of the flow layer ---------------===//
//
// After the Co-design paper, section IV-C: A* with a history cost, over several
// rounds, and crossings at a high price as the last resort.
//
// Departures: as in PathFinder, channels may overlap at a rising price instead
// of blocking each other; and a crossing is allowed only where no path would
// cross itself and its valves have room.
//
//===----------------------------------------------------------------------===//

#include "IR/Stage.h"
#include "Passes/Control/ValveSeats.h"
#include "Passes/Passes.h"
#include "Passes/Route/FlowRouter.h"
#include "Support/Random.h"
#include "llvm/Support/Debug.h"

using namespace llvm;
using namespace mfdc;

namespace {
struct FlowTuning {
  static constexpr int FirstOverlapPenalty = 2 * StepCost,
                       LastOverlapPenalty = 3000 * StepCost;
  static constexpr int CrossingPenalty = 100 * StepCost;
  static constexpr int HistoryPenalty = 2 * StepCost;
  /// Rounds to go on for in the hope of fewer crossings.
  static constexpr int Patience = 4;
  /// A large design that still has more than a few faults after so many
  /// rounds will not come right, and later rounds are the slow ones.
  static constexpr int64_t TrialRounds = 8;
  static constexpr size_t ManyChannels = 100, FewFaults = 10;
};

class Negotiation {
public:
  Negotiation(Design &D, const RouteFlowOptions &Options, PassContext &Context)
      : D(D), Options(Options), Context(Context),
        Parts(Context.Analyses.get<PartSet>()), Router(D, Parts),
        MayCross(Options.MayCross && !D.Boxes) {
    copy_if(D.Channels.ids(), std::back_inserter(Open),
            [&](ChannelId C) { return D.Channels[C].Route.empty(); });
  }
  Error run();

private:
  /// Writes the routes into the design, and returns where they do not work.
  std::vector<Point> commit();
  Error runRound(int Round, FlowRouter::Penalties T, Random &Rng);
  void straighten();

  Design &D;
  const RouteFlowOptions &Options;
  PassContext &Context;
  const PartSet &Parts;
  FlowRouter Router;
  bool MayCross;
  std::vector<ChannelId> Open;
  size_t Crossed = 0;
};
} // namespace

std::vector<Point> Negotiation::commit() {
  for (ChannelId C : Open)
    D.Channels[C].Route = Router.polyline(C);
  std::vector<Point> Faults = Router.overlaps();
  Crossings Found(D);
  Crossed = Found.all().size();
  if (!MayCross)
    for (const Crossing &X : Found.all())
      Faults.push_back(X.At);
  if (Faults.empty())
    Faults = Found.findSelfCrossing(D);
  if (Faults.empty() && Crossed != 0)
    Faults = findValveSeats(D, Parts, Found).Failures;
  return Faults;
}

Error Negotiation::runRound(int Round, FlowRouter::Penalties T, Random &Rng) {
  // A channel that is in nobody's way may still be what forces others together.
  std::vector<ChannelId> Chosen = Open;
  if (Round % 4 != 0)
    erase_if(Chosen, [&](ChannelId C) { return !Router.meetsAnother(C); });
  Rng.shuffle(Chosen);
  // Ripping them all up lets a pair that crosses choose in the other order.
  if (Round % 2 != 0)
    for (ChannelId C : Chosen)
      Router.ripUp(C);
  for (ChannelId C : Chosen)
    if (!Router.route(C, T)) {
      D.Congested.Flow = {Parts.startPins(C)[0].Door, Parts.endPins(C)[0].Door};
      return stuckAt(D.Channels[C].Loc, "there is no way through for " +
                                            D.describe(D.Channels[C]));
    }
  return Error::success();
}

/// Takes out the detours that history alone had asked for.
void Negotiation::straighten() {
  for (ChannelId C : concat<ChannelId>(Open, Open)) {
    std::vector<GridCell> Old = Router.path(C);
    int Crossing = Router.meetsAnother(C) ? FlowTuning::CrossingPenalty
                                          : PathSearch::Forbidden;
    if (!Router.route(
            C, {PathSearch::Forbidden, Crossing, /*UseHistory=*/false}) ||
        (Crossed != 0 && Router.path(C) != Old && !commit().empty()))
      Router.lay(C, std::move(Old));
  }
  commit();
}

Error Negotiation::run() {
  Random Rng(Context.Seed);
  std::vector<std::vector<GridCell>> Best;
  size_t BestCrossed = SIZE_MAX;
  std::vector<Point> Faults;
  int Penalty = FlowTuning::FirstOverlapPenalty;
  for (int64_t Round = 0, Rounds = Options.Rounds;
       Round < Rounds && BestCrossed != 0; ++Round) {
    Context.count("rounds");
    if (Error E =
            runRound(static_cast<int>(Round),
                     {Penalty,
                      MayCross ? std::min(Penalty, FlowTuning::CrossingPenalty)
                               : PathSearch::Forbidden,
                      /*UseHistory=*/true},
                     Rng))
      return E;
    Faults = commit();
    DEBUG_WITH_TYPE("route", dbgs() << "flow round " << Round << ": "
                                    << Faults.size() << " overlaps and "
                                    << Crossed << " crossings, at penalty "
                                    << Penalty << '\n');
    Router.remember(Faults, std::max(FlowTuning::HistoryPenalty, Penalty / 16));
    if (Faults.empty() && Crossed < BestCrossed) {
      BestCrossed = Crossed;
      Best.clear();
      for (ChannelId C : Open)
        Best.push_back(Router.path(C));
      Penalty = std::max(Penalty, FlowTuning::CrossingPenalty);
      Rounds = Round + 1 + FlowTuning::Patience;
    }
    if (Round >= FlowTuning::TrialRounds &&
        Open.size() > FlowTuning::ManyChannels &&
        Faults.size() > FlowTuning::FewFaults)
      break;
    Penalty = std::min(Penalty * 3 / 2, FlowTuning::LastOverlapPenalty);
  }

  if (BestCrossed == SIZE_MAX) {
    // The routes that are left show adjust-placement which gaps are full.
    for (ChannelId C : Open)
      if (Router.meetsAnother(C))
        D.Channels[C].Route.clear();
    llvm::sort(Faults);
    Faults.erase(std::unique(Faults.begin(), Faults.end()), Faults.end());
    D.Congested.Flow = Faults;
    return stuckAt(D.Loc, "the flow channels do not fit at " +
                              formatPoint(Faults.front()));
  }
  for (auto [C, Path] : zip(Open, Best))
    Router.lay(C, std::move(Path));
  Crossed = BestCrossed;
  straighten();
  Context.count("crossings", Crossed);
  return Error::success();
}

/// Pins that face each other may be too near for a search between their doors,
/// as refine leaves them.
static void joinNeighbours(Design &D, const PartSet &Parts) {
  for (ChannelId C : D.Channels.ids())
    for (const Pin &From : Parts.startPins(C))
      for (const Pin &To : Parts.endPins(C))
        if (Rect Line = Rect::around({From.At, To.At});
            D.Channels[C].Route.empty() &&
            From.Outward + To.Outward == Point() &&
            stepTowards(From.At, To.At) == From.Outward &&
            stepTowards(To.Door, From.Door) == From.Outward &&
            Line.contains(From.Door) && Line.contains(To.Door))
          D.Channels[C].Route = {From.At, To.At};
}

static Error routeFlow(Design &D, const RouteFlowOptions &Options,
                       PassContext &Context) {
  if (stageOf(D) >= Stage::FlowRouted)
    return Error::success();
  if (any_of(D.Channels, [](const Channel &C) { return C.On != Layer::Flow; }))
    return stuckAt(
        D.Loc, "pass 'route-flow' routes one layer, and these boxes have two");
  // The control layer was routed around the channels as they were.
  D.clearControlRoutes();
  D.Congested = {};
  joinNeighbours(D, Context.Analyses.get<PartSet>());
  return Negotiation(D, Options, Context).run();
}

const PassWith<RouteFlowOptions> mfdc::RouteFlowPass = {
    "route-flow", "routes the channels that have no route, by negotiated A*",
    Stage::Placed, withOptions<routeFlow>,
    PassInfo::Seeded | PassInfo::ForChips | PassInfo::ForBoxes};
