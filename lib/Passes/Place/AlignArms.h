//===- AlignArms.h - Arms straight before their pins ------------*- C++ -*-===//

#ifndef MFDC_PASSES_PLACE_ALIGNARMS_H
#define MFDC_PASSES_PLACE_ALIGNARMS_H

#include "IR/Design.h"

namespace mfdc {

/// Slides the side arms of each switch along its spine, where that lets a
/// channel run straight. The design is placed, and has no routes.
void alignArms(Design &D);

} // namespace mfdc

#endif // MFDC_PASSES_PLACE_ALIGNARMS_H
