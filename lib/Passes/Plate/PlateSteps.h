//===- PlateSteps.h - The steps of a plate ----------------------*- C++ -*-===//

#ifndef MFDC_PASSES_PLATE_PLATESTEPS_H
#define MFDC_PASSES_PLATE_PLATESTEPS_H

#include "Analysis/AnalysisManager.h"
#include "Passes/Plate/Pours.h"
#include "llvm/ADT/StringMap.h"

namespace mfdc {

/// Gives each step its valves and its time, on a plate that has its lines.
class PlateSteps {
public:
  /// Slack is the factor on the times of flows and mixes.
  PlateSteps(AnalysisManager &Analyses, double Slack);

  /// Closes the sieves in the steps from now on, or opens them.
  void setSieving(bool Closed) { IsSieving = Closed; }
  Step pour(const PlatePour &P, const Compartments &Into,
            FillPurpose For = FillPurpose::Portion);
  /// Lets the pressure of a flow out, before its cells are sealed.
  Step vent(const Step &Flow) const;
  /// IsLast if no later round would even out what this one leaves.
  Step pump(const Compartments &Pool, bool IsLast) const;
  Step stand(const Compartments &Pool, Millis Time) const;

private:
  Step opening(std::vector<std::string> Lines, const Compartments &Open) const;
  /// The length of rounded channel that resists as much as a compartment.
  double resistanceOf(Compartment C) const;
  /// The part of a flow through the arc that turns into a compartment.
  double partInto(Compartment C) const;
  Millis rounded(double Seconds) const;

  AnalysisManager &Analyses;
  const Design &D;
  const Plate &P;
  const Rules &R;
  double Slack;
  bool IsSieving = false;
  /// Of the thickest input, as a multiple of that in the rules, and of the
  /// slowest solute.
  double Viscosity = 1, Diffusion = HUGE_VAL;
  llvm::StringMap<ControlId> Nets;
  /// In nanolitres a second, by the lines that are closed.
  std::map<std::vector<ControlId>, double> Rates;
};

} // namespace mfdc

#endif // MFDC_PASSES_PLATE_PLATESTEPS_H
