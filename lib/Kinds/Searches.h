//===- Searches.h - How many tries a search gets ----------------*- C++ -*-===//
//
// A try is one run of a search under one seed. The effort says how many tries a
// compile makes.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_KINDS_SEARCHES_H
#define MFDC_KINDS_SEARCHES_H

#include "Kinds/Choices.h"
#include "Passes/PassList.h"

namespace mfdc {

/// Keeps the first of Ways, unless another is neither larger nor dearer.
inline PassList noLarger(const PassList &Ways) {
  return cheapestOf({{"keep", "no-larger"}}, Ways);
}
/// Keeps the smallest of Ways that is no dearer than the first.
inline PassList smallest(const PassList &Ways) {
  return cheapestOf({{"keep", "smallest"}}, Ways);
}

/// Runs Passes under Normal seeds, or under as many as the effort asks for.
/// More effort makes the same tries and further ones, so it never gives a
/// larger chip. High effort tries Harder besides.
inline PassList search(const PipelineChoices &Choices, int Normal,
                       const PassList &Passes, const PassList &Harder = {}) {
  PassList Usual = bestOf({{"runs", Choices.Work == Effort::Fast ? 1 : Normal},
                           {"keep", "no-larger"}},
                          Passes);
  if (Choices.Work != Effort::High)
    return Usual;
  return smallest({Usual, bestOf({{"runs", 32}}, Passes),
                   when(!Harder.text().empty(),
                        bestOf({{"runs", 64}, {"keep", "smallest"}}, Harder))});
}

/// Makes room in the user's way, or else in the way that suits the placer.
inline PassList makeRoom(const PipelineChoices &Choices, StringRef Suited) {
  return with(AdjustPlacementPass,
              {{"strategy", Choices.Adjust.empty() ? Suited : Choices.Adjust}});
}

} // namespace mfdc

#endif // MFDC_KINDS_SEARCHES_H
