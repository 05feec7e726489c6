//===- FindBanks.h - Like parts between the same neighbours -----*- C++ -*-===//

#ifndef MFDC_PASSES_BOXES_FINDBANKS_H
#define MFDC_PASSES_BOXES_FINDBANKS_H

#include "IR/Design.h"

namespace mfdc {

/// The banks that a circuit could have besides those that it states.
std::vector<Bank> findBanks(const Design &D);

} // namespace mfdc

#endif // MFDC_PASSES_BOXES_FINDBANKS_H
