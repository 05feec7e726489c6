//===- Lanes.cpp - An assay's array of lanes ------------------------------===//

#include "IR/Lanes.h"
#include "IR/Rounds.h"
#include "Support/Diagnostics.h"
#include <set>

using namespace llvm;
using namespace mfdc;

static bool areAlike(const Operation &X, const Operation &Y) {
  auto Terms = [](const Operation &Op) {
    return std::tie(Op.Kind, Op.Time, Op.Temperature, Op.Parts, Op.IsSolid,
                    Op.Within, Op.ReadEvery, Op.ExactReadEvery, Op.IsLocal,
                    Op.IsTempered, Op.IsPrecious, Op.Adheres);
  };
  return Terms(X) == Terms(Y) && X.Operands.size() == Y.Operands.size();
}

static std::vector<ModuleId> outletsOf(const Assay &A, OperationId Fluid) {
  std::vector<ModuleId> Outlets;
  for (const Output &Out : A.Outputs)
    if (Out.Fluid == Fluid)
      Outlets.push_back(Out.Outlet);
  return Outlets;
}

std::optional<Twins> mfdc::matchLanes(const Assay &A,
                                      const Table<unsigned, Operation> &LaneOf,
                                      unsigned First, unsigned Other) {
  std::vector<OperationId> Left, Right;
  for (OperationId Id : A.Operations.ids())
    if (!A.Operations[Id].isInput() &&
        (LaneOf[Id] == First || LaneOf[Id] == Other))
      (LaneOf[Id] == First ? Left : Right).push_back(Id);
  if (Left.empty() || Left.size() != Right.size())
    return std::nullopt;

  Twins Found;
  std::set<OperationId> Taken;
  auto Pair = [&](OperationId X, OperationId Y) {
    if (LaneOf[X] != First || LaneOf[Y] != Other)
      return X == Y && LaneOf[X] == 0;
    if (auto [Old, IsNew] = Found.try_emplace(X, Y); !IsNew)
      return Old->second == Y;
    return Taken.insert(Y).second &&
           areAlike(A.Operations[X], A.Operations[Y]) &&
           areInLikeSections(A, A.Operations[X].In, A.Operations[Y].In) &&
           outletsOf(A, X).size() == outletsOf(A, Y).size();
  };
  for (auto [X, Y] : zip(Left, Right)) {
    ArrayRef<OperationId> Own = A.Operations[X].Operands;
    if (!Pair(X, Y) || !std::equal(Own.begin(), Own.end(),
                                   A.Operations[Y].Operands.begin(), Pair))
      return std::nullopt;
  }
  return Found;
}

static Table<unsigned, Operation> statedLanes(const Assay &A) {
  Table<unsigned, Operation> LaneOf;
  for (const Operation &Op : A.Operations)
    LaneOf.add(Op.Index);
  return LaneOf;
}

/// The modules of each lane: its own ports, and then its ring. Empty unless
/// every twin has its leader.
static std::vector<std::vector<ModuleId>> modulesOfLanes(const Design &D) {
  const Assay &A = D.assay();
  const size_t Count = A.lanes();
  if (Count > std::max<size_t>(1, A.Operations.size()) ||
      any_of(A.Operations, [](const Operation &Op) {
        return Op.isTwin() && !Op.Leader.isValid();
      }))
    return {};
  std::vector<std::vector<ModuleId>> Lanes(Count);
  for (OperationId Id : A.Operations.ids())
    if (Count > 1 && A.Operations[Id].Index == 1)
      for (auto [Twin, Own] : zip(A.twinsOf(Id), Lanes)) {
        if (!Twin.isValid())
          return {};
        if (const Operation &Op = A.Operations[Twin];
            Op.isInput() && Op.On.isValid())
          Own.push_back(Op.On);
        append_range(Own, outletsOf(A, Twin));
      }
  std::vector<ModuleId> Rings = D.Modules.ids();
  erase_if(Rings, [&](ModuleId M) { return !D.Modules[M].isMixer(); });
  if (Rings.size() == Count)
    for (auto [Ring, Own] : zip(Rings, Lanes))
      Own.push_back(Ring);
  return Lanes;
}

void mfdc::linkLanes(Design &D) {
  if (D.kind() != DesignKind::GeometricAssay)
    return;
  Assay &A = D.assay();
  for (Operation &Op : A.Operations)
    Op.Leader = {};
  const Table<unsigned, Operation> LaneOf = statedLanes(A);
  for (unsigned Lane = 2, Count = A.lanes(); Lane <= Count; ++Lane) {
    const std::optional<Twins> Pairs = matchLanes(A, LaneOf, 1, Lane);
    if (!Pairs)
      return;
    for (auto [Leader, Twin] : *Pairs)
      A.Operations[Twin].Leader = Leader;
  }
  if (!D.Arrays.empty())
    return;
  Array Lanes;
  Lanes.Instances = modulesOfLanes(D);
  if (Lanes.size() == 0 || Lanes.Instances.front().empty())
    return;
  Lanes.Name = "lanes";
  Lanes.Of = D.Cells.add({"lane", Lanes.Instances.front(), D.Loc});
  Lanes.Columns = Lanes.size();
  Lanes.Loc = D.Loc;
  D.Arrays.add(std::move(Lanes));
}

void mfdc::relinkLanes(Design &D) {
  if (D.kind() != DesignKind::GeometricAssay)
    return;
  const std::optional<Point> Pitch = D.lanes().Pitch;
  D.Cells.clear();
  D.Arrays.clear();
  linkLanes(D);
  for (Array &Lanes : D.Arrays)
    Lanes.Pitch = Pitch;
}

Error mfdc::verifyLanes(const Design &D) {
  const Assay &A = D.assay();
  const unsigned Count = A.lanes();
  std::set<OperationId> Taken;
  for (const Operation &Op : A.Operations)
    for (OperationId Id : Op.Operands) {
      if (const Operation &Operand = A.Operations[Id];
          Operand.Index != 0 && Operand.Index != Op.Index)
        return errorAt(Op.Loc, Op.describe() + " takes " + quote(Operand.Name) +
                                   ", which is in lane " +
                                   Twine(Operand.Index) +
                                   "; no fluid can leave its lane");
      Taken.insert(Id);
    }
  for (OperationId Id : A.Operations.ids())
    if (const Operation &Op = A.Operations[Id];
        Op.isInput() && Op.Index != 0 && !Taken.count(Id))
      return errorAt(Op.Loc,
                     quote(Op.Name) + " has a lane, but no operation takes it");
  for (unsigned Lane = 2; Lane <= Count; ++Lane)
    if (!matchLanes(A, statedLanes(A), 1, Lane)) {
      auto First = find_if(
          A.Operations, [&](const Operation &Op) { return Op.Index >= Lane; });
      return errorAt(First->Loc,
                     "lane " + Twine(Lane) +
                         " does not do the same as lane 1, in the same order");
    }
  if (!D.Arrays.empty() && (D.Arrays.size() != 1 || D.lanes().Rows != 1 ||
                            D.lanes().Instances != modulesOfLanes(D)))
    return errorAt(D.Arrays.back().Loc,
                   "an assay has one array of one row, which lists the own "
                   "ports and the ring of each lane in order; delete the "
                   "'cell' and 'array' statements to have them written anew");
  return Error::success();
}
