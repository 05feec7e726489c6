//===- CircuitValves.cpp - A circuit's valves and their lines -------------===//

#include "Analysis/Hydraulics/CircuitValves.h"
#include "Analysis/Check/Overlaps.h"
#include "Analysis/Mask.h"
#include "IR/Library/PartSet.h"
#include "llvm/ADT/StringMap.h"

using namespace llvm;
using namespace mfdc;

/// Whether flow goes on beyond two separate stretches of an overlap's outline.
static bool cutsChannel(const Shape &Overlap, const Region &Flow) {
  SmallVector<bool> IsOpen;
  Overlap.forEachEdge([&](Point A, Point B) {
    IsOpen.push_back(Flow.shapeAt(beyond(A, B)).has_value());
  });
  size_t Stretches = 0;
  for (size_t I = 0; I != IsOpen.size(); ++I)
    Stretches += IsOpen[I] && !IsOpen[(I + 1) % IsOpen.size()];
  return Stretches > 1;
}

CircuitValves::CircuitValves(AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  const MergedLayers &Layers = Analyses.get<MergedLayers>();
  StringMap<Point> Holes;
  for (const Punch &P : Analyses.get<Mask>().Punches)
    Holes[P.Name] = P.At;
  std::map<std::optional<unsigned>, std::vector<ControlId>> PortsOn;
  for (const std::string &Name : D.controlNames())
    PortsOn[Layers.Control.shapeAt(Holes[Name])].push_back(Names.add(Name));
  for (const std::string &Name : Names)
    Joined.add(PortsOn[Layers.Control.shapeAt(Holes[Name])]);

  // A seat is a gap in the flow layer, so only its figure shows it.
  std::vector<Polygon> Membranes;
  std::vector<std::string> Owners;
  for (ModuleId Id : D.Modules.ids()) {
    const Module &M = D.Modules[Id];
    for (Figure F : M.Black.Figures) {
      if (F.Kind != FigureKind::Membrane && F.Kind != FigureKind::Seat)
        continue;
      const std::string &Part = M.Black.ownerOf(F, M.Name);
      frameOf(M, Analyses.get<PartSet>()[Id]).apply(F.Outline);
      if (const Point At = Rect::around(F.Outline).centre();
          F.Kind == FigureKind::Seat) {
        All.push_back({Part, At, PortsOn[Layers.Control.shapeAt(At)], true});
      } else {
        Membranes.push_back(std::move(F.Outline));
        Owners.push_back(Part);
      }
    }
  }
  const RectIndex Index(SmallVector<Rect>(
      map_range(Membranes, [](const Polygon &P) { return Rect::around(P); })));
  const Region Overlaps = Layers.Flow.intersect(Region(Membranes));
  for (const Shape &S : Overlaps.shapes())
    if (const Point At = S.Bounds.centre(); cutsChannel(S, Layers.Flow))
      for (unsigned I : Index.touching(Rect::around(At)))
        if (encloses(Membranes[I], At))
          All.push_back(
              {Owners[I], At, PortsOn[Layers.Control.shapeAt(At)], false});
}

std::vector<std::string> CircuitValves::partsOn(ControlId Port) const {
  std::vector<std::string> Parts;
  for (const Valve &V : All)
    if (is_contained(V.Ports, Port) && !is_contained(Parts, V.Part))
      Parts.push_back(V.Part);
  return Parts;
}
