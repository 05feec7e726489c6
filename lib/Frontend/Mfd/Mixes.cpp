//===- Mixes.cpp - The shares of a mix ------------------------------------===//

#include "Frontend/Mfd/ProtocolReader.h"
#include <numeric>

using namespace llvm;
using namespace mfdc;

/// Shares that add up to within this of the whole leave nothing to fill.
constexpr double Rounding = 1e-9;

/// In parts, or in microlitres if it sets Measures to a volume.
std::optional<double> ProtocolReader::readAmount(const Expr &Share,
                                                 Dimension &Measures) {
  const bool IsInParts = Share.Text == "part" || Share.Text == "parts";
  const Unit *U = findUnit(Share.Text);
  std::optional<Evaluator::Quantity> Amount =
      eval().evaluate(Share.Operands[0]);
  if (!Amount)
    return std::nullopt;
  if (U && Amount->Measures == Dimension::None)
    Amount = {Amount->Value * Number::ofConstant(U->Scale), U->Measures};
  else if (!IsInParts && !Share.Text.empty())
    Amount->Measures = Dimension::None; // Which is refused below.
  Measures = Amount->Measures;
  if (Measures != (IsInParts ? Dimension::None : Dimension::Volume))
    Errors.add(Share.Loc, "a share is in parts or is a volume, such as "
                          "'9 parts of water' or '2.5 ul of buffer'");
  else if (Amount->Value.toDouble() < 0)
    Errors.add(Share.Loc, "a share cannot be negative");
  else
    return (Amount->Value /
            Number::ofConstant(IsInParts ? 1 : findUnit("ul")->Scale))
        .toDouble();
  return std::nullopt;
}

std::vector<double> ProtocolReader::readShares(ArrayRef<Expr> Arguments) {
  const bool HasShares = Arguments.front().Kind == Expr::Form::Share;
  std::optional<Dimension> Form;
  std::vector<double> Parts(Arguments.size(), 1);
  for (auto [Argument, Part] : zip(Arguments, Parts)) {
    if ((Argument.Kind == Expr::Form::Share) != HasShares) {
      Errors.add(Argument.Loc,
                 "give a share to every fluid of a mix, or to none");
      continue;
    }
    Dimension Measures = Dimension::None;
    const std::optional<double> Amount =
        HasShares ? readAmount(Argument, Measures) : 1;
    if (Amount && Form.value_or(Measures) != Measures)
      Errors.add(Argument.Loc,
                 "a mix is written in parts or in volumes, not in both");
    Form = Amount && !Form ? Measures : Form;
    Part = Amount.value_or(1);
  }
  return Parts;
}

/// The shares of a fluid that its inputs with a stock have.
static std::map<OperationId, double> stocksIn(const Assay &A,
                                              OperationId Fluid) {
  std::map<OperationId, double> Pending{{Fluid, 1}}, Found;
  // Operands stand earlier, so the last has all its takers behind it.
  while (!Pending.empty()) {
    const auto [Id, Share] = *Pending.rbegin();
    Pending.erase(Id);
    const Operation &Op = A.Operations[Id];
    if (Op.Stock)
      Found[Id] = Share;
    for (size_t I = Op.replacesLiquid(); I < Op.Operands.size(); ++I)
      if (Op.Operands[I].isValid())
        Pending[Op.Operands[I]] += Share * Op.shareOf(I);
  }
  return Found;
}

/// The share of the mix that the fluid needs to give its concentration.
/// Adds the input that is meant to Dosed, and restates its stock in the dose's
/// unit, which the plate map then uses.
std::optional<double> ProtocolReader::readDose(const Expr &Dose,
                                               OperationId Fluid,
                                               std::set<OperationId> &Dosed) {
  const Expr &Amount = Dose.Operands.front();
  const std::optional<Evaluator::Quantity> Plain = eval().evaluate(Amount);
  if (Plain && Plain->Value == 0)
    return 0;
  const std::optional<Concentration> Wanted =
      Plain ? eval().concentration(Amount) : std::nullopt;
  if (!Wanted || !Fluid.isValid())
    return std::nullopt;
  const std::string Name =
      quote(A.Operations[Fluid].Name.empty() ? "this fluid"
                                             : A.Operations[Fluid].Name);
  const std::map<OperationId, double> Stocks = stocksIn(A, Fluid);
  std::vector<OperationId> Alike;
  copy_if(make_first_range(Stocks), std::back_inserter(Alike),
          [&](OperationId Id) {
            return A.Operations[Id].Stock->In->Measures == Wanted->In->Measures;
          });
  if (Stocks.empty()) {
    Errors.add(
        Dose.Loc,
        Name + " has no stock to be diluted from; declare it as in '(stock = " +
            Concentration{10 * Wanted->Value, Wanted->In}.text() + ")'");
    return std::nullopt;
  }
  if (Alike.size() != 1) {
    const Operation &First = A.Operations[Stocks.begin()->first];
    Errors.add(Amount.Loc,
               Alike.empty()
                   ? Wanted->text() + " cannot be converted to the " +
                         First.Stock->In->Name.str() + " of " +
                         quote(First.Name) +
                         "; give the stock and the dose in units of one kind"
                   : Name + " holds several stocks that 'at' could mean; give "
                            "its share in parts",
               {{First.Loc, "a stock is declared here"}});
    return std::nullopt;
  }
  Dosed.insert(Alike.front());
  Concentration &Stock = *A.Operations[Alike.front()].Stock;
  Stock = {
      (Number::ofConstant(Stock.Value) * Number::ofConstant(Stock.In->Scale) /
       Number::ofConstant(Wanted->In->Scale))
          .toDouble(),
      Wanted->In};
  const double Has = Stock.Value * Stocks.at(Alike.front());
  if (Wanted->Value <= Has * (1 + Rounding))
    return Wanted->Value / Has;
  Errors.add(Amount.Loc, formatRounded(Wanted->Value, 4) + " " +
                             Stock.In->Name + " is more than the " +
                             formatRounded(Has, 4) + " " + Stock.In->Name +
                             " that " + Name + " has; load a stronger stock");
  return std::nullopt;
}

std::vector<double> ProtocolReader::readDoses(ArrayRef<Expr> Arguments,
                                              ArrayRef<OperationId> Fluids) {
  std::vector<double> Shares(Arguments.size());
  auto Fills = [](const Expr &E) { return E.Operands.size() == 1; };
  if (any_of(Arguments,
             [](const Expr &E) { return E.Kind != Expr::Form::Dose; }) ||
      count_if(Arguments, Fills) != 1) {
    Errors.add(Arguments.front().Loc,
               "in a mix by concentration, one fluid is 'to fill' and each "
               "other has an 'at', as in 'mix(drug at 5 uM, buffer to fill)'");
    return std::vector<double>(Arguments.size(), 1);
  }
  std::set<OperationId> Dosed;
  for (auto [Argument, Fluid, Share] : zip(Arguments, Fluids, Shares))
    Share = Fills(Argument)
                ? 0
                : readDose(Argument, Fluid, Dosed).value_or(Rounding);
  std::map<OperationId, size_t> Bringers;
  for (size_t I = 0; I != Fluids.size(); ++I)
    if (Fluids[I].isValid())
      for (auto [Stock, Share] : stocksIn(A, Fluids[I]))
        if (const size_t First = Bringers.emplace(Stock, I).first->second;
            First != I && Dosed.count(Stock))
          Errors.add(Arguments[I].Loc,
                     "two fluids of this mix hold " +
                         quote(A.Operations[Stock].Name) +
                         ", so 'at' would not give its concentration; give the "
                         "shares in parts");
  const double Taken = std::accumulate(Shares.begin(), Shares.end(), 0.0);
  if (Taken > 1 + Rounding && Errors.empty())
    Errors.add(Arguments.front().Loc, "the stocks would make up " +
                                          formatRounded(100 * Taken, 3) +
                                          "% of this mix; load stronger ones");
  Shares[find_if(Arguments, Fills) - Arguments.begin()] =
      Taken < 1 - Rounding ? 1 - Taken : 0;
  return Shares;
}

void ProtocolReader::readMix(const Expr &Call, Operation &Mix) {
  ArrayRef<Expr> Arguments = Call.Operands[0].Operands;
  std::vector<OperationId> Fluids;
  for (const Expr &Argument : Arguments) {
    const Expr &Fluid =
        Argument.Kind == Expr::Form::Share || Argument.Kind == Expr::Form::Dose
            ? Argument.Operands.back()
            : Argument;
    Fluids.push_back(Fluid.Kind == Expr::Form::Call ? readNestedCall(Fluid)
                                                    : lookUp(Fluid));
  }
  const std::vector<double> Parts =
      any_of(Arguments,
             [](const Expr &E) { return E.Kind == Expr::Form::Dose; })
          ? readDoses(Arguments, Fluids)
          : readShares(Arguments);
  for (auto [Argument, Fluid, Part] : zip(Arguments, Fluids, Parts))
    if (Part != 0) {
      consume(Fluid, Argument.Kind == Expr::Form::Share
                         ? Argument.Operands.back().Loc
                         : Argument.Loc);
      Mix.Operands.push_back(Fluid);
      Mix.Parts.push_back(Part);
    }
  if (Mix.Operands.empty())
    Errors.add(Call.Loc, "every share of this mix is 0");
  // A blank stays a mix, so that it is treated as the rest of its series is.
  if (Mix.Operands.size() < 2)
    Mix.Operands.assign(2, Mix.Operands.empty()
                               ? Fluids.front()
                               : OperationId(Mix.Operands.front()));
  if (Mix.Parts.empty() || is_splat(Mix.Parts))
    Mix.Parts.clear();
}
