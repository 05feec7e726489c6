//===- PlanHeats.cpp - Shared heats and local heaters ---------------------===//
//
// Fluids that get the same heats are made one after another and left in loops.
// They then stand together as a cohort, with one thermal history. Where no
// order keeps a hot stage from a fluid that only waits, the heat gets a local
// heater.
//
//===----------------------------------------------------------------------===//

#include "Analysis/Heating.h"
#include "Analysis/Sites.h"
#include "IR/Rounds.h"
#include "Passes/Metering/WorkOrderer.h"
#include "Passes/Passes.h"
#include "llvm/ADT/ScopeExit.h"
#include <set>

using namespace llvm;
using namespace mfdc;

/// Each member of a cohort needs a loop, and so a control line.
constexpr size_t LargestCohort = 16, MostLocalHeats = 4;
/// About how long it takes to make one more member, which the others wait.
constexpr Millis Preparation = 60 * Second;
/// An incubation is shared only if it lasts so many times that wait.
constexpr Millis IncubationPerWait = 10;
constexpr int64_t OrderingEffort = 30;

namespace {
/// The part of a batch from its first heat or incubation on, if it only stands
/// from there.
struct Stay {
  ArrayRef<OperationId> Runs;
  /// The most stays that come one after another before it.
  unsigned Level = 0;
  bool Heats = false, Reads = false;
  /// A loop holds only a part of its batch, and would leave most solids behind.
  bool NeedsAllItsPlaces = false;
  Millis Time = 0;
};

/// Which stays of different fluids may run together; a mild one is not hot.
enum class Sharing { None, Mild, All };

class HeatPlanner {
public:
  HeatPlanner(const Design &D, const Assay &A, Sharing Shares);
  /// The assay with each stay of a cohort or a local heater in a batch of its
  /// own.
  Assay split() const;

private:
  std::vector<int64_t> keyOf(BatchId Id) const;
  size_t largestCohort(BatchId Id) const;
  void findCohorts();

  const Design &D;
  const Assay &A;
  Sharing Shares;
  Table<Stay, Batch> Stays;
  Table<char, Batch> Converges;
  /// For each member of a cohort, the first.
  Table<BatchId, Batch> Leader;
};
} // namespace

/// Whether the stay is all that a batch does, on a part of an earlier one.
static bool isAliquot(const Batch &B, const Stay &S) {
  return S.Runs.size() == B.Runs.size() && B.Charges.size() == 1 &&
         B.Charges.front().isStored();
}

static Table<Stay, Batch> findStays(const Assay &A) {
  const Table<char, Operation> HasSolids = A.solids();
  Table<Stay, Batch> Stays;
  for (const Batch &B : A.Batches) {
    Stay S;
    for (const Charge &C : B.Charges)
      if (C.isStored())
        S.Level = std::max(S.Level,
                           Stays[C.From].Level + !Stays[C.From].Runs.empty());
    auto Active = find_if(reverse(B.Runs), [&](OperationId Op) {
      return !A.Operations[Op].isPassive();
    });
    S.Runs = makeArrayRef(B.Runs)
                 .take_back(Active - B.Runs.rbegin())
                 .drop_until(
                     [&](OperationId Op) { return A.Operations[Op].isStay(); });
    for (OperationId Id : S.Runs) {
      const Operation &Op = A.Operations[Id];
      S.Heats |= Op.Kind == OperationKind::Heat;
      S.Reads |= Op.Kind == OperationKind::Detect || Op.ReadEvery != 0;
      S.NeedsAllItsPlaces |= HasSolids[Id] && !isAliquot(B, S);
      S.Time += Op.Time;
    }
    Stays.add(S);
  }
  return Stays;
}

/// The stays that must end together, since a deadline takes several of them.
static Table<char, Batch> findConverging(const Assay &A,
                                         const Table<Stay, Batch> &Stays) {
  Table<char, Batch> Converges(A.Batches.size());
  for (const Batch &B : A.Batches) {
    if (B.Runs.empty() || !A.Operations[B.Runs.front()].Within)
      continue;
    auto IsTooLong = [&](const Charge &C) {
      return C.isStored() && !Stays[C.From].NeedsAllItsPlaces &&
             Stays[C.From].Time > *A.Operations[B.Runs.front()].Within;
    };
    for (const Charge &C : B.Charges)
      for (const Charge &Other : B.Charges)
        if (IsTooLong(C) && IsTooLong(Other) && C.From != Other.From &&
            Stays[C.From].Level == Stays[Other.From].Level)
          Converges[C.From] = true;
  }
  return Converges;
}

HeatPlanner::HeatPlanner(const Design &D, const Assay &A, Sharing Shares)
    : D(D), A(A), Shares(Shares), Stays(findStays(A)),
      Converges(findConverging(A, Stays)), Leader(A.Batches.size()) {
  findCohorts();
}

/// Stays with the same key can run together. At one level, none needs another.
std::vector<int64_t> HeatPlanner::keyOf(BatchId Id) const {
  enum { Aliquots, OffTheStage, Alike };
  const Batch &B = A.Batches[Id];
  const Stay &S = Stays[Id];
  // Parts of one fluid that stand for different times make a time course.
  if (!S.Heats && isAliquot(B, S))
    return {Aliquots, static_cast<int64_t>(B.Charges.front().From.index())};
  const bool UsesStage = any_of(
      S.Runs, [&](OperationId Op) { return heatsStage(A.Operations[Op]); });
  if (!UsesStage && (S.Heats || Converges[Id]))
    return {OffTheStage, S.Level};
  std::vector<int64_t> Key{Alike, S.Level};
  auto Last = find_if(reverse(S.Runs), [&](OperationId Op) {
    return A.Operations[Op].isStay();
  });
  for (OperationId Each : S.Runs.drop_back(Last - S.Runs.rbegin())) {
    const Operation &Op = A.Operations[Each];
    Key.insert(Key.end(), {static_cast<int64_t>(Op.Kind), Op.Time,
                           Op.Temperature, heatsStage(Op)});
  }
  return Key;
}

/// How many may run together with this stay; 1 if it must run alone.
size_t HeatPlanner::largestCohort(BatchId Id) const {
  const Stay &S = Stays[Id];
  const Batch &B = A.Batches[Id];
  if (S.Runs.empty() || (Shares != Sharing::All && isHot(A, B)))
    return 1;
  if (!S.Heats && isAliquot(B, S))
    return LargestCohort;
  if (S.NeedsAllItsPlaces || Shares == Sharing::None)
    return 1;
  Millis MayWait =
      S.Heats || Converges[Id] ? INT64_MAX : S.Time / IncubationPerWait;
  MayWait =
      std::min(MayWait, A.Operations[S.Runs.front()].Within.value_or(MayWait));
  return std::min<Millis>(LargestCohort, 1 + MayWait / Preparation);
}

void HeatPlanner::findCohorts() {
  // The ring is one place to read, and each member's loop another.
  const Budget *Detectors = A.budgetFor(ModuleKind::Detector);
  size_t PlacesLeft =
      Detectors ? std::max(1U, Detectors->Most / A.lanes()) - 1 : SIZE_MAX;
  const Table<unsigned, Batch> Stretches = stretchesOf(A.Batches);
  std::map<std::pair<unsigned, std::vector<int64_t>>, std::vector<BatchId>>
      Open;
  for (BatchId Id : A.Batches.ids()) {
    if (largestCohort(Id) == 1 || (Stays[Id].Reads && PlacesLeft == 0))
      continue;
    PlacesLeft -= Stays[Id].Reads;
    std::vector<BatchId> &Cohort = Open[{Stretches[Id], keyOf(Id)}];
    Cohort.push_back(Id);
    if (any_of(Cohort, [&](BatchId Member) {
          return largestCohort(Member) < Cohort.size();
        }))
      Cohort = {Id};
    if (Cohort.size() > 1)
      Leader[Id] = Leader[Cohort.front()] = Cohort.front();
  }
}

Assay HeatPlanner::split() const {
  Assay Result = A;
  Result.Batches.clear();
  NameGenerator Names(D, "stay");
  Table<BatchId, Batch> NewId(A.Batches.size());
  for (BatchId Id : A.Batches.ids()) {
    Batch B = A.Batches[Id];
    for (Charge &C : B.Charges)
      C.From = C.isStored() ? NewId[C.From] : C.From;
    ArrayRef<OperationId> Own = Stays[Id].Runs;

    if ((Leader[Id].isValid() || A.isHeatedLocally(B)) &&
        !isAliquot(B, Stays[Id]) && !Own.empty()) {
      B.Runs.resize(B.Runs.size() - Own.size());
      Charge Made;
      Made.From = Result.Batches.add(std::move(B));
      B = {Names.next(), {Made},          Own.vec(),
           {},           false,           A.Operations[Own.front()].Loc,
           {},           A.Batches[Id].In};
    }
    if (Leader[Id].isValid() && Leader[Id] != Id)
      B.With = NewId[Leader[Id]];
    NewId[Id] = Result.Batches.add(std::move(B));
  }
  return Result;
}

/// The heats through which another fluid would wait, by batch.
static std::vector<std::vector<OperationId>> spoilingHeats(const Assay &A,
                                                           uint64_t Seed) {
  std::vector<std::vector<OperationId>> Heats;
  if (none_of(A.Batches, [&](const Batch &B) { return isHot(A, B); }))
    return Heats;
  const WorkOrderer Orderer(A);
  Random Rng(Seed);
  for (BatchId Id : Orderer.spoilers(Orderer.search(OrderingEffort, Rng)))
    Heats.push_back(A.Batches[Id].Runs);
  return Heats;
}

/// Gives all of these batches local heaters, or else none of them.
static void takeOffTheStage(Design &D,
                            ArrayRef<std::vector<OperationId>> Batches) {
  Assay &A = D.assay();
  const OperationSites Places(D);
  const Table<Stay, Batch> Stays = findStays(A);
  const Budget *Heaters = A.budgetFor(ModuleKind::Heater);
  const size_t Count =
      Batches.size() +
      count_if(A.Batches, [&](const Batch &B) { return A.isHeatedLocally(B); });
  // The stage counts as one heater.
  if (Count > MostLocalHeats || (Heaters && Count * A.lanes() >= Heaters->Most))
    return;
  for (ArrayRef<OperationId> Runs : Batches)
    if (any_of(Runs, [&](OperationId Op) {
          const Stay &S = Stays[Places.batchOf(Op)];
          return S.NeedsAllItsPlaces || A.Operations[Op].IsLocal == false ||
                 (A.Operations[Op].Kind == OperationKind::Heat &&
                  !is_contained(S.Runs, Op));
        }))
      return;
  for (ArrayRef<OperationId> Runs : Batches)
    for (OperationId Leader : Runs)
      for (OperationId Op : A.twinsOf(Leader))
        if (A.Operations[Op].Kind == OperationKind::Heat)
          A.Operations[Op].IsLocal = true;
}

/// Heats that must end together and differ need more than the stage.
static std::vector<std::vector<OperationId>>
clashingHeats(const Assay &Shared) {
  const Table<Stay, Batch> Stays = findStays(Shared);
  const Table<char, Batch> Converges = findConverging(Shared, Stays);
  std::vector<std::vector<OperationId>> Heats;
  std::set<BatchId> Cohorts;
  for (BatchId Id : Shared.Batches.ids())
    if (Converges[Id]) {
      Cohorts.insert(Shared.cohortOf(Id));
      if (Stays[Id].Heats)
        Heats.push_back(Stays[Id].Runs.vec());
    }
  if (Cohorts.size() < 2)
    Heats.clear();
  return Heats;
}

static Error planHeats(Design &D, const PlanHeatsOptions &Options,
                       PassContext &Context) {
  Assay &A = D.assay();
  if (stageOf(D) > Stage::Scheduled ||
      any_of(A.Batches, [](const Batch &B) { return B.With.isValid(); }))
    return Error::success();
  const Table<Operation> Given = A.Operations;
  for (Operation &Op : A.Operations)
    if (Op.Within && Options.IsHasty)
      Op.Within = 0;
  const auto RestoreDeadlines = make_scope_exit([&] {
    for (auto [Op, Old] : zip(A.Operations, Given))
      Op.Within = Old.Within;
  });
  for (const Stay &S : findStays(A))
    for (OperationId Id : S.Runs)
      if (const Operation &Op = A.Operations[Id];
          Op.IsLocal == true && S.NeedsAllItsPlaces)
        return errorAt(
            Op.Loc, "a local heater would get only a part of the solids of " +
                        quote(Op.label()) + "; use the stage");

  auto Planned = [&](bool SharesHot) {
    return HeatPlanner(D, A,
                       !Options.Shares ? Sharing::None
                       : SharesHot     ? Sharing::All
                                       : Sharing::Mild)
        .split();
  };
  takeOffTheStage(D, clashingHeats(Planned(true)));
  // Sharing a heat can make its results wait through the next one.
  bool SharesHot = true;
  std::vector<std::vector<OperationId>> Spoiling =
      spoilingHeats(Planned(true), Context.Seed);
  if (!Spoiling.empty())
    if (auto OneByOne = spoilingHeats(Planned(false), Context.Seed);
        OneByOne.size() < Spoiling.size())
      std::tie(SharesHot, Spoiling) = std::pair(false, OneByOne);
  // With some heats off the stage, another order may be best, and spoil others.
  for (size_t Round = 0; !Spoiling.empty() && Round != MostLocalHeats;
       ++Round) {
    takeOffTheStage(D, Spoiling);
    Spoiling = spoilingHeats(Planned(SharesHot), Context.Seed);
  }
  A = Planned(SharesHot);
  Context.count(
      "batches that run with another",
      count_if(A.Batches, [](const Batch &B) { return B.With.isValid(); }));
  return Error::success();
}

const PassWith<PlanHeatsOptions> mfdc::PlanHeatsPass = {
    "plan-heats",
    "lets like heats and incubations run together, and gives a local heater to "
    "a heat that would spoil another fluid",
    Stage::Scheduled, withOptions<planHeats>,
    PassInfo::Seeded | PassInfo::ForGeometricAssays};
