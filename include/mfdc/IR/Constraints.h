//===- Constraints.h - What the user demands of the layout ------*- C++ -*-===//

#ifndef MFDC_IR_CONSTRAINTS_H
#define MFDC_IR_CONSTRAINTS_H

#include "IR/Basics.h"
#include "Support/Geometry.h"

namespace mfdc {

/// Positions are from the die's corner.
struct Constraints {
  struct Fix {
    ModuleId Of;
    std::optional<Point> At;
    std::optional<unsigned> QuarterTurns;
    SMLoc Loc;
  };
  /// The port is as near to this side of the die as a punch may be.
  struct Edge {
    ModuleId Port;
    Side Towards;
    SMLoc Loc;
  };
  /// The ports follow each other to the right or upwards.
  struct Row {
    std::vector<ModuleId> Ports;
    Length Pitch;
    SMLoc Loc;
  };
  /// Nothing is drawn here.
  struct Clearing {
    Rect Area;
    SMLoc Loc;
  };

  /// The grid of wells that are addressed one by one.
  struct Arrangement {
    std::optional<unsigned> Columns;
    std::optional<Point> Pitch;
    SMLoc Loc;
  };

  std::vector<Fix> Fixes;
  std::vector<Edge> Edges;
  std::vector<Row> Rows;
  std::vector<Clearing> Clearings;
  std::optional<Point> Die;
  std::optional<unsigned> MostPorts;
  SMLoc DieLoc, PortsLoc;
  /// Passes ignore Die until the layout is put on it.
  bool DieIsRelaxed = false;
  /// The solenoids of the controller, and so the most control ports.
  std::optional<unsigned> MostInlets = {};
  SMLoc InletsLoc = {};
  std::optional<Arrangement> Arranged = {};

  bool fixesOrigin() const {
    return (Die && !DieIsRelaxed) || !Clearings.empty() ||
           llvm::any_of(Fixes, [](const Fix &F) { return F.At.has_value(); });
  }
  bool holdParts() const {
    return !Fixes.empty() || !Edges.empty() || !Rows.empty() ||
           !Clearings.empty();
  }
  bool limitPorts() const { return MostPorts || MostInlets; }
  bool shapeLayout() const { return fixesOrigin() || holdParts(); }
};

/// The direction in which a side faces.
inline Point outwardOf(Side S) {
  constexpr Point Directions[] = {{-1, 0}, {1, 0}, {0, -1}, {0, 1}};
  return Directions[static_cast<size_t>(S)];
}

} // namespace mfdc

#endif // MFDC_IR_CONSTRAINTS_H
