//===- Wafer.h - Dies on a wafer --------------------------------*- C++ -*-===//
//
// The wafer lies about the origin, with its flat at the bottom.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_ANALYSIS_FAB_WAFER_H
#define MFDC_ANALYSIS_FAB_WAFER_H

#include "IR/Rules.h"
#include "Support/Region.h"

namespace mfdc {

/// Whether an area keeps off the rim and the flat.
bool liesOnWafer(const Rect &Area, Length Diameter, const Rules &R);
/// The lower left corners of as many dies as fit.
std::vector<Point> stepDies(Point Die, Length Diameter, const Rules &R);
/// The corners of dies of these sizes, in rows that one straight cut parts.
/// Empty if they do not fit.
std::vector<Point> packDies(ArrayRef<Point> Dies, Length Diameter,
                            const Rules &R);
/// A line just outside the wafer, by which to lay it under a film.
Region waferOutline(Length Diameter);

} // namespace mfdc

#endif // MFDC_ANALYSIS_FAB_WAFER_H
