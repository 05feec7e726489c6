//===- Valved.h - Designs drawn from the module library ---------*- C++ -*-===//

#ifndef MFDC_KINDS_VALVED_VALVED_H
#define MFDC_KINDS_VALVED_VALVED_H

#include "Analysis/Check/Extraction.h"
#include "Analysis/Routine.h"
#include "IR/KindInfo.h"
#include "Kinds/Searches.h"
#include "Kinds/Warnings.h"

namespace mfdc {

/// What chips, assays and valve states share: mfdc draws their valves, and
/// drives them.
class ValvedKind : public KindInfo {
public:
  using KindInfo::KindInfo;

  Stage stage(const Design &D) const override;
  bool multiplexes(const Design &D,
                   const PipelineChoices &Choices) const override;
  Merit merit(AnalysisManager &Analyses) const override;
  Part partOf(const Design &D, const Module &M) const override;
  void draw(AnalysisManager &Analyses, MaskBuilder &Builder) const override;
  Rect leastDie(AnalysisManager &Analyses) const override;
  PictureStyle pictureStyle(const Mask &M) const override;
  Violations checkMask(AnalysisManager &Analyses, const Mask &M,
                       const MergedLayers &Layers,
                       const Workers &Threads) const override;
  void reportMetrics(AnalysisManager &Analyses, JsonWriter &J) const override;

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
  /// The stage, but no further than Planarized.
  virtual Stage unplacedStage(const Design &) const {
    return Stage::Planarized;
  }
  /// Runs the program on a network that has passed LVS.
  virtual void checkProgram(const Design &, const Mask &, const Network &,
                            Violations &) const {}
  virtual void addMetrics(AnalysisManager &Analyses, JsonWriter &J) const;
};

/// Runs one flow for long enough to be measured.
Routine measuringFlow(AnalysisManager &Analyses, Step Flow);

/// The rows from the process to the checks. Junctions and Program count those
/// things in the kind's words.
void summariseLayout(AnalysisManager &Analyses, const std::string &Junctions,
                     const std::string &Program, Summary &Rows);
/// Returns the words for what the checks have covered of the multiplexer.
std::string summariseLogic(const ControlLogic &L, Summary &Rows);

// Pieces of the pipelines. Plan is the pass that writes the kind's program.
PassList routeControl(const PipelineChoices &Choices);
/// From routed flow channels to a routed control layer.
PassList wire(const Design &D, const PipelineChoices &Choices,
              const PassList &Plan);
/// From a state matrix to a multiplexer and its slices.
PassList buildMultiplexer(const PipelineChoices &Choices);
/// From a chip's program to the same.
PassList multiplex(const PipelineChoices &Choices);
/// From a routed control layer to a checked chip.
PassList finishChip(const Design &D, const PipelineChoices &Choices,
                    const PassList &Plan);

} // namespace mfdc

#endif // MFDC_KINDS_VALVED_VALVED_H
