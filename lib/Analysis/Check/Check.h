//===- Check.h - Does the drawn chip work? ----------------------*- C++ -*-===//
//
// Three checks run in turn, each only on what the one before has passed: the
// design rules, the network in the polygons against the design, and the program
// on that network. They take their facts from the polygons alone. The
// concentrations of an assay are for Analysis/Transport to follow.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_ANALYSIS_CHECK_CHECK_H
#define MFDC_ANALYSIS_CHECK_CHECK_H

#include "Analysis/Mask.h"
#include "Support/Workers.h"

namespace mfdc {

struct Violation {
  /// A design rule's name, or "short", "open", "stray valve" and the like.
  std::string Rule;
  std::string Message;
  std::optional<Point> At;
  SMLoc Loc;
};
using Violations = std::vector<Violation>;

/// Absorbs the rounding of slanted edges.
constexpr Length Tolerance = 10;

/// One error for each violation, naming the parts that are drawn at its place.
Error toError(const Violations &Found, const Mask &M, const Rules &R);

/// Whether the design keeps its rules and constraints, as far as they can be
/// judged before the die is drawn.
bool keepsRules(const Design &D, const Workers &Threads);

} // namespace mfdc

#endif // MFDC_ANALYSIS_CHECK_CHECK_H
