//===- DeepenBuses.cpp - The deepen-buses pass ----------------------------===//
//
// A channel at the height of a chamber conducts over a hundred times as well as
// a rounded one. A chip's lanes are judged by the flows of its program.
//
//===----------------------------------------------------------------------===//

#include "Analysis/Hydraulics/Hydraulics.h"
#include "Passes/Passes.h"

using namespace llvm;
using namespace mfdc;

/// Lanes whose flows differ by less than this need no second resist.
constexpr double EvenEnough = 1.1;

/// The channels that several lanes share. A lane's own ports, and the
/// manifold's dead end, stay shallow so that they are soon flushed.
static void deepenTrees(Design &D) {
  Table<char, Module> IsOwn(D.Modules.size());
  for (ArrayRef<ModuleId> Lane : D.lanes().Instances)
    for (ModuleId M : Lane)
      IsOwn[M] = true;
  Table<char, Module> IsInLane = IsOwn;
  for (const Channel &C : D.Channels)
    for (ModuleId End : {C.From.Node, C.To.Node})
      IsInLane[End] |=
          IsOwn[C.otherEnd(End)] && D.Modules[C.otherEnd(End)].isPort();
  for (Channel &C : D.Channels)
    C.IsDeep = !IsInLane[C.From.Node] || !IsInLane[C.To.Node];
}

/// With KeepsStubs, the channel from a bus to each lane stays shallow, so that
/// it and not the bus sets the lane's flow.
static Design withDeepBuses(Design D, bool KeepsStubs) {
  Table<char, Module> IsLane(D.Modules.size());
  for (const std::vector<ModuleId> &Bank : D.banks())
    for (ModuleId M : Bank)
      IsLane[M] = KeepsStubs;
  for (Module &M : D.Modules)
    M.IsDeep = M.isSwitch();
  for (Channel &C : D.Channels)
    C.IsDeep = !(IsLane[C.From.Node] && !D.Modules[C.To.Node].isPort()) &&
               !(IsLane[C.To.Node] && !D.Modules[C.From.Node].isPort());
  return D;
}

/// Sets how much of a lane's own channels stays rounded, in half widths so that
/// no stretch is too fine to mould. Returns how much that is.
static Length throttle(Design &D, ArrayRef<ChannelId> Own, Length Wanted) {
  const Length Step = D.Deck.FlowWidth / 2;
  Length Done = 0;
  for (ChannelId Id : Own) {
    Channel &C = D.Channels[Id];
    const bool EndsInPad =
        D.Modules[C.From.Node].isPort() || D.Modules[C.To.Node].isPort();
    const Length Whole = lengthOf(C.Route),
                 Room = std::max<Length>(
                     0, Whole - (EndsInPad ? D.Deck.Pad / 2 : 0)),
                 Part =
                     std::clamp<Length>((Wanted - Done) / Step * Step, 0, Room);
    C.Throttle = Part != 0 && Room - Part < 2 * D.Deck.FlowWidth ? Whole : Part;
    Done += Part;
  }
  return Done;
}

/// Chambers resist so little that even a deep bus starves the far ones. The
/// near ones then keep more of their channels rounded.
static void throttleLanes(Design Deep, Design &Best, double &Least) {
  constexpr int Rounds = 8;
  constexpr double LeastShare = 1e-3;
  const Table<ModuleId, Module> Leaders = Deep.bankLeaders();
  std::map<ModuleId, std::vector<ChannelId>> Own;
  for (ChannelId Id : Deep.Channels.ids())
    for (ModuleId End :
         {Deep.Channels[Id].To.Node, Deep.Channels[Id].From.Node})
      if (Deep.Modules[End].isDevice()) {
        Own[End].push_back(Id);
        break;
      }
  std::map<ModuleId, Length> Rounded;
  for (int Round = 0; Round != Rounds; ++Round) {
    AnalysisManager Analyses(Deep);
    const RunFigures &Run = Analyses.get<RunFigures>();
    if (Run.LaneSpread < Least)
      std::tie(Least, Best) = std::pair(Run.LaneSpread, Deep);
    if (Least <= EvenEnough)
      return;
    std::map<ModuleId, double> Typical, Starved;
    for (const auto &[Lane, Shares] : Run.LaneShares) {
      const auto [Low, High] =
          std::minmax_element(Shares.begin(), Shares.end());
      double &OfBank =
          Starved.try_emplace(Leaders[Lane], INFINITY).first->second;
      OfBank = std::min(OfBank, Typical[Lane] = std::max(
                                    std::sqrt(*Low * *High), LeastShare));
    }
    for (auto [Lane, Share] : Typical) {
      // A lane resists at least as much as the seats of its two valves.
      const auto Now =
          static_cast<double>(Rounded[Lane] + 2 * Deep.Deck.valveSeat());
      Rounded[Lane] = throttle(
          Deep, Own[Lane],
          Rounded[Lane] +
              std::llround(Now * (Share / Starved[Leaders[Lane]] - 1)));
    }
  }
}

static void evenLanes(Design &D, PassContext &Context) {
  double Least = Context.Analyses.get<RunFigures>().LaneSpread;
  const Design Shallow = D;
  for (bool KeepsStubs : {true, false}) {
    if (Least <= EvenEnough)
      return;
    const Design Deep = withDeepBuses(Shallow, KeepsStubs);
    if (const double Spread =
            AnalysisManager(Deep).get<RunFigures>().LaneSpread;
        Spread < Least)
      std::tie(Least, D) = std::pair(Spread, Deep);
  }
  if (Least > EvenEnough)
    throttleLanes(withDeepBuses(Shallow, /*KeepsStubs=*/false), D, Least);
}

static Error deepenBuses(Design &D, PassContext &Context) {
  if (!D.Deck.allowsDeepChannels())
    return Error::success();
  if (D.lanes().size() > 1 && D.Steps.empty())
    deepenTrees(D);
  else if (!D.Protocol && !D.banks().empty())
    evenLanes(D, Context);
  Context.count("deep channels", count_if(D.Channels, [](const Channel &C) {
                  return C.IsDeep;
                }));
  return Error::success();
}

const PassInfo mfdc::DeepenBusesPass = {
    "deepen-buses",
    "makes the channels that feed lanes as high as a chamber, so that all get "
    "like flows",
    Stage::InletsAssigned,
    deepenBuses,
    {},
    PassInfo::ForChips | PassInfo::ForAssays};
