//===- ModuleAttributes.h - Size, valves and position -----------*- C++ -*-===//

#ifndef MFDC_FRONTEND_MFD_MODULEATTRIBUTES_H
#define MFDC_FRONTEND_MFD_MODULEATTRIBUTES_H

#include "IR/Design.h"

namespace mfdc {

struct Scope;
struct Statement;

/// Pump is for a mixer.
Module defaultModule(ModuleKind Kind, PumpKind Pump);

/// A module with the attributes of S and no name. Pump is for a mixer that
/// names none. Fluid takes the further attributes of an input.
Module readModule(ModuleKind Kind, const Statement &S, PumpKind Pump, Scope &In,
                  Operation *Fluid = nullptr);

} // namespace mfdc

#endif // MFDC_FRONTEND_MFD_MODULEATTRIBUTES_H
