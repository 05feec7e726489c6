//===- ConstraintCheck.h - A layout against its constraints -----*- C++ -*-===//

#ifndef MFDC_ANALYSIS_CONSTRAINTCHECK_H
#define MFDC_ANALYSIS_CONSTRAINTCHECK_H

#include "Analysis/AnalysisManager.h"
#include "Support/Diagnostics.h"

namespace mfdc {

/// The least rectangle that keeps the rules' distances from all that is drawn.
Rect leastDie(AnalysisManager &Analyses);

/// Each constraint that a placed design breaks, and by how much. Those on the
/// die count once it is framed.
std::vector<Remark> checkConstraints(AnalysisManager &Analyses);

/// Whether a framed die fits on a wafer of 100 mm.
inline bool fitsWafer(Point Die) {
  return distance({}, Die) <= 100 * Millimetre;
}
/// Where the centre of a punch may be, given the placement.
Rect punchLimits(const Design &D);

/// How many ports there are beyond the user's limit.
size_t excessPorts(AnalysisManager &Analyses);

/// How many control ports there are beyond the solenoids.
size_t excessInlets(AnalysisManager &Analyses);
/// How much wider and higher, summed, Layout is than Die when moved on the
/// grid.
Length overhang(const Rect &Layout, Point Die, Length Pitch);
/// The overhang of a layout that was made with its die relaxed.
Length excessDie(AnalysisManager &Analyses);

} // namespace mfdc

#endif // MFDC_ANALYSIS_CONSTRAINTCHECK_H
