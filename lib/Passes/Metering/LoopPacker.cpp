//===- LoopPacker.cpp - Loops for the charges -----------------------------===//

#include "Passes/Metering/LoopPacker.h"
#include "IR/BatchRole.h"
#include "Passes/Metering/Homes.h"
#include <cmath>
#include <map>

using namespace llvm;
using namespace mfdc;

/// The sizes tried for each batch, and the free loops that one charge may join.
constexpr size_t MostCandidates = 24, MostJoined = 4;
/// The most units that a frugal packing gives the ring.
constexpr int MostUnits = 6;
/// Bounds the search among sets of free loops.
constexpr int MostSubsets = 300;
/// A stored liquid that washes is so many times the trap, whose buffer dilutes
/// it.
constexpr double WashPerTrap = 50;

namespace {
/// One way to give the charges of a mix their loops.
struct Plan {
  /// A loop that a charge gets. It is new if Of is invalid, and is split off
  /// from Of if it is smaller.
  struct Piece {
    size_t ForCharge;
    LoopId Of;
    double Size;
    bool IsSplitOff;
  };
  size_t InRing = 0;
  std::vector<Piece> Pieces;
  double Cost = INFINITY;
};

class LoopPacker {
public:
  LoopPacker(const Assay &A, const PackingGoals &Goals, Random &Rng)
      : A(A), Result{A.Batches, {}}, Goals(Goals), Rng(Rng),
        Kept(A.Batches.size()) {}
  Packing run();

private:
  double sizeOf(ArrayRef<LoopId> Loops) const;
  LoopId addLoop(double Size);
  LoopId splitOff(LoopId Whole, double Size);
  double sizeToSuit(const Charge &C, double Least);
  void topUp(Charge &C, double Least);

  std::vector<double> sizesToTry(const Batch &B, size_t InRing,
                                 ArrayRef<LoopId> Keep, double Least);
  bool placeKept(ArrayRef<LoopId> Keep, MutableArrayRef<double> Room,
                 ArrayRef<double> Slack, Plan &P);
  std::vector<LoopId> findSubset(ArrayRef<LoopId> Among, double Size,
                                 double Slack) const;
  bool splitFree(size_t ForCharge, std::vector<LoopId> &Left,
                 MutableArrayRef<double> Room, ArrayRef<double> Slack,
                 Plan &P) const;
  Plan tryMix(const Batch &B, size_t InRing, double Total,
              ArrayRef<LoopId> Keep, const Charge *AtHome = nullptr);
  void follow(const Plan &P, Batch &B);
  void packMix(Batch &B, ArrayRef<LoopId> Keep);
  std::vector<LoopId> &homeOf(BatchId Member);
  void packFeed(Batch &B, const Charge &AtHome, ArrayRef<LoopId> Keep);
  bool takesAllOfHome(BatchId Id) const;
  void keep(BatchId Maker, ArrayRef<LoopId> Loops);
  void packSieving(Batch &B, ArrayRef<LoopId> Keep);

  const Assay &A;
  const Table<char, Operation> IsUrgent = A.urgent();
  Packing Result;
  const PackingGoals &Goals;
  Random &Rng;
  /// The loops in which later batches expect each batch's result.
  Table<std::vector<LoopId>, Batch> Kept;
  /// The loops that hold nothing across the batch in hand, largest first.
  std::vector<LoopId> Free;
  const Homes Tied{A};
  /// By the first batch of each, for as long as that is still to come.
  std::map<BatchId, std::vector<LoopId>> HomeLoops;
};
} // namespace

double LoopPacker::sizeOf(ArrayRef<LoopId> Loops) const {
  double Total = 0;
  for (LoopId L : Loops)
    Total += Result.Sizes[L];
  return Total;
}

LoopId LoopPacker::addLoop(double Size) { return Result.Sizes.add(Size); }

/// The later batches that use the whole loop use both of its parts.
LoopId LoopPacker::splitOff(LoopId Whole, double Size) {
  Result.Sizes[Whole] -= Size;
  LoopId Part = addLoop(Size);
  for (Batch &B : Result.Batches)
    for (Charge &C : B.Charges)
      if (is_contained(C.Loops, Whole))
        C.Loops.push_back(Part);
  for (std::vector<LoopId> &Home : make_second_range(HomeLoops))
    if (is_contained(Home, Whole))
      Home.push_back(Part);
  return Part;
}

/// A size for a new loop: the least, or by chance one that the mix which makes
/// its fluid needs anyway.
double LoopPacker::sizeToSuit(const Charge &C, double Least) {
  const Batch *Maker = &Result.Batches[C.From];
  while (!isPumped(*Maker) && Maker->Charges.front().isStored())
    Maker = &Result.Batches[Maker->Charges.front().From];
  const size_t Chosen = Rng.below(Maker->Charges.size());
  if (Maker->Charges[Chosen].InRing || is<role::Sieve>(*Maker))
    return Least;
  return std::max(Least,
                  Maker->Charges[Chosen].Parts / Maker->ringCharge()->Parts);
}

/// Adds loops to a stored charge until they hold at least so much.
void LoopPacker::topUp(Charge &C, double Least) {
  const double Lacking = Least - sizeOf(C.Loops);
  if (Lacking <= 0)
    return;
  std::vector<LoopId> Found = findSubset(Free, 1.25 * Lacking, Lacking / 4);
  // A larger loop than needed makes the batch before it larger, too.
  auto Larger = find_if(reverse(Free), [&](LoopId L) {
    return Result.Sizes[L] >= Lacking && Result.Sizes[L] <= Lacking + 1;
  });
  if (Found.empty())
    Found = {Larger != Free.rend() && Rng.unit() > Goals.Noise / 4
                 ? *Larger
                 : addLoop(sizeToSuit(C, std::max(Lacking, Goals.LeastLoop)))};
  for (LoopId L : Found)
    erase_value(Free, L);
  append_range(C.Loops, Found);
}

/// Sizes of the whole batch at which a charge is just some loops that exist.
std::vector<double> LoopPacker::sizesToTry(const Batch &B, size_t InRing,
                                           ArrayRef<LoopId> Keep,
                                           double Least) {
  std::vector<LoopId> Usable = Keep.vec();
  append_range(Usable, Free);
  std::vector<double> Sums{0, Goals.LeastLoop, sizeOf(Keep)};
  for (LoopId L : Usable) {
    Sums.push_back(Result.Sizes[L]);
    if (LoopId Other = Usable[Rng.below(Usable.size())]; Other != L)
      Sums.push_back(Result.Sizes[L] + Result.Sizes[Other]);
  }
  std::vector<double> Totals;
  for (size_t I = 0; I != B.Charges.size(); ++I)
    for (double Sum : Sums)
      if (double Total = (Sum + (I == InRing)) / B.shareOf(B.Charges[I]);
          Total > Least * (1 + 1e-9) && Total < 2 * Least + 1)
        Totals.push_back(Total);
  Rng.shuffle(Totals);
  Totals.resize(std::min(Totals.size(), MostCandidates));
  if (Goals.IsFrugal && Rng.below(2) != 0) {
    const Charge &Smallest = *std::min_element(
        B.Charges.begin(), B.Charges.end(),
        [](const Charge &X, const Charge &Y) { return X.Parts < Y.Parts; });
    if (const double Total =
            1 / B.shareOf(Smallest) / Rng.between(1, MostUnits);
        Total > Least)
      return {Total};
  }
  Totals.push_back(Least);
  return Totals;
}

/// Shares out the loops that must hold the result, and splits those that fit no
/// charge.
bool LoopPacker::placeKept(ArrayRef<LoopId> Keep, MutableArrayRef<double> Room,
                           ArrayRef<double> Slack, Plan &P) {
  for (LoopId L : Keep)
    for (double Size = Result.Sizes[L];;) {
      std::optional<size_t> Exact, Roomy, Partial;
      const size_t First = Rng.below(Room.size());
      for (size_t Turn = 0; Turn != Room.size(); ++Turn) {
        const size_t I = (First + Turn) % Room.size();
        if (std::abs(Room[I] - Size) <= Slack[I])
          Exact = I;
        else if (Room[I] - Size >= Goals.LeastLoop)
          Roomy = I;
        else if (std::min(Room[I], Size - Room[I]) >= Goals.LeastLoop &&
                 (!Partial || Room[I] > Room[*Partial]))
          Partial = I;
      }
      if (std::optional<size_t> Whole = Exact ? Exact : Roomy) {
        P.Pieces.push_back({*Whole, L, Size, false});
        Room[*Whole] -= Size;
        break;
      }
      if (!Partial)
        return false;
      P.Pieces.push_back({*Partial, L, Room[*Partial], true});
      Size -= std::exchange(Room[*Partial], 0);
    }
  return true;
}

/// Some of these loops, which are largest first, that add up to Size; or none.
std::vector<LoopId> LoopPacker::findSubset(ArrayRef<LoopId> Among, double Size,
                                           double Slack) const {
  std::vector<LoopId> Chosen;
  int Tries = MostSubsets;
  auto Extend = [&](auto &Self, size_t From, double Left) -> bool {
    for (size_t I = From; I != Among.size() && Tries > 0; ++I) {
      const double Own = Result.Sizes[Among[I]];
      if (Own * static_cast<double>(MostJoined - Chosen.size()) < Left - Slack)
        break;
      if (Own > Left + Slack)
        continue;
      --Tries;
      Chosen.push_back(Among[I]);
      if (Own >= Left - Slack || Self(Self, I + 1, Left - Own))
        return true;
      Chosen.pop_back();
    }
    return false;
  };
  Extend(Extend, 0, Size);
  return Chosen;
}

/// Cuts a free loop in two, where one part fills a charge and the rest a later
/// one.
bool LoopPacker::splitFree(size_t ForCharge, std::vector<LoopId> &Left,
                           MutableArrayRef<double> Room, ArrayRef<double> Slack,
                           Plan &P) const {
  for (LoopId L : Left)
    for (size_t Other = ForCharge + 1; Other != Room.size(); ++Other)
      if (std::abs(Result.Sizes[L] - Room[ForCharge] - Room[Other]) <=
              Slack[Other] &&
          std::min(Room[ForCharge], Room[Other]) >= Goals.LeastLoop) {
        P.Pieces.push_back(
            {ForCharge, L, std::exchange(Room[ForCharge], 0), true});
        P.Pieces.push_back({Other, L, std::exchange(Room[Other], 0), false});
        erase_value(Left, L);
        return true;
      }
  return false;
}

Plan LoopPacker::tryMix(const Batch &B, size_t InRing, double Total,
                        ArrayRef<LoopId> Keep, const Charge *AtHome) {
  Plan P;
  P.InRing = InRing;
  SmallVector<double> Room, Slack;
  double Stored = 0;
  for (const Charge &C : B.Charges) {
    Room.push_back(
        &C == AtHome ? 0 : Total * B.shareOf(C) - (Room.size() == InRing));
    Slack.push_back(Total * B.shareOf(C) * Goals.Tolerance);
    Stored += C.isStored() ? Room.back() : 0;
  }
  if (!placeKept(Keep, Room, Slack, P))
    return P;
  std::vector<LoopId> Left = Free;
  for (size_t I = 0; I != Room.size(); ++I) {
    if (Room[I] <= Slack[I])
      continue;
    std::vector<LoopId> Found = findSubset(Left, Room[I], Slack[I]);
    if (Found.empty() && Goals.IsFrugal && splitFree(I, Left, Room, Slack, P))
      continue;
    // A new loop for only the rest may suit an earlier batch better.
    if (Found.empty() && !Left.empty() && Rng.unit() < Goals.Noise / 2)
      if (LoopId L = Left[Rng.below(Left.size())];
          Room[I] - Result.Sizes[L] >= Goals.LeastLoop)
        Found = {L};
    for (LoopId L : Found) {
      P.Pieces.push_back({I, L, Result.Sizes[L], false});
      Room[I] -= Result.Sizes[L];
      erase_value(Left, L);
    }
    if (Room[I] <= Slack[I])
      continue;
    if (Room[I] < Goals.LeastLoop * (1 - 1e-9))
      return P;
    P.Pieces.push_back({I, {}, Room[I], false});
  }
  auto NewLoops = count_if(P.Pieces, [](const Plan::Piece &Each) {
    return Each.IsSplitOff || !Each.Of.isValid();
  });
  P.Cost = static_cast<double>(NewLoops) +
           (!B.Runs.empty() && IsUrgent[B.Runs.front()] ? UrgentWeight : 1) *
               Goals.SizeCost * (Total * Total + Stored * Stored) +
           Goals.Noise * Rng.unit();
  return P;
}

void LoopPacker::packMix(Batch &B, ArrayRef<LoopId> Keep) {
  constexpr double Growth = 1.1;
  Plan Best;
  auto Consider = [&](Plan P) {
    bool IsFeasible = std::isfinite(P.Cost);
    if (P.Cost < Best.Cost)
      Best = std::move(P);
    return IsFeasible;
  };
  const Charge &Given = *B.ringCharge();
  for (size_t I = 0; I != B.Charges.size(); ++I) {
    // Any input can be the one that is filled last, but a small one is no use.
    const Charge &C = B.Charges[I];
    if (&C != &Given && (C.isStored() || 4 * C.Parts < Given.Parts))
      continue;
    double Least = std::max(1 / B.shareOf(C), 1 + sizeOf(Keep));
    for (const Charge &Other : B.Charges)
      Least = std::max(Least, Goals.LeastLoop / B.shareOf(Other));
    const std::vector<double> Totals = sizesToTry(B, I, Keep, Least);
    for (double Total : Totals)
      Consider(tryMix(B, I, Total, Keep));
    // A smaller batch would always win over one of whole units.
    if (Totals.back() != Least && std::isfinite(Best.Cost))
      break;
    while (!Consider(tryMix(B, I, Least *= Growth, Keep)) &&
           std::isfinite(Least * Least))
      ;
  }
  follow(Best, B);
}

void LoopPacker::follow(const Plan &P, Batch &B) {
  for (size_t I = 0; I != B.Charges.size(); ++I)
    B.Charges[I].InRing = I == P.InRing;
  for (const Plan::Piece &Each : P.Pieces) {
    LoopId L = !Each.Of.isValid() ? addLoop(Each.Size)
               : Each.IsSplitOff  ? splitOff(Each.Of, Each.Size)
                                  : Each.Of;
    B.Charges[Each.ForCharge].Loops.push_back(L);
    erase_value(Free, L);
  }
}

/// A home is large enough for its steepest feed to fill the ring, and by chance
/// for some loops besides.
std::vector<LoopId> &LoopPacker::homeOf(BatchId Member) {
  const auto [Home, IsNew] = HomeLoops.try_emplace(Tied.Of[Member]);
  if (!IsNew)
    return Home->second;
  double Size =
      std::max({Goals.LeastLoop, Goals.LeastTrap, Goals.LeastDelivery});
  for (BatchId Id : A.Batches.ids())
    if (const Charge *C = Tied.chargeAtHome(A.Batches, Id);
        C && Tied.Of[Id] == Home->first && is<role::Mix>(A.Batches[Id]))
      for (const Charge &Other : A.Batches[Id].Charges)
        Size = std::max(Size, (Other.InRing ? 1 : Goals.LeastLoop) * C->Parts /
                                  Other.Parts);
  constexpr double MostGrowth = 3;
  return Home->second = {addLoop(
             Size * (Rng.below(2) == 0 ? 1 : 1 + MostGrowth * Rng.unit()))};
}

/// The size of the batch follows from its home. If the rest cannot hold what
/// must be kept, the packing gets a loop that no ring has room for.
void LoopPacker::packFeed(Batch &B, const Charge &AtHome,
                          ArrayRef<LoopId> Keep) {
  const std::vector<LoopId> Home = homeOf(AtHome.From);
  std::vector<LoopId> Others;
  copy_if(Keep, std::back_inserter(Others),
          [&](LoopId L) { return !is_contained(Home, L); });
  const Plan P = tryMix(B, B.ringCharge() - B.Charges.data(),
                        (sizeOf(Home) + AtHome.InRing) / B.shareOf(AtHome),
                        Others, &AtHome);
  constexpr double Impossible = 1e9;
  if (!std::isfinite(P.Cost))
    B.Charges.front().Loops = {addLoop(Impossible)};
  else
    follow(P, B);
  append_range(B.Charges[&AtHome - B.Charges.data()].Loops, Home);
}

/// Whether a batch only reads a fluid that has a home, or is the last to need
/// it.
bool LoopPacker::takesAllOfHome(BatchId Id) const {
  const Batch &B = A.Batches[Id];
  const Charge &C = B.Charges.front();
  if (B.Charges.size() != 1 || !C.isStored() || !Tied.Of[C.From].isValid() ||
      !Kept[Id].empty())
    return false;
  return !HomeLoops.count(Tied.Of[C.From]) ||
         (!B.Runs.empty() && all_of(B.Runs, [&](OperationId Op) {
           return A.Operations[Op].Kind == OperationKind::Detect;
         }));
}

void LoopPacker::keep(BatchId Maker, ArrayRef<LoopId> Loops) {
  for (LoopId L : Loops) {
    if (!is_contained(Kept[Maker], L))
      Kept[Maker].push_back(L);
    erase_value(Free, L);
  }
}

/// Washed solids stay in their trap, which is then one of the loops that hold
/// the result. An eluate or a filtrate needs loops besides the trap.
void LoopPacker::packSieving(Batch &B, ArrayRef<LoopId> Keep) {
  Charge &Liquid = B.Charges.front(), &Solids = B.Charges.back();
  const Operation *Op =
      B.Runs.empty() ? nullptr : &A.Operations[B.Runs.front()];
  const bool IsStoredWash = Liquid.isStored() && Op && Op->replacesLiquid();
  Liquid.Loops = Keep.vec();
  if (!Keep.empty() && !IsStoredWash && !(Op && Op->dropsSolids())) {
    Solids.Loops = {Keep.front()};
    erase_value(Liquid.Loops, Keep.front());
    return;
  }
  const double Least = std::max(Goals.LeastTrap, Goals.LeastLoop);
  if (!IsStoredWash)
    return topUp(Solids, Least);
  Solids.Loops = {addLoop(Least)};
  topUp(Liquid, WashPerTrap * Least - 1);
}

Packing LoopPacker::run() {
  auto IsLarger = [&](LoopId X, LoopId Y) {
    return Result.Sizes[X] > Result.Sizes[Y];
  };
  for (size_t Index = Result.Batches.size(); Index-- != 0;) {
    const BatchId Id(Index);
    Batch &B = Result.Batches[Id];
    std::vector<LoopId> &Keep = Kept[Id];
    if (takesAllOfHome(Id)) {
      keep(B.Charges.front().From,
           B.Charges.front().Loops = homeOf(B.Charges.front().From));
      continue;
    }
    if (Tied.Of[Id].isValid())
      keep(Id, homeOf(Id));
    const Charge *AtHome = Tied.chargeAtHome(Result.Batches, Id);
    llvm::stable_sort(Keep, IsLarger);
    llvm::stable_sort(Free, IsLarger);
    auto Store = [&](double Least) {
      Charge &Last = B.Charges.back();
      Last.Loops = Keep;
      if (!Last.InRing)
        topUp(Last, Least);
    };
    onRole(
        B,
        [&](role::Mix) {
          AtHome ? packFeed(B, *AtHome, Keep) : packMix(B, Keep);
        },
        [&](role::Sieve) { packSieving(B, Keep); },
        [&](role::Rinse R) { Store(R.leastLoops()); },
        [&](role::Deliver) { Store(Goals.LeastDelivery); },
        [&](role::Hold) { Store(Goals.LeastLoop * (1 - 1e-9)); });
    for (const Charge &C : B.Charges)
      if (C.isStored())
        keep(C.From, C.Loops);
      else
        append_range(Free, C.Loops);
    for (BatchId Other : Tied.StandIns[Id])
      keep(Other, Keep);
    if (Tied.Of[Id].isValid() && Tied.Of[Id] != Id)
      for (LoopId L : homeOf(Id))
        erase_value(Free, L);
  }
  Result.IsTrap.resize(Result.Sizes.size());
  Result.IsHeater.resize(Result.Sizes.size());
  for (const Batch &B : Result.Batches)
    for (const Charge &C : B.Charges)
      for (LoopId L : C.Loops) {
        Result.IsTrap[L] = Result.IsTrap[L] || C.IsSieved;
        Result.IsHeater[L] = Result.IsHeater[L] || A.isHeatedLocally(B);
      }
  return std::move(Result);
}

Packing mfdc::packLoops(const Assay &A, const PackingGoals &Goals,
                        Random &Rng) {
  return LoopPacker(A, Goals, Rng).run();
}
