//===- Sheet.cpp - Finds the table in a CSV -------------------------------===//

#include "Frontend/Csv/Sheet.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace mfdc;

constexpr size_t MostTitles = 10;

bool Field::isValue() const {
  // A data frame may write its whole numbers with a decimal mark.
  constexpr StringLiteral Spellings[] = {"0",   "1",   "X",   "x",
                                         "0.0", "1.0", "0,0", "1,0"};
  return is_contained(Spellings, Text);
}

std::vector<Field> mfdc::splitFields(StringRef Line, StringRef Separator) {
  const StringRef Blanks = Separator == "\t" ? " " : " \t";
  std::vector<Field> Fields;
  for (bool More = true; More; More = Line.consume_front(Separator)) {
    Line = Line.ltrim(Blanks);
    Field &F =
        Fields.emplace_back(Field{"", SMLoc::getFromPointer(Line.data())});
    for (bool IsFirst = true;
         Line.startswith("\"") && Line.drop_front().contains('"');
         IsFirst = false) {
      auto [Inside, Rest] = Line.drop_front().split('"');
      F.Text += (IsFirst ? "" : "\"") + Inside.str();
      Line = Rest;
    }
    F.IsOpen = Line.startswith("\"");
    StringRef Plain = Line.substr(0, Line.find(Separator));
    F.Text += Plain.rtrim(" \t");
    Line = Line.drop_front(Plain.size());
  }
  return Fields;
}

/// How many values a row has, if it has nothing else.
static size_t valuesIn(ArrayRef<Field> Row) {
  size_t Values = count_if(Row, std::mem_fn(&Field::isValue));
  return Values == static_cast<size_t>(count_if(Row, isFilled)) ? Values : 0;
}

/// Whether a row counts up from 0 or 1, further than a state could.
static bool isNumbering(ArrayRef<Field> Row) {
  const size_t First = Row.front().Text == "1";
  for (size_t I = 0; I != Row.size(); ++I)
    if (Row[I].Text != utostr(First + I))
      return false;
  return Row.size() > 2;
}

/// A title is no state, and has fewer words than the header Below. A row that
/// may be a mistyped state is never taken for that header.
static bool isTitle(ArrayRef<Field> Row, ArrayRef<Field> Below) {
  auto IsBit = [](const Field &F) { return F.isValue() && isDigit(F.Text[0]); };
  return !valuesIn(Row) && !valuesIn(Below) &&
         none_of(Row, std::mem_fn(&Field::IsOpen)) &&
         (none_of(Below, IsBit) || isNumbering(Below)) &&
         count_if(Row, isFilled) < count_if(Below, isFilled);
}

std::vector<Field> Sheet::fieldsOf(const Row &R) const {
  std::vector<Field> Fields = splitFields(R.Line, Separator);
  while (IsPadded && Fields.size() > 1 && Fields.back().Text.empty())
    Fields.pop_back();
  const size_t Blank =
      std::find_if(Fields.begin(), Fields.end() - 1, isFilled) - Fields.begin();
  if (!Indent || Blank >= *Indent)
    Fields.erase(Fields.begin(), Fields.begin() + static_cast<ptrdiff_t>(
                                                      Indent.value_or(Blank)));
  return Fields;
}

void Sheet::findColumns() {
  constexpr StringLiteral Separators[] = {",", ";", "\t"};
  // A state shows the form best, since it has no name that could mislead.
  for (const Row &R : Rows)
    for (StringRef Each : Separators)
      if (std::vector<Field> Fields = splitFields(R.Line, Each);
          valuesIn(Fields) && Fields.size() > 1) {
        Separator = Each;
        if (isFilled(Fields.front()))
          Indent = 0;
        IsPadded = !isFilled(Fields.back());
        return;
      }
  Indent = 0;
  for (StringRef Each : reverse(Separators))
    if (Rows.back().Line.trim().contains(Each))
      Separator = Each;
}

void Sheet::dropTitles() {
  for (size_t I = std::min(MostTitles, Rows.size() - 1); I != 0; --I)
    if (all_of(rows().take_front(I), [&](const Row &Above) {
          return isTitle(fieldsOf(Above), fieldsOf(Rows[I]));
        })) {
      Rows.erase(Rows.begin(), Rows.begin() + I);
      return;
    }
}

Sheet::Sheet(StringRef Text) {
  unsigned Number = 0;
  for (StringRef Line : split(Text, '\n'))
    if (++Number; !Line.trim(" \t,;\"").empty())
      Rows.push_back({Number, Line});
  if (Rows.empty())
    return;
  findColumns();
  dropTitles();
  // The header shows where the table starts, so a row that starts elsewhere has
  // a fault.
  if (!Indent) {
    const std::vector<Field> Header = splitFields(Rows.front().Line, Separator);
    Indent = find_if(Header, isFilled) - Header.begin();
  }
}
