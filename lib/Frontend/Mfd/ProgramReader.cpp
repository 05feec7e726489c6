//===- ProgramReader.cpp - A netlist's `program` blocks
//---------------------===//

#include "Frontend/Mfd/ProgramReader.h"
#include "Support/Names.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;
using namespace mfdc;

using Verb = Command::Verb;

namespace {
class ProgramReader : Evaluator::Structure {
public:
  ProgramReader(Scope &In, ProgramNames LookUp) : In(In), LookUp(LookUp) {}
  std::vector<Command> read(ArrayRef<Statement> Body) {
    return collect([&] {
      In.Eval.unrollProgram(Body, *this, [&](const Statement &S) { add(S); });
    });
  }

private:
  void loop(const Statement &S, int64_t First, int64_t Last,
            function_ref<void(int64_t)> Unroll) override;
  void branch(const Statement &S, function_ref<void(bool)> Unroll) override;
  std::vector<Command> collect(function_ref<void()> Unroll);
  void add(const Statement &S);
  void readAction(const Statement &S, Command &C);
  void checkStops(const Command &C);
  std::vector<Terminal> stopOf(ArrayRef<Expr> Names);
  std::vector<ValveRef> valvesOf(ArrayRef<Expr> Names);

  Scope &In;
  ProgramNames LookUp;
  std::vector<Command> *Block = nullptr;
};
} // namespace

std::vector<Command> ProgramReader::collect(function_ref<void()> Unroll) {
  std::vector<Command> Own;
  const SaveAndRestore<std::vector<Command> *> Around(Block, &Own);
  Unroll();
  return Own;
}

void ProgramReader::loop(const Statement &S, int64_t First, int64_t Last,
                         function_ref<void(int64_t)> Unroll) {
  Command Loop, Like;
  Loop.Does = Verb::Loop;
  Like.Does = Verb::Rounds;
  Loop.Loc = Like.Loc = S.Loc;
  if (S.Lists[0].size() > 2)
    Loop.Time = In.Eval.periodOf(S).value_or(0);
  for (int64_t Round = First; Round <= Last; ++Round) {
    Like.First = Round;
    Like.Body = collect([&] { Unroll(Round); });
    if (Loop.Body.empty() || Loop.Body.back().Body != Like.Body)
      Loop.Body.push_back(Like);
    Loop.Body.back().Last = Round;
  }
  // A loop over wells is only a list.
  if (Loop.Time != 0 || Loop.Body.size() <= static_cast<size_t>(Last - First))
    return Block->push_back(std::move(Loop));
  for (const Command &Round : Loop.Body)
    append_range(*Block, Round.Body);
}

void ProgramReader::branch(const Statement &S,
                           function_ref<void(bool)> Unroll) {
  const bool IsSwapped = !In.Eval.namesNoValue(S.Lists[0][0]);
  Command If;
  If.Does = Verb::If;
  If.Loc = S.Loc;
  If.Stops = {stopOf(S.Lists[0][IsSwapped])};
  If.Comparison = S.Word;
  if (IsSwapped)
    If.Comparison.front() = S.Word.front() == '<' ? '>' : '<';
  If.Threshold =
      In.Eval.quantity(S.Lists[0][!IsSwapped], Dimension::None).value_or(0);
  if (If.Stops.front().size() > 1)
    In.Errors.add(S.Loc, "an 'if' tests the reading of one module");
  If.Body = collect([&] { Unroll(true); });
  If.Otherwise = collect([&] { Unroll(false); });
  Block->push_back(std::move(If));
}

std::vector<Terminal> ProgramReader::stopOf(ArrayRef<Expr> Names) {
  std::vector<Terminal> Stop;
  for (const Expr &Name : Names) {
    const StringRef Last = Name.Kind == Expr::Form::Member && !In.D.Boxes
                               ? StringRef(Name.Operands[1].Text)
                               : "",
                    Half = Last == "upper" || Last == "lower" ? Last : "";
    for (const Terminal &T : LookUp(Half.empty() ? Name : Name.Operands[0]))
      if (In.D.Boxes)
        Stop.push_back(T);
      else if (const Module &Own = In.D.Modules[T.Owner]; Own.isSwitch())
        In.Errors.add(Name.Loc, "a program names ports and devices, and mfdc "
                                "finds the switches between them");
      else if (!Half.empty() && !Own.isMixer())
        In.Errors.add(Name.Loc, Own.describe() + " has no halves");
      else
        Stop.push_back({T.Owner, Half.str()});
  }
  return Stop;
}

std::vector<ValveRef> ProgramReader::valvesOf(ArrayRef<Expr> Names) {
  std::vector<ValveRef> Valves;
  for (const Expr &Name : Names)
    if (In.D.Boxes)
      for (const Terminal &T : LookUp(Name))
        Valves.push_back({{}, T.Site});
    else if (Name.Kind != Expr::Form::Member)
      In.Errors.add(
          Name.Loc,
          "expected a module and one of its valves, as in 'column.sieve'");
    else
      for (const Terminal &T : LookUp(Name.Operands[0]))
        Valves.push_back({T.Owner, Name.Operands[1].Text});
  return Valves;
}

void ProgramReader::checkStops(const Command &C) {
  for (const std::vector<Terminal> &Stop : C.Stops)
    for (const Terminal &T : Stop) {
      const Module &M = In.D.Modules[T.Owner];
      const StringRef Fault =
          C.Does == Verb::Mix ? (M.isMixer() ? "" : " cannot mix")
          : C.Does == Verb::Read
              ? (M.isDevice() ? "" : " holds nothing to read")
          : &Stop == C.Stops.data()
              ? (M.isSource() ? ""
                              : " is no inlet, so a flow cannot start there")
          : &Stop != &C.Stops.back()
              ? (M.isDevice() ? "" : " is a port, so a flow cannot pass it")
          : M.Kind == ModuleKind::Outlet || M.IsDeadEnd
              ? ""
              : " is no outlet and has no 'dead_end', so a flow cannot end "
                "there";
      if (!Fault.empty())
        return In.Errors.add(C.Loc, M.describe() + Fault);
    }
}

void ProgramReader::readAction(const Statement &S, Command &C) {
  for (const std::vector<Expr> &Names : makeArrayRef(S.Lists).drop_back())
    C.Stops.push_back(stopOf(Names));
  if (S.Lists.back().empty() || (C.Does == Verb::Flow) != (C.Stops.size() > 1))
    return In.Errors.add(
        S.Loc,
        "write it as in '" + S.Word +
            (C.Does == Verb::Flow ? " medium -> well -> waste" : " ring") +
            " for 10 s;'");
  C.Time = In.Eval.duration(S.Lists.back().front()).value_or(0);
  if (!In.D.Boxes)
    checkStops(C);
}

void ProgramReader::add(const Statement &S) {
  constexpr int64_t Warmest = 100000;
  const auto *Word = find(CommandWords, S.Word);
  if (Word == std::end(CommandWords)) {
    const SmallVector<StringRef> Words(std::begin(CommandWords),
                                       std::end(CommandWords));
    return In.Errors.add(S.Loc, S.Kind == Statement::Form::Connect
                                    ? "in a program, a path starts with 'flow'"
                                    : "a program has no " + quote(S.Word) +
                                          didYouMean(S.Word, Words));
  }
  const AttributeReader None(S, In.Errors);
  Command C;
  C.Does = static_cast<Verb>(Word - std::begin(CommandWords));
  C.Loc = S.Loc;
  if (S.Kind == Statement::Form::Action)
    readAction(S, C);
  else if (C.Does == Verb::Wait)
    C.Time = In.Eval.duration(S.Lists[0][0]).value_or(0);
  else if (C.Does == Verb::Hold)
    C.Temperature = In.Eval.temperature(S.Lists[0][0]).value_or(0);
  else if (S.Lists[0].empty())
    In.Errors.add(S.Loc, "expected a valve after " + quote(S.Word));
  else
    C.Valves = valvesOf(S.Lists[0]);
  if (C.Temperature < 0 || C.Temperature > Warmest)
    In.Errors.add(S.Loc, "the stage can rest at 0 C to 100 C");
  if (In.Eval.spend(1, S.Loc))
    Block->push_back(std::move(C));
}

void mfdc::readProgram(const Statement &S, Scope &In, ProgramNames LookUp) {
  constexpr size_t LongestName = 40;
  if (S.Kind != Statement::Form::Program)
    return In.Errors.add(
        S.Loc,
        "a program has a name and a block, as in 'program feed { ... }'");
  const std::string &Name = S.Lists[0][0].Text;
  // It is typed on a command line, and names files.
  if (Name.empty() || Name.size() > LongestName || !isAlpha(Name.front()) ||
      !all_of(Name, [](char C) { return isAlnum(C) || C == '_'; }))
    return In.Errors.add(
        S.Loc, "a program's name starts with a letter, and has up to " +
                   Twine(LongestName) +
                   " plain letters, digits and underscores");
  for (const Program &Earlier : In.D.Programs)
    if (StringRef(Earlier.Name).equals_insensitive(Name))
      In.Errors.add(S.Loc, "there is already a program " + quote(Earlier.Name),
                    {{Earlier.Loc, "it is here"}});
  In.D.Programs.push_back(
      {Name, ProgramReader(In, LookUp).read(S.Body), S.Loc});
}
