//===- ProgramReader.h - A netlist's `program` blocks -----------*- C++ -*-===//

#ifndef MFDC_FRONTEND_MFD_PROGRAMREADER_H
#define MFDC_FRONTEND_MFD_PROGRAMREADER_H

#include "Frontend/Mfd/FieldReader.h"

namespace mfdc {

/// Gives the modules of a chip, or the parts of a circuit, that a name stands
/// for.
using ProgramNames = function_ref<std::vector<Terminal>(const Expr &)>;

/// Adds the program to the design.
void readProgram(const Statement &S, Scope &In, ProgramNames LookUp);

} // namespace mfdc

#endif // MFDC_FRONTEND_MFD_PROGRAMREADER_H
