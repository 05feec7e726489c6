//===- OrderWork.cpp - The order of the batches ---------------------------===//
//
// There is one ring, so the batches run one after another. Each needs one of
// its charges in the ring: an input, or the result that is still there. Failing
// both, a stored fluid is rinsed back into the ring, which is slow and leaves a
// little buffer in it.
//
//===----------------------------------------------------------------------===//

#include "Analysis/Heating.h"
#include "Passes/Passes.h"
#include "Passes/Solvers/Annealing.h"
#include "Support/Random.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

/// What a fluid that waits through a hot step costs, a reload of the ring, and
/// one more fluid in store at once.
constexpr double HotWaitCost = 100, ReloadCost = 10, StoreCost = 1;
/// What it costs that a fluid waits for a batch, and for each of its minutes up
/// to the tenth.
constexpr double WaitCost = 0.2, WaitCostPerMinute = 0.2, LongWait = 10;

constexpr int RinsesPerReload = 3;
/// The buffer that a reload leaves in the ring: at most, in all reloads of an
/// assay together, and at least, since purity takes long loops.
constexpr double MostImpurity = 0.02, TotalImpurity = 0.06,
                 LeastImpurity = 0.007;

namespace {
using Order = std::vector<BatchId>;

class WorkOrderer {
public:
  explicit WorkOrderer(Design &D);
  Order depthFirst() const;
  Order improve(Order Start, int64_t Moves, Random &Rng) const;
  /// Puts the batches in this order, and gives each its charge in the ring.
  /// Returns the number of reloads.
  unsigned apply(const Order &Sequence);

private:
  /// Visits each batch that needs the ring, with the greatest of its charges
  /// that can be there, or with null if it takes a reload.
  void followRing(const Order &Sequence,
                  function_ref<void(BatchId, const Charge *)> Visit) const;
  /// Infinite if a batch comes before one that it takes from.
  double costOf(const Order &Sequence) const;
  void keepInRing(Charge &C);
  BatchId addRinses(BatchId Fluid, double Impurity, SMLoc Loc,
                    Table<Batch> &Into);

  Design &D;
  Assay &A;
  Table<char, Batch> NeedsRing, IsHot;
  Table<double, Batch> Minutes;
  NameGenerator RinseNames{D, "rinse"};
};
} // namespace

static bool runs(const Assay &A, const Batch &B, OperationKind Kind) {
  return any_of(B.Runs,
                [&](OperationId Op) { return A.Operations[Op].Kind == Kind; });
}

WorkOrderer::WorkOrderer(Design &D) : D(D), A(D.assay()) {
  const Budget *Detectors = A.budgetFor(ModuleKind::Detector);
  // The ring is one place to read, and each loop another.
  unsigned Places = 1;
  for (const Batch &B : A.Batches) {
    bool Needs = B.mixes() || !B.Charges.front().isStored() ||
                 runs(A, B, OperationKind::Filter);
    if (!Needs && Detectors && runs(A, B, OperationKind::Detect))
      Needs = ++Places > Detectors->Most;
    NeedsRing.add(Needs);
    IsHot.add(isHot(A, B));
    Millis Time = 0;
    for (OperationId Op : B.Runs)
      Time += A.Operations[Op].Time;
    Minutes.add(static_cast<double>(Time) / (60 * Second));
  }
}

Order WorkOrderer::depthFirst() const {
  Table<char, Batch> IsTaken(A.Batches.size()), IsDone(A.Batches.size()),
      FollowsHeat = IsHot;
  for (BatchId Id : A.Batches.ids())
    for (const Charge &C : A.Batches[Id].Charges)
      if (C.isStored()) {
        IsTaken[C.From] = true;
        FollowsHeat[Id] = FollowsHeat[Id] || FollowsHeat[C.From];
      }
  Order Sequence, Pending;
  copy_if(reverse(A.Batches.ids()), std::back_inserter(Pending),
          [&](BatchId Id) { return !IsTaken[Id]; });
  // Heated fluids are made first, so that no other waits through their heat,
  // and the greatest charge last, so that it is still in the ring.
  auto RankOf = [&](const Charge &C) {
    return std::pair(!FollowsHeat[C.From], C.Parts);
  };
  while (!Pending.empty()) {
    const Charge *Next = nullptr;
    for (const Charge &C : A.Batches[Pending.back()].Charges)
      if (C.isStored() && !IsDone[C.From] &&
          (!Next || RankOf(C) < RankOf(*Next)))
        Next = &C;
    if (Next) {
      Pending.push_back(Next->From);
      continue;
    }
    IsDone[Pending.back()] = true;
    Sequence.push_back(Pending.back());
    Pending.pop_back();
  }
  return Sequence;
}

void WorkOrderer::followRing(
    const Order &Sequence,
    function_ref<void(BatchId, const Charge *)> Visit) const {
  // A batch that stands in loops may take the ring's fluid along, so each batch
  // has the one that last filled the ring, if it can inherit from it.
  Table<BatchId, Batch> Inherits(A.Batches.size());
  BatchId Holder;
  for (BatchId Id : Sequence) {
    const Batch &B = A.Batches[Id];
    if (!NeedsRing[Id]) {
      Inherits[Id] = Inherits[B.Charges.front().From];
      Holder = B.isDelivery() ? BatchId() : Holder;
      continue;
    }
    bool Fills =
        any_of(B.Charges, [](const Charge &C) { return !C.isStored(); });
    const Charge *Best = nullptr;
    for (const Charge &C : B.Charges)
      if ((Fills ? !C.isStored()
                 : Holder.isValid() && Inherits[C.From] == Holder) &&
          (!Best || C.Parts > Best->Parts))
        Best = &C;
    Visit(Id, Best);
    Inherits[Id] = Holder = B.isDelivery() ? BatchId() : Id;
  }
}

double WorkOrderer::costOf(const Order &Sequence) const {
  Table<unsigned, Batch> UsesLeft(A.Batches.size());
  for (BatchId Id : Sequence)
    for (const Charge &C : A.Batches[Id].Charges)
      if (C.isStored())
        ++UsesLeft[C.From];
  Table<char, Batch> IsDone(A.Batches.size());
  double Cost = 0;
  unsigned Stored = 0, MostStored = 0;
  for (BatchId Id : Sequence) {
    for (const Charge &C : A.Batches[Id].Charges) {
      if (C.isStored() && !IsDone[C.From])
        return INFINITY;
      Stored -= C.isStored() && --UsesLeft[C.From] == 0;
    }
    Cost += Stored * (HotWaitCost * IsHot[Id] + WaitCost +
                      WaitCostPerMinute * std::min(Minutes[Id], LongWait));
    IsDone[Id] = true;
    Stored += UsesLeft[Id] != 0;
    MostStored = std::max(MostStored, Stored);
  }
  // The loops of a batch grow as the share in its ring shrinks.
  followRing(Sequence, [&](BatchId Id, const Charge *InRing) {
    Cost += InRing ? 1 / A.Batches[Id].shareOf(*InRing) : ReloadCost;
  });
  return Cost + StoreCost * MostStored;
}

Order WorkOrderer::improve(Order Start, int64_t Moves, Random &Rng) const {
  Order Best = Start, Current = std::move(Start);
  double BestCost = costOf(Best), Cost = BestCost;
  const int Count = static_cast<int>(Best.size());
  Order Next;
  // Two neighbouring runs of batches change places; short ones most often.
  auto SwapRuns = [&] {
    auto RunOf = [&](int Most) { return Rng.between(1, Rng.between(1, Most)); };
    int Middle = Rng.between(1, Count - 1), First = Middle - RunOf(Middle),
        Last = Middle + RunOf(Count - Middle);
    Next = Current;
    std::rotate(Next.begin() + First, Next.begin() + Middle,
                Next.begin() + Last);
    return true;
  };
  anneal("work order", linearCooling(ReloadCost / 2, Count > 1 ? Moves : 0),
         Rng, SwapRuns, [&](double Allowance) {
           const double NextCost = costOf(Next);
           if (NextCost > Cost + Allowance)
             return false;
           std::swap(Current, Next);
           Cost = NextCost;
           // A tie goes to the order of the protocol.
           if (Cost < BestCost - 1e-9)
             std::tie(Best, BestCost) = std::pair(Current, Cost);
           return true;
         });
  return Best;
}

void WorkOrderer::keepInRing(Charge &C) {
  for (Charge *Link = &C;; Link = &A.Batches[Link->From].Charges.front()) {
    Link->InRing = true;
    if (!Link->isStored() || NeedsRing[Link->From])
      return;
  }
}

/// Each rinse mixes the ring with spare loops of the fluid. Returns the last.
BatchId WorkOrderer::addRinses(BatchId Fluid, double Impurity, SMLoc Loc,
                               Table<Batch> &Into) {
  Charge Ring, Spare;
  Ring.Port = D.firstOf(ModuleKind::Drive);
  Ring.InRing = true;
  Spare.From = Fluid;
  Spare.Parts =
      std::ceil(10 * (std::pow(Impurity, -1.0 / RinsesPerReload) - 1)) / 10;
  for (int I = 0; I != RinsesPerReload; ++I) {
    Ring.From = Into.add({RinseNames.next(), {Ring, Spare}, {}, {}, true, Loc});
    Ring.Port = {};
  }
  return Ring.From;
}

unsigned WorkOrderer::apply(const Order &Sequence) {
  Table<char, Batch> Reloads(A.Batches.size());
  for (Batch &B : A.Batches)
    for (Charge &C : B.Charges)
      C.InRing = false;
  followRing(Sequence, [&](BatchId Id, const Charge *InRing) {
    std::vector<Charge> &Charges = A.Batches[Id].Charges;
    if (InRing)
      keepInRing(Charges[InRing - Charges.data()]);
    Reloads[Id] = !InRing;
  });
  const unsigned Count = count(Reloads, true);
  const double Impurity = std::clamp(TotalImpurity / std::max(Count, 1U),
                                     LeastImpurity, MostImpurity);
  Table<Batch> Ordered;
  Table<BatchId, Batch> NewId(A.Batches.size());
  for (BatchId Id : Sequence) {
    Batch B = A.Batches[Id];
    for (Charge &C : B.Charges)
      C.From = C.isStored() ? NewId[C.From] : C.From;
    if (Reloads[Id]) {
      Charge &Most = *std::max_element(
          B.Charges.begin(), B.Charges.end(),
          [](const Charge &X, const Charge &Y) { return X.Parts < Y.Parts; });
      Most.From = addRinses(Most.From, Impurity, B.Loc, Ordered);
      Most.InRing = true;
    }
    NewId[Id] = Ordered.add(std::move(B));
  }
  A.Batches = std::move(Ordered);
  return Count;
}

static Error orderWork(Design &D, PassContext &Context) {
  if (stageOf(D) > Stage::Scheduled)
    return Error::success();
  WorkOrderer Orderer(D);
  Random Rng(Context.Seed);
  // A move takes time in proportion to the batches, and few need few moves.
  const auto Count = static_cast<int64_t>(D.assay().Batches.size());
  const int64_t Moves =
      Context.option("effort") * std::min(Count * Count, 20000 / Count);
  Context.count("reloads of the ring", Orderer.apply(Orderer.improve(
                                           Orderer.depthFirst(), Moves, Rng)));
  return Error::success();
}

const PassInfo mfdc::OrderWorkPass = {
    "order-work",
    "orders the batches so that fluids wait little, and never through "
    "another's heat if that can be avoided",
    Stage::Scheduled,
    orderWork,
    {{"effort", 30, 0, 100000, "how long to search; 0 goes depth first"}},
    PassInfo::Seeded | PassInfo::ForGeometricAssays};
