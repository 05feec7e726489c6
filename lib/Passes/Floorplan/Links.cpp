//===- Links.cpp - What pulls modules together ----------------------------===//

#include "Passes/Floorplan/Links.h"
#include "IR/Digraph.h"
#include "Passes/Synthesis/TripPorts.h"
#include <map>

using namespace llvm;
using namespace mfdc;

/// The legs of an assay share their channels.
constexpr double LegWeight = 0.5;

static void linkChannels(const Design &D, LinkSet &Links) {
  for (const Channel &C : D.Channels)
    Links.All.push_back({C.From.Node, C.To.Node});
  auto Chains = carryConnections(D);
  for (auto [C, Chain] : zip(D.Connections, Chains))
    for (ChannelId Id : Chain) {
      double &Weight = Links.All[Id.index()].Weight;
      Weight = std::max(Weight, static_cast<double>(C.Weight) / UnitWeight);
    }

  std::vector<BitVector> Reach = Digraph::ofChannels(D).reachability();
  auto Leads = [&](const Link &A, const Link &B) {
    return Reach[A.To.index()][B.From.index()];
  };
  for (const Link &A : Links.All) {
    std::vector<CrossingPenalty> &Row = Links.OfCrossing.emplace_back();
    for (const Link &B : Links.All)
      Row.push_back(Leads(A, B) || Leads(B, A) ? SelfCrossing : LegalCrossing);
  }
}

static void linkBoxes(const Design &D, LinkSet &Links) {
  for (const Channel &C : D.Channels)
    Links.All.push_back({C.From.Node, C.To.Node, 1});
  // The layers may cross, but unless the control channel is narrowed, as in a
  // circuit, that can make a valve.
  Links.OfCrossing.assign(D.Channels.size(),
                          std::vector(D.Channels.size(), LegalCrossing));
  for (auto [A, Row] : zip(D.Channels, Links.OfCrossing))
    for (auto [B, Cell] : zip(D.Channels, Row))
      if (D.isCircuit() && A.On != B.On)
        Cell = FreeCrossing;
}

/// Legs may meet unless they are in use at the same time.
static void linkLegs(const Design &D, LinkSet &Links) {
  std::vector<Trip> Trips = D.Protocol->trips();
  std::map<std::pair<ModuleId, ModuleId>, unsigned> Known;
  std::vector<SmallVector<unsigned, 3>> Legs;
  for (const Trip &T : Trips) {
    TripPorts Ports = portsOf(D, T);
    SmallVector<ModuleId> Stops{Ports.Drive, T.From, T.To, Ports.Waste};
    erase_value(Stops, ModuleId());
    Legs.emplace_back();
    for (size_t I = 1; I != Stops.size(); ++I) {
      auto [It, IsNew] =
          Known.try_emplace({Stops[I - 1], Stops[I]}, Known.size());
      if (IsNew)
        Links.All.push_back({Stops[I - 1], Stops[I], LegWeight});
      Legs.back().push_back(It->second);
    }
  }

  Links.OfCrossing.assign(Known.size(),
                          std::vector(Known.size(), FreeCrossing));
  std::vector<std::vector<unsigned>> Overlaps = findOverlaps(Trips);
  for (auto [Own, Others] : zip(Legs, Overlaps))
    for (unsigned Other : Others)
      for (unsigned A : Own)
        for (unsigned B : Legs[Other])
          Links.OfCrossing[A][B] = LegalCrossing;
}

LinkSet::LinkSet(const Design &D)
    : OfBarrier(D.Protocol ? FreeCrossing : OverBarrier) {
  (D.Protocol ? linkLegs : D.Boxes ? linkBoxes : linkChannels)(D, *this);
}
