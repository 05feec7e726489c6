//===- Sheet.h - Finds the table in a CSV -----------------------*- C++ -*-===//

#ifndef MFDC_FRONTEND_CSV_SHEET_H
#define MFDC_FRONTEND_CSV_SHEET_H

#include "Support/LLVM.h"

namespace mfdc {

struct Field {
  /// Whether it is 0, 1 or X, in any of their spellings.
  bool isValue() const;

  std::string Text;
  SMLoc Loc;
  /// Whether the cell's quote is not closed on its line.
  bool IsOpen = false;
};

inline bool isFilled(const Field &F) { return !F.Text.empty(); }

/// Splits a line as RFC 4180 does, and trims what is not in quotes.
std::vector<Field> splitFields(StringRef Line, StringRef Separator);

/// The rows that are not blank, from the header on.
class Sheet {
public:
  struct Row {
    unsigned Number;
    StringRef Line;
  };

  explicit Sheet(StringRef Text);
  ArrayRef<Row> rows() const { return Rows; }
  /// The empty columns before the table.
  size_t indent() const { return Indent.value_or(0); }
  /// Without the empty columns that a spreadsheet saves around a table.
  std::vector<Field> fieldsOf(const Row &R) const;

private:
  void findColumns();
  void dropTitles();

  std::vector<Row> Rows;
  StringRef Separator = ",";
  /// Unknown until the header is found.
  std::optional<size_t> Indent;
  bool IsPadded = false;
};

} // namespace mfdc

#endif // MFDC_FRONTEND_CSV_SHEET_H
