//===- CircuitValves.h - A circuit's valves and their lines -----*- C++ -*-===//

#ifndef MFDC_ANALYSIS_HYDRAULICS_CIRCUITVALVES_H
#define MFDC_ANALYSIS_HYDRAULICS_CIRCUITVALVES_H

#include "Analysis/AnalysisManager.h"

namespace mfdc {

/// Found on the polygons.
struct CircuitValves {
  explicit CircuitValves(AnalysisManager &Analyses);

  /// A place where a membrane cuts a flow channel.
  struct Valve {
    std::string Part;
    Point At;
    /// The control ports that lead to it, which must all be driven alike.
    std::vector<ControlId> Ports;
    bool IsNormallyClosed;
  };
  std::vector<Valve> All;
  /// The name of each control port, and all ports on its piece of the layer.
  Table<std::string, ControlNet> Names;
  Table<std::vector<ControlId>, ControlNet> Joined;

  /// The parts with a valve that a port closes.
  std::vector<std::string> partsOn(ControlId Port) const;
};

} // namespace mfdc

#endif // MFDC_ANALYSIS_HYDRAULICS_CIRCUITVALVES_H
