//===- Boxes.h - A netlist of black boxes -----------------------*- C++ -*-===//
//
// ParchMint describes components by their outline and ports alone. Such a
// design is laid out as it is: nothing is added, and no channels of one layer
// may cross. A file with no unit has a micrometre for each of its units.
//
// A circuit is laid out in the same way, but its boxes have their inside drawn.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_IR_BOXES_H
#define MFDC_IR_BOXES_H

#include "IR/Basics.h"
#include "Support/Geometry.h"

namespace mfdc {

struct Net;
using NetId = Id<Net>;

struct BoxPort {
  std::string Label;
  /// From the unturned box's corner with the least x and y.
  Point At;
  Layer On = Layer::Flow;
  /// The only side by which it may be left. In a drawn box, a port with none is
  /// a point where channels meet.
  std::optional<Side> Towards = {};

  /// A point of the part's own channel, just behind the port.
  Point inside() const;
};

enum class FigureKind {
  Flow,
  Control,
  Electrode,
  Membrane,
  FlowPunch,
  ControlPunch,
  Room,
  Seat,
  Overlap
};
template <> ArrayRef<StringRef> keywords<FigureKind>();

/// A polygon of a drawn box, placed as its ports are. It may overhang the box
/// by half a channel's width. A room is not drawn, and only keeps space. A seat
/// is cut out of the flow layer, as the wall of a normally closed valve. An
/// overlap is not drawn either, and lets the control layer lie on the flow
/// layer.
struct Figure {
  FigureKind Kind;
  Polygon Outline;
  /// A punch's, if it is not the box's own.
  std::string Name = {};

  bool isPunch() const {
    return Kind == FigureKind::FlowPunch || Kind == FigureKind::ControlPunch;
  }
  bool isDrawn() const {
    return Kind != FigureKind::Room && Kind != FigureKind::Overlap;
  }
  bool isOn(Layer L) const {
    return L == Layer::Flow
               ? Kind == FigureKind::Flow || Kind == FigureKind::FlowPunch
               : Kind == FigureKind::Control || Kind == FigureKind::Membrane ||
                     Kind == FigureKind::ControlPunch;
  }
};

/// A part that has been fused into a bank. Its ports are the bank's that have
/// its name and a dot before their labels.
struct BankMember {
  std::string Name, Entity, Part, Params;
  /// From the bank's corner.
  Point At, Size;
};

/// What a module of the kind Box has besides its size.
struct BoxInfo {
  /// As ParchMint has them.
  std::string Id, Entity;
  std::vector<BoxPort> Ports;
  /// The net that it sits on, if it is a valve.
  NetId Closes;
  std::vector<Figure> Figures;
  /// Whether its quarter turns must be odd, or else even.
  std::optional<bool> IsUpright;
  /// The library's part, if it is one, and the values of its parameters as MINT
  /// writes them: "channelWidth=100 numberOfBends=6".
  std::string Part = {}, Params = {};
  std::vector<BankMember> Members = {};
  /// Where the upper left corner of its drawing should be, among those of the
  /// other boxes that have one.
  std::optional<Point> Pinned = {};
  /// The point of the box that lies on the grid, unless its ports decide that.
  std::optional<Point> Anchor = {};
  /// The `rotation` in degrees that a MINT file gave it, for the export.
  std::optional<int64_t> Rotation = {};

  bool has(FigureKind Kind) const {
    return llvm::any_of(Figures,
                        [&](const Figure &F) { return F.Kind == Kind; });
  }
  /// Around its ports, and the figures that are drawn.
  Rect drawnBounds() const;
  bool isDrawn() const { return !Figures.empty(); }
  bool mayTurnBy(unsigned QuarterTurns) const {
    return !IsUpright || *IsUpright == (QuarterTurns % 2 != 0);
  }
  std::vector<Polygon> outlinesOn(Layer L) const;
  void shift(Point By);
  /// The name of the part that has a figure: the box's own, or a member's.
  const std::string &ownerOf(const Figure &F, const std::string &Box) const;
  /// What a punch is called on the chip.
  std::string nameOf(const Figure &Hole, const std::string &Box) const;
};

/// The entity of the box that a bank becomes.
constexpr llvm::StringLiteral BankEntity = "bank of parts";

/// Like boxes that should stand side by side, in this order.
struct Bank {
  std::vector<ModuleId> Members;
  /// From centre to centre, or 0 for as near as they go.
  Length Pitch = 0;
  std::optional<bool> IsUpright;
  SMLoc Loc;
};

struct NetEnd {
  ModuleId Box;
  /// A position in the box's ports, unless any free one will do.
  std::optional<unsigned> Port;
};

/// A connection of ParchMint.
struct Net {
  std::string Name, Id;
  Layer On = Layer::Flow;
  Length Width = 0;
  /// The source, and then the sinks.
  std::vector<NetEnd> Ends;
  /// For each sink, the channels that lead there from the source.
  std::vector<std::vector<ChannelId>> Ways;
  SMLoc Loc;
};

/// What a circuit's port is given. With neither value it is open to the air.
struct Supply {
  std::string Port;
  /// In pascals, and in nanolitres a minute.
  std::optional<int64_t> Pressure, Rate;
  SMLoc Loc;
};

/// The names and values in BoxInfo::Params.
std::vector<std::pair<StringRef, StringRef>> splitParams(StringRef Params);

struct BoxNetlist {
  Table<Net> Nets;
  std::vector<Bank> Banks;
  /// Between boxes and the centre lines of channels, and of the grid.
  Length Clearance = 0, Pitch = 0;
  bool HasUnit = true, IsCircuit = false;
  /// The JSON that was read, which the output repeats with the layout in it.
  std::string Source;
  /// Whether the user has given a circuit design rules.
  bool HasRules = false;
  /// Whether a size that cannot be honoured is only warned of.
  bool MayResize = false;
  std::vector<Supply> Supplies = {};
};

} // namespace mfdc

#endif // MFDC_IR_BOXES_H
