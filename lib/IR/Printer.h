//===- Printer.h - The IR as text -------------------------------*- C++ -*-===//

#ifndef MFDC_IR_PRINTER_H
#define MFDC_IR_PRINTER_H

#include "IR/Design.h"

namespace mfdc {

/// Writes D as .mfd that reads back as the same design.
void print(const Design &D, raw_ostream &OS);

/// The `program` blocks alone.
void printPrograms(const Design &D, raw_ostream &OS);

} // namespace mfdc

#endif // MFDC_IR_PRINTER_H
