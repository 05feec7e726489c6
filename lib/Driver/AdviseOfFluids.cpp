//===- AdviseOfFluids.cpp - Warnings about an assay's fluids --------------===//

#include "Analysis/Heating.h"
#include "Analysis/Hydraulics/Hydraulics.h"
#include "Analysis/Transport/Compositions.h"
#include "Backend/Describe.h"
#include "Driver/Advice.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

/// Water leaves through PDMS in proportion to its vapour pressure, which
/// doubles about every so many degrees.
constexpr double DoublingDegrees = 14;
/// A loss that matters, as the time that it takes at room temperature.
constexpr double DryingSeconds = 1800;

/// Names the operation that dries its fluid most.
static void adviseOfEvaporation(const Design &D, Diagnostics &Diags) {
  const Assay &A = *D.Protocol;
  const Operation *Worst = nullptr;
  double Most = 0;
  // Thermal cycles are short, but add up.
  Table<double, Operation> Dried;
  for (const Operation &Op : A.Operations) {
    const int64_t Above =
        Op.Kind == OperationKind::Heat ? Op.Temperature - RoomTemperature : 0;
    const double Own =
        static_cast<double>(Op.Time) / Second *
        std::exp2(static_cast<double>(Above) / 1000 / DoublingDegrees);
    Dried.add(Own + (Op.Operands.size() == 1 ? Dried[Op.Operands.front()] : 0));
    if (Dried.back() >= DryingSeconds && Own > Most)
      std::tie(Worst, Most) = std::pair(&Op, Own);
  }
  if (Worst)
    Diags.warn(Worst->Loc,
               "nanolitres evaporate through the chip in a step as " +
                   Twine(isHot(*Worst) ? "hot" : "long") + " as " +
                   Worst->describe() +
                   ", which the simulation leaves out; keep the chip humid, or "
                   "give it a vapour barrier");
}

static void adviseOfWaits(AnalysisManager &Result, Diagnostics &Diags) {
  constexpr size_t MostNamed = 5;
  const Assay &A = *Result.design().Protocol;
  ArrayRef<Heating::Wait> Waits = Result.get<Heating>().Waits;
  for (const Heating::Wait &W : Waits.take_front(MostNamed)) {
    const Operation &Heat = A.Operations[W.Through];
    const size_t More =
        &W + 1 == Waits.data() + MostNamed ? Waits.size() - MostNamed : 0;
    Diags.warn(Heat.Loc,
               quote(A.Operations[W.Fluid].Name) + " waits on the chip while " +
                   Heat.describe() + " has the stage at " +
                   formatThousandths(Heat.Temperature) +
                   " C; no order was found that avoids it" +
                   (More ? ", nor for " + std::to_string(More) + " more" : ""));
  }
}

/// A fluid goes on reacting while it waits for its turn, which adds to the time
/// of an incubation.
static void adviseOfLateStarts(AnalysisManager &Result, Diagnostics &Diags) {
  constexpr Millis Harmless = 30 * Second;
  const Assay &A = *Result.design().Protocol;
  const auto &When = Result.get<Spans>().Operations;
  for (OperationId Id : A.Operations.ids()) {
    const Operation &Op = A.Operations[Id];
    if (Op.Kind != OperationKind::Incubate ||
        A.Operations[Op.Operands.front()].isInput())
      continue;
    if (Millis Wait = When[Id].Start - When[Op.Operands.front()].End;
        Wait > std::max(Harmless, Op.Time / 10))
      Diags.warn(Op.Loc,
                 Op.describe() + " starts " + formatTime(Wait) + " after " +
                     quote(A.Operations[Op.Operands.front()].Name) +
                     " is ready, since the chip does one thing at a time; for "
                     "a time course, incubate each result further");
  }
}

/// Warns of what is asked for, but left out of the mask or the simulation.
static void adviseOfOmissions(const Design &D, Diagnostics &Diags) {
  constexpr int64_t Freezing = 0, Boiling = 100000;
  constexpr Millis LeastFill = 8 * Second;
  for (const Operation &Op : D.Protocol->Operations)
    if (Op.Kind == OperationKind::Filter)
      Diags.warn(Op.Loc, "the mask has only a place for " + Op.describe() +
                             ", and nothing there that holds solids back");
    else if (Op.Kind == OperationKind::Heat &&
             (Op.Temperature < Freezing || Op.Temperature > Boiling))
      Diags.warn(Op.Loc, Twine("water ") +
                             (Op.Temperature < Freezing ? "freezes" : "boils") +
                             " in " + Op.describe() +
                             ", which the simulation leaves out");
  if (auto Short = find_if(D.Steps,
                           [&](const Step &S) {
                             return !S.Flows.empty() && S.Time < LeastFill &&
                                    purposeOf(D, S, S.Flows.front()) !=
                                        FlowPurpose::Delivery;
                           });
      Short != D.Steps.end())
    Diags.warn(Short->Loc, "this flow lasts " + formatTime(Short->Time) +
                               "; the edges of a real channel need " +
                               formatTime(LeastFill) +
                               ", even where the simulation passes");
}

void mfdc::adviseOfFluids(AnalysisManager &Result, Diagnostics &Diags) {
  const Design &D = Result.design();
  if (D.metersByGeometry()) {
    adviseOfWaits(Result, Diags);
    adviseOfLateStarts(Result, Diags);
    adviseOfOmissions(D, Diags);
  }
  if (D.Deck.process() != Process::Membrane)
    adviseOfEvaporation(D, Diags);
  ArrayRef<Deviation> Deviations = Result.get<Compositions>().Deviations;
  if (Deviations.empty())
    return;
  const Deviation &Worst = *std::min_element(
      Deviations.begin(), Deviations.end(),
      [](const Deviation &X, const Deviation &Y) {
        return std::pair(X.Rank, -X.Excess) < std::pair(Y.Rank, -Y.Excess);
      });
  Diags.warn(Worst.Fault.Loc,
             "with fluids that mix with the buffer, timed metering fails: " +
                 Worst.Fault.Message);
}
