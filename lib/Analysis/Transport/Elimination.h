//===- Elimination.h - Equations on a network of ducts ----------*- C++ -*-===//
//
// A network of ducts is nearly all chains, so Gaussian elimination from their
// ends inwards makes next to no new entries. A simulation solves each system
// hundreds of times for several fluids at once, which takes a general sparse
// solver about ten times as long.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_ANALYSIS_TRANSPORT_ELIMINATION_H
#define MFDC_ANALYSIS_TRANSPORT_ELIMINATION_H

#include "Support/LLVM.h"
#include <array>

namespace mfdc {

class Elimination {
public:
  /// The entries of row A in column B, and of row B in column A.
  struct Coupling {
    unsigned A, B;
    double InA, InB;
  };
  /// So many right-hand sides are solved side by side.
  static constexpr size_t Width = 4;
  using Row = std::array<double, Width>;

  /// The diagonal must outweigh the rest of each column, so that no pivoting is
  /// needed.
  Elimination(std::vector<double> Diagonal, ArrayRef<Coupling> Couplings);

  void solve(MutableArrayRef<Row> Rows) const;

private:
  struct Term {
    unsigned Pivot, Other;
    double Lower, Upper;
  };
  /// In the order of elimination.
  std::vector<Term> Terms;
  std::vector<double> Inverses;
};

} // namespace mfdc

#endif // MFDC_ANALYSIS_TRANSPORT_ELIMINATION_H
