//===- ValveGraph.cpp - The flow layer cut at its valves ------------------===//

#include "Passes/Share/ValveGraph.h"

using namespace llvm;
using namespace mfdc;

ValveGraph::ValveGraph(const Design &D, const PartSet &Parts) {
  std::map<Point, unsigned> GateAt;
  for (ControlId C : D.Controls.ids())
    for (const ValveRef &V : D.Controls[C].Valves)
      for (const Membrane &M : Parts.actuators().at(V).Valves) {
        GateAt[M.At] = Gates.size();
        Gates.push_back({V, C, {}});
      }

  // Lines join where they share a grid point, and each valve has two of its
  // own.
  std::map<Point, unsigned> Nodes;
  IntEqClasses Joined(2 * Gates.size());
  auto NodeAt = [&](Point At, Point From) {
    if (auto Gate = GateAt.find(At); Gate != GateAt.end())
      return 2 * Gate->second + (From < At);
    unsigned Node =
        Nodes.try_emplace(At, 2 * Gates.size() + Nodes.size()).first->second;
    Joined.grow(Node + 1);
    return Node;
  };
  auto Trace = [&](ArrayRef<Point> Line) {
    Polyline Points = sample(Line, D.pitch());
    for (size_t I = 1; I < Points.size(); ++I) {
      unsigned Before = NodeAt(Points[I - 1], Points[I]);
      Joined.join(Before, NodeAt(Points[I], Points[I - 1]));
    }
  };
  for (const Channel &C : D.Channels)
    Trace(C.Route);
  for (ModuleId M : D.Modules.ids())
    for_each(Parts[M].Flow, Trace);

  Joined.compress();
  Pieces = Joined.getNumClasses();
  for (unsigned I = 0; I != Gates.size(); ++I)
    for (unsigned Side : {0, 1})
      Gates[I].Sides[Side] = Joined[2 * I + Side];
  for (ModuleId Id : D.Modules.ids()) {
    const Module &M = D.Modules[Id];
    // A port and a chamber have their origin in their piece.
    if (M.isPort() || M.isDevice())
      for (const auto &Site : enumerate(D.sitesOf(Id)))
        PieceOf[Site.value()] = Joined[Nodes.at(
            M.isMixer() ? Parts[Id].Sites[Site.index()].Bounds.centre()
                        : M.Place->Offset)];
  }
}

IntEqClasses ValveGraph::pools(function_ref<bool(ControlId)> IsOpen) const {
  IntEqClasses Pools(Pieces);
  for (const Gate &G : Gates)
    if (IsOpen(G.Driver))
      Pools.join(G.Sides[0], G.Sides[1]);
  Pools.compress();
  return Pools;
}
