//===- Lists.cpp - Parameters that are lists ------------------------------===//

#include "Frontend/Csv/Values.h"
#include "Frontend/Mfd/Catalogue.h"
#include "Frontend/Mfd/Evaluator.h"

using namespace llvm;
using namespace mfdc;

using Value = Evaluator::Value;

bool Evaluator::isList(const Expr &E) const {
  if (E.Kind == Expr::Form::Measured)
    return isList(E.Operands.front());
  return E.Kind == Expr::Form::List ||
         (E.Kind == Expr::Form::Call && E.Text == "csv");
}

static void forEachQuantity(Value &V,
                            function_ref<void(Evaluator::Quantity &)> Visit) {
  if (V.One)
    Visit(*V.One);
  for (Value &Item : V.Items)
    forEachQuantity(Item, Visit);
}

/// What the items measure. A bare 0 beside others is a blank of their kind.
static std::optional<Dimension> unify(Value &List) {
  std::optional<Dimension> Found;
  bool IsMixed = false;
  forEachQuantity(List, [&](const Evaluator::Quantity &Q) {
    if (Q.Measures != Dimension::None || Q.Value != 0)
      IsMixed |=
          std::exchange(Found, Q.Measures).value_or(Q.Measures) != Q.Measures;
  });
  if (IsMixed)
    return std::nullopt;
  forEachQuantity(List, [&](Evaluator::Quantity &Q) {
    Q.Measures = Found.value_or(Dimension::None);
  });
  return Found.value_or(Dimension::None);
}

std::optional<Value> Evaluator::list(const Expr &E) {
  if (!isList(E)) {
    const std::optional<Quantity> One = evaluate(E);
    return One ? std::optional(Value{One}) : std::nullopt;
  }
  if (E.Kind == Expr::Form::Call)
    return readSheet(E);
  if (E.Kind == Expr::Form::Measured) {
    const Unit *U = unitOf(E);
    std::optional<Value> Counts = list(E.Operands.front());
    if (!U || !Counts)
      return std::nullopt;
    forEachQuantity(*Counts, [&](Quantity &Q) {
      if (Q.Measures == Dimension::None)
        Q = {Q.Value * Number::ofConstant(U->Scale), U->Measures, U};
    });
    return Counts;
  }
  Value All;
  for (const Expr &Item : E.Operands)
    if (std::optional<Value> Own = list(Item))
      All.Items.push_back(std::move(*Own));
  return All.Items.size() == E.Operands.size() &&
                 spend(static_cast<int64_t>(All.Items.size()), E.Loc)
             ? std::optional(All)
             : std::nullopt;
}

std::optional<Value> Evaluator::listParam(const Statement &S) {
  auto Read = [&](const Expr &E, std::optional<Dimension> &Measures) {
    std::optional<Value> Found = list(E);
    if (!Found || (Measures = unify(*Found)))
      return Found;
    Errors.add(E.Loc,
               "the values of " + quote(S.Word) +
                   " are not all of one kind; give each a unit, or none");
    return std::optional<Value>();
  };
  if (auto It = Given.find(S.Word); It != Given.end())
    Errors.add(It->second.Loc,
               quote(S.Word) + " is a list, which a call cannot set");
  std::optional<Dimension> Usual, Wanted;
  const Expr &Default = S.Lists[0][0];
  auto Override = Overrides.find(S.Word);
  if (Override == Overrides.end())
    return Read(Default, Usual);
  const Expr &Other = Override->second;
  // The file that the source names need not exist then.
  if (Default.Kind != Expr::Form::Call)
    Read(Default, Usual);
  std::optional<Value> Found = Read(Other, Wanted);
  if (!Found || (!Found->One && Usual.value_or(*Wanted) == Wanted))
    return Found;
  Errors.add(
      Other.Loc,
      quote(S.Word) + " takes a list in square brackets" +
          (Usual ? ", with " + describe(*Usual).str() + " in each place" : ""));
  return std::nullopt;
}

std::optional<Value> Evaluator::readSheet(const Expr &Call) {
  ArrayRef<Expr> Arguments = Call.Operands.front().Operands;
  if (!Sheets || Arguments.size() > 2) {
    Errors.add(Call.Loc, "an assay or a chip reads csv(\"FILE\") as a table, "
                         "and csv(\"FILE\", \"HEADING\") as a list");
    return std::nullopt;
  }
  const std::string Path = text(Arguments.front());
  Expected<StringRef> Text = Sheets->fileAt(Path, Arguments.front().Loc);
  Expected<ValueRows> Rows =
      !Text ? Text.takeError()
      : Arguments.size() == 1
          ? readTable(*Text)
          : readColumn(*Text, text(Arguments.back()), Arguments.back().Loc);
  if (!Rows) {
    Errors.add(Rows.takeError());
    return std::nullopt;
  }
  Value All;
  for (ArrayRef<CellValue> Row : *Rows) {
    Value &Into = Arguments.size() == 1 ? All.Items.emplace_back() : All;
    for (const auto &[Count, U] : Row)
      Into.Items.push_back(
          {U ? Quantity{Count * Number::ofConstant(U->Scale), U->Measures, U}
             : Quantity{Count, Dimension::None}});
  }
  return All;
}

const Value *Evaluator::itemOf(const Expr &Name) {
  auto Bound = find_if(
      Scope, [&](const auto &Entry) { return Entry.first == Name.Text; });
  if (Bound == Scope.end()) {
    const SmallVector<StringRef> Names(make_first_range(Scope));
    Errors.add(Name.Loc, "unknown parameter " + quote(Name.Text) +
                             didYouMean(Name.Text, Names));
    return nullptr;
  }
  const Value *Found = Bound->second ? &*Bound->second : nullptr;
  std::vector<ArrayRef<Expr>> Indices;
  if (Name.Operands.size() == 1 &&
      Name.Operands.front().Kind == Expr::Form::Indices)
    for (const Expr &Index : Name.Operands.front().Operands)
      Indices.emplace_back(Index.Operands);
  else if (!Name.Operands.empty())
    Indices.emplace_back(Name.Operands);
  for (ArrayRef<Expr> Index : Indices) {
    const std::optional<int64_t> Place =
        Found ? integer(Index.front()) : std::nullopt;
    if (!Place)
      return nullptr;
    if (Found->One || Index.size() != 1) {
      Errors.add(Name.Loc, Found->One ? quote(Name.Text) + " has no such index"
                                      : "expected one value of " +
                                            quote(Name.Text) + ", not a range");
      return nullptr;
    }
    if (*Place < 1 || *Place > static_cast<int64_t>(Found->Items.size())) {
      Errors.add(Index.front().Loc,
                 "index " + Twine(*Place) +
                     " is out of range: " + quote(Name.Text) +
                     " counts from 1 to " + Twine(Found->Items.size()));
      return nullptr;
    }
    Found = &Found->Items[*Place - 1];
  }
  return Found;
}

std::optional<Evaluator::Quantity> Evaluator::count(const Expr &Call) {
  ArrayRef<Expr> Arguments = Call.Operands.front().Operands;
  const bool IsName =
      Arguments.size() == 1 && Arguments.front().Kind == Expr::Form::Name;
  const Value *Found = IsName ? itemOf(Arguments.front()) : nullptr;
  if (Found && !Found->One)
    return Quantity{static_cast<int64_t>(Found->Items.size()), Dimension::None};
  if (Found || !IsName)
    Errors.add(Call.Loc, "'count' takes a parameter that is a list");
  return std::nullopt;
}
