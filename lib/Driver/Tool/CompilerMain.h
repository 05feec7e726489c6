//===- CompilerMain.h - The body of mfdc ------------------------*- C++ -*-===//

#ifndef MFDC_DRIVER_TOOL_COMPILERMAIN_H
#define MFDC_DRIVER_TOOL_COMPILERMAIN_H

namespace mfdc {

/// Runs as the command mfdc does. Returns the exit status.
int compilerMain(int Argc, char **Argv);

} // namespace mfdc

#endif // MFDC_DRIVER_TOOL_COMPILERMAIN_H
