//===- Rounds.cpp - 'hold', 'every' and 'if' ------------------------------===//

#include "Frontend/Mfd/ProtocolReader.h"
#include "Frontend/Mfd/StatementReader.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;
using namespace mfdc;

constexpr StringLiteral
    OnOneWay = "is given on only one way of an 'if', so it cannot be used "
               "afterwards",
    InTwoPlaces = "does not lie in the same place on both ways of an 'if'; on "
                  "one of them, it must be made anew or from what it was";

void ProtocolReader::readHold(const Statement &S) {
  constexpr int64_t Coldest = 0, Warmest = 100000;
  FieldReader None(Now->In, S);
  if (S.Lists[0].size() != 1)
    return Errors.add(S.Loc, "'hold' takes a temperature, as in 'hold 37 C;'");
  if (HoldLoc.isValid() || Current.isValid())
    return Errors.add(S.Loc, "an assay has one 'hold', for its whole run; give "
                             "a step another temperature with 'heat' or 'at'");
  HoldLoc = S.Loc;
  A.Held = eval().temperature(S.Lists[0][0]);
  if (A.Held && (A.Held < Coldest || A.Held > Warmest))
    Errors.add(S.Lists[0][0].Loc, "the stage can rest at 0 C to 100 C");
}

void ProtocolReader::loop(const Statement &S, int64_t First, int64_t Last,
                          function_ref<void(int64_t)> Unroll) {
  const Millis Period =
      S.Lists[0].size() > 2 ? eval().periodOf(S).value_or(1) : 0;
  const size_t Index = Loops.size();
  Loops.push_back({S.Word, First, {}, {}, Period != 0, S.Loc});
  auto MarkRound = [&] {
    Loops[Index].Operations.push_back(A.Operations.size());
    Loops[Index].Sections.push_back(A.Sections.size());
  };
  Section Round;
  Round.Within = Current;
  Round.Period = Period;
  Round.Loc = S.Loc;
  const SaveAndRestore<SectionId> Around(Current);
  for (Round.Round = First; Round.Round <= Last; ++Round.Round) {
    MarkRound();
    if (Period != 0)
      Round.Follows = Current = A.Sections.add(Round);
    Unroll(Round.Round);
    if (Period != 0 && Errors.empty() &&
        A.Operations.size() == Loops[Index].Operations.back())
      Errors.add(S.Loc, "a round with 'every' starts with an operation, and "
                        "this one has none");
  }
  MarkRound();
  if (Loops[Index].Operations.front() == A.Operations.size())
    Loops.resize(Index);
}

std::optional<Condition> ProtocolReader::readCondition(const Statement &S) {
  const bool IsSwapped = !eval().namesNoValue(S.Lists[0][0]);
  const Expr &Tested = S.Lists[0][IsSwapped], &Limit = S.Lists[0][!IsSwapped];
  const bool HasChannel = Tested.Kind == Expr::Form::Member;
  if (eval().namesNoValue(Limit)) {
    Errors.add(Limit.Loc, "an 'if' compares a reading with a number, and " +
                              quote(Limit.Text) + " is no parameter");
    return std::nullopt;
  }
  const std::optional<double> Threshold =
      eval().quantity(Limit, Dimension::None);
  const std::optional<unsigned> Number =
      Now->Names.lookUpOne(HasChannel ? Tested.Operands.front() : Tested);
  if (!Number || !fluidOf(Now->Meanings[*Number], Tested.Loc).isValid() ||
      !Threshold)
    return std::nullopt;
  const Meaning &M = Now->Meanings[*Number];
  const Operation &Read = A.Operations[M.Fluid];
  if (M.Joined.isValid() || Read.Kind != OperationKind::Detect) {
    Errors.add(Tested.Loc,
               quote(M.Name) +
                   (M.Joined.isValid()
                        ? " differs between the ways of an earlier 'if'"
                        : " is no reading") +
                   "; test the name of a 'detect' that always runs before");
    return std::nullopt;
  }
  // 'x >= 1' is 'x < 1' the other way round.
  const bool IsStrict = S.Word.size() == 1;
  Condition C{M.Fluid, HasChannel ? Tested.Operands.back().Text : "",
              ((S.Word.front() == '>') != IsSwapped) == IsStrict, *Threshold,
              IsStrict};
  if (!HasChannel && Read.Channels.size() == 1)
    C.Channel = Read.Channels.front();
  if (Read.Channels.empty() ? !HasChannel
                            : is_contained(Read.Channels, C.Channel))
    return C;
  Errors.add(Tested.Loc, Read.Channels.empty()
                             ? quote(M.Name) + " has no 'channels'"
                             : "name a channel of this reading, as in '" +
                                   M.Name + "." + Read.Channels.front() +
                                   "'; it has " +
                                   join(map_range(Read.Channels, quote), ", "));
  return std::nullopt;
}

ProtocolReader::Meaning ProtocolReader::joinWays(Meaning First,
                                                 const Meaning &Second,
                                                 SectionId FirstWay,
                                                 SectionId SecondWay) {
  if (!First.Fault.empty() && !Second.Fault.empty())
    return First;
  if (First.Fluid == Second.Fluid && First.Fault == Second.Fault)
    return Second.Joined.isValid() ? Second : First;
  const SMLoc Loc = A.Sections[FirstWay].Loc;
  if (!First.Fault.empty() || !Second.Fault.empty())
    return {First.Name, (First.Fault.empty() ? First : Second).Fluid, Loc,
            OnOneWay};
  if (!First.Fluid.isValid() || !Second.Fluid.isValid() || !Errors.empty())
    return {First.Name, {}};
  Tie Joined{A.fluidOf(Second.Fluid), A.fluidOf(First.Fluid)};
  if (Joined.Own == Joined.Other)
    return {First.Name, Joined.Own, Loc};
  SectionId Way = SecondWay;
  if (!A.isWithin(A.Operations[Joined.Own].In, Way)) {
    std::swap(Joined.Own, Joined.Other);
    Way = FirstWay;
  }
  if (!A.isWithin(A.Operations[Joined.Own].In, Way) ||
      A.Operations[Joined.Other].isInput())
    return {First.Name, Joined.Own, Loc, InTwoPlaces};
  A.Sections[Way].Ties.push_back(Joined);
  Fates[Joined.Own].IsUsed = Fates[Joined.Other].IsUsed = true;
  return {First.Name, Joined.Own, Loc};
}

void ProtocolReader::branch(const Statement &S,
                            function_ref<void(bool)> Unroll) {
  Section Way;
  Way.Within = Current;
  Way.If = readCondition(S).value_or(Condition());
  Way.Loc = S.Loc;
  const SaveAndRestore<SectionId> Around(Current);
  std::vector<Meaning> &Meanings = Now->Meanings;
  std::vector<Meaning> Other = Meanings;
  // A name that one way declares means nothing on the other.
  auto AddMissing = [&] {
    for (const Meaning &M : drop_begin(Meanings, Other.size()))
      Other.push_back({M.Name, {}, S.Loc, OnOneWay});
  };
  Way.Follows = Current = A.Sections.add(Way);
  Unroll(true);
  AddMissing();
  std::swap(Meanings, Other);
  Way.If->Holds = !Way.If->Holds;
  Current = A.Sections.add(Way);
  Unroll(false);
  AddMissing();
  for (auto [First, Second] : zip(Other, Meanings))
    Second = joinWays(First, Second, Way.Follows, Current);
}
