//===- Emitter.h - The files of a finished design ---------------*- C++ -*-===//

#ifndef MFDC_DRIVER_EMITTER_H
#define MFDC_DRIVER_EMITTER_H

#include "Driver/Compile.h"

namespace mfdc {

/// The formats that the request asks for, if the design can have them.
Expected<std::vector<Format>> chooseFormats(const CompileRequest &Request,
                                            const Design &D,
                                            bool IsMultiplexed);

struct Emitter {
  const CommonOptions &Options;
  const CompileRequest &Request;
  /// The design as it was read, and the analyses of the finished one.
  const Design &Given;
  AnalysisManager &Analyses;
  Diagnostics &Diags;
  /// The path of the files up to their suffix.
  std::string Stem;

  /// Adds a format's files. A controller's is timed for what it can give.
  Error write(const Format &F, std::vector<OutputFile> &Files) const;
  /// The files of earlier runs that are not among Files, and differ from what
  /// this run would write.
  std::vector<std::string> findOutdated(ArrayRef<OutputFile> Files) const;

private:
  void warnOfRetimed(const Format &F, AnalysisManager &Retimed) const;
  std::vector<OutputFile> writeQuietly(const Format &F) const;
};

} // namespace mfdc

#endif // MFDC_DRIVER_EMITTER_H
