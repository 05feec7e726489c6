//===- Circuit.h - Boxes whose inside is drawn ------------------*- C++ -*-===//

#ifndef MFDC_KINDS_CIRCUIT_CIRCUIT_H
#define MFDC_KINDS_CIRCUIT_CIRCUIT_H

#include "Kinds/BlackBoxes/BlackBoxes.h"

namespace mfdc {

class CircuitKind : public BlackBoxKind {
public:
  CircuitKind() : BlackBoxKind("a circuit has no", "") {}

  PassList pipeline(const Design &D,
                    const PipelineChoices &Choices) const override;
  PlacementRules placementRules(const Design &D) const override;
  void link(const Design &D, LinkSet &Links) const override;
  void draw(AnalysisManager &Analyses, MaskBuilder &Builder) const override;
  Rect leastDie(AnalysisManager &Analyses) const override;
  PictureStyle pictureStyle(const Mask &M) const override;
  Violations checkMask(AnalysisManager &Analyses, const Mask &M,
                       const MergedLayers &Layers,
                       const Workers &Threads) const override;
  void summarise(AnalysisManager &Analyses, Summary &Rows) const override;
  void warn(const Compilation &C) const override;
  Violations checkFluids(AnalysisManager &Analyses,
                         const Workers &Threads) const override;
  void reportFluids(AnalysisManager &Analyses, JsonWriter &J) const override;
};

} // namespace mfdc

#endif // MFDC_KINDS_CIRCUIT_CIRCUIT_H
