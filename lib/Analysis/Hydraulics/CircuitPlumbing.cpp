//===- CircuitPlumbing.cpp - A circuit as its valves switch ---------------===//

#include "Analysis/Hydraulics/CircuitPlumbing.h"

using namespace llvm;
using namespace mfdc;

CircuitPlumbing::CircuitPlumbing(AnalysisManager &Analyses)
    : Valves(Analyses.get<CircuitValves>()),
      Net(Analyses,
          SmallVector<Point>(map_range(
              Valves.All, [](const CircuitValves::Valve &V) { return V.At; }))),
      Ways(Net.Gates), WaysAt(Net.Nodes), PartAt(Net.Nodes),
      DrivePressure(static_cast<double>(Analyses.design().Deck.DrivePressure)) {
  for (const Duct &Plain : Net.Ducts)
    Ways.push_back({Plain, {}});
  for (const CircuitDucts::Piece &P : Net.Pieces)
    for (unsigned Node : P.Part.empty() ? None : makeArrayRef(P.Nodes)) {
      PartAt[Node] = P.Part;
      NodesOf[P.Part].insert(Node);
    }
  for (unsigned I = 0; I != Ways.size(); ++I)
    for (unsigned End : {Ways[I].Way.A, Ways[I].Way.B}) {
      WaysAt[End].push_back(I);
      for (unsigned V : Ways[I].Valves)
        NodesOf[Valves.All[V].Part].insert(End);
    }
  for (const auto &[Name, Node] : Net.Ports)
    NodesOf[Name] = {Node};
}

bool CircuitPlumbing::isOpen(const Way &W, const Step &S) const {
  return none_of(W.Valves, [&](unsigned I) {
    const CircuitValves::Valve &V = Valves.All[I];
    return V.Ports.empty() ? V.IsNormallyClosed
                           : is_contained(S.Pressurised, V.Ports.front());
  });
}

CircuitPlumbing::Nodes CircuitPlumbing::poolOf(Nodes Start,
                                               const Step &S) const {
  for (std::vector<unsigned> Queue(Start.begin(), Start.end());
       !Queue.empty();) {
    const unsigned Node = Queue.back();
    Queue.pop_back();
    for (unsigned I : WaysAt[Node])
      if (const unsigned Next = Ways[I].Way.A + Ways[I].Way.B - Node;
          isOpen(Ways[I], S) && Start.insert(Next).second)
        Queue.push_back(Next);
  }
  return Start;
}

CircuitPlumbing::Nodes CircuitPlumbing::nodesOf(ArrayRef<Terminal> Stop) const {
  Nodes All;
  for (const Terminal &T : Stop)
    All.insert(NodesOf.at(T.Site).begin(), NodesOf.at(T.Site).end());
  return All;
}

CircuitPlumbing::Streams CircuitPlumbing::streamsIn(const Step &S) const {
  Nodes Inlets;
  for (ArrayRef<Terminal> Path : S.Flows)
    Inlets.insert(Net.Ports.at(Path.front().Site));
  const Nodes Pool = poolOf(Inlets, S);
  std::vector<Duct> Open;
  for (const Way &W : Ways)
    if (Pool.count(W.Way.A) && isOpen(W, S))
      Open.push_back(W.Way);
  std::map<unsigned, double> Given;
  for (unsigned Port : make_second_range(Net.Ports))
    Given[Port] = Inlets.count(Port) ? DrivePressure : 0;
  Streams Found{SteadyFlow(Net.Nodes, Open, Given), {}};
  // Less than this part of the whole flow is what rounding leaves.
  double Least = 0;
  for (unsigned Inlet : Inlets)
    Least += 1e-5 * Found.Flow.outflow(Inlet);
  for (const Duct &Each : Open)
    if (Least > 0 && std::abs(Found.Flow.rate(Each, Each.A)) > Least)
      Found.Passed.insert({Each.A, Each.B});
  return Found;
}
