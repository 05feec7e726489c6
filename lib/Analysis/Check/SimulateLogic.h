//===- SimulateLogic.h - The slices on a circuit ----------------*- C++ -*-===//

#ifndef MFDC_ANALYSIS_CHECK_SIMULATELOGIC_H
#define MFDC_ANALYSIS_CHECK_SIMULATELOGIC_H

#include "Analysis/Check/Check.h"

namespace mfdc {

/// Checks that the slices of L reach each state on C and disturb nothing else:
/// also with any one edge blocked if L is fault-tolerant, and with any one
/// valve stuck open if it is doubled.
void simulateLogic(const ControlLogic &L, const LogicGraph &C,
                   Violations &Found);

} // namespace mfdc

#endif // MFDC_ANALYSIS_CHECK_SIMULATELOGIC_H
