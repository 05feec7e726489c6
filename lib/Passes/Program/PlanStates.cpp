//===- PlanStates.cpp - The state of every valve in an assay --------------===//
//
// A new step starts whenever a task or an operation starts or ends. A valve is
// closed only if it bounds a flow, shuts a port, or keeps a fluid in its place.
// The rest are don't-cares, which the program closes.
//
//===----------------------------------------------------------------------===//

#include "IR/Library/PartSet.h"
#include "Passes/Passes.h"
#include <set>

using namespace llvm;
using namespace mfdc;

namespace {
/// Where valves on one inlet differ, the later of these wins.
enum class State { DontCare, Closed, Open, Pumping };

class StatePlanner {
public:
  StatePlanner(Design &D, const PartSet &Parts);
  void plan();

private:
  void require(const ValveRef &V, State S) {
    State &Old = States[Driver.at(V)];
    Old = std::max(Old, S);
  }
  void shutOff(ChannelId C, ModuleId Node);
  std::vector<ChannelId> deadEndsOf(TaskId Id) const;
  void openWay(TaskId Id);
  void holdFluids(ModuleId Device);
  void mix(ModuleId Mixer, Step &S);
  void setValves(Step &S);

  Design &D;
  const Assay &A;
  const PartSet &Parts;
  std::map<ValveRef, ControlId> Driver;
  Table<std::vector<ValveRef>, Channel> ValvesOn;
  Table<std::vector<ChannelId>, Module> Touching;
  std::map<Terminal, OperationId> Held;
  Table<State, ControlNet> States;
};
} // namespace

StatePlanner::StatePlanner(Design &D, const PartSet &Parts)
    : D(D), A(D.assay()), Parts(Parts), ValvesOn(D.Channels.size()),
      Touching(D.Modules.size()) {
  for (ControlId C : D.Controls.ids())
    for (const ValveRef &V : D.Controls[C].Valves)
      Driver[V] = C;
  for (const Valve &V : D.Valves)
    ValvesOn[V.On].push_back({{}, V.Name});
  for (ChannelId C : D.Channels.ids())
    for (const Endpoint &End : {D.Channels[C].From, D.Channels[C].To})
      Touching[End.Node].push_back(C);
}

/// Closes a channel that leads away from Node.
void StatePlanner::shutOff(ChannelId C, ModuleId Node) {
  for (const ValveRef &V : ValvesOn[C])
    require(V, State::Closed);
  if (ModuleId Far = D.Channels[C].otherEnd(Node);
      ValvesOn[C].empty() && D.Modules[Far].isDevice())
    require({Far, Far == D.Channels[C].To.Node ? "in" : "out"}, State::Closed);
}

/// A transport may wet the dead ends through which its flush comes and goes,
/// since that cleans them. Their ports stay shut.
std::vector<ChannelId> StatePlanner::deadEndsOf(TaskId Id) const {
  TaskId Flush =
      A.Tasks[Id].Kind == TaskKind::Transport ? A.excessOf(Id) : TaskId();
  if (!Flush.isValid())
    return {};
  std::set<ModuleId> OnWay;
  for (ChannelId C : A.Tasks[Id].Via)
    OnWay.insert({D.Channels[C].From.Node, D.Channels[C].To.Node});
  std::vector<ChannelId> DeadEnds;
  auto Follow = [&](const auto &FromPort) {
    for (ChannelId C : FromPort) {
      const Channel &Each = D.Channels[C];
      if (!D.Modules[Each.From.Node].isPort() &&
          !D.Modules[Each.To.Node].isPort())
        DeadEnds.push_back(C);
      if (OnWay.count(Each.From.Node) || OnWay.count(Each.To.Node))
        break;
    }
  };
  Follow(A.Tasks[Flush].Via);
  Follow(reverse(A.Tasks[Flush].Via));
  return DeadEnds;
}

void StatePlanner::openWay(TaskId Id) {
  const Task &T = A.Tasks[Id];
  std::vector<ChannelId> Wet = deadEndsOf(Id);
  append_range(Wet, T.Via);
  for (ChannelId C : T.Via)
    for (const ValveRef &V : ValvesOn[C])
      require(V, State::Open);
  for (ChannelId C : Wet)
    for (const Endpoint &End : {D.Channels[C].From, D.Channels[C].To})
      for (ChannelId Other : Touching[End.Node])
        if (!is_contained(Wet, Other))
          shutOff(Other, End.Node);
  for (const Terminal &Site : D.pathOf(T))
    for (const Actuator &Own : Parts[Site.Owner].Actuators)
      if (Own.Half.empty() || Own.Half == Site.Site)
        require({Site.Owner, Own.Name}, State::Open);
      else if (Own.Role == Actuator::Use::Seal)
        require({Site.Owner, Own.Name}, State::Closed);
}

void StatePlanner::holdFluids(ModuleId Device) {
  OperationId First = Held[{Device, Parts[Device].Sites.front().Name}],
              Last = Held[{Device, Parts[Device].Sites.back().Name}];
  for (const Actuator &Own : Parts[Device].Actuators)
    if (Own.Role == Actuator::Use::Manual)
      require({Device, Own.Name}, State::Open);
    else if (Own.Role == Actuator::Use::Seal &&
             (Own.Half.empty() ? First.isValid() || Last.isValid()
                               : First != Last))
      require({Device, Own.Name}, State::Closed);
}

void StatePlanner::mix(ModuleId Mixer, Step &S) {
  S.Cycling.emplace_back();
  for (const Actuator &Own : Parts[Mixer].Actuators) {
    bool Pumps = Own.Role == Actuator::Use::Pump;
    if (!Own.Half.empty())
      require({Mixer, Own.Name}, Pumps ? State::Pumping : State::Open);
    if (Pumps)
      S.Cycling.back().push_back(Driver.at({Mixer, Own.Name}));
  }
  if (count(S.Cycling, S.Cycling.back()) > 1)
    S.Cycling.pop_back();
}

void StatePlanner::setValves(Step &S) {
  States.assign(D.Controls.size(), State::DontCare);
  for (ModuleId M : D.Modules.ids()) {
    if (D.Modules[M].isDevice())
      holdFluids(M);
    if (D.Modules[M].isPort())
      for (ChannelId C : Touching[M])
        shutOff(C, M);
  }
  for (TaskId T : S.Tasks)
    openWay(T);
  for (OperationId Op : S.Running)
    if (A.Operations[Op].Kind == OperationKind::Mix)
      mix(A.Operations[Op].On, S);
  for (ControlId C : D.Controls.ids()) {
    if (States[C] <= State::Closed)
      S.Pressurised.push_back(C);
    if (States[C] == State::DontCare)
      S.DontCare.push_back(C);
  }
}

void StatePlanner::plan() {
  // What starts at each moment; nothing does where something only ends.
  std::map<Millis, Step> Starts{{0, {}}};
  for (TaskId T : A.Tasks.ids()) {
    Starts[A.Tasks[T].Start].Tasks.push_back(T);
    Starts[A.Tasks[T].Start + A.timeOf(A.Tasks[T])];
  }
  for (OperationId Id : A.Operations.ids())
    if (const Operation &Op = A.Operations[Id]; Op.Start) {
      Starts[*Op.Start].Running.push_back(Id);
      Starts[*Op.Start + Op.Time];
    }

  Step Going;
  for (auto It = Starts.begin(); std::next(It) != Starts.end(); ++It) {
    Millis Now = It->first;
    erase_if(Going.Tasks, [&](TaskId T) {
      return A.Tasks[T].Start + A.timeOf(A.Tasks[T]) <= Now;
    });
    erase_if(Going.Running, [&](OperationId Op) {
      return *A.Operations[Op].Start + A.Operations[Op].Time <= Now;
    });
    for (TaskId Id : It->second.Tasks) {
      const Task &T = A.Tasks[Going.Tasks.emplace_back(Id)];
      Held[T.From] = {};
      if (T.Kind == TaskKind::Transport)
        Held[T.To] = T.Fluid;
    }
    for (OperationId Op : It->second.Running) {
      ModuleId Device = A.Operations[Going.Running.emplace_back(Op)].On;
      for (const Site &Each : Parts[Device].Sites)
        Held[{Device, Each.Name}] = Op;
    }
    Going.Time = std::next(It)->first - Now;
    setValves(D.Steps.emplace_back(Going));
  }
}

static Error planStates(Design &D, PassContext &Context) {
  if (D.Steps.empty())
    StatePlanner(D, Context.Analyses.get<PartSet>()).plan();
  Context.count("steps", D.Steps.size());
  for (const Step &S : D.Steps)
    Context.count("don't-cares", S.DontCare.size());
  return Error::success();
}

const PassInfo mfdc::PlanStatesPass = {
    "plan-states",
    "writes an assay's steps, with every valve open, closed, pumping or "
    "don't-care",
    Stage::InletsAssigned,
    planStates,
    {},
    PassInfo::ForAssays | PassInfo::NotForBatches};
