//===- PlanChain.cpp - The plan-chain pass --------------------------------===//

#include "IR/Lanes.h"
#include "IR/Library/WellChain.h"
#include "Passes/Chain/Lineage.h"
#include "Passes/Metering/ManifoldBuilder.h"
#include "Passes/Passes.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

/// Two ends are one if that moves each share by less than this part of itself.
constexpr double SameEnd = 0.002;
/// Each well takes two or three solenoids.
constexpr size_t MostWells = 12;
/// In nanolitres. A larger chain takes hours to mix, which only a precious
/// sample is worth.
constexpr double LargestChain = 1500, LargestForPrecious = 8000;
/// An output takes along what its taps have kept of their last fill, which must
/// be under a hundredth of it.
constexpr double LeastHarvest = 300;

/// Where the wells end, in the unit of the extents.
static std::vector<double> endsOf(ArrayRef<ChainWork> All) {
  // Each end, and the least extent beside it.
  std::vector<std::pair<double, double>> Wanted;
  for (const ChainWork &W : All)
    for (const Extent &Each : W.Extents)
      for (double End : {Each.From, Each.To})
        Wanted.emplace_back(End, Each.To - Each.From);
  llvm::sort(Wanted);
  std::vector<double> Ends;
  for (auto [End, Beside] : Wanted)
    if (Ends.empty() || End - Ends.back() > SameEnd * Beside)
      Ends.push_back(End);
  return Ends;
}

/// Adds the wells but for the first, and returns the capacity of that.
static Expected<Length> addWells(const Design &D, ArrayRef<ChainWork> All,
                                 double Scale, Table<Loop> &Wells) {
  const Rules &R = D.Deck;
  const std::vector<double> Ends = endsOf(All);
  const size_t First = std::min_element(Ends.begin(), Ends.end(),
                                        [](double X, double Y) {
                                          return std::abs(X) < std::abs(Y);
                                        }) -
                       Ends.begin();
  const double PerNanolitre = 1e6 / R.channelSection() * Micrometre;
  double Unit = 0;
  for (size_t I = 0; I + 1 != Ends.size(); ++I)
    Unit =
        std::max(Unit, Scale * static_cast<double>(leastWell(I == First, R)) /
                           (Ends[I + 1] - Ends[I]));
  for (const ChainWork &W : All)
    if (W.Own.Out) {
      double Whole = 0;
      for (const Extent &Each : W.Extents)
        Whole += Each.To - Each.From;
      Unit = std::max(Unit, LeastHarvest * PerNanolitre / Whole);
    }
  const double Nanolitres = Unit * (Ends.back() - Ends.front()) / PerNanolitre,
               Most =
                   D.assay().hasPrecious() ? LargestForPrecious : LargestChain;
  if (Ends.size() - 1 > MostWells || Nanolitres > Most)
    return stuckAt(D.Loc, "its mixes would need " + Twine(Ends.size() - 1) +
                              " wells of " + formatRounded(Nanolitres, 2) +
                              " nl in all, and a chain has at most " +
                              Twine(MostWells) + " and " + formatExactly(Most) +
                              " nl");
  auto CapacityOf = [&](size_t I) {
    return divideUp(std::llround((Ends[I + 1] - Ends[I]) * Unit), Micrometre) *
           Micrometre;
  };
  auto Add = [&](size_t I, Side Arm) {
    // A small last well gets enough of the flow with the rung before it open.
    const bool IsSmallLast = First == 0 && I + 2 == Ends.size() &&
                             2 * (Ends[I + 1] - Ends[I]) <= Ends[I];
    Wells.add({"well" + std::to_string(Wells.size() + 2), CapacityOf(I), Arm, 0,
               !IsSmallLast, D.Loc});
  };
  for (size_t I = First + 1; I + 1 != Ends.size(); ++I)
    Add(I, FirstArm);
  for (size_t I = First; I-- != 0;)
    Add(I, SecondArm);
  return CapacityOf(First);
}

static void addChain(Design &D, Length FirstWell) {
  Assay &A = D.assay();
  Module Ring;
  Ring.Kind = ModuleKind::Mixer;
  Ring.Pump = A.Pump;
  Ring.FirstWell = FirstWell;
  Ring.Loc = D.Loc;
  const Rect Drawn =
      layOutWellChain(Ring, A.Loops, /*HasDeepBuses=*/true, D.Deck).Ring;
  Ring.Width = Drawn.width();
  Ring.Height = Drawn.height();
  const std::string Name = NameGenerator(D, "chain").nextOrPlain();
  for (unsigned Lane = 1, Count = A.lanes(); Lane <= Count; ++Lane) {
    Ring.Name = Count == 1 ? Name : Name + "[" + std::to_string(Lane) + "]";
    D.Modules.add(Ring);
  }
  relinkLanes(D);
}

static Error tryChain(Design &D, double Scale) {
  if (!D.Deck.allowsDeepChannels() || D.assay().Pump != PumpKind::ThreePhase)
    return stuckAt(
        D.Loc,
        "that needs rules with deep channels, and a pump with three lines");
  Expected<std::vector<ChainWork>> All = findLineage(D.assay());
  if (!All)
    return All.takeError();
  Table<Loop> Wells;
  Expected<Length> FirstWell = addWells(D, *All, Scale, Wells);
  if (!FirstWell)
    return FirstWell.takeError();
  Expected<Table<Batch>> Batches =
      batchesInWells(D, *All, *FirstWell, Wells, 3 * SameEnd);
  if (!Batches)
    return Batches.takeError();
  D.assay().Batches = std::move(*Batches);
  addDriveAndWaste(D);
  D.assay().Loops = std::move(Wells);
  addChain(D, *FirstWell);
  return Error::success();
}

static Error planChain(Design &D, const PlanChainOptions &Options,
                       PassContext &Context) {
  if (!D.batches().empty())
    return Error::success();
  const StringRef Need = D.assay().hasPrecious() ? "a precious sample stays"
                         : is_contained(D.assay().adherent(), true)
                             ? "cells that adhere stay"
                             : "a fluid can stay";
  if (Error E = handleErrors(tryChain(D, static_cast<double>(Options.Scale)),
                             [&](const Stuck &Why) {
                               return stuckAt(
                                   Why.Main.Loc,
                                   Need +
                                       " in a chain of wells, with room for "
                                       "one fluid at a time, but " +
                                       Why.Main.Message);
                             }))
    return E;
  Context.count("wells", D.assay().Loops.size() + 1);
  return Error::success();
}

const PassWith<PlanChainOptions> mfdc::PlanChainPass = {
    "plan-chain",
    "gives a protocol that works on one fluid at a time a chain of wells, in "
    "which that fluid stays",
    Stage::Protocol, withOptions<planChain>, PassInfo::ForGeometricAssays};
