//===- Advice.cpp - Warnings about a finished chip ------------------------===//

#include "Driver/Advice.h"
#include "Analysis/BoxMetrics.h"
#include "Analysis/Hydraulics/Hydraulics.h"
#include "Analysis/Mask.h"
#include "Analysis/Metrics.h"
#include "IR/Stage.h"
#include "Passes/Control/ControlGrid.h"
#include "llvm/ADT/StringMap.h"
#include <cmath>
#include <set>

using namespace llvm;
using namespace mfdc;

static void adviseOfModules(const Design &Given, const Design &D,
                            Diagnostics &Diags) {
  StringMap<const Module *> Built;
  for (const Module &M : D.Modules)
    Built[M.Name] = &M;
  std::set<Point> Shifts;
  for (const Module &M : Given.Modules) {
    const Module *Now = Built.lookup(M.Name);
    if (!Now && M.isDevice())
      Diags.warn(M.Loc, M.describe() + " is not needed, so it is not built");
    if (Now && M.Place && !M.isJunction())
      Shifts.insert(Now->Place->Offset - M.Place->Offset);
  }
  if (Shifts.size() > 1)
    Diags.warn(D.Loc, Twine("the given placement ") +
                          (D.Protocol ? "was off the lattice or " : "") +
                          "left no room to route, so modules were moved");
}

static void adviseOfLogic(AnalysisManager &Result, Diagnostics &Diags) {
  const Design &D = Result.design();
  const ControlLogic &L = *D.Logic;
  if (size_t Ports = Result.get<Metrics>().ControlInlets;
      !D.isLogicOnly() && Ports >= D.Controls.size())
    Diags.warn({}, "the multiplexer saves no control ports: it needs " +
                       Twine(Ports) + ", and --control=shared about " +
                       Twine(D.Controls.size()));
  std::vector<Millis> Held(L.Outputs.size()), Longest = Held;
  std::vector<Millis> Times(L.States.size());
  for (const ControlLogic::Slice &S : L.Slices)
    Times[S.State] += L.isTimed() && !S.Refreshes ? L.SliceTime : 0;
  for (auto [S, Switching] : zip(L.States, Times))
    for (size_t I = 0; I != Held.size(); ++I) {
      Held[I] = S.Values[I] == '1' ? Held[I] + Switching + S.Time : 0;
      Longest[I] = std::max(Longest[I], Held[I]);
    }
  auto Worst = std::max_element(Longest.begin(), Longest.end());
  if (*Worst > L.HoldTime)
    Diags.warn({}, quote(L.Outputs[Worst - Longest.begin()]) +
                       " must hold its pressure for " + formatTime(*Worst) +
                       ", and a latched channel is trusted for " +
                       formatTime(L.HoldTime) +
                       "; the program refreshes such channels every " +
                       formatTime(L.refreshPeriod()));
}

/// Warns of the portion that is pushed furthest out of its destination.
static void adviseOfOvershoot(AnalysisManager &Result, Diagnostics &Diags) {
  const Design &D = Result.design();
  const RunFigures &Run = Result.get<RunFigures>();
  const std::map<Terminal, double> &Volumes =
      Result.get<Hydraulics>().SiteVolumes;
  Table<Millis, Task> Times(D.Protocol->Tasks.size());
  Table<double, Task> Rates(Times.size());
  for (size_t I = 0; I != D.Steps.size(); ++I)
    for (TaskId T : D.Steps[I].Tasks)
      if (isMetered(D, D.Protocol->Tasks[T])) {
        Times[T] += D.Steps[I].Time;
        Rates[T] = Run.Steps[I].Rates.at({D.Protocol->Tasks[T].Drive, ""});
        // It goes on flowing for about half of the slices that end it.
        if (D.Logic)
          Times[T] += D.Logic->SliceTime *
                      count_if(D.Logic->Slices,
                               [&](const auto &S) {
                                 return S.State == I + 1 && !S.Refreshes;
                               }) /
                      2;
      }
  double Portion = INFINITY, Furthest = 0;
  for (double Volume : make_second_range(Volumes))
    Portion = std::min(Portion, Volume);
  const Task *Worst = nullptr;
  for (auto [T, Time, Rate, Needed] :
       zip(D.Protocol->Tasks, Times, Rates, Run.Needed))
    if (double Lost =
            Time == 0
                ? 0
                : Rate * (static_cast<double>(Time - D.Deck.SwitchingTime) /
                              Second -
                          Needed) -
                      (Volumes.at(T.To) - Portion) / 2;
        Lost > std::max(Furthest, Portion / 4)) {
      Furthest = Lost;
      Worst = &T;
    }
  if (Worst)
    Diags.warn(
        Worst->Loc,
        "task " + quote(Worst->Name) + " pushes " +
            quote(D.Protocol->Operations[Worst->Fluid].Name) + " " +
            formatThousandths(100 * std::llround(10 * Furthest / Nanolitre)) +
            " nl past " + quote(D.nameOf(Worst->To)) +
            "; that is less with a lower drive_pressure, a shorter time_step "
            "or slice, or --control=direct");
}

static void adviseOfHydraulics(AnalysisManager &Result, Diagnostics &Diags) {
  const Design &D = Result.design();
  const RunFigures &Run = Result.get<RunFigures>();
  auto Limit =
      static_cast<double>(D.Deck.ControlPressure - D.Deck.ClosingPressure);
  auto Worst = std::max_element(
      Run.Loads.begin(), Run.Loads.end(),
      [](const auto &A, const auto &B) { return A.second < B.second; });
  if (size_t Forced = count_if(
          Run.Loads, [&](const auto &Load) { return Load.second > Limit + 1; }))
    Diags.warn(
        {},
        "valve " + quote(D.nameOf(Worst->first)) + " has " +
            formatThousandths(std::llround(Worst->second)) +
            " kPa against it while closed, but control_pressure holds only " +
            formatThousandths(std::llround(Limit)) + " kPa" +
            (Forced > 1 ? "; " + std::to_string(Forced - 1) +
                              " more would be forced too"
                        : ""));

  auto IsShort = [&](SMLoc Loc, const std::string &What, Millis Time,
                     double Seconds) {
    Millis Needed = D.Deck.SwitchingTime +
                    static_cast<Millis>(std::min(1e12, Seconds * Second));
    if (Time < Needed)
      Diags.warn(Loc, What + " lasts " + formatTime(Time) +
                          ", but its fluid needs " + formatTime(Needed));
    return Time < Needed;
  };
  if (D.metersByGeometry())
    return;
  if (D.Protocol)
    adviseOfOvershoot(Result, Diags);
  // The first says enough.
  for (size_t I = 0; !D.Protocol && I != D.Steps.size(); ++I)
    if (IsShort(D.Steps[I].Loc, "step " + std::to_string(I + 1),
                D.Steps[I].Time, Run.Steps[I].Needed))
      return;
  if (D.Protocol)
    for (auto [T, Span, Seconds] :
         zip(D.Protocol->Tasks, Result.get<Spans>().Tasks, Run.Needed))
      if (IsShort(T.Loc, "task " + quote(T.Name), Span.End - Span.Start,
                  Seconds))
        return;
}

/// The thin layer is spun on, and must cover its mould with a membrane to
/// spare.
static void adviseOfProcess(AnalysisManager &Result, Diagnostics &Diags) {
  constexpr Length DeepestThinLayer = 30 * Micrometre;
  const Rules &R = Result.design().Deck;
  if (R.process() == Process::Membrane)
    return;
  const bool HasChambers = !Result.get<Mask>().Deep.empty();
  auto [Rule, Height] = R.process() == Process::PushUp
                            ? std::pair("control_height", R.ControlHeight)
                        : HasChambers && R.ChamberHeight > R.FlowHeight
                            ? std::pair("chamber_height", R.ChamberHeight)
                            : std::pair("flow_height", R.FlowHeight);
  if (Height > DeepestThinLayer)
    Diags.warn({}, Twine(Rule) + " is " + formatLength(Height) +
                       ", but the thin layer of a " + keyword(R.process()) +
                       " chip covers only about " +
                       formatLength(DeepestThinLayer) +
                       (R.process() == Process::PushDown
                            ? "; lower it, or use 'process: push_up'"
                            : ""));
}

void mfdc::advise(const Design &Given, const PipelineChoices &Choices,
                  AnalysisManager &Result, Diagnostics &Diags) {
  const Design &D = Result.design();
  if (D.Logic)
    adviseOfLogic(Result, Diags);
  else if (Choices.Inlets == Control::Multiplexed)
    Diags.warn({}, "black boxes have no valves to multiplex");
  else if (Choices.Logic.AreGiven)
    Diags.warn(
        {},
        "the multiplexer's flags have no effect without --control=multiplexed");
  if (D.isLogicOnly())
    return;
  std::optional<PlacerKind> Asked;
  if (Choices.Place == Placer::Quadratic || Choices.Place == Placer::Directed)
    Asked = Choices.Place == Placer::Quadratic ? PlacerKind::Quadratic
                                               : PlacerKind::Directed;
  if (Choices.Place == Placer::Milp && (D.Protocol || D.Boxes))
    Diags.warn({}, "--placer=milp is for netlists of library modules, so the "
                   "default placer was used");
  else if (Choices.Place == Placer::Milp)
    Asked = PlacerKind::Milp;
  if (D.Demanded.shapeLayout() && !D.Protocol &&
      Choices.Place != Placer::Auto && Choices.Place != Placer::SequencePair)
    Diags.warn({}, "only the default placer keeps constraints, so it was used");
  else if (Asked && D.PlacedBy != Asked && !Given.Modules.front().Place)
    Diags.warn({},
               "no " + keyword(*Asked) +
                   " placement could be routed, so another placer was used");
  adviseOfModules(Given, D, Diags);
  if (D.Boxes) {
    if (Choices.Diagonal)
      Diags.warn({}, "--diagonal does not apply to black boxes");
    for (const Bank &B : D.Boxes->Banks)
      Diags.warn(
          B.Loc,
          "this bank's members are placed one by one: its pitch is too small, "
          "their pins are in the way, or its order would force a crossing");
    if (Result.get<BoxMetrics>().Crossings != 0 && !D.isCircuit())
      Diags.warn({}, "a control channel crosses a flow channel; at the widths "
                     "given that may act as a valve");
    return;
  }

  if (Choices.Inlets == Control::Direct &&
      stageOf(Given) >= Stage::InletsAssigned &&
      D.Controls.size() < lockstepSets(D, Result.get<PartSet>()).size())
    Diags.warn({}, "the input's 'control' statements share inlets, so "
                   "--control=direct has no effect; delete them");
  adviseOfHydraulics(Result, Diags);
  if (D.Protocol)
    adviseOfFluids(Result, Diags);
  adviseOfProcess(Result, Diags);
  const Metrics &M = Result.get<Metrics>();
  if (D.Protocol && D.Protocol->KeepsTimes)
    for (auto [Planned, Op] :
         zip(Given.Protocol->Operations, D.Protocol->Operations))
      if (Planned.Start && Planned.Start != Op.Start)
        Diags.warn(
            Op.Loc,
            Op.describe() + " starts at " + formatTime(*Op.Start) + ", not " +
                formatTime(*Planned.Start) +
                ", since flows that run at once could not all be kept apart");

  if (D.Deck.ValveWidth < D.Deck.FlowWidth)
    Diags.warn(
        {}, "valve_width is less than flow_width, so the valves may not seal");
  if (size_t Ports = M.FlowPorts + M.ControlInlets;
      !D.Demanded.MostPorts && static_cast<int64_t>(Ports) > D.Deck.MostPorts)
    Diags.warn({}, "the chip has " + Twine(Ports) +
                       " ports, and foundries allow about " +
                       Twine(D.Deck.MostPorts));
  if (distance({}, *D.Die) > 100 * Millimetre)
    Diags.warn({}, "the die does not fit on a 100 mm wafer");
}
