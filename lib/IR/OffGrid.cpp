//===- OffGrid.cpp - Ports between the lines of the grid ------------------===//
//
// Such a port is placed on the nearest point of the grid, with a track more of
// room. Only its pad and its hole are moved to where they were asked for.
//
//===----------------------------------------------------------------------===//

#include "IR/Design.h"

using namespace llvm;
using namespace mfdc;

static std::optional<Point> fixedPlaceOf(const Design &D, ModuleId Port) {
  for (const Constraints::Fix &F : D.Demanded.Fixes)
    if (F.Of == Port && F.At)
      return F.At;
  return std::nullopt;
}

static const Constraints::Row *rowOf(const Design &D, ModuleId Port) {
  for (const Constraints::Row &R : D.Demanded.Rows)
    if (is_contained(R.Ports, Port))
      return &R;
  return nullptr;
}

bool Design::isOffGrid(ModuleId Port) const {
  auto IsFixedOffGrid = [&](ModuleId M) {
    const Point At = fixedPlaceOf(*this, M).value_or(Point());
    return At.X % pitch() != 0 || At.Y % pitch() != 0;
  };
  const Constraints::Row *Row = rowOf(*this, Port);
  return Row ? Row->Pitch % pitch() != 0 || any_of(Row->Ports, IsFixedOffGrid)
             : Modules[Port].isPort() && IsFixedOffGrid(Port);
}

Point Design::holeOf(ModuleId Port) const {
  auto PlaceOf = [&](ModuleId M) {
    return Modules[M].Place.value_or(Transform()).Offset;
  };
  if (!isOffGrid(Port))
    return PlaceOf(Port);
  std::optional<Point> Due = fixedPlaceOf(*this, Port);
  if (const Constraints::Row *Row = rowOf(*this, Port); Row && !Due) {
    const ArrayRef<ModuleId> Ports = Row->Ports;
    const ModuleId *Anchor = find_if(
        Ports, [&](ModuleId M) { return fixedPlaceOf(*this, M).has_value(); });
    Anchor = Anchor == Ports.end() ? Ports.begin() : Anchor;
    Due = fixedPlaceOf(*this, *Anchor).value_or(PlaceOf(*Anchor)) +
          stepTowards(PlaceOf(Ports.front()), PlaceOf(Ports.back())) *
              (Row->Pitch * (find(Ports, Port) - Anchor));
  }
  // A port that has been placed elsewhere is left to be reported.
  return chebyshev(*Due, PlaceOf(Port)) <= pitch() ? *Due : PlaceOf(Port);
}
