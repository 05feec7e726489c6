//===- Warnings.h - Warnings that several kinds give ------------*- C++ -*-===//

#ifndef MFDC_KINDS_WARNINGS_WARNINGS_H
#define MFDC_KINDS_WARNINGS_WARNINGS_H

#include "Kinds/KindCompiler.h"

namespace mfdc {

/// The multiplexer, or its flags if there is none.
void warnOfMultiplexing(const Compilation &C);
/// A placer other than the one that was asked for.
void warnOfPlacer(const Compilation &C, bool HasMilp);
/// Modules that were dropped, or moved for the given Cause.
void warnOfModules(const Compilation &C,
                   StringRef Cause = "left no room to route");
/// Valves that would be forced open.
void warnOfValves(const Compilation &C);
/// Warns if a flow that needs so many Seconds gets less, and returns whether it
/// does.
bool warnIfShort(const Compilation &C, SMLoc Loc, const std::string &What,
                 Millis Time, double Seconds);
/// A thin layer that is too deep for its process, or a sieve that cannot be
/// milled.
void warnOfProcess(const Compilation &C);
/// Each limit of a silicone chip that is not met, with its remedy.
void warnOfSilicone(const Compilation &C);
/// Many ports and a large die.
void warnOfSize(const Compilation &C);
/// Narrow valves, many ports and a large die.
void warnOfFabrication(const Compilation &C);

// Both kinds of assay give these.
/// The flags, the placement and the valves.
void warnOfAssayChip(const Compilation &C);
/// Names what takes the time of a run that is far slower than its protocol.
void warnOfSlowRun(const Compilation &C);

} // namespace mfdc

#endif // MFDC_KINDS_WARNINGS_WARNINGS_H
