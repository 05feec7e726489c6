//===- ConstructLadder.cpp - A layout that always exists ------------------===//
//
// Modules stand in a row in the order of flow, each in a column of its own.
// Every channel rises from its start to a track above them, runs to the right,
// and comes down to its end. No channel ever runs to the left, so no path can
// cross itself, and every crossing is square and has room for its valves.
//
// Devices point upwards and each bank has a strip below the row to itself, so
// that its control lines run straight along the strip.
//
//===----------------------------------------------------------------------===//

#include "IR/Digraph.h"
#include "IR/Library/PartSet.h"
#include "Passes/Passes.h"
#include <numeric>

using namespace llvm;
using namespace mfdc;

/// Turns a switch's left arms upwards, and its spine to the right.
constexpr unsigned SwitchTurns = 3, DeviceTurns = 1;

/// Arms in come before arms out, and nearer modules get the outer ones, so that
/// the channels of one switch nest.
static void assignArms(Design &D, ArrayRef<unsigned> Order, Length Stride) {
  Table<unsigned, Module> Rank(Order.size());
  for (unsigned I = 0; I != Order.size(); ++I)
    Rank[ModuleId(Order[I])] = I;
  Table<std::vector<std::tuple<bool, int64_t, Endpoint *>>, Module> Ends(
      Order.size());
  for (Channel &C : D.Channels) {
    Ends[C.To.Node].emplace_back(false, -int64_t(Rank[C.From.Node]), &C.To);
    Ends[C.From.Node].emplace_back(true, -int64_t(Rank[C.To.Node]), &C.From);
  }
  for (ModuleId M : D.Modules.ids()) {
    if (!D.Modules[M].isSwitch())
      continue;

    llvm::sort(Ends[M]);
    for (unsigned Row = 0; Row != Ends[M].size(); ++Row)
      std::get<Endpoint *>(Ends[M][Row])->At = {
          Side::Left, static_cast<unsigned>(Row * Stride / D.Deck.pitch())};
  }
}

static void placeInRow(Design &D, ArrayRef<unsigned> Order, Length Stride) {
  for (Module &M : D.Modules)
    M.Place = Transform{{},
                        M.isSwitch()   ? SwitchTurns
                        : M.isDevice() ? DeviceTurns
                                       : 0};
  PartSet Parts(D);
  Length Depth = 0;
  for (ModuleId M : D.Modules.ids())
    if (!Parts.isInBank(M)) {
      D.Modules[M].Place->Offset.Y = -Parts[M].Footprint.High.Y;
      Depth = std::max(Depth, Parts[M].Footprint.height());
    }
  for (const auto &Bank : D.banks()) {
    const Rect &Lane = Parts[Bank.front()].Footprint;
    for (ModuleId M : Bank)
      D.Modules[M].Place->Offset.Y = -Depth - Stride - Lane.High.Y;
    Depth += Stride + Lane.height();
  }
  Length X = 0;
  for (unsigned Index : Order) {
    ModuleId M(Index);
    // A device's channel comes down beside it, to enter from below.
    X += D.Modules[M].isDevice() ? Stride : 0;
    D.Modules[M].Place->Offset.X = X - Parts[M].Footprint.Low.X;
    X += Parts[M].Footprint.width() + Stride;
  }
}

/// Returns the number of tracks that the channels take.
static Length routeAboveRow(Design &D, Length Stride) {
  PartSet Parts(D);
  std::vector<Rect> Spans;
  for (ChannelId C : D.Channels.ids()) {
    ModuleId To = D.Channels[C].To.Node;
    Length EndX = D.Modules[To].isDevice() ? Parts[To].Footprint.Low.X - Stride
                                           : Parts.endPins(C)[0].At.X;
    Spans.push_back({{Parts.startPins(C)[0].At.X, 0}, {EndX, 0}});
  }
  std::vector<ChannelId> Order = D.Channels.ids();
  llvm::stable_sort(Order, [&](ChannelId A, ChannelId B) {
    return Spans[A.index()].width() < Spans[B.index()].width();
  });

  Table<Length, Channel> Track(Spans.size());
  for (ChannelId C : Order) {
    const Rect &Span = Spans[C.index()];
    for (ChannelId Other : Order)
      if (Other != C && Span.touches(Spans[Other.index()]))
        Track[C] = std::max(Track[C], Track[Other]);
    Length Y = ++Track[C] * Stride;
    Point End = Parts.endPins(C)[0].At;
    D.Channels[C].Route = simplify({Parts.startPins(C)[0].At,
                                    {Span.Low.X, Y},
                                    {Span.High.X, Y},
                                    {Span.High.X, End.Y},
                                    End});
  }
  return *std::max_element(Track.begin(), Track.end());
}

/// An order of flow with short channels: each module in turn moves to where its
/// own are shortest, between those that feed it and those that it feeds.
static std::vector<unsigned> shortOrder(const Design &D) {
  constexpr int Sweeps = 20;
  const Digraph Forward = Digraph::ofChannels(D), Backward = Forward.reversed();
  std::vector<unsigned> Order = Forward.topologicalOrder();
  auto Surplus = [&](unsigned M) {
    return static_cast<int64_t>(Forward.successors(M).size()) -
           static_cast<int64_t>(Backward.successors(M).size());
  };
  for (int Sweep = 0; Sweep != Sweeps; ++Sweep)
    for (size_t I = 0; I != Order.size(); ++I)
      for (const int Step : {-1, 1}) {
        // Swapping two neighbours changes the total length by the difference of
        // their surpluses.
        const ArrayRef<unsigned> Bars =
            (Step < 0 ? Backward : Forward).successors(Order[I]);
        int64_t Gain = 0, Most = 0;
        size_t Best = I;
        for (size_t To = I + Step;
             To < Order.size() && !is_contained(Bars, Order[To]); To += Step)
          if (Gain += Step * (Surplus(Order[I]) - Surplus(Order[To]));
              Gain > Most)
            std::tie(Most, Best) = std::pair(Gain, To);
        const unsigned Moved = Order[I];
        Order.erase(Order.begin() + static_cast<ptrdiff_t>(I));
        Order.insert(Order.begin() + static_cast<ptrdiff_t>(Best), Moved);
      }
  return Order;
}

static Error constructLadder(Design &D, const ConstructLadderOptions &Options,
                             PassContext &) {
  std::vector<unsigned> Order = shortOrder(D);
  auto Construct = [&](Length Tracks) {
    // Ports in the row must keep the distance between punches.
    Length Stride =
        std::max(Tracks, D.Deck.punchTracks() - 2 * D.Deck.padTracks()) *
        D.Deck.pitch();
    D.clearRoutes();
    D.PlacedBy = PlacerKind::Ladder;
    assignArms(D, Order, Stride);
    placeInRow(D, Order, Stride);
    return routeAboveRow(D, Stride);
  };
  Length Gap = Options.Gap;
  Length Tracks = Construct(std::max<Length>(Gap, MinRowTracks));
  // Each track adds at most two valves to a column, and their control channels
  // leave upwards and downwards in the gaps on both sides.
  if (Gap == 0)
    Construct(Tracks + 4 * ValveLead);
  return Error::success();
}

const PassWith<ConstructLadderOptions> mfdc::ConstructLadderPass = {
    "construct-ladder",
    "places and routes the flow layer in a way that never fails, on a large "
    "die",
    Stage::Planarized, withOptions<constructLadder>, PassInfo::ForChips};
