//===- ControlPaths.h - The way from a punch to each valve ------*- C++ -*-===//

#ifndef MFDC_ANALYSIS_CONTROLPATHS_H
#define MFDC_ANALYSIS_CONTROLPATHS_H

#include "IR/Library/PartSet.h"
#include <map>

namespace mfdc {

/// The ways along a routed net's wires, from its punches.
class ControlPaths {
public:
  ControlPaths(const ControlNet &Net, Length Pitch);
  /// From the punch that feeds it.
  Polyline to(const Actuator &A) const;
  /// That punch, as a position in the net's.
  size_t bandOf(const Actuator &A) const {
    return llvm::find(Ends, to(A).front()) - Ends.begin();
  }

private:
  std::vector<Point> Ends;
  /// For each point of the wires, the next one towards a punch.
  std::map<Point, Point> Back;
};

/// For one `parallel` group, the most that the control channels of
/// corresponding valves differ in length. Pressure reaches the far lanes later.
Length lockstepSpread(const Design &D, const PartSet &Parts,
                      ArrayRef<ModuleId> Bank);

} // namespace mfdc

#endif // MFDC_ANALYSIS_CONTROLPATHS_H
