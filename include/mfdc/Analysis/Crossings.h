//===- Crossings.h - Where flow channels cross ------------------*- C++ -*-===//
//
// A crossing is a four-way junction. It stays implicit in the routes, so that
// routing again undoes it.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_ANALYSIS_CROSSINGS_H
#define MFDC_ANALYSIS_CROSSINGS_H

#include "IR/Library/PartSet.h"

namespace mfdc {

struct Crossing {
  Point At;
  ChannelId First, Second;
};

/// The part of a channel between two junctions or ends, as distances along it.
struct Stretch {
  ChannelId On;
  Length Begin, End;
  /// Whether the junction that it must shut off is at Begin.
  bool GuardsBegin;
};

class Crossings {
public:
  explicit Crossings(const Design &D);

  ArrayRef<Crossing> all() const { return All; }
  /// The crossings on a channel in order: distance, and position in all().
  ArrayRef<std::pair<Length, unsigned>> on(ChannelId C) const {
    return Along[C];
  }

  /// Crossings at which some path would meet itself, and so could never be
  /// opened alone.
  std::vector<Point> findSelfCrossing(const Design &D) const;
  /// The stretches that need a valve and have none: every arm of a switch or
  /// crossing, unless it ends at the unshared valve of a device, and a channel
  /// from port to port.
  std::vector<Stretch> findUnguarded(const Design &D,
                                     const PartSet &Parts) const;

private:
  std::vector<Crossing> All;
  Table<std::vector<std::pair<Length, unsigned>>, Channel> Along;
};

} // namespace mfdc

#endif // MFDC_ANALYSIS_CROSSINGS_H
