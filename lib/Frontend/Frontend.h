//===- Frontend.h - Text to IR ----------------------------------*- C++ -*-===//

#ifndef MFDC_FRONTEND_FRONTEND_H
#define MFDC_FRONTEND_FRONTEND_H

#include "Frontend/ReadOptions.h"
#include "IR/Design.h"
#include "Support/Diagnostics.h"

namespace mfdc {

struct FrontendOptions : ReadOptions {
  FrontendOptions(ReadOptions Given = {}, StringRef Path = {})
      : ReadOptions(std::move(Given)), Path(Path) {}

  /// The input file, beside which imports are found.
  std::string Path;
  /// A flag of the tool that only timed metering can honour.
  std::string TimedFlag;
  /// Whether to say so when something selects timed metering.
  bool NotesChoices = false;
  /// The height of the valves of a chip that is made, if the input is for one.
  std::optional<Length> FlowHeight;

  /// Only its name shows that a file is a CSV.
  bool isValveStates() const {
    return StringRef(Path).endswith_insensitive(".csv") ||
           StringRef(Path).endswith_insensitive(".tsv");
  }
};

/// Reads and verifies a design in any of the input languages. Text must belong
/// to Diags. Name names the chip where the language has no name for it.
Expected<Design> readDesign(StringRef Text, StringRef Name,
                            const FrontendOptions &Options, Diagnostics &Diags);

} // namespace mfdc

#endif // MFDC_FRONTEND_FRONTEND_H
