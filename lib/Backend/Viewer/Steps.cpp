//===- Steps.cpp - The program as the viewer shows it ---------------------===//

#include "Backend/Viewer/Steps.h"
#include "Analysis/Check/Plumbing.h"
#include "Analysis/Check/StepCheck.h"
#include "Analysis/Hydraulics/CircuitPlumbing.h"
#include "Analysis/Programs/ProgramPlans.h"
#include "Backend/Describe.h"
#include "Backend/Dyes.h"
#include "Backend/Viewer/Scene.h"
#include "IR/Library/Multiplexer.h"
#include "IR/Library/PartSet.h"

using namespace llvm;
using namespace mfdc;

/// A state matrix or a program can be far longer than anyone would step
/// through.
constexpr size_t MostShown = 2000;

/// Closes the select lines that are not open, and the gates that are
/// pressurised.
static void closeLines(AnalysisManager &Analyses, size_t State,
                       const SelectSet &Open, HexSet &Closed) {
  const Design &D = Analyses.design();
  const ControlLogic &L = *D.Logic;
  for (const auto &Line : enumerate(Analyses.get<MultiplexerLayout>().Lines)) {
    size_t Select = find(L.Selects, Line.value().Name) - L.Selects.begin(),
           Gate = find(L.Outputs, Line.value().Name) - L.Outputs.begin();
    if (Select != L.Selects.size()
            ? !is_contained(Open, Select)
            : Gate != L.Outputs.size() && L.States[State].Values[Gate] == '1')
      Closed.insert(D.Controls.size() + Line.index());
  }
}

static json::Object stepOf(Millis Start, Millis Time, const std::string &Text,
                           const HexSet &Closed, const HexSet &Pumping) {
  return json::Object{{"start", static_cast<double>(Start) / Second},
                      {"seconds", static_cast<double>(Time) / Second},
                      {"text", Text},
                      {"closed", Closed.Digits},
                      {"pumping", Pumping.Digits},
                      {"wet", json::Array()},
                      {"flows", json::Array()}};
}

void mfdc::addSlices(AnalysisManager &Analyses, json::Object &Scene) {
  const ControlLogic &L = *Analyses.design().Logic;
  for (const ControlLogic::Slice &S :
       makeArrayRef(L.Slices).take_front(MostShown)) {
    HexSet Closed;
    closeLines(Analyses, S.State, S.Open, Closed);
    std::string Text = "state " + std::to_string(S.State) + ": the core " +
                       (S.Core ? "pressurises" : "vents");
    auto Joined = find_if(L.Combinations,
                          [&](const auto &C) { return C.Open == S.Open; });
    if (Joined != L.Combinations.end())
      Text += " " + join(map_range(Joined->Outputs,
                                   [&](unsigned I) { return L.Outputs[I]; }),
                         ", ");
    Scene.getArray("steps")->push_back(stepOf(0, 0, Text, Closed, {}));
  }
  if (L.Slices.size() > MostShown)
    Scene.getArray("figures")->push_back(
        {"shown", "the first " + std::to_string(MostShown) + " slices"});
}

json::Array mfdc::listOf(const std::map<int64_t, HexSet> &Wet) {
  json::Array All;
  for (const auto &[Fluid, Pieces] : Wet)
    All.push_back({Fluid, Pieces.Digits});
  return All;
}

namespace {
/// Follows the fluids from step to step, on the pieces of the flow layer.
class Wetting {
public:
  explicit Wetting(AnalysisManager &Analyses)
      : D(Analyses.design()),
        Pipes(D, Analyses.get<Mask>(), Analyses.get<DrawnNetwork>().Net) {
    const PartSet &Parts = Analyses.get<PartSet>();
    std::set<ControlId> Seals;
    for (ControlId C : D.Controls.ids())
      if (Parts.actuators().at(D.Controls[C].Valves.front()).Role ==
          Actuator::Use::Seal)
        Seals.insert(C);
    Sealed = Pipes.pools(Seals);
    for (OperationId Id : D.operations().ids())
      if (const Operation &Op = D.assay().Operations[Id];
          Op.isInput() && Op.On.isValid())
        Held[{Op.On, ""}] = Id;
  }
  json::Array during(const Step &S);

private:
  void addFlows(const Step &S, const std::set<ControlId> &Closed,
                std::map<int64_t, HexSet> &Wet) const;

  const Design &D;
  Plumbing Pipes;
  Pools Sealed;
  std::map<Terminal, OperationId> Held;
};
} // namespace

/// An inlet wets all that is open to it. Where several inlets are open to each
/// other, as lanes with one waste port are, each keeps to its own paths.
void Wetting::addFlows(const Step &S, const std::set<ControlId> &Closed,
                       std::map<int64_t, HexSet> &Wet) const {
  if (S.Flows.size() == 1) {
    const Terminal &Inlet = S.Flows.front().front();
    return Wet[Inlet.Owner.index()].insertAll(Pipes.poolAround(Inlet, Closed));
  }
  const Pools Open = Pipes.pools(Closed);
  std::map<unsigned, std::set<ModuleId>> Inlets;
  for (const auto &Path : S.Flows)
    Inlets[Open.PoolOf[Pipes.pieceOf(Path.front())]].insert(Path.front().Owner);
  for (const auto &[Pool, Own] : Inlets)
    if (Own.size() == 1)
      Wet[Own.begin()->index()].insertAll(Open.Members[Pool]);
  std::map<unsigned, int64_t> InPiece;
  for (const auto &Path : S.Flows) {
    if (Inlets[Open.PoolOf[Pipes.pieceOf(Path.front())]].size() == 1)
      continue;
    const auto Fluid = static_cast<int64_t>(Path.front().Owner.index());
    for (size_t I = 1; I != Path.size(); ++I)
      for (unsigned Piece : Pipes.route(Path[I - 1], Path[I], Closed))
        if (int64_t &Old = InPiece.emplace(Piece, Fluid).first->second;
            Old != Fluid)
          Old = SeveralFluids;
  }
  for (auto [Piece, Fluid] : InPiece)
    Wet[Fluid].insert(Piece);
}

json::Array Wetting::during(const Step &S) {
  std::map<int64_t, HexSet> Wet;
  const std::set<ControlId> Closed = Setting(S).Blocking;
  if (!S.Flows.empty())
    addFlows(S, Closed, Wet);
  for (TaskId Id : S.Tasks) {
    const Task &T = D.assay().Tasks[Id];
    const std::vector<Terminal> Path = D.pathOf(T);
    const std::vector<unsigned> Route =
        Pipes.route(Path.front(), Path.back(), Closed);
    // Wash buffer pushes what moves.
    size_t Source = T.Kind == TaskKind::Excess
                        ? Route.size()
                        : find(Route, Pipes.pieceOf(T.From)) - Route.begin();
    for (size_t I = 0; I != Route.size(); ++I)
      Wet[I < Source ? WashBuffer : T.Fluid.index()].insert(Route[I]);
    if (T.Kind != TaskKind::Excess && !D.Modules[T.From.Owner].isPort())
      Held.erase(T.From);
    if (T.Kind == TaskKind::Transport)
      Held[T.To] = T.Fluid;
  }
  for (OperationId Op : S.Running)
    for (const Terminal &Site : D.sitesOf(D.assay().Operations[Op].On))
      Held[Site] = Op;
  for (const auto &[Place, Fluid] : Held)
    Wet[Fluid.index()].insertAll(Sealed.with(Pipes.pieceOf(Place)));
  return listOf(Wet);
}

WetPieces mfdc::traceFluids(AnalysisManager &Analyses) {
  return [Traced = Wetting(Analyses)](const Step &S) mutable {
    return Traced.during(S);
  };
}

void mfdc::addFluid(AnalysisManager &Analyses, json::Object &Scene,
                    const std::string &Name, const Shares &Held) {
  Scene.getArray("fluids")->push_back(Name);
  Scene.getArray("dyes")->push_back(Analyses.get<Dyes>().colourOf(Held));
}

void mfdc::addSteps(AnalysisManager &Analyses, json::Object &Scene,
                    const WetPieces &Wet, bool ListsFlows) {
  const Design &D = Analyses.design();
  for (const Shape &Piece : Analyses.get<DrawnNetwork>().Net.Pieces.shapes())
    Scene.getArray("pieces")->push_back(pathOf(Piece));
  std::map<Terminal, int64_t> Stops;
  for (ModuleId M : D.Modules.ids())
    for (const Terminal &T : D.sitesOf(M)) {
      Stops.emplace(T, Stops.size());
      Scene.getArray("stops")->push_back(D.nameOf(T));
    }
  for (OperationId Id : D.operations().ids())
    addFluid(Analyses, Scene, D.operations()[Id].Name,
             Analyses.get<Recipes>().OfInputs[Id]);

  Millis Now = 0;
  auto Show = [&](const Step &S, const std::string &Text,
                  const Step &ForLiquid) -> json::Object & {
    HexSet Closed, Pumping;
    for (ControlId C : S.Pressurised)
      Closed.insert(C.index());
    for (const auto &Pump : S.Cycling)
      for (ControlId C : Pump)
        Pumping.insert(C.index());
    if (D.Logic)
      closeLines(Analyses, &S - D.Steps.data(), {}, Closed);
    json::Object Shown =
        stepOf(std::exchange(Now, Now + S.Time), S.Time, Text, Closed, Pumping);
    Shown["wet"] = Wet(ForLiquid);
    Scene.getArray("steps")->push_back(std::move(Shown));
    return *Scene.getArray("steps")->back().getAsObject();
  };
  for (const Step &S : D.Steps) {
    const auto Flows = ListsFlows ? makeArrayRef(S.Flows) : None;
    json::Object &Shown = Show(
        S, Flows.empty() ? describeRound(D, S) + describeStep(Analyses, S) : "",
        S);
    for (const auto &Path : Flows)
      Shown.getArray("flows")->push_back(json::Array(
          map_range(Path, [&](const Terminal &T) { return Stops[T]; })));
  }
  for (const ProgramPlan &Plan : Analyses.get<ProgramPlans>().All) {
    Now = 0;
    for (const ProgramPlan::Action &A :
         makeArrayRef(Plan.Actions).take_front(MostShown))
      Show(A.Valves, Plan.Name + ": " + A.Text,
           asLiquidMeetsIt(A.Valves, D, Analyses.get<PartSet>()));
  }
}

/// The pieces that a circuit's flow passes, or else those that it fills.
static HexSet wetIn(const Step &S, const CircuitPlumbing &Pipes) {
  CircuitPlumbing::Nodes Wet = Pipes.streamsIn(S).Passed;
  if (Wet.empty())
    Wet = Pipes.poolOf(Pipes.nodesOf(S.Flows.front().front()), S);
  HexSet Pieces;
  for (const auto &Piece : enumerate(Pipes.Net.Pieces))
    if (const ArrayRef<unsigned> Own = Piece.value().Nodes;
        !Own.empty() && count_if(Own, [&](unsigned Node) {
                          return Wet.count(Node);
                        }) > (Own.front() != Own.back()))
      Pieces.insert(Piece.index());
  return Pieces;
}

void mfdc::addCircuitSteps(AnalysisManager &Analyses, json::Object &Scene) {
  const CircuitPlumbing &Pipes = Analyses.get<CircuitPlumbing>();
  for (const CircuitDucts::Piece &Piece : Pipes.Net.Pieces)
    Scene.getArray("pieces")->push_back(
        pathOf(Piece.Outline, /*IsClosed=*/true));
  StringMap<size_t> NetOf;
  for (const auto &Net : enumerate(*Scene.getArray("nets")))
    for (const json::Value &Inlet :
         *Net.value().getAsObject()->getArray("inlets"))
      NetOf[*Inlet.getAsString()] = Net.index();
  auto NetsOf = [&](ArrayRef<ControlId> Ports, HexSet &Into) {
    for (ControlId Port : Ports)
      Into.insert(NetOf.lookup(Pipes.Valves.Names[Port]));
  };
  // The fluids are named after their inlets.
  json::Array &Fluids = *Scene.getArray("fluids");
  for (const std::string &Port : make_first_range(Pipes.Net.Ports))
    Fluids.push_back(Port);
  for (const ProgramPlan &Plan : Analyses.get<ProgramPlans>().All) {
    Millis Now = 0;
    for (const ProgramPlan::Action &A :
         makeArrayRef(Plan.Actions).take_front(MostShown)) {
      const Step &S = A.Valves;
      HexSet Closed, Pumping;
      NetsOf(S.Pressurised, Closed);
      for (ArrayRef<ControlId> Pump : S.Cycling)
        NetsOf(Pump, Pumping);
      json::Object Shown = stepOf(std::exchange(Now, Now + S.Time), S.Time,
                                  Plan.Name + ": " + A.Text, Closed, Pumping);
      if (!S.Flows.empty()) {
        const Terminal &Inlet = S.Flows.front().front();
        const int64_t Fluid =
            Inlet == S.Flows.back().front()
                ? find(Fluids, json::Value(Inlet.Site)) - Fluids.begin()
                : SeveralFluids;
        Shown["wet"] = listOf({{Fluid, wetIn(S, Pipes)}});
      }
      Scene.getArray("steps")->push_back(std::move(Shown));
    }
  }
}
