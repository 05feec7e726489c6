//===- Boxes.cpp - Warnings of black boxes and circuits -------------------===//

#include "Analysis/BoxMetrics.h"
#include "Analysis/Hydraulics/CircuitPlumbing.h"
#include "Analysis/Mask.h"
#include "Analysis/Programs/ProgramPlans.h"
#include "IR/Library/Meander.h"
#include "IR/Library/PartSet.h"
#include "Kinds/Compilers.h"
#include "Kinds/Warnings/Warnings.h"

using namespace llvm;
using namespace mfdc;

/// Flags that do not apply, and banks that were broken up.
static void warnOfBoxes(const Compilation &C) {
  warnOfMultiplexing(C);
  warnOfPlacer(C, /*HasMilp=*/false);
  warnOfModules(C);
  if (C.Choices.Diagonal)
    C.Diags.warn({}, "--diagonal does not apply to black boxes");
  if (C.Choices.Inlets == Control::Coded)
    C.Diags.note({}, "--control=coded saves nothing here, since mfdc adds no "
                     "valves to circuits or black boxes");
  for (const Bank &B : C.Result.design().boxes().Banks)
    C.Diags.warn(
        B.Loc,
        "this bank's members are placed one by one: its pitch is too small, "
        "their pins are in the way, or its order would force a crossing");
}

void BlackBoxCompiler::warn(const Compilation &C) const {
  warnOfBoxes(C);
  if (C.Result.get<BoxMetrics>().Crossings != 0)
    C.Diags.warn({}, "a control channel crosses a flow channel; at the widths "
                     "given that may act as a valve");
}

static void warnOfMisses(const Compilation &C) {
  const Design &D = C.Result.design();
  std::optional<Point> Shift;
  bool HasWarned = false;
  for (ModuleId Id : D.Modules.ids()) {
    const Module &M = D.Modules[Id];
    if (const std::optional<Meander> Bends = Meander::of(M.Black))
      if (const Length Least = C.Result.get<BoxChannels>().lengthAround(D, Id) +
                               Bends->shortest();
          Least > Bends->Total)
        C.Diags.warn(M.Loc, "this channel is " + formatLength(Least) +
                                " long, not " + formatLength(Bends->Total));
    if (!M.Black.Pinned)
      continue;
    const Rect Drawn = frameOf(M, C.Result.get<PartSet>()[Id])(M.outline());
    const Point Own = Point{Drawn.Low.X, Drawn.High.Y} - *M.Black.Pinned;
    if (Shift.value_or(Own) != Own && !std::exchange(HasWarned, true))
      C.Diags.warn(M.Loc, "SET is not kept, since those positions leave no way "
                          "for the channels; mfdc has chosen all positions");
    Shift = Own;
  }
}

/// A circuit's sizes are the user's, so rules that they break are only warned
/// of.
static void warnOfRules(const Compilation &C) {
  const Design &D = C.Result.design();
  const Rules &R = D.Deck;
  if (auto Thin =
          find_if(D.boxes().Nets,
                  [&](const Net &N) { return N.Width < R.ControlWidth; });
      Thin != D.boxes().Nets.end())
    C.Diags.warn(Thin->Loc,
                 "this channel is narrower than the " +
                     formatLength(R.ControlWidth) +
                     " of control_width, the finest that the rules allow");
  ArrayRef<Punch> Punches = C.Result.get<Mask>().Punches;
  for (const Punch &A : Punches)
    for (const Punch &B : Punches.take_front(&A - Punches.data()))
      if (distance(A.At, B.At) < static_cast<double>(R.PunchPitch))
        return C.Diags.warn(
            {},
            "the ports " + quote(B.Name) + " and " + quote(A.Name) +
                " are nearer than the " + formatLength(R.PunchPitch) +
                " of punch_pitch; space them further in their bank or part");
}

/// After another inlet, a short flow brings only what stood in the channels.
static void warnOfShortFlows(const Compilation &C) {
  for (const ProgramPlan &Plan : C.Result.get<ProgramPlans>().All) {
    const CircuitPlumbing &Pipes = C.Result.get<CircuitPlumbing>();
    const std::vector<const Step *> Changes = Plan.changesOfFluid();
    for (const Step &S : make_pointee_range(Changes)) {
      const std::string &Inlet = S.Flows.front().front().Site;
      const std::optional<double> Needed = Pipes.streamsIn(S).Flow.transit(
          Pipes.Net.Ports.at(Inlet),
          *Pipes.nodesOf(S.Flows.front().back()).begin());
      if (warnIfShort(C, S.Loc, "this flow of " + quote(Inlet), S.Time,
                      Needed.value_or(0)))
        break;
    }
  }
}

void CircuitCompiler::warn(const Compilation &C) const {
  warnOfBoxes(C);
  warnOfMisses(C);
  if (C.Result.design().boxes().HasRules)
    warnOfRules(C);
  warnOfShortFlows(C);
  warnOfSize(C);
}
