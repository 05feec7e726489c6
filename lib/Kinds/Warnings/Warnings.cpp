//===- Warnings.cpp - Warnings that several kinds give --------------------===//

#include "Kinds/Warnings/Warnings.h"
#include "Analysis/ConstraintCheck.h"
#include "Analysis/Hydraulics/Hydraulics.h"
#include "Analysis/Mask.h"
#include "Analysis/Metrics.h"
#include "Analysis/PortRows.h"
#include "IR/KindStructure.h"
#include "IR/Library/Folds.h"
#include "Kinds/Compilers.h"
#include "llvm/ADT/StringMap.h"
#include <cmath>
#include <set>

using namespace llvm;
using namespace mfdc;

static void warnOfLogic(const Compilation &C) {
  const Design &D = C.Result.design();
  const ControlLogic &L = *D.Logic;
  if (size_t Ports = C.Result.get<Metrics>().ControlInlets;
      D.hasExits() && Ports >= D.Controls.size())
    C.Diags.warn({}, "the multiplexer saves no control ports: it needs " +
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
    C.Diags.warn({}, quote(L.Outputs[Worst - Longest.begin()]) +
                         " must hold its pressure for " + formatTime(*Worst) +
                         ", and a latched channel is trusted for " +
                         formatTime(L.HoldTime) +
                         "; the program refreshes such channels every " +
                         formatTime(L.refreshPeriod()));
}

void mfdc::warnOfMultiplexing(const Compilation &C) {
  if (C.Result.design().Logic)
    warnOfLogic(C);
  else if (C.Choices.Inlets == Control::Multiplexed)
    C.Diags.warn(
        {}, "--control=multiplexed does not apply to circuits or black boxes");
  else if (!C.Choices.Logic.areDefault())
    C.Diags.warn(
        {},
        "the multiplexer's flags have no effect without --control=multiplexed");
}

void mfdc::warnOfPlacer(const Compilation &C, bool HasMilp) {
  const Design &D = C.Result.design();
  const Placer Place = C.Choices.Place;
  std::optional<PlacerKind> Asked;
  if (Place == Placer::Quadratic || Place == Placer::Directed)
    Asked = Place == Placer::Quadratic ? PlacerKind::Quadratic
                                       : PlacerKind::Directed;
  if (Place == Placer::Milp && !HasMilp)
    C.Diags.warn({}, "--placer=milp is for netlists of library modules, so the "
                     "default placer was used");
  else if (Place == Placer::Milp)
    Asked = PlacerKind::Milp;
  if (structureOf(D).layoutConstraints(D).shapeLayout() &&
      Place != Placer::Auto && Place != Placer::SequencePair)
    C.Diags.warn({},
                 "only the default placer keeps constraints, so it was used");
  else if (Asked && D.PlacedBy != Asked && !C.Given.Modules.front().Place)
    C.Diags.warn({},
                 "no " + keyword(*Asked) +
                     " placement could be routed, so another placer was used");
}

/// An array that the input has shaped, and that the layout does not follow.
static void warnOfArrays(const Compilation &C) {
  const Design &D = C.Result.design();
  const std::vector<ModuleId> Rings = D.rings();
  if (const Array &Lanes = C.Given.lanes();
      Lanes.Pitch && Rings.size() > 1 &&
      chebyshev(D.Modules[Rings[0]].Place->Offset,
                D.Modules[Rings[1]].Place->Offset) != Lanes.Pitch->Y)
    C.Diags.warn(
        Lanes.Loc,
        "the lanes have their positions already, so this pitch has no effect");
  if (D.Protocol || stageOf(C.Given) >= Stage::Placed)
    return;
  for (const Array &A : C.Given.Arrays) {
    const ModuleId Device = *find_if(A.Instances.front(), [&](ModuleId M) {
      return D.Modules[M].isDevice();
    });
    std::vector<ModuleId> Bank(A.size());
    for (size_t I = 0; I != A.size(); ++I)
      Bank[I] = A.counterpart(Device, I);
    if (rowsOf(D, Bank).size() != A.Rows && (A.Pitch || A.Rows > 1))
      C.Diags.warn(A.Loc, "no layout was found with the rows of array " +
                              quote(A.Name) + ", so its lanes stand otherwise");
  }
}

void mfdc::warnOfModules(const Compilation &C, StringRef Cause) {
  const Design &D = C.Result.design();
  StringMap<const Module *> Built;
  for (const Module &M : D.Modules)
    Built[M.Name] = &M;
  std::set<Point> Shifts;
  for (const Module &M : C.Given.Modules) {
    const Module *Now = Built.lookup(M.Name);
    if (!Now && M.isDevice())
      C.Diags.warn(M.Loc, M.describe() + " is not needed, so it is not built");
    if (Now && M.Place && !M.isJunction())
      Shifts.insert(Now->Place->Offset - M.Place->Offset);
  }
  if (Shifts.size() > 1)
    C.Diags.warn(D.Loc,
                 "the given placement " + Cause + ", so modules were moved");
  warnOfArrays(C);
}

void mfdc::warnOfValves(const Compilation &C) {
  const Design &D = C.Result.design();
  if (!C.Given.Steps.empty() && stageOf(C.Given) < Stage::ControlRouted)
    C.Diags.warn(C.Given.Steps.front().Loc,
                 "the control layer is not finished, so these steps are "
                 "planned or timed afresh; to keep your own, write them into "
                 "the file that --emit=ir gives");
  const RunFigures &Run = C.Result.get<RunFigures>();
  auto Limit =
      static_cast<double>(D.Deck.ControlPressure - D.Deck.ClosingPressure);
  auto Worst = std::max_element(
      Run.Loads.begin(), Run.Loads.end(),
      [](const auto &A, const auto &B) { return A.second < B.second; });
  if (size_t Forced = count_if(
          Run.Loads, [&](const auto &Load) { return Load.second > Limit + 1; }))
    C.Diags.warn(
        {},
        "valve " + quote(D.nameOf(Worst->first)) + " has " +
            formatThousandths(std::llround(Worst->second)) +
            " kPa against it while closed, but control_pressure holds only " +
            formatThousandths(std::llround(Limit)) + " kPa" +
            (Forced > 1 ? "; " + std::to_string(Forced - 1) +
                              " more would be forced too"
                        : ""));
}

bool mfdc::warnIfShort(const Compilation &C, SMLoc Loc, const std::string &What,
                       Millis Time, double Seconds) {
  Millis Needed = C.Result.design().Deck.SwitchingTime +
                  static_cast<Millis>(std::min(1e12, Seconds * Second));
  if (Time < Needed)
    C.Diags.warn(Loc, What + " lasts " + formatTime(Time) +
                          ", but its fluid needs " + formatTime(Needed));
  return Time < Needed;
}

/// The thin layer is spun on, and must cover its mould with a membrane to
/// spare.
void mfdc::warnOfProcess(const Compilation &C) {
  constexpr Length DeepestThinLayer = 30 * Micrometre;
  const Rules &R = C.Result.design().Deck;
  if (R.process() == Process::Membrane) {
    for (const Module &M : C.Result.design().Modules)
      if (M.HasSieve)
        C.Diags.warn(M.Loc,
                     "the sieve of " + M.describe() + " cannot be milled");
    return;
  }
  const bool HasChambers = !C.Result.get<Mask>().Deep.empty();
  auto [Rule, Height] = R.process() == Process::PushUp
                            ? std::pair("control_height", R.ControlHeight)
                        : HasChambers && R.ChamberHeight > R.FlowHeight
                            ? std::pair("chamber_height", R.ChamberHeight)
                            : std::pair("flow_height", R.FlowHeight);
  if (Height > DeepestThinLayer)
    C.Diags.warn({}, Twine(Rule) + " is " + formatLength(Height) +
                         ", but the thin layer of a " + keyword(R.process()) +
                         " chip covers only about " +
                         formatLength(DeepestThinLayer) +
                         (R.process() == Process::PushDown
                              ? "; lower it, or use 'process: push_up'"
                              : ""));
}

void mfdc::warnOfSize(const Compilation &C) {
  const Design &D = C.Result.design();
  if (const size_t Ports = C.Result.get<Mask>().Punches.size();
      !D.Demanded.MostPorts && static_cast<int64_t>(Ports) > D.Deck.MostPorts)
    C.Diags.warn({}, "the chip has " + Twine(Ports) +
                         " ports, and foundries allow about " +
                         Twine(D.Deck.MostPorts));
  if (!fitsWafer(*D.Die))
    C.Diags.warn({}, "the die does not fit on a 100 mm wafer");
}

void mfdc::warnOfFabrication(const Compilation &C) {
  const Design &D = C.Result.design();
  if (D.Deck.ValveWidth < D.Deck.FlowWidth)
    C.Diags.warn(
        {}, "valve_width is less than flow_width, so the valves may not seal");
  if (C.Choices.wantsRows() && !D.Logic && !D.isPlate() && !D.Modules.empty() &&
      stageOf(C.Given) < Stage::ControlRouted &&
      !C.Result.get<PortRows>().AllAreClear)
    C.Diags.note(
        {}, Twine("the ports are packed, since rows ") +
                (stageOf(C.Given) >= Stage::Placed
                     ? "do not suit the given positions"
                 : D.Demanded.Die || D.Demanded.holdParts() ||
                         D.Demanded.limitPorts()
                     ? "were not found within the constraints"
                     : "were not found, or not tried on so large a layout"));
  warnOfSize(C);
}

void ValveStatesCompiler::warn(const Compilation &C) const {
  warnOfMultiplexing(C);
  if (C.Choices.Place != Placer::Auto || C.Choices.Diagonal)
    C.Diags.warn({}, "valve states have no flow layer, so --placer and "
                     "--diagonal have no effect");
}
