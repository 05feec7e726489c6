//===- Emitter.h - The files of a finished design ---------------*- C++ -*-===//

#ifndef MFDC_DRIVER_EMITTER_H
#define MFDC_DRIVER_EMITTER_H

#include "Backend/Backend.h"
#include "Driver/Compile.h"

namespace mfdc {

/// The formats that the options ask for, if the design can have them.
Expected<std::vector<Format>> chooseFormats(const CompileOptions &Options,
                                            const Design &D);

struct Emitter {
  const CompileOptions &Options;
  /// The design as it was read, and the analyses of the finished one.
  const Design &Given;
  AnalysisManager &Analyses;
  Diagnostics &Diags;
  /// As in Emission.
  std::string Stem;
  const std::map<std::string, std::string> &Moulded;
  ArrayRef<WaferGuest> Guests;

  /// Adds a format's files. A controller's is timed for what it can give.
  Error write(const Format &F, std::vector<OutputFile> &Files) const;
  /// A format's files with no messages; none if the design cannot have them.
  std::vector<OutputFile> writeQuietly(const Format &F) const;

private:
  Error exportPrograms(const Format &F, AnalysisManager &Timed,
                       std::vector<OutputFile> &Files) const;
  void warnOfRetimed(const Format &F, AnalysisManager &Retimed) const;
};

} // namespace mfdc

#endif // MFDC_DRIVER_EMITTER_H
