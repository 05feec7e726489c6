//===- Plates.h - The masks of one die --------------------------*- C++ -*-===//
//
// A side is the flow or the control mould, and a profile is the height and
// shape of one resist on it. Each profile needs a plate.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_ANALYSIS_FAB_PLATES_H
#define MFDC_ANALYSIS_FAB_PLATES_H

#include "Analysis/Mask.h"

namespace mfdc {

/// One mask, or one milled face, at true size and as seen from above.
struct FabPlate {
  enum class Polarity { Dark, Clear, Cut, Outline, Metal };

  std::string Name, Purpose;
  /// The mould or plate that it is for: Layer::Flow or Layer::Control.
  Layer Side;
  Polarity Drawn;
  /// The height of the resist, or the depth of the cut; zero if that goes right
  /// through.
  Length Height;
  Region Area;
};

/// Splits the layers by the profile that each place needs. The first plate of
/// each side is made first. Fails unless every valve then works.
Expected<std::vector<FabPlate>> splitIntoPlates(AnalysisManager &Analyses);

/// Whether a circuit needs rounded flow channels, for a valve that presses on
/// them.
bool roundsFlowLayer(const Design &Circuit);
Expected<std::vector<FabPlate>> platesOfCircuit(AnalysisManager &Analyses);
/// The design's rules, but a circuit with one layer has that as its thick one.
Rules fabRulesOf(AnalysisManager &Analyses);

/// The side that shrinks, and through which the ports are punched.
inline Layer thickSide(const Rules &R) {
  return R.process() == Process::PushUp ? Layer::Flow : Layer::Control;
}

/// What the order sheet must say about the names on the masks.
struct Labelling {
  /// The ports that had no room for theirs.
  std::vector<std::string> Missing;
  /// Each label that stands in for a name, and that name.
  std::vector<std::pair<std::string, std::string>> Key;
};

/// Adds alignment and dicing marks, verniers, punch targets and names.
Labelling addMarks(AnalysisManager &Analyses, std::vector<FabPlate> &Plates);

/// The gap between dies on a wafer, which holds the dicing marks.
inline Length streetWidth(const Rules &R) { return R.FeatureToEdge; }

/// What each bar of a vernier is off against the one before.
inline Length vernierStep(const Rules &R) { return R.ControlWidth / 3; }

} // namespace mfdc

#endif // MFDC_ANALYSIS_FAB_PLATES_H
