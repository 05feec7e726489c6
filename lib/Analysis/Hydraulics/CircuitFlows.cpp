//===- CircuitFlows.cpp - A circuit's steady flow -------------------------===//

#include "Analysis/Hydraulics/CircuitFlows.h"
#include "Analysis/Hydraulics/CircuitDucts.h"
#include "Analysis/Hydraulics/CircuitValves.h"
#include "Analysis/Mask.h"
#include "Support/Diagnostics.h"
#include <numeric>

using namespace llvm;
using namespace mfdc;

/// In cubic metres a second.
constexpr double MicrolitrePerMinute = 1e-9 / 60;

/// A valve closes where its line is fed at least the closing pressure. One that
/// is normally closed is otherwise taken to be held open.
static std::vector<Point> closedValves(AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  const CircuitValves &Valves = Analyses.get<CircuitValves>();
  auto IsPressed = [&](ControlId Port) {
    return any_of(D.boxes().Supplies, [&](const Supply &S) {
      return S.Port == Valves.Names[Port] &&
             S.Pressure >= D.Deck.ClosingPressure;
    });
  };
  std::vector<Point> Centres;
  for (const CircuitValves::Valve &V : Valves.All)
    if (any_of(V.Ports, IsPressed))
      Centres.push_back(V.At);
  return Centres;
}

using PortShares = std::map<std::string, double>;

/// Goes from the highest pressure down, so that all that feeds a node is known.
static std::vector<PortShares> followStreams(const CircuitDucts &Net,
                                             const SteadyFlow &Flow) {
  std::vector<std::vector<const Duct *>> DuctsAt(Net.Nodes);
  for (const Duct &Each : Net.Ducts)
    for (unsigned End : {Each.A, Each.B})
      DuctsAt[End].push_back(&Each);
  std::vector<unsigned> Order(Net.Nodes);
  std::iota(Order.begin(), Order.end(), 0);
  llvm::stable_sort(Order, [&](unsigned A, unsigned B) {
    return Flow.pressure(A) > Flow.pressure(B);
  });
  std::vector<PortShares> Held(Net.Nodes);
  for (const auto &[Name, Node] : Net.Ports)
    if (Flow.outflow(Node) > 0)
      Held[Node][Name] = Flow.outflow(Node);
  for (unsigned Node : Order) {
    double Total = 0;
    for (double Amount : make_second_range(Held[Node]))
      Total += Amount;
    for (double &Amount : make_second_range(Held[Node]))
      Amount /= Total;
    for (const Duct *Each : DuctsAt[Node])
      if (const double Rate = Flow.rate(*Each, Node); Rate > 0)
        for (const auto &[Name, Share] : Held[Node])
          Held[Each->A + Each->B - Node][Name] += Rate * Share;
  }
  return Held;
}

CircuitFlows::CircuitFlows(AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  if (!Analyses.get<Mask>().BlackBoxes.empty()) {
    Faults.push_back(
        {"flow",
         "the inside of " +
             quote(Analyses.get<Mask>().BlackBoxes.front().second) +
             " is not drawn, so no flow can be worked out",
         {},
         D.Loc});
    return;
  }
  const CircuitDucts Net(Analyses, closedValves(Analyses));
  std::map<unsigned, double> Given, Pumped;
  for (const auto &[Name, Node] : Net.Ports) {
    auto Own = find_if(D.boxes().Supplies, [&Port = Name](const Supply &S) {
      return S.Port == Port;
    });
    if (Own != D.boxes().Supplies.end() && Own->Rate)
      Pumped[Node] =
          static_cast<double>(*Own->Rate) / 1000 * MicrolitrePerMinute;
    else
      Given[Node] = Own == D.boxes().Supplies.end()
                        ? 0
                        : static_cast<double>(Own->Pressure.value_or(0));
  }
  const SteadyFlow Flow(Net.Nodes, Net.Ducts, Given, Pumped);
  const std::vector<PortShares> Held = followStreams(Net, Flow);
  // Less than this part of a stream is what rounding leaves.
  constexpr double Least = 1e-6;
  for (const auto &[Name, Node] : Net.Ports) {
    if (!Flow.pressure(Node) && Pumped[Node] != 0)
      Faults.push_back(
          {"flow",
           "what is pumped into " + quote(Name) + " has no way out",
           {},
           D.Loc});
    const double Inflow = Given.count(Node) ? Flow.outflow(Node) : Pumped[Node];
    Ports.push_back({Name,
                     Flow.pressure(Node).value_or(0),
                     Inflow / MicrolitrePerMinute,
                     {}});
    if (Inflow < 0)
      copy_if(Held[Node],
              std::inserter(Ports.back().Shares, Ports.back().Shares.end()),
              [&](const auto &Entry) { return Entry.second > Least; });
  }
}
