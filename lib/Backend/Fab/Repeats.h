//===- Repeats.h - What a die draws many times ------------------*- C++ -*-===//

#ifndef MFDC_BACKEND_FAB_REPEATS_H
#define MFDC_BACKEND_FAB_REPEATS_H

#include "Backend/Drawing.h"

namespace mfdc {

/// Areas of a design that may be drawn alike: its devices, or a plate's wells.
std::vector<Rect> tilesOf(AnalysisManager &Analyses);

/// Moves what several tiles have alike out of a drawing of one layer, and into
/// a cell of it.
void extractRepeats(Drawing &Picture, ArrayRef<Rect> Tiles);

} // namespace mfdc

#endif // MFDC_BACKEND_FAB_REPEATS_H
