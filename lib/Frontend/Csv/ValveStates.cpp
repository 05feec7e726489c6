//===- ValveStates.cpp - A state matrix as CSV ----------------------------===//

#include "Frontend/Csv/Sheet.h"
#include "Frontend/Readers.h"
#include "Support/Diagnostics.h"
#include "llvm/ADT/StringMap.h"

using namespace llvm;
using namespace mfdc;

/// Beyond so many, the file is probably something else.
constexpr unsigned MaxFaults = 20;
constexpr size_t MaxStates = 500000;

Error mfdc::readValveStates(StringRef Text, Design &D) {
  ControlLogic &L = D.Logic.emplace();
  L.Loc = D.Loc;
  const Sheet Given(Text);
  ErrorLog Errors;
  unsigned Faults = 0, Row = 0;
  auto Fail = [&](SMLoc Loc, size_t Column, const Twine &Message) {
    if (++Faults <= MaxFaults)
      Errors.add(Loc, "row " + Twine(Row) + ", column " +
                          Twine(Given.indent() + Column + 1) + ": " + Message);
  };
  auto ReadHeader = [&](ArrayRef<Field> Fields) {
    if (Fields.size() > 1 && all_of(Fields, std::mem_fn(&Field::isValue))) {
      Fail(Fields.front().Loc, 0,
           "expected a header of valve names before the first state");
      return L.Outputs.resize(Fields.size());
    }
    StringMap<size_t> Seen;
    for (const Field &F : Fields) {
      size_t Column = L.Outputs.size();
      if (F.Text.empty() || quote(F.Text).size() != F.Text.size() + 2)
        Fail(F.Loc, Column,
             "the valve's name is empty or has a control character");
      else if (size_t First = Seen.try_emplace(F.Text, Column).first->second;
               First != Column)
        Fail(F.Loc, Column,
             quote(F.Text) + " is already the name of column " +
                 Twine(Given.indent() + First + 1));
      L.Outputs.push_back(F.Text);
    }
  };

  if (Given.rows().size() > MaxStates + 1)
    return errorAt(
        SMLoc::getFromPointer(Given.rows()[MaxStates + 1].Line.data()),
        "a CSV may have at most " + Twine(MaxStates) + " states");
  for (const Sheet::Row &Each : Given.rows()) {
    if (Faults >= MaxFaults)
      break;
    Row = Each.Number;
    const std::vector<Field> Fields = Given.fieldsOf(Each);
    if (auto Open = find_if(Fields, std::mem_fn(&Field::IsOpen));
        Open != Fields.end()) {
      Fail(Open->Loc, Open - Fields.begin(),
           "the quote is not closed on its line; a cell may not hold a line "
           "break");
      break;
    }
    size_t Columns = L.Outputs.size();
    if (Columns == 0) {
      ReadHeader(Fields);
      continue;
    }
    if (Fields.size() > Columns && Fields.front().Text.empty()) {
      Fail(Fields.front().Loc, 0,
           "this cell is empty, and the row ends to the right of the header");
      continue;
    }
    if (Fields.size() != Columns) {
      Fail(Fields.size() > Columns ? Fields[Columns].Loc
                                   : SMLoc::getFromPointer(Each.Line.end()),
           std::min(Columns, Fields.size()),
           "the header has " + Twine(Columns) + " columns, but this row has " +
               Twine(Fields.size()));
      continue;
    }
    std::string &Values =
        L.States.emplace_back(ControlLogic::State{"", 0, Fields.front().Loc})
            .Values;
    for (const Field &F : Fields) {
      if (!F.isValue())
        Fail(F.Loc, Values.size(),
             "expected 0, 1 or X for " + quote(L.Outputs[Values.size()]) +
                 ", not " + quote(F.Text));
      Values += F.Text == "x" ? 'X' : F.Text[0];
    }
  }
  if (Errors.empty() && L.States.empty())
    Errors.add(D.Loc, "expected a header of valve names, and a row of 0, 1 or "
                      "X for each state");
  if (is_contained(L.Outputs, L.Core))
    L.Core = NameGenerator(D, "core").next();
  return Errors.take();
}
