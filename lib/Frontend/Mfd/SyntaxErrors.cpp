//===- SyntaxErrors.cpp - Reporting and skipping bad syntax ---------------===//

#include "Frontend/Mfd/SyntaxErrors.h"
#include "MfdParser.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace mfdc;

using antlr4::Token;
using grammar::MfdParser;

/// ANTLR undefines the C macro of this name; other headers bring it back.
constexpr auto EndOfFile = static_cast<size_t>(-1);

TokenLocator::TokenLocator(StringRef Text) {
  for (const char &Byte : Text)
    if ((Byte & 0xc0) != 0x80)
      Starts.push_back(&Byte);
  Starts.push_back(Text.end());
}

static std::string spell(const Token *T) {
  return T->getType() == EndOfFile ? "the end of the input"
                                   : quote(T->getText());
}

static std::string spell(const antlr4::misc::IntervalSet &Types,
                         const antlr4::dfa::Vocabulary &Names) {
  size_t Word = MfdParser::WORD, Number = MfdParser::NUMBER;
  if (Types.contains(Number))
    return "a value";
  if (Types.contains(Word))
    return "a name";
  std::vector<std::string> Items;
  for (ssize_t Type : Types.toList())
    Items.emplace_back(Type < 0 ? "the end of the input"
                                : Names.getLiteralName(Type));
  return join(Items, " or ");
}

void StatementRecovery::complain(antlr4::Parser *Parser, Token *Bad,
                                 const antlr4::misc::IntervalSet &Wanted) {
  size_t Index = Bad->getTokenIndex();
  Token *Previous = Index == 0 ? Bad : Parser->getTokenStream()->get(Index - 1);
  std::string Expected = spell(Wanted, Parser->getVocabulary());
  OnlyLacksSemicolon =
      Expected == "';'" &&
      (Bad->getLine() > Previous->getLine() || Bad->getText() == "}");
  if (Bad->getType() == MfdParser::STRAY && Bad->getText() == "\"")
    Errors.add(Locator.start(Bad), "this text is not closed on its line, or "
                                   "has a lone backslash; write '/' in paths");
  else if (Bad->getType() == MfdParser::STRAY)
    Errors.add(Locator.start(Bad), "unexpected character " + spell(Bad));
  else if (OnlyLacksSemicolon)
    Errors.add(Locator.end(Previous),
               "expected ';' at the end of the statement");
  else if (Expected.empty())
    Errors.add(Locator.start(Bad), "did not expect " + spell(Bad) + " here");
  else
    Errors.add(Bad->getType() == EndOfFile && Index != 0 ? Locator.end(Previous)
                                                         : Locator.start(Bad),
               "expected " + Expected + ", not " + spell(Bad));
}

void StatementRecovery::skipStatement(antlr4::Parser *Parser) {
  for (int Depth = 0; Parser->getCurrentToken()->getType() != EndOfFile;) {
    std::string Text = Parser->getCurrentToken()->getText();
    if (Text == "}" && Depth == 0)
      return;
    Parser->consume();
    Depth += (Text == "{") - (Text == "}");
    if (Depth == 0 && (Text == ";" || Text == "}"))
      return;
  }
}

void StatementRecovery::sync(antlr4::Parser *Parser) {
  if (Parser->getContext()->getRuleIndex() != MfdParser::RuleBlock)
    return;
  for (Token *Next = Parser->getCurrentToken();
       Next->getType() != EndOfFile &&
       !Parser->getExpectedTokens().contains(Next->getType());
       Next = Parser->getCurrentToken()) {
    Errors.add(Locator.start(Next), "expected a statement, not " + spell(Next));
    skipStatement(Parser);
  }
}

Token *StatementRecovery::recoverInline(antlr4::Parser *Parser) {
  throw antlr4::InputMismatchException(Parser);
}

void StatementRecovery::reportError(antlr4::Parser *Parser,
                                    const antlr4::RecognitionException &E) {
  if (std::exchange(Unwinding, true))
    return;
  // After looking ahead, ANTLR knows only what it wanted at the first token.
  bool LookedAhead = E.getOffendingToken() != Parser->getCurrentToken();
  complain(Parser, E.getOffendingToken(),
           LookedAhead ? antlr4::misc::IntervalSet()
                       : Parser->getExpectedTokens());
}

void StatementRecovery::recover(antlr4::Parser *Parser, std::exception_ptr E) {
  antlr4::ParserRuleContext *Rule = Parser->getContext();
  if (!Rule->parent)
    return;
  if (Rule->getRuleIndex() != MfdParser::RuleStatement)
    std::rethrow_exception(E);
  Unwinding = false;
  if (!OnlyLacksSemicolon)
    skipStatement(Parser);
}
