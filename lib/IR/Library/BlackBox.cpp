//===- BlackBox.cpp - A box or a junction on the grid ---------------------===//
//
// Ports need not lie on the grid. The box is shifted to put most of them on
// tracks, and each of the others gets a lead with a jog to the nearest free
// one.
//
//===----------------------------------------------------------------------===//

#include "IR/Library/Part.h"
#include <map>

using namespace llvm;
using namespace mfdc;

namespace {
/// A pin in the making, seen with its side turned to the bottom.
struct Exit {
  Arm Of;
  Point Port;
  Length Track = 0;
  /// How many tracks out from the box it jogs, if it does.
  Length Row = 0;
};
} // namespace

/// Anticlockwise, so that turning side I by I quarters clockwise faces it down.
constexpr Side Sides[] = {Side::Bottom, Side::Right, Side::Top, Side::Left};

static Length floorTo(Length Value, Length Pitch) {
  return -divideUp(-Value, Pitch) * Pitch;
}

/// A box's own ports, a junction's along its spine, and a valve's for the
/// channel that it closes.
static std::vector<BoxPort> portsOf(const Module &M, Length Pitch) {
  std::vector<BoxPort> Ports = M.Black.Ports;
  for (Length Y = 0; M.isJunction() && Y <= M.Height; Y += Pitch)
    Ports.push_back({"", {0, Y}});
  if (M.Black.Closes.isValid())
    Ports.push_back(
        {"", M.Black.isDrawn()
                 ? Ports.front().At
                 : Point{M.Width, M.Height} / (2 * Micrometre) * Micrometre});
  return Ports;
}

/// A port leaves by its nearest sides that have no other port in the way. A
/// valve's channel runs from left to right.
static bool leavesBy(const Module &M, ArrayRef<BoxPort> Ports, unsigned Port,
                     Side Towards, Length Pitch) {
  if (Ports[Port].Towards)
    return Ports[Port].Towards == Towards;
  if (M.Black.isDrawn())
    return !M.Black.Closes.isValid() ||
           Arm{Towards}.hasRow() == (Port + 1 == Ports.size());
  Point At = Ports[Port].At;
  auto Drawbacks = [&](Side S) {
    Point Out = rotate({0, -1}, find(Sides, S) - Sides);
    Length Depth = manhattan(At, Rect{{}, {M.Width, M.Height}}.clamp(
                                     At + Out * (M.Width + M.Height)));
    return std::pair(
        Depth != 0 && any_of(Ports,
                             [&](const BoxPort &Other) {
                               Point Way = Other.At - At;
                               return Other.On == Ports[Port].On &&
                                      Way.X * Out.X + Way.Y * Out.Y > 0 &&
                                      std::abs(Way.X * Out.Y + Way.Y * Out.X) <
                                          Pitch / 2;
                             }),
        Depth);
  };
  auto Least = Drawbacks(Towards);
  for (Side S : Sides)
    Least = std::min(Least, Drawbacks(S));
  if (M.Black.Closes.isValid() &&
      (Least.second > 0 || Port + 1 == Ports.size()))
    return Arm{Towards}.hasRow() == (Port + 1 == Ports.size());
  return Drawbacks(Towards) == Least;
}

/// The offset along an axis that the most ports leaving across it have from the
/// grid.
static Length commonOffset(ArrayRef<std::vector<Exit>> Exits,
                           unsigned FirstSide, Length Point::*Axis,
                           Length Pitch) {
  std::map<Length, int> Votes{{0, 0}};
  for (unsigned Turns : {FirstSide, FirstSide + 2})
    for (const Exit &E : Exits[Turns])
      ++Votes[E.Port.*Axis % Pitch];
  return std::max_element(Votes.begin(), Votes.end(), less_second())->first;
}

/// Gives the exits of one side tracks of their own, and jogs that miss each
/// other.
static void fanOut(std::vector<Exit> &Exits, Length Pitch) {
  llvm::stable_sort(
      Exits, [](const Exit &A, const Exit &B) { return A.Port.X < B.Port.X; });
  for (size_t I = 0; I != Exits.size(); ++I) {
    Exits[I].Track = floorTo(Exits[I].Port.X + Pitch / 2, Pitch);
    if (I != 0)
      Exits[I].Track = std::max(Exits[I].Track, Exits[I - 1].Track + Pitch);
  }
  for (size_t I = 0; I != Exits.size(); ++I)
    if (Exit &E = Exits[I]; E.Track < E.Port.X)
      E.Row = 1 + (I != 0 && Exits[I - 1].Port.X + Pitch > E.Track &&
                           Exits[I - 1].Track < Exits[I - 1].Port.X
                       ? Exits[I - 1].Row
                       : 0);
  for (size_t I = Exits.size(); I-- != 0;)
    if (Exit &E = Exits[I]; E.Track > E.Port.X)
      E.Row =
          1 + (I + 1 != Exits.size() && E.Track + Pitch > Exits[I + 1].Port.X
                   ? Exits[I + 1].Row
                   : 0);
}

Part mfdc::layOutBox(const Module &M, Length Pitch) {
  std::vector<BoxPort> Ports = portsOf(M, Pitch);
  std::vector<Exit> Exits[4];
  for (unsigned Turns = 0; Turns != 4; ++Turns)
    for (unsigned Port = 0; Port != Ports.size(); ++Port)
      if (leavesBy(M, Ports, Port, Sides[Turns], Pitch))
        Exits[Turns].push_back({{Sides[Turns], Port}, Ports[Port].At});
  const Point Anchor =
      M.Black.Anchor.value_or(Point{commonOffset(Exits, 0, &Point::X, Pitch),
                                    commonOffset(Exits, 1, &Point::Y, Pitch)});

  Part P;
  P.Solid = {Point() - Anchor, Point{M.Width, M.Height} - Anchor};
  Rect Covered{
      {floorTo(P.Solid.Low.X, Pitch), floorTo(P.Solid.Low.Y, Pitch)},
      Point{divideUp(P.Solid.High.X, Pitch), divideUp(P.Solid.High.Y, Pitch)} *
          Pitch};
  P.Footprint = Covered;
  auto Facing = [](const Rect &B, unsigned Turns) {
    return Transform{{}, 4 - Turns}(B);
  };
  auto JogAt = [&](const Exit &E, unsigned Turns) {
    return Facing(Covered, Turns).Low.Y - E.Row * Pitch;
  };
  for (unsigned Turns = 0; Turns != 4; ++Turns) {
    for (Exit &E : Exits[Turns])
      E.Port = rotate(E.Port - Anchor, 4 - Turns);
    fanOut(Exits[Turns], Pitch);
    for (const Exit &E : Exits[Turns])
      P.Footprint.include(rotate({E.Track, JogAt(E, Turns)}, Turns));
  }

  for (unsigned Turns = 0; Turns != 4; ++Turns)
    for (const Exit &E : Exits[Turns]) {
      Point End{E.Track, Facing(P.Footprint, Turns).Low.Y};
      Polyline Lead = E.Row ? Polyline{E.Port,
                                       {E.Port.X, JogAt(E, Turns)},
                                       {E.Track, JogAt(E, Turns)},
                                       End}
                            : Polyline{E.Port, End};
      BoxPin &Added = P.Pins.emplace_back(
          BoxPin{E.Of, {End, End - Point{0, Pitch}, {0, -1}}, simplify(Lead)});
      Added.transform({{}, Turns});
    }
  return P;
}

Transform mfdc::frameOf(const Module &M, const Part &Placed) {
  Transform Frame{{}, M.Place ? M.Place->QuarterTurns : 0};
  Frame.Offset = Placed.Solid.Low - Frame(Rect{{}, {M.Width, M.Height}}).Low;
  return Frame;
}
