//===- Slicing.h - An area as rectangles ------------------------*- C++ -*-===//

#ifndef MFDC_SUPPORT_SLICING_H
#define MFDC_SUPPORT_SLICING_H

#include "Support/Region.h"

namespace mfdc {

/// Rectangles that cover the area. A slanted edge becomes steps that are at
/// most about Step wide.
std::vector<Rect> sliceIntoRects(const Region &Area, Length Step);

} // namespace mfdc

#endif // MFDC_SUPPORT_SLICING_H
