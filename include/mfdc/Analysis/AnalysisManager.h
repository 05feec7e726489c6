//===- AnalysisManager.h - Cached views of a design -------------*- C++ -*-===//

#ifndef MFDC_ANALYSIS_ANALYSISMANAGER_H
#define MFDC_ANALYSIS_ANALYSISMANAGER_H

#include "IR/Design.h"
#include <map>
#include <memory>
#include <typeindex>

namespace mfdc {

/// An analysis is any type that can be constructed from a design, or from this
/// manager if it builds on other analyses.
class AnalysisManager {
public:
  explicit AnalysisManager(const Design &D) : D(D) {}

  const Design &design() const { return D; }

  /// Aids, such as threads, help to compute it, and must not change it.
  template <typename T, typename... Aids> const T &get(const Aids &...Given) {
    std::shared_ptr<const void> &Slot = Cache[typeid(T)];
    if (!Slot) {
      if constexpr (std::is_constructible_v<T, AnalysisManager &>)
        Slot = std::make_shared<T>(*this, Given...);
      else
        Slot = std::make_shared<T>(D);
    }
    return *static_cast<const T *>(Slot.get());
  }

  /// Keeps an analysis that was found along with other work.
  template <typename T> void provide(T Result) {
    Cache.try_emplace(typeid(T), std::make_shared<T>(std::move(Result)));
  }

  /// To be called when the design has changed.
  void invalidate() { Cache.clear(); }

private:
  const Design &D;
  std::map<std::type_index, std::shared_ptr<const void>> Cache;
};

} // namespace mfdc

#endif // MFDC_ANALYSIS_ANALYSISMANAGER_H
