//===- Finish.h - From parts and nets to a circuit --------------*- C++ -*-===//

#ifndef MFDC_FRONTEND_CIRCUIT_FINISH_H
#define MFDC_FRONTEND_CIRCUIT_FINISH_H

#include "IR/Design.h"
#include "Support/Diagnostics.h"

namespace mfdc {

/// The width that MINT's tools give a channel that names none.
constexpr Length DefaultChannelWidth = 800 * Micrometre;

/// Stands in for a width until finishCircuit().
constexpr Length UnstatedWidth = INT64_MIN;

Module boxModule(std::string Name, BoxInfo Inside, SMLoc Loc);

/// Fails for a size that cannot be honoured, or with MayResize only warns.
Error refuseSize(SMLoc Loc, const Twine &Fault, bool MayResize,
                 Diagnostics &Diags);

/// Chooses the grid for the widths of D's nets, and draws a box around each
/// part.
Error finishCircuit(Design &D, Diagnostics &Diags);

} // namespace mfdc

#endif // MFDC_FRONTEND_CIRCUIT_FINISH_H
