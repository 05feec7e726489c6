//===- PartReader.h - Draws a part from its definition ----------*- C++ -*-===//

#ifndef MFDC_FRONTEND_CIRCUIT_PARTREADER_H
#define MFDC_FRONTEND_CIRCUIT_PARTREADER_H

#include "Frontend/Mfd/Catalogue.h"
#include "Frontend/Mfd/Evaluator.h"
#include "IR/Boxes.h"

namespace mfdc {

/// The figures and pins about the part's own origin. Faults that these values
/// cause are reported at Use.
Expected<BoxInfo> drawPart(const Definition &Part, ArrayRef<Argument> Values,
                           SMLoc Use, Catalogue &Known);

/// The height that 3DuF gives a text.
constexpr Length DefaultFontSize = 3333 * Micrometre;
Expected<BoxInfo> drawText(StringRef Words, Length Height, Layer On, SMLoc Use);

} // namespace mfdc

#endif // MFDC_FRONTEND_CIRCUIT_PARTREADER_H
