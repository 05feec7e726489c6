//===- TimeSteps.cpp - Steps as long as the fluid needs -------------------===//
//
// The valves go through the same settings in the same order, since the sharing
// of inlets rests on those. Flows that end together run as long as the slowest,
// but a portion is shut in its destination on time if no other flow needs those
// inlets open. An operation keeps its own time, and then waits sealed.
//
//===----------------------------------------------------------------------===//

#include "Analysis/Check/ProgramChecks.h"
#include "Analysis/Hydraulics/Hydraulics.h"
#include "Passes/Passes.h"
#include "Passes/Share/Demands.h"

#include "Analysis/Physics/LineDelays.h"
#include <set>

using namespace llvm;
using namespace mfdc;

static Millis roundedUp(Millis Time, const Rules &R) {
  return divideUp(Time, R.TimeStep) * R.TimeStep;
}

/// Vents the pumps that no running operation needs.
static void stopIdlePumps(const Design &D, Step &S) {
  erase_if(S.Cycling, [&](const std::vector<ControlId> &Pump) {
    return none_of(S.Running, [&](OperationId Id) {
      return all_of(Pump, [&](ControlId C) {
        return any_of(D.Controls[C].Valves, [&](const ValveRef &V) {
          return V.Owner == D.assay().Operations[Id].On;
        });
      });
    });
  });
}

/// The inlets that a task opens at its sites.
static std::set<ControlId> inletsAtSites(const Design &D, const PartSet &Parts,
                                         ArrayRef<Terminal> Sites,
                                         bool WithEnds) {
  std::set<ControlId> Inlets;
  for (ControlId C : D.Controls.ids())
    for (const ValveRef &V : D.Controls[C].Valves)
      for (const Terminal &Site : Sites)
        if (const Actuator *A =
                V.Owner == Site.Owner ? &Parts.actuators().at(V) : nullptr;
            A && A->Role == Actuator::Use::Seal &&
            (A->Half.empty() ? WithEnds : A->Half == Site.Site))
          Inlets.insert(C);
  return Inlets;
}

/// Ends a transport in S by sealing its sites, if the rest of S can go on.
static void shutIn(const Design &D, const PartSet &Parts, TaskId Id, Step &S) {
  const Assay &A = D.assay();
  std::set<ControlId> Needed;
  for (TaskId Other : S.Tasks) {
    if (Other == Id)
      continue;
    Needed.merge(
        inletsAtSites(D, Parts, D.pathOf(A.Tasks[Other]), /*WithEnds=*/true));
    for (const Valve &V : D.Valves)
      for (ControlId C : D.Controls.ids())
        if (is_contained(A.Tasks[Other].Via, V.On) &&
            is_contained(D.Controls[C].Valves, ValveRef{{}, V.Name}))
          Needed.insert(C);
  }
  for (OperationId Op : S.Running)
    Needed.merge(inletsAtSites(D, Parts, D.sitesOf(A.Operations[Op].On),
                               /*WithEnds=*/false));
  std::set<ControlId> Closing = inletsAtSites(
      D, Parts, {A.Tasks[Id].From, A.Tasks[Id].To}, /*WithEnds=*/true);
  if (any_of(Closing, [&](ControlId C) { return Needed.count(C); }))
    return;
  Closing.insert(S.Pressurised.begin(), S.Pressurised.end());
  S.Pressurised.assign(Closing.begin(), Closing.end());
  erase_value(S.Tasks, Id);
}

static void timeAssay(Design &D, const PartSet &Parts, const RunFigures &Run,
                      bool ShutsIn) {
  Table<Millis, Task> TaskLeft;
  for (auto [T, Seconds] : zip(D.assay().Tasks, Run.Needed))
    TaskLeft.add(
        roundedUp(durationFor(Seconds, !isMetered(D, T), D.Deck), D.Deck));
  auto IsWatched = [&](TaskId T) {
    return ShutsIn && isMetered(D, D.assay().Tasks[T]);
  };
  Table<Millis, Operation> OperationLeft;
  for (const Operation &Op : D.assay().Operations)
    OperationLeft.add(Op.Kind == OperationKind::Mix ? D.Deck.mixingTime(Op.Time)
                                                    : Op.Time);

  std::vector<Step> Old = std::exchange(D.Steps, {});
  Old.emplace_back();
  for (size_t I = 0; I + 1 != Old.size(); ++I) {
    Step S = Old[I];
    Millis Left = 0;
    for (TaskId T : S.Tasks)
      if (!is_contained(Old[I + 1].Tasks, T))
        Left = std::max(Left, TaskLeft[T]);
    for (OperationId Op : S.Running)
      if (!is_contained(Old[I + 1].Running, Op))
        Left = std::max(Left, OperationLeft[Op]);

    for (; Left > 0; Left -= S.Time) {
      erase_if(S.Running,
               [&](OperationId Op) { return OperationLeft[Op] == 0; });
      stopIdlePumps(D, S);
      for (TaskId T : Old[I].Tasks)
        if (IsWatched(T) && TaskLeft[T] <= 0 && is_contained(S.Tasks, T))
          shutIn(D, Parts, T, S);
      S.Time = Left;
      for (TaskId T : S.Tasks)
        if (IsWatched(T) && TaskLeft[T] > 0)
          S.Time = std::min(S.Time, TaskLeft[T]);
      for (OperationId Op : S.Running)
        S.Time = std::min(S.Time, OperationLeft[Op]);
      for (OperationId Op : S.Running)
        OperationLeft[Op] -= S.Time;
      for (TaskId T : S.Tasks)
        TaskLeft[T] -= S.Time;
      D.Steps.push_back(S);
    }
  }
}

/// Fluid at rest spreads, so the settings that shut portions in are simulated.
static void timeAssay(Design &D, AnalysisManager &Analyses) {
  const PartSet &Parts = Analyses.get<PartSet>();
  const RunFigures &Run = Analyses.get<RunFigures>();
  const std::vector<Step> Planned = D.Steps;
  timeAssay(D, Parts, Run, /*ShutsIn=*/false);
  if (stageOf(D) < Stage::ControlRouted || D.hasExits())
    return;
  const std::vector<Step> Plain = std::exchange(D.Steps, Planned);
  timeAssay(D, Parts, Run, /*ShutsIn=*/true);
  if (D.Steps.size() == Plain.size()) {
    D.Steps = Plain;
    return;
  }
  const DrawnNetwork &Drawn = Analyses.get<DrawnNetwork>();
  Violations Found = Drawn.Faults;
  if (Found.empty())
    simulateAssay(D, Analyses.get<Mask>(), Drawn.Net, Found);
  if (!Found.empty())
    D.Steps = Plain;
}

/// Valves that open wait for those that close, and a slower pump mixes for
/// longer.
static void waitForLines(Design &D, const LineDelays &Delays) {
  const Rules &R = D.Deck;
  D.Settling = Delays.settling(R);
  for (Step &S : D.Steps) {
    Rules Slower = R;
    for (const std::vector<ControlId> &Pump : S.Cycling)
      Slower.PumpPhase = std::max(Slower.PumpPhase, Delays.phaseFor(Pump, R));
    if (S.PumpPhase == 0 && Slower.PumpPhase != R.PumpPhase) {
      S.PumpPhase = Slower.PumpPhase;
      S.Time = std::llround(static_cast<double>(S.Time) *
                            Slower.pumpSlowness() / R.pumpSlowness());
    }
    S.Time =
        roundedUp(std::max(S.Time + (S.Flows.empty()
                                         ? 0
                                         : D.switchingTime() - R.SwitchingTime),
                           D.Settling),
                  R);
  }
}

static Error timeSteps(Design &D, const TimeStepsOptions &Options,
                       PassContext &Context) {
  if (Error E = requireProgram(D, "time-steps"))
    return E;
  if (D.Logic)
    return Error::success();
  if (!D.tasks().empty()) {
    if (!D.assay().KeepsTimes)
      timeAssay(D, Context.Analyses);
    return Error::success();
  }
  for (auto [S, Figures] :
       zip(D.Steps, Context.Analyses.get<RunFigures>(Context.Threads).Steps))
    S.Time =
        roundedUp(S.Flows.empty() ? S.Time
                                  : durationFor(Figures.Needed,
                                                /*HasMargin=*/true, D.Deck),
                  D.Deck);
  if (Options.SuitsSilicone)
    waitForLines(D, Context.Analyses.get<LineDelays>());
  return Error::success();
}

const PassWith<TimeStepsOptions> mfdc::TimeStepsPass = {
    "time-steps", "makes each flow last as long as its fluid needs",
    Stage::InletsAssigned, withOptions<timeSteps>,
    PassInfo::ForChips | PassInfo::ForAssays | PassInfo::NotForBatches};
