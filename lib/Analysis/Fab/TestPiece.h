//===- TestPiece.h - A valve and a crossing to try --------------*- C++ -*-===//
//
// The test piece is a small die of its own, with one flow channel and one
// control line. It is cast with the chips, and shows whether their membrane is
// right.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_ANALYSIS_FAB_TESTPIECE_H
#define MFDC_ANALYSIS_FAB_TESTPIECE_H

#include "Analysis/Fab/Plates.h"

namespace mfdc {

/// What a plate has of the test piece, from its lower left corner.
Region testPieceOn(const FabPlate &P, const Rules &R);

/// Where that corner goes: beside a single die, or where the dies of a wafer
/// leave room. Wafer is 0 for none.
std::optional<Point> placeTestPiece(ArrayRef<Rect> Dies, Length Wafer,
                                    const Rules &R);

} // namespace mfdc

#endif // MFDC_ANALYSIS_FAB_TESTPIECE_H
