//===- Nesting.h - Shared lines that run side by side -----------*- C++ -*-===//
//
// Control lines cannot cross, so the shortest wire for one often walls in the
// next. Here they are drawn from the innermost out, each close to the last.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_PASSES_SHARE_NESTING_H
#define MFDC_PASSES_SHARE_NESTING_H

#include "Passes/Share/Sharer.h"

namespace mfdc {

// Both return the number of inlets that they save.

/// Joins each line before a bank to its counterpart behind it. All go round one
/// end of the bank, and leave the other open for their ways out.
size_t wrapBank(Sharer &S, const Design &D, const PartSet &Parts,
                std::vector<ModuleId> Bank, bool RoundsTop);
/// Leads one set of lines through the mixers of a row, whose pumps are on top.
size_t threadRow(Sharer &S, const Design &D, const PartSet &Parts);

} // namespace mfdc

#endif // MFDC_PASSES_SHARE_NESTING_H
