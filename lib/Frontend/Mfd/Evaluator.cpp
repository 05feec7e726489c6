//===- Evaluator.cpp - Expressions, parameters and loops ------------------===//

#include "Frontend/Mfd/Evaluator.h"
#include "Frontend/Mfd/AttributeReader.h"
#include "Support/Names.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/JSON.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

/// Loop rounds, names and connections together: in one definition, and in all
/// uses of all definitions.
constexpr int64_t MaxExpansion = 1000000, MaxExpansionOfAll = 5000000;
/// The longest name that may have an index, since each index makes a copy of
/// it.
constexpr size_t MaxIndexedName = 1000;
/// Far inside the range in which doubles hold integers exactly.
constexpr int64_t MaxMagnitude = 100000000000000;
constexpr Millis MaxDuration = Second * 3600 * 1000;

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
  const std::optional<int64_t> First = integer(S.Lists[0][0]),
                               Last = integer(S.Lists[0][1]);
  if (!First || !Last || *Last < *First || !spend(*Last - *First + 1, S.Loc) ||
      !bind(S, std::nullopt))
    return;
  const bool Opens = S.IsTogether && Now.Loop == 0;
  if (Opens)
    Now.Loop = SpentByAll;
  for (int64_t I = *First; I <= *Last && spend(0, S.Loc); ++I) {
    Scope.back().second = Value{Quantity{I, Dimension::None}};
    Now.Number += S.IsTogether;
    unroll(S.Body, Visit);
  }
  if (Opens)
    Now = {};
  Scope.pop_back();
}

void Evaluator::unroll(ArrayRef<Statement> Body,
                       function_ref<void(const Statement &)> Visit) {
  size_t Outer = Scope.size();
  if (Outer == 0)
    Spent = 0;
  for (const Statement &S : Body)
    if (S.Kind == Statement::Form::Loop)
      unrollLoop(S, Visit);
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

const Unit *Evaluator::unitOf(const Expr &Measured) {
  if (const Unit *U = findUnit(Measured.Text))
    return U;
  SmallVector<StringRef> Names(
      map_range(allUnits(), [](const Unit &U) { return U.Name; }));
  Errors.add(Measured.Loc, "unknown unit " + quote(Measured.Text),
             {{{},
               "the units are " + join(Names, ", ") +
                   ", and concentrations such as uM, mg/ml and cells/ml; a "
                   "viscosity or a diffusion is a bare number"}});
  return nullptr;
}

std::optional<Evaluator::Quantity> Evaluator::lookUp(const Expr &Name) {
  // A procedure's switch is a count of 1 or 0, which reads better as a word.
  if ((Name.Text == "yes" || Name.Text == "no") &&
      !is_contained(make_first_range(Scope), Name.Text))
    return Quantity{Name.Text == "yes" ? 1 : 0, Dimension::None};
  const Value *Found = itemOf(Name);
  if (Found && !Found->One)
    Errors.add(Name.Loc, "this is a list of " + Twine(Found->Items.size()) +
                             "; pick one by " +
                             (Name.Operands.empty() ? "an" : "another") +
                             " index, which counts from 1");
  return Found ? Found->One : std::nullopt;
}

std::optional<Evaluator::Quantity> Evaluator::combine(const Expr &E, Quantity A,
                                                      Quantity B) {
  char Op = E.Text[0];
  bool Same = A.Measures == B.Measures,
       ByNumber = B.Measures == Dimension::None;
  if ((Op == '/' || Op == '%') && B.Value == 0) {
    Errors.add(E.Loc, "division by zero");
    return std::nullopt;
  }
  if (Op == '^' && Same && ByNumber)
    return Quantity{A.Value.pow(B.Value), Dimension::None};
  if (Op == '+' && Same)
    return Quantity{A.Value + B.Value, A.Measures};
  if (Op == '-' && Same)
    return Quantity{A.Value - B.Value, A.Measures};
  if (Op == '%' && Same) // With the divisor's sign, as in Python.
    return Quantity{A.Value - B.Value * (A.Value / B.Value).floor(),
                    A.Measures};
  if (Op == '*' && (ByNumber || A.Measures == Dimension::None))
    return Quantity{A.Value * B.Value, ByNumber ? A.Measures : B.Measures};
  if (Op == '/' && (ByNumber || Same))
    return Quantity{A.Value / B.Value, Same ? Dimension::None : A.Measures};
  if (E.EndsInUnit && A.Measures == Dimension::None) {
    const Number One = Number::ofConstant(findUnit(E.Operands[1].Text)->Scale);
    return Quantity{A.Value / (B.Value / One) * One, B.Measures};
  }
  Errors.add(E.Loc, "cannot apply '" + E.Text + "' to " + describe(A.Measures) +
                        " and " + describe(B.Measures));
  return std::nullopt;
}

namespace {
struct Function {
  StringRef Name;
  size_t Arity;
  /// Whether the function takes quantities and keeps their unit, or takes only
  /// plain numbers.
  bool KeepsUnit;
  Number (*Apply)(Number, Number);
};
} // namespace

static const Function Functions[] = {
    {"min", 2, true, [](Number A, Number B) { return std::min(A, B); }},
    {"max", 2, true, [](Number A, Number B) { return std::max(A, B); }},
    {"pow", 2, false, [](Number A, Number B) { return A.pow(B); }},
    {"floor", 1, false, [](Number A, Number) { return A.floor(); }},
    {"ceil", 1, false, [](Number A, Number) { return A.ceil(); }},
    {"round", 1, false, [](Number A, Number) { return A.round(); }},
    {"log2", 1, false, [](Number A, Number) { return A.log2(); }},
    {"sin", 1, false, [](Number A, Number) { return A.sin(); }},
    {"cos", 1, false, [](Number A, Number) { return A.cos(); }}};

std::optional<Evaluator::Quantity> Evaluator::apply(const Expr &Call) {
  ArrayRef<Expr> Arguments = Call.Operands[0].Operands;
  const Function *F = find_if(
      Functions, [&](const Function &Each) { return Each.Name == Call.Text; });
  if (F == std::end(Functions) || F->Arity != Arguments.size() ||
      Call.Operands.size() != 1) {
    Errors.add(Call.Loc, "expected min, max or pow of two values, or floor, "
                         "ceil, round, log2, sin or cos of one");
    return std::nullopt;
  }
  std::optional<Quantity> First = evaluate(Arguments.front());
  if (!First)
    return std::nullopt;
  Dimension Measures = F->KeepsUnit ? First->Measures : Dimension::None;
  if (First->Measures != Measures) {
    Errors.add(Call.Loc, quote(Call.Text) + " takes a plain number");
    return std::nullopt;
  }
  std::optional<Number> Last =
      F->Arity == 1 ? Number() : exactly(Arguments.back(), Measures);
  return Last ? std::optional(Quantity{F->Apply(First->Value, *Last), Measures})
              : std::nullopt;
}

std::optional<Evaluator::Quantity> Evaluator::evaluate(const Expr &E) {
  std::optional<Quantity> Result;
  if (E.Kind == Expr::Form::Number) {
    Result = {Number::ofDecimal(E.Text), Dimension::None};
  } else if (E.Kind == Expr::Form::Name) {
    Result = lookUp(E);
  } else if (E.Kind == Expr::Form::Measured) {
    const Unit *U = unitOf(E);
    if (std::optional<Number> Count = exactly(E.Operands[0], Dimension::None);
        Count && U)
      Result = {*Count * Number::ofConstant(U->Scale), U->Measures, U};
  } else if (E.Kind == Expr::Form::Negate) {
    if ((Result = evaluate(E.Operands[0])))
      Result->Value = -Result->Value;
  } else if (E.Kind == Expr::Form::Binary) {
    std::optional<Quantity> A = evaluate(E.Operands[0]),
                            B = evaluate(E.Operands[1]);
    if (A && B)
      Result = combine(E, *A, *B);
    if (Result && Result->Measures != Dimension::None)
      Result->Written = A->Written ? A->Written : B->Written;
  } else if (E.Kind == Expr::Form::Call) {
    Result = E.Text == "count" ? count(E) : apply(E);
  } else {
    Errors.add(E.Loc, "expected a number");
  }
  if (Result && !(std::abs(Result->Value.toDouble()) <= MaxMagnitude)) {
    Errors.add(E.Loc, std::isnan(Result->Value.toDouble())
                          ? "this has no value"
                          : "this value is too large");
    return std::nullopt;
  }
  return Result;
}

std::optional<double> Evaluator::quantity(const Expr &E, Dimension Wanted,
                                          const Unit *Outer) {
  const std::optional<Number> Value = exactly(E, Wanted, Outer);
  return Value ? std::optional(Value->toDouble()) : std::nullopt;
}

std::optional<Number> Evaluator::exactly(const Expr &E, Dimension Wanted,
                                         const Unit *Outer) {
  std::optional<Quantity> Q = evaluate(E);
  if (!Q)
    return std::nullopt;
  if (Outer && Q->Measures == Dimension::None)
    Q = {std::clamp<Number>(Q->Value * Number::ofConstant(Outer->Scale),
                            -MaxMagnitude, MaxMagnitude),
         Outer->Measures};
  if (Q->Measures == Wanted ||
      (AllowsBareZero && Q->Measures == Dimension::None && Q->Value == 0))
    return Q->Value;
  if (Q->Measures != Dimension::None) {
    Errors.add(E.Loc, "expected " + describe(Wanted) + ", not " +
                          describe(Q->Measures));
    return std::nullopt;
  }
  SmallVector<std::string> Names;
  constexpr size_t MostNamed = 6;
  for (const Unit &U :
       isConcentration(Wanted) ? concentrationUnits() : allUnits())
    if (U.Measures == Wanted && isASCII(U.Name) && Names.size() != MostNamed)
      Names.push_back(quote(U.Name));
  Errors.add(E.Loc, "missing unit: " + describe(Wanted) + " needs " +
                        join(Names, " or "));
  return std::nullopt;
}

std::optional<int64_t> Evaluator::integer(const Expr &E) {
  std::optional<Number> Value = exactly(E, Dimension::None);
  if (Value && Value->isWhole() && std::abs(Value->toDouble()) <= INT32_MAX)
    return std::llround(Value->toDouble());
  if (Value)
    Errors.add(E.Loc, "expected a whole number of at most " + Twine(INT32_MAX));
  return std::nullopt;
}

static std::optional<int64_t> rounded(std::optional<double> Value) {
  return Value ? std::optional<int64_t>(std::llround(*Value)) : std::nullopt;
}

std::optional<Length> Evaluator::length(const Expr &E, const Unit *Outer) {
  return rounded(quantity(E, Dimension::Distance, Outer));
}

std::optional<Concentration> Evaluator::concentration(const Expr &E) {
  const std::optional<Quantity> Q = evaluate(E);
  if (!Q)
    return std::nullopt;
  if (!isConcentration(Q->Measures) || Q->Value < 0) {
    Errors.add(E.Loc, "expected a concentration, such as 10 mM, 2 mg/ml, 5 "
                      "U/ul, 1e6 cells/ml, 10x or 0.5%");
    return std::nullopt;
  }
  const Unit *In = Q->Written
                       ? Q->Written
                       : find_if(concentrationUnits(), [&](const Unit &U) {
                           return U.Measures == Q->Measures && U.Scale == 1;
                         });
  return Concentration{(Q->Value / Number::ofConstant(In->Scale)).toDouble(),
                       In};
}

std::optional<Millis> Evaluator::duration(const Expr &E) {
  std::optional<Millis> Time = rounded(quantity(E, Dimension::Time));
  if (!Time || (*Time > 0 && *Time <= MaxDuration))
    return Time;
  Errors.add(E.Loc, *Time > 0
                        ? "a duration is at most 1000 h"
                        : "a duration must be above 0, and at least 1 ms");
  return std::nullopt;
}

std::optional<Interval> Evaluator::interval(const Expr &E) {
  // Keeps the product with any duration within 64 bits.
  constexpr int64_t MaxParts = 100000000;
  const std::optional<Millis> Whole = duration(E);
  if (!Whole)
    return std::nullopt;
  const std::optional<Number::Fraction> Exact =
      exactly(E, Dimension::Time)->exactly();
  return Exact && Exact->Under <= std::min(MaxParts, Exact->Over) &&
                 Exact->Over <= MaxMagnitude
             ? Interval{Exact->Over, Exact->Under}
             : Interval{*Whole};
}

std::optional<Millis> Evaluator::moment(const Expr &E) {
  std::optional<Millis> Time = rounded(quantity(E, Dimension::Time));
  if (!Time || *Time >= 0)
    return Time;
  Errors.add(E.Loc, "a time cannot be negative");
  return std::nullopt;
}

const Expr *Evaluator::unwrap(const Expr &E, Expr::Form Form,
                              const Unit *&Outer, StringRef Example) {
  if (E.Kind == Expr::Form::Measured) {
    Outer = unitOf(E);
    return Outer ? unwrap(E.Operands[0], Form, Outer, Example) : nullptr;
  }
  if (E.Kind == Form && (Form != Expr::Form::Tuple || E.Operands.size() == 2))
    return &E;
  Errors.add(E.Loc, "expected " + Example);
  return nullptr;
}

std::optional<Point> Evaluator::point(const Expr &E, const Unit *Outer) {
  const Expr *Pair =
      unwrap(E, Expr::Form::Tuple, Outer, "a point, such as (200, 400) um");
  if (!Pair)
    return std::nullopt;
  std::optional<Length> X = length(Pair->Operands[0], Outer),
                        Y = length(Pair->Operands[1], Outer);
  return X && Y ? std::optional(Point{*X, *Y}) : std::nullopt;
}

void Evaluator::forEachItem(
    const Expr &E, function_ref<void(const Expr &, const Unit *)> Visit,
    const Unit *Outer) {
  if (const Expr *List =
          unwrap(E, Expr::Form::List, Outer, "a list in square brackets"))
    for (const Expr &Item : List->Operands)
      Visit(Item, Outer);
}

Polyline Evaluator::points(const Expr &E, const Unit *Outer) {
  Polyline Line;
  forEachItem(
      E,
      [&](const Expr &Item, const Unit *U) {
        Line.push_back(point(Item, U).value_or(Point()));
      },
      Outer);
  return Line;
}

std::string Evaluator::text(const Expr &E) {
  if (E.Kind != Expr::Form::Name || !E.Operands.empty())
    Errors.add(E.Loc, "expected a word, or text in double quotes");
  return E.Text;
}

std::optional<size_t> Evaluator::choice(const Expr &E,
                                        ArrayRef<StringRef> Choices) {
  const StringRef *Found = find(Choices, E.Text);
  if (E.Kind == Expr::Form::Name && E.Operands.empty() &&
      Found != Choices.end())
    return Found - Choices.begin();
  Errors.add(E.Loc, "expected " + join(map_range(Choices, quote), " or "));
  return std::nullopt;
}

std::optional<std::vector<std::string>> Evaluator::spell(const Expr &Name) {
  if (Name.Kind != Expr::Form::Name) {
    Errors.add(Name.Loc, "expected a plain or indexed name");
    return std::nullopt;
  }
  if (Name.Operands.empty())
    return std::vector{Name.Text};
  if (Name.Text.size() > MaxIndexedName) {
    Errors.add(Name.Loc, "a name with an index may have at most " +
                             Twine(MaxIndexedName) + " bytes");
    return std::nullopt;
  }
  std::vector<ArrayRef<Expr>> Ranges{Name.Operands};
  if (Name.Operands.front().Kind == Expr::Form::Indices) {
    Ranges.clear();
    for (const Expr &Index : Name.Operands.front().Operands)
      Ranges.emplace_back(Index.Operands);
  }
  std::vector<std::string> Names{Name.Text + "["};
  for (const ArrayRef<Expr> &Range : Ranges) {
    const std::optional<int64_t> First = integer(Range.front()),
                                 Last = integer(Range.back());
    if (!First || !Last ||
        !spend(std::max<int64_t>(0, *Last - *First + 1) *
                   static_cast<int64_t>(Names.size()),
               Name.Loc))
      return std::nullopt;
    for (const std::string &Start : std::exchange(Names, {}))
      for (int64_t I = *First; I <= *Last; ++I)
        Names.push_back(Start + std::to_string(I) +
                        (&Range == &Ranges.back() ? "]" : ","));
  }
  return Names;
}
