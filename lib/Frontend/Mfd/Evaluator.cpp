//===- Evaluator.cpp - Expressions ----------------------------------------===//

#include "Frontend/Mfd/Evaluator.h"
#include "llvm/ADT/StringExtras.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

/// The longest name that may have an index, since each index makes a copy of
/// it.
constexpr size_t MaxIndexedName = 1000;
/// Far inside the range in which doubles hold integers exactly.
constexpr int64_t MaxMagnitude = 100000000000000;
constexpr Millis MaxDuration = Second * 3600 * 1000;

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

std::optional<int64_t> Evaluator::temperature(const Expr &E) {
  constexpr double Least = -273, Most = 1000;
  const std::optional<double> Celsius = quantity(E, Dimension::Temperature);
  if (!Celsius || (*Celsius >= Least && *Celsius <= Most))
    return Celsius ? rounded(*Celsius * 1000) : std::nullopt;
  Errors.add(E.Loc, "a temperature is from -273 C to 1000 C");
  return std::nullopt;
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
