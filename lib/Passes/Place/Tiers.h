//===- Tiers.h - A netlist as a chain of tiers ------------------*- C++ -*-===//
//
// A tier is a set of modules of which none feeds another. Every connection
// leads from an earlier tier to a later one.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_PASSES_PLACE_TIERS_H
#define MFDC_PASSES_PLACE_TIERS_H

#include "IR/Design.h"

namespace mfdc {

struct Tier {
  /// From the top down: a mixer or a bank of them, other devices, and ports.
  std::vector<ModuleId> Members;
  /// Whether a connection leads past the tier. One channel serves them all,
  /// since paths are opened one at a time.
  bool HasBypass = false;
};

/// A tier takes one mixer, and further devices up to MostDevices. A bank stays
/// whole. A port stands near its devices, or with PortsAtEnds in the first or
/// last tier. Gives nothing if a path leads from a bank back to it.
std::vector<Tier> findTiers(const Design &D, size_t MostDevices,
                            bool PortsAtEnds);

} // namespace mfdc

#endif // MFDC_PASSES_PLACE_TIERS_H
