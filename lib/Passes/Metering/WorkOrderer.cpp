//===- WorkOrderer.cpp - The order of the batches -------------------------===//

#include "Passes/Metering/WorkOrderer.h"
#include "Analysis/Heating.h"
#include "IR/BatchRole.h"
#include "Passes/Metering/Homes.h"
#include "Passes/Solvers/Annealing.h"
#include <cmath>
#include <map>

using namespace llvm;
using namespace mfdc;

/// What it costs that a fluid waits through a hot step, or a warm or cold one.
constexpr double HotWaitCost = 100, MildWaitCost = 4;
/// What a reload of the ring costs, and one more fluid in store at once.
constexpr double ReloadCost = 10, StoreCost = 1;
/// What it costs that a fluid waits for a batch, and for each of its minutes up
/// to the tenth.
constexpr double WaitCost = 0.2, WaitCostPerMinute = 0.2, LongWait = 10;

/// The walls keep some of a strong fluid, and give it to the next. So it costs
/// that a reading follows one of so many times its level, though less than a
/// wait.
constexpr double DescentCost = 0.15, Descent = 1.5;
/// An input that some reading lacks counts as varying so many times more.
constexpr double BlankRange = 3;

/// The buffer that a reload leaves in the ring: at most, in all reloads of an
/// assay together, and at least, since purity takes long loops.
constexpr double MostImpurity = 0.02, TotalImpurity = 0.06,
                 LeastImpurity = 0.007;

/// What a missed deadline costs, besides one for each minute that it is late.
/// The times are rough, so it also costs a little to come near one.
constexpr double LateCost = 300, NearCost = 20;
/// About how many seconds a fill, a mix and a reload take.
constexpr double FillSeconds = 10, MixSeconds = 25, ReloadSeconds = 150;

static bool runs(const Assay &A, const Batch &B, OperationKind Kind) {
  return any_of(B.Runs,
                [&](OperationId Op) { return A.Operations[Op].Kind == Kind; });
}

static double secondsOf(const Assay &A, ArrayRef<OperationId> Runs) {
  Millis Time = 0;
  for (OperationId Op : Runs)
    Time += A.Operations[Op].Time;
  return static_cast<double>(Time) / Second;
}

static double stageCostOf(const Assay &A, const Operation &Op) {
  if (!heatsStage(Op) || isAmbient(Op.Temperature) || Op.Temperature == A.Held)
    return 0;
  return isHot(Op) ? HotWaitCost : MildWaitCost;
}

WorkOrderer::WorkOrderer(const Assay &A)
    : A(A), Members(A.Batches.size()), StageCost(A.Batches.size()),
      LeavesRing(A.Batches.size()), Seconds(A.Batches.size()),
      Deadlines(A.Batches.size()) {
  // Lanes share the flow from a port, so their fills take longer.
  const unsigned Lanes = A.lanes();
  for (BatchId Id : A.Batches.ids()) {
    const Batch &B = A.Batches[Id];
    const BatchId First = A.cohortOf(Id);
    Members[First].push_back(Id);
    for (OperationId Op : B.Runs)
      StageCost[First] =
          std::max(StageCost[First], stageCostOf(A, A.Operations[Op]));
    LeavesRing[First] = LeavesRing[First] || A.isHeatedLocally(B);
    Seconds[First] = std::max(Seconds[First], secondsOf(A, B.Runs));
    Prelude.add(FillSeconds * Lanes *
                static_cast<double>(is<role::Deliver>(B) +
                                    count_if(B.Charges, [](const Charge &C) {
                                      return !C.isStored();
                                    })));
  }

  // The ring is one place to read, and each loop another.
  const Budget *Detectors = A.budgetFor(ModuleKind::Detector);
  auto StandsInLoops = [&](BatchId Id) {
    return Members[Id].size() != 1 || LeavesRing[Id];
  };
  auto Reads = [&](BatchId Id) {
    return runs(A, A.Batches[Id], OperationKind::Detect);
  };
  unsigned Places = 1 + count_if(A.Batches.ids(), [&](BatchId Id) {
                      return StandsInLoops(Id) && Reads(Id);
                    });
  for (BatchId Id : A.Batches.ids()) {
    const Batch &B = A.Batches[Id];
    bool Needs = B.Charges.size() > 1 || !B.Charges.front().isStored() ||
                 runs(A, B, OperationKind::Filter);
    if (!Needs && Detectors && !StandsInLoops(Id) && Reads(Id))
      Needs = ++Places * Lanes > Detectors->Most;
    NeedsRing.add(Needs);
  }
  findDeadlines();
  findLevels();
}

void WorkOrderer::findLevels() {
  Table<std::map<ModuleId, double>, Batch> Contents;
  std::vector<BatchId> Read;
  for (const Batch &B : A.Batches) {
    std::map<ModuleId, double> Own;
    for (const Charge &C : B.liquids())
      for (auto [Port, Share] : C.isStored()
                                    ? Contents[C.From]
                                    : std::map<ModuleId, double>{{C.Port, 1}})
        Own[Port] += Share * B.shareOf(C);
    const BatchId Id = Contents.add(std::move(Own));
    if (any_of(B.Runs,
               [&](OperationId Op) { return A.Operations[Op].isRead(); }))
      Read.push_back(Id);
  }

  std::map<ModuleId, std::vector<double>> Shares;
  for (BatchId Id : Read)
    for (auto [Port, Share] : Contents[Id])
      Shares[Port].push_back(Share);
  // The standard is the input whose share varies most, or that a blank lacks.
  ModuleId Standard;
  double Widest = Descent;
  for (const auto &[Port, Own] : Shares) {
    const auto [Least, Most] = std::minmax_element(Own.begin(), Own.end());
    const double Range =
        *Most / *Least * (Own.size() < Read.size() ? BlankRange : 1);
    if (Range > Widest)
      std::tie(Standard, Widest) = std::pair(Port, Range);
  }
  Levels.resize(A.Batches.size());
  for (BatchId Id : Standard.isValid() ? makeArrayRef(Read) : None)
    Levels[Id] = Contents[Id][Standard];
}

void WorkOrderer::findDeadlines() {
  // Each result's batch, and how long that goes on after the result is ready.
  Table<std::pair<BatchId, double>, Operation> Made(A.Operations.size());
  for (BatchId Id : A.Batches.ids())
    for (ArrayRef<OperationId> Rest = A.Batches[Id].Runs; !Rest.empty();) {
      const OperationId Own = Rest.front();
      Rest = Rest.drop_front();
      Made[Own] = {A.cohortOf(Id), secondsOf(A, Rest)};
      const Operation &Op = A.Operations[Own];
      for (OperationId Operand : Op.Within ? makeArrayRef(Op.Operands) : None)
        if (auto [Maker, Tail] = Made[Operand];
            Maker.isValid() && Maker != Id) {
          Deadlines[A.cohortOf(Id)].push_back(
              {Maker,
               std::max(0.0, static_cast<double>(*Op.Within) / Second - Tail -
                                 Prelude[Id]),
               Op.Loc});
          HasDeadlines = true;
        }
    }
}

void WorkOrderer::hasten(Random &Rng) {
  constexpr double MostWeight = 30;
  std::map<const char *, double> Weights;
  for (std::vector<Deadline> &Own : Deadlines)
    for (Deadline &Each : Own)
      Each.Weight = Weights
                        .try_emplace(Each.Loc.getPointer(),
                                     std::pow(MostWeight, Rng.unit()))
                        .first->second;
}

Order WorkOrderer::depthFirst() const {
  Table<char, Batch> IsTaken(A.Batches.size()), IsDone(A.Batches.size()),
      FollowsHeat;
  for (double Cost : StageCost)
    FollowsHeat.add(Cost == HotWaitCost);
  for (BatchId Id : A.Batches.ids())
    for (const Charge &C : A.Batches[Id].Charges)
      if (C.isStored()) {
        IsTaken[A.cohortOf(C.From)] = true;
        FollowsHeat[Id] = FollowsHeat[Id] || FollowsHeat[A.cohortOf(C.From)];
      }
  Order Sequence, Pending;
  copy_if(reverse(A.Batches.ids()), std::back_inserter(Pending),
          [&](BatchId Id) { return !IsTaken[Id] && !Members[Id].empty(); });
  // Heated fluids are made first, so that no other waits through their heat,
  // and the greatest charge last, so that it is still in the ring.
  auto RankOf = [&](const Charge &C) {
    const Batch &Maker = A.Batches[C.From];
    const bool IsEarlyFill = HasDeadlines && Maker.Runs.empty() &&
                             !Maker.Charges.back().isStored() &&
                             !isPumped(Maker);
    return std::tuple(!IsEarlyFill, !FollowsHeat[A.cohortOf(C.From)],
                      C.IsSieved ? 0 : C.Parts);
  };
  while (!Pending.empty()) {
    const Charge *Next = nullptr;
    for (BatchId Id : Members[Pending.back()])
      for (const Charge &C : A.Batches[Id].Charges)
        if (C.isStored() && !IsDone[A.cohortOf(C.From)] &&
            (!Next || RankOf(C) < RankOf(*Next)))
          Next = &C;
    if (Next) {
      Pending.push_back(A.cohortOf(Next->From));
      continue;
    }
    IsDone[Pending.back()] = true;
    Sequence.push_back(Pending.back());
    Pending.pop_back();
  }
  llvm::stable_sort(Sequence, [&](BatchId X, BatchId Y) {
    return Stretches[X] < Stretches[Y];
  });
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
    // Only the first way of an 'if' always finds the ring as it was left.
    if (Holder.isValid() && Stretches[Holder] != Stretches[Id] &&
        !(Stretches[Holder] + 1 == Stretches[Id] && B.In.isValid() &&
          A.Sections[B.In].If &&
          A.Sections[B.In].Within == A.Batches[Holder].In))
      Holder = {};
    if (!NeedsRing[Id]) {
      for (BatchId Member : Members[Id])
        Inherits[Member] = Inherits[A.Batches[Member].Charges.front().From];
      Holder = is<role::Deliver>(B) || LeavesRing[Id] ? BatchId() : Holder;
      continue;
    }
    bool Fills =
        any_of(B.Charges, [](const Charge &C) { return !C.isStored(); });
    const Charge *Best = nullptr;
    for (const Charge &C : B.liquids())
      if ((Fills ? !C.isStored()
                 : Holder.isValid() && Inherits[C.From] == Holder) &&
          (!Best || C.Parts > Best->Parts))
        Best = &C;
    Visit(Id, Best);
    Inherits[Id] = Holder = is<role::Deliver>(B) ? BatchId() : Id;
  }
}

bool WorkOrderer::followStore(
    const Order &Sequence,
    function_ref<void(BatchId, unsigned, unsigned)> Visit) const {
  Table<unsigned, Batch> UsesLeft(A.Batches.size());
  for (const Batch &B : A.Batches)
    for (const Charge &C : B.Charges)
      if (C.isStored())
        ++UsesLeft[C.From];
  Table<char, Batch> IsDone(A.Batches.size());
  unsigned Stored = 0, Stretch = 0;
  for (BatchId First : Sequence) {
    if (std::exchange(Stretch, Stretches[First]) > Stretches[First])
      return false;
    for (BatchId Id : Members[First])
      for (const Charge &C : A.Batches[Id].Charges) {
        if (C.isStored() && !IsDone[C.From])
          return false;
        Stored -= C.isStored() && --UsesLeft[C.From] == 0;
      }
    const unsigned Waiting = Stored;
    for (BatchId Id : Members[First]) {
      IsDone[Id] = true;
      Stored += UsesLeft[Id] != 0;
    }
    Visit(First, Waiting, Stored);
  }
  return true;
}

double WorkOrderer::latenessOf(const Order &Sequence) const {
  Table<double, Batch> End(A.Batches.size()), Reload(A.Batches.size());
  followRing(Sequence, [&](BatchId Id, const Charge *InRing) {
    Reload[Id] = InRing ? 0 : ReloadSeconds;
  });
  double Now = 0, Cost = 0;
  for (BatchId Id : Sequence) {
    Now += Reload[Id];
    for (const Deadline &Each : Deadlines[Id])
      if (const double Wait = Now - End[Each.After]; Each.Weight)
        Cost += *Each.Weight * LateCost * std::log1p(Wait / FillSeconds);
      else if (Wait > Each.Seconds)
        Cost += LateCost + (Wait - Each.Seconds) / 60;
      else
        Cost += NearCost * Wait / (Each.Seconds + 1);
    End[Id] = Now += Prelude[Id] + Seconds[Id] +
                     (A.Batches[Id].Charges.size() > 1 ? MixSeconds : 0);
  }
  return Cost;
}

double WorkOrderer::costOf(const Order &Sequence) const {
  double Cost = 0;
  unsigned MostStored = 0;
  if (!followStore(
          Sequence, [&](BatchId Id, unsigned Waiting, unsigned Stored) {
            Cost += Waiting *
                    (StageCost[Id] + WaitCost +
                     WaitCostPerMinute * std::min(Seconds[Id] / 60, LongWait));
            MostStored = std::max(MostStored, Stored);
          }))
    return INFINITY;
  // The loops of a batch grow as the share in its ring shrinks.
  followRing(Sequence, [&](BatchId Id, const Charge *InRing) {
    Cost += InRing ? 1 / A.Batches[Id].shareOf(*InRing) : ReloadCost;
  });
  double Last = 0;
  for (BatchId Id : Sequence)
    if (Levels[Id])
      Cost += DescentCost *
              (std::exchange(Last, *Levels[Id]) > Descent * *Levels[Id]);
  return Cost + StoreCost * MostStored +
         (HasDeadlines ? latenessOf(Sequence) : 0);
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

Order WorkOrderer::search(int64_t Effort, Random &Rng) const {
  // A move takes time in proportion to the batches, and few need few moves.
  const auto Count = static_cast<int64_t>(A.Batches.size());
  return improve(depthFirst(), Effort * std::min(Count * Count, 20000 / Count),
                 Rng);
}

std::vector<BatchId> WorkOrderer::spoilers(const Order &Sequence) const {
  std::vector<BatchId> Found;
  followStore(Sequence, [&](BatchId First, unsigned Waiting, unsigned) {
    if (Waiting != 0 && StageCost[First] == HotWaitCost)
      append_range(Found, Members[First]);
  });
  return Found;
}

/// Each rinse mixes the ring with spare loops of the fluid. Returns the last.
static BatchId addRinses(BatchId Fluid, ModuleId Drive, double Impurity,
                         const Batch &For, NameGenerator &Names,
                         Table<Batch> &Into) {
  Charge Ring, Spare;
  Ring.Port = Drive;
  Ring.InRing = true;
  Spare.From = Fluid;
  Spare.Parts =
      std::ceil(10 * (std::pow(Impurity, -1.0 / RinsesPerReload) - 1)) / 10;
  for (int I = 0; I != RinsesPerReload; ++I) {
    Ring.From = Into.add(
        {Names.next(), {Ring, Spare}, {}, {}, true, For.Loc, {}, For.In});
    Ring.Port = {};
  }
  return Ring.From;
}

Table<Batch> WorkOrderer::apply(const Order &Sequence, const Design &D) const {
  Table<Batch> Batches = A.Batches;
  for (Batch &B : Batches)
    for (Charge &C : B.Charges)
      C.InRing = false;
  Table<char, Batch> Reloads(Batches.size());
  followRing(Sequence, [&](BatchId Id, const Charge *InRing) {
    Reloads[Id] = !InRing;
    // The ring's fluid stays there through the batches that only stand.
    for (Charge *Link =
             InRing
                 ? &Batches[Id].Charges[InRing - A.Batches[Id].Charges.data()]
                 : nullptr;
         Link; Link = Link->isStored() && !NeedsRing[Link->From]
                          ? &Batches[Link->From].Charges.front()
                          : nullptr)
      Link->InRing = true;
  });
  const double Impurity = std::clamp(
      TotalImpurity /
          std::max<double>(1, static_cast<double>(count(Reloads, true))),
      LeastImpurity, MostImpurity);

  const Homes Tied(A);
  NameGenerator RinseNames(D, "rinse");
  Table<Batch> Ordered;
  Table<BatchId, Batch> NewId(Batches.size());
  for (BatchId First : Sequence)
    for (BatchId Id : Members[First]) {
      Batch &B = Batches[Id];
      for (Charge &C : B.Charges)
        C.From = C.isStored() ? NewId[C.From] : C.From;
      B.With = Id == First ? BatchId() : NewId[First];
      if (Reloads[Id]) {
        Charge &Most = *std::max_element(
            B.Charges.begin(), B.Charges.begin() + B.liquids().size(),
            [&](const Charge &X, const Charge &Y) {
              // A fluid that has a home has no copies to spare.
              auto RankOf = [&](const Charge &C) {
                return std::pair(
                    !Tied.Of[A.Batches[Id].Charges[&C - B.Charges.data()].From]
                         .isValid(),
                    C.Parts);
              };
              return RankOf(X) < RankOf(Y);
            });
        Most.From = addRinses(Most.From, D.firstOf(ModuleKind::Drive), Impurity,
                              B, RinseNames, Ordered);
        Most.InRing = true;
      }
      NewId[Id] = Ordered.add(std::move(B));
    }
  return Ordered;
}
