//===- ControlPaths.cpp - The way from a punch to each valve --------------===//

#include "Analysis/ControlPaths.h"

using namespace llvm;
using namespace mfdc;

Polyline mfdc::controlPath(const ControlNet &Net, const ValveRef &V,
                           const PartSet &Parts, Length Pitch) {
  Point To = Parts.actuators().at(V).entry();
  std::multimap<Point, Point> Steps;
  for (const Polyline &Wire : Net.Wires) {
    Polyline Points = sample(Wire, Pitch);
    for (size_t I = 1; I < Points.size(); ++I)
      Steps.insert({{Points[I - 1], Points[I]}, {Points[I], Points[I - 1]}});
  }
  std::map<Point, Point> Next{{To, To}};
  for (Polyline Pending{To}; !Pending.empty();) {
    Point Here = Pending.back();
    Pending.pop_back();
    for (Point Other : make_second_range(make_range(Steps.equal_range(Here))))
      if (Next.emplace(Other, Here).second)
        Pending.push_back(Other);
  }
  Polyline Way{*Net.end()};
  // A wire drawn by hand may stop at the edge of its valve.
  while (Way.back() != To)
    Way.push_back(Next.emplace(Way.back(), To).first->second);
  return simplify(Way);
}

Length mfdc::lockstepSpread(const Design &D, const PartSet &Parts,
                            ArrayRef<ModuleId> Bank) {
  std::map<std::string, std::vector<Length>> Lengths;
  for (const ControlNet &Net : D.Controls)
    for (const ValveRef &V : Net.Valves)
      if (is_contained(Bank, V.Owner))
        Lengths[V.Name].push_back(
            lengthOf(controlPath(Net, V, Parts, D.pitch())));
  Length Spread = 0;
  for (const std::vector<Length> &Each : make_second_range(Lengths)) {
    auto [Least, Most] = std::minmax_element(Each.begin(), Each.end());
    Spread = std::max(Spread, *Most - *Least);
  }
  return Spread;
}
