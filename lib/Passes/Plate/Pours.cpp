//===- Pours.cpp - Rows and columns for a filling -------------------------===//

#include "Passes/Plate/Pours.h"
#include "IR/Library/PlateLayout.h"
#include "Passes/Pass.h"

using namespace llvm;
using namespace mfdc;

PlatePour mfdc::pourOverAll(const Plate &P, ModuleId From) {
  PlatePour All{From, {}, {}};
  for (unsigned Line = 0; Line != P.rowLines(); ++Line)
    All.Rows.insert(Line);
  for (unsigned Line = 0; Line != P.columnLines(); ++Line)
    All.Columns.insert(Line);
  return All;
}

using Crossings = std::map<unsigned, std::set<unsigned>>;

/// Lines that cross the same others open together.
static std::map<std::set<unsigned>, std::set<unsigned>>
grouped(const Crossings &Lines) {
  std::map<std::set<unsigned>, std::set<unsigned>> Groups;
  for (const auto &[Line, Others] : Lines)
    Groups[Others].insert(Line);
  return Groups;
}

Expected<std::vector<PlatePour>> mfdc::poursFor(const Assay &A, const Plate &P,
                                                const Filling &F) {
  // For each pair of lines, its port; none if its cells are left as they are.
  std::map<std::pair<unsigned, unsigned>, std::optional<ModuleId>> Sources;
  for (auto [W, Input] : zip(P.Wells, F.Inputs)) {
    std::optional<ModuleId> From;
    if (Input.isValid())
      From = A.Operations[Input].On;
    const bool IsOwn = From && is_contained(P.Own, *From),
               IsAnothers =
                   IsOwn && P.Own[W.Column / (P.Columns / P.blocks())] != From;
    if (IsOwn)
      From = ModuleId();
    if (IsAnothers ||
        Sources.try_emplace(
                   {P.IsBare ? 0 : W.Row / P.RowsPerLine,
                    P.ColumnsPerLine == 0 ? 0 : W.Column / P.ColumnsPerLine},
                   From)
                .first->second != From)
      return stuckAt(A.Operations[W.Runs.front()].Loc,
                     "the plate cannot fill well " + nameOf(W) + " for " +
                         A.Operations[W.Runs.front()].describe() +
                         (IsAnothers
                              ? ": that inlet serves other wells"
                              : ": it opens with a well that needs something "
                                "else, so the two must be replicates"));
  }
  std::map<ModuleId, std::pair<Crossings, Crossings>> ByPort;
  for (const auto &[Lines, From] : Sources)
    if (From) {
      ByPort[*From].first[Lines.first].insert(Lines.second);
      ByPort[*From].second[Lines.second].insert(Lines.first);
    }
  if (ByPort.size() == 1 && !is_contained(F.Inputs, OperationId()))
    return std::vector{pourOverAll(P, ByPort.begin()->first)};
  std::vector<PlatePour> Pours;
  for (const auto &[From, Lines] : ByPort) {
    const auto ByRow = grouped(Lines.first), ByColumn = grouped(Lines.second);
    if (P.CodesColumns &&
        (ByColumn.size() != 1 || Lines.second.size() != P.columnLines())) {
      for (const auto &[Column, Rows] : Lines.second)
        Pours.push_back({From, Rows, {Column}});
      continue;
    }
    const bool GoesByRow = ByRow.size() <= ByColumn.size();
    for (const auto &[Others, Own] : GoesByRow ? ByRow : ByColumn)
      Pours.push_back({From, GoesByRow ? Own : Others,
                       P.ColumnsPerLine == 0 ? std::set<unsigned>()
                       : GoesByRow           ? Others
                                             : Own});
  }
  // Under a code, groups open together only if they need the same of their
  // rows.
  for (const PlatePour &Whole : P.Cell.HasRowGate ? std::exchange(Pours, {})
                                                  : std::vector<PlatePour>()) {
    Crossings Groups;
    for (unsigned Row : Whole.Rows)
      Groups[Row / P.rowsPerGroup()].insert(Row % P.rowsPerGroup());
    for (const auto &[Places, Own] : grouped(Groups)) {
      Pours.push_back({Whole.From, {}, Whole.Columns});
      for (unsigned Group : Own)
        for (unsigned Place : Places)
          Pours.back().Rows.insert(Group * P.rowsPerGroup() + Place);
    }
  }
  // From the bottom up, so that no fluid is left in a supply beyond the next.
  llvm::stable_sort(Pours, [](const PlatePour &X, const PlatePour &Y) {
    return *X.Rows.begin() > *Y.Rows.begin();
  });
  return Pours;
}
