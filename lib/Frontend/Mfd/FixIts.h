//===- FixIts.h - Errors that show the right line ---------------*- C++ -*-===//

#ifndef MFDC_FRONTEND_MFD_FIXITS_H
#define MFDC_FRONTEND_MFD_FIXITS_H

#include "Support/Diagnostics.h"

namespace mfdc {

/// Where a line of Text fails for a habit from Python, C or a lab notebook,
/// gives one error that names the habit and shows the line without it. Read is
/// what has failed, and is run again so that no advice is given that fails too.
Error explainHabits(StringRef Text, Error Failure,
                    function_ref<Error(StringRef)> Read);

} // namespace mfdc

#endif // MFDC_FRONTEND_MFD_FIXITS_H
