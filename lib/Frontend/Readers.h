//===- Readers.h - A reader for each language -------------------*- C++ -*-===//

#ifndef MFDC_FRONTEND_READERS_H
#define MFDC_FRONTEND_READERS_H

#include "Frontend/Frontend.h"

namespace mfdc {

Error readMfd(StringRef Text, const FrontendOptions &Options, Design &D,
              Diagnostics &Diags);

bool isColumba(StringRef Text);
Error readColumba(StringRef Text, const FrontendOptions &Options, Design &D,
                  Diagnostics &Diags);

bool isMint(StringRef Text);

/// Reads a MINT design as a circuit of library parts.
Error readMint(StringRef Text, const FrontendOptions &Options, Design &D,
               Diagnostics &Diags);

inline bool isJson(StringRef Text) {
  return Text.ltrim().startswith("{") || Text.ltrim().startswith("[");
}

/// Reads the components as black boxes.
Error readParchMint(StringRef Text, Design &D, Diagnostics &Diags);

/// Turns a verified netlist of black boxes into a chip of library modules.
Error mapEntities(Design &D, PumpKind Pump);

/// Whether black boxes are the export of a circuit.
bool wereCircuit(const Design &D);
/// Whether black boxes have the names of MINT's primitives.
bool hasMintEntities(const Design &D);
/// Turns a verified netlist of such boxes into a circuit of library parts.
Error drawEntities(Design &D, const FrontendOptions &Options,
                   Diagnostics &Diags);

/// Reads a header of valve names and then a row of 0, 1 or X for each state.
Error readValveStates(StringRef Text, Design &D);

} // namespace mfdc

#endif // MFDC_FRONTEND_READERS_H
