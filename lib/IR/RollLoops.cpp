//===- RollLoops.cpp - Like rounds, written once --------------------------===//

#include "IR/Rounds.h"
#include "llvm/ADT/StringExtras.h"
#include <map>

using namespace llvm;
using namespace mfdc;

/// Fewer feeds than this need no chip of their own.
constexpr size_t LeastFeeds = 4;

/// Calls Visit on every reference to an operation, with the position of the
/// operation from which on it is needed.
template <typename Visitor> static void forEachUse(Assay &A, Visitor Visit) {
  for (OperationId Id : A.Operations.ids())
    for (OperationId &Operand : A.Operations[Id].Operands)
      Visit(Operand, Id.index());
  for (Output &Out : A.Outputs)
    Visit(Out.Fluid, A.Operations.size());
}

template <typename Visitor>
static void forEachReference(Section &S, Visitor Visit) {
  if (S.If)
    Visit(S.If->Reading);
  for (Tie &T : S.Ties) {
    Visit(T.Own);
    Visit(T.Other);
  }
}

/// Keeps the items that stand for themselves. Returns the new id of each.
template <typename T>
static Table<Id<T>, T> compact(Table<T> &Items,
                               const Table<Id<T>, T> &StandIn) {
  Table<Id<T>, T> NewId;
  Table<T> Kept;
  for (Id<T> Old : Items.ids())
    NewId.add(StandIn[Old] == Old ? Kept.add(std::move(Items[Old]))
                                  : NewId[StandIn[Old]]);
  Items = std::move(Kept);
  return NewId;
}

/// "culture[t]", from "culture[1]" and "culture[23]".
static std::string labelOfAll(StringRef First, StringRef Last,
                              StringRef Variable) {
  if (First == Last)
    return First.str();
  constexpr StringLiteral Digits = "0123456789";
  const size_t Front =
      std::mismatch(First.begin(), First.end(), Last.begin(), Last.end())
          .first -
      First.begin();
  return (First.take_front(Front).rtrim(Digits) + Variable +
          First.drop_front(Front).ltrim(Digits))
      .str();
}

namespace {
class LoopRoller {
public:
  explicit LoopRoller(Assay &A);
  void roll(const UnrolledLoop &L);
  void finish();

private:
  /// For each fluid from before a round, the one that replaces it in the next.
  using Carried = std::map<OperationId, OperationId>;
  std::optional<Carried> compare(const UnrolledLoop &L, size_t Round) const;
  bool feeds(const UnrolledLoop &L, size_t Round) const;
  SectionId addSection(const UnrolledLoop &L, size_t Round);

  Assay &A;
  /// The position of the last operation that needs each result.
  Table<size_t, Operation> LastUse;
  /// What takes the place of each operation and section.
  Table<OperationId, Operation> OperationFor;
  Table<SectionId, Section> SectionFor;
  /// The operations before this belong to a loop that has been rolled.
  size_t Done = 0;
};
} // namespace

LoopRoller::LoopRoller(Assay &A) : A(A), LastUse(A.Operations.size()) {
  append_range(OperationFor, A.Operations.ids());
  append_range(SectionFor, A.Sections.ids());
  auto Use = [&](OperationId Fluid, size_t At) {
    LastUse[Fluid] = std::max(LastUse[Fluid], At);
  };
  forEachUse(A, Use);
  for (OperationId Id : A.Operations.ids())
    for (SectionId In = A.Operations[Id].In; In.isValid();
         In = A.Sections[In].Within)
      forEachReference(A.Sections[In],
                       [&](OperationId Fluid) { Use(Fluid, Id.index()); });
  // An output happens once, so its round and its test are like no other.
  for (const Output &Out : A.Outputs)
    for (SectionId In = Out.In; In.isValid(); In = A.Sections[In].Within) {
      forEachReference(A.Sections[In], [&](OperationId Fluid) {
        Use(Fluid, A.Operations.size());
      });
      for (OperationId Id : A.Operations.ids())
        if (A.Operations[Id].In == In)
          Use(Id, A.Operations.size());
    }
}

/// What a round hands to the next, if that does the same.
std::optional<LoopRoller::Carried> LoopRoller::compare(const UnrolledLoop &L,
                                                       size_t Round) const {
  const size_t First = L.Operations[Round], Next = L.Operations[Round + 1],
               Count = Next - First, FirstSection = L.Sections[Round],
               Sections = L.Sections[Round + 1] - FirstSection;
  if (Count == 0 || L.Operations[Round + 2] != Next + Count ||
      L.Sections[Round + 2] != FirstSection + 2 * Sections)
    return std::nullopt;
  Carried Handed;
  auto Corresponds = [&](OperationId X, OperationId Y, bool OnlyReads) {
    if (X.index() >= First)
      return Y.index() == X.index() + Count;
    if (X == Y && (A.Operations[X].isInput() || OnlyReads))
      return Handed.emplace(X, Y).first->second == Y;
    return !A.Operations[X].isInput() && Y.index() >= First &&
           Y.index() < Next && Handed.emplace(X, Y).first->second == Y;
  };
  auto IsSamePlace = [&](SectionId X, SectionId Y) {
    return X.isValid() && X.index() >= FirstSection
               ? Y.index() == X.index() + Sections
               : X == Y;
  };
  auto Terms = [](const Operation &Op) {
    return std::tie(Op.Kind, Op.Time, Op.Temperature, Op.IsTempered, Op.Parts,
                    Op.Within, Op.ExactReadEvery, Op.IsLocal, Op.Channels,
                    Op.Index);
  };
  for (size_t I = First; I != Next; ++I) {
    const Operation &X = A.Operations[OperationId(I)],
                    &Y = A.Operations[OperationId(I + Count)];
    if (Terms(X) != Terms(Y) || !IsSamePlace(X.In, Y.In) ||
        LastUse[OperationId(I)] >= Next + Count ||
        !std::equal(X.Operands.begin(), X.Operands.end(), Y.Operands.begin(),
                    Y.Operands.end(), [&](OperationId Own, OperationId Later) {
                      return Corresponds(Own, Later,
                                         X.Kind == OperationKind::Detect);
                    }))
      return std::nullopt;
  }
  for (size_t I = FirstSection; I != FirstSection + Sections; ++I) {
    const Section &X = A.Sections[SectionId(I)],
                  &Y = A.Sections[SectionId(I + Sections)];
    auto Test = [](const Condition &C) {
      return std::tie(C.Channel, C.IsAbove, C.Threshold, C.Holds);
    };
    if (X.Period != Y.Period || X.If.has_value() != Y.If.has_value() ||
        !IsSamePlace(X.Within, Y.Within) ||
        (X.If && (Test(*X.If) != Test(*Y.If) ||
                  Y.If->Reading.index() !=
                      X.If->Reading.index() +
                          (X.If->Reading.index() >= First ? Count : 0))) ||
        !std::equal(X.Ties.begin(), X.Ties.end(), Y.Ties.begin(), Y.Ties.end(),
                    [&](const Tie &Own, const Tie &Later) {
                      return Corresponds(Own.Own, Later.Own, false) &&
                             Corresponds(Own.Other, Later.Other, false);
                    }))
      return std::nullopt;
  }
  for (auto It = Handed.begin(); It != Handed.end();)
    It = It->first == It->second ? Handed.erase(It) : std::next(It);
  return Handed;
}

/// Whether a round keeps most of a result in some mix, and has no section.
bool LoopRoller::feeds(const UnrolledLoop &L, size_t Round) const {
  ArrayRef<Operation> Own = ArrayRef<Operation>(A.Operations)
                                .take_front(L.Operations[Round + 1])
                                .drop_front(L.Operations[Round]);
  return none_of(Own, [](const Operation &Op) { return Op.In.isValid(); }) &&
         any_of(Own, [&](const Operation &Op) {
           for (size_t I = 0; I != Op.Operands.size(); ++I)
             if (Op.Kind == OperationKind::Mix && Op.shareOf(I) > 0.5 &&
                 !A.Operations[Op.Operands[I]].isInput())
               return true;
           return false;
         });
}

SectionId LoopRoller::addSection(const UnrolledLoop &L, size_t Round) {
  Section New;
  New.Loc = L.Loc;
  const SectionId Id = SectionFor.add(A.Sections.add(New));
  for (size_t I = L.Operations[Round]; I != L.Operations[Round + 1]; ++I)
    A.Operations[OperationId(I)].In = Id;
  return Id;
}

void LoopRoller::roll(const UnrolledLoop &L) {
  const size_t Rounds = L.Operations.size() - 1;
  if (Rounds < (L.IsTimed ? 3 : LeastFeeds) || L.Operations.front() < Done)
    return;
  // From the last round back, for as long as each hands on what the next does.
  const size_t Last = Rounds - 1,
               Count = L.Operations[Rounds] - L.Operations[Last];
  size_t Body = Last;
  Carried Handed;
  for (; Body != 0; --Body) {
    std::optional<Carried> Own = compare(L, Body - 1);
    auto IsHandedOn = [&](const Carried::value_type &Later) {
      return Later.second.index() == Later.first.index() + Count;
    };
    if (!Own || !all_of(Handed, IsHandedOn))
      break;
    Handed = std::move(*Own);
  }
  if (Last - Body < 2 || (!L.IsTimed && (Handed.empty() || !feeds(L, Body))))
    return;

  Section &Repeated =
      A.Sections[L.IsTimed ? SectionId(L.Sections[Body]) : addSection(L, Body)];
  Repeated.Times = Last - Body;
  Repeated.Round = L.First + static_cast<int64_t>(Body);
  for (auto [Other, Own] : Handed)
    Repeated.Ties.push_back({Own, Other});
  const size_t First = L.Operations[Body];
  for (size_t I = First + Count; I != L.Operations[Last]; ++I) {
    const OperationId Own(First + (I - First) % Count);
    OperationFor[OperationId(I)] = Own;
    A.Operations[Own].LaterNames.push_back(A.Operations[OperationId(I)].Name);
  }
  for (size_t I = First; I != First + Count; ++I) {
    Operation &Op = A.Operations[OperationId(I)];
    Op.Called = labelOfAll(
        Op.label(), A.Operations[OperationId(I + Count)].label(), L.Variable);
  }
  for (size_t I = L.Sections[Body + 1]; I != L.Sections[Last]; ++I)
    SectionFor[SectionId(I)] = SectionId(L.Sections[Body]);
  if (!L.IsTimed)
    addSection(L, Last);
  Done = L.Operations[Rounds];
}

/// Drops the sections that another stands for, and names the rest.
static void compactSections(Assay &A, const Table<SectionId, Section> &For) {
  const Table<SectionId, Section> NewId = compact(A.Sections, For);
  auto Renumber = [&](SectionId &S) { S = S.isValid() ? NewId[S] : S; };
  for (Operation &Op : A.Operations)
    Renumber(Op.In);
  for (Output &Out : A.Outputs)
    Renumber(Out.In);
  for (SectionId Id : A.Sections.ids()) {
    Section &S = A.Sections[Id];
    Renumber(S.Within);
    Renumber(S.Follows);
    S.Name = (S.If ? "way" : "round") + std::to_string(Id.index() + 1);
  }
}

void LoopRoller::finish() {
  const Table<OperationId, Operation> NewId =
      compact(A.Operations, OperationFor);
  auto Renumber = [&](OperationId &Op, size_t = 0) { Op = NewId[Op]; };
  forEachUse(A, Renumber);
  for (Section &S : A.Sections)
    forEachReference(S, Renumber);
  compactSections(A, SectionFor);
}

void mfdc::rollLoops(Assay &A, ArrayRef<UnrolledLoop> Loops) {
  LoopRoller Roller(A);
  // A precious sample grows with each mix, so it never comes back to one state.
  for (const UnrolledLoop &L : A.hasPrecious() ? None : Loops)
    Roller.roll(L);
  Roller.finish();
}

bool mfdc::onlyRepeats(const Assay &A) {
  return all_of(A.Sections, [](const Section &S) {
    return !S.If && S.Period == 0 && !S.Within.isValid();
  });
}

void mfdc::unrollLoops(Assay &A) {
  const Table<Operation> Rolled = std::exchange(A.Operations, {});
  Table<OperationId, Operation> Latest(Rolled.size());
  unsigned Groups = 0;
  for (const Operation &Op : Rolled)
    Groups = std::max(Groups, Op.Together);
  for (size_t First = 0, End = 0; First != Rolled.size(); First = End) {
    const SectionId In = Rolled[OperationId(First)].In;
    while (End != Rolled.size() && Rolled[OperationId(End)].In == In)
      ++End;
    for (unsigned Round = 0; Round != A.timesOf(In); ++Round) {
      Table<OperationId, Operation> Now = Latest;
      for (const Tie &T : Round == 0 ? None : makeArrayRef(A.Sections[In].Ties))
        Now[T.Other] = Latest[T.Own];
      for (size_t I = First; I != End; ++I) {
        Operation Op = Rolled[OperationId(I)];
        Op.Name = Op.nameIn(Round);
        Op.In = {};
        Op.Together += Op.Together == 0 ? 0 : Round * Groups;
        if (!std::exchange(Op.LaterNames, {}).empty() &&
            StringRef(Op.Name).endswith("]"))
          Op.Called.clear();
        for (OperationId &Operand : Op.Operands)
          Operand = Now[Operand];
        Latest[OperationId(I)] = Now[OperationId(I)] = A.Operations.add(Op);
      }
    }
  }
  for (Output &Out : A.Outputs)
    Out.Fluid = Latest[Out.Fluid];
  A.Sections.clear();
}

void mfdc::mergeSectionsOfLanes(Assay &A) {
  Table<SectionId, Section> For;
  append_range(For, A.Sections.ids());
  for (const Operation &Op : A.Operations)
    for (SectionId Own = Op.isTwin() && Op.Leader.isValid() ? Op.In
                                                            : SectionId(),
                   First = Own.isValid() ? A.Operations[Op.Leader].In : Own;
         First < Own && Own.isValid() && For[Own] == Own;
         Own = A.Sections[Own].Within, First = A.Sections[First].Within) {
      For[Own] = First;
      append_range(A.Sections[First].Ties, A.Sections[Own].Ties);
    }
  compactSections(A, For);
}
