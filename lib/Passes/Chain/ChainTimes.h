//===- ChainTimes.h - Flows and stirs in a chain of wells -------*- C++ -*-===//

#ifndef MFDC_PASSES_CHAIN_CHAINTIMES_H
#define MFDC_PASSES_CHAIN_CHAINTIMES_H

#include "IR/Library/WellChain.h"
#include "Passes/Metering/StepWriter.h"

namespace mfdc {

/// As RingTimes, for a chip whose flows run at half their nominal rate. The
/// flows are those of the drawn chip.
class ChainTimes {
public:
  ChainTimes(AnalysisManager &Analyses, const StepWriter &Writer);

  /// Fills one well through its own taps; the first, if Well is invalid.
  Pour fill(LoopId Well, ModuleId From) const;
  /// Runs a fluid past all wells, for at least so many nanolitres in each lane.
  Pour rinse(ModuleId From, ModuleId To, double Nanolitres = 0) const;
  /// Carries a charge to its outlet.
  std::vector<Pour> empty(const Charge &C, ModuleId Outlet) const;
  /// How long the pressure takes to leave after a flow.
  double ventTime(const Pour &P, ModuleId From, ModuleId To) const;
  /// Makes the first well and these even.
  std::vector<Stir> mix(ArrayRef<LoopId> Joined) const;

private:
  double nanolitres(Length Capacity) const;
  Length capacityOf(LoopId Well) const;
  Pour running(Pour P, ModuleId From, ModuleId To, double Nanolitres) const;
  Stir stir(ArrayRef<LoopId> Joined, bool ClosesBypasses, double Folds) const;

  AnalysisManager &Analyses;
  const Design &D;
  const Rules &R;
  const StepWriter &Writer;
  const std::vector<WellShape> Shapes;
  /// Of the thickest input, as a multiple of that in the rules, and of the
  /// slowest solute.
  double Viscosity = 1, Diffusion = HUGE_VAL;
};

/// Writes the program of a chain's batches.
void planChainFills(AnalysisManager &Analyses, StepWriter &Writer);

} // namespace mfdc

#endif // MFDC_PASSES_CHAIN_CHAINTIMES_H
