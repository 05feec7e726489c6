//===- ValveSeats.h - Room for valves on routed channels --------*- C++ -*-===//
//
// A stretch is a channel between two junctions, and is unguarded if no valve
// can shut it. A seat is a place on it where a valve fits.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_PASSES_CONTROL_VALVESEATS_H
#define MFDC_PASSES_CONTROL_VALVESEATS_H

#include "Analysis/Crossings.h"

namespace mfdc {

struct Seating {
  /// Without names.
  std::vector<Valve> Valves;
  /// Both ends of each stretch that has no room for its valve.
  std::vector<Point> Failures;
};

/// Seats a valve on every unguarded stretch, as near to its junction as leaves
/// a way out for the control channel.
Seating findValveSeats(const Design &D, const PartSet &Parts,
                       const Crossings &Crossed);

} // namespace mfdc

#endif // MFDC_PASSES_CONTROL_VALVESEATS_H
