//===- Values.cpp - Doses from a spreadsheet ------------------------------===//

#include "Frontend/Csv/Values.h"
#include "Frontend/Csv/Sheet.h"
#include "Support/Diagnostics.h"
#include "Support/Names.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Regex.h"
#include <cmath>
#include <map>

using namespace llvm;
using namespace mfdc;

namespace {
/// The rows that are not blank, without the empty columns around them.
struct Grid {
  explicit Grid(StringRef Text);
  Expected<CellValue> valueOf(const Field &F, const Unit *Usual) const;

  /// Fails for an empty row among rows that have no labels to tell what it
  /// means.
  Error refuseGaps(ArrayRef<std::vector<Field>> Some) const;

  std::vector<std::vector<Field>> Rows;
  /// An empty row that stands before each, if any.
  std::map<size_t, SMLoc> Gaps;
  /// Where commas do not part the cells, they may be decimal marks.
  StringRef Separator = ",";
};
} // namespace

Grid::Grid(StringRef Text) {
  SmallVector<StringRef> Lines;
  for (StringRef Line : split(Text, '\n'))
    if (Line.trim(" \t,;\"").empty())
      Gaps[Lines.size()] = SMLoc::getFromPointer(Line.data());
    else if (!Line.startswith_insensitive("sep="))
      Lines.push_back(Line);
  for (StringRef Each : {";", "\t"})
    if (!Lines.empty() && splitFields(Lines.back().trim(' '), Each).size() > 1)
      Separator = Each;
  size_t First = SIZE_MAX, End = 0;
  for (StringRef Line : Lines)
    for (const auto &Cell :
         enumerate(Rows.emplace_back(splitFields(Line, Separator))))
      if (isFilled(Cell.value()))
        std::tie(First, End) = std::pair(std::min(First, Cell.index()),
                                         std::max(End, Cell.index() + 1));
  for (auto [Row, Line] : zip(Rows, Lines)) {
    Row.resize(End, Field{"", SMLoc::getFromPointer(Line.end())});
    Row.erase(Row.begin(),
              Row.begin() + static_cast<ptrdiff_t>(std::min(First, End)));
  }
}

Error Grid::refuseGaps(ArrayRef<std::vector<Field>> Some) const {
  const size_t First = Some.data() - Rows.data();
  if (auto Gap = Gaps.upper_bound(First);
      Gap != Gaps.end() && Gap->first < First + Some.size())
    return errorAt(Gap->second,
                   "this row is empty; delete it, or write 0 for a blank");
  return Error::success();
}

Expected<CellValue> Grid::valueOf(const Field &F, const Unit *Usual) const {
  static const Regex Form(
      "^([0-9]+([.,][0-9]+)?|[.,][0-9]+)([eE][-+]?[0-9]+)? *([^0-9.,].*)?$"),
      Grouped("^[1-9][0-9]?[0-9]?[.,][0-9][0-9][0-9]$");
  if (!isFilled(F))
    return errorAt(F.Loc, "this cell is empty; write 0 for a blank");
  SmallVector<StringRef> Parts;
  if (!Form.match(StringRef(F.Text).trim(), &Parts))
    return errorAt(F.Loc, "expected a number from 0 up, not " + quote(F.Text));
  // The mark that is not the usual one for such a file may group thousands.
  if (Parts[1].contains(Separator == ";" ? '.' : ',') &&
      Grouped.match(Parts[1]))
    return errorAt(F.Loc, quote(Parts[1]) +
                              " may be a fraction or in the thousands; save "
                              "the numbers with no mark between thousands");
  std::string Digits = ("0" + Parts[1] + Parts[3]).str();
  std::replace(Digits.begin(), Digits.end(), ',', '.');
  const Unit *In = Parts[4].empty() ? Usual : findUnit(Parts[4].trim());
  if (!In && !Parts[4].empty())
    return errorAt(F.Loc, "unknown unit " + quote(Parts[4]));
  return CellValue{Number::ofDecimal(Digits), In};
}

/// "dose" and "uM" for "dose (uM)" or "dose [uM]".
static std::pair<StringRef, StringRef> splitHeading(StringRef Heading) {
  const size_t Open = Heading.find_last_of("([");
  if (Open == StringRef::npos || !StringRef(")]").contains(Heading.back()))
    return {Heading, ""};
  return {Heading.take_front(Open).trim(),
          Heading.drop_front(Open + 1).drop_back().trim()};
}

static Expected<const Unit *> unitIn(const Field &Heading) {
  const StringRef Name = splitHeading(Heading.Text).second;
  if (const Unit *U = findUnit(Name); U || Name.empty())
    return U;
  return errorAt(Heading.Loc, "unknown unit " + quote(Name));
}

static Error refuseTotal(ArrayRef<Field> LastRow) {
  const StringRef Label = LastRow.front().Text;
  if (Label.startswith_insensitive("total") ||
      Label.equals_insensitive("sum") || Label.equals_insensitive("mean") ||
      Label.equals_insensitive("average"))
    return errorAt(LastRow.front().Loc, "this row seems to sum up the others; "
                                        "delete it, or give it another label");
  return Error::success();
}

static bool startsLikeNumber(const Field &F) {
  return isFilled(F) && (isDigit(F.Text.front()) ||
                         StringRef(".,-+").contains(F.Text.front()));
}

static bool isRowLetter(const Field &F) {
  return F.Text.size() == 1 && isAlpha(F.Text.front());
}

/// The first of some whole numbers that count up, or else 0.
static double numberingOf(ArrayRef<Field> Row) {
  double First = 0;
  for (size_t I = 0; I != Row.size(); ++I) {
    double Own = 0;
    if (!to_float(Row[I].Text, Own) || Own != std::floor(Own) ||
        (I != 0 && Own != First + static_cast<double>(I)))
      return 0;
    First = I == 0 ? Own : First;
  }
  return First;
}

Expected<ValueRows> mfdc::readTable(StringRef Text) {
  const Grid Cells(Text);
  // Titles stand above the first row that has a letter or a value.
  auto IsValue = [&](const Field &F) {
    return !errorToBool(Cells.valueOf(F, nullptr).takeError());
  };
  auto Rows = makeArrayRef(Cells.Rows).drop_until([&](ArrayRef<Field> Row) {
    return !Row.empty() &&
           (isRowLetter(Row.front()) ||
            (startsLikeNumber(Row.front()) && all_of(Row, isFilled)) ||
            any_of(Row.drop_front(), IsValue));
  });
  if (Rows.empty())
    return errorAt(SMLoc::getFromPointer(Text.data()),
                   "the file has no table of numbers");
  if (Error E = refuseTotal(Rows.back()))
    return E;
  const bool HasLetters = none_of(
      Rows, [](ArrayRef<Field> Row) { return startsLikeNumber(Row.front()); });
  ArrayRef<Field> Top = Rows.front();
  if (!HasLetters && numberingOf(Top) == 1 && Top.size() > 2 && Rows.size() > 1)
    return errorAt(Top.front().Loc,
                   "this row may be doses or the numbers of the columns; add a "
                   "first column with the letters of the rows, and leave its "
                   "corner empty above those numbers");
  const bool HasNumbers =
      HasLetters && Rows.size() > 1 && !isRowLetter(Top.front()) &&
      (isRowLetter(Rows[1].front()) || !isFilled(Top.front()) ||
       numberingOf(Top.drop_front()) == 1);
  if (HasNumbers && numberingOf(Top.drop_front()) == 0)
    return errorAt(
        Top.front().Loc,
        "this row has no letter, but its numbers do not count the columns");
  if (!HasLetters)
    if (Error E = Cells.refuseGaps(Rows))
      return E;
  // The corner is in the row of numbers, or in a row of words above the table.
  const Field *Corner = HasNumbers ? Top.data()
                        : HasLetters && Rows.data() != Cells.Rows.data()
                            ? Rows.data()[-1].data()
                            : nullptr;
  Expected<const Unit *> Usual = !Corner ? nullptr
                                 : findUnit(Corner->Text)
                                     ? findUnit(Corner->Text)
                                     : unitIn(*Corner);
  if (!Usual)
    return Usual.takeError();
  ValueRows All;
  for (ArrayRef<Field> Row : Rows.drop_front(HasNumbers)) {
    std::vector<CellValue> &Values = All.emplace_back();
    for (const Field &F : Row.drop_front(HasLetters)) {
      Expected<CellValue> Own = Cells.valueOf(F, *Usual);
      if (!Own)
        return Own.takeError();
      Values.push_back(*Own);
    }
  }
  return All;
}

Expected<ValueRows> mfdc::readColumn(StringRef Text, StringRef Heading,
                                     SMLoc Asked) {
  const Grid Cells(Text);
  auto IsIt = [&](const Field &F) {
    return isFilled(F) &&
           any_of(ArrayRef<StringRef>{F.Text, splitHeading(F.Text).first},
                  [&](StringRef Name) {
                    return StringRef(canonicalName(Name.trim()))
                        .equals_insensitive(canonicalName(Heading));
                  });
  };
  auto Rows = makeArrayRef(Cells.Rows).drop_until([&](ArrayRef<Field> Row) {
    return any_of(Row, IsIt);
  });
  if (Rows.empty()) {
    SmallVector<StringRef> Headings;
    for (const Field &F :
         Cells.Rows.empty() ? None : makeArrayRef(Cells.Rows.front()))
      Headings.push_back(splitHeading(F.Text).first);
    return errorAt(Asked, "the file has no column " + quote(Heading) +
                              didYouMean(Heading, Headings));
  }
  const size_t Column = find_if(Rows.front(), IsIt) - Rows.front().begin();
  const Field &Head = Rows.front()[Column];
  if (count_if(Rows.front(), IsIt) > 1)
    return errorAt(Head.Loc, "two columns are called " + quote(Heading));
  Expected<const Unit *> Usual = unitIn(Head);
  if (!Usual)
    return Usual.takeError();
  // A column may be shorter than its neighbours.
  while (!isFilled(Rows.back()[Column]))
    Rows = Rows.drop_back();
  if (Rows.size() == 1)
    return errorAt(Head.Loc, "this column has no values");
  if (Error E = refuseTotal(Rows.back()))
    return E;
  if (Rows.front().size() == 1)
    if (Error E = Cells.refuseGaps(Rows.drop_front()))
      return E;
  ValueRows All(1);
  for (ArrayRef<Field> Row : Rows.drop_front()) {
    if (isFilled(Row.back()) && !isFilled(Rows.front().back()) &&
        Cells.Separator == ",")
      return errorAt(Row.back().Loc,
                     "this cell has no heading; if the comma before it is a "
                     "decimal mark, write a point");
    Expected<CellValue> Own = Cells.valueOf(Row[Column], *Usual);
    if (!Own)
      return Own.takeError();
    All.front().push_back(*Own);
  }
  return All;
}
