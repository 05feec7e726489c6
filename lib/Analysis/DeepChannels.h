//===- DeepChannels.h - Channels as high as a chamber -----------*- C++ -*-===//

#ifndef MFDC_ANALYSIS_DEEPCHANNELS_H
#define MFDC_ANALYSIS_DEEPCHANNELS_H

#include "Analysis/AnalysisManager.h"
#include "Support/Region.h"

namespace mfdc {

/// The deep stretches of a design's channels, rings and loops, without its
/// chambers. A valve can only close a rounded channel, and a pad keeps its own
/// height.
struct DeepChannels {
  explicit DeepChannels(AnalysisManager &Analyses);

  /// How much of a straight piece of a channel's centre line is deep.
  Length lengthBetween(Point From, Point To) const;

  Region Area;

private:
  /// The edges of Area.
  std::vector<std::pair<Point, Point>> Edges;
  RectIndex Index;
};

} // namespace mfdc

#endif // MFDC_ANALYSIS_DEEPCHANNELS_H
