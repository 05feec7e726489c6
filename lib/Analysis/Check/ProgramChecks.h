//===- ProgramChecks.h - Programs on the drawn chip -------------*- C++ -*-===//

#ifndef MFDC_ANALYSIS_CHECK_PROGRAMCHECKS_H
#define MFDC_ANALYSIS_CHECK_PROGRAMCHECKS_H

#include "Analysis/Check/Extraction.h"

namespace mfdc {

/// A netlist's program opens every path if that takes no more steps than this,
/// and otherwise enough of them to use every connection.
constexpr size_t MaxListedPaths = 500;

/// Whether the steps of a netlist leave out no path.
bool opensEveryPath(const Design &D);

/// Checks that each step does what it says and nothing else, and that together
/// they show the chip's promise.
void replayProgram(const Design &D, const Mask &M, const Network &Net,
                   Violations &Found);

/// Follows every portion, and what each leaves behind in the channels. Reports
/// fluid that is lost, mixed or carried over, and work that is left undone.
void simulateAssay(const Design &D, const Mask &M, const Network &Net,
                   Violations &Found);

/// Each operation must run after its operands, one at a time: a mix or a filter
/// for at least its time, and the others for just that, with no pause.
void checkTimetable(const Design &D, Violations &Found);
/// Each local heater must keep its distance from all other sites.
void checkHeaters(const Design &D, const Mask &M, Violations &Found);

/// Finds the graph, the lines and the gates in the polygons, and checks that
/// on them the slices give every control channel what the steps ask.
void checkMultiplexer(const Design &D, const Mask &M,
                      const MergedLayers &Layers,
                      ArrayRef<DrawnValve> SelectValves, Violations &Found);

/// Checks that the slices of L reach each state on C and disturb nothing else:
/// also with any one edge blocked if L is fault-tolerant, and with any one
/// valve stuck open if it is doubled.
void simulateLogic(const ControlLogic &L, const LogicGraph &C,
                   Violations &Found);

} // namespace mfdc

#endif // MFDC_ANALYSIS_CHECK_PROGRAMCHECKS_H
