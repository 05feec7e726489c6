//===- PunchSites.h - Where control inlets could be punched -----*- C++ -*-===//
//
// A punch site is a place where a control port could go. There are more sites
// than ports, and the router chooses among them.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_PASSES_CONTROL_PUNCHSITES_H
#define MFDC_PASSES_CONTROL_PUNCHSITES_H

#include "Passes/Control/ControlGrid.h"

namespace mfdc {

struct PunchSites {
  std::vector<Point> Centres;
  /// The rectangle that the centres were sought in.
  Rect Frame;
  /// Former sites, whose room is left to channels.
  std::vector<Point> Gaps;
  /// Whether the sites are no punches, but places where channels leave for a
  /// multiplexer.
  bool AreExits = false;
  /// If the sites stand in rows, how many each row has, in the order of
  /// Centres.
  std::vector<size_t> Rows = {};
};

/// At least Count sites if the constraints leave room, on as small a die as it
/// can find. Margin more tracks than the rules ask stay free between their
/// pads.
PunchSites packPunchSites(const Design &D, const PartSet &Parts, size_t Count,
                          Length Margin);

/// All sites that fit in the layout and in Depth rows around it.
PunchSites surroundWithSites(const Design &D, const PartSet &Parts,
                             Length Depth, Length Margin);

/// Sites, with further ones around them to make up Count.
PunchSites addPunchSites(const Design &D, const PartSet &Parts,
                         PunchSites Sites, size_t Count);

/// At least Count sites in straight rows along the die's edges, clear of the
/// window and apart from the flow ports. Margin tracks stay free before them.
PunchSites rowPunchSites(const Design &D, const PartSet &Parts, size_t Count,
                         Length Margin);
/// Of each row, as many sites as are among Used, with no gap between them.
PunchSites closeRanks(const PunchSites &Sites, ArrayRef<Point> Used);
/// An exit on every track of a row above the layout, with room for Count
/// channels to come round either side.
PunchSites exitSites(const Design &D, const PartSet &Parts, size_t Count);

/// At least Count sites in one ring, so far out that the control channels can
/// spread to them from wherever they leave the layout.
PunchSites ringPunchSites(const Design &D, const PartSet &Parts, size_t Count);

} // namespace mfdc

#endif // MFDC_PASSES_CONTROL_PUNCHSITES_H
