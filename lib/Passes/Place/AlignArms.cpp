//===- AlignArms.cpp - Arms straight before their pins --------------------===//

#include "Passes/Place/AlignArms.h"
#include "IR/Library/PartSet.h"

using namespace llvm;
using namespace mfdc;

namespace {
/// A side arm, with its row and the row in which it would face its peer.
struct Slot {
  Arm *Own;
  Length Row, Wanted;
};
} // namespace

static std::vector<Slot> slotsOf(Design &D, ModuleId Switch, bool ToPorts) {
  const PartSet Parts(D);
  const Transform &Place = *D.Modules[Switch].Place;
  std::vector<Slot> Slots;
  for (ChannelId Id : D.Channels.ids())
    for (bool IsStart : {true, false}) {
      Endpoint &End = IsStart ? D.Channels[Id].From : D.Channels[Id].To;
      if (End.Node != Switch || !End.At.hasRow())
        continue;
      const Pin &Own =
          (IsStart ? Parts.startPins(Id) : Parts.endPins(Id)).front();
      Slot &S = Slots.emplace_back(Slot{&End.At, End.At.Row, End.At.Row});
      if (D.Modules[D.Channels[Id].From.Node == Switch
                        ? D.Channels[Id].To.Node
                        : D.Channels[Id].From.Node]
              .isPort() != ToPorts)
        continue;
      for (const Pin &Far : IsStart ? Parts.endPins(Id) : Parts.startPins(Id))
        if (const Point Way = Far.At - Own.At;
            Far.Outward + Own.Outward == Point() &&
            Way.X * Own.Outward.X + Way.Y * Own.Outward.Y > 0)
          S.Wanted += rotate(Way, 4 - Place.QuarterTurns).Y / D.pitch();
    }
  return Slots;
}

/// Whether the arms on each side keep their order and their distance.
static bool keepOrder(ArrayRef<Slot> Slots, ArrayRef<Length> Rows) {
  for (auto [A, RowA] : zip(Slots, Rows))
    for (auto [B, RowB] : zip(Slots, Rows))
      if (A.Own->Towards == B.Own->Towards && A.Row < B.Row &&
          RowB - RowA < MinRowTracks)
        return false;
  return true;
}

static void alignArmsOf(Design &D, ModuleId Switch, bool ToPorts) {
  const std::vector<Slot> Slots = slotsOf(D, Switch, ToPorts);
  std::vector<Length> Rows;
  Rows.reserve(Slots.size());
  for (const Slot &S : Slots)
    Rows.push_back(S.Row);
  // An arm may have to wait for its neighbour to move.
  for (size_t Round = 0; Round != Slots.size(); ++Round)
    for (auto [S, Row] : zip(Slots, Rows))
      if (const Length Old = std::exchange(Row, S.Wanted);
          !keepOrder(Slots, Rows))
        Row = Old;
  if (Rows.empty())
    return;

  Transform &Place = *D.Modules[Switch].Place;
  const Transform OldPlace = Place;
  const Length Lowest = *std::min_element(Rows.begin(), Rows.end());
  Place.Offset = Place(Point{0, Lowest * D.pitch()});
  for (auto [S, Row] : zip(Slots, Rows))
    S.Own->Row = Row - Lowest;
  const PartSet Parts(D);
  if (none_of(D.Modules.ids(), [&](ModuleId M) {
        return M != Switch && Parts[M].Footprint.touches(
                                  Parts[Switch].Footprint.grown(D.pitch()));
      }))
    return;
  Place = OldPlace;
  for (const Slot &S : Slots)
    S.Own->Row = S.Row;
}

void mfdc::alignArms(Design &D) {
  // An arm to a port is more likely to run into something, which undoes its
  // whole round.
  for (bool ToPorts : {false, true})
    for (ModuleId M : D.Modules.ids())
      if (D.Modules[M].isSwitch())
        alignArmsOf(D, M, ToPorts);
}
