//===- ControlGrid.cpp - The die as the control layer sees it -------------===//

#include "Passes/Control/ControlGrid.h"
#include "Analysis/ConstraintCheck.h"
#include "llvm/ADT/MapVector.h"

using namespace llvm;
using namespace mfdc;

Rect mfdc::occupiedArea(const Design &D, const PartSet &Parts) {
  Rect B;
  for (ModuleId M : D.Modules.ids())
    B.include(Parts[M].Footprint);
  for (const Channel &C : D.Channels)
    B.include(Rect::around(C.Route));
  for (const Polyline &Line : make_second_range(Parts.windings()))
    B.include(Rect::around(Line));
  for (const ControlNet &Net : D.Controls) {
    for (const Polyline &Wire : concat<const Polyline>(Net.Wires, Net.Guards))
      B.include(Rect::around(Wire));
    for (Point Punch : Net.punches())
      B.include(Rect::around(Punch, D.Deck.padTracks() * D.Deck.pitch()));
  }
  return B;
}

void mfdc::closeForbidden(const Design &D, Grid &G) {
  if (!D.Demanded.shapeLayout())
    return;
  Rect Allowed = punchLimits(D).grown(
      D.Deck.PunchToEdge - D.Deck.FeatureToEdge - D.Deck.valveReach());
  G.forEachIn(G.area(), [&](GridCell C) {
    auto Covers = [&](const Constraints::Clearing &Each) {
      return Each.Area.grown(D.pitch() - 1).contains(G.point(C));
    };
    if (!Allowed.contains(G.point(C)) || any_of(D.Demanded.Clearings, Covers))
      G.restrict(C, 0);
  });
}

std::vector<Polyline> mfdc::lockstepWires(ArrayRef<ValveRef> Valves,
                                          const PartSet &Parts) {
  if (Valves.size() < 2)
    return {};
  std::vector<Polyline> Wires(1);
  Rect Line;
  for (const ValveRef &V : Valves) {
    const Actuator &A = Parts.actuators().at(V);
    Line.include(A.Tap);
    if (A.Tap != A.Valves.front().At)
      Wires.push_back({A.Tap, A.Valves.front().At});
  }
  auto Winding =
      Parts.windings().find(*std::min_element(Valves.begin(), Valves.end()));
  Wires.front() = Winding == Parts.windings().end()
                      ? Polyline{Line.Low, Line.High}
                      : Winding->second;
  return Wires;
}

std::vector<std::vector<ValveRef>> mfdc::lockstepSets(const Design &D,
                                                      const PartSet &Parts) {
  Table<ModuleId, Module> Leader = D.bankLeaders();
  MapVector<ValveRef, std::vector<ValveRef>, std::map<ValveRef, unsigned>> Sets;
  for (ModuleId M : D.Modules.ids())
    for (const Actuator &A : Parts[M].Actuators)
      Sets[{Leader[M], A.Name}].push_back({M, A.Name});
  for (const Valve &V : D.Valves)
    Sets[{{}, V.Name}].push_back({{}, V.Name});
  auto Values = make_second_range(Sets);
  return {Values.begin(), Values.end()};
}

ControlGrid::ControlGrid(const Design &D, const PartSet &Parts,
                         const Rect &Area)
    : Grid(Area, D.Deck.pitch()), Taken(size()) {
  closeForbidden(D, *this);
  for (ModuleId M : D.Modules.ids()) {
    close(Parts[M].Solid);
    for (const Polyline &Line :
         Parts[M].Shadow.empty() ? Parts[M].Flow : Parts[M].Shadow)
      crossOnly(Line);
  }
  for (const Channel &C : D.Channels)
    crossOnly(C.Route);

  auto Take = [&](ArrayRef<Polyline> Wires) {
    for (const Polyline &Wire : Wires)
      setTaken(cells(Wire), true);
  };
  for (const Actuator &A : make_second_range(Parts.actuators())) {
    for (const Membrane &M : A.Valves)
      addValve(M);
    Take(A.Tracks.empty() ? A.Links : A.Tracks);
  }
  for (const auto &Set : lockstepSets(D, Parts))
    Take(lockstepWires(Set, Parts));
  for (const ControlNet &Net : D.Controls) {
    Take(Net.Wires);
    Take(Net.Guards);
    for (Point Punch : Net.punches())
      close(Rect::around(Punch, D.Deck.padTracks() * pitch()));
  }
}

void ControlGrid::setTaken(ArrayRef<GridCell> Path, bool IsTaken) {
  for (GridCell C : Path)
    Taken[C] = IsTaken;
}

void ControlGrid::addValve(const Membrane &M) {
  const Length Reach = M.Size / (2 * pitch());
  for (Length Along = -Reach; Along <= Reach; ++Along)
    for (int Step = 1 - ValveLead; Step != ValveLead; ++Step) {
      GridCell C = cell(M.At + (M.Across * Step + rotate(M.Across, 1) * Along) *
                                   pitch());
      Taken[C] = true;
      restrict(C, axisOf(M.Across));
    }
}
