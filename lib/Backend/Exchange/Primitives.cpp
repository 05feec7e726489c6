//===- Primitives.cpp - A chip as MINT's primitives -----------------------===//

#include "Analysis/ControlPaths.h"
#include "Analysis/Mask.h"
#include "Backend/Exchange/Netlist.h"
#include "IR/Library/PartSet.h"
#include <set>

using namespace llvm;
using namespace mfdc;

namespace {
/// Follows the centre lines of the flow layer, from one place where they meet
/// or end to the next.
class PrimitiveLister {
public:
  explicit PrimitiveLister(AnalysisManager &Analyses)
      : D(Analyses.design()), R(D.Deck), Parts(Analyses.get<PartSet>()) {}
  Netlist run();

private:
  void addLine(ArrayRef<Point> Stops);
  size_t add(const std::string &Name, StringRef Entity,
             const std::string &Params, Point At, Layer On);
  void addModule(ModuleId M);
  Netlist::End endAt(Point At, Point Next);
  void follow(Point From, Point Next);

  const Design &D;
  const Rules &R;
  const PartSet &Parts;
  Netlist Result;
  std::map<Point, std::set<Point>> Neighbours;
  std::map<Point, size_t> Stations;
  /// The name of each valve's punch, and its own name and size.
  std::map<Point, std::tuple<std::string, std::string, Length>> Valves;
  std::map<std::string, std::vector<Netlist::End>> Driven;
};
} // namespace

void PrimitiveLister::addLine(ArrayRef<Point> Stops) {
  for (auto [A, B] : zip(Stops, Stops.drop_front()))
    if (A != B) {
      Neighbours[A].insert(B);
      Neighbours[B].insert(A);
    }
}

size_t PrimitiveLister::add(const std::string &Name, StringRef Entity,
                            const std::string &Params, Point At, Layer On) {
  Result.Components.push_back(
      {Name, "", Entity.str(), Params, {At, At}, On, {{"1", At, On}}});
  return Result.Components.size() - 1;
}

void PrimitiveLister::addModule(ModuleId M) {
  const Module &Own = D.Modules[M];
  for (const Polyline &Line : Parts[M].Flow) {
    const Polyline Stops = Parts[M].stopsOf(Line, D.pitch());
    addLine(Stops);
    if (Own.isDevice() && !Own.isMixer() &&
        Parts[M].Solid.contains(Rect::around(Line)))
      Stations[Stops[Stops.size() / 2]] =
          add(Own.Name, "REACTION CHAMBER",
              "width=" + formatMicrometres(Own.Height) +
                  " length=" + formatMicrometres(Own.Width),
              Stops[Stops.size() / 2], Layer::Flow);
  }
  if (Own.isPort())
    Stations[Own.Place->Offset] =
        add(Own.Name, "PORT", "portRadius=" + formatMicrometres(R.Pad / 2),
            Own.Place->Offset, Layer::Flow);
}

/// A chamber's two channels meet it at its ports 1 and 3.
Netlist::End PrimitiveLister::endAt(Point At, Point Next) {
  const size_t Of = Stations.at(At);
  const bool IsFar =
      Result.Components[Of].Entity == "REACTION CHAMBER" && At < Next;
  return Result.endAt(Of, {IsFar ? "3" : "1", At, Layer::Flow});
}

void PrimitiveLister::follow(Point From, Point Next) {
  const size_t Index = Result.Connections.size();
  Result.Connections.push_back({"ch" + std::to_string(Index + 1), "",
                                Layer::Flow, R.FlowWidth, endAt(From, Next)});
  for (;; From = std::exchange(Next, *Neighbours[Next].begin())) {
    Neighbours[From].erase(Next);
    Neighbours[Next].erase(From);
    if (Stations.count(Next))
      break;
    if (auto Found = Valves.find(Next); Found != Valves.end()) {
      const auto &[Driver, Name, Size] = Found->second;
      // MINT lays a valve's longer side across its channel.
      Driven[Driver].push_back(
          {add(Name, "VALVE",
               "width=" + formatMicrometres(Size) + " length=" +
                   formatMicrometres(std::max(Size, 2 * R.valveReach())),
               Next, Layer::Control),
           0});
      Result.Components.back().Closes = Index;
    }
  }
  Result.Connections[Index].Sinks = {endAt(Next, From)};
}

Netlist PrimitiveLister::run() {
  for (ModuleId M : D.Modules.ids())
    addModule(M);
  for (const Channel &C : D.Channels)
    addLine(sample(C.Route, D.pitch()));
  for (const ControlNet &Net : D.Controls) {
    const ControlPaths Paths(Net, D.pitch());
    for (const ValveRef &V : Net.Valves) {
      const Actuator &Own = Parts.actuators().at(V);
      for (const Membrane &M : Own.Valves)
        Valves[M.At] = {Net.nameOfPunch(Paths.bandOf(Own)), D.nameOf(V),
                        std::max(M.Size, R.ValveWidth)};
    }
  }
  for (const auto &[At, Next] : Neighbours)
    if (Next.size() != 2 && !Stations.count(At))
      Stations[At] = add("n" + std::to_string(Stations.size() + 1), "NODE", "",
                         At, Layer::Flow);
  for (Point At : make_first_range(Stations))
    while (!Neighbours[At].empty())
      follow(At, *Neighbours[At].begin());
  for (const ControlNet &Net : D.Controls)
    for (const auto &Punch : enumerate(Net.punches())) {
      const std::string Name = Net.nameOfPunch(Punch.index());
      Result.Connections.push_back(
          {Name + "_line",
           "",
           Layer::Control,
           R.ControlWidth,
           {add(Name, "PORT", "portRadius=" + formatMicrometres(R.Pad / 2),
                Punch.value(), Layer::Control),
            0},
           Driven[Name]});
    }
  return std::move(Result);
}

Netlist mfdc::primitivesOf(AnalysisManager &Analyses) {
  return PrimitiveLister(Analyses).run();
}
