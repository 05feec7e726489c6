//===- Turns.cpp - What a cell does for each stage ------------------------===//

#include "Passes/Plate/Turns.h"
#include "IR/Library/PlateCell.h"
#include "Passes/Pass.h"
#include "Passes/Plate/Dosing.h"

using namespace llvm;
using namespace mfdc;

namespace {
/// For each portion of a mix, the compartments that hold it.
using Seating = std::vector<Compartments>;

class TurnPlanner {
public:
  TurnPlanner(const CellShape &Cell, const Rules &R) : Cell(Cell), R(R) {}

  Error add(const Assay &A, const WellStage &S, double Tolerance);
  /// The compartment of the last mix that dries least.
  Compartment fullest() const;

  WellPlan Plan;

private:
  bool addMix(const WellStage &Mix, double Tolerance);
  bool addRounds(const WellStage &Mix);
  double capacityOf(const Compartments &Own) const;
  double errorOf(const Seating &Seats,
                 ArrayRef<WellStage::Portion> Portions) const;

  const CellShape &Cell;
  const Rules &R;
  /// What must come before the next mix.
  std::vector<Filling> Pending;
};
} // namespace

double TurnPlanner::capacityOf(const Compartments &Own) const {
  double Total = 0;
  for (Compartment C : Own)
    Total += mfdc::capacityOf(Cell, C, R);
  return Total;
}

double TurnPlanner::errorOf(const Seating &Seats,
                            ArrayRef<WellStage::Portion> Portions) const {
  double Total = 0, Worst = 0;
  for (const Compartments &Own : Seats)
    Total += capacityOf(Own);
  for (auto [Own, Portion] : zip(Seats, Portions)) {
    // Every fill runs through the arc, so that keeps nothing.
    if (!Portion.first.isValid() &&
        (Own.count(Compartment::Arc) || any_of(Own, [&](Compartment C) {
           return !Plan.Turns.back().Pool.count(C);
         })))
      return INFINITY;
    Worst =
        std::max(Worst, std::abs(capacityOf(Own) / Total / Portion.second - 1));
  }
  return Worst;
}

/// Gives each portion compartments of its own, if some have the right sizes.
bool TurnPlanner::addMix(const WellStage &Mix, double Tolerance) {
  ArrayRef<WellStage::Portion> Portions = Mix.Portions.front();
  const size_t Count = Portions.size(), Choices = Count + 1;
  if (!Mix.isUniform() || Count > std::size(AllCompartments))
    return false;
  Seating Best;
  for (size_t Code = Choices * Choices * Choices * Choices; Code-- != 0;) {
    Seating Seats(Choices);
    size_t Rest = Code;
    for (Compartment C : AllCompartments)
      Seats[hasCompartment(Cell, C)
                ? std::exchange(Rest, Rest / Choices) % Choices
                : Count]
          .insert(C);
    // The pump needs the ring and the arc.
    if (const Compartments Unused = Seats.back();
        Unused.count(Compartment::Arc) || Unused.count(Compartment::Ring))
      continue;
    Seats.pop_back();
    if (const double Error = errorOf(Seats, Portions); Error < Tolerance)
      std::tie(Tolerance, Best) = std::pair(Error, Seats);
  }
  if (Best.empty())
    return false;
  Turn Own{std::exchange(Pending, {}), {}, true, Mix.Operations};
  for (bool HasArc : {false, true})
    for (size_t I = 0; I != Count; ++I) {
      Own.Pool.insert(Best[I].begin(), Best[I].end());
      if (!Portions[I].first.isValid() ||
          Best[I].count(Compartment::Arc) != HasArc)
        continue;
      Filling &F = Own.Fillings.emplace_back(Filling{Best[I], {}});
      for (ArrayRef<WellStage::Portion> OfWell : Mix.Portions)
        F.Inputs.push_back(OfWell[I].first);
    }
  Plan.Turns.push_back(std::move(Own));
  return true;
}

bool TurnPlanner::addRounds(const WellStage &Mix) {
  auto PartOf = [&](const Compartments &Own) {
    return capacityOf(Own) /
           (capacityOf(Own) + capacityOf({Compartment::Ring}));
  };
  Compartments Replaced{Compartment::Arc};
  for (Compartment Side : {Compartment::Lower, Compartment::Upper})
    if (const Compartments More{Compartment::Arc, Side};
        std::abs(PartOf(More) - DosedPart) <
        std::abs(PartOf(Replaced) - DosedPart))
      Replaced = More;
  const std::optional<Rounds> All = planRounds(Mix, PartOf(Replaced));
  if (!All)
    return false;
  Compartments Pool = Replaced;
  Pool.insert(Compartment::Ring);
  const OperationId Diluent = diluentOf(Mix);
  for (const std::vector<OperationId> &Round : *All) {
    const bool IsBase = &Round == All->data();
    Filling Stocks{IsBase ? Pool : Replaced, Round, FillPurpose::Round},
        Rinse{{Compartment::Arc}, Round, FillPurpose::Rinse};
    for (auto [Stock, Rinsed] : zip(Stocks.Inputs, Rinse.Inputs))
      std::tie(Stock, Rinsed) = Stock == Diluent
                                    ? std::pair(OperationId(), OperationId())
                                    : std::pair(Stock, Diluent);
    Pending.push_back(
        {Stocks.Into, std::vector(Round.size(), Diluent), FillPurpose::Round});
    Pending.push_back(std::move(Stocks));
    if (!IsBase)
      Plan.Turns.push_back({std::exchange(Pending, {}), Pool, true});
    // The stocks leave the supplies by the cells that they were for, and so
    // never pass a blank.
    Pending.push_back(std::move(Rinse));
  }
  Plan.Turns.back().Running = Mix.Operations;
  return Plan.IsDosed = true;
}

Compartment TurnPlanner::fullest() const {
  auto Depth = [&](Compartment C) {
    return C == Compartment::Arc
               ? 0
               : capacityOf({C}) / static_cast<double>(lengthOf(Cell, C, R));
  };
  const Compartments &Pool = Plan.Turns.back().Pool;
  return *std::max_element(
      Pool.begin(), Pool.end(),
      [&](Compartment X, Compartment Y) { return Depth(X) < Depth(Y); });
}

/// Each well gets the last operand of its operation.
static Filling loading(const Assay &A, const WellStage &S, Compartments Into) {
  Filling F{std::move(Into), {}};
  for (OperationId Id : S.Operations)
    F.Inputs.push_back(A.Operations[Id].Operands.back());
  return F;
}

Error TurnPlanner::add(const Assay &A, const WellStage &S, double Tolerance) {
  const Operation &Op = A.Operations[S.Operations.front()];
  const bool IsFirst = Plan.Turns.empty();
  if (Op.isPassive()) {
    Plan.Turns.push_back({{}, Plan.Turns.back().Pool, false, S.Operations});
  } else if (Op.replacesLiquid()) {
    if (!Cell.HasSieve)
      return stuckAt(Op.Loc,
                     "the plate's cell has no sieve for " + Op.describe());
    const Compartments Pool = Plan.Turns.back().Pool;
    Plan.Turns.push_back(
        {{loading(A, S, Pool)}, Pool, true, S.Operations, /*Sieves=*/true});
  } else if (!addMix(S, Tolerance) && !(IsFirst && addRounds(S))) {
    return stuckAt(Op.Loc, IsFirst
                               ? "no rounds of dosing give all the shares of " +
                                     Op.describe() +
                                     "; use fewer fluids in it, or stocks that "
                                     "are nearer to their doses"
                               : "the compartments of the plate's cell do not "
                                 "give the shares of " +
                                     Op.describe());
  }
  return Error::success();
}

Expected<WellPlan> mfdc::planWells(const Assay &A, ArrayRef<WellStage> Stages,
                                   const CellShape *Cell, const Rules &R,
                                   double Tolerance) {
  WellPlan Plan;
  // After its last mix a well is sealed in one compartment, unless that would
  // part it from most of its solids.
  ArrayRef<WellStage> Sealed = Stages;
  if (Stages.front().mixes()) {
    const bool HasSolids = is_contained(A.solids(), true);
    Sealed = Stages.take_back(
        HasSolids ? 0
                  : find_if(reverse(Stages), std::mem_fn(&WellStage::mixes)) -
                        Stages.rbegin());
    TurnPlanner Planner(*Cell, R);
    for (const WellStage &S : Stages.drop_back(Sealed.size()))
      if (Error E = Planner.add(A, S, Tolerance))
        return E;
    Planner.Plan.KeptIn = HasSolids ? Compartment::Ring : Planner.fullest();
    Plan = std::move(Planner.Plan);
  }
  for (const WellStage &S : Sealed)
    Plan.Turns.push_back({{}, {}, false, S.Operations});
  if (!Stages.front().mixes())
    Plan.Turns.front().Fillings = {
        loading(A, Stages.front(),
                Cell ? Compartments{Compartment::Ring} : Compartments())};
  return Plan;
}
