//===- Searches.h - How many tries a search gets ----------------*- C++ -*-===//
//
// A try is one run of a search under one seed. The effort says how many tries a
// compile makes.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_KINDS_PIPELINES_SEARCHES_H
#define MFDC_KINDS_PIPELINES_SEARCHES_H

#include "Passes/Choices.h"
#include "Passes/PassList.h"

namespace mfdc {

/// The value that the user's effort asks for.
inline int64_t byEffort(const PipelineChoices &Choices, int64_t Fast,
                        int64_t Normal, int64_t High) {
  return Choices.Work == Effort::Fast   ? Fast
         : Choices.Work == Effort::High ? High
                                        : Normal;
}

/// Runs Passes under Normal seeds, or under as many as the effort asks for.
/// More effort makes the same tries and further ones, so it never gives a
/// larger chip. High effort tries Harder besides.
inline PassList search(const PipelineChoices &Choices, int Normal,
                       const PassList &Passes, const PassList &Harder = {}) {
  PassList Usual =
      bestOf({byEffort(Choices, 1, Normal, Normal), Keep::NoLarger}, Passes);
  if (Choices.Work != Effort::High)
    return Usual;
  return cheapestOf(
      Keep::Smallest,
      {Usual, bestOf({32}, Passes),
       when(!Harder.empty(), bestOf({64, Keep::Smallest}, Harder))});
}

/// Makes room in the user's way, or else in the way that suits the placer.
inline PassList makeRoom(const PipelineChoices &Choices,
                         Adjustment Suited = Adjustment::SequencePair) {
  return AdjustPlacementPass({Choices.Adjust.value_or(Suited)});
}

/// Spells out the options of place-sequence-pair, as in anneal().moves(500).
class AnnealedPlacement {
public:
  AnnealedPlacement moves(int64_t Moves) const {
    return with(&Fields::Moves, Moves);
  }
  AnnealedPlacement minGap(int64_t Gap) const {
    return with(&Fields::MinGap, Gap);
  }
  AnnealedPlacement maxGap(int64_t Gap) const {
    return with(&Fields::MaxGap, Gap);
  }
  AnnealedPlacement inset(int64_t Tracks) const {
    return with(&Fields::Inset, Tracks);
  }
  AnnealedPlacement margin(int64_t Tracks) const {
    return with(&Fields::Margin, Tracks);
  }
  AnnealedPlacement lengthWeight(int64_t Weight) const {
    return with(&Fields::LengthWeight, Weight);
  }
  AnnealedPlacement crossingWeight(int64_t Weight) const {
    return with(&Fields::CrossingWeight, Weight);
  }
  AnnealedPlacement leftwardWeight(int64_t Weight) const {
    return with(&Fields::LeftwardWeight, Weight);
  }
  AnnealedPlacement unevenWeight(int64_t Weight) const {
    return with(&Fields::UnevenWeight, Weight);
  }
  AnnealedPlacement ports(PortPlacement Where) const {
    return with(&Fields::Ports, Where);
  }
  operator PassList() const { return PlaceSequencePairPass(Options); }

private:
  using Fields = PlaceSequencePairOptions;
  template <typename T>
  AnnealedPlacement with(T Fields::*Field, T Value) const {
    AnnealedPlacement Changed = *this;
    Changed.Options.*Field = Value;
    return Changed;
  }
  Fields Options;
};
inline AnnealedPlacement anneal() { return {}; }

} // namespace mfdc

#endif // MFDC_KINDS_PIPELINES_SEARCHES_H
