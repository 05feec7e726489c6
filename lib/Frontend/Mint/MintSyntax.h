//===- MintSyntax.h - The statements of a MINT file -------------*- C++ -*-===//

#ifndef MFDC_FRONTEND_MINT_MINTSYNTAX_H
#define MFDC_FRONTEND_MINT_MINTSYNTAX_H

#include "IR/Basics.h"
#include "Support/Diagnostics.h"

namespace mfdc {

/// All text here is part of the source, and so knows its place.
struct MintStatement {
  enum class Form { Component, Channel, Bank, Grid, Position, Via };
  struct Target {
    StringRef Name, Port;
  };

  Form Kind = Form::Component;
  SMLoc Loc;
  Layer On = Layer::Flow;
  /// "V", "H" or nothing.
  StringRef Orientation;
  /// The type's words, with one space between them.
  std::string Type;
  std::vector<StringRef> Names;
  /// A bank's size, or a grid's rows and columns.
  std::vector<StringRef> Counts;
  /// The two numbers of "1 to 8".
  std::vector<StringRef> Span;
  /// The channel that a valve sits on.
  StringRef Closes;
  std::vector<Target> Ends;
  std::vector<std::pair<StringRef, StringRef>> Params;
};

struct MintFile {
  StringRef Name;
  std::vector<MintStatement> Statements;
  /// Where a second flow layer begins, if one does.
  SMLoc SecondLevel;
};

Expected<MintFile> parseMint(StringRef Text);

} // namespace mfdc

#endif // MFDC_FRONTEND_MINT_MINTSYNTAX_H
