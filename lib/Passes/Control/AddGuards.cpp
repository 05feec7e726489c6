//===- AddGuards.cpp - The add-guards pass --------------------------------===//
//
// Wet channels shield one another, so a ring among channels full of water loses
// a fraction of what it would alone. The control lines are full of water
// anyway, and between them they reach every free track, inside the ring and its
// loops too. So the guards are their dead-end branches, and need no punch.
//
//===----------------------------------------------------------------------===//

#include "Analysis/Check/Check.h"
#include "Analysis/ControlTracks.h"
#include "Analysis/Physics/Drying.h"
#include "Analysis/Sites.h"
#include "IR/Library/LoopRing.h"
#include "Passes/Control/ControlGrid.h"
#include "Passes/Passes.h"

using namespace llvm;
using namespace mfdc;

namespace {
class GuardDrawer {
public:
  GuardDrawer(Design &D, const PartSet &Parts);
  /// Returns how many guards it has drawn.
  size_t run();

private:
  void claim(ArrayRef<Point> Line, ControlId Net);
  bool isOpen(GridCell C) const {
    return IsWanted[C] && G.isFree(C) && !G.isTaken(C);
  }
  /// The net from which a guard may branch at a cell, if any.
  ControlId rootAt(GridCell C, bool AlsoPumps) const;
  void add(ControlId Net, GridCell From, GridCell To);
  bool fillRun(GridCell First, GridCell Last, bool AlsoPumps, bool FromBeside);
  bool sweep(bool AlsoPumps, bool FromBeside);

  Design &D;
  const PartSet &Parts;
  ControlGrid G;
  std::vector<bool> IsWanted;
  std::vector<ControlId> Owner;
  size_t Count = 0;
};
} // namespace

GuardDrawer::GuardDrawer(Design &D, const PartSet &Parts)
    : D(D), Parts(Parts),
      G(D, Parts,
        occupiedArea(D, Parts).grown(
            (ValveLead + D.Deck.GuardReach / D.pitch()) * D.pitch())),
      IsWanted(G.size()), Owner(G.size()) {
  // A stated die may have no room to grow.
  const Rect Within = D.Demanded.Die ? occupiedArea(D, Parts) : G.area();
  for (ModuleId Ring : D.rings()) {
    for (const Polyline &Line :
         D.isChain() ? Parts[Ring].Flow : Parts[Ring].Shadow)
      G.forEachIn(Rect::around(Line).grown(D.Deck.GuardReach), [&](GridCell C) {
        IsWanted[C] = Within.contains(G.point(C));
      });
  }
  // The cells of a plate shield each other, but for those at its rim.
  if (D.isPlate()) {
    const Rect Cells = Parts[D.firstOf(ModuleKind::Plate)].Footprint;
    G.forEachIn(Cells.grown(D.Deck.GuardReach), [&](GridCell C) {
      IsWanted[C] = Within.contains(G.point(C)) && !Cells.contains(G.point(C));
    });
  }
  for (const Terminal &Site : sitesThatAreRead(D))
    if (const std::optional<Rect> Room = labelRoomOf(Site, Parts))
      G.forEachIn(Room->grown(D.pitch() - 1),
                  [&](GridCell C) { IsWanted[C] = false; });
  for (ControlId Id : D.Controls.ids()) {
    for (const Polyline &Wire :
         concat<const Polyline>(D.Controls[Id].Wires, D.Controls[Id].Guards))
      claim(Wire, Id);
    for (const ValveRef &V : D.Controls[Id].Valves)
      if (const Actuator &A = Parts.actuators().at(V); A.Tracks.empty())
        for (const Polyline &Link : A.Links)
          claim(Link, Id);
  }
}

void GuardDrawer::claim(ArrayRef<Point> Line, ControlId Net) {
  const std::vector<GridCell> Cells = G.cells(Line);
  G.setTaken(Cells, true);
  for (GridCell C : Cells)
    Owner[C] = Net;
}

ControlId GuardDrawer::rootAt(GridCell C, bool AlsoPumps) const {
  return Owner[C].isValid() && G.isFree(C) &&
                 (AlsoPumps || !drivesPump(D.Controls[Owner[C]], Parts))
             ? Owner[C]
             : ControlId();
}

void GuardDrawer::add(ControlId Net, GridCell From, GridCell To) {
  if (From == To)
    return;
  claim(
      D.Controls[Net].Guards.emplace_back(Polyline{G.point(From), G.point(To)}),
      Net);
  ++Count;
}

/// A run is the open cells side by side in one row. It is fed from an end, or
/// with FromBeside by a step from the next row.
bool GuardDrawer::fillRun(GridCell First, GridCell Last, bool AlsoPumps,
                          bool FromBeside) {
  for (auto [Root, End] : {std::pair(First - 1, Last), {Last + 1, First}})
    if (const ControlId Net = rootAt(Root, AlsoPumps); Net.isValid()) {
      add(Net, Root, End);
      return true;
    }
  for (GridCell C = First; FromBeside && C <= Last; ++C)
    for (GridCell Root : {C - G.stride(Vertical), C + G.stride(Vertical)})
      if (const ControlId Net = rootAt(Root, AlsoPumps); Net.isValid()) {
        add(Net, Root, C);
        add(Net, C, First);
        add(Net, C, Last);
        return true;
      }
  return false;
}

bool GuardDrawer::sweep(bool AlsoPumps, bool FromBeside) {
  bool HasDrawn = false;
  for (GridCell First = 0; First != static_cast<GridCell>(G.size()); ++First) {
    if (!isOpen(First))
      continue;
    GridCell Last = First;
    while (isOpen(Last + 1))
      ++Last;
    HasDrawn |= fillRun(First, Last, AlsoPumps, FromBeside);
    First = Last;
  }
  return HasDrawn;
}

/// Every guard slows its line a little, so the pump's lines get only what no
/// other can reach.
size_t GuardDrawer::run() {
  for (bool AlsoPumps : {false, true}) {
    sweep(AlsoPumps, /*FromBeside=*/false);
    while (sweep(AlsoPumps, /*FromBeside=*/true))
      ;
  }
  return Count;
}

static Error addGuards(Design &D, PassContext &Context) {
  const Rules &R = D.Deck;
  // The pump keeps part of a deep ring rounded.
  const double Holds =
      ringStyleOf(D).IsDeep || D.isChain() ? (1 + R.deepVolumeRatio()) / 2 : 1;
  if (!R.isSilicone() || R.GuardReach == 0 || D.hasExits() || D.Die ||
      (D.isPlate() ? D.plate().IsBare
                   : any_of(D.Controls,
                            [](const ControlNet &Net) {
                              return !Net.Guards.empty();
                            })) ||
      Drying(D).Alone < Holds)
    return Error::success();
  Design Guarded = D;
  const size_t Count =
      GuardDrawer(Guarded, Context.Analyses.get<PartSet>()).run();
  if (!keepsRules(Guarded, Context.Threads))
    return Error::success();
  D = std::move(Guarded);
  Context.count("guards", Count);
  return Error::success();
}

const PassInfo mfdc::AddGuardsPass = {
    "add-guards",
    "surrounds a ring or a plate that would dry with branches of the control "
    "lines, which keep the silicone wet",
    Stage::ControlRouted,
    addGuards,
    {},
    PassInfo::ForGeometricAssays | PassInfo::ForPlates};
