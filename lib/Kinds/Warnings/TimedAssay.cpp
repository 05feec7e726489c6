//===- TimedAssay.cpp - Where timing falls short --------------------------===//

#include "Analysis/Hydraulics/Hydraulics.h"
#include "Analysis/Transport/Compositions.h"
#include "Kinds/Compilers.h"
#include "Kinds/Warnings/Warnings.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

/// Warns of the portion that is pushed furthest out of its destination.
static void warnOfOvershoot(const Compilation &C) {
  const Design &D = C.Result.design();
  const RunFigures &Run = C.Result.get<RunFigures>();
  const std::map<Terminal, double> &Volumes =
      C.Result.get<Hydraulics>().SiteVolumes;
  Table<Millis, Task> Times(D.assay().Tasks.size());
  Table<double, Task> Rates(Times.size());
  for (size_t I = 0; I != D.Steps.size(); ++I)
    for (TaskId T : D.Steps[I].Tasks)
      if (isMetered(D, D.assay().Tasks[T])) {
        Times[T] += D.Steps[I].Time;
        Rates[T] = Run.Steps[I].Rates.at({D.assay().Tasks[T].Drive, ""});
        // The portion goes on flowing for about half of the slices that end its
        // step.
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
       zip(D.assay().Tasks, Times, Rates, Run.Needed))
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
    C.Diags.warn(
        Worst->Loc,
        "task " + quote(Worst->Name) + " pushes " +
            quote(D.assay().Operations[Worst->Fluid].Name) + " " +
            formatThousandths(100 * std::llround(10 * Furthest / Nanolitre)) +
            " nl past " + quote(D.nameOf(Worst->To)) +
            "; that is less with a lower drive_pressure, a shorter time_step "
            "or slice, or --control=direct");
}

static void warnOfCompositions(const Compilation &C) {
  ArrayRef<Deviation> Deviations = C.Result.get<Compositions>().Deviations;
  if (Deviations.empty())
    return;
  const Deviation &Worst = *std::min_element(
      Deviations.begin(), Deviations.end(),
      [](const Deviation &X, const Deviation &Y) {
        return std::pair(X.Rank, -X.Excess) < std::pair(Y.Rank, -Y.Excess);
      });
  C.Diags.warn(Worst.Fault.Loc,
               "with fluids that mix with the buffer, timed metering fails: " +
                   Worst.Fault.Message);
}

static void warnOfDelays(const Compilation &C) {
  const Design &D = C.Result.design();
  if (D.assay().KeepsTimes)
    for (auto [Planned, Op] :
         zip(C.Given.assay().Operations, D.assay().Operations))
      if (Planned.Start && Planned.Start != Op.Start)
        C.Diags.warn(
            Op.Loc,
            Op.describe() + " starts at " + formatTime(*Op.Start) + ", not " +
                formatTime(*Planned.Start) +
                ", since flows that run at once could not all be kept apart");
}

void TimedAssayCompiler::warn(const Compilation &C) const {
  warnOfAssayChip(C);
  warnOfOvershoot(C);
  const Table<Operation> &Operations = C.Result.design().operations();
  if (auto Thick =
          find_if(Operations, [](const Operation &Op) { return Op.Viscosity; });
      Thick != Operations.end())
    C.Diags.warn(Thick->Loc, "timed metering times every flow for the "
                             "viscosity in the rules, and not for that of " +
                                 quote(Thick->Name));
  // The first short task says enough.
  for (auto [T, Span, Seconds] :
       zip(C.Result.design().tasks(), C.Result.get<Spans>().Tasks,
           C.Result.get<RunFigures>().Needed))
    if (warnIfShort(C, T.Loc, "task " + quote(T.Name), Span.End - Span.Start,
                    Seconds))
      break;
  warnOfSlowRun(C);
  warnOfSilicone(C);
  warnOfCompositions(C);
  warnOfProcess(C);
  warnOfDelays(C);
  warnOfFabrication(C);
}
