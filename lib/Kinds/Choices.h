//===- Choices.h - The user's choices among pipelines -----------*- C++ -*-===//

#ifndef MFDC_KINDS_CHOICES_H
#define MFDC_KINDS_CHOICES_H

#include "Support/Units.h"

namespace mfdc {

enum class Placer { Auto, SequencePair, Quadratic, Directed, Milp, Ladder };
enum class Effort { Fast, Normal, High };

enum class Control { Shared, Direct, Multiplexed };
enum class LogicMethod { Codes, MultiControl };

struct LogicChoices {
  LogicMethod Method = LogicMethod::Codes;
  bool IsFaultTolerant = false, IsDoubled = false;
  /// By default a chip's pumps are multiplexed, and a CSV's are not.
  std::optional<bool> MultiplexesPumps;
  /// For chips; by default those of extract-states.
  std::optional<Millis> SliceTime, HoldTime;
  /// Whether the user has set any of these.
  bool AreGiven = false;
};

struct PipelineChoices {
  Placer Place = Placer::Auto;
  Effort Work = Effort::Normal;
  bool Diagonal = false;
  /// A strategy of adjust-placement; by default the placer's own.
  std::string Adjust = {};
  Control Inlets = Control::Shared;
  LogicChoices Logic = {};
};

} // namespace mfdc

#endif // MFDC_KINDS_CHOICES_H
