//===- RouteControl.cpp - Control channels to punches ---------------------===//
//
// After the Co-design paper, section V: all valves escape to punches at once,
// as a minimum-cost flow, which finds a routing whenever there is one.
//
// Departures: the valves of one inlet are first joined into a tree, which then
// escapes as one; the punch sites are packed in and around the layout; and
// since a flow cannot price bends, A* straightens each channel afterwards.
//
//===----------------------------------------------------------------------===//

#include "Analysis/PortRows.h"
#include "Passes/Control/ControlRouter.h"
#include "Passes/Passes.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace mfdc;

/// The extra room between packed sites at each fresh start. One more has a
/// ring.
constexpr Length Margins[] = {0, 1, 2, 4, 8};
/// The tracks before the rows at each fresh start.
constexpr Length RowMargins[] = {0, 2, 5, 10, 20};
/// How often the tightest packing is mended before it is given up.
constexpr size_t Mendings = 8;

static Error unreachable(const Design &D) {
  return stuckAt(D.Loc, "no control channel can reach the valve at " +
                            formatPoint(D.Congested.Control.front()));
}

/// Writes the routes into D, or else where the router has failed.
static bool routeAll(Design &D, ControlRouter &Router,
                     ArrayRef<ControlId> Nets) {
  D.Congested.Control = Router.route(Nets);
  if (!D.Congested.Control.empty())
    return false;
  Router.straighten();
  Router.write(D);
  return true;
}

static Error routeToEdge(Design &D, const PartSet &Parts) {
  for (const ControlNet &Net : D.Controls)
    if (Net.Punch)
      return errorAt(Net.Loc,
                     "control inlet " + quote(Net.Name) +
                         " has a punch, so the chip cannot be multiplexed; "
                         "delete its 'punch' and 'wires'");
  for (const Constraints::Edge &E : D.Demanded.Edges)
    if (E.Towards == Side::Top)
      return errorAt(E.Loc, "the multiplexer takes the top edge");
  PunchSites Sites = exitSites(D, Parts, D.Controls.size());
  ControlRouter Router(D, Parts, Sites, Sites.Frame);
  if (!routeAll(D, Router, D.Controls.ids()))
    return unreachable(D);
  return Error::success();
}

static Rect routingArea(const Design &D, const PartSet &Parts,
                        const PunchSites &Sites) {
  Rect Area = Sites.Frame.grown(D.Deck.padTracks() * D.pitch());
  Area.include(occupiedArea(D, Parts).grown(ValveLead * D.pitch()));
  return Area;
}

/// Puts the inlets in the order of their punches, which is also that of their
/// solenoids, and numbers them so unless the user has named them.
static void numberInOrder(Design &D, ArrayRef<Point> Punches) {
  auto IsNumbered = [](const ControlNet &Net) {
    StringRef Name = Net.Name;
    return Name.consume_front("c") && !Name.empty() && all_of(Name, isDigit);
  };
  if (!all_of(D.Controls, IsNumbered))
    return;
  std::vector<ControlId> Order = D.Controls.ids();
  auto RankOf = [&](ControlId C) {
    return find(Punches, *D.Controls[C].Punch);
  };
  llvm::stable_sort(
      Order, [&](ControlId A, ControlId B) { return RankOf(A) < RankOf(B); });
  Table<ControlNet> Old = std::exchange(D.Controls, {});
  Table<ControlId, ControlNet> NewId(Old.size());
  NameGenerator Names(D, "c");
  for (ControlId C : Order) {
    Old[C].Name = Names.next();
    NewId[C] = D.Controls.add(std::move(Old[C]));
  }
  for (Step &S : D.Steps) {
    for (ControlId &C : concat<ControlId>(S.Pressurised, S.DontCare))
      C = NewId[C];
    llvm::sort(S.Pressurised);
    llvm::sort(S.DontCare);
    for (std::vector<ControlId> &Pump : S.Cycling)
      for (ControlId &C : Pump)
        C = NewId[C];
  }
}

static Error routeToRows(Design &D, const PartSet &Parts,
                         ArrayRef<ControlId> Open, PassContext &Context) {
  // The bands of lanes have their punches between the lanes.
  const Rect Window = Context.Analyses.get<PortRows>().Window;
  auto IsBanded = [&](const ControlNet &Net) {
    return D.ring().isValid() && Net.Punch && Window.contains(*Net.Punch);
  };
  const size_t Banded = count_if(D.Controls, IsBanded);
  if (any_of(D.Modules,
             [&](const Module &M) {
               return M.isPort() && !isClearOf(Window, M.Place->Offset);
             }) ||
      any_of(D.Controls, [&](const ControlNet &Net) {
        return Net.Punch && !IsBanded(Net) && !isClearOf(Window, *Net.Punch);
      }))
    return stuckAt(D.Loc, "a port is within 2 mm of the sites, so the ports "
                          "cannot stand in rows");
  for (Length Margin : RowMargins) {
    Context.count("sets of punch sites tried");
    const PunchSites Sites = rowPunchSites(
        D, Parts, Open.size() + Open.size() * Margin / 32, Margin);
    // Nets may have to go round the layout to reach their row.
    Rect Area = routingArea(D, Parts, Sites);
    Area.include(
        occupiedArea(D, Parts).grown((ValveLead + Margin) * D.pitch()));
    ControlRouter Router(D, Parts, Sites, Area);
    D.Congested.Control = Router.route(Open);
    if (Router.isWalledIn())
      break;
    if (!D.Congested.Control.empty())
      continue;
    // The sites that are left over would be gaps in the rows.
    const PunchSites Closed = closeRanks(Sites, Router.punches());
    std::optional<ControlRouter> Again;
    if (Closed.Centres.size() != Sites.Centres.size() &&
        !Again.emplace(D, Parts, Closed, Area).route(Open).empty())
      Again.reset();
    ControlRouter &Kept = Again ? *Again : Router;
    Kept.straighten();
    Kept.write(D);
    if (Open.size() + Banded == D.Controls.size())
      numberInOrder(D, Sites.Centres);
    return Error::success();
  }
  return unreachable(D);
}

/// On a large layout the least frame has its sites far from some nets. Here all
/// have sites to spare nearby, and refine takes back the room.
static Error routeAround(Design &D, const PartSet &Parts,
                         ArrayRef<ControlId> Open, PassContext &Context) {
  for (auto [Depth, Margin] : {std::pair(1, 0), {1, 2}, {2, 3}, {3, 6}}) {
    Context.count("sets of punch sites tried");
    const PunchSites Sites = surroundWithSites(D, Parts, Depth, Margin);
    ControlRouter Router(D, Parts, Sites, routingArea(D, Parts, Sites));
    if (routeAll(D, Router, Open))
      return Error::success();
  }
  return unreachable(D);
}

/// Drops each punch with its wire, and keeps the wires that join valves.
static void dropPunches(Design &D, const PartSet &Parts) {
  const std::vector<std::vector<ValveRef>> Sets = lockstepSets(D, Parts);
  for (ControlNet &Net : D.Controls) {
    // Only what this pass has routed ends with the wire to its punch.
    if (!Net.Punch || Net.Wires.empty() ||
        Net.Wires.back().back() != *Net.Punch || !Net.MorePunches.empty() ||
        !Net.Guards.empty())
      continue;
    Net.Punch.reset();
    Net.Wires.resize(is_contained(Sets, Net.Valves) ? 0 : Net.Wires.size() - 1);
  }
}

static Error routeControl(Design &D, const RouteControlOptions &Options,
                          PassContext &Context) {
  if (Options.Again) {
    dropPunches(D, Context.Analyses.get<PartSet>());
    Context.Analyses.invalidate();
  }
  std::vector<ControlId> Open = D.Controls.ids();
  erase_if(Open, [&](ControlId C) { return D.Controls[C].end().has_value(); });
  if (Open.empty())
    return Error::success();
  D.Die.reset();
  const PartSet &Parts = Context.Analyses.get<PartSet>();
  if (Options.To == ControlEnds::Edge)
    return routeToEdge(D, Parts);
  if (Options.To == ControlEnds::Rows)
    return routeToRows(D, Parts, Open, Context);
  if (Options.To == ControlEnds::Around)
    return routeAround(D, Parts, Open, Context);
  PunchSites Sites = packPunchSites(D, Parts, Open.size(), Margins[0]);
  for (size_t Attempt = 0, Margin = 0, FailedBefore = 0;; ++Attempt) {
    Context.count("sets of punch sites tried");
    ControlRouter Router(D, Parts, Sites, routingArea(D, Parts, Sites));
    if (routeAll(D, Router, Open))
      return Error::success();
    if (Router.isWalledIn() || Margin == std::size(Margins))
      break;

    size_t Failed = D.Congested.Control.size();
    if (Margin == 0 && Attempt < Mendings &&
        (Attempt < 2 || 8 * Failed <= 7 * FailedBefore)) {
      FailedBefore = Failed;
      // Taking out one pad makes room for several channels.
      for (Point Site : Router.blockingSites().take_front(1 + Failed / 4)) {
        erase_value(Sites.Centres, Site);
        Sites.Gaps.push_back(Site);
      }
      size_t Wanted = Router.blockingSites().empty()
                          ? Sites.Centres.size() + Failed
                          : Open.size();
      Sites = addPunchSites(D, Parts, std::move(Sites), Wanted);
    } else if (++Margin < std::size(Margins)) {
      Sites = packPunchSites(D, Parts, Open.size() + Open.size() / 8 + 2,
                             Margins[Margin]);
    } else {
      Sites = ringPunchSites(D, Parts, Open.size());
    }
  }
  return unreachable(D);
}

const PassWith<RouteControlOptions> mfdc::RouteControlPass = {
    "route-control",
    "punches the control inlets and routes them to their valves, by min-cost "
    "flow",
    Stage::InletsAssigned, withOptions<routeControl>,
    PassInfo::ForChips | PassInfo::ForAssays};
