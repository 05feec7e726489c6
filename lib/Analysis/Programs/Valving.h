//===- Valving.h - The valves that a command needs --------------*- C++ -*-===//

#ifndef MFDC_ANALYSIS_PROGRAMS_VALVING_H
#define MFDC_ANALYSIS_PROGRAMS_VALVING_H

#include "Analysis/Programs/ProgramPlans.h"
#include <set>

namespace mfdc {

/// What differs between the programs of a chip and of a circuit. A failure says
/// why the command cannot be done.
class Valving {
public:
  /// The lines that `open` and `close` have taken out of their usual state.
  using Flipped = std::set<ControlId>;
  virtual ~Valving() = default;

  /// These give a step with no time.
  virtual Expected<Step> flow(const Command &C, const Flipped &Lines) const = 0;
  virtual Expected<Step> mix(const Command &C, const Flipped &Lines) const = 0;
  virtual Expected<Step> rest(const Flipped &Lines) const = 0;
  virtual Expected<std::vector<ControlId>> linesOf(const ValveRef &V) const = 0;
  virtual bool isUsuallyOpen(ControlId) const { return false; }
  /// With no id.
  virtual Expected<ProgramPlan::Reading> read(const Terminal &T) const = 0;
};

std::unique_ptr<Valving> valvingOfChip(AnalysisManager &Analyses);
std::unique_ptr<Valving> valvingOfCircuit(AnalysisManager &Analyses);

} // namespace mfdc

#endif // MFDC_ANALYSIS_PROGRAMS_VALVING_H
