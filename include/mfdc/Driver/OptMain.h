//===- OptMain.h - The body of mfdc-opt -------------------------*- C++ -*-===//

#ifndef MFDC_DRIVER_OPTMAIN_H
#define MFDC_DRIVER_OPTMAIN_H

#include "Passes/Pass.h"

namespace mfdc {

/// Runs as mfdc-opt does, with Extra among its passes. Returns the exit status.
int optMain(int Argc, char **Argv, ArrayRef<const PassInfo *> Extra = {});

} // namespace mfdc

#endif // MFDC_DRIVER_OPTMAIN_H
