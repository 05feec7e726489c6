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

#include "Passes/Control/ControlRouter.h"
#include "Passes/Passes.h"

using namespace llvm;
using namespace mfdc;

/// The extra room between packed sites at each fresh start. One more has a
/// ring.
constexpr Length Margins[] = {0, 1, 2, 4, 8};
/// How often the tightest packing is mended before it is given up.
constexpr size_t Mendings = 8;

static Error unreachable(const Design &D) {
  return stuckAt(D.Loc, "no control channel can reach the valve at " +
                            formatPoint(D.Congested.Control.front()));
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
  D.Congested.Control = Router.route(D.Controls.ids());
  if (!D.Congested.Control.empty())
    return unreachable(D);
  Router.straighten();
  Router.write(D);
  return Error::success();
}

static Error routeControl(Design &D, PassContext &Context) {
  std::vector<ControlId> Open = D.Controls.ids();
  erase_if(Open, [&](ControlId C) { return D.Controls[C].end().has_value(); });
  if (Open.empty())
    return Error::success();
  D.Die.reset();
  const PartSet &Parts = Context.Analyses.get<PartSet>();
  if (Context.option("to") == 1)
    return routeToEdge(D, Parts);
  Length Pitch = D.Deck.pitch();
  PunchSites Sites = packPunchSites(D, Parts, Open.size(), Margins[0]);
  for (size_t Attempt = 0, Margin = 0, FailedBefore = 0;; ++Attempt) {
    Context.count("sets of punch sites tried");
    Rect Area = Sites.Frame.grown(D.Deck.padTracks() * Pitch);
    Area.include(occupiedArea(D, Parts).grown(ValveLead * Pitch));
    ControlRouter Router(D, Parts, Sites, Area);
    D.Congested.Control = Router.route(Open);
    if (D.Congested.Control.empty()) {
      Router.straighten();
      Router.write(D);
      return Error::success();
    }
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

const PassInfo mfdc::RouteControlPass = {
    "route-control",
    "punches the control inlets and routes them to their valves, by min-cost "
    "flow",
    Stage::InletsAssigned,
    routeControl,
    {{"to",
      0,
      0,
      1,
      "punches, or exits for a multiplexer above the chip",
      {"punches", "edge"}}},
    PassInfo::ForChips | PassInfo::ForAssays};
