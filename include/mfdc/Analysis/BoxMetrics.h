//===- BoxMetrics.h - The figures of a layout of black boxes ----*- C++ -*-===//

#ifndef MFDC_ANALYSIS_BOXMETRICS_H
#define MFDC_ANALYSIS_BOXMETRICS_H

#include "Analysis/AnalysisManager.h"

namespace mfdc {

/// Each channel's centre line from port to port, and its width.
struct BoxChannels {
  explicit BoxChannels(AnalysisManager &Analyses);

  /// From the source to a sink.
  Polyline path(const Design &D, ArrayRef<ChannelId> Way) const;

  /// The length of the connections that end at a box, each to its first sink.
  Length lengthAround(const Design &D, ModuleId Box) const;

  Table<Polyline, Channel> Lines;
  Table<Length, Channel> Widths;
};

/// How many times the length of each channel counts. What lies between the
/// valves of a circuit's manifold must be rinsed at each change of fluid.
Table<Length, Channel> weighChannels(const Design &D);

struct BoxMetrics {
  explicit BoxMetrics(AnalysisManager &Analyses);

  /// The square tracks of area that a track of channel is worth.
  static constexpr Length LengthWeight = 20;
  /// With a charge for being more than twice as long as wide.
  static double paddedArea(const Rect &B) {
    auto Excess = static_cast<double>(
        std::max<Length>(0, std::max(B.width(), B.height()) -
                                2 * std::min(B.width(), B.height())));
    return B.area() + 0.3 * Excess * Excess;
  }

  double utilisation() const { return BoxArea / Extent.area(); }

  /// Around boxes and centre lines.
  Rect Extent;
  double BoxArea = 0;
  Length TotalLength = 0, MeanLength = 0;
  size_t Bends = 0;
  /// The places where a control channel runs over a flow channel.
  size_t Crossings = 0;
  /// What `best-of` minimises.
  double Cost = 0;
};

} // namespace mfdc

#endif // MFDC_ANALYSIS_BOXMETRICS_H
