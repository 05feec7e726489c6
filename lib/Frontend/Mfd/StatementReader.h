//===- StatementReader.h - What passes write, and constraints ---*- C++ -*-===//

#ifndef MFDC_FRONTEND_MFD_STATEMENTREADER_H
#define MFDC_FRONTEND_MFD_STATEMENTREADER_H

#include "Frontend/Mfd/FieldReader.h"

namespace mfdc {

/// Reads a statement that refers to modules, which must all be declared. It
/// ignores those that the readers of modules and of protocols have taken.
void readStatement(const Statement &S, Scope &In);
/// Returns whether S has as many names as its table says, and reports it if
/// not.
bool hasItsNames(const Statement &S, ErrorLog &Errors);

} // namespace mfdc

#endif // MFDC_FRONTEND_MFD_STATEMENTREADER_H
