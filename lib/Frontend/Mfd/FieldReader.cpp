//===- FieldReader.cpp - From attributes to fields ------------------------===//

#include "Frontend/Mfd/FieldReader.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

std::vector<ModuleId> Scope::modulesOf(const Statement &S) {
  std::vector<ModuleId> Named;
  for (const Expr &Name : S.Lists[0])
    for (unsigned Number : Modules.lookUp(Name))
      Named.emplace_back(Number);
  return Named;
}

std::optional<int64_t> FieldReader::value(as::Count, const Expr &E) {
  std::optional<int64_t> Value = Eval.integer(E);
  if (Value.value_or(0) < 0)
    In.Errors.add(E.Loc, "expected a number from 0 up");
  return Value;
}

std::optional<double> FieldReader::value(as::Share, const Expr &E) {
  std::optional<double> Value = Eval.quantity(E, Dimension::None);
  if (Value.value_or(1) <= 0)
    In.Errors.add(E.Loc, "a share must be above 0");
  return Value;
}

std::optional<double> FieldReader::value(as::Positive, const Expr &E) {
  std::optional<double> Value = Eval.quantity(E, Dimension::None);
  if (Value.value_or(1) <= 0)
    In.Errors.add(E.Loc, "expected a number above 0");
  return Value;
}

std::optional<double> FieldReader::value(as::Volume, const Expr &E) {
  constexpr double Millilitre = 1e6;
  std::optional<double> Value = Eval.quantity(E, Dimension::Volume);
  if (Value && !(*Value >= 1 && *Value <= Millilitre))
    In.Errors.add(E.Loc, "expected a volume from 1 nl to 1 ml");
  return Value;
}

std::optional<int64_t> FieldReader::value(as::Weight, const Expr &E) {
  const double Value = Eval.quantity(E, Dimension::None).value_or(1);
  if (Value < 0)
    In.Errors.add(E.Loc, "a weight cannot be negative");
  return std::llround(Value * UnitWeight);
}

std::optional<int64_t> FieldReader::value(const RuleField &Field,
                                          const Expr &E) {
  // The deck's own check refuses what is clamped here.
  auto Rounded = [](std::optional<double> Value, double Scale) {
    return Value ? std::optional<int64_t>(
                       std::llround(std::clamp(*Value * Scale, -1e15, 1e15)))
                 : std::nullopt;
  };
  switch (Field.Kind) {
  case RuleKind::Distance:
    return Eval.length(E);
  case RuleKind::Count:
    return Eval.integer(E);
  case RuleKind::Ratio:
    return Rounded(Eval.quantity(E, Dimension::None), 1000);
  case RuleKind::Pressure:
    return Rounded(Eval.quantity(E, Dimension::Pressure), 1);
  case RuleKind::Time:
    return Eval.duration(E);
  case RuleKind::Process:
    return Eval.choice(E, keywords<Process>());
  }
  llvm_unreachable("unknown kind of rule");
}

size_t FieldReader::positionIn(ArrayRef<std::string> Names, const Expr &E,
                               StringRef What) {
  const std::string *Found = find(Names, Eval.text(E));
  if (Found == Names.end())
    In.Errors.add(E.Loc,
                  "the multiplexer has no " + What + " " + quote(E.Text));
  return Found - Names.begin();
}

void FieldReader::lookUp(const Expr &E, Terminal &T) {
  const bool HasSite = E.Kind == Expr::Form::Member;
  lookUp(HasSite ? E.Operands[0] : E, T.Owner);
  T.Site = HasSite ? E.Operands[1].Text : "";
}

void FieldReader::lookUp(const Expr &E, ValveRef &V) {
  if (E.Kind == Expr::Form::Member) {
    V = {In.Modules.idOf<Module>(E.Operands[0]), E.Operands[1].Text};
    return;
  }
  auto Names = Eval.spell(E);
  V.Name = Names && Names->size() == 1 ? Names->front() : E.Text;
}

void FieldReader::lookUp(const Expr &E, NetEnd &End) {
  Terminal Named;
  lookUp(E, Named);
  End.Box = Named.Owner;
  if (E.Kind != Expr::Form::Member || !End.Box.isValid())
    return;
  // The verifier reports a label that the box lacks.
  ArrayRef<BoxPort> Ports = In.D.Modules[End.Box].Black.Ports;
  End.Port =
      find_if(Ports, [&](const BoxPort &P) { return P.Label == Named.Site; }) -
      Ports.begin();
}

void FieldReader::lookUp(const Expr &E, Endpoint &End) {
  constexpr int64_t MaxRow = 10000;
  const bool HasArm = E.Kind == Expr::Form::Member,
             HasPort = isFor(kinds::Boxes);
  lookUp(HasArm ? E.Operands[0] : E, End.Node);
  if (!End.Node.isValid())
    return;
  const bool NeedsArm = HasPort || In.D.Modules[End.Node].isSwitch();
  if (!HasArm && !NeedsArm)
    return;
  if (HasArm && NeedsArm) {
    const Expr &ArmName = E.Operands[1];
    std::optional<Side> Towards = parseKeyword<Side>(ArmName.Text);
    int64_t Row = ArmName.Operands.empty()
                      ? 0
                      : Eval.integer(ArmName.Operands[0]).value_or(0);
    End.At = {Towards.value_or(Side::Left), static_cast<unsigned>(Row)};
    if (Towards && Row >= 0 && Row <= MaxRow &&
        ArmName.Operands.size() == (End.At.hasRow() || HasPort ? 1 : 0))
      return;
  }
  In.Errors.add(E.Loc,
                HasPort ? "a channel ends at a side and the number of a port, "
                          "such as .left[0]"
                        : "a channel ends at a module, or at a switch's arm: "
                          ".left[ROW], .right[ROW], .bottom or .top");
}
