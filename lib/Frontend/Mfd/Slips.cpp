//===- Slips.cpp - What is legal, but surely wrong ------------------------===//

#include "Frontend/Mfd/Slips.h"
#include "Support/Units.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

static std::optional<double> literalOf(const Expr &E) {
  double Value = 0;
  if (E.Kind != Expr::Form::Number || StringRef(E.Text).getAsDouble(Value))
    return std::nullopt;
  return Value;
}

static void warnOfTime(const Expr &Call, Diagnostics &Diags) {
  const Expr &Time = Call.Operands.back();
  const Unit *U =
      Time.Kind == Expr::Form::Measured ? findUnit(Time.Text) : nullptr;
  const std::optional<double> Number =
      U ? literalOf(Time.Operands.front()) : std::nullopt;
  if (!Number || U->Measures != Dimension::Time)
    return;
  // Less than half a millisecond is an error.
  if (const double Exact = *Number * U->Scale, Kept = std::round(Exact);
      Kept != 0 && std::abs(Kept - Exact) > Exact / 1000)
    Diags.warn(Time.Loc, "times are kept in whole milliseconds, so this is " +
                             formatExactly(Kept) + " ms; is the unit right?");
  else if (Call.Text == "heat" && U->Name == "ms" && Kept != 0 && Kept < 1000)
    Diags.warn(Time.Loc,
               "no stage heats a chip in under a second; is the unit right?");
}

static void warnOfCalls(const Expr &E, Diagnostics &Diags) {
  if (E.Kind == Expr::Form::Call && E.Operands.size() == 2)
    warnOfTime(E, Diags);
  if (const Unit *U = E.Kind == Expr::Form::Share ? findUnit(E.Text) : nullptr;
      U && U->Name == "l")
    Diags.warn(E.Loc, "this amount is in litres; microlitres are written 'ul'");
  for (const Expr &Inner : E.Operands)
    warnOfCalls(Inner, Diags);
}

void mfdc::warnOfSlips(ArrayRef<Statement> Body, Diagnostics &Diags) {
  for (const Statement &S : Body) {
    if (S.Kind == Statement::Form::Let)
      warnOfCalls(S.Lists[0][1], Diags);
    warnOfSlips(S.Body, Diags);
    warnOfSlips(S.Otherwise, Diags);
    if (S.Kind != Statement::Form::Loop)
      continue;
    const Expr &First = S.Lists[0][0], &Last = S.Lists[0][1];
    if (literalOf(Last).value_or(INFINITY) < literalOf(First).value_or(0))
      Diags.warn(First.Loc,
                 "a loop counts upwards, so this one runs no round; write '" +
                     Last.Text + ".." + First.Text + "'");
  }
}
