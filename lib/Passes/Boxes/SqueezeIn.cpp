//===- SqueezeIn.cpp - Routing that makes its own room --------------------===//
//
// A channel may squeeze in between any two things, which are then moved apart,
// so only another channel can ever block it. The channels of a spanning forest
// come first, and a forest encloses nothing. Each of the rest then runs inside
// one face, since `embed` has put the pins in a planar order.
//
//===----------------------------------------------------------------------===//

#include "Passes/Boxes/PlaneRouter.h"
#include "llvm/ADT/IntEqClasses.h"

using namespace llvm;
using namespace mfdc;

/// In half tracks: channels this near to a squeezed one wait until it has room.
constexpr Length Near = 4;

/// The ripped-up wires, in their order: those that close no cycle, and the
/// rest.
static std::array<std::vector<ChannelId>, 2>
splitAtForest(const Plane &P, ArrayRef<ChannelId> RippedUp) {
  std::vector<ChannelId> Order = P.Wires.ids();
  erase_if(Order, [&](ChannelId C) { return P.Wires[C].Points.empty(); });
  append_range(Order, RippedUp);
  IntEqClasses Joined(2 * P.Blocks.size());
  std::array<std::vector<ChannelId>, 2> Groups;
  for (ChannelId C : Order) {
    const Plane::Wire &W = P.Wires[C];
    auto PieceAt = [&](unsigned End) {
      return Joined.findLeader(2 * W.Ends[End].index() +
                               static_cast<unsigned>(W.On));
    };
    if (W.Points.empty())
      Groups[PieceAt(0) == PieceAt(1)].push_back(C);
    Joined.join(PieceAt(0), PieceAt(1));
  }
  return Groups;
}

/// Routes what it can of Waiting. Returns whether any of it had to squeeze.
static bool routeRound(Plane &P, std::vector<ChannelId> &Waiting,
                       int64_t Limit) {
  PlaneRouter Router(P);
  Router.guardPins();
  std::vector<Rect> Tight;
  erase_if(Waiting, [&](ChannelId C) {
    Rect Span = Rect::around({P.pin(C, 0).Door, P.pin(C, 1).Door}).grown(Near);
    if (any_of(Tight, [&](const Rect &B) { return B.touches(Span); }) ||
        !Router.route(C, /*MaySqueeze=*/true, Limit))
      return false;
    ArrayRef<Point> Points = P.Wires[C].Points;
    for (size_t I = 1; I != Points.size(); ++I)
      if ((Points[I].X == Points[I - 1].X ? Points[I].X : Points[I].Y) % 2 != 0)
        Tight.push_back(Rect::around({Points[I - 1], Points[I]}));
    return true;
  });
  return !Tight.empty();
}

/// Two rigid things may have no room for a wire between them. The wire then
/// looks for a way that squeezes elsewhere.
static bool routeAlone(Plane &P, ChannelId C) {
  constexpr size_t MostTries = 12;
  std::vector<Polyline> Failed;
  while (Failed.size() != MostTries) {
    Plane Trial = P;
    PlaneRouter Router(Trial);
    Router.guardPins();
    for (const Polyline &Way : Failed)
      Router.shunSqueezes(Way);
    if (!Router.route(C, /*MaySqueeze=*/true))
      return false;
    Failed.push_back(Trial.Wires[C].Points);
    if (widen(Trial)) {
      P = std::move(Trial);
      return true;
    }
  }
  return false;
}

bool mfdc::squeezeIn(Plane &P, ArrayRef<ChannelId> RippedUp, int64_t Limit) {
  for (std::vector<ChannelId> &Waiting : splitAtForest(P, RippedUp))
    while (size_t Before = Waiting.size()) {
      // Only the last resort keeps its gaps, and is worth the time.
      std::optional<std::pair<Plane, std::vector<ChannelId>>> Saved;
      if (P.KeepsGaps)
        Saved.emplace(P, Waiting);
      if (routeRound(P, Waiting, Limit) ? widen(P) : Waiting.size() != Before)
        continue;
      if (!Saved)
        return false;
      std::tie(P, Waiting) = std::move(*Saved);
      erase_if(Waiting, [&](ChannelId C) { return routeAlone(P, C); });
      if (Waiting.size() == Before)
        return false;
    }
  return true;
}
