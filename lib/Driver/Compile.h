//===- Compile.h - From an input file to output files -----------*- C++ -*-===//

#ifndef MFDC_DRIVER_COMPILE_H
#define MFDC_DRIVER_COMPILE_H

#include "Backend/Backend.h"
#include "Driver/Options.h"
#include "Driver/Retime.h"
#include "Kinds/Choices.h"

namespace mfdc {

struct CompileRequest {
  std::string Folder;
  /// Names of formats; none means the default ones.
  std::vector<std::string> Emit;
  PipelineChoices Choices;
  /// Only print the pipeline that would run.
  bool PrintPipeline = false;
  OutputOptions Output = {};
  /// Limits that take the place of the input's own.
  std::optional<unsigned> Solenoids = {};
  std::optional<Point> Die = {};
  /// The IR of a chip that is made already, to which the input is fitted.
  std::string Chip = {};
  /// What the program is timed for, in place of the chip's own rules: a deck, a
  /// controller and measurements.
  std::string BenchDeck = {}, ControllerName = {};
  Measurements Measured = {};
  /// Only report the faults that need no layout.
  bool OnlyChecks = false;

  bool retimes() const {
    return !BenchDeck.empty() || !ControllerName.empty() || isCalibration();
  }
  bool isCalibration() const { return Measured.Flow || Measured.Lap; }
};

/// Writes the files only if the design passes every check, and then a summary
/// of it to OS.
Error compile(const CommonOptions &Options, CompileRequest Request,
              Diagnostics &Diags, raw_ostream &OS);

} // namespace mfdc

#endif // MFDC_DRIVER_COMPILE_H
