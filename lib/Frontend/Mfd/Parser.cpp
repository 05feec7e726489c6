//===- Parser.cpp - From text to the syntax tree --------------------------===//

#include "Frontend/Lookalikes.h"
#include "Frontend/Mfd/FixIts.h"
#include "Frontend/Mfd/Syntax.h"
#include "Frontend/Mfd/SyntaxErrors.h"
#include "Frontend/ParserLock.h"
#include "IR/Design.h"
#include "MfdLexer.h"
#include "MfdParser.h"

using namespace llvm;
using namespace mfdc;

using grammar::MfdParser;

/// Bounds the recursion of the parser and of all that walks its tree.
constexpr int MaxNesting = 50, MaxOperators = 100;
constexpr size_t MaxRanges = 8;

namespace {
class Parser {
public:
  explicit Parser(StringRef Text)
      : Locator(Text), Input(Text.str()), Lexer(&Input), Tokens(&Lexer),
        Generated(&Tokens) {
    Generated.removeErrorListeners();
    Generated.setErrorHandler(
        std::make_shared<StatementRecovery>(Locator, Errors));
    Generated.getInterpreter<antlr4::atn::ParserATNSimulator>()
        ->setPredictionMode(antlr4::atn::PredictionMode::SLL);
  }
  Expected<SourceFile> file();
  Expected<Expr> definition();

private:
  Error checkTokens();
  bool findsAhead(function_ref<bool(const antlr4::Token &)> Wanted);
  void retagWord(bool IsInCall);
  Statement convert(MfdParser::BranchContext *Node);
  Statement convert(MfdParser::LoopContext *Node);
  SMLoc loc(antlr4::ParserRuleContext *Node) const {
    return Locator.start(Node->getStart());
  }
  template <typename Node> auto convertAll(const std::vector<Node *> &Nodes) {
    std::vector<decltype(convert(Nodes[0]))> Result;
    Result.reserve(Nodes.size());
    for (Node *N : Nodes)
      Result.push_back(convert(N));
    return Result;
  }
  std::string convert(MfdParser::NameContext *Node);
  Expr convert(MfdParser::ElementContext *Node);
  Expr convert(MfdParser::RefContext *Node);
  std::vector<Expr> convert(MfdParser::RefsContext *Node);
  Expr convert(MfdParser::LiteralContext *Node);
  Expr convert(MfdParser::ExprContext *Node);
  Expr convert(MfdParser::CallContext *Node);
  Expr convert(MfdParser::ValueContext *Node);
  Expr convert(MfdParser::ArgumentContext *Node);
  Attribute convert(MfdParser::BudgetContext *Node);
  Attribute convert(MfdParser::AttributeContext *Node);
  std::vector<Attribute> convert(MfdParser::AttributesContext *Node);
  Statement convert(MfdParser::StatementContext *Node);

  std::lock_guard<std::recursive_mutex> Guard{ParserLock};
  TokenLocator Locator;
  ErrorLog Errors;
  /// Whether the tokens in hand follow the '..' of a loop, before its block.
  bool IsAfterRange = false;
  /// The blocks around the token in hand, and how many lie around its program.
  size_t Blocks = 0;
  std::optional<size_t> AroundProgram;
  Spellings Names;
  antlr4::ANTLRInputStream Input;
  grammar::MfdLexer Lexer;
  antlr4::CommonTokenStream Tokens;
  MfdParser Generated;
};
} // namespace

/// Whether such a token comes before the statement ends or a block starts.
bool Parser::findsAhead(function_ref<bool(const antlr4::Token &)> Wanted) {
  constexpr int Furthest = 2 * MaxOperators;
  for (int I = 2; I != Furthest && Tokens.LA(I) != antlr4::Token::EOF; ++I)
    if (const antlr4::Token &T = *Tokens.LT(I); Wanted(T))
      return true;
    else if (T.getText() == ";" || T.getText() == "{")
      break;
  return false;
}

/// Makes a keyword of the next token, if it stands where no name could.
void Parser::retagWord(bool IsInCall) {
  auto *Word = static_cast<antlr4::CommonToken *>(Tokens.LT(1));
  const std::string Text = Word->getText();
  const antlr4::Token *Before = Tokens.LT(-1);
  const std::string Last = Before ? Before->getText() : "";
  const bool FollowsValue = Before && (Before->getType() == MfdParser::WORD ||
                                       Before->getType() == MfdParser::STRING ||
                                       Last == "]" || Last == ")"),
             FollowsFluid = IsInCall && FollowsValue,
             StartsStatement = Last == ";" || Last == "{" || Last == "}";
  auto Compares = [](const antlr4::Token &T) {
    return T.getType() == MfdParser::COMPARISON;
  };
  if (Text == "together" && Tokens.LA(2) == MfdParser::FOR &&
      Tokens.LA(4) == MfdParser::IN)
    Word->setType(MfdParser::TOGETHER);
  else if (Text == "at" && FollowsFluid)
    Word->setType(MfdParser::AT);
  else if (Text == "to" && FollowsFluid && Tokens.LT(2)->getText() == "fill")
    Word->setType(MfdParser::TO);
  else if (Text == "every" && IsAfterRange && !IsInCall &&
           (FollowsValue || Before->getType() == MfdParser::NUMBER))
    Word->setType(MfdParser::EVERY);
  else if (Text == "if" && (StartsStatement || Last == "else") &&
           findsAhead(Compares))
    Word->setType(MfdParser::IF);
  else if (Text == "else" && Last == "}" &&
           (Tokens.LT(2)->getText() == "{" ||
            (Tokens.LT(2)->getText() == "if" && findsAhead(Compares))))
    Word->setType(MfdParser::ELSE);
  else if (StartsStatement && AroundProgram
               ? Text == "hold" || Text == "wait"
               : StartsStatement && Text == "hold" &&
                     (Tokens.LA(2) == MfdParser::NUMBER ||
                      Tokens.LT(2)->getText() == "-"))
    Word->setType(MfdParser::HOLD);
  else if (StartsStatement && AroundProgram &&
           (Text == "flow" || Text == "mix" || Text == "read"))
    Word->setType(MfdParser::ACTION);
  if (Text == "program" && StartsStatement && Blocks != 0 &&
      Tokens.LT(3)->getText() == "{") {
    Word->setType(MfdParser::PROGRAM);
    AroundProgram = AroundProgram.value_or(Blocks);
  }
}

Error Parser::checkTokens() {
  // A later version may have syntax that would only give puzzling errors.
  unsigned Version = 0;
  if (Tokens.LA(1) == MfdParser::FORMAT && Tokens.LA(2) == MfdParser::NUMBER &&
      (StringRef(Tokens.LT(2)->getText()).getAsInteger(10, Version) ||
       Version < 1 || Version > FormatVersion))
    return errorAt(Locator.start(Tokens.LT(2)),
                   "this file has format " + Tokens.LT(2)->getText() +
                       ", and this mfdc reads formats up to " +
                       Twine(FormatVersion));

  // The operators so far in the expression inside each open bracket.
  SmallVector<int> Operators{0};
  int Parentheses = 0, ElseIfs = 0;
  // Tokens are large, so no more are made after a fault.
  for (; Tokens.LA(1) != antlr4::Token::EOF; Tokens.consume()) {
    antlr4::Token *T = Tokens.LT(1);
    std::string Text = T->getText();
    auto IsOneOf = [&](StringRef Marks) {
      return Text.size() == 1 && Marks.contains(Text[0]);
    };
    Parentheses += IsOneOf("(") - IsOneOf(")");
    IsAfterRange =
        (IsAfterRange || (Text == ".." && Operators.size() == Blocks + 1)) &&
        !IsOneOf("{;");
    Blocks += IsOneOf("{") - (IsOneOf("}") && Blocks != 0);
    if (IsOneOf("}") && AroundProgram == Blocks)
      AroundProgram.reset();
    // Each 'else if' nests as a bracket does.
    if (Text == "else" && Tokens.LT(2)->getText() == "if" &&
        ++ElseIfs > MaxOperators)
      return errorAt(Locator.start(T), "a file may have at most " +
                                           Twine(MaxOperators) +
                                           " of 'else if'");
    if (T->getType() == MfdParser::WORD)
      retagWord(Parentheses > 0);
    // With nothing after it to divide by, '%' is a unit.
    if (Text == "%" && Tokens.LT(-1) &&
        Tokens.LT(-1)->getType() != MfdParser::WORD &&
        is_contained(ArrayRef<StringRef>{",", ")", "]", ";", "*", "/", "<EOF>"},
                     Tokens.LT(2)->getText()))
      static_cast<antlr4::CommonToken *>(T)->setType(MfdParser::WORD);
    else if (IsOneOf("([{"))
      Operators.push_back(0);
    else if (IsOneOf(")]}") && Operators.size() > 1)
      Operators.pop_back();
    else if (IsOneOf(",;"))
      Operators.back() = 0;
    else if (IsOneOf("+-*/%^") && ++Operators.back() > MaxOperators)
      return errorAt(Locator.start(T), "an expression may have at most " +
                                           Twine(MaxOperators) + " operators");
    if (Operators.size() > MaxNesting + 1)
      return errorAt(Locator.start(T), "brackets may nest at most " +
                                           Twine(MaxNesting) + " deep");
  }
  Tokens.seek(0);
  return Error::success();
}

static std::string unquote(const std::string &Text) {
  std::string Name;
  for (size_t I = 1; I + 1 < Text.size(); ++I) {
    I += Text[I] == '\\';
    Name += Text[I];
  }
  return Name;
}

std::string Parser::convert(MfdParser::NameContext *Node) {
  return Names.spell(
      Node->STRING() ? unquote(Node->getText()) : Node->getText(), loc(Node));
}

Expr Parser::convert(MfdParser::ElementContext *Node) {
  Expr Name{Expr::Form::Name, loc(Node), convert(Node->name()), {}};
  std::vector<Expr> Indices;
  for (MfdParser::IndexContext *Index : Node->index())
    Indices.push_back(
        {Expr::Form::List, loc(Index), "", convertAll(Index->expr())});
  if (Indices.size() == 1)
    Name.Operands = std::move(Indices.front().Operands);
  else if (!Indices.empty())
    Name.Operands.push_back(
        {Expr::Form::Indices, Indices.front().Loc, "", std::move(Indices)});
  return Name;
}

Expr Parser::convert(MfdParser::RefContext *Node) {
  std::vector<Expr> Names = convertAll(Node->element());
  if (Names.size() == 1)
    return std::move(Names.front());
  return {Expr::Form::Member, loc(Node), "", std::move(Names)};
}

std::vector<Expr> Parser::convert(MfdParser::RefsContext *Node) {
  return Node ? convertAll(Node->ref()) : std::vector<Expr>();
}

Expr Parser::convert(MfdParser::LiteralContext *Node) {
  if (dynamic_cast<MfdParser::NumberContext *>(Node))
    return {Expr::Form::Number, loc(Node), Node->getText(), {}};
  bool IsList = dynamic_cast<MfdParser::ListContext *>(Node);
  std::vector<Expr> Items =
      convertAll(Node->getRuleContexts<MfdParser::ExprContext>());
  if (!IsList && Items.size() == 1)
    return std::move(Items.front());
  return {IsList ? Expr::Form::List : Expr::Form::Tuple, loc(Node), "",
          std::move(Items)};
}

static bool endsInUnit(MfdParser::BinaryContext *Node) {
  const auto *Last = dynamic_cast<MfdParser::MeasuredContext *>(Node->expr(1));
  return Node->op->getText() == "/" && Last && Last->unit;
}

/// Makes one unit of the last one in Amount and a volume, as in "2 mg/ml".
static bool joinUnits(Expr &Amount, const Expr &Per) {
  if (Amount.Kind == Expr::Form::Binary || Amount.Kind == Expr::Form::Negate)
    return joinUnits(Amount.Operands.back(), Per);
  const std::string Joined = Amount.Text + "/" + Per.Text;
  if (Amount.Kind != Expr::Form::Measured || Per.Kind != Expr::Form::Name ||
      !Per.Operands.empty() || !findUnit(Joined))
    return false;
  Amount.Text = Joined;
  return true;
}

Expr Parser::convert(MfdParser::ExprContext *Node) {
  if (auto *Ref = dynamic_cast<MfdParser::ReferenceContext *>(Node))
    return convert(Ref->ref());
  if (auto *Measured = dynamic_cast<MfdParser::MeasuredContext *>(Node)) {
    Expr Value = convert(Measured->literal());
    if (!Measured->unit)
      return Value;
    Expr Result{Expr::Form::Measured,
                Locator.start(Measured->unit),
                Measured->unit->getText(),
                {}};
    Result.Operands.push_back(std::move(Value));
    return Result;
  }
  std::vector<Expr> Operands =
      convertAll(Node->getRuleContexts<MfdParser::ExprContext>());
  if (auto *Apply = dynamic_cast<MfdParser::ApplyContext *>(Node))
    return {Expr::Form::Call,
            loc(Node),
            Apply->WORD()->getText(),
            {{Expr::Form::List, loc(Node), "", std::move(Operands)}}};
  auto *Binary = dynamic_cast<MfdParser::BinaryContext *>(Node);
  if (Binary && Binary->op->getText() == "/" &&
      joinUnits(Operands[0], Operands[1]))
    return std::move(Operands[0]);
  // The unit in "10^-3 M" is that of the power.
  if (Binary && Binary->op->getText() == "^")
    if (Expr *Last = Operands[1].Kind == Expr::Form::Negate
                         ? Operands[1].Operands.data()
                         : &Operands[1];
        Last->Kind == Expr::Form::Measured) {
      Expr Whole = std::move(*Last);
      *Last = std::move(Whole.Operands.front());
      Whole.Operands = {{Expr::Form::Binary, Locator.start(Binary->op), "^",
                         std::move(Operands)}};
      return Whole;
    }
  if (Binary)
    return {Expr::Form::Binary,
            Locator.start(Binary->op),
            Binary->op->getText(),
            std::move(Operands),
            {},
            endsInUnit(Binary)};
  return {Expr::Form::Negate, loc(Node), "", std::move(Operands)};
}

Expr Parser::convert(MfdParser::CallContext *Node) {
  Expr Call{Expr::Form::Call, loc(Node), Node->WORD()->getText(), {}};
  Call.Operands.push_back(
      {Expr::Form::List, Call.Loc, "", convertAll(Node->argument())});
  if (Node->expr())
    Call.Operands.push_back(convert(Node->expr()));
  return Call;
}

Expr Parser::convert(MfdParser::ValueContext *Node) {
  Expr Value = Node->call() ? convert(Node->call()) : convert(Node->expr());
  Value.Attributes = convert(Node->attributes());
  return Value;
}

/// Takes the word off the last number of an amount where it counts the whole,
/// as in "n - 1 parts". To a biologist "1/2 ul" is half a microlitre, too.
static std::string takeMeasure(Expr &Amount, bool IsTerm = false) {
  if (Amount.Kind == Expr::Form::Binary || Amount.Kind == Expr::Form::Negate)
    return takeMeasure(Amount.Operands.back(),
                       IsTerm || Amount.Text == "+" || Amount.Text == "-");
  if (Amount.Kind != Expr::Form::Measured || (IsTerm && findUnit(Amount.Text)))
    return "";
  std::string Measure = Amount.Text;
  Amount = Expr(Amount.Operands.front());
  return Measure;
}

Expr Parser::convert(MfdParser::ArgumentContext *Node) {
  std::vector<Expr> Values = convertAll(Node->value());
  if (Node->AT())
    Values.insert(Values.begin(), convert(Node->expr()));
  if (Node->AT() || Node->TO())
    return {Expr::Form::Dose, loc(Node), "", std::move(Values)};
  if (Values.size() == 1)
    return std::move(Values.front());
  std::string Measure =
      Node->measure ? Node->measure->getText() : takeMeasure(Values.front());
  return {Expr::Form::Share, loc(Node), std::move(Measure), std::move(Values)};
}

Attribute Parser::convert(MfdParser::BudgetContext *Node) {
  return {Locator.start(Node->kind), Node->kind->getText(),
          Node->literal() ? convert(Node->literal())
                          : convert(Node->element())};
}

Attribute Parser::convert(MfdParser::AttributeContext *Node) {
  return {loc(Node), convert(Node->name()), convert(Node->expr())};
}

std::vector<Attribute> Parser::convert(MfdParser::AttributesContext *Node) {
  return Node ? convertAll(Node->attribute()) : std::vector<Attribute>();
}

Statement Parser::convert(MfdParser::LoopContext *Node) {
  std::vector<Statement> Loops;
  for (MfdParser::RangeContext *Range : Node->range())
    Loops.push_back({Statement::Form::Loop,
                     loc(Range->name()),
                     convert(Range->name()),
                     {convertAll(Range->expr())},
                     {},
                     {},
                     Node->TOGETHER() != nullptr});
  if (Loops.size() > MaxRanges) {
    Errors.add(loc(Node),
               "a loop may have at most " + Twine(MaxRanges) + " ranges");
    Loops.resize(1);
  }
  if (Node->EVERY() && (Loops.size() > 1 || Node->TOGETHER()))
    Errors.add(Locator.start(Node->EVERY()->getSymbol()),
               "'every' needs a loop of its own, with one range and no "
               "'together'; put one loop in the other");
  if (Node->EVERY())
    Loops.back().Lists[0].push_back(convert(Node->expr()));
  Loops.back().Body = convertAll(Node->block()->statement());
  for (; Loops.size() > 1; Loops.pop_back())
    Loops.end()[-2].Body.push_back(std::move(Loops.back()));
  return std::move(Loops.front());
}

Statement Parser::convert(MfdParser::BranchContext *Node) {
  MfdParser::TestContext *Test = Node->test();
  while (Test->test())
    Test = Test->test();
  Statement Branch{Statement::Form::Branch,
                   loc(Node),
                   Test->COMPARISON()->getText(),
                   {convertAll(Test->expr())},
                   {},
                   convertAll(Node->block(0)->statement())};
  if (Node->branch())
    Branch.Otherwise.push_back(convert(Node->branch()));
  else if (Node->ELSE())
    Branch.Otherwise = convertAll(Node->block(1)->statement());
  return Branch;
}

Statement Parser::convert(MfdParser::StatementContext *Node) {
  using Form = Statement::Form;
  if (auto *Param = Node->param())
    return {Form::Param,
            loc(Param->name()),
            convert(Param->name()),
            {{convert(Param->expr())}},
            {},
            {}};
  if (auto *Loop = Node->loop())
    return convert(Loop);
  if (auto *Branch = Node->branch())
    return convert(Branch);
  if (auto *Hold = Node->hold())
    return {Form::Command,
            loc(Node),
            Hold->HOLD()->getText(),
            {{convert(Hold->expr())}},
            {},
            {}};
  if (auto *Own = Node->program())
    return {Form::Program,
            loc(Node),
            "program",
            {{{Expr::Form::Name, loc(Own->name()), convert(Own->name()), {}}}},
            {},
            convertAll(Own->block()->statement())};
  if (auto *Action = Node->action()) {
    std::vector<std::vector<Expr>> Lists = convertAll(Action->refs());
    Lists.emplace_back();
    if (Action->expr())
      Lists.back().push_back(convert(Action->expr()));
    return {Form::Action,     loc(Node), Action->ACTION()->getText(),
            std::move(Lists), {},        {}};
  }
  if (auto *Let = Node->let())
    return {Form::Let,
            loc(Node),
            "let",
            {{convert(Let->element()),
              Let->call() ? convert(Let->call()) : convert(Let->expr())}},
            convert(Let->attributes()),
            {}};
  if (auto *Use = Node->use())
    return {Form::Use, loc(Node), "use", {{}}, convertAll(Use->budget()), {}};
  if (auto *Connect = Node->connect())
    return {Form::Connect,
            loc(Node),
            "",
            convertAll(Connect->refs()),
            convert(Connect->attributes()),
            {}};
  auto *Command = Node->command();
  return {Form::Command,
          loc(Node),
          Command->WORD()->getText(),
          {convert(Command->refs())},
          convert(Command->attributes()),
          {}};
}

Expected<SourceFile> Parser::file() {
  if (Error E = checkTokens())
    return E;
  if (is_contained(ArrayRef<StringRef>{"input", "let"},
                   Tokens.LT(1)->getText()))
    return errorAt(
        Locator.start(Tokens.LT(1)),
        "the steps of a protocol stand between 'assay NAME {' and '}'");
  MfdParser::FileContext *Root = Generated.file();
  if (!Errors.empty())
    return Errors.take();
  SourceFile File;
  for (antlr4::tree::TerminalNode *Path : Root->STRING())
    File.Imports.push_back({Expr::Form::Name,
                            Locator.start(Path->getSymbol()),
                            unquote(Path->getText()),
                            {}});
  for (MfdParser::DesignContext *Unit : Root->design())
    File.Definitions.push_back({loc(Unit), Unit->kind->getText(),
                                convert(Unit->name()),
                                convertAll(Unit->block()->statement())});
  if (!Errors.empty())
    return Errors.take();
  // In an IR, a name that mfdc has made up may look like one of the user's.
  if (!Root->version())
    if (Error E = refuseLookalikes(Names.all()))
      return E;
  return File;
}

Expected<Expr> Parser::definition() {
  if (Error E = checkTokens())
    return E;
  MfdParser::DefinitionContext *Root = Generated.definition();
  if (!Errors.empty())
    return Errors.take();
  return convert(Root->expr());
}

Expected<SourceFile> mfdc::parseFile(StringRef Text) {
  if (Text.trim().empty())
    return errorAt(SMLoc::getFromPointer(Text.data()), "the file is empty");
  Expected<SourceFile> File = Parser(Text).file();
  if (File)
    return File;
  return explainHabits(Text, File.takeError(), [](StringRef Mended) {
    return Parser(Mended).file().takeError();
  });
}

Expected<Expr> mfdc::parseExpression(StringRef Text) {
  return Parser(Text).definition();
}
