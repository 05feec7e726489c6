//===- AdviseOfFluids.cpp - Warnings about an assay's fluids --------------===//

#include "Analysis/Heating.h"
#include "Analysis/Transport/Compositions.h"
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

void mfdc::adviseOfFluids(AnalysisManager &Result, Diagnostics &Diags) {
  const Design &D = Result.design();
  if (D.metersByGeometry())
    adviseOfWaits(Result, Diags);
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
