//===- Warnings.cpp - What the simulation leaves out ----------------------===//

#include "Analysis/Heating.h"
#include "Analysis/Hydraulics/Hydraulics.h"
#include "Analysis/Recipes.h"
#include "Analysis/Waits.h"
#include "Backend/Describe.h"
#include "IR/LanePlan.h"
#include "Kinds/GeometricAssay/GeometricAssay.h"

using namespace llvm;
using namespace mfdc;

static void warnOfWaits(const Compilation &C) {
  constexpr size_t MostNamed = 5;
  const Assay &A = C.Result.design().assay();
  ArrayRef<Heating::Wait> Waits = C.Result.get<Heating>().Waits;
  for (const Heating::Wait &W : Waits.take_front(MostNamed)) {
    const Operation &Heat = A.Operations[W.Through];
    const size_t More =
        &W + 1 == Waits.data() + MostNamed ? Waits.size() - MostNamed : 0;
    C.Diags.warn(
        Heat.Loc,
        quote(A.Operations[W.Fluid].label()) + " waits on the chip while " +
            Heat.describe() + " has the stage at " +
            formatThousandths(Heat.Temperature) +
            " C; no order was found that avoids it" +
            (More ? ", nor for " + std::to_string(More) + " more" : "") +
            (isHot(Heat) || A.solids()[W.Through]
                 ? ""
                 : "; '(heater = local)' would"));
  }
}

/// A fluid goes on reacting while it waits for its turn, which adds to the time
/// of an incubation before or after.
static void warnOfDelayedReactions(const Compilation &C) {
  // Samples that share a heat are made one by one, which takes minutes and is
  // what a lab does too.
  constexpr Millis Negligible = 30 * Second,
                   NegligibleBeforeHeat = 600 * Second;
  const Assay &A = C.Result.design().assay();
  for (const Waits::Wait &W : C.Result.get<Waits>().All) {
    if (!W.For.isValid())
      continue;
    const Operation &Made = A.Operations[W.Result], &Op = A.Operations[W.For];
    if (Op.Lane > 1 || Op.Within)
      continue;
    const std::string Late = Op.describe() + " starts " +
                             formatDuration(W.Time) + " after " +
                             quote(Made.label());
    if (Op.isStay() &&
        W.Time > std::max(Op.Kind == OperationKind::Heat ? NegligibleBeforeHeat
                                                         : Negligible,
                          Op.Time / 10))
      C.Diags.warn(Op.Loc, Late + " is ready, since the ring does one thing at "
                                  "a time; give it a 'within' if that matters");
    else if (Made.Kind == OperationKind::Incubate &&
             W.Time > std::max(Negligible, Made.Time / 10))
      C.Diags.warn(Op.Loc, Late + " has had its " + formatDuration(Made.Time) +
                               ", which prolongs that; give it a 'within', and "
                               "each point of a time "
                               "course a mix of its own");
  }
}

/// A loop would hold only a part of the solids, so their heats cannot be
/// shared.
static void warnOfSolidsInTurn(const Compilation &C) {
  constexpr Millis Long = 600 * Second;
  const Assay &A = C.Result.design().assay();
  const Table<char, Operation> HasSolids = A.solids();
  const LanePlan &Lanes = C.Result.get<LanePlan>();
  // Each statement's latest heat, and whether each fluid comes of such a heat.
  std::map<const char *, OperationId> Latest;
  Table<char, Operation> WasHeated;
  for (OperationId Id : A.Operations.ids()) {
    const Operation &Op = A.Operations[Id];
    const bool Follows =
                   any_of(Op.Operands,
                          [&](OperationId Each) { return WasHeated[Each]; }),
               Heats = Op.Kind == OperationKind::Heat && Op.Time >= Long &&
                       HasSolids[Id] && Op.Lane <= 1;
    WasHeated.add(Follows || Heats);
    if (!Heats || Follows)
      continue;
    if (OperationId Before = std::exchange(Latest[Op.Loc.getPointer()], Id);
        Before.isValid() &&
        A.cohortOf(Lanes.batchOf(Before)) != A.cohortOf(Lanes.batchOf(Id)))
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
  for (const Operation &Op :
       make_filter_range(D.assay().Operations,
                         [](const Operation &Each) { return Each.Lane <= 1; }))
    if (Op.Kind == OperationKind::Filter && !HasSolids[Op.Operands.front()])
      C.Diags.warn(Op.Loc, Op.describe() +
                               " has nothing to hold back, and gets no sieve; "
                               "mark beads or cells with '(solid = yes)'");
  for (auto [Id, Lost] : lostStartsOfElutions(D))
    if (const Operation &Op = D.assay().Operations[Id]; Lost > LongestLoss)
      C.Diags.warn(Op.Loc,
                   Op.describe() + " flows over its solids to waste for " +
                       formatDuration(Lost) +
                       ", and loses what comes off them in that time; fewer "
                       "samples or a higher drive_pressure shorten it");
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
      if (Share < Recipes::LeastChecked)
        return C.Diags.warn(A.Operations[Id].Loc,
                            quote(A.Operations[Input].label()) +
                                " is under a billionth of " +
                                A.Operations[Id].describe() +
                                ", and so small a share is not checked");
}

void GeometricAssayKind::warn(const Compilation &C) const {
  warnOfAssayChip(C);
  warnOfWaits(C);
  warnOfDelayedReactions(C);
  warnOfSolidsInTurn(C);
  warnOfOmissions(C);
  warnOfTraces(C);
  warnOfEvaporation(C);
  warnOfProcess(C);
  warnOfFabrication(C);
}
