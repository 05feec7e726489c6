//===- Random.h - Seeded random numbers -------------------------*- C++ -*-===//

#ifndef MFDC_SUPPORT_RANDOM_H
#define MFDC_SUPPORT_RANDOM_H

#include <cstdint>
#include <utility>
#include <vector>

namespace mfdc {

/// SplitMix64. The standard distributions differ between libraries, and a seed
/// must give the same chip everywhere.
class Random {
public:
  explicit Random(uint64_t Seed) : State(Seed) {}

  uint64_t next() {
    uint64_t Z = State += 0x9e3779b97f4a7c15ULL;
    Z = (Z ^ (Z >> 30)) * 0xbf58476d1ce4e5b9ULL;
    Z = (Z ^ (Z >> 27)) * 0x94d049bb133111ebULL;
    return Z ^ (Z >> 31);
  }
  /// Uniform in [0, Bound).
  unsigned below(size_t Bound) {
    return static_cast<unsigned>(((next() >> 32) * Bound) >> 32);
  }
  /// Uniform in [Low, High].
  int between(int Low, int High) {
    return Low + static_cast<int>(below(High - Low + 1));
  }
  /// Uniform in (0, 1].
  double unit() { return static_cast<double>((next() >> 11) + 1) * 0x1p-53; }

  template <typename T> void shuffle(std::vector<T> &Items) {
    for (size_t I = Items.size(); I > 1; --I)
      std::swap(Items[I - 1], Items[below(I)]);
  }

private:
  uint64_t State;
};

} // namespace mfdc

#endif // MFDC_SUPPORT_RANDOM_H
