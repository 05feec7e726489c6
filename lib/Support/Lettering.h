//===- Lettering.h - Text as polygons ---------------------------*- C++ -*-===//

#ifndef MFDC_SUPPORT_LETTERING_H
#define MFDC_SUPPORT_LETTERING_H

#include "Support/Geometry.h"

namespace mfdc {

/// Text in capitals, drawn with this pen from the origin up and to the right.
/// Characters that the font lacks become question marks.
std::vector<Polygon> letter(StringRef Text, Length Pen);
bool canLetter(StringRef Text);
/// The rectangle that letter() stays in.
Rect letteringRect(StringRef Text, Length Pen);

} // namespace mfdc

#endif // MFDC_SUPPORT_LETTERING_H
