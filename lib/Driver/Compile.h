//===- Compile.h - From an input file to output files -----------*- C++ -*-===//

#ifndef MFDC_DRIVER_COMPILE_H
#define MFDC_DRIVER_COMPILE_H

#include "Backend/Backend.h"
#include "Driver/Options.h"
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
};

/// Writes the files only if the design passes every check, and then a summary
/// of it to OS.
Error compile(const CommonOptions &Options, const CompileRequest &Request,
              Diagnostics &Diags, raw_ostream &OS);

} // namespace mfdc

#endif // MFDC_DRIVER_COMPILE_H
