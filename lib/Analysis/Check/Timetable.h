//===- Timetable.h - Do the operations keep their times? --------*- C++ -*-===//

#ifndef MFDC_ANALYSIS_CHECK_TIMETABLE_H
#define MFDC_ANALYSIS_CHECK_TIMETABLE_H

#include "Analysis/Check/Check.h"

namespace mfdc {

/// Each operation must run after its operands, one at a time: a mix or a filter
/// for at least its time, and the others for just that, with no pause.
void checkTimetable(const Design &D, Violations &Found);

} // namespace mfdc

#endif // MFDC_ANALYSIS_CHECK_TIMETABLE_H
