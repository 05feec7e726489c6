//===- Exposure.cpp - What the stage does to fluids that wait -------------===//

#include "Analysis/Exposure.h"
#include "Analysis/Heating.h"
#include "IR/BatchRole.h"

using namespace llvm;
using namespace mfdc;

/// Enzymes and cells need no more than a warm or a cold stage, given time. This
/// is a minute at 37 C.
constexpr double HarmfulDose = 900;

namespace {
using Spells = std::vector<Exposure::Spell>;
} // namespace

static int64_t distanceFromRoom(const Exposure::Spell &S) {
  return std::abs(S.Temperature - RoomTemperature);
}

/// Whether a moment of it is enough to cook or freeze a fluid.
static bool isExtreme(const Exposure::Spell &S) {
  return S.Temperature > HotTemperature || S.Temperature <= 0;
}

static double doseOf(ArrayRef<Exposure::Spell> All) {
  double Dose = 0;
  for (const Exposure::Spell &S : All)
    Dose += static_cast<double>(distanceFromRoom(S)) / 1000 *
            static_cast<double>(S.Time) / Second;
  return Dose;
}

/// Keeps the spells in order, the harshest first.
static void addSpells(Spells &Into, ArrayRef<Exposure::Spell> More) {
  auto IsHarsher = [](const Exposure::Spell &X, const Exposure::Spell &Y) {
    return std::tuple(isExtreme(X), distanceFromRoom(X), X.Temperature) >
           std::tuple(isExtreme(Y), distanceFromRoom(Y), Y.Temperature);
  };
  for (const Exposure::Spell &New : More)
    if (auto Place = lower_bound(Into, New, IsHarsher);
        Place != Into.end() && Place->Temperature == New.Temperature)
      Place->Time += New.Time;
    else
      Into.insert(Place, New);
}

/// What the stage does during each batch; a cohort's first has it for all.
static Table<Spells, Batch> spellsOfBatches(AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  Table<Spells, Batch> Own(D.batches().size());
  OperationId Heat;
  for (auto [S, Temperature] :
       zip(D.Steps, Analyses.get<Heating>().Temperatures)) {
    // A warm reading keeps the temperature of the heat before it.
    if (auto Found = find_if(
            S.Running,
            [&](OperationId Op) { return heatsStage(D.operations()[Op]); });
        Found != S.Running.end())
      Heat = *Found;
    if (!isAmbient(Temperature) && Temperature != D.assay().Held)
      addSpells(Own[S.Serves], Exposure::Spell{Temperature, S.Time, Heat});
  }
  return Own;
}

/// A batch that runs nothing is named after the least of its charges, which is
/// the one that it dilutes.
static OperationId fluidOf(const Assay &A, const Batch &B) {
  if (!B.Runs.empty())
    return B.Runs.back();
  const Charge &C =
      is<role::Rinse>(B)
          ? B.Charges.back()
          : *std::min_element(B.Charges.begin(), B.Charges.end(),
                              [](const Charge &X, const Charge &Y) {
                                return X.Parts < Y.Parts;
                              });
  return C.isStored() ? fluidOf(A, A.Batches[C.From]) : A.inputAt(C.Port);
}

Exposure::Exposure(AnalysisManager &Analyses) {
  const Assay &A = Analyses.design().assay();
  const Table<Spells, Batch> Stage = spellsOfBatches(Analyses);
  // For each batch, what its worst-treated ingredient has been through.
  Table<Spells, Batch> History(A.Batches.size());
  // A later portion of a batch has had all that an earlier one has.
  std::map<BatchId, Wait> Longest;
  for (BatchId Id : A.Batches.ids()) {
    const Batch &B = A.Batches[Id];
    for (const Charge &C : B.Charges) {
      if (!C.isStored())
        continue;
      Spells InStore, InAll = History[C.From];
      for (size_t I = C.From.index() + 1; I < A.cohortOf(Id).index(); ++I)
        addSpells(InStore, Stage[BatchId(I)]);
      addSpells(InAll, InStore);
      const double Dose = doseOf(InAll);
      if (Dose > doseOf(History[Id]))
        History[Id] = InAll;
      if (!InStore.empty() &&
          (isExtreme(InStore.front()) || Dose >= HarmfulDose))
        Longest.insert_or_assign(
            C.From, Wait{fluidOf(A, A.Batches[C.From]),
                         B.Runs.empty() ? OperationId() : B.Runs.front(),
                         InStore.front(), std::move(InAll), Dose});
    }
  }
  copy_if(make_second_range(Longest), std::back_inserter(Waits),
          [](const Wait &W) { return W.Fluid.isValid(); });
}
