//===- StepWriter.cpp - Flows and stirs as valve states -------------------===//

#include "Passes/Metering/StepWriter.h"
#include "Analysis/Hydraulics/Hydraulics.h"
#include "Analysis/Physics/Reagents.h"
#include "IR/BatchRole.h"
#include "IR/Library/LoopRing.h"
#include "IR/Library/WellChain.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

/// Valves close this many switching times before others open.
constexpr Millis GuardTimes = 10;

/// The rings that a channel feeds, or drains.
static Length ringsBehind(const Design &D, const Channel &C, bool IsUpstream) {
  const ModuleId Inner = (IsUpstream ? C.To : C.From).Node;
  if (D.Modules[Inner].isMixer())
    return 1;
  Length Count = 0;
  for (const Channel &Next : D.Channels)
    if ((IsUpstream ? Next.From : Next.To).Node == Inner)
      Count += ringsBehind(D, Next, IsUpstream);
  return Count;
}

StepWriter::StepWriter(Design &D, double Slack)
    : D(D), A(D.assay()), Slack(Slack), Rings(D.rings()) {
  for (ControlId C : D.Controls.ids())
    for (const ValveRef &V : D.Controls[C].Valves)
      Driver[V] = C;
  // The taps lie between the ring and its pins.
  const Length ToPin = 2 * D.pitch();
  for (ChannelId Id : D.Channels.ids())
    if (const Channel &C = D.Channels[Id];
        C.From.Node == Rings.front() || C.To.Node == Rings.front())
      findBranches(Id, C.To.Node == Rings.front(), {{}, 2, {ToPin, ToPin}});
}

/// Follows a channel away from the ring, to all the ports behind it.
void StepWriter::findBranches(ChannelId Id, bool IsUpstream, Branch Own) {
  const Channel &C = D.Channels[Id];
  const ModuleId Outer = (IsUpstream ? C.From : C.To).Node;
  const Length Served = ringsBehind(D, C, IsUpstream);
  const Rules &R = D.Deck;
  auto Lengthen = [&](Branch &B, Length By, bool IsDeep) {
    const double Holds = IsDeep ? R.deepVolumeRatio() : 1,
                 Conducts = IsDeep ? R.deepConductanceRatio() : 1,
                 Run = static_cast<double>(By);
    // What lies past the rings need not be flushed out of a deep drain.
    B.Way = {B.Way.Resistance + std::llround(Run / Conducts) * Served,
             B.Way.Volume +
                 std::llround(Run * (IsUpstream ? Holds : 1)) / Served};
  };
  for (const Valve &V : D.Valves)
    if (V.On == Id) {
      Own.Gates.insert(Driver.at({{}, V.Name}));
      Lengthen(Own, C.IsDeep ? R.valveSeat() : 0, /*IsDeep=*/false);
    }
  if (D.Modules[Outer].isPort()) {
    Lengthen(Own, lengthOf(C.Route) - D.Deck.Pad / 2, C.IsDeep);
    Branches[Outer] = std::move(Own);
    return;
  }
  for (ChannelId NextId : D.Channels.ids()) {
    const Channel &Next = D.Channels[NextId];
    if ((IsUpstream ? Next.To : Next.From).Node != Outer)
      continue;
    const Length Along =
        lengthOf(C.Route) +
        (IsUpstream ? manhattan(C.Route.front(), Next.Route.back())
                    : manhattan(C.Route.back(), Next.Route.front()));
    Branch Further = Own;
    Further.Row += Along / D.pitch();
    const Length Deep = C.IsDeep ? lengthOf(C.Route) : 0;
    Lengthen(Further, Deep, /*IsDeep=*/true);
    Lengthen(Further, Along - Deep, /*IsDeep=*/false);
    findBranches(NextId, IsUpstream, std::move(Further));
  }
}

bool StepWriter::isCoded(ModuleId Port) const {
  return count_if(D.Valves, [&](const Valve &V) {
           return D.Channels[V.On].From.Node == Port;
         }) > 1;
}

RingTimes StepWriter::timesFor(ModuleId From, ModuleId To,
                               const Medium &Before) const {
  const Module &M = D.Modules[Rings.front()];
  const Leads &In = Branches.at(From).Way, &Out = Branches.at(To).Way;
  // One lane stands for all, and another's way through the trees may be slower.
  const Length Volume = In.Volume + Out.Volume;
  Medium Fluid = Before;
  Fluid.Viscosity = std::max(Before.Viscosity, viscosityAt(D, From));
  // A multiplexer runs a pump's valves together or not at all.
  return RingTimes{
      D.Deck,
      {M.Width, M.Height},
      ringStyleOf(D),
      A.Loops,
      {In.Resistance + Out.Resistance, Rings.size() == 1 ? Volume / 2 : Volume},
      M.Pump == PumpKind::ThreePhase && !D.hasExits()}
      .with(Fluid);
}

/// Whole seconds, which any controller can keep and a person can follow.
Millis StepWriter::durationOf(double Seconds) const {
  constexpr double Longest = 1e12;
  const Millis Whole =
      std::llround(std::ceil(std::min(Seconds * Slack, Longest))) * Second;
  return divideUp(std::max(Whole, D.Settling), D.Deck.TimeStep) *
         D.Deck.TimeStep;
}

StepWriter::Lines StepWriter::closedWith(ArrayRef<LoopId> Open,
                                         bool ClosesBypasses,
                                         ArrayRef<LoopId> Traps) const {
  Lines Closed;
  auto Close = [&](const std::string &Name) {
    Closed.insert(Driver.at({Rings.front(), Name}));
  };
  Close(TapValves.str());
  for (const Valve &V : D.Valves)
    Closed.insert(Driver.at({{}, V.Name}));
  for (LoopId Id : A.Loops.ids())
    if (const Loop &L = A.Loops[Id]; !is_contained(Open, Id))
      Close(L.Name);
    else if (L.HasBypass && ClosesBypasses)
      Close(bypassOf(L));
  for (LoopId Id : Traps)
    Close(sieveOf(A.Loops[Id]));
  if (D.isChain()) {
    Close(RinseValve.str());
    for (const Loop &Well : A.Loops)
      Close(tapOf(Well));
  }
  return Closed;
}

std::vector<OperationId>
StepWriter::inAllLanes(ArrayRef<OperationId> Leaders) const {
  std::vector<OperationId> All;
  for (OperationId Op : Leaders)
    if (Op.isValid())
      append_range(All, A.twinsOf(Op));
  return All;
}

void StepWriter::add(Step S, const Lines &Closed) {
  S.Pressurised.assign(Closed.begin(), Closed.end());
  S.Serves = Current;
  S.In = A.Batches[Current].In;
  S.Loc = A.Batches[Current].Loc;
  if (D.Steps.empty())
    return D.Steps.push_back(std::move(S));

  // Valves take a moment to move, in which one fluid would run on into the
  // place of another. So those that close do so before the others open.
  const Step &Before = D.Steps.back();
  Lines Both = Closed;
  Both.insert(Before.Pressurised.begin(), Before.Pressurised.end());
  // Another step than that may have come before the first of a section.
  const bool MayJump = Before.In != S.In;
  if (MayJump)
    Both.merge(sealing());
  Step Guard;
  Guard.In = S.In;
  Guard.Time = divideUp(std::max(GuardTimes * D.Deck.SwitchingTime, D.Settling),
                        D.Deck.TimeStep) *
               D.Deck.TimeStep;
  Guard.Pressurised.assign(Both.begin(), Both.end());
  Guard.Serves = Current;
  Guard.Loc = S.Loc;
  if (MayJump ||
      Both.size() > std::max(Before.Pressurised.size(), Closed.size())) {
    auto CannotWait = [&](OperationId Op) {
      return A.Operations[Op].Within.value_or(Guard.Time) < Guard.Time;
    };
    // An elution must stand sealed with no break.
    if (S.Running == Before.Running && is<role::Sieve>(A.Batches[Current]))
      Guard.Running = S.Running;
    // What only stands loses nothing if a bypass stays closed.
    if (S.Flows.empty() && S.Cycling.empty() && any_of(S.Running, CannotWait))
      S.Pressurised = Guard.Pressurised;
    else
      D.Steps.push_back(std::move(Guard));
  }
  D.Steps.push_back(std::move(S));
}

StepWriter::Lines StepWriter::closedFor(const Pour &P, ModuleId To,
                                        const StepContext &For) const {
  Lines Closed = closedWith(P.Loops, P.ClosesBypasses, For.Traps);
  Closed.erase(Driver.at({Rings.front(), P.Tap}));
  for (ControlId Gate : Branches.at(To).Gates)
    Closed.erase(Gate);
  if (P.Shut)
    Closed.insert(Driver.at({Rings.front(), pumpValveOn(*P.Shut)}));
  return Closed;
}

StepWriter::Lines StepWriter::closedFor(const Pour &P, ModuleId From,
                                        ModuleId To,
                                        const StepContext &For) const {
  Lines Closed = closedFor(P, To, For);
  for (ControlId Gate : Branches.at(From).Gates)
    Closed.erase(Gate);
  return Closed;
}

double StepWriter::rateOf(AnalysisManager &Analyses, const Pour &P,
                          ModuleId From, ModuleId To) const {
  const Hydraulics &H = Analyses.get<Hydraulics>();
  Step S;
  append_range(S.Pressurised, closedFor(P, From, To, {}));
  const SteadyFlow Flow = H.flowIn(S);
  double Total = 0;
  for (size_t Lane = 0; Lane != (D.lanes().indexOf(To) == 0 ? 1 : Rings.size());
       ++Lane)
    Total -= Flow.outflow(
        H.endsOf({D.lanes().counterpart(To, Lane), ""}, Flow).first);
  return Total / Nanolitre / static_cast<double>(Rings.size());
}

Pour StepWriter::carrying(AnalysisManager &Analyses, Pour P, ModuleId From,
                          ModuleId To, double Nanolitres) const {
  P.Seconds = Nanolitres * viscosityAt(D, From) / rateOf(Analyses, P, From, To);
  P.IsExact = true;
  return P;
}

void StepWriter::vent(const Pour &P, double Seconds, ModuleId To,
                      const StepContext &For, bool Runs) {
  Step S;
  S.Time =
      durationOf(Seconds + static_cast<double>(D.switchingTime()) / Second);
  S.Running = inAllLanes(Runs ? For.Op : OperationId());
  add(std::move(S), closedFor(P, To, For));
}

std::vector<ControlId> StepWriter::pumpLines() const {
  std::vector<ControlId> Pump;
  for (const std::string &Name : pumpValvesOf(D.Modules[Rings.front()].Pump))
    Pump.push_back(Driver.at({Rings.front(), Name}));
  return Pump;
}

void StepWriter::pour(const Pour &P, ModuleId From, ModuleId To,
                      const StepContext &For) {
  Step S;
  S.Time = P.IsExact
               ? divideUp(std::max<Millis>(std::llround(P.Seconds * Second),
                                           D.switchingTime()),
                          D.Deck.TimeStep) *
                     D.Deck.TimeStep
               : durationOf(P.Seconds);
  S.Running = inAllLanes(For.Op);
  for (unsigned Lane = 0; Lane != Rings.size(); ++Lane) {
    std::vector<Terminal> &Path = S.Flows.emplace_back();
    Path.push_back({D.lanes().counterpart(From, Lane), ""});
    if (P.Filled.isValid())
      Path.push_back({Rings[Lane], A.Loops[P.Filled].Name});
    else if (P.Tap == TapValves && (!P.ClosesBypasses || D.isChain()))
      Path.push_back({Rings[Lane], ""});
    for (LoopId L : P.Loops)
      Path.push_back({Rings[Lane], A.Loops[L].Name});
    Path.push_back({D.lanes().counterpart(To, Lane), ""});
  }
  add(std::move(S), closedFor(P, From, To, For));
}

void StepWriter::pump(ArrayRef<LoopId> Joined, ArrayRef<Stir> Stirs,
                      Millis Least, const StepContext &For) {
  for (const Stir &Each : Stirs) {
    Step S;
    S.Time =
        std::max(durationOf(Each.Seconds), &Each == &Stirs.back() ? Least : 0);
    Least -= S.Time;
    S.Mixing = Rings;
    S.Running = inAllLanes(For.Op);
    S.Cycling = {pumpLines()};
    S.PumpPhase = Each.Phase;
    add(std::move(S), closedWith(Joined, Each.ClosesBypasses, For.Traps));
  }
}

void StepWriter::stand(Millis Time, ArrayRef<OperationId> Running,
                       ArrayRef<OperationId> Read) {
  Step S;
  S.Time = Time;
  S.Running = inAllLanes(Running);
  S.Read = inAllLanes(Read);
  add(std::move(S), closedWith({}, false, {}));
}
