//===- Workers.h - Loops that run on all cores ------------------*- C++ -*-===//

#ifndef MFDC_SUPPORT_WORKERS_H
#define MFDC_SUPPORT_WORKERS_H

#include "Support/LLVM.h"

#include <memory>

namespace mfdc {

/// A thread pool whose loops may nest: a thread that waits for one loop works
/// on the others meanwhile.
class Workers {
public:
  /// The caller counts as one of Threads; 0 is one for each core.
  explicit Workers(unsigned Threads = 1);
  ~Workers();

  /// Calls Body for each number below Count, and returns when all are done.
  void forEach(size_t Count, function_ref<void(size_t)> Body) const;

private:
  class Pool;
  std::unique_ptr<Pool> Helpers;
};

} // namespace mfdc

#endif // MFDC_SUPPORT_WORKERS_H
