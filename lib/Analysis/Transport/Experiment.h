//===- Experiment.h - One run of a program on one chip ----------*- C++ -*-===//
//
// The run starts on a primed chip: each fluid stands at its first valve, and
// buffer everywhere else. Of the design it takes only the protocol, the valves'
// states and times, and the names of ports and sites.
//
// Both ways of an `if` start from the same state. Where they join, a cell keeps
// only what it holds after both, and the rest counts as stray. Transport is
// linear, so what passes from there on passes whichever way was taken.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_ANALYSIS_TRANSPORT_EXPERIMENT_H
#define MFDC_ANALYSIS_TRANSPORT_EXPERIMENT_H

#include "Analysis/Recipes.h"
#include "Analysis/Transport/Transport.h"

namespace mfdc {

/// How far an operand may miss its share, as a part of that share. A plate has
/// twice as much, and four times as much in a mix with a share below a
/// thousandth.
double toleranceOf(const Design &D, const Shares &Mix);

/// A composition that is out of tolerance.
struct Deviation {
  /// The operation, or for an outlet its fluid.
  OperationId Of;
  size_t Step;
  /// An operand's share comes before an input's, and those before the rest.
  unsigned Rank;
  /// The error as a multiple of its tolerance.
  double Excess;
  Violation Fault;
};

struct Outcome {
  /// Each result as shares of the inputs. The rest is buffer.
  Table<Shares, Operation> Found;
  /// For each operation, how far each operand misses its share, as a part of
  /// it.
  Table<Shares, Operation> Misses;
  /// The nanolitres that each operation works on.
  Table<double, Operation> Volumes;
  /// The part of its solids that each wash or elution keeps.
  std::map<OperationId, double> SolidsKept;
  /// The largest errors: of an operand's share and of an input's, as parts of
  /// those shares, and the share of fluids that do not belong.
  double ShareError = 0, Drift = 0, Stray = 0;
  std::vector<Deviation> Deviations;
  /// The worst of a figure, and the step that has it.
  struct Peak {
    double Value = 0;
    size_t Step = 0;
    void include(double Other, size_t At) {
      if (Other > Value)
        *this = {Other, At};
    }
  };
  /// The pressure across a pump, and how much more or less than the rest a
  /// stretch brings to a mix.
  Peak PumpHead, Swelling;
  /// The part of its water that each result has lost. Like those two, this is
  /// followed only in silicone, and under the conditions of the design.
  Table<double, Operation> WaterLost;
  /// The most that a flow shears cells which adhere, in pascals.
  double Shear = 0;
  /// What each outlet receives in all, and the part of its sample that is in
  /// it.
  struct Harvest {
    double Nanolitres = 0;
    std::optional<double> Yield;
  };
  std::map<ModuleId, Harvest> Harvests;
  /// For each step, what the pieces of the flow layer that it changes then
  /// hold.
  std::vector<std::map<unsigned, Shares>> Changes;
};

/// With Films, the outcome has its Changes.
Outcome runExperiment(AnalysisManager &Analyses, const Conditions &Actual,
                      bool Films);

} // namespace mfdc

#endif // MFDC_ANALYSIS_TRANSPORT_EXPERIMENT_H
