//===- Fillet.h - Rounded corners -------------------------------*- C++ -*-===//

#ifndef MFDC_SUPPORT_FILLET_H
#define MFDC_SUPPORT_FILLET_H

#include "Support/Region.h"

namespace mfdc {

/// Rounds the outer corners of an area, and the inner ones of its bends. A
/// corner gets a smaller radius where the next is near, so that no part becomes
/// narrower than Width, nor a gap than Spacing.
Region roundCorners(const Region &Area, Length Radius, Length Width,
                    Length Spacing);

} // namespace mfdc

#endif // MFDC_SUPPORT_FILLET_H
