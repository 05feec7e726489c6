//===- MintSyntax.h - The statements of a MINT file -------------*- C++ -*-===//

#ifndef MFDC_FRONTEND_MINT_MINTSYNTAX_H
#define MFDC_FRONTEND_MINT_MINTSYNTAX_H

#include "Frontend/Frontend.h"
#include "IR/Basics.h"
#include "Support/Diagnostics.h"

namespace mfdc {

struct MintWord {
  std::string Text;
  SMLoc Loc;

  bool empty() const { return Text.empty(); }
  /// A number from 0 up, in thousandths.
  Expected<int64_t> thousandths(StringRef What) const;
};

/// What a file shows of how its ports are numbered. It stays with the file's
/// statements when another imports them.
struct MintDialect {
  PortNumbers Numbers = PortNumbers::Wiring;
  /// Whether it has a word or a suffix that only the first dialect has.
  bool IsFirst = false;
};

class MintRemarks;

struct MintStatement {
  enum class Form { Component, Channel, Bank, Grid, Position, Terminal, Via };
  struct Target {
    MintWord Name, Port;
  };

  Form Kind = Form::Component;
  SMLoc Loc;
  Layer On = Layer::Flow;
  /// "V", "H" or nothing.
  std::string Orientation;
  /// The type's words, with one space between them.
  std::string Type;
  std::vector<MintWord> Names;
  /// A bank's size, a grid's rows and columns, or a terminal's number.
  std::vector<MintWord> Counts;
  /// The two numbers of "1 to 8".
  std::vector<MintWord> Span;
  /// The channel that a valve sits on.
  MintWord Closes;
  /// A channel's ends, or what a terminal stands for.
  std::vector<Target> Ends;
  /// Parameters, or the coordinates of a position.
  std::vector<std::pair<MintWord, MintWord>> Params;
  MintDialect Dialect = {};
};

struct MintFile {
  MintWord Name;
  std::vector<MintWord> Imports;
  std::vector<MintStatement> Statements;
  /// Where a second flow layer begins, and a valve program, if they do.
  SMLoc SecondLevel, Behaviour;
};

Expected<MintFile> parseMint(StringRef Text, StringRef Path);

/// Puts the statements of each imported module in place of its uses. The files
/// are found beside Path.
Error expandModules(MintFile &File, StringRef Path, MintRemarks &Remarks,
                    Diagnostics &Diags);

} // namespace mfdc

#endif // MFDC_FRONTEND_MINT_MINTSYNTAX_H
