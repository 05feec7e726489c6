//===- DeviceBuilder.cpp - What mixers and chambers share -----------------===//

#include "IR/Library/DeviceBuilder.h"

using namespace llvm;
using namespace mfdc;

constexpr Point Up{0, 1}, Right{1, 0};

Polyline DeviceBuilder::scale(Polyline Line) const {
  for (Point &P : Line)
    P = P * Pitch;
  return Line;
}

Membrane DeviceBuilder::membrane(Point At, Point Across) {
  Result.Footprint.include((At + Across * ValveLead) * Pitch);
  Result.Footprint.include((At - Across * ValveLead) * Pitch);
  return {At * Pitch, Across};
}

void DeviceBuilder::addFlow(Polyline Line) {
  Result.Flow.push_back(scale(std::move(Line)));
  Result.Footprint.include(Rect::around(Result.Flow.back()));
}

void DeviceBuilder::addValve(StringRef Name, Actuator::Use Role, Point At) {
  Result.Actuators.push_back(
      {Name.str(), Role, {membrane(At, Up)}, {}, At * Pitch, ""});
  Result.Actuators.back().IsSieve = Name == "sieve";
}

void DeviceBuilder::addSideValve(StringRef Name, Point At, Length TapX) {
  Result.Actuators.push_back({Name.str(),
                              Actuator::Use::Seal,
                              {membrane(At, Right)},
                              {},
                              Point{TapX, At.Y} * Pitch,
                              ""});
}

void DeviceBuilder::addPump(const Module &M, Point First, Length Spacing) {
  if (M.Pump == PumpKind::ThreePhase)
    for (int I = 0; I != 3; ++I)
      addValve("pump" + std::to_string(I + 1), Actuator::Use::Pump,
               First + Right * (I * Spacing));
  if (M.Pump != PumpKind::Single)
    return;
  // One winding channel closes the valves in turn as the pressure runs down it.
  addValve("pump", Actuator::Use::Pump, First);
  Actuator &Pump = Result.Actuators.back();
  for (unsigned I = 1; I != M.PumpValves; ++I) {
    Point From = First + Right * ((I - 1) * Spacing),
          To = From + Right * Spacing;
    Point Bend = Up * (I % 2 ? -ValveLead : ValveLead);
    Pump.Valves.push_back(membrane(To, Up));
    Pump.Links.push_back(scale({From, From + Bend, To + Bend, To}));
  }
}

void DeviceBuilder::addTrap(Point First, Point Second, Length LinkY) {
  addValve("trap", Actuator::Use::Manual, First);
  Actuator &Trap = Result.Actuators.back();
  Trap.Valves.push_back(membrane(Second, Up));
  Trap.Links.push_back(
      scale({First, {First.X, LinkY}, {Second.X, LinkY}, Second}));
  Result.Footprint.include(Rect::around(Trap.Links.back()));
}

void DeviceBuilder::addEnds(Length InX, Length EndX, Length OutX) {
  addValve("in", Actuator::Use::Seal, {InX, 0});
  addValve("out", Actuator::Use::Seal, {OutX, 0});
  Point In = Right * ((InX - 1) * Pitch), Out = Right * ((OutX + 1) * Pitch);
  Result.In = {In, In, {-1, 0}};
  Result.Out = {Out, Out, Right};
  Result.Flow.push_back({In, {0, 0}});
  Result.Flow.push_back({{EndX * Pitch, 0}, Out});
}
