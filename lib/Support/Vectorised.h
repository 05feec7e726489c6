//===- Vectorised.h - Loops for the vector units ----------------*- C++ -*-===//

#ifndef MFDC_SUPPORT_VECTORISED_H
#define MFDC_SUPPORT_VECTORISED_H

#include <cstddef>

namespace mfdc {

/// Compiles a function once for each width of vector, and picks one at
/// start-up. All give the same results.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define MFDC_VECTORISED                                                        \
  __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define MFDC_VECTORISED
#endif

/// std::min and std::max return references, which keeps loops from being
/// vectorised.
inline int smaller(int A, int B) { return A < B ? A : B; }
inline int larger(int A, int B) { return A < B ? B : A; }

/// Arrays are padded to a multiple of this, so that loops need no tail.
constexpr unsigned VectorWidth = 16;

constexpr size_t paddedToVectors(size_t Count) {
  return (Count + VectorWidth - 1) / VectorWidth * VectorWidth;
}

} // namespace mfdc

#endif // MFDC_SUPPORT_VECTORISED_H
