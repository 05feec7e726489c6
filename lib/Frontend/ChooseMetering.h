//===- ChooseMetering.h - By geometry or by time ----------------*- C++ -*-===//

#ifndef MFDC_FRONTEND_CHOOSEMETERING_H
#define MFDC_FRONTEND_CHOOSEMETERING_H

#include "Frontend/Frontend.h"

namespace mfdc {

/// What an assay's `handling` statement says that bears on its metering.
struct StatedHandling {
  std::optional<Metering> Meters;
  /// Where it gives times for transports and flushes, if it does.
  SMLoc Times;
  SMLoc Loc;
};

/// Sets the assay's metering: by geometry, unless the flags or the input ask
/// for something that only timed metering can honour.
Error chooseMetering(Design &D, const StatedHandling &Stated,
                     const FrontendOptions &Options, Diagnostics &Diags);

} // namespace mfdc

#endif // MFDC_FRONTEND_CHOOSEMETERING_H
