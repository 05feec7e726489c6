//===- FindLanes.cpp - Samples side by side -------------------------------===//
//
// In one ring, each sample needs a control line for its inlet, and another for
// a loop to wait in. In lanes, any number of samples need the lines of one.
//
//===----------------------------------------------------------------------===//

#include "Passes/Metering/FindLanes.h"
#include "IR/Lanes.h"
#include "IR/Rounds.h"
#include "Passes/Passes.h"

using namespace llvm;
using namespace mfdc;

/// A lane has more control lines of its own than two samples would need in one
/// ring, and so many lanes are as long as a wafer is wide.
constexpr unsigned LeastLanes = 3, MostLanes = 48;

namespace {
/// An input and all that is made of it, in order.
using Cone = std::vector<OperationId>;
using LaneTable = Table<unsigned, Operation>;
} // namespace

/// The inputs' cones, in groups that have the same shape.
static std::vector<std::vector<Cone>> likeCones(const Assay &A,
                                                unsigned Least) {
  std::map<std::vector<int64_t>, std::vector<Cone>> ByShape;
  for (OperationId Input : A.Operations.ids()) {
    if (!A.Operations[Input].On.isValid() || !A.Operations[Input].isInput())
      continue;
    Cone Own{Input};
    Table<int64_t, Operation> Position(A.Operations.size());
    Position[Input] = 1;
    std::vector<int64_t> Shape;
    for (OperationId Id : A.Operations.ids()) {
      const Operation &Op = A.Operations[Id];
      if (none_of(Op.Operands,
                  [&](OperationId Each) { return Position[Each] != 0; }))
        continue;
      Own.push_back(Id);
      Position[Id] = static_cast<int64_t>(Own.size());
      Shape.insert(Shape.end(), {-static_cast<int64_t>(Op.Kind), Op.Time});
      for (OperationId Operand : Op.Operands)
        Shape.push_back(Position[Operand]);
    }
    ByShape[Shape].push_back(std::move(Own));
  }
  std::vector<std::vector<Cone>> Groups;
  copy_if(
      make_second_range(ByShape), std::back_inserter(Groups),
      [&](const std::vector<Cone> &Group) { return Group.size() >= Least; });
  return Groups;
}

/// Gives a lane to each cone that overlaps none before it, and to whatever only
/// that lane takes, such as a primer of its own.
static LaneTable claimLanes(const Assay &A, ArrayRef<Cone> Cones) {
  LaneTable LaneOf(A.Operations.size());
  unsigned Count = 0;
  for (const Cone &Own : Cones)
    if (all_of(Own, [&](OperationId Id) { return LaneOf[Id] == 0; })) {
      ++Count;
      for (OperationId Id : Own)
        LaneOf[Id] = Count;
    }
  Table<std::optional<unsigned>, Operation> TakenBy(A.Operations.size());
  for (size_t Index = A.Operations.size(); Index-- != 0;) {
    const OperationId Id(Index);
    if (LaneOf[Id] == 0)
      LaneOf[Id] = TakenBy[Id].value_or(0);
    for (OperationId Operand : A.Operations[Id].Operands)
      TakenBy[Operand] =
          TakenBy[Operand].value_or(LaneOf[Id]) == LaneOf[Id] ? LaneOf[Id] : 0;
  }
  return LaneOf;
}

/// Keeps the largest set of lanes that do the same, and shares the others'
/// work.
static LaneTable keepAlike(const Assay &A, LaneTable LaneOf) {
  const unsigned Count = *std::max_element(LaneOf.begin(), LaneOf.end());
  std::vector<std::vector<unsigned>> Sets;
  for (unsigned Lane = 1; Lane <= Count; ++Lane) {
    auto Own = find_if(Sets, [&](ArrayRef<unsigned> Set) {
      return matchLanes(A, LaneOf, Set.front(), Lane).has_value();
    });
    (Own == Sets.end() ? Sets.emplace_back() : *Own).push_back(Lane);
  }
  ArrayRef<unsigned> Best = *std::max_element(
      Sets.begin(), Sets.end(),
      [](const auto &X, const auto &Y) { return X.size() < Y.size(); });
  for (unsigned &Lane : LaneOf)
    Lane = is_contained(Best, Lane) ? find(Best, Lane) - Best.begin() + 1 : 0;
  return LaneOf;
}

/// The operations that lanes would take off the first ring; 0 if they would
/// pass a budget, or mostly repeat shared work.
static size_t savingOf(const Assay &A, const LaneTable &LaneOf,
                       unsigned Least) {
  const unsigned Count = *std::max_element(LaneOf.begin(), LaneOf.end());
  auto Allows = [&](ModuleKind Kind) {
    const Budget *B = A.budgetFor(Kind);
    return !B || B->Most >= Count;
  };
  size_t Shared = 0, Own = 0;
  for (auto [Op, Lane] : zip(A.Operations, LaneOf)) {
    if (Op.isInput())
      continue;
    // Each lane would take a sample of its own.
    if (Lane == 0 && any_of(Op.Operands, [&](OperationId Each) {
          return A.Operations[Each].IsPrecious;
        }))
      return 0;
    ++(Lane == 0 ? Shared : Own);
    if ((Op.isStay() ? Op.IsLocal == true : true) && !Allows(Op.deviceKind()))
      return 0;
  }
  return Count >= Least && Count <= MostLanes && Own >= Shared &&
                 Allows(ModuleKind::Mixer)
             ? Own - Own / Count
             : 0;
}

/// The rounds of a `together for`, each as the results that it alone makes.
static std::vector<Cone> roundsOnOneClock(const Assay &A) {
  std::vector<Cone> Rounds;
  std::map<unsigned, size_t> Seen;
  for (OperationId Id : A.Operations.ids())
    if (const unsigned Group = A.Operations[Id].Together; Group != 0) {
      Rounds.resize(std::max(Rounds.size(), Seen[Group] + 1));
      Rounds[Seen[Group]++].push_back(Id);
    }
  return Rounds;
}

LaneTable mfdc::bestLanes(const Assay &A) {
  LaneTable Best(A.Operations.size());
  size_t Most = 0;
  auto Try = [&](ArrayRef<Cone> Cones, unsigned Least) {
    if (LaneTable Found = keepAlike(A, claimLanes(A, Cones));
        savingOf(A, Found, Least) > Most)
      std::tie(Most, Best) = std::pair(savingOf(A, Found, Least), Found);
  };
  // Work that stays in place for long cannot take turns.
  const unsigned Least = staysInPlace(A) ? 2 : LeastLanes;
  for (const std::vector<Cone> &Group : likeCones(A, Least))
    Try(Group, Least);
  if (const std::vector<Cone> Rounds = roundsOnOneClock(A);
      staysInPlace(A) && Rounds.size() >= Least && Rounds.size() <= MostLanes)
    Try(Rounds, Least);
  return Best;
}

bool mfdc::staysInPlace(const Assay &A) {
  return !A.Sections.empty() || A.hasPrecious() ||
         is_contained(A.adherent(), true);
}

static Error findLanes(Design &D, PassContext &Context) {
  Assay &A = D.assay();
  if (!A.Batches.empty() ||
      any_of(A.Operations, [](const Operation &Op) { return Op.Index != 0; }))
    return Error::success();
  const LaneTable Best = bestLanes(A);
  for (auto [Op, Lane] : zip(A.Operations, Best))
    Op.Index = Lane;
  relinkLanes(D);
  mergeSectionsOfLanes(A);
  Context.count("lanes", A.lanes());
  return Error::success();
}

const PassInfo mfdc::FindLanesPass = {
    "find-lanes",
    "finds samples that get the same work, and gives each a lane on shared "
    "control lines",
    Stage::Protocol,
    findLanes,
    {},
    PassInfo::ForGeometricAssays};
