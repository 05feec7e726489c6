//===- Plane.cpp - Black boxes and channels as movable shapes -------------===//

#include "Passes/Boxes/Plane.h"
#include "Analysis/BoxMetrics.h"
#include "IR/KindStructure.h"
#include "IR/PlacementRules.h"

using namespace llvm;
using namespace mfdc;

Plane::Plane(const Design &D)
    : LengthWeight(2 * BoxMetrics::LengthWeight),
      CrossingPenalty(structureOf(D).placementRules(D).LayerCrossingPenalty) {
  PartSet Parts(D, PartSet::Space::Local);
  Length Half = D.pitch() / 2;
  for (ModuleId M : D.Modules.ids()) {
    const Transform &Place = *D.Modules[M].Place;
    Blocks.add({{Parts[M].Footprint.Low / Half, Parts[M].Footprint.High / Half},
                {Place.Offset / Half, Place.QuarterTurns},
                {},
                !D.Modules[M].Black.IsUpright});
  }
  auto Scaled = [&](const Pin &P) {
    return Pin{P.At / Half, P.At / Half + P.Outward, P.Outward};
  };
  const Table<Length, Channel> Weights = weighChannels(D);
  for (ChannelId Id : D.Channels.ids()) {
    const Channel &C = D.Channels[Id];
    Wire W{{C.From.Node, C.To.Node},
           {Scaled(Parts.startPins(Id)[0]), Scaled(Parts.endPins(Id)[0])},
           C.On,
           C.Route,
           Weights[Id]};
    for (Point &P : W.Points)
      P = P / Half;
    for (ModuleId M : W.Ends)
      if (!is_contained(Blocks[M].Wires, Id))
        Blocks[M].Wires.push_back(Id);
    Wires.add(std::move(W));
  }
}

void Plane::write(Design &D) const {
  Length Half = D.pitch() / 2;
  D.Die.reset();
  D.Congested = {};
  for (auto [M, B] : zip(D.Modules, Blocks))
    M.Place = Transform{B.Place.Offset * Half, B.Place.QuarterTurns};
  for (auto [C, W] : zip(D.Channels, Wires)) {
    C.Route = W.Points;
    for (Point &P : C.Route)
      P = P * Half;
  }
}

Rect Plane::bounds() const {
  Rect All;
  for (const Block &B : Blocks)
    All.include(B.bounds());
  for (const Wire &W : Wires)
    All.include(Rect::around(W.Points));
  return All;
}

double Plane::cost() const {
  Length Total = 0;
  for (const Wire &W : Wires)
    Total += W.Weight * endPosition(W.Points) +
             (W.Points.empty() ? 0 : static_cast<Length>(W.Points.size()) - 2);
  return BoxMetrics::paddedArea(bounds()) +
         static_cast<double>(LengthWeight * Total);
}
