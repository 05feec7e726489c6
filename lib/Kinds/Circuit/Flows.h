//===- Flows.h - What comes out of a circuit's ports ------------*- C++ -*-===//

#ifndef MFDC_KINDS_CIRCUIT_FLOWS_H
#define MFDC_KINDS_CIRCUIT_FLOWS_H

#include "Analysis/Check/Check.h"
#include "IR/KindInfo.h"
#include <map>

namespace mfdc {

/// The steady flow, for a circuit that has supplies. Streams that meet are
/// taken to mix fully before they divide again.
struct CircuitFlows {
  explicit CircuitFlows(AnalysisManager &Analyses);

  struct Port {
    std::string Name;
    /// In pascals, and in microlitres a minute into the chip.
    double Pressure, Inflow;
    /// For a port that fluid leaves, the share of each port that it came in by.
    std::map<std::string, double> Shares;
  };
  std::vector<Port> Ports;
  Violations Faults;
};

/// These add nothing for a circuit with no supplies.
void summariseFlows(AnalysisManager &Analyses, Summary &Rows);
void reportFlows(AnalysisManager &Analyses, JsonWriter &J);

} // namespace mfdc

#endif // MFDC_KINDS_CIRCUIT_FLOWS_H
