//===- Slips.h - What is legal, but surely wrong ----------------*- C++ -*-===//

#ifndef MFDC_FRONTEND_MFD_SLIPS_H
#define MFDC_FRONTEND_MFD_SLIPS_H

#include "Frontend/Mfd/Syntax.h"
#include "Support/Diagnostics.h"

namespace mfdc {

/// Looks only at what is written out, since a parameter may well leave a loop
/// empty.
void warnOfSlips(ArrayRef<Statement> Body, Diagnostics &Diags);

} // namespace mfdc

#endif // MFDC_FRONTEND_MFD_SLIPS_H
