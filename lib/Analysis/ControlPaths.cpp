//===- ControlPaths.cpp - The way from a punch to each valve --------------===//

#include "Analysis/ControlPaths.h"

using namespace llvm;
using namespace mfdc;

ControlPaths::ControlPaths(const ControlNet &Net, Length Pitch)
    : Ends(Net.Punch ? Net.punches() : std::vector{*Net.Exit}) {
  for (Point End : Ends)
    Back[End] = End;
  std::multimap<Point, Point> Steps;
  for (const Polyline &Wire : Net.Wires) {
    Polyline Points = sample(Wire, Pitch);
    for (size_t I = 1; I < Points.size(); ++I)
      Steps.insert({{Points[I - 1], Points[I]}, {Points[I], Points[I - 1]}});
  }
  for (Polyline Pending = Ends; !Pending.empty();) {
    Point Here = Pending.back();
    Pending.pop_back();
    for (Point Other : make_second_range(make_range(Steps.equal_range(Here))))
      if (Back.emplace(Other, Here).second)
        Pending.push_back(Other);
  }
}

Polyline ControlPaths::to(const Actuator &A) const {
  Polyline Way{A.entry()};
  while (!is_contained(Ends, Way.back())) {
    // A wire drawn by hand may stop at the edge of its valve.
    auto Next = Back.find(Way.back());
    Way.push_back(Next == Back.end() ? Ends.front() : Next->second);
  }
  std::reverse(Way.begin(), Way.end());
  return simplify(Way);
}

Length mfdc::lockstepSpread(const Design &D, const PartSet &Parts,
                            ArrayRef<ModuleId> Bank) {
  std::map<std::string, std::vector<Length>> Lengths;
  for (const ControlNet &Net : D.Controls) {
    std::optional<ControlPaths> Paths;
    for (const ValveRef &V : Net.Valves) {
      if (!is_contained(Bank, V.Owner))
        continue;
      if (!Paths)
        Paths.emplace(Net, D.pitch());
      Lengths[V.Name].push_back(lengthOf(Paths->to(Parts.actuators().at(V))));
    }
  }
  Length Spread = 0;
  for (const std::vector<Length> &Each : make_second_range(Lengths)) {
    auto [Least, Most] = std::minmax_element(Each.begin(), Each.end());
    Spread = std::max(Spread, *Most - *Least);
  }
  return Spread;
}
