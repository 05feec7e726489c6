//===- Warnings.cpp - What the simulation leaves out ----------------------===//

#include "Analysis/Heating.h"
#include "Analysis/Hydraulics/Hydraulics.h"
#include "Backend/Describe.h"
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
            (More ? ", nor for " + std::to_string(More) + " more" : ""));
  }
}

/// A fluid goes on reacting while it waits for its turn, which adds to the time
/// of an incubation.
static void warnOfLateStarts(const Compilation &C) {
  constexpr Millis Negligible = 30 * Second;
  const Assay &A = C.Result.design().assay();
  const auto &When = C.Result.get<Spans>().Operations;
  for (OperationId Id : A.Operations.ids()) {
    const Operation &Op = A.Operations[Id];
    if (Op.Kind != OperationKind::Incubate || Op.Lane > 1 || Op.Within ||
        A.Operations[Op.Operands.front()].isInput())
      continue;
    if (Millis Wait = When[Id].Start - When[Op.Operands.front()].End;
        Wait > std::max(Negligible, Op.Time / 10))
      C.Diags.warn(Op.Loc,
                   Op.describe() + " starts " + formatDuration(Wait) +
                       " after " +
                       quote(A.Operations[Op.Operands.front()].label()) +
                       " is ready, since the ring does one thing at a time; "
                       "give it a 'within' if that matters");
  }
}

/// Warns of what is asked for, but left out of the mask or the simulation.
static void warnOfOmissions(const Compilation &C) {
  const Design &D = C.Result.design();
  constexpr int64_t Freezing = 0, Boiling = 100000;
  constexpr Millis LeastFill = 8 * Second;
  const Table<char, Operation> HasSolids = D.assay().solids();
  for (const Operation &Op :
       make_filter_range(D.assay().Operations,
                         [](const Operation &Each) { return Each.Lane <= 1; }))
    if (Op.Kind == OperationKind::Filter && !HasSolids[Op.Operands.front()])
      C.Diags.warn(Op.Loc, Op.describe() +
                               " has nothing to hold back, and gets no sieve; "
                               "mark beads or cells with '(solid = yes)'");
    else if (Op.Kind == OperationKind::Heat &&
             (Op.Temperature < Freezing || Op.Temperature > Boiling))
      C.Diags.warn(
          Op.Loc,
          Twine("water ") + (Op.Temperature < Freezing ? "freezes" : "boils") +
              " in " + Op.describe() + ", which the simulation leaves out");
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

void GeometricAssayKind::warn(const Compilation &C) const {
  warnOfAssayChip(C);
  warnOfWaits(C);
  warnOfLateStarts(C);
  warnOfOmissions(C);
  warnOfEvaporation(C);
  warnOfProcess(C);
  warnOfFabrication(C);
}
