//===- MultiplexerCheck.cpp - The multiplexer in the polygons -------------===//

#include "Analysis/Check/ProgramChecks.h"
#include "Analysis/Check/StepCheck.h"
#include "Support/Diagnostics.h"
#include "llvm/ADT/IntEqClasses.h"
#include "llvm/ADT/StringMap.h"

using namespace llvm;
using namespace mfdc;

namespace {
/// Nodes are what vias join of the pieces of the control layer and the shapes
/// of the select layer.
class DrawnLogic {
public:
  DrawnLogic(const Design &D, const Mask &M, const MergedLayers &Layers,
             ArrayRef<DrawnValve> Valves, Violations &Found);
  LogicGraph extract();

private:
  struct Valve {
    unsigned Driver, Sides[2];
    Point At;
  };

  /// Before the vias are taken into account.
  unsigned shapeAt(Layer On, Point At);
  void fail(const char *Rule, const std::string &Message,
            std::optional<Point> At = {}) {
    Found.push_back({Rule, Message, At, At ? SMLoc() : L.Loc});
  }
  unsigned nodeOf(const std::string &Name);
  void nameNodes();
  void traceLine(const ControlNet &Net);

  const Design &D;
  const ControlLogic &L;
  const Mask &M;
  const Region &Select;
  Region Pieces;
  Violations &Found;
  IntEqClasses Nodes;
  std::vector<Valve> Valves;
  /// Ports, feeds and gates.
  StringMap<unsigned> Named;
};
} // namespace

DrawnLogic::DrawnLogic(const Design &D, const Mask &M,
                       const MergedLayers &Layers, ArrayRef<DrawnValve> Drawn,
                       Violations &Found)
    : D(D), L(*D.Logic), M(M), Select(Layers.Select),
      Pieces(cutAt(Layers.Control, Drawn)), Found(Found),
      Nodes(Pieces.shapes().size() + Select.shapes().size()) {
  for (const Rect &Via : M.Vias)
    Nodes.join(shapeAt(Layer::Control, Via.centre()),
               shapeAt(Layer::Select, Via.centre()));
  Nodes.compress();
  for (const DrawnValve &V : Drawn)
    Valves.push_back({Nodes[shapeAt(Layer::Select, V.Area.Bounds.centre())],
                      {Nodes[shapeAt(Layer::Control, V.Sides[0])],
                       Nodes[shapeAt(Layer::Control, V.Sides[1])]},
                      V.Area.Bounds.centre()});
}

unsigned DrawnLogic::shapeAt(Layer On, Point At) {
  std::optional<unsigned> Shape =
      (On == Layer::Select ? Select : Pieces).shapeAt(At);
  if (!Shape)
    fail("open", "the " + keyword(On).str() + " layer is missing", At);
  return Shape.value_or(0) +
         (Shape && On == Layer::Select ? Pieces.shapes().size() : 0);
}

unsigned DrawnLogic::nodeOf(const std::string &Name) {
  if (!Named.count(Name))
    fail("open", quote(Name) + " is not drawn");
  return Named.lookup(Name);
}

void DrawnLogic::nameNodes() {
  std::map<unsigned, std::string> Ports;
  for (const Punch &P : M.Punches) {
    if (P.On == Layer::Flow)
      continue;
    Named[P.Name] = Nodes[shapeAt(P.On, P.At)];
    if (auto [It, IsNew] = Ports.try_emplace(Named[P.Name], P.Name); !IsNew)
      fail("short",
           "port " + quote(It->second) + " is joined to " + quote(P.Name),
           P.At);
  }
  for (const Feed &F : M.Feeds)
    Named[F.Name] = Nodes[shapeAt(Layer::Control, F.At)];
}

/// Takes the valve of the net's gate out of Valves.
void DrawnLogic::traceLine(const ControlNet &Net) {
  unsigned Own = nodeOf(Net.Name), Line = nodeOf(Net.Line);
  auto Gate = find_if(Valves, [&](const Valve &V) {
    return std::minmax(V.Sides[0], V.Sides[1]) == std::minmax(Own, Line);
  });
  if (Net.Gate.empty() ? Own != Line : Own == Line || Gate == Valves.end())
    return fail("open",
                quote(Net.Name) + " is not fed by " + quote(Net.Line) +
                    (Net.Gate.empty() ? "" : " through one valve"),
                Net.Exit);
  if (Net.Gate.empty())
    return;
  if (Named.try_emplace(Net.Gate, Gate->Driver).first->second != Gate->Driver)
    fail("open", "the valves of " + quote(Net.Gate) + " are not joined",
         Gate->At);
  Valves.erase(Gate);
}

LogicGraph DrawnLogic::extract() {
  nameNodes();
  for (const ControlNet &Net : D.Controls)
    if (!Net.Line.empty())
      traceLine(Net);
  LogicGraph C;
  C.Nodes = Nodes.getNumClasses();
  C.Core = nodeOf(L.Core);
  for (const std::string &Name : L.Outputs)
    C.Outputs.push_back(nodeOf(Name));

  // What the slices do not account for must stay out of the graph.
  std::map<unsigned, std::string> Outside;
  std::map<unsigned, unsigned> Selects;
  for (const auto &Name : enumerate(L.Selects)) {
    Selects[nodeOf(Name.value())] = Name.index();
    Outside[nodeOf(Name.value())] = Name.value();
  }
  for (const ControlNet &Net : D.Controls)
    if (!Net.Line.empty()) {
      Outside[nodeOf(Net.Name)] = Net.Name;
      Outside[nodeOf(Net.Line)] = Net.Line;
    }
  auto KeepOut = [&](unsigned Node, std::optional<Point> At) {
    if (Outside.count(Node))
      fail("short",
           quote(Outside[Node]) + " is joined to the multiplexer's paths", At);
  };
  for (unsigned Node : C.Outputs)
    KeepOut(Node, {});
  for (const Valve &V : Valves) {
    if (!Selects.count(V.Driver)) {
      fail("stray valve", "no select line drives the valve", V.At);
      continue;
    }
    for (unsigned Node : V.Sides)
      KeepOut(Node, V.At);
    C.Edges.push_back({V.Sides[0], V.Sides[1], Selects[V.Driver]});
  }
  return C;
}

/// What a step needs of an output for the sake of one net.
static char demandOf(const Design &D, ControlId C, const Setting &Inlets,
                     bool LineRuns) {
  if (D.Controls[C].Line.empty())
    return Inlets.Sealing.count(C) ? '1' : Inlets.Blocking.count(C) ? 'X' : '0';
  return !LineRuns ? 'X' : Inlets.Blocking.count(C) ? '0' : '1';
}

static void compareStates(const Design &D, Violations &Found) {
  const ControlLogic &L = *D.Logic;
  if (L.States.size() != D.Steps.size())
    return Found.push_back({"program",
                            "the multiplexer needs a state for each of the " +
                                std::to_string(D.Steps.size()) + " steps",
                            {},
                            L.Loc});
  StringMap<size_t> Columns;
  for (const std::string &Name : L.Outputs)
    Columns.try_emplace(Name, Columns.size());
  for (size_t I = 0; I != D.Steps.size() && Found.empty(); ++I) {
    const Step &S = D.Steps[I];
    const ControlLogic::State &State = L.States[I];
    auto Fail = [&](const std::string &What) {
      Found.push_back({"program",
                       "state " + std::to_string(I) + " does not give " + What +
                           " that its step needs",
                       {},
                       State.Loc});
    };
    if (State.Time != S.Time)
      Fail("the duration");
    const Setting Inlets(S);
    const auto Running = D.cyclingLines(S);
    for (ControlId C : D.Controls.ids()) {
      const ControlNet &Net = D.Controls[C];
      bool IsLatched = Net.Line.empty(),
           LineRuns = any_of(Running, [&](const auto &Pump) {
             return is_contained(Pump, Net.Line);
           });
      // A net with no gate is always open to its line.
      char Value = IsLatched          ? State.Values[Columns[Net.Name]]
                   : Net.Gate.empty() ? '0'
                                      : State.Values[Columns[Net.Gate]];
      char Wanted = demandOf(D, C, Inlets, LineRuns);
      if ((Wanted != 'X' && Value != Wanted) ||
          (IsLatched ? LineRuns : is_contained(S.Pressurised, C)))
        Fail(quote(Net.Name) + " the pressure");
    }
  }
}

void mfdc::checkMultiplexer(const Design &D, const Mask &M,
                            const MergedLayers &Layers,
                            ArrayRef<DrawnValve> SelectValves,
                            Violations &Found) {
  LogicGraph Drawn = DrawnLogic(D, M, Layers, SelectValves, Found).extract();
  if (size_t Valves = D.Logic->countValves();
      Found.empty() && Drawn.Edges.size() != Valves)
    Found.push_back({"missing valve",
                     "the multiplexer is drawn with " +
                         std::to_string(Drawn.Edges.size()) + " valves, not " +
                         std::to_string(Valves),
                     {},
                     D.Logic->Loc});
  if (Found.empty() && D.hasExits())
    compareStates(D, Found);
  // The design's own graph also has the stretches between valves, to block.
  if (Found.empty())
    simulateLogic(*D.Logic, LogicGraph(*D.Logic), Found);
  if (Found.empty())
    simulateLogic(*D.Logic, Drawn, Found);
}
