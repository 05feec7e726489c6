//===- Assay.cpp - What both kinds of assay warn of -----------------------===//

#include "Analysis/Metrics.h"
#include "Analysis/Physics/Reagents.h"
#include "Analysis/Readings.h"
#include "Analysis/TimeSpent.h"
#include "Kinds/Warnings/Warnings.h"
#include "Support/Wording.h"
#include "Support/WorstByLine.h"

using namespace llvm;
using namespace mfdc;

/// A solute below so many square micrometres a second, and a bed that resists
/// as so many micrometres of channel do, set the pace of a run.
constexpr double SlowDiffusion = 20, SlowBed = 20000;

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

static void warnOfSolids(const Compilation &C) {
  const Design &D = C.Result.design();
  const Rules &R = D.Deck;
  for (const Operation &Op : D.operations())
    if (Op.Size && !Op.isTwin() && 3 * *Op.Size > 2 * R.FlowHeight)
      C.Diags.warn(Op.Loc,
                   quote(Op.Name) + " has a size of " + formatLength(*Op.Size) +
                       ", and may clog a valve, whose arch is " +
                       formatLength(R.FlowHeight) + " high in its middle only");
  WorstByLine Found;
  for (const ThingCount &Each : countsOf(C.Result)) {
    const Operation &Op = D.operations()[Each.In],
                    &Input = D.operations()[Each.Of];
    if (Op.Kind != OperationKind::Wash || !Input.IsSolid || !Input.Size)
      continue;
    if (const Length Bed = bedOf(Each.Things, *Input.Size, R);
        Bed > 2 * R.BedLength)
      Found.add(Op.Loc,
                Op.describe() + " packs " + describeCount(D, Each) +
                    " into a bed of " + formatLength(Bed) +
                    ", but its time is for one of " + formatLength(R.BedLength),
                "load fewer, or set bed_length in the rules",
                static_cast<double>(Bed));
  }
  Found.warn(C.Diags);
}

void mfdc::warnOfAssayChip(const Compilation &C) {
  warnOfFewThings(C);
  warnOfSolids(C);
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

/// What the protocol says of its reagents that makes flows or mixes slow.
static std::string blameReagents(const Design &D) {
  std::vector<std::string> Causes;
  for (OperationId Id : D.operations().ids()) {
    const Operation &Op = D.operations()[Id];
    if (Op.isTwin())
      continue;
    if (viscosityOf(D, Id) >= 2)
      Causes.push_back("the viscosity of " + quote(Op.Name));
    if (Op.Diffusion && *Op.Diffusion < SlowDiffusion)
      Causes.push_back("the slow diffusion of " + quote(Op.Name));
    if (Op.IsSolid && Op.Size && bedResistance(D) > SlowBed)
      Causes.push_back("the bed that " + quote(Op.Name) + " packs into");
  }
  return listed(Causes);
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
  const std::string Reagents = IsTimed ? "" : blameReagents(D);
  C.Diags.warn(D.Loc,
               "the run takes " + formatDuration(Time) +
                   ", though the protocol asks " + formatDuration(Spent.Asked) +
                   ": it spends " + listed(Parts) + "; " +
                   (Reagents.empty() ? wordsFor(Most.On, IsTimed).second.str()
                                     : "it is slowed by " + Reagents +
                                           ", so use thinner fluids and larger "
                                           "solids where you can"));
}
