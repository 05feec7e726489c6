//===- Multiplexer.h - The geometry of the control logic --------*- C++ -*-===//
//
// The multiplexer stands above the chip. Each path is a riser of the control
// layer that runs down from the core, and each select line crosses all risers
// on a third layer, with a valve wherever a path names it. This is the grid of
// MultiControl, section IV-C2.
//
//        O   O     O     O        punches
//        |   | ====#==== |        the core's rail
//        |   +-V===|=V   |        select lines
//        +-----|=V=V=|   |
//              | | | *---+        a pump line, through a via
//              *-|-|-V            a gate: an output, through a via
//                | | |            to the chip's control channels
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_IR_LIBRARY_MULTIPLEXER_H
#define MFDC_IR_LIBRARY_MULTIPLEXER_H

#include "IR/Design.h"

namespace mfdc {

struct MultiplexerLayout {
  MultiplexerLayout() = default;
  /// D has logic with paths.
  explicit MultiplexerLayout(const Design &D);

  /// One net of the select layer.
  struct Line {
    std::string Name;
    std::vector<Polyline> Wires;
    std::vector<Point> Valves;
    /// A gate has none.
    std::optional<Point> Punch;
  };
  std::vector<Line> Lines;
  /// Control channels as wide as flow channels, which valves can close.
  std::vector<Polyline> Risers;
  /// Narrow ones, from the risers to the exits of the chip's control channels.
  std::vector<Polyline> Leads;
  /// Where the control and select layers are joined.
  std::vector<Point> Vias;
  Point CorePunch;
  /// The lower end of each output's riser.
  std::vector<Point> Ends;
  /// Of the paths and the core's rail, counting what they share once.
  Length PathLength = 0;
  /// The rectangle around all that is drawn.
  Rect Bounds;

  /// The core and the select and pump lines.
  std::vector<Point> punches() const;
};

} // namespace mfdc

#endif // MFDC_IR_LIBRARY_MULTIPLEXER_H
