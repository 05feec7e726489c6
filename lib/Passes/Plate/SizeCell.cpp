//===- SizeCell.cpp - A cell that holds the shares ------------------------===//
//
// What a well holds stays in its ring, and each later mix fills the arc and
// some side wells. So the ratios of the mixes settle the volumes of those.
//
//===----------------------------------------------------------------------===//

#include "IR/Library/PlateCell.h"
#include "Passes/Pass.h"
#include "Passes/Plate/Turns.h"

using namespace llvm;
using namespace mfdc;

/// How far the compartments may miss a share, as a part of it.
constexpr double SizingError = 0.015;
constexpr double DosedArc = DosedPart / (1 - DosedPart);
/// In tracks of rounded channel: the least ring of a cell that is not dosed,
/// and the largest cell, which takes an hour to mix.
constexpr double LeastRing = 60, LargestCell = 900;
/// So much of a long ring is deep, at least, unless it is dosed.
constexpr double DeepPart = 0.6;

namespace {
/// Volumes are multiples of the ring's. A side well may hold a portion by
/// itself, or with the arc.
struct SideWell {
  double Portion;
  bool WithArc;

  double volume(double Arc) const { return Portion - (WithArc ? Arc : 0); }
};
struct Volumes {
  double Arc;
  std::vector<SideWell> Wells;
};
/// The portions of a mix besides that in the ring. The last is in the arc.
using Demand = std::vector<double>;
} // namespace

static std::vector<Demand> demandsOf(const WellStage &Mix) {
  ArrayRef<WellStage::Portion> All = Mix.Portions.front();
  const bool IsFirst =
      all_of(make_first_range(All), std::mem_fn(&OperationId::isValid));
  std::vector<Demand> Ways;
  for (const WellStage::Portion &InRing : All)
    for (const WellStage::Portion &InArc : All) {
      if (&InRing == &InArc || (!IsFirst && InRing.first.isValid()))
        continue;
      Demand &Own = Ways.emplace_back();
      for (const WellStage::Portion &Other : All)
        if (&Other != &InRing && &Other != &InArc)
          Own.push_back(Other.second / InRing.second);
      Own.push_back(InArc.second / InRing.second);
    }
  return Ways;
}

/// Adds the side wells that a demand needs, as far as a cell has room.
static std::optional<Volumes> meet(Volumes V, const Demand &Own) {
  std::set<size_t> Used;
  for (const double &Portion : Own) {
    const SideWell Wanted{Portion, &Portion == &Own.back()};
    auto IsNear = [&](double Volume) {
      return std::abs(Volume - Wanted.volume(V.Arc)) <
             Portion * SizingError / 2;
    };
    if (IsNear(0))
      continue;
    size_t I = 0;
    while (I != V.Wells.size() &&
           (Used.count(I) || !IsNear(V.Wells[I].volume(V.Arc))))
      ++I;
    if (I == 2 || Wanted.volume(V.Arc) < 0)
      return std::nullopt;
    if (Used.insert(I); I == V.Wells.size())
      V.Wells.push_back(Wanted);
  }
  return V;
}

static std::vector<Volumes> candidatesFor(ArrayRef<WellStage> Stages,
                                          bool IsDosed) {
  constexpr size_t MostCandidates = 400;
  std::vector<std::vector<Demand>> All;
  std::set<double> Arcs{DosedArc, DosedArc / 2};
  for (const WellStage &S : Stages)
    if (IsDosed && &S == Stages.data())
      All.push_back({{DosedArc}});
    else if (S.mixes() && S.Portions.front().size() > 1)
      All.push_back(demandsOf(S));
  for (ArrayRef<Demand> Ways : All)
    for (const Demand &Own : Ways)
      Arcs.insert(Own.back());
  std::vector<Volumes> Found;
  Found.reserve(Arcs.size());
  for (double Arc : Arcs)
    Found.push_back({Arc, {}});
  for (ArrayRef<Demand> Ways : All)
    for (const Volumes &Before : std::exchange(Found, {}))
      for (const Demand &Own : Ways)
        if (std::optional<Volumes> After = meet(Before, Own);
            After && Found.size() != MostCandidates)
          Found.push_back(std::move(*After));
  return Found;
}

/// What must be deep for a compartment of this length to hold so much.
static Length deepFor(double Capacity, const CellShape &S, Compartment C,
                      const Rules &R) {
  return std::llround((Capacity - static_cast<double>(lengthOf(S, C, R))) /
                      (R.deepVolumeRatio() - 1) / Micrometre) *
         Micrometre;
}

/// The shortest that holds so much, with a deep stretch to read through.
static bool shapeSideWell(CellShape &S, Compartment C, double Capacity,
                          const Rules &R) {
  const bool IsLower = C == Compartment::Lower;
  unsigned &Reach = IsLower ? S.LowerReach : S.UpperReach;
  Length &Deep = IsLower ? S.LowerDeep : S.UpperDeep;
  // These reaches keep a well's bend off the tracks of the lines.
  for (Reach = IsLower ? 2 : 1;
       (Deep = deepFor(Capacity, S, C, R)) > roomForDeep(S, C, R);)
    Reach += IsLower && Reach > 2 ? 1 : 2;
  return Deep >= R.pitch();
}

/// The lowest ring that holds so much with at most the given part of it deep.
static bool shapeRing(CellShape &S, double Capacity, double Part,
                      const Rules &R) {
  constexpr unsigned Highest = 60;
  const double Least = Capacity / (1 + (R.deepVolumeRatio() - 1) * Part);
  for (S.Height = 1; S.Height != Highest; ++S.Height)
    for (S.Fold = 0; S.Fold != S.Height; ++S.Fold) {
      S.RingDeep = 0;
      if (!isDrawable(S, R) ||
          static_cast<double>(lengthOf(S, Compartment::Ring, R)) < Least)
        continue;
      S.RingDeep = Part == 0 ? 0 : deepFor(Capacity, S, Compartment::Ring, R);
      if (isDrawable(S, R))
        return Part == 0 || S.RingDeep >= R.pitch();
    }
  return false;
}

/// The ring of a dosed cell has the arc's part of deep channel, so that an
/// error in the heights does not grow from round to round.
static std::optional<CellShape> shapeCell(Volumes V, CellShape S, bool IsDosed,
                                          const Rules &R) {
  llvm::stable_sort(V.Wells, [&](const SideWell &X, const SideWell &Y) {
    return X.volume(V.Arc) > Y.volume(V.Arc);
  });

  S.LowerReach = V.Wells.empty() ? 0 : 2;
  S.UpperReach = V.Wells.size() > 1;
  const double Arc = capacityOf(S, Compartment::Arc, R),
               Part =
                   static_cast<double>(deepLengthOf(S, Compartment::Arc, R)) /
                   static_cast<double>(lengthOf(S, Compartment::Arc, R));
  auto ShapeWells = [&](double Ring) {
    return all_of(
        zip(V.Wells, drop_begin(AllCompartments, 2)), [&](const auto &Each) {
          return shapeSideWell(S, std::get<1>(Each),
                               Ring * std::get<0>(Each).volume(Arc / Ring), R);
        });
  };
  double Whole = 1 + V.Arc;
  for (const SideWell &W : V.Wells)
    Whole += W.volume(V.Arc);
  if (Whole * Arc / V.Arc <= LargestCell * static_cast<double>(R.pitch()) &&
      ShapeWells(Arc / V.Arc) &&
      shapeRing(S, Arc / V.Arc, IsDosed ? Part : DeepPart, R) &&
      ShapeWells(capacityOf(S, Compartment::Ring, R)) && isDrawable(S, R))
    return S;
  return std::nullopt;
}

/// Whether every reading has deep channel to look through.
static bool isReadable(const Assay &A, const CellShape &S, const WellPlan &Plan,
                       const Rules &R) {
  return all_of(Plan.Turns, [&](const Turn &T) {
    return T.Running.empty() || !A.Operations[T.Running.front()].isRead() ||
           deepLengthOf(S, T.Pool.empty() ? Plan.KeptIn : Compartment::Ring,
                        R) != 0;
  });
}

Expected<CellShape> mfdc::sizeCell(const Assay &A, ArrayRef<WellStage> Stages,
                                   const Rules &R, int64_t Room) {
  // Half of a dosed arc's volume is deep from here on.
  constexpr unsigned HalfDeep = 3;
  CellShape Blank;
  Blank.HasSieve =
      any_of(A.Operations, std::mem_fn(&Operation::replacesLiquid));
  Error Failure = Error::success();
  for (bool IsDosed : {false, true}) {
    if (!IsDosed && !Stages.front().isUniform())
      continue;
    // The fewest lines first, and then the quickest to mix.
    std::multimap<std::pair<size_t, double>, CellShape> Shapes;
    for (const Volumes &V : candidatesFor(Stages, IsDosed))
      for (Blank.ArcDeep =
               std::min<unsigned>(MostArcDeep, HalfDeep * (IsDosed ? Room : 1));
           Blank.ArcDeep <= MostArcDeep; ++Blank.ArcDeep)
        if (const std::optional<CellShape> S =
                shapeCell(V, Blank, IsDosed, R)) {
          double Whole = 0;
          for (Compartment C : AllCompartments)
            Whole += capacityOf(*S, C, R);
          if (IsDosed || capacityOf(*S, Compartment::Ring, R) >=
                             static_cast<double>(1 + Room) * LeastRing *
                                 static_cast<double>(R.pitch()))
            Shapes.insert({{V.Wells.size(), Whole}, *S});
        }
    for (const CellShape &S : make_second_range(Shapes)) {
      Expected<WellPlan> Plan = planWells(A, Stages, &S, R, SizingError);
      consumeError(std::move(Failure));
      Failure = Plan.takeError();
      if (!Failure && (IsDosed || !Plan->IsDosed) && isReadable(A, S, *Plan, R))
        return S;
    }
  }
  if (Failure)
    return Failure;
  const Operation &Last =
      A.Operations[find_if(reverse(Stages), std::mem_fn(&WellStage::mixes))
                       ->Operations.front()];
  return stuckAt(
      Last.Loc, "no cell of a plate has compartments for all the mixes up to " +
                    Last.describe() +
                    "; use fewer different ratios, and none that is steep "
                    "after the first mix");
}
