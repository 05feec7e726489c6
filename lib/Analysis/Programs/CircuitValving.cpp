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
  Expected<std::vector<ControlId>> linesOf(const ValveRef &V) const override;
  Expected<ProgramPlan::Reading> read(const Terminal &T) const override;

private:
  /// Its ways, and the nodes at their ends, from its start on.
  struct Route {
    std::vector<unsigned> Passed, Ways;
    size_t Parts;
  };
  std::optional<Route> findRoute(const Nodes &From, const Nodes &To,
                                 const Nodes &Barred,
                                 std::optional<unsigned> ShutWay = {}) const;
  Expected<std::vector<Terminal>> routeThrough(const Command &C, size_t Stop,
                                               const Terminal &T, Flipped &Open,
                                               Nodes &Used) const;
  struct Ring {
    Route Loop;
    std::vector<ControlId> Pump;
  };
  std::optional<Ring> findRing(StringRef Part) const;
  const Ring *ringWithin(StringRef Part) const;
  Nodes bodyOf(StringRef Part) const;
  Error checkTies(const Route &Leg, const Nodes &From, const Nodes &To,
                  const Nodes &Barred) const;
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
  mutable std::map<StringRef, std::optional<Ring>> Rings;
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
      Route Found{{Node}, {}, Parts};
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

/// Of like parts side by side, the designer must name one.
Error CircuitValving::checkTies(const Route &Leg, const Nodes &From,
                                const Nodes &To, const Nodes &Barred) const {
  std::set<StringRef> Seen{"", Pipes.PartAt[Leg.Passed.front()],
                           Pipes.PartAt[Leg.Passed.back()]};
  for (unsigned Node : Leg.Passed)
    if (const StringRef Part = Pipes.PartAt[Node]; Seen.insert(Part).second) {
      Nodes Without = Pipes.NodesOf.at(Part.str());
      Without.insert(Barred.begin(), Barred.end());
      if (const std::optional<Route> Other = findRoute(From, To, Without);
          Other && Other->Parts == Leg.Parts)
        return plainError(
            "this flow could go through " + quote(Part) +
            " or another way; name the parts that it should pass");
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
      if (Error E = checkTies(*Leg, From, Pipes.nodesOf(C.Stops[Next]), Own))
        return E;
      open(*Leg, Open);
      Own.insert(Leg->Passed.begin(), Leg->Passed.end());
      Middle = Next + 1 == Stop ? Nodes{Leg->Passed.front()} : Middle;
      From = {Leg->Passed.back()};
      Path[Next] = *find_if(C.Stops[Next], [&](const Terminal &Each) {
        return Pipes.NodesOf.at(Each.Site).count(Leg->Passed.back());
      });
    }
  }
  if (const Terminal &End = Path.back(); !isPort(End))
    if (const std::optional<Route> In = findRoute(Own, bodyOf(End.Site), {})) {
      open(*In, Open);
      Own.insert(In->Passed.begin(), In->Passed.end());
    }
  // A flow fills both halves of a ring.
  for (unsigned Node : Own)
    if (const Ring *Passed = ringWithin(Pipes.PartAt[Node]);
        Passed && is_contained(Passed->Loop.Passed, Node))
      open(Passed->Loop, Open);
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
  for (const Terminal &T : C.Stops.back())
    if (Inlets.count(T.Site))
      return plainError(
          "a flow starts at " + quote(T.Site) +
          ", so that is under pressure throughout, and no flow can end there");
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
  for (unsigned Node : Used) {
    OnRoute.insert(Pipes.PartAt[Node]);
    for (unsigned I : Pipes.WaysAt[Node])
      for (unsigned V : Pipes.Ways[I].Valves)
        OnRoute.insert(Valves.All[V].Part);
  }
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

/// The shortest loop on which three lines close valves of the part. Three pump
/// in any order.
std::optional<CircuitValving::Ring>
CircuitValving::findRing(StringRef Part) const {
  // A part with more valves is a multiplexer, and slow to search.
  constexpr size_t PumpLines = 3, MostValves = 24;
  if (const size_t Own = count_if(
          Valves.All,
          [&](const CircuitValves::Valve &V) { return V.Part == Part; });
      Own < PumpLines || Own > MostValves)
    return std::nullopt;
  std::optional<Ring> Best;
  for (unsigned I = 0; I != Pipes.Net.Gates.size(); ++I) {
    const CircuitPlumbing::Way &W = Pipes.Ways[I];
    std::optional<Route> Loop = Valves.All[W.Valves.front()].Part == Part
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
      if (Own.size() == 1 && Valves.All[*Own.begin()].Part == Part &&
          Lines.size() != PumpLines)
        Lines.push_back(Line);
    if (Lines.size() == PumpLines &&
        (!Best || Loop->Ways.size() < Best->Loop.Ways.size()))
      Best = {*Loop, Lines};
  }
  return Best;
}

/// Null if the part has no ring, or needs other parts for one.
const CircuitValving::Ring *CircuitValving::ringWithin(StringRef Part) const {
  auto [Known, IsNew] = Rings.try_emplace(Part);
  if (IsNew)
    Known->second = findRing(Part);
  return Known->second && all_of(Known->second->Loop.Passed,
                                 [&](unsigned Node) {
                                   return Pipes.PartAt[Node] == Part;
                                 })
             ? &*Known->second
             : nullptr;
}

/// What a flow that ends in a part is to fill: its ring, or else its largest
/// piece.
Nodes CircuitValving::bodyOf(StringRef Part) const {
  if (const Ring *Own = ringWithin(Part))
    return {Own->Loop.Passed.begin(), Own->Loop.Passed.end()};
  Nodes Body = Pipes.NodesOf.at(Part.str());
  double Largest = 0;
  for (const CircuitDucts::Piece &P : Pipes.Net.Pieces)
    if (const double Area =
            P.Part == Part && !P.Nodes.empty() ? signedArea(P.Outline) : 0;
        Area > Largest)
      std::tie(Largest, Body) =
          std::pair(Area, Nodes(P.Nodes.begin(), P.Nodes.end()));
  return Body;
}

Expected<Step> CircuitValving::mix(const Command &C,
                                   const Flipped &Lines) const {
  if (Error E = checkNames(C))
    return E;
  Flipped Open = Lines;
  std::vector<std::vector<ControlId>> Pumps;
  for (const Terminal &T : C.Stops.front()) {
    const std::optional<Ring> Own = findRing(T.Site);
    if (!Own)
      return plainError(quote(T.Site) +
                        " cannot mix, since it has no three valves on one "
                        "loop, each with a control port of its own");
    open(Own->Loop, Open);
    if (!is_contained(Pumps, Own->Pump))
      Pumps.push_back(Own->Pump);
  }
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

Expected<std::vector<ControlId>>
CircuitValving::linesOf(const ValveRef &V) const {
  std::vector<ControlId> Named;
  for (ControlId Port : Valves.Names.ids())
    if (Valves.Names[Port] == V.Name ||
        is_contained(Valves.partsOn(Port), V.Name))
      append_range(Named, Valves.Joined[Port]);
  if (Named.empty())
    return plainError(quote(V.Name) +
                      " is no control port, and has no valve that one drives");
  return Named;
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
