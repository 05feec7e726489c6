//===- ProgramPlans.h - The valve states of programs ------------*- C++ -*-===//

#ifndef MFDC_ANALYSIS_PROGRAMS_PROGRAMPLANS_H
#define MFDC_ANALYSIS_PROGRAMS_PROGRAMPLANS_H

#include "Analysis/AnalysisManager.h"
#include "Analysis/Check/Check.h"
#include "IR/Library/PartSet.h"

namespace mfdc {

struct ProgramPlan {
  struct Reading {
    std::string Id, Sample, Site;
    Point At;
    /// In micrometres.
    double LightPath;
  };
  /// The answer for which a step runs, to whether a reading is strictly above a
  /// threshold, or strictly below.
  struct Test {
    std::string Reading;
    bool IsAbove;
    double Threshold;
    bool Holds;
    SMLoc Loc;
  };
  /// A step is the first of a round. Each loop with a period has a clock.
  struct Beat {
    unsigned Clock;
    Millis Period;
    bool IsFirst;
    /// Its loop lies in a repeat, and starts anew in each round of that.
    bool Restarts;
  };
  struct Action {
    Step Valves;
    std::string Text;
    /// In thousandths of a degree Celsius.
    std::optional<int64_t> Stage;
    std::vector<Reading> Readings = {};
    std::vector<Test> When = {};
    std::vector<Beat> Starts = {};
    /// The clock for whose next round it waits.
    std::optional<unsigned> WaitsFor = {};
  };
  /// Actions that are played several times. None lies in another.
  struct Repeat {
    size_t First, Last;
    int64_t Times, Round;
  };

  std::string Name;
  std::vector<Action> Actions;
  std::vector<Repeat> Repeats;
  /// With every round, and the longer way of each `if`.
  Millis Time = 0;

  std::vector<Step> writtenOut() const;
  /// The flows that may be the first from their inlet after another.
  std::vector<const Step *> changesOfFluid() const;
};

/// For a chip whose steps are timed, or a circuit whose mask has passed.
struct ProgramPlans {
  explicit ProgramPlans(AnalysisManager &Analyses);

  std::vector<ProgramPlan> All;
  /// The first command that cannot be done.
  Violations Faults;
};

/// The step with its sieves open, since liquid passes those either way.
Step asLiquidMeetsIt(Step S, const Design &D, const PartSet &Parts);

} // namespace mfdc

#endif // MFDC_ANALYSIS_PROGRAMS_PROGRAMPLANS_H
