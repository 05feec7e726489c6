//===- GeometricAssay.cpp - What the simulation leaves out ----------------===//

#include "Analysis/Exposure.h"
#include "Analysis/Heating.h"
#include "Analysis/Hydraulics/Hydraulics.h"
#include "Analysis/Recipes.h"
#include "Analysis/Sites.h"
#include "Analysis/Transport/Compositions.h"
#include "Analysis/Waits.h"
#include "Backend/Describe.h"
#include "Kinds/Compilers.h"
#include "Kinds/Warnings/Warnings.h"
#include "Support/Wording.h"
#include "Support/WorstByLine.h"

using namespace llvm;
using namespace mfdc;

/// "60 s at 85 C, 4 min at 37 C and 2 h at 4 C".
static std::string describeSpells(ArrayRef<Exposure::Spell> Spells) {
  constexpr size_t MostNamed = 6;
  std::vector<std::string> Parts;
  for (const Exposure::Spell &S : Spells.take_front(MostNamed))
    Parts.push_back(formatDuration(S.Time) + " at " +
                    formatThousandths(S.Temperature) + " C");
  Millis Rest = 0;
  for (const Exposure::Spell &S : Spells.drop_front(Parts.size()))
    Rest += S.Time;
  if (Rest != 0)
    Parts.push_back(formatDuration(Rest) + " at milder temperatures");
  return listed(Parts);
}

static void warnOfExposure(const Compilation &C) {
  const Assay &A = C.Result.design().assay();
  const Table<char, Operation> HasSolids = A.solids();
  WorstByLine Found;
  for (const Exposure::Wait &W : C.Result.get<Exposure>().Waits) {
    const Operation &Heat = A.Operations[W.Worst.Heat];
    const bool MayBeLocal = !HasSolids[W.Worst.Heat] && !Heat.IsLocal;
    Found.add(Heat.Loc,
              quote(A.Operations[W.Fluid].label()) +
                  " waits on the chip while " + Heat.describe() +
                  " has the stage at " + formatThousandths(Heat.Temperature) +
                  " C, and in all gets " + describeSpells(W.InAll) +
                  (W.For.isValid() ? " before " + A.Operations[W.For].describe()
                                   : ""),
              Twine("no order was found that avoids it") +
                  (!MayBeLocal           ? ""
                   : W.InAll.size() == 1 ? ", but '(heater = local)' would"
                                         : ", but '(heater = local)' on each "
                                           "of those heats would"),
              W.Dose);
  }
  Found.warn(C.Diags);
}

/// A fluid goes on reacting while it waits for its turn, which adds to the time
/// of an incubation before or after.
static void warnOfDelayedReactions(const Compilation &C) {
  // Samples that share a heat are made one by one, which takes minutes and is
  // what a lab does too.
  constexpr Millis Negligible = 30 * Second,
                   NegligibleBeforeHeat = 600 * Second;
  const Assay &A = C.Result.design().assay();
  WorstByLine Found;
  for (const Waits::Wait &W : C.Result.get<Waits>().All) {
    if (!W.For.isValid())
      continue;
    const Operation &Made = A.Operations[W.Result], &Op = A.Operations[W.For];
    // A wait between rounds is what the protocol asks.
    if (Op.isTwin() || Op.Within || Op.In != Made.In)
      continue;
    const std::string Late = Op.describe() + " starts " +
                             formatDuration(W.Time) + " after " +
                             quote(Made.label());
    if (Op.isStay() &&
        W.Time > std::max(Op.Kind == OperationKind::Heat ? NegligibleBeforeHeat
                                                         : Negligible,
                          Op.Time / 10))
      Found.add(
          Op.Loc, Late + " is ready, since the ring does one thing at a time",
          "give it a 'within' if that matters", static_cast<double>(W.Time));
    else if (Made.Kind == OperationKind::Incubate &&
             W.Time > std::max(Negligible, Made.Time / 10))
      Found.add(Op.Loc,
                Late + " has had its " + formatDuration(Made.Time) +
                    ", which prolongs that",
                "give it a 'within', and each point of a time course a mix of "
                "its own",
                static_cast<double>(W.Time));
  }
  Found.warn(C.Diags);
}

/// A loop would hold only a part of the solids, so their heats cannot be
/// shared.
static void warnOfSolidsInTurn(const Compilation &C) {
  constexpr Millis Long = 600 * Second;
  const Assay &A = C.Result.design().assay();
  const Table<char, Operation> HasSolids = A.solids();
  const OperationSites &Places = C.Result.get<OperationSites>();
  // Each statement's latest heat, and whether each fluid comes of such a heat.
  std::map<const char *, OperationId> Latest;
  Table<char, Operation> WasHeated;
  for (OperationId Id : A.Operations.ids()) {
    const Operation &Op = A.Operations[Id];
    const bool Follows =
                   any_of(Op.Operands,
                          [&](OperationId Each) { return WasHeated[Each]; }),
               Heats = Op.Kind == OperationKind::Heat && Op.Time >= Long &&
                       HasSolids[Id] && !Op.isTwin();
    WasHeated.add(Follows || Heats);
    if (!Heats || Follows)
      continue;
    if (OperationId Before = std::exchange(Latest[Op.Loc.getPointer()], Id);
        Before.isValid() &&
        A.cohortOf(Places.batchOf(Before)) != A.cohortOf(Places.batchOf(Id)))
      return C.Diags.warn(
          Op.Loc,
          quote(A.Operations[Before].label()) + " and " + quote(Op.label()) +
              " are heated one after the other, since they hold solids; leave "
              "out '(solid = yes)' if nothing is washed or filtered");
  }
}

/// Warns of what is asked for, but left out of the mask or the simulation.
static void warnOfOmissions(const Compilation &C) {
  const Design &D = C.Result.design();
  constexpr Millis LeastFill = 8 * Second, LongestLoss = 30 * Second;
  const Table<char, Operation> HasSolids = D.assay().solids();
  WorstByLine Filters, Elutions;
  for (const Operation &Op :
       make_filter_range(D.assay().Operations,
                         [](const Operation &Each) { return !Each.isTwin(); }))
    if (Op.Kind == OperationKind::Filter && !HasSolids[Op.Operands.front()])
      Filters.add(Op.Loc,
                  Op.describe() +
                      " has nothing to hold back, and gets no sieve",
                  "mark beads or cells with '(solid = yes)'");
  Filters.warn(C.Diags);
  for (auto [Id, Lost] : lostStartsOfElutions(D))
    if (const Operation &Op = D.assay().Operations[Id]; Lost > LongestLoss)
      Elutions.add(Op.Loc,
                   Op.describe() + " flows over its solids to waste for " +
                       formatDuration(Lost) +
                       ", and loses what comes off them in that time",
                   "fewer samples or a higher drive_pressure shorten it",
                   static_cast<double>(Lost));
  Elutions.warn(C.Diags);
  if (auto Short = find_if(D.Steps,
                           [&](const Step &S) {
                             return !S.Flows.empty() && S.Time < LeastFill &&
                                    purposeOf(D, S) != FlowPurpose::Delivery;
                           });
      Short != D.Steps.end())
    C.Diags.warn(Short->Loc, "this flow lasts " + formatDuration(Short->Time) +
                                 "; the edges of a real channel need " +
                                 formatDuration(LeastFill) +
                                 ", even where the simulation passes");
}

static void warnOfTraces(const Compilation &C) {
  const Assay &A = C.Result.design().assay();
  for (OperationId Id : A.Operations.ids())
    for (auto [Input, Share] : C.Result.get<Recipes>().OfInputs[Id])
      if (Share < Recipes::LeastChecked && !A.Operations[Id].In.isValid())
        return C.Diags.warn(A.Operations[Id].Loc,
                            quote(A.Operations[Input].label()) +
                                " is under a billionth of " +
                                A.Operations[Id].describe() +
                                ", and so small a share is not checked");
}

static void warnOfRounds(const Compilation &C) {
  constexpr double MostDrift = 0.15;
  const Design &D = C.Result.design();
  if (const auto [Drift, Op] = C.Result.get<Compositions>().DriftOverRounds;
      Drift > MostDrift)
    C.Diags.warn(
        D.operations()[Op].Loc,
        "the small error of each round adds up, so that an input's share of " +
            D.operations()[Op].describe() + " may be " +
            formatRounded(100 * Drift, 2) +
            "% off in the end; a dilution series needs fewer and steeper "
            "steps");
  if (D.assay().Held > HotTemperature)
    C.Diags.warn(D.Loc,
                 "the stage rests at " + formatThousandths(*D.assay().Held) +
                     " C, and so do the reagents that stand in their inlets");
}

void GeometricAssayCompiler::warn(const Compilation &C) const {
  warnOfRounds(C);
  warnOfAssayChip(C);
  warnOfExposure(C);
  warnOfDelayedReactions(C);
  warnOfSolidsInTurn(C);
  warnOfSlowRun(C);
  warnOfOmissions(C);
  warnOfTraces(C);
  warnOfSilicone(C);
  warnOfProcess(C);
  warnOfFabrication(C);
}
