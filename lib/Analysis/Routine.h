//===- Routine.h - What a chip runs besides its program ---------*- C++ -*-===//

#ifndef MFDC_ANALYSIS_ROUTINE_H
#define MFDC_ANALYSIS_ROUTINE_H

#include "Analysis/AnalysisManager.h"

namespace mfdc {

struct ProgramPlan;

struct Routine {
  struct Action {
    Step Valves;
    std::string Text;
    /// What the user must do beforehand, on a sealed chip, and what to confirm
    /// before the step may end.
    std::string Before = {}, Until = {};
  };
  /// As the runner's command line spells it.
  std::string Name, Title;
  /// Whether the fluids are under pressure.
  bool Flows;
  std::vector<Action> Actions;
  /// What its measurement should give: microlitres a minute, or seconds.
  std::optional<double> Predicted = {};
  /// Its length, if it has rounds or branches.
  std::optional<Millis> Whole = {};
  /// If it is a program of the designer's own, with the same actions.
  const ProgramPlan *Own = nullptr;

  Millis time() const {
    if (Whole)
      return *Whole;
    Millis Total = 0;
    for (const Action &A : Actions)
      Total += A.Valves.Time;
    return Total;
  }
  std::vector<Step> steps() const {
    std::vector<Step> All;
    All.reserve(Actions.size());
    for (const Action &A : Actions)
      All.push_back(A.Valves);
    return All;
  }
};

/// The routine that is the design's own program, those that fill its lines and
/// bring its inputs, and those that measure.
constexpr llvm::StringLiteral MainRoutine = "run", FillRoutine = "fill",
                              LoadRoutine = "load", FlowRoutine = "flow",
                              LapRoutine = "lap";

/// What each inlet and drive port gives in these steps, in microlitres.
std::map<ModuleId, double> volumesDrawn(AnalysisManager &Analyses,
                                        ArrayRef<Step> Steps);

} // namespace mfdc

#endif // MFDC_ANALYSIS_ROUTINE_H
