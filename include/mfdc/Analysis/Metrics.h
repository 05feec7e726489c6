//===- Metrics.h - Figures of merit -----------------------------*- C++ -*-===//

#ifndef MFDC_ANALYSIS_METRICS_H
#define MFDC_ANALYSIS_METRICS_H

#include "Analysis/AnalysisManager.h"

namespace mfdc {

/// Measured on centre lines, so they are cheap and exist at every stage.
struct Metrics {
  explicit Metrics(AnalysisManager &Analyses);

  /// The rectangle around all that is drawn.
  Rect Extent;
  /// Rings and the channels inside modules count; bodies and pads do not.
  Length FlowLength = 0, ControlLength = 0;
  size_t FlowPorts = 0, ControlInlets = 0, Valves = 0, Switches = 0,
         FlowCrossings = 0;
  /// Switches, crossings, and junctions of three or more channels.
  size_t Intersections = 0;
  Millis ProgramTime = 0;
  /// What an assay's time multiplies its cost by.
  double Slowness = 1;
  /// ControlInlets counts solenoids, and so leaves out these punches.
  size_t MorePunches = 0;
  Length GuardLength = 0;

  /// What `best-of` minimises, in square millimetres.
  double cost() const;
};

/// The flow and control channel that lies outside the boxes of all modules and
/// pads, which is what the Columba papers count.
Length lengthBetweenModules(AnalysisManager &Analyses);

} // namespace mfdc

#endif // MFDC_ANALYSIS_METRICS_H
