//===- Syntax.h - The syntax tree of .mfd -----------------------*- C++ -*-===//
//
// A plain copy of ANTLR's parse tree, so that only the parser includes ANTLR.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_FRONTEND_MFD_SYNTAX_H
#define MFDC_FRONTEND_MFD_SYNTAX_H

#include "IR/Statements.h"

namespace mfdc {

struct Attribute;

struct Expr {
  enum class Form {
    /// Text is the digits.
    Number,
    /// Text is the name; Operands are none, an index, a range's two ends, or
    /// one Indices.
    Name,
    /// Two names with a dot between them.
    Member,
    /// Text is the unit of every number in the operand.
    Measured,
    Negate,
    /// Text is the operator.
    Binary,
    Tuple,
    List,
    /// Text is the operation or function; Operands are a list of its arguments,
    /// and its duration if it has one.
    Call,
    /// An amount and a fluid. Text is what the amount counts, such as "parts".
    Share,
    /// A concentration and a fluid, or with "to fill" only the fluid.
    Dose,
    /// Several indices, each a list of one value or of a range's two ends.
    Indices
  };

  Form Kind = Form::Number;
  SMLoc Loc;
  std::string Text;
  std::vector<Expr> Operands;
  /// The attributes of a nested call. The outermost call has its statement's.
  std::vector<Attribute> Attributes = {};
  /// Whether it is a division whose unit may be that of the whole, as in
  /// "1/2 h".
  bool EndsInUnit = false;
};

struct Attribute {
  SMLoc Loc;
  std::string Name;
  Expr Value;
};

struct Statement {
  enum class Form {
    /// Word is the name, and Lists[0] holds the value.
    Param,
    /// Word is the variable, and Lists[0] holds the two bounds, and then any
    /// period.
    Loop,
    /// Word is the comparison, and Lists[0] holds its two sides.
    Branch,
    /// Lists are the names between the arrows.
    Connect,
    /// Lists[0] holds the name, and then its value.
    Let,
    /// Each attribute is a kind of device with its number.
    Use,
    /// Lists[0] holds the name.
    Program,
    /// Word is the verb. Lists are the names between the arrows, and last a
    /// list
    /// with any time.
    Action,
    /// Word says what to do with the names in Lists[0].
    Command
  };

  Form Kind = Form::Command;
  SMLoc Loc;
  std::string Word;
  std::vector<std::vector<Expr>> Lists;
  std::vector<Attribute> Attributes;
  std::vector<Statement> Body;
  /// Of a loop: whether its rounds run on one clock. For several ranges in one
  /// line, each is a loop within that of the one before.
  bool IsTogether = false;
  /// Of a branch: what follows its `else`.
  std::vector<Statement> Otherwise = {};

  /// What IR/Statements.h lists it under.
  StringRef word() const {
    return Kind == Form::Connect ? StringRef(ConnectionWord) : Word;
  }
};

/// A part, a circuit, a chip or the like.
struct Definition {
  SMLoc Loc;
  std::string Kind, Name;
  std::vector<Statement> Body;
};

struct SourceFile {
  /// Each import is a name, whose text is a path.
  std::vector<Expr> Imports;
  /// At least one.
  std::vector<Definition> Definitions;
};

/// Locations in the results point into Text, which must be valid UTF-8.
Expected<SourceFile> parseFile(StringRef Text);
Expected<Expr> parseExpression(StringRef Text);

} // namespace mfdc

#endif // MFDC_FRONTEND_MFD_SYNTAX_H
