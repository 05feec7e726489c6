//===- Steps.cpp - The program as the viewer shows it ---------------------===//

#include "Analysis/Check/Plumbing.h"
#include "Analysis/Check/StepCheck.h"
#include "Analysis/Transport/Compositions.h"
#include "Backend/Describe.h"
#include "Backend/Viewer/Scene.h"
#include "IR/Library/Multiplexer.h"
#include "IR/Library/PartSet.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace mfdc;

/// A state matrix can have far more slices than anyone would step through.
constexpr size_t MostSlices = 2000;
constexpr int64_t WashBuffer = -1;

namespace {
class HexSet {
public:
  void insert(size_t Member) {
    Digits.resize(std::max(Digits.size(), Member / 4 + 1), '0');
    Digits[Member / 4] =
        hexdigit(hexDigitValue(Digits[Member / 4]) | 1U << Member % 4);
  }
  void insertAll(ArrayRef<unsigned> Members) {
    for (unsigned Member : Members)
      insert(Member);
  }
  std::string Digits;
};
} // namespace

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

static void addSlices(AnalysisManager &Analyses, json::Object &Scene) {
  const ControlLogic &L = *Analyses.design().Logic;
  for (const ControlLogic::Slice &S :
       makeArrayRef(L.Slices).take_front(MostSlices)) {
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
  if (L.Slices.size() > MostSlices)
    Scene.getArray("figures")->push_back(
        {"shown", "the first " + std::to_string(MostSlices) + " slices"});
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
    for (OperationId Id :
         D.Protocol ? D.Protocol->Operations.ids() : std::vector<OperationId>())
      if (const Operation &Op = D.Protocol->Operations[Id];
          Op.isInput() && Op.On.isValid())
        Held[{Op.On, ""}] = Id;
  }
  json::Array during(const Step &S);

private:
  const Design &D;
  Plumbing Pipes;
  Pools Sealed;
  std::map<Terminal, OperationId> Held;
};
} // namespace

json::Array Wetting::during(const Step &S) {
  std::map<int64_t, HexSet> Wet;
  const std::set<ControlId> Closed = Setting(S).Blocking;
  if (!S.Flows.empty()) {
    const Pools Open = Pipes.pools(Closed);
    std::set<unsigned> Seen;
    for (const auto &Path : S.Flows)
      if (unsigned Piece = Pipes.pieceOf(Path.front());
          Seen.insert(Open.PoolOf[Piece]).second)
        Wet[Path.front().Owner.index()].insertAll(Open.with(Piece));
  }
  for (TaskId Id : S.Tasks) {
    const Task &T = D.Protocol->Tasks[Id];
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
    for (const Terminal &Site : D.sitesOf(D.Protocol->Operations[Op].On))
      Held[Site] = Op;
  for (const auto &[Place, Fluid] : Held)
    Wet[Fluid.index()].insertAll(Sealed.with(Pipes.pieceOf(Place)));
  json::Array All;
  for (const auto &[Fluid, Pieces] : Wet)
    All.push_back({Fluid, Pieces.Digits});
  return All;
}

namespace {
/// Shows what the simulation finds in each piece of the flow layer.
class Tinting {
public:
  Tinting(AnalysisManager &Analyses, json::Object &Scene);
  json::Array after(size_t Step);

private:
  int64_t fluidLike(const Shares &Held);
  int64_t add(const std::string &Name, const Shares &Held);

  const Design &D;
  const Outcome &Nominal;
  json::Object &Scene;
  /// The fluids that have been shown, with their positions in the scene's.
  std::vector<std::pair<Shares, int64_t>> Known{{{}, WashBuffer}};
  std::map<unsigned, int64_t> InPiece;
};
} // namespace

Tinting::Tinting(AnalysisManager &Analyses, json::Object &Scene)
    : D(Analyses.design()), Nominal(Analyses.get<Compositions>().Nominal),
      Scene(Scene) {
  const DuctMesh &Mesh = Analyses.get<DuctMesh>();
  for (OperationId Id : D.Protocol->Operations.ids())
    if (const Operation &Op = D.Protocol->Operations[Id]; Op.On.isValid()) {
      Known.emplace_back(Shares{{Id, 1}}, Id.index());
      InPiece[Mesh.Cells[find(Mesh.Ports, Op.Name) - Mesh.Ports.begin()]
                  .Piece] = Id.index();
    }
}

int64_t Tinting::add(const std::string &Name, const Shares &Held) {
  json::Array &Names = *Scene.getArray("fluids"), Parts;
  Names.push_back(Name + describeShares(*D.Protocol, Held));
  for (const auto &[Input, Share] : Held)
    Parts.push_back(
        {Input.index(), static_cast<double>(std::llround(1e4 * Share)) / 1e4});
  const auto Fluid = static_cast<int64_t>(Names.size()) - 1;
  Scene.getArray("blends")->push_back({Fluid, std::move(Parts)});
  Known.emplace_back(Held, Fluid);
  return Fluid;
}

/// The known fluid that is nearest, if any is near enough to pass for it.
int64_t Tinting::fluidLike(const Shares &Held) {
  constexpr double Near = 0.03;
  std::pair<double, int64_t> Best{Near, 0};
  for (const auto &[Own, Fluid] : Known) {
    Shares Difference = Held;
    blend(Difference, Own, -1);
    double Distance = 0;
    for (double Part : make_second_range(Difference))
      Distance += std::abs(Part);
    Best = Distance <= Best.first ? std::pair(Distance, Fluid) : Best;
  }
  if (Best.first < Near)
    return Best.second;
  Shares Main;
  copy_if(Held, std::inserter(Main, Main.end()),
          [&](const auto &Entry) { return Entry.second > Near / 30; });
  return add("", Main);
}

json::Array Tinting::after(size_t Step) {
  const mfdc::Step &S = D.Steps[Step];
  std::optional<int64_t> Result;
  if (!S.Mixing.empty() && !S.Running.empty() &&
      (Step + 1 == D.Steps.size() || D.Steps[Step + 1].Running != S.Running))
    Result = add(D.Protocol->Operations[S.Running.front()].Name + ": ",
                 Nominal.Found[S.Running.front()]);
  for (const auto &[Piece, Held] : Nominal.Changes[Step])
    InPiece[Piece] = Result ? *Result : fluidLike(Held);
  std::map<int64_t, HexSet> Wet;
  for (auto [Piece, Fluid] : InPiece)
    Wet[Fluid].insert(Piece);
  json::Array All;
  for (const auto &[Fluid, Pieces] : Wet)
    All.push_back({Fluid, Pieces.Digits});
  return All;
}

void mfdc::addSteps(AnalysisManager &Analyses, json::Object &Scene) {
  const Design &D = Analyses.design();
  if (D.isLogicOnly())
    return addSlices(Analyses, Scene);
  if (D.Steps.empty())
    return;
  const Network &Net = Analyses.get<DrawnNetwork>().Net;
  for (const Shape &Piece : Net.Pieces.shapes())
    Scene.getArray("pieces")->push_back(pathOf(Piece));
  std::map<Terminal, int64_t> Stops;
  for (ModuleId M : D.Modules.ids()) {
    for (const Terminal &T : D.sitesOf(M)) {
      Stops.emplace(T, Stops.size());
      Scene.getArray("stops")->push_back(D.nameOf(T));
    }
    // A netlist's fluids are named after their inlets.
    if (!D.Protocol)
      Scene.getArray("fluids")->push_back(D.Modules[M].Name);
  }
  if (D.Protocol)
    for (const Operation &Op : D.Protocol->Operations)
      Scene.getArray("fluids")->push_back(Op.Name);

  std::optional<Tinting> Simulated;
  std::optional<Wetting> Traced;
  if (D.metersByGeometry())
    Simulated.emplace(Analyses, Scene);
  else
    Traced.emplace(Analyses);
  Millis Now = 0;
  for (const Step &S : D.Steps) {
    HexSet Closed, Pumping;
    for (ControlId C : S.Pressurised)
      Closed.insert(C.index());
    for (const auto &Pump : S.Cycling)
      for (ControlId C : Pump)
        Pumping.insert(C.index());
    if (D.Logic)
      closeLines(Analyses, &S - D.Steps.data(), {}, Closed);
    // The viewer spells out a netlist's flows, which are many.
    json::Object Shown = stepOf(
        Now, S.Time, S.Flows.empty() || D.Protocol ? describeStep(D, S) : "",
        Closed, Pumping);
    Shown["wet"] =
        Simulated ? Simulated->after(&S - D.Steps.data()) : Traced->during(S);
    for (const auto &Path : D.Protocol ? None : makeArrayRef(S.Flows))
      Shown.getArray("flows")->push_back(json::Array(
          map_range(Path, [&](const Terminal &T) { return Stops[T]; })));
    Scene.getArray("steps")->push_back(std::move(Shown));
    Now += S.Time;
  }
}
