//===- Flows.cpp - What comes out of a circuit's ports --------------------===//

#include "Kinds/Circuit/Flows.h"
#include "Analysis/Mask.h"
#include "Backend/JsonWriter.h"
#include "IR/Library/PartSet.h"
#include "Kinds/Circuit/CircuitDucts.h"
#include "Support/Diagnostics.h"
#include <numeric>
#include <set>

using namespace llvm;
using namespace mfdc;

/// In cubic metres a second.
constexpr double MicrolitrePerMinute = 1e-9 / 60;

/// A valve closes where its line is fed at least the closing pressure. One that
/// is normally closed is otherwise taken to be held open.
static std::vector<Point> closedValves(AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  const Region &Control = Analyses.get<MergedLayers>().Control;
  std::set<std::optional<unsigned>> Pressed;
  for (const Supply &S : D.boxes().Supplies)
    for (const Punch &P : Analyses.get<Mask>().Punches)
      if (P.Name == S.Port && P.On == Layer::Control &&
          S.Pressure >= D.Deck.ClosingPressure)
        Pressed.insert(Control.shapeAt(P.At));
  std::vector<Point> Centres;
  for (ModuleId Id : D.Modules.ids())
    for (const Figure &F : D.Modules[Id].Black.Figures)
      if (const Point At = frameOf(D.Modules[Id], Analyses.get<PartSet>()[Id])(
              Rect::around(F.Outline).centre());
          F.Kind == FigureKind::Membrane && Pressed.count(Control.shapeAt(At)))
        Centres.push_back(At);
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

void mfdc::summariseFlows(AnalysisManager &Analyses, Summary &Rows) {
  const Design &D = Analyses.design();
  if (D.boxes().Supplies.empty())
    return;
  Rows.emplace_back("flows", "in channels " + formatLength(D.Deck.FlowHeight) +
                                 " high, if streams that meet mix fully");
  for (const CircuitFlows::Port &P : Analyses.get<CircuitFlows>().Ports) {
    std::vector<std::string> Shares;
    for (const auto &[Name, Share] : P.Shares)
      Shares.push_back(formatRounded(100 * Share, 3) + "% " + Name);
    const std::string Rate = formatRounded(std::abs(P.Inflow), 3) + " ul/min";
    Rows.emplace_back(
        "", P.Name + (P.Inflow == 0 ? " has no flow"
                      : P.Inflow > 0
                          ? " takes " + Rate + " at " +
                                formatRounded(P.Pressure / 1000, 3) + " kPa"
                          : " gives " + Rate + ": " + join(Shares, ", ")));
  }
}

void mfdc::reportFlows(AnalysisManager &Analyses, JsonWriter &J) {
  if (Analyses.design().boxes().Supplies.empty())
    return;
  J.attributeArray("flows", [&] {
    for (const CircuitFlows::Port &P : Analyses.get<CircuitFlows>().Ports)
      J.object([&] {
        J.attribute("port", P.Name);
        J.estimate("pressure_kpa", P.Pressure / 1000);
        J.estimate("inflow_ul_per_min", P.Inflow);
        J.attributeObject("shares", [&] {
          for (const auto &[Name, Share] : P.Shares)
            J.estimate(Name, Share);
        });
      });
  });
}
