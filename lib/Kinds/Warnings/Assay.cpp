//===- Assay.cpp - What both kinds of assay warn of -----------------------===//

#include "Analysis/Metrics.h"
#include "Analysis/Readings.h"
#include "Analysis/TimeSpent.h"
#include "Kinds/Warnings/Warnings.h"
#include "Support/Wording.h"
#include "Support/WorstByLine.h"

using namespace llvm;
using namespace mfdc;

/// The count in a well varies by its square root.
static void warnOfFewThings(const Compilation &C) {
  constexpr double Few = 30;
  const Design &D = C.Result.design();
  WorstByLine Found;
  for (const ThingCount &Each : countsOf(C.Result))
    if (const Operation &Op = D.operations()[Each.In];
        Each.Things < Few &&
        (Op.Kind == OperationKind::Mix || is_contained(Op.Operands, Each.Of)))
      Found.add(Op.Loc,
                Op.describe() + " holds about " + describeCount(D, Each) +
                    ", which varies by " +
                    formatRounded(100 / std::sqrt(Each.Things), 2) +
                    "% from run to run",
                "load a stronger stock", 1 / Each.Things);
  Found.warn(C.Diags);
}

void mfdc::warnOfAssayChip(const Compilation &C) {
  warnOfFewThings(C);
  warnOfMultiplexing(C);
  warnOfPlacer(C, /*HasMilp=*/false);
  warnOfModules(C, "was off the lattice or left no room to route");
  warnOfValves(C);
}

/// What the time goes on, and what would shorten it.
static std::pair<StringRef, StringRef> wordsFor(TimeSpent::Cause On,
                                                bool IsTimed) {
  switch (On) {
  case TimeSpent::Cause::InTurn:
    return {"operations that take turns",
            IsTimed ? "more devices would work side by side"
                    : "samples that have inlets of their own, and the same "
                      "steps, run side by side"};
  case TimeSpent::Cause::Flowing:
    return {"fills and flushes",
            "fewer samples or a higher drive_pressure shorten the fills"};
  case TimeSpent::Cause::Stirring:
    return {"pumping until mixes are even",
            "a gentler ratio or fewer uses of the result shorten the pumping"};
  case TimeSpent::Cause::Reloading:
    return {"rinsing stored fluids back into the ring",
            "a mix that takes an input needs no rinse"};
  case TimeSpent::Cause::Switching:
    return {"waiting for valves", "a shorter switching_time shortens that"};
  }
  llvm_unreachable("unknown cause");
}

void mfdc::warnOfSlowRun(const Compilation &C) {
  constexpr Millis MostExtra = 600 * Second;
  const Millis Time = C.Result.get<Metrics>().ProgramTime;
  const TimeSpent &Spent = C.Result.get<TimeSpent>();
  const Millis Extra = Time - Spent.Asked;
  if (Extra <= std::max(Spent.Asked, MostExtra))
    return;
  const Design &D = C.Result.design();
  const bool IsTimed = D.batches().empty();
  std::vector<std::string> Parts;
  for (const TimeSpent::Loss &L : Spent.Losses)
    if (20 * L.Time >= Extra)
      Parts.push_back(formatDuration(L.Time) + " on " +
                      wordsFor(L.On, IsTimed).first.str());
  const TimeSpent::Loss &Most = Spent.Losses.front();
  if (auto Op =
          find_if(D.operations(),
                  [&](const Operation &Each) { return Each.Loc == Most.Loc; });
      Op != D.operations().end())
    Parts.front() += " (above all for " + Op->describe() +
                     (Op->Line ? " in line " + std::to_string(Op->Line) : "") +
                     ")";
  C.Diags.warn(D.Loc, "the run takes " + formatDuration(Time) +
                          ", though the protocol asks " +
                          formatDuration(Spent.Asked) + ": it spends " +
                          listed(Parts) + "; " +
                          wordsFor(Most.On, IsTimed).second);
}
