//===- ValveStates.h - A multiplexer with no chip ---------------*- C++ -*-===//

#ifndef MFDC_KINDS_VALVESTATES_VALVESTATES_H
#define MFDC_KINDS_VALVESTATES_VALVESTATES_H

#include "Kinds/Valved/Valved.h"

namespace mfdc {

class ValveStatesKind : public ValvedKind {
public:
  ValveStatesKind()
      : ValvedKind({"logic", PassInfo::ForLogic, "channels",
                    "valve states have no"}) {}

  Stage stage(const Design &D) const override;
  Error verify(const Design &D) const override;
  PassList pipeline(const Design &D,
                    const PipelineChoices &Choices) const override;
  void draw(AnalysisManager &Analyses, MaskBuilder &Builder) const override;
  void animate(AnalysisManager &Analyses,
               llvm::json::Object &Scene) const override;
  void summarise(AnalysisManager &Analyses, Summary &Rows) const override;
  void warn(const Compilation &C) const override;
};

} // namespace mfdc

#endif // MFDC_KINDS_VALVESTATES_VALVESTATES_H
