//===- Memory.cpp - How much memory a compile may have --------------------===//

#include "Support/Memory.h"
#include <sys/resource.h>
#include <unistd.h>

using namespace llvm;
using namespace mfdc;

Error mfdc::requireMemory(SMLoc Loc, uint64_t Bytes, const Twine &What) {
  constexpr uint64_t Megabyte = 1 << 20;
  uint64_t Most = static_cast<uint64_t>(sysconf(_SC_PHYS_PAGES)) *
                  static_cast<uint64_t>(sysconf(_SC_PAGESIZE));
  if (rlimit Limit{}; getrlimit(RLIMIT_AS, &Limit) == 0)
    Most = std::min<uint64_t>(Most, Limit.rlim_cur);
  if (Bytes <= Most)
    return Error::success();
  return errorAt(Loc, What + " needs about " + Twine(Bytes / Megabyte) +
                          " MB of memory, and there are " +
                          Twine(Most / Megabyte) + " MB");
}
