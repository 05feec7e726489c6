//===- Frontend.h - Text to IR ----------------------------------*- C++ -*-===//

#ifndef MFDC_FRONTEND_FRONTEND_H
#define MFDC_FRONTEND_FRONTEND_H

#include "IR/Design.h"
#include "Support/Diagnostics.h"

namespace mfdc {

/// How MINT's port numbers are read where its tools differ.
enum class PortNumbers { Wiring, Of3DuF, Legacy };

struct FrontendOptions {
  /// The -D flags, each as "name=value".
  std::vector<std::string> Defines;
  /// The name of a built-in deck, or a rule file.
  std::string Deck;
  /// For pumps that the input does not describe.
  std::optional<PumpKind> Pump;
  /// Turns off an assay's washing.
  bool NoWash = false;
  /// Replaces black boxes by library modules.
  bool MapEntities = false;
  /// The input is a CSV, which its content does not show.
  bool IsValveStates = false;
  /// The input file, beside which imports are found.
  std::string Path;
  /// For an assay; by default what it can do with.
  std::optional<Metering> Meters = {};
  /// A flag of the tool that only timed metering can honour.
  std::string TimedFlag = {};
  /// Whether to say so when something selects timed metering.
  bool NotesChoices = false;
  /// By default what the file says, or else its wiring.
  std::optional<PortNumbers> Numbers = {};
  /// Whether a circuit may be drawn where a stated size cannot be honoured.
  bool MayResize = false;
  /// The --feed flags, each as "port=value".
  std::vector<std::string> Feeds = {};
};

/// Reads and verifies a design in any of the input languages. Text must belong
/// to Diags. Name names the chip where the language has no name for it.
Expected<Design> readDesign(StringRef Text, StringRef Name,
                            const FrontendOptions &Options, Diagnostics &Diags);

} // namespace mfdc

#endif // MFDC_FRONTEND_FRONTEND_H
