//===- Describe.h - Steps and fluids in words -------------------*- C++ -*-===//

#ifndef MFDC_BACKEND_DESCRIBE_H
#define MFDC_BACKEND_DESCRIBE_H

#include "Analysis/AnalysisManager.h"
#include "Analysis/Recipes.h"

namespace mfdc {

/// "move tris from its inlet to mixer1.upper". Each starts with a word of ours.
std::string describeTask(const Design &D, const Task &T);
/// "heat lysate in heater1 at 65 C (sample[3], line 12, round 7)".
std::string describeOperation(AnalysisManager &Analyses, OperationId Id);
/// The input that people know a result by.
OperationId sampleOf(AnalysisManager &Analyses, OperationId Id);
/// "90% water, 10% sample".
std::string describeShares(const Assay &A, const Shares &Fluid);
/// For whoever orders or runs a chip whose concentrations are off, which only a
/// timed chip's may be. Empty for any other chip.
StringRef cautionOf(AnalysisManager &Analyses);

enum class FlowPurpose { Fill, Flush, Delivery };
/// Why the flows run, in a step that serves a batch.
FlowPurpose purposeOf(const Design &D, const Step &S);

/// "density > 0.4".
std::string describeCondition(const Assay &A, const Condition &C);
/// "round 7: " or "rounds 1 to 23: "; empty for a step that runs once.
std::string describeRound(const Design &D, const Step &S,
                          std::optional<unsigned> Round = {});
std::string describeStep(AnalysisManager &Analyses, const Step &S);
/// With the stage's temperature, where the program sets one.
std::string describeAction(AnalysisManager &Analyses, const Step &S);

struct TemperatureChange {
  /// From 0; one past the last for what follows the program.
  size_t Step;
  /// "stage to 95 C", or "heater under ring.loop2 off".
  std::string What;
};
std::vector<TemperatureChange> temperatureChanges(AnalysisManager &Analyses);

/// "venting", or "vacuum" for valves that are normally closed.
StringRef whatOpensValves(const Design &D);

} // namespace mfdc

#endif // MFDC_BACKEND_DESCRIBE_H
