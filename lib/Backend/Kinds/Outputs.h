//===- Outputs.h - Each kind's summary, report and viewer -------*- C++ -*-===//

#ifndef MFDC_BACKEND_KINDS_OUTPUTS_H
#define MFDC_BACKEND_KINDS_OUTPUTS_H

#include "Backend/Kinds/KindOutput.h"

namespace mfdc {

/// What chips, assays and valve states share.
struct ValvedOutput : KindOutput {
  PictureStyle pictureStyle(const Mask &M) const override;
  void reportMetrics(AnalysisManager &Analyses, JsonWriter &J) const override;
  virtual void addMetrics(AnalysisManager &Analyses, JsonWriter &J) const;
};

struct ChipOutput : ValvedOutput {
  void animate(AnalysisManager &Analyses,
               llvm::json::Object &Scene) const override;
  void summarise(AnalysisManager &Analyses, Summary &Rows) const override;
};

struct ValveStatesOutput : ValvedOutput {
  void animate(AnalysisManager &Analyses,
               llvm::json::Object &Scene) const override;
  void summarise(AnalysisManager &Analyses, Summary &Rows) const override;
};

struct AssayOutput : ValvedOutput {
  void addMetrics(AnalysisManager &Analyses, JsonWriter &J) const override;
  void reportFluids(AnalysisManager &Analyses, JsonWriter &J) const override;
  /// How long the assay takes, as the report gives it.
  virtual Millis makespan(AnalysisManager &Analyses) const = 0;
};

struct GeometricAssayOutput : AssayOutput {
  void animate(AnalysisManager &Analyses,
               llvm::json::Object &Scene) const override;
  void summarise(AnalysisManager &Analyses, Summary &Rows) const override;
  void reportFlowTimes(AnalysisManager &Analyses, JsonWriter &J) const override;
  void reportFluids(AnalysisManager &Analyses, JsonWriter &J) const override;
  Millis makespan(AnalysisManager &Analyses) const override;
};

struct PlateOutput : GeometricAssayOutput {
  void summarise(AnalysisManager &Analyses, Summary &Rows) const override;
  void reportFlowTimes(AnalysisManager &, JsonWriter &) const override {}
  void reportFluids(AnalysisManager &Analyses, JsonWriter &J) const override;
};

struct TimedAssayOutput : AssayOutput {
  void animate(AnalysisManager &Analyses,
               llvm::json::Object &Scene) const override;
  void summarise(AnalysisManager &Analyses, Summary &Rows) const override;
  void reportFlowTimes(AnalysisManager &Analyses, JsonWriter &J) const override;
  Millis makespan(AnalysisManager &Analyses) const override;
};

struct BlackBoxOutput : KindOutput {
  PictureStyle pictureStyle(const Mask &M) const override;
  void summarise(AnalysisManager &Analyses, Summary &Rows) const override;
  void reportMetrics(AnalysisManager &Analyses, JsonWriter &J) const override;
};

struct CircuitOutput : BlackBoxOutput {
  void animate(AnalysisManager &Analyses,
               llvm::json::Object &Scene) const override;
  PictureStyle pictureStyle(const Mask &M) const override;
  void summarise(AnalysisManager &Analyses, Summary &Rows) const override;
  void reportFluids(AnalysisManager &Analyses, JsonWriter &J) const override;
};

/// The rows from the process to the checks. Junctions and Program count those
/// things in the kind's words.
void summariseLayout(AnalysisManager &Analyses, const std::string &Junctions,
                     const std::string &Program, Summary &Rows);

void summarisePrograms(AnalysisManager &Analyses, Summary &Rows);

/// The figures of a silicone chip, and whether they are within their limits.
void summariseSilicone(AnalysisManager &Analyses, Summary &Rows);

} // namespace mfdc

#endif // MFDC_BACKEND_KINDS_OUTPUTS_H
