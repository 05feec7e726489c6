//===- Compilers.h - The compiler of each kind ------------------*- C++ -*-===//

#ifndef MFDC_KINDS_COMPILERS_H
#define MFDC_KINDS_COMPILERS_H

#include "Kinds/KindCompiler.h"

namespace mfdc {

/// No search has routed more modules than this, so they need the ladder.
constexpr size_t MostSearched = 500;

/// Clusters would cut a mesh of more loops apart, and routing that takes
/// minutes.
constexpr size_t MostClusteredLoops = 48;

/// What chips, assays and valve states share: mfdc drives their valves.
class ValvedCompiler : public KindCompiler {
public:
  std::vector<Routine> routines(AnalysisManager &Analyses) const override;

protected:
  /// The flows of the routines.
  struct Rinses {
    /// Buffer through every channel that the program uses.
    std::vector<Routine::Action> Priming;
    /// Opens all those channels to the buffer at once.
    Step Flooding;
    /// From every inlet, once all hold buffer.
    std::vector<Routine::Action> Washing;
    /// From every inlet to waste, and then buffer.
    std::vector<Routine::Action> Loading = {};
    /// For the measurements that calibrate a deck.
    std::vector<Routine> Measuring = {};
  };
  virtual Rinses rinses(AnalysisManager &Analyses) const;
};

/// The routine that runs one flow for long enough to be measured.
Routine measuringFlow(AnalysisManager &Analyses, Step Flow);

struct ChipCompiler : ValvedCompiler {
  Error checkSize(const Design &D) const override;
  PassList pipeline(const Design &D,
                    const PipelineChoices &Choices) const override;
  void warn(const Compilation &C) const override;
};

struct GeometricAssayCompiler : ValvedCompiler {
  PassList pipeline(const Design &D,
                    const PipelineChoices &Choices) const override;
  void warn(const Compilation &C) const override;
  Rinses rinses(AnalysisManager &Analyses) const override;
};

struct PlateCompiler : ValvedCompiler {
  PassList pipeline(const Design &D,
                    const PipelineChoices &Choices) const override;
  void warn(const Compilation &C) const override;
  Rinses rinses(AnalysisManager &Analyses) const override;
};

/// The passes for a protocol: those for a plate where one suits it or is asked
/// for, and else those that WithRing gives.
PassList plateOrRing(const Design &D, const PipelineChoices &Choices,
                     function_ref<PassList()> WithRing);

struct TimedAssayCompiler : ValvedCompiler {
  PassList pipeline(const Design &D,
                    const PipelineChoices &Choices) const override;
  void warn(const Compilation &C) const override;
};

struct ValveStatesCompiler : ValvedCompiler {
  PassList pipeline(const Design &D,
                    const PipelineChoices &Choices) const override;
  void warn(const Compilation &C) const override;
};

struct BlackBoxCompiler : KindCompiler {
  Error checkSize(const Design &D) const override;
  PassList pipeline(const Design &D,
                    const PipelineChoices &Choices) const override;
  void warn(const Compilation &C) const override;
};

struct CircuitCompiler : BlackBoxCompiler {
  std::vector<Routine> routines(AnalysisManager &Analyses) const override;
  PassList pipeline(const Design &D,
                    const PipelineChoices &Choices) const override;
  void warn(const Compilation &C) const override;
};

} // namespace mfdc

#endif // MFDC_KINDS_COMPILERS_H
