//===- Memory.h - How much memory a compile may have ------------*- C++ -*-===//

#ifndef MFDC_SUPPORT_MEMORY_H
#define MFDC_SUPPORT_MEMORY_H

#include "Support/Diagnostics.h"

namespace mfdc {

/// Fails if Bytes are more than the machine has, or than this process is
/// limited to.
Error requireMemory(SMLoc Loc, uint64_t Bytes, const Twine &What);

} // namespace mfdc

#endif // MFDC_SUPPORT_MEMORY_H
