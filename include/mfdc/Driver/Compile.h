//===- Compile.h - The compiler as a library --------------------*- C++ -*-===//

#ifndef MFDC_DRIVER_COMPILE_H
#define MFDC_DRIVER_COMPILE_H

#include "Backend/OutputOptions.h"
#include "Frontend/ReadOptions.h"
#include "Passes/Choices.h"
#include "Passes/RunOptions.h"
#include "Support/OutputFile.h"

namespace mfdc {

struct Source {
  /// The input as a file would hold it, in any language that mfdc reads.
  std::string Text;
  /// Need not exist. It names the outputs and the places in messages, imports
  /// are found beside it, and the suffix .csv or .tsv marks valve states.
  std::string Path = "input.mfd";
};

enum class CompileGoal {
  /// A checked design and its files.
  Files,
  /// Only the faults that show without a layout.
  Check,
  /// Only the passes that would run: on one line, or with a line for each.
  Pipeline,
  PipelineTree
};

/// What a lab has measured on a chip, with the routines of the same names.
struct Measurements {
  /// In microlitres a minute, and in seconds.
  std::optional<double> Flow, Lap;
};

/// docs/usage.md explains each option under the flag of the same meaning.
struct CompileOptions {
  CompileGoal Goal = CompileGoal::Files;
  ReadOptions Reading;
  PipelineChoices Choices;
  /// A choice gets a warning if the input has settled it otherwise. These ask
  /// for
  /// that warning even where the choice is the default.
  struct {
    bool Control = false, Ports = false, Logic = false;
  } Stated;
  /// Limits that take the place of the input's own.
  std::optional<unsigned> Solenoids;
  std::optional<Point> Die;
  RunOptions Running;

  /// The path of the IR of a chip that is made already, to fit the input to.
  std::string Chip;
  /// What the program is timed for, in place of the chip's own rules.
  std::string BenchDeck, ControllerName;
  Measurements Measured;

  /// Names of formats; none means the default ones.
  std::vector<std::string> Emit;
  /// Further formats, which go to CompileResult::Extras. One that the design
  /// cannot have is left out, and none gives a message.
  std::vector<std::string> EmitIfPossible;
  OutputOptions Output;
  /// The paths of the IR of finished chips that share the wafer, each with the
  /// number of its dies.
  std::vector<std::pair<std::string, unsigned>> OnWafer;

  bool isCalibration() const { return Measured.Flow || Measured.Lap; }
  bool retimes() const {
    return !BenchDeck.empty() || !ControllerName.empty() || isCalibration();
  }
};

struct CompileResult {
  bool Succeeded = false;
  /// The finished design, which has passed every check.
  std::optional<Design> Chip;
  /// The errors, warnings and notes in order. The design's locations point into
  /// the sources that this keeps.
  std::shared_ptr<Diagnostics> Diags;
  /// Their paths are bare names. A compile that fails has none.
  std::vector<OutputFile> Files, Extras;
  /// After a failure, a viewer that shows the errors on the layout, if it got
  /// that far.
  std::optional<OutputFile> FailurePage;
  /// What mfdc prints: a summary of the design, or else the pipeline.
  std::string Text;
};

/// Compiles in memory. It reads only the files that the input and the options
/// name, and writes none. Several threads may call it at once. With Log, each
/// message is also printed there as it arises.
CompileResult compile(const Source &Input, const CompileOptions &Options = {},
                      raw_ostream *Log = nullptr);

/// The name of an input's files up to their suffix.
std::string outputStem(StringRef Path, const CompileOptions &Options);

} // namespace mfdc

#endif // MFDC_DRIVER_COMPILE_H
