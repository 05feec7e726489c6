//===- PunchFan.h - From level tracks to punches ----------------*- C++ -*-===//

#ifndef MFDC_IR_LIBRARY_PUNCHFAN_H
#define MFDC_IR_LIBRARY_PUNCHFAN_H

#include "IR/Design.h"

namespace mfdc {

/// Punches along an edge, in up to three files so that they fit. All is in
/// tracks.
struct Staggering {
  Length Files, Step, Gap;

  Length depthOf(size_t Index) const {
    return static_cast<Length>(Index) % Files * Gap;
  }
};
Staggering stagger(size_t Punches, Length Room, const Rules &R);

/// A level track of one of the nets, from its innermost point outward.
struct FanLead {
  size_t Net;
  Point From;
};
struct FanEdge {
  /// The column beyond which nothing is in the way, and the sign of that side.
  Length X, Outward;
  /// The tracks between which the punches should stand.
  Length Bottom, Top;
};
/// Leads each track to a punch of its own, with no crossing.
void leadToPunches(std::vector<FanLead> Leads, FanEdge Edge, const Rules &R,
                   std::vector<ControlNet> &Nets);

} // namespace mfdc

#endif // MFDC_IR_LIBRARY_PUNCHFAN_H
