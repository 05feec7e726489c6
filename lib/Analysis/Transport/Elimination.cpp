//===- Elimination.cpp - Equations on a network of ducts ------------------===//

#include "Analysis/Transport/Elimination.h"
#include <numeric>

using namespace llvm;
using namespace mfdc;

/// The columns in which a row has entries off the diagonal, with those.
using Entries = SmallVector<std::pair<unsigned, double>, 3>;

static Entries::iterator entryOf(Entries &Row, unsigned Column) {
  auto *Found = find_if(Row, [&](const auto &E) { return E.first == Column; });
  return Found != Row.end() ? Found : &Row.emplace_back(Column, 0);
}

Elimination::Elimination(std::vector<double> Diagonal,
                         ArrayRef<Coupling> Couplings)
    : Inverses(std::move(Diagonal)) {
  std::vector<Entries> Rows(Inverses.size());
  for (const Coupling &C : Couplings) {
    entryOf(Rows[C.A], C.B)->second += C.InA;
    entryOf(Rows[C.B], C.A)->second += C.InB;
  }
  auto Eliminate = [&](unsigned Pivot) {
    const double Inverse = Inverses[Pivot] = 1 / Inverses[Pivot];
    for (auto [Other, Upper] : Rows[Pivot]) {
      auto *Below = entryOf(Rows[Other], Pivot);
      const double Lower = Below->second * Inverse;
      Rows[Other].erase(Below);
      for (auto [Column, Value] : Rows[Pivot])
        (Column == Other ? Inverses[Other]
                         : entryOf(Rows[Other], Column)->second) -=
            Lower * Value;
      Terms.push_back({Pivot, Other, Lower, Upper * Inverse});
    }
  };
  std::vector<unsigned> Left(Rows.size());
  std::iota(Left.begin(), Left.end(), 0);
  Terms.reserve(2 * Couplings.size());
  for (size_t Most = 1; !Left.empty();) {
    const size_t Before = Left.size();
    erase_if(Left, [&](unsigned Pivot) {
      if (Rows[Pivot].size() > Most)
        return false;
      Eliminate(Pivot);
      return true;
    });
    Most += Most < 2 || Left.size() == Before;
  }
}

void Elimination::solve(MutableArrayRef<Row> Rows) const {
  auto Subtract = [](Row &From, double Times, Row What) {
    for (size_t I = 0; I != Width; ++I)
      From[I] -= Times * What[I];
  };
  for (const Term &T : Terms)
    Subtract(Rows[T.Other], T.Lower, Rows[T.Pivot]);
  for (auto [Each, Inverse] : zip(Rows, Inverses))
    for (double &Value : Each)
      Value *= Inverse;
  for (const Term &T : reverse(Terms))
    Subtract(Rows[T.Pivot], T.Upper, Rows[T.Other]);
}
