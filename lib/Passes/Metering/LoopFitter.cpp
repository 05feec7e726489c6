//===- LoopFitter.cpp - Batches in loops that exist -----------------------===//

#include "Passes/Metering/LoopFitter.h"
#include "IR/BatchRole.h"
#include "IR/Library/RingCapacity.h"
#include "Passes/Metering/RingSizer.h"
#include "Support/Diagnostics.h"
#include "llvm/ADT/StringExtras.h"
#include <set>

using namespace llvm;
using namespace mfdc;

namespace {
/// A bit for each loop.
using LoopSet = uint64_t;

/// One way to place a batch: the loops of each charge.
struct Fit {
  SmallVector<LoopSet, 2> Loops;
  /// The charge that has the ring; past the last if none has.
  size_t InRing = 0;
};

class LoopFitter {
public:
  LoopFitter(const Assay &A, const Design &Chip, double Tolerance);
  Expected<Table<Batch>> run();

private:
  /// All subsets of so many loops are listed. A batch tries so many fits, and
  /// the whole search looks at so many subsets.
  static constexpr size_t MostListed = 16, MostFits = 24;
  static constexpr int64_t MostWork = 40000000;

  double sizeOf(LoopSet Set) const;
  bool mayHold(const Batch &B, const Charge &C, LoopSet Set) const;
  bool hasShares(const Batch &B, const Fit &F) const;
  double leastFor(const Batch &B) const;
  bool suits(const Batch &B, const Fit &F, LoopSet Keep, LoopSet Usable) const;
  void listMixes(const Batch &B, LoopSet Usable,
                 function_ref<bool(const Fit &)> Take);
  std::vector<Fit> fitsFor(BatchId Id, LoopSet Keep, LoopSet Usable);
  bool placeFirst(size_t Count);
  Error lackOf(const Batch &B) const;

  const Assay &A;
  const Design &Chip;
  const RingStyle Style = ringStyleOf(Chip);
  double Tolerance, Capacity;
  LoopSet All = 0, Traps = 0, Heaters = 0;
  /// Sets of loops with their sizes as multiples of the ring, smallest first.
  std::vector<std::pair<double, LoopSet>> Subsets;
  Table<Fit, Batch> Chosen;
  /// The loops in which later batches expect each batch's result.
  std::vector<LoopSet> Kept;
  std::set<std::vector<LoopSet>> DeadEnds;
  int64_t WorkLeft = MostWork;
  size_t Earliest;
};
} // namespace

static LoopSet setOf(ArrayRef<LoopId> Loops) {
  LoopSet Set = 0;
  for (LoopId L : Loops)
    Set |= L.index() < 64 ? LoopSet(1) << L.index() : 0;
  return Set;
}

static size_t ringChargeOf(const Batch &B) {
  return find_if(B.Charges, [](const Charge &C) { return C.InRing; }) -
         B.Charges.begin();
}

LoopFitter::LoopFitter(const Assay &A, const Design &Chip, double Tolerance)
    : A(A), Chip(Chip), Tolerance(Tolerance), Subsets{{0, 0}},
      Chosen(A.Batches.size()), Kept(A.Batches.size()),
      Earliest(A.Batches.size()) {
  const Table<Loop> &Loops = Chip.assay().Loops;

  Capacity = static_cast<double>(ringCapacity(Chip));
  for (LoopId L : Loops.ids()) {
    const LoopSet Own = setOf(L);
    All |= Own;
    Traps |= Loops[L].HasSieve ? Own : 0;
    Heaters |= Loops[L].IsHeater ? Own : 0;
    for (size_t I = 0, Count = L.index() < MostListed ? Subsets.size() : 1;
         I != Count; ++I)
      Subsets.emplace_back(Subsets[I].first + sizeOf(Own),
                           Subsets[I].second | Own);
  }
  llvm::sort(Subsets);
}

double LoopFitter::sizeOf(LoopSet Set) const {
  Length Total = 0;
  for (; Set != 0; Set &= Set - 1)
    Total += capacityOf(Chip.assay().Loops[LoopId(countTrailingZeros(Set))],
                        Style, Chip.Deck);
  return static_cast<double>(Total) / Capacity;
}

/// A fluid is heated in the loops that it is later taken from.
bool LoopFitter::mayHold(const Batch &B, const Charge &C, LoopSet Set) const {
  if ((C.IsSieved && (Set & ~Traps) != 0) ||
      (A.isHeatedLocally(B) && (Set & ~Heaters) != 0))
    return false;
  if (!C.isStored())
    return true;
  const Batch &Maker = A.Batches[C.From];
  return Maker.Charges.size() != 1 || mayHold(Maker, Maker.Charges[0], Set);
}

bool LoopFitter::hasShares(const Batch &B, const Fit &F) const {
  double Total = 1;
  for (LoopSet Set : F.Loops)
    Total += sizeOf(Set);
  for (size_t I = 0; I != F.Loops.size(); ++I)
    if (const double Size = sizeOf(F.Loops[I]) + (I == F.InRing);
        std::abs(Size / Total / B.shareOf(B.Charges[I]) - 1) > Tolerance)
      return false;
  return true;
}

/// What the loops of a batch that is no mix must hold, as a part of the ring.
double LoopFitter::leastFor(const Batch &B) const {
  return onRole(
      B, [](role::Rinse R) { return R.leastLoops(); },
      [&](role::Deliver Out) {
        return Out.Fluid.InRing
                   ? 0
                   : static_cast<double>(leastDelivery(Chip.Deck)) / Capacity;
      },
      [](auto) { return 0.0; });
}

bool LoopFitter::suits(const Batch &B, const Fit &F, LoopSet Keep,
                       LoopSet Usable) const {
  LoopSet Used = 0;
  for (size_t I = 0; I != F.Loops.size(); ++I) {
    if ((F.Loops[I] & (Used | ~Usable)) != 0 ||
        (F.Loops[I] == 0 && I != F.InRing) ||
        !mayHold(B, B.Charges[I], F.Loops[I]))
      return false;
    Used |= F.Loops[I];
  }
  const Operation *Op = B.Runs.empty() ? nullptr : &A.Operations[B.Runs[0]];
  // An eluate or a filtrate is not taken from where its solids stay.
  if ((Keep & ~Used) != 0 || (is<role::Sieve>(B) && Op && Op->dropsSolids() &&
                              (Keep & F.Loops.back()) != 0))
    return false;
  const size_t Given = ringChargeOf(B);
  if (!is<role::Mix>(B))
    return F.InRing == Given && sizeOf(Used) >= leastFor(B) * (1 - Tolerance);
  // Any input can be the one that is filled last.
  return (F.InRing == Given ||
          (F.InRing < B.Charges.size() && !B.Charges[F.InRing].isStored())) &&
         hasShares(B, F);
}

/// The smallest mixes come first, until Take has had enough.
void LoopFitter::listMixes(const Batch &B, LoopSet Usable,
                           function_ref<bool(const Fit &)> Take) {
  Fit F{SmallVector<LoopSet, 2>(B.Charges.size())};
  auto Complete = [&](auto &Self, size_t Next, double Total,
                      LoopSet Left) -> bool {
    Next += Next == F.InRing;
    if (Next == B.Charges.size())
      return Take(F);
    const double Size = Total * B.shareOf(B.Charges[Next]),
                 Slack = Size * 2.1 * Tolerance;
    for (auto It = lower_bound(Subsets, std::pair(Size - Slack, LoopSet(0)));
         It != Subsets.end() && It->first <= Size + Slack && --WorkLeft > 0;
         ++It) {
      F.Loops[Next] = It->second;
      if ((It->second & ~Left) == 0 &&
          !Self(Self, Next + 1, Total, Left & ~It->second))
        return false;
    }
    return true;
  };
  for (auto [Size, Set] : Subsets)
    for (F.InRing = 0; F.InRing != B.Charges.size(); ++F.InRing) {
      F.Loops[F.InRing] = Set;
      if (--WorkLeft <= 0 ||
          ((Set & ~Usable) == 0 &&
           !Complete(Complete, 0, (1 + Size) / B.shareOf(B.Charges[F.InRing]),
                     Usable & ~Set)))
        return;
    }
}

std::vector<Fit> LoopFitter::fitsFor(BatchId Id, LoopSet Keep, LoopSet Usable) {
  const Batch &B = A.Batches[Id];
  std::vector<Fit> Found;
  auto Take = [&](const Fit &F) {
    if (suits(B, F, Keep, Usable))
      Found.push_back(F);
    return Found.size() < MostFits && --WorkLeft > 0;
  };
  // The chip's own protocol is often much the same, and its loops suit it best.
  if (const Table<Batch> &Old = Chip.assay().Batches;
      Id.index() < Old.size() && Old[Id].Charges.size() == B.Charges.size()) {
    Fit F{{}, ringChargeOf(Old[Id])};
    for (const Charge &C : Old[Id].Charges)
      F.Loops.push_back(setOf(C.Loops));
    Take(F);
  }
  if (is<role::Mix>(B)) {
    listMixes(B, Usable, Take);
  } else if (is<role::Sieve>(B)) {
    for (LoopSet Left : {Traps & Keep, Traps & ~Keep})
      for (; Left != 0; Left &= Left - 1) {
        const LoopSet Trap = Left & ~(Left - 1);
        // A stored liquid must outweigh the buffer in the trap.
        for (LoopSet Liquid : {Keep, Usable})
          if (Liquid == Keep || B.Charges.front().isStored())
            Take({{Liquid & ~Trap, Trap}, ringChargeOf(B)});
      }
  } else {
    Fit F{SmallVector<LoopSet, 2>(B.Charges.size()), ringChargeOf(B)};
    for (LoopSet Set : make_second_range(Subsets)) {
      F.Loops.back() = Keep | Set;
      // More loops than it needs only take room from other fluids.
      if ((Set & Keep) == 0 && (!Take(F) || (Set == 0 && !Found.empty() &&
                                             Found.back().Loops == F.Loops)))
        break;
    }
  }
  return Found;
}

bool LoopFitter::placeFirst(size_t Count) {
  if (Count == 0)
    return true;
  const std::vector<LoopSet> Before(Kept.begin(), Kept.begin() + Count);
  if (WorkLeft <= 0 || !DeadEnds.insert(Before).second)
    return false;
  const BatchId Id(Count - 1);
  Earliest = std::min(Earliest, Count - 1);
  WorkLeft -= static_cast<int64_t>(100 * Count);
  LoopSet Usable = All;
  for (LoopSet Set : makeArrayRef(Before).drop_back())
    Usable &= ~Set;
  for (const Fit &F : fitsFor(Id, Before.back(), Usable)) {
    for (auto [C, Set] : zip(A.Batches[Id].Charges, F.Loops))
      if (C.isStored())
        Kept[C.From.index()] |= Set;
    Chosen[Id] = F;
    if (placeFirst(Count - 1))
      return true;
    copy(Before, Kept.begin());
  }
  return false;
}

/// Why a batch finds no place even on the empty chip.
Error LoopFitter::lackOf(const Batch &B) const {
  const std::string What =
      B.Runs.empty() ? "this step" : A.Operations[B.Runs.front()].describe();
  if (is<role::Sieve>(B) || A.isHeatedLocally(B))
    return errorAt(B.Loc, Twine("the chip lacks a ") +
                              (is<role::Sieve>(B) ? "sieve" : "local heater") +
                              " for " + What);
  auto Nanolitres = [&](double Rings) {
    return formatRounded(
        Rings * Capacity / Micrometre * Chip.Deck.channelSection() / 1e6, 3);
  };
  std::vector<std::string> Sizes, Percentages;
  for (LoopId L : Chip.assay().Loops.ids())
    Sizes.push_back(Nanolitres(sizeOf(setOf(L))));
  for (const Charge &C : B.Charges)
    Percentages.push_back(formatRounded(100 * B.shareOf(C), 3) + "%");
  return errorAt(
      B.Loc,
      "the chip lacks loops " +
          (is<role::Mix>(B)
               ? "that give the shares " + join(Percentages, ", ") + " of "
               : "that hold enough for ") +
          What,
      {{{},
        "its ring holds " + Nanolitres(1) + " nl, and " +
            (Sizes.empty() ? "it has no loop"
                           : "its loops " + join(Sizes, ", ") + " nl") +
            "; each fluid of a mix fills whole ones, and one fluid has the "
            "ring"}});
}

Expected<Table<Batch>> LoopFitter::run() {
  if (!placeFirst(A.Batches.size())) {
    for (BatchId Id : A.Batches.ids())
      if (WorkLeft = MostWork; fitsFor(Id, 0, All).empty())
        return lackOf(A.Batches[Id]);
    return errorAt(A.Batches[BatchId(Earliest)].Loc,
                   "the chip lacks loops to make this fluid and keep all that "
                   "is needed later; it has " +
                       Twine(Chip.assay().Loops.size()));
  }
  Table<Batch> Placed = A.Batches;
  for (auto [B, F] : zip(Placed, Chosen))
    for (size_t I = 0; I != F.Loops.size(); ++I) {
      B.Charges[I].InRing = I == F.InRing;
      for (LoopSet Set = F.Loops[I]; Set != 0; Set &= Set - 1)
        B.Charges[I].Loops.emplace_back(countTrailingZeros(Set));
    }
  return Placed;
}

Expected<Table<Batch>> mfdc::fitLoops(const Assay &A, const Design &Chip,
                                      double Tolerance) {
  return LoopFitter(A, Chip, Tolerance).run();
}
