//===- ControlTracks.h - Control lines, wide and narrow ---------*- C++ -*-===//
//
// A control line must be narrow where it crosses a flow channel, or it would
// close it. Between crossings it may be wide, and then resists far less.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_ANALYSIS_CONTROLTRACKS_H
#define MFDC_ANALYSIS_CONTROLTRACKS_H

#include "Analysis/AnalysisManager.h"
#include "IR/Library/PartSet.h"
#include "Support/Region.h"

namespace mfdc {

bool drivesPump(const ControlNet &Net, const PartSet &Parts);

/// The part of the control layer that is guards.
Region guardsOf(AnalysisManager &Analyses);

struct ControlTracks {
  explicit ControlTracks(AnalysisManager &Analyses);

  struct Track {
    Point From, To;
    /// What it covers if it is wide; empty if it has control_width.
    Rect Wide = {};
  };
  /// The straight pieces of each net's wires, guards and links.
  Table<std::vector<Track>, ControlNet> OfNet;
};

/// The width of control lines between their crossings; 0 if the rules leave no
/// room for more than control_width.
Length widestTrack(const Rules &R);

} // namespace mfdc

#endif // MFDC_ANALYSIS_CONTROLTRACKS_H
