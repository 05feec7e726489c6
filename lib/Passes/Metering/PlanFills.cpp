//===- PlanFills.cpp - The program for the batches ------------------------===//
//
// For each batch: fill the loops of its inputs, and last the ring; pump the
// ring and the loops until they are even; run its operations where it stands.
//
//===----------------------------------------------------------------------===//

#include "Analysis/Recipes.h"
#include "IR/Library/LoopRing.h"
#include "Passes/Metering/RingTimes.h"
#include "Passes/Passes.h"
#include <cmath>
#include <set>

using namespace llvm;
using namespace mfdc;

/// What the last fluids in the ring may add to an input's share of a batch, as
/// a part of that share.
constexpr double MostCarryOver = 0.01;
/// An input at less than this share is spoilt by what seeps from the dead end
/// of the manifold.
constexpr double TraceShare = 5e-3;
/// At less than this share, even what has only diffused into it matters.
constexpr double FaintShare = 5e-4;
/// Valves close this many switching times before others open.
constexpr Millis GuardTimes = 10;

namespace {
class FillPlanner {
public:
  FillPlanner(Design &D, double Slack);
  void plan(BatchId Id);

private:
  /// How a port joins the ring.
  struct Branch {
    std::optional<ValveRef> Gate;
    /// How far along its manifold, and how long its way to the ring is.
    unsigned Row = 0;
    Length Way = 0;
  };

  Shares contentOf(const Charge &C) const;
  RingTimes timesFor(ModuleId From, ModuleId To) const;
  Millis durationOf(double Seconds) const;
  std::set<ValveRef> closedWith(ArrayRef<LoopId> Open,
                                bool ClosesBypasses) const;
  void addStep(Step S, const std::set<ValveRef> &Closed);
  void pour(const Pour &P, ModuleId From, ModuleId To);
  void flush(ModuleId From);
  void fill(const Charge &C, const Batch &B);
  void pump(ArrayRef<LoopId> Joined, ArrayRef<Stir> Stirs, OperationId Op);
  void deliver(const Batch &B);

  Design &D;
  const Assay &A;
  double Slack;
  ModuleId Ring, Drive, Waste;
  std::map<ModuleId, Branch> Branches;
  std::map<ValveRef, ControlId> Driver;
  BatchId Current;
  /// What each batch so far holds, in shares of the inputs.
  Table<Shares, Batch> Contents;
  /// The most of each input that has been in the ring since it was flushed.
  Shares Passed;
  /// The inlets whose fluids still stand in the manifold.
  std::set<ModuleId> Lingering;
  /// The inputs that have flowed past the dead end since it was flushed.
  std::set<OperationId> Seeping;
};
} // namespace

FillPlanner::FillPlanner(Design &D, double Slack)
    : D(D), A(D.assay()), Slack(Slack), Ring(D.ring()),
      Drive(D.firstOf(ModuleKind::Drive)), Waste(D.firstOf(ModuleKind::Waste)) {
  for (ControlId C : D.Controls.ids())
    for (const ValveRef &V : D.Controls[C].Valves)
      Driver[V] = C;
  const Part Local = layOutLoopRing(D.Modules[Ring], A.Loops, D.Deck);
  for (ChannelId Id : D.Channels.ids()) {
    const Channel &C = D.Channels[Id];
    const bool Enters = D.Modules[C.From.Node].isPort();
    if (!Enters && !D.Modules[C.To.Node].isPort())
      continue;
    const Point Tap = (*D.Modules[Ring].Place)(
        Enters ? Local.Ring.Low : Point{Local.Ring.High.X, 0});
    Branch &B = Branches[Enters ? C.From.Node : C.To.Node];
    B.Row =
        manhattan(Tap, Enters ? C.Route.back() : C.Route.front()) / D.pitch();
    B.Way = lengthOf(C.Route) - D.Deck.Pad / 2 + B.Row * D.pitch();
    for (const Valve &V : D.Valves)
      if (V.On == Id)
        B.Gate = ValveRef{{}, V.Name};
  }
}

Shares FillPlanner::contentOf(const Charge &C) const {
  if (C.isStored())
    return Contents[C.From];
  OperationId Input = A.inputAt(C.Port);
  return Input.isValid() ? Shares{{Input, 1}} : Shares();
}

RingTimes FillPlanner::timesFor(ModuleId From, ModuleId To) const {
  const Module &M = D.Modules[Ring];
  // A multiplexer runs a pump's valves together or not at all.
  return {D.Deck,
          {M.Width, M.Height},
          A.Loops,
          Branches.at(From).Way + Branches.at(To).Way,
          M.Pump == PumpKind::ThreePhase && !D.hasExits()};
}

/// Whole seconds, which any controller can keep and a person can follow.
Millis FillPlanner::durationOf(double Seconds) const {
  constexpr double Longest = 1e12;
  const Millis Whole =
      std::llround(std::ceil(std::min(Seconds * Slack, Longest))) * Second;
  return divideUp(Whole, D.Deck.TimeStep) * D.Deck.TimeStep;
}

/// The valves that seal the chip, but for some loops that are open to the ring.
std::set<ValveRef> FillPlanner::closedWith(ArrayRef<LoopId> Open,
                                           bool ClosesBypasses) const {
  std::set<ValveRef> Closed{{Ring, TapValves.str()}};
  for (const Valve &V : D.Valves)
    Closed.insert({{}, V.Name});
  for (LoopId Id : A.Loops.ids())
    if (const Loop &L = A.Loops[Id]; !is_contained(Open, Id))
      Closed.insert({Ring, L.Name});
    else if (L.HasBypass && ClosesBypasses)
      Closed.insert({Ring, bypassOf(L)});
  return Closed;
}

void FillPlanner::addStep(Step S, const std::set<ValveRef> &Closed) {
  std::set<ControlId> Lines;
  for (const ValveRef &V : Closed)
    Lines.insert(Driver.at(V));
  S.Pressurised.assign(Lines.begin(), Lines.end());
  S.Serves = Current;
  S.Loc = A.Batches[Current].Loc;
  // Valves take a moment to move, in which one fluid would run on into the
  // place of another. So those that close do so before the others open.
  if (!D.Steps.empty()) {
    const std::vector<ControlId> &Before = D.Steps.back().Pressurised;
    Lines.insert(Before.begin(), Before.end());
    if (Lines.size() > std::max(Before.size(), S.Pressurised.size())) {
      Step Guard;
      Guard.Time =
          divideUp(GuardTimes * D.Deck.SwitchingTime, D.Deck.TimeStep) *
          D.Deck.TimeStep;
      Guard.Pressurised.assign(Lines.begin(), Lines.end());
      Guard.Serves = Current;
      Guard.Loc = S.Loc;
      D.Steps.push_back(std::move(Guard));
    }
  }
  D.Steps.push_back(std::move(S));
}

void FillPlanner::pour(const Pour &P, ModuleId From, ModuleId To) {
  std::set<ValveRef> Closed = closedWith(P.Loops, P.ClosesBypasses);
  Closed.erase({Ring, TapValves.str()});
  for (ModuleId Port : {From, To})
    if (const std::optional<ValveRef> &Gate = Branches.at(Port).Gate)
      Closed.erase(*Gate);
  if (P.Shut)
    Closed.insert({Ring, pumpValveOn(*P.Shut)});

  Step S;
  S.Time = durationOf(P.Seconds);
  std::vector<Terminal> &Path = S.Flows.emplace_back();
  Path.push_back({From, ""});
  if (!P.ClosesBypasses)
    Path.push_back({Ring, ""});
  for (LoopId L : P.Loops)
    Path.push_back({Ring, A.Loops[L].Name});
  Path.push_back({To, ""});
  addStep(std::move(S), Closed);

  if (!P.ClosesBypasses)
    Passed.clear();
  for (auto It = Lingering.begin(); It != Lingering.end();)
    It = Branches.at(*It).Row <= Branches.at(From).Row ? Lingering.erase(It)
                                                       : std::next(It);
  if (From == Drive)
    Seeping.clear();
  if (OperationId Input = A.inputAt(From); Input.isValid()) {
    Seeping.insert(Input);
    Passed[Input] = 1;
    Lingering.insert(From);
  }
}

void FillPlanner::flush(ModuleId From) {
  pour(timesFor(From, Waste).fill({}, RingTimes::UsualResidue).front(), From,
       Waste);
}

void FillPlanner::fill(const Charge &C, const Batch &B) {
  const Shares &Wanted = Contents[Current];
  auto IsBelow = [&](OperationId Input, double Limit) {
    auto Share = Wanted.find(Input);
    return Share != Wanted.end() && Share->second < Limit;
  };
  auto Lingers = [&](ModuleId Inlet) {
    return Branches.at(Inlet).Row > Branches.at(C.Port).Row &&
           IsBelow(A.inputAt(Inlet), TraceShare);
  };
  auto Seeps = [&](OperationId Input) { return IsBelow(Input, FaintShare); };
  if (C.Port != Drive && (any_of(Lingering, Lingers) || any_of(Seeping, Seeps)))
    flush(Drive);
  double Residue = RingTimes::UsualResidue;
  for (const auto &[Input, Share] : Wanted)
    if (auto Old = Passed.find(Input);
        Old != Passed.end() && Input != A.inputAt(C.Port))
      Residue = std::min(Residue,
                         MostCarryOver * Share / (Old->second * B.shareOf(C)));
  for (const Pour &P :
       timesFor(C.Port, Waste)
           .fill(C.Loops, C.InRing ? std::optional(Residue) : std::nullopt))
    pour(P, C.Port, Waste);
}

/// Op may be invalid. If not, the last stir lasts until its time is up.
void FillPlanner::pump(ArrayRef<LoopId> Joined, ArrayRef<Stir> Stirs,
                       OperationId Op) {
  Millis Left = Op.isValid() ? A.Operations[Op].Time : 0;
  for (const Stir &Each : Stirs) {
    Step S;
    S.Time =
        std::max(durationOf(Each.Seconds), &Each == &Stirs.back() ? Left : 0);
    Left -= S.Time;
    S.Mixing = {Ring};
    if (Op.isValid())
      S.Running = {Op};
    std::vector<ControlId> &Pump = S.Cycling.emplace_back();
    for (const std::string &Name : pumpValvesOf(D.Modules[Ring].Pump))
      Pump.push_back(Driver.at({Ring, Name}));
    addStep(std::move(S), closedWith(Joined, Each.ClosesBypasses));
  }
}

/// What is in the ring and the manifolds goes to waste first.
void FillPlanner::deliver(const Batch &B) {
  const Charge &C = B.Charges.front();
  const ModuleId From = C.isStored() ? Drive : C.Port;
  const RingTimes Times = timesFor(From, B.Outlet);
  flush(From);
  pour(C.isStored() ? Times.empty(C.Loops)
                    : Times.fill({}, RingTimes::UsualResidue).front(),
       From, B.Outlet);
  blend(Passed, Contents[Current], 1);
}

void FillPlanner::plan(BatchId Id) {
  const Batch &B = A.Batches[Current = Id];
  Shares Content;
  if (B.IsRinse)
    Content = contentOf(B.Charges.back());
  for (const Charge &C : B.IsRinse ? None : makeArrayRef(B.Charges))
    blend(Content, contentOf(C), B.shareOf(C));
  Contents.add(Content);
  if (B.isDelivery())
    return deliver(B);

  // The least share is filled first, so that the others wash out what it
  // leaves.
  std::vector<const Charge *> Inputs;
  for (const Charge &C : B.Charges)
    if (!C.isStored())
      Inputs.push_back(&C);
  llvm::stable_sort(Inputs, [](const Charge *X, const Charge *Y) {
    return std::tie(X->InRing, X->Parts) < std::tie(Y->InRing, Y->Parts);
  });
  for (const Charge *C : Inputs)
    fill(*C, B);

  ArrayRef<OperationId> Runs = B.Runs;
  if (B.mixes()) {
    OperationId Mix;
    if (!Runs.empty() && A.Operations[Runs.front()].Kind == OperationKind::Mix)
      std::tie(Mix, Runs) = std::pair(Runs.front(), Runs.drop_front());
    pump(B.loops(), timesFor(Drive, Waste).mix(B.loops()), Mix);
    Passed = Content;
  }
  for (OperationId Op : Runs) {
    if (A.Operations[Op].Kind == OperationKind::Filter) {
      pump(B.loops(), Stir{false, 0}, Op);
      continue;
    }
    Step S;
    S.Time = A.Operations[Op].Time;
    S.Running = {Op};
    addStep(std::move(S), closedWith({}, false));
  }
}

static Error planFills(Design &D, PassContext &Context) {
  if (!D.Steps.empty())
    return Error::success();
  FillPlanner Planner(D,
                      static_cast<double>(Context.option("slack")) / 100 + 1);
  for (BatchId Id : D.assay().Batches.ids())
    Planner.plan(Id);
  Context.count("steps", D.Steps.size());
  return Error::success();
}

const PassInfo mfdc::PlanFillsPass = {
    "plan-fills",
    "writes the program of fills, flushes and mixes, with times from the "
    "physics",
    Stage::InletsAssigned,
    planFills,
    {{"slack", 0, 0, 100000, "per cent of time to add to each fill and mix"}},
    PassInfo::ForGeometricAssays};
