//===- ForceDirected.h - Springs and repulsion ------------------*- C++ -*-===//

#ifndef MFDC_PASSES_PLACE_FORCEDIRECTED_H
#define MFDC_PASSES_PLACE_FORCEDIRECTED_H

#include "Passes/Floorplan/Blocks.h"
#include "Support/Random.h"

namespace mfdc {

/// A centre for each block, in tracks from the middle of the chip. Ports lie on
/// a square around the other blocks, and blocks overlap little if at all.
std::vector<Point> relaxSprings(const Design &D, const BlockSet &Set,
                                Random &Rng, size_t &Rounds);

} // namespace mfdc

#endif // MFDC_PASSES_PLACE_FORCEDIRECTED_H
