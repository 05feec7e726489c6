//===- Values.h - Doses from a spreadsheet ----------------------*- C++ -*-===//

#ifndef MFDC_FRONTEND_CSV_VALUES_H
#define MFDC_FRONTEND_CSV_VALUES_H

#include "Support/Number.h"
#include "Support/Units.h"

namespace mfdc {

struct CellValue {
  Number Count;
  /// Null for a plain number.
  const Unit *In;
};
using ValueRows = std::vector<std::vector<CellValue>>;

/// A plate map: numbers in rows and columns, with or without the numbers of the
/// columns above them and the letters of the rows beside them. A unit may stand
/// in each cell, or for all in the corner.
Expected<ValueRows> readTable(StringRef Text);
/// The column under a heading, which may end in its unit, as in "dose (uM)".
Expected<ValueRows> readColumn(StringRef Text, StringRef Heading, SMLoc Asked);

} // namespace mfdc

#endif // MFDC_FRONTEND_CSV_VALUES_H
