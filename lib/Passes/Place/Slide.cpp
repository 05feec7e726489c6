//===- Slide.cpp - Straightens an arrangement -----------------------------===//

#include "Passes/Place/Slide.h"

using namespace llvm;
using namespace mfdc;

constexpr int MaxRounds = 10;
/// How far in front of its pin a port is tried, in tracks.
constexpr Length PortReach = 24;

namespace {
class Slider {
public:
  Slider(const BlockSet &Set, PlacementCost &Cost, Arrangement &A,
         PortRoom Ports)
      : Set(Set), Cost(Cost), A(A), Ports(Ports), Current(Cost.of(A)) {}
  void run();

private:
  Point door(PlacementCost::PinRef P) const {
    return A.Corners[P.Block] + A.Shapes[P.Block].Pins[P.Pin].Door;
  }
  PlacementCost::PinRef peer(unsigned B, unsigned Pin) const {
    return Cost.peer(Set.blocks()[B].Ends[Pin]);
  }
  bool isInColumn(unsigned B) const {
    return Ports == PortRoom::InColumns && Set.blocks()[B].IsPort;
  }
  bool isClear(unsigned B) const;
  bool keepIfBetter(ArrayRef<unsigned> Changed);
  bool tryShift(ArrayRef<unsigned> Blocks, Point By);
  void slide(unsigned B, bool WithPorts);
  void facePin(unsigned Port);
  void tryArm(unsigned B, unsigned Pin, Side Towards, Length Row);
  void slideArms(unsigned B);

  const BlockSet &Set;
  PlacementCost &Cost;
  Arrangement &A;
  PortRoom Ports;
  double Current;
};
} // namespace

bool Slider::isClear(unsigned B) const {
  auto Claimed = [&](unsigned I) {
    return Rect{A.Corners[I] - Point{Set.gap(), Set.gap()},
                A.Corners[I] + A.Shapes[I].Size - Point{1, 1}};
  };
  if (isInColumn(B))
    return true;
  Rect Own = Claimed(B);
  for (unsigned I = 0; I != A.Corners.size(); ++I)
    if (I != B && !isInColumn(I) && Own.touches(Claimed(I)))
      return false;
  Rect Whole{{}, A.Extent - Point{1, 1}};
  return Whole.contains(Own) &&
         !(Ports == PortRoom::OnEdge && Set.blocks()[B].IsTerminal &&
           Whole.grown(-1).contains(Own));
}

bool Slider::keepIfBetter(ArrayRef<unsigned> Changed) {
  if (!all_of(Changed, [&](unsigned B) { return isClear(B); }))
    return false;
  double Next = Cost.of(A, Current);
  if (Next >= Current)
    return false;
  Current = Next;
  return true;
}

bool Slider::tryShift(ArrayRef<unsigned> Blocks, Point By) {
  if (By == Point())
    return false;
  auto ShiftOf = [&](unsigned B) {
    return isInColumn(B) ? Point{0, By.Y} : By;
  };
  for (unsigned B : Blocks)
    A.Corners[B] = A.Corners[B] + ShiftOf(B);
  if (keepIfBetter(Blocks))
    return true;
  for (unsigned B : Blocks)
    A.Corners[B] = A.Corners[B] - ShiftOf(B);
  return false;
}

void Slider::slide(unsigned B, bool WithPorts) {
  SmallVector<unsigned> Blocks{B};
  unsigned Pins = A.Shapes[B].Pins.size();
  for (unsigned Pin = 0; WithPorts && Pin != Pins; ++Pin)
    if (Set.blocks()[peer(B, Pin).Block].IsPort &&
        !is_contained(Blocks, peer(B, Pin).Block))
      Blocks.push_back(peer(B, Pin).Block);
  for (unsigned Pin = 0; Pin != Pins; ++Pin) {
    Point Way = door(peer(B, Pin)) - door({B, Pin});
    tryShift(Blocks, {Way.X, 0});
    tryShift(Blocks, {0, Way.Y});
  }
  for (unsigned Turns = 0; Turns != 4; ++Turns)
    while (tryShift(Blocks, rotate({Set.unit(), 0}, Turns)))
      ;
}

void Slider::facePin(unsigned Port) {
  PlacementCost::PinRef Far = peer(Port, 0);
  Point Outward = A.Shapes[Far.Block].Pins[Far.Pin].Outward;
  for (unsigned Turns : {0, 1, 3})
    for (Length Tracks = Set.unit(); Tracks < PortReach; Tracks += Set.unit())
      tryShift(Port,
               door(Far) + rotate(Outward, Turns) * Tracks - door({Port, 0}));
}

/// Moves one arm and leaves the others where they are on the die.
void Slider::tryArm(unsigned B, unsigned Pin, Side Towards, Length Row) {
  Pose P = A.Poses[B];
  Arm &Moved = P.Arms[Pin];
  Moved.Towards = Towards;
  auto RowOf = [&](const Arm &Each) {
    return &Each == &Moved ? Row : static_cast<Length>(Each.Row);
  };
  std::optional<Length> Lowest;
  for (const Arm &Each : P.Arms)
    if (Each.hasRow())
      Lowest = std::min(Lowest.value_or(RowOf(Each)), RowOf(Each));
  for (Arm &Each : P.Arms)
    Each.Row = Each.hasRow() ? RowOf(Each) - *Lowest : 0;
  if (count_if(P.Arms, [&](Arm Each) { return clash(Each, Moved); }) > 1)
    return;

  Outline Shape = Set.outline(B, P);
  Point Corner = A.Corners[B] + A.Shapes[B].Origins[0] +
                 rotate({0, Lowest.value_or(0)}, P.QuarterTurns) -
                 Shape.Origins[0];
  auto Swap = [&] {
    std::swap(A.Poses[B], P);
    std::swap(A.Shapes[B], Shape);
    std::swap(A.Corners[B], Corner);
  };
  Swap();
  if (!keepIfBetter(B))
    Swap();
}

void Slider::slideArms(unsigned B) {
  Pose &P = A.Poses[B];
  P.Arms = Set.blocks()[B].armsInTracks(P);
  P.Stride = 1;
  P.LaneStride = 0;
  for (unsigned Pin = 0; Pin != P.Arms.size(); ++Pin) {
    for (Side Towards : {Side::Left, Side::Right}) {
      Point Way = door(peer(B, Pin)) - A.Corners[B] - A.Shapes[B].Origins[0];
      tryArm(B, Pin, Towards, rotate(Way, 4 - P.QuarterTurns).Y);
    }
    for (Side Towards : {Side::Bottom, Side::Top})
      tryArm(B, Pin, Towards, 0);
    for (Length Step : {-MinRowTracks, MinRowTracks, -1, 1})
      tryArm(B, Pin, P.Arms[Pin].Towards, P.Arms[Pin].Row + Step);
  }
}

void Slider::run() {
  double Before = INFINITY;
  for (int Round = 0; Round != MaxRounds && Current < Before; ++Round) {
    Before = Current;
    for (unsigned B = 0; B != A.Corners.size(); ++B) {
      if (Set.blocks()[B].IsSwitch)
        slideArms(B);
      slide(B, /*WithPorts=*/false);
      if (Set.blocks()[B].IsPort)
        facePin(B);
      else
        slide(B, /*WithPorts=*/true);
    }
  }
}

void mfdc::slideBlocks(const BlockSet &Set, PlacementCost &Cost, Arrangement &A,
                       PortRoom Ports) {
  Slider(Set, Cost, A, Ports).run();
}
