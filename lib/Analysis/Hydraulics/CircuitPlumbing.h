//===- CircuitPlumbing.h - A circuit as its valves switch -------*- C++ -*-===//

#ifndef MFDC_ANALYSIS_HYDRAULICS_CIRCUITPLUMBING_H
#define MFDC_ANALYSIS_HYDRAULICS_CIRCUITPLUMBING_H

#include "Analysis/Hydraulics/CircuitDucts.h"
#include "Analysis/Hydraulics/CircuitValves.h"
#include <set>

namespace mfdc {

class CircuitPlumbing {
public:
  explicit CircuitPlumbing(AnalysisManager &Analyses);

  using Way = CircuitDucts::Gate;
  using Nodes = std::set<unsigned>;

  /// With the valves of a pump open.
  bool isOpen(const Way &W, const Step &S) const;
  /// All that is open to these nodes.
  Nodes poolOf(Nodes Start, const Step &S) const;
  /// The nodes of these ports or parts.
  Nodes nodesOf(ArrayRef<Terminal> Stop) const;

  struct Streams {
    SteadyFlow Flow;
    /// The nodes that fluid passes.
    Nodes Passed;
  };
  /// With the drive pressure on the inlet of each of the step's flows.
  Streams streamsIn(const Step &S) const;

  const CircuitValves &Valves;
  const CircuitDucts Net;
  /// Every duct, with a valve or not, and the positions of those at each node.
  std::vector<Way> Ways;
  std::vector<SmallVector<unsigned, 2>> WaysAt;
  /// Empty on a routed channel.
  std::vector<StringRef> PartAt;
  /// Of each part and each port. A valve has those on both its sides.
  std::map<std::string, Nodes> NodesOf;

private:
  double DrivePressure;
};

} // namespace mfdc

#endif // MFDC_ANALYSIS_HYDRAULICS_CIRCUITPLUMBING_H
