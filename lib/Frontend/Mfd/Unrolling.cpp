//===- Unrolling.cpp - Parameters, loops and branches ---------------------===//

#include "Frontend/Mfd/AttributeReader.h"
#include "Frontend/Mfd/Evaluator.h"
#include "Support/Names.h"
#include "llvm/Support/JSON.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;
using namespace mfdc;

/// Loop rounds, names and connections together: in one definition, and in all
/// uses of all definitions.
constexpr int64_t MaxExpansion = 1000000, MaxExpansionOfAll = 5000000;

bool Evaluator::spend(int64_t Amount, SMLoc Loc) {
  auto IsWithin = [&] {
    return Spent <= MaxExpansion && SpentByAll <= MaxExpansionOfAll;
  };
  if (!IsWithin() && !Errors.empty())
    return false;
  Spent += Amount;
  SpentByAll += Amount;
  if (IsWithin())
    return true;
  Errors.add(Loc,
             (Spent > MaxExpansion
                  ? "the file expands to more than " + Twine(MaxExpansion)
                  : "the parts and sub-chips together expand to more than " +
                        Twine(MaxExpansionOfAll)) +
                 " names, connections and loop rounds");
  return false;
}

static void collectParams(ArrayRef<Statement> Body,
                          SmallVectorImpl<StringRef> &Names) {
  for (const Statement &S : Body) {
    if (S.Kind == Statement::Form::Param)
      Names.push_back(S.Word);
    collectParams(S.Body, Names);
    collectParams(S.Otherwise, Names);
  }
}

void Evaluator::define(ArrayRef<std::string> Defines, ArrayRef<Statement> Body,
                       Diagnostics &Diags) {
  SmallVector<StringRef> Params;
  collectParams(Body, Params);
  for (const std::string &Define : Defines) {
    auto [Name, Text] = Diags.addText(Define, "<command line>").split('=');
    Name = Name.trim();
    SMLoc Loc = SMLoc::getFromPointer(Name.data());
    const StringRef *Param = find_if(Params, [Name = Name](StringRef Each) {
      return areOneName(Each, Name);
    });
    if (Text.trim().empty() || !json::isUTF8(Text))
      Errors.add(Loc, "expected -D name=value");
    else if (Param == Params.end())
      Errors.add(Loc, "there is no parameter " + quote(Name) +
                          didYouMean(Name, Params));
    else if (Expected<Expr> Value = parseExpression(Text))
      Overrides[Param->str()] = std::move(*Value);
    else
      Errors.add(Value.takeError());
  }
}

void Evaluator::give(ArrayRef<Argument> Values, StringRef Owner,
                     ArrayRef<Statement> Body) {
  SmallVector<StringRef> Params;
  collectParams(Body, Params);
  for (const Argument &A : Values)
    if (!is_contained(Params, A.Name))
      Errors.add(A.Loc, quote(Owner) + " has no parameter " + quote(A.Name) +
                            didYouMean(A.Name, Params));
    else if (!Given.emplace(A.Name, A).second)
      Errors.add(A.Loc, quote(A.Name) + " is given twice");
}

std::vector<Argument> Evaluator::argumentsOf(const Statement &S,
                                             ArrayRef<StringRef> Except) {
  std::vector<Argument> Values;
  for (const Attribute &A : S.Attributes)
    if (std::optional<Quantity> Q =
            is_contained(Except, A.Name) ? std::nullopt : evaluate(A.Value))
      Values.push_back({A.Name, A.Loc, Q->Value, Q->Measures});
  return Values;
}

std::vector<Argument> Evaluator::definedValues() {
  Statement All;
  for (const auto &[Name, Value] : Overrides)
    All.Attributes.push_back({Value.Loc, Name, Value});
  return argumentsOf(All);
}

void Evaluator::let(const Statement &S) {
  Statement Named{S.Kind, S.Loc, text(S.Lists[0][0]), {}, {}, {}};
  AttributeReader None(S, Errors);
  const std::optional<Quantity> One = evaluate(S.Lists[0][1]);
  bind(Named, One ? std::optional(Value{One}) : std::nullopt);
}

bool Evaluator::bind(const Statement &S, std::optional<Value> Own) {
  if (is_contained(make_first_range(Scope), S.Word)) {
    Errors.add(S.Loc, quote(S.Word) + " already has a value");
    return false;
  }
  Scope.emplace_back(S.Word, std::move(Own));
  return true;
}

std::optional<Evaluator::Quantity> Evaluator::paramValue(const Statement &S) {
  std::optional<Quantity> Default = evaluate(S.Lists[0][0]);
  if (auto It = Given.find(S.Word); Default && It != Given.end()) {
    const Argument &A = It->second;
    if (A.Measures.value_or(Default->Measures) == Default->Measures)
      return Quantity{
          A.Value * (!A.Measures && Default->Measures == Dimension::Distance
                         ? Micrometre
                         : 1),
          Default->Measures};
    Errors.add(A.Loc, quote(A.Name) + " takes " + describe(Default->Measures) +
                          ", not " + describe(*A.Measures));
    return std::nullopt;
  }
  auto Override = Overrides.find(S.Word);
  if (!Default || Override == Overrides.end())
    return Default;
  if (std::optional<Number> Value =
          exactly(Override->second, Default->Measures))
    return Quantity{*Value, Default->Measures};
  return std::nullopt;
}

void Evaluator::unrollLoop(const Statement &S,
                           function_ref<void(const Statement &)> Visit) {
  if (S.Lists[0].size() > 2 && !IsProtocol)
    return Errors.add(S.Loc,
                      "only the loops of an assay or a program have 'every'");
  const std::optional<int64_t> First = integer(S.Lists[0][0]),
                               Last = integer(S.Lists[0][1]);
  if (!First || !Last || *Last < *First || !spend(*Last - *First + 1, S.Loc) ||
      !bind(S, std::nullopt))
    return;
  const bool Opens = S.IsTogether && Now.Loop == 0;
  if (Opens)
    Now.Loop = SpentByAll;
  auto UnrollRound = [&](int64_t I) {
    Scope.back().second = Value{Quantity{I, Dimension::None}};
    Now.Number += S.IsTogether;
    if (spend(0, S.Loc))
      unroll(S.Body, Visit);
  };
  if (Follower)
    Follower->loop(S, *First, *Last, UnrollRound);
  else
    for (int64_t I = *First; I <= *Last; ++I)
      UnrollRound(I);
  if (Opens)
    Now = {};
  Scope.pop_back();
}

std::optional<Millis> Evaluator::periodOf(const Statement &Loop) {
  const std::optional<Millis> Period = duration(Loop.Lists[0][2]);
  if (!Period && Errors.empty())
    Errors.add(Loop.Lists[0][2].Loc,
               "all rounds of a loop have one period, so that cannot use " +
                   quote(Loop.Word));
  return Period;
}

bool Evaluator::namesNoValue(const Expr &E) const {
  const Expr &Name = E.Kind == Expr::Form::Member ? E.Operands.front() : E;
  return Name.Kind == Expr::Form::Name &&
         !is_contained(make_first_range(Scope), Name.Text);
}

/// A test of parameters alone is settled here.
void Evaluator::unrollBranch(const Statement &S,
                             function_ref<void(const Statement &)> Visit) {
  auto UnrollWay = [&](bool Holds) {
    unroll(Holds ? S.Body : S.Otherwise, Visit);
  };
  if (IsProtocol && any_of(S.Lists[0], [&](const Expr &Side) {
        return namesNoValue(Side);
      })) {
    if (Follower)
      return Follower->branch(S, UnrollWay);
    for (bool Holds : {true, false})
      UnrollWay(Holds);
    return;
  }
  const std::optional<Quantity> Left = evaluate(S.Lists[0][0]);
  if (const std::optional<Number> Right =
          Left ? exactly(S.Lists[0][1], Left->Measures) : std::nullopt)
    UnrollWay(Left->Value == *Right
                  ? S.Word.size() == 2
                  : (Left->Value < *Right) == (S.Word.front() == '<'));
}

void Evaluator::unroll(ArrayRef<Statement> Body,
                       function_ref<void(const Statement &)> Visit) {
  size_t Outer = Scope.size();
  const SaveAndRestore<unsigned> Nested(Depth, Depth + 1);
  if (Depth == 1)
    Spent = 0;
  for (const Statement &S : Body)
    if (S.Kind == Statement::Form::Loop)
      unrollLoop(S, Visit);
    else if (S.Kind == Statement::Form::Branch)
      unrollBranch(S, Visit);
    else if (S.Kind != Statement::Form::Param)
      Visit(S);
    else if (isList(S.Lists[0][0]))
      bind(S, listParam(S));
    else if (const std::optional<Quantity> One = paramValue(S))
      bind(S, Value{One});
    else
      bind(S, std::nullopt);
  Scope.resize(Outer);
}

void Evaluator::unrollProgram(ArrayRef<Statement> Body, Structure &Following,
                              function_ref<void(const Statement &)> Visit) {
  const SaveAndRestore<bool> AsProtocol(IsProtocol, true);
  const SaveAndRestore<Structure *> Followed(Follower, &Following);
  unroll(Body, Visit);
}
