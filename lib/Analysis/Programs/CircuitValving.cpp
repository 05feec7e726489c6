//===- CircuitValving.cpp - The valves for a circuit's commands -----------===//
//
// A circuit's valves are wherever its designer has put them. A command vents
// the lines of those on its shortest route, and is refused if that opens more.
//
//===----------------------------------------------------------------------===//

#include "Analysis/Fab/Plates.h"
#include "Analysis/Hydraulics/CircuitPlumbing.h"
#include "Analysis/Physics/DuctModel.h"
#include "Analysis/Programs/Valving.h"
#include "Support/Diagnostics.h"
#include <queue>

using namespace llvm;
using namespace mfdc;

using Nodes = CircuitPlumbing::Nodes;

namespace {
class CircuitValving : public Valving {
public:
  explicit CircuitValving(AnalysisManager &Analyses);
  Expected<Step> flow(const Command &C, const Flipped &Lines) const override;
  Expected<Step> mix(const Command &C, const Flipped &Lines) const override;
  Expected<Step> rest(const Flipped &Lines) const override;
  Error set(const ValveRef &V, bool IsClosed, Flipped &Lines) const override;
  Expected<ProgramPlan::Reading> read(const Terminal &T) const override;

private:
  /// Its ways, and the nodes at their ends, from its start on.
  struct Route {
    std::vector<unsigned> Passed, Ways;
  };
  std::optional<Route> findRoute(const Nodes &From, const Nodes &To,
                                 const Nodes &Barred,
                                 std::optional<unsigned> ShutWay = {}) const;
  Expected<std::vector<Terminal>> routeThrough(const Command &C, size_t Stop,
                                               const Terminal &T, Flipped &Open,
                                               Nodes &Used) const;
  std::vector<ControlId> openRing(const Terminal &Ring, Flipped &Open) const;
  void open(const Route &R, Flipped &Open) const;
  Step opening(const Flipped &Open) const;
  void noteInlets(const Command &C);
  Error checkNames(const Command &C) const;
  Error checkIdle(const Step &S, const Nodes &Busy) const;
  Error checkFlow(const Command &C, const Step &S, const Nodes &Used) const;
  bool isPort(const Terminal &T) const { return Pipes.Net.Ports.count(T.Site); }

  const Design &D;
  const CircuitPlumbing &Pipes;
  const CircuitValves &Valves;
  Nodes Ports;
  /// The ports at which some flow starts. They are always under pressure.
  std::set<std::string> Inlets;
};
} // namespace

CircuitValving::CircuitValving(AnalysisManager &Analyses)
    : D(Analyses.design()), Pipes(Analyses.get<CircuitPlumbing>()),
      Valves(Pipes.Valves) {
  for (unsigned Node : make_second_range(Pipes.Net.Ports))
    Ports.insert(Node);
  for (const Program &P : D.Programs)
    for (const Command &C : P.Body)
      noteInlets(C);
}

void CircuitValving::noteInlets(const Command &C) {
  if (C.Does == Command::Verb::Flow)
    for (const Terminal &T : C.Stops.front())
      if (isPort(T))
        Inlets.insert(T.Site);
  for (const Command &Inner : concat<const Command>(C.Body, C.Otherwise))
    noteInlets(Inner);
}

/// Through the fewest parts, and then past the fewest valves. No port lies on
/// the way.
std::optional<CircuitValving::Route>
CircuitValving::findRoute(const Nodes &From, const Nodes &To,
                          const Nodes &Barred,
                          std::optional<unsigned> ShutWay) const {
  constexpr unsigned NoWay = UINT_MAX;
  // The parts and the valves passed, the resistance, the node, and the way to
  // it.
  using Entry = std::tuple<size_t, size_t, double, unsigned, unsigned>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> Queue;
  for (unsigned Node : From)
    Queue.emplace(0, 0, 0, Node, NoWay);
  std::map<unsigned, unsigned> CameBy;
  while (!Queue.empty()) {
    const auto [Parts, Gates, Resistance, Node, By] = Queue.top();
    Queue.pop();
    if (!CameBy.emplace(Node, By).second)
      continue;
    if (To.count(Node)) {
      Route Found{{Node}, {}};
      for (unsigned Back = By; Back != NoWay;
           Back = CameBy[Found.Passed.back()]) {
        const Duct &Own = Pipes.Ways[Found.Ways.emplace_back(Back)].Way;
        Found.Passed.push_back(Own.A + Own.B - Found.Passed.back());
      }
      std::reverse(Found.Passed.begin(), Found.Passed.end());
      return Found;
    }
    for (unsigned I : Ports.count(Node) && By != NoWay
                          ? None
                          : makeArrayRef(Pipes.WaysAt[Node])) {
      const CircuitPlumbing::Way &W = Pipes.Ways[I];
      const unsigned Next = W.Way.A + W.Way.B - Node;
      const bool Enters = !Pipes.PartAt[Next].empty() &&
                          Pipes.PartAt[Next] != Pipes.PartAt[Node];
      if (!Barred.count(Next) && I != ShutWay)
        Queue.emplace(Parts + Enters, Gates + W.Valves.size(),
                      Resistance + W.Way.Resistance, Next, I);
    }
  }
  return std::nullopt;
}

void CircuitValving::open(const Route &R, Flipped &Open) const {
  for (unsigned I : R.Ways)
    for (unsigned V : Pipes.Ways[I].Valves)
      Open.insert(Valves.All[V].Ports.begin(), Valves.All[V].Ports.end());
}

Step CircuitValving::opening(const Flipped &Open) const {
  Step S;
  copy_if(Valves.Names.ids(), std::back_inserter(S.Pressurised),
          [&](ControlId Port) { return !Open.count(Port); });
  return S;
}

Error CircuitValving::checkNames(const Command &C) const {
  for (ArrayRef<Terminal> Stop : C.Stops)
    for (const Terminal &T : Stop)
      if (!Pipes.NodesOf.count(T.Site))
        return plainError("the circuit has no part " + quote(T.Site) +
                          " on its flow layer");
  return Error::success();
}

/// An inlet that is in no use must be shut off from every other port.
Error CircuitValving::checkIdle(const Step &S, const Nodes &Busy) const {
  for (const std::string &Inlet : Inlets)
    if (const unsigned Own = Pipes.Net.Ports.at(Inlet); !Busy.count(Own)) {
      const Nodes Pool = Pipes.poolOf({Own}, S);
      for (const auto &[Other, Node] : Pipes.Net.Ports)
        if (Node != Own && Pool.count(Node))
          return plainError(
              "the inlet " + quote(Inlet) +
              " should rest here, but no closed valve lies between it and " +
              quote(Other));
    }
  return Error::success();
}

/// From one name of a stop back to an inlet, and on to the flow's end.
Expected<std::vector<Terminal>>
CircuitValving::routeThrough(const Command &C, size_t Stop, const Terminal &T,
                             Flipped &Open, Nodes &Used) const {
  std::vector<Terminal> Path(C.Stops.size());
  Path[Stop] = T;
  Nodes Own, Middle = Pipes.nodesOf(T);
  for (int Step : {-1, 1}) {
    Nodes From = Middle;
    for (size_t Next = Stop + Step; Next < Path.size(); Next += Step) {
      const std::optional<Route> Leg =
          findRoute(From, Pipes.nodesOf(C.Stops[Next]), Own);
      if (!Leg)
        return plainError("the circuit has no way " +
                          Twine(Step > 0 ? "on from " : "back from ") +
                          quote(Path[Next - Step].Site) + " to " +
                          quote(C.Stops[Next].front().Site));
      open(*Leg, Open);
      Own.insert(Leg->Passed.begin(), Leg->Passed.end());
      Middle = Next + 1 == Stop ? Nodes{Leg->Passed.front()} : Middle;
      From = {Leg->Passed.back()};
      Path[Next] = *find_if(C.Stops[Next], [&](const Terminal &Each) {
        return Pipes.NodesOf.at(Each.Site).count(Leg->Passed.back());
      });
    }
  }
  Used.insert(Own.begin(), Own.end());
  return Path;
}

/// Fluid must pass all that the flow names, and no part off its routes.
Error CircuitValving::checkFlow(const Command &C, const Step &S,
                                const Nodes &Used) const {
  const Nodes Pool = Pipes.poolOf(Pipes.nodesOf(C.Stops.front()), S);
  for (const auto &[Name, Node] : Pipes.Net.Ports)
    if (Pool.count(Node) && !Used.count(Node))
      return plainError(
          "this flow is also open to the port " + quote(Name) +
          "; name that too, or give it a valve on a line of its own");
  const bool HasExit =
      any_of(C.Stops.back(), [&](const Terminal &T) { return isPort(T); });
  const Nodes Passed = HasExit ? Pipes.streamsIn(S).Passed : Nodes();
  for (const std::vector<Terminal> &Stop : C.Stops)
    for (const Terminal &T : Stop)
      if (const Nodes &Reached =
              HasExit && (&Stop != &C.Stops.back() || isPort(T)) ? Passed
                                                                 : Pool;
          none_of(Pipes.NodesOf.at(T.Site),
                  [&](unsigned Node) { return Reached.count(Node); }))
        return plainError("nothing would flow through " + quote(T.Site));
  std::set<StringRef> OnRoute{""};
  for (unsigned Node : Used)
    OnRoute.insert(Pipes.PartAt[Node]);
  for (unsigned Node : Passed)
    if (!OnRoute.count(Pipes.PartAt[Node]))
      return plainError(
          "this flow would also pass " + quote(Pipes.PartAt[Node]) +
          "; name that too, or give it a valve on a line of its own");
  return checkIdle(S, Pool);
}

Expected<Step> CircuitValving::flow(const Command &C,
                                    const Flipped &Lines) const {
  if (Error E = checkNames(C))
    return E;
  for (const std::vector<Terminal> &Stop : C.Stops)
    for (const Terminal &T : Stop)
      if (&Stop != &C.Stops.back() && isPort(T) != (&Stop == C.Stops.data()))
        return plainError(quote(T.Site) +
                          (isPort(T)
                               ? " is a port, so a flow cannot pass it"
                               : " is no port, so a flow cannot start there"));
  Flipped Open = Lines;
  Nodes Used;
  std::set<std::vector<Terminal>> Paths;
  for (const auto &Stop : enumerate(C.Stops))
    for (const Terminal &T : Stop.value()) {
      // The route through a stop's only name is that of any other stop.
      if (Stop.value().size() == 1 && Stop.index() != 0)
        continue;
      Expected<std::vector<Terminal>> Path =
          routeThrough(C, Stop.index(), T, Open, Used);
      if (!Path)
        return Path.takeError();
      Paths.insert(std::move(*Path));
    }
  Step S = opening(Open);
  S.Flows.assign(Paths.begin(), Paths.end());
  if (Error E = checkFlow(C, S, Used))
    return E;
  return S;
}

/// Opens the shortest loop on which three lines close valves of the part, and
/// returns those lines. Three pump in any order.
std::vector<ControlId> CircuitValving::openRing(const Terminal &Ring,
                                                Flipped &Open) const {
  constexpr size_t PumpLines = 3;
  std::optional<Route> Best;
  std::vector<ControlId> Pump;
  for (unsigned I = 0; I != Pipes.Net.Gates.size(); ++I) {
    const CircuitPlumbing::Way &W = Pipes.Ways[I];
    std::optional<Route> Loop = Valves.All[W.Valves.front()].Part == Ring.Site
                                    ? findRoute({W.Way.A}, {W.Way.B}, {}, I)
                                    : std::nullopt;
    if (!Loop)
      continue;
    Loop->Ways.push_back(I);
    std::map<ControlId, std::set<unsigned>> ValvesOn;
    for (unsigned Each : Loop->Ways)
      for (unsigned V : Pipes.Ways[Each].Valves)
        if (Valves.All[V].Ports.size() == 1)
          ValvesOn[Valves.All[V].Ports.front()].insert(V);
    std::vector<ControlId> Lines;
    for (const auto &[Line, Own] : ValvesOn)
      if (Own.size() == 1 && Valves.All[*Own.begin()].Part == Ring.Site &&
          Lines.size() != PumpLines)
        Lines.push_back(Line);
    if (Lines.size() == PumpLines &&
        (!Best || Loop->Ways.size() < Best->Ways.size()))
      std::tie(Best, Pump) = std::pair(Loop, Lines);
  }
  if (Best)
    open(*Best, Open);
  return Pump;
}

Expected<Step> CircuitValving::mix(const Command &C,
                                   const Flipped &Lines) const {
  if (Error E = checkNames(C))
    return E;
  Flipped Open = Lines;
  std::vector<std::vector<ControlId>> Pumps;
  for (const Terminal &Ring : C.Stops.front())
    if (std::vector<ControlId> Pump = openRing(Ring, Open); Pump.empty())
      return plainError(quote(Ring.Site) +
                        " cannot mix, since it has no three valves on one "
                        "loop, each with a control port of its own");
    else if (!is_contained(Pumps, Pump))
      Pumps.push_back(std::move(Pump));
  Step S = opening(Open);
  S.Cycling = std::move(Pumps);
  Step Pumping = S;
  for (ArrayRef<ControlId> Pump : S.Cycling)
    append_range(Pumping.Pressurised, Pump);
  Nodes AtPumps;
  for (const CircuitPlumbing::Way &W : Pipes.Ways)
    if (Pipes.isOpen(W, S) && !Pipes.isOpen(W, Pumping))
      AtPumps.insert(W.Way.A);
  const Nodes Pool = Pipes.poolOf(AtPumps, S);
  for (const auto &[Name, Node] : Pipes.Net.Ports)
    if (Pool.count(Node))
      return plainError("the ring would be open to the port " + quote(Name) +
                        " while it mixes");
  if (Error E = checkIdle(S, {}))
    return E;
  return S;
}

Expected<Step> CircuitValving::rest(const Flipped &Lines) const {
  Step S = opening(Lines);
  if (Error E = checkIdle(S, {}))
    return E;
  return S;
}

Error CircuitValving::set(const ValveRef &V, bool IsClosed,
                          Flipped &Lines) const {
  std::vector<ControlId> Named;
  for (ControlId Port : Valves.Names.ids())
    if (Valves.Names[Port] == V.Name ||
        is_contained(Valves.partsOn(Port), V.Name))
      append_range(Named, Valves.Joined[Port]);
  if (Named.empty())
    return plainError(quote(V.Name) +
                      " is no control port, and has no valve that one drives");
  for (ControlId Port : Named)
    if (IsClosed)
      Lines.erase(Port);
    else
      Lines.insert(Port);
  return Error::success();
}

Expected<ProgramPlan::Reading> CircuitValving::read(const Terminal &T) const {
  Rect Drawn;
  for (const CircuitDucts::Piece &P : Pipes.Net.Pieces)
    if (P.Part == T.Site)
      Drawn.include(Rect::around(P.Outline));
  if (Drawn.isEmpty() || isPort(T))
    return plainError(quote(T.Site) + " holds nothing to read");
  return ProgramPlan::Reading{
      "", T.Site, T.Site, Drawn.centre(),
      DuctModel(D.Deck).meanHeight(roundsFlowLayer(D) ? Profile::Rounded
                                                      : Profile::Flat)};
}

std::unique_ptr<Valving> mfdc::valvingOfCircuit(AnalysisManager &Analyses) {
  return std::make_unique<CircuitValving>(Analyses);
}
