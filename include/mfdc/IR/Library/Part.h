//===- Part.h - The geometry of a module ------------------------*- C++ -*-===//
//
// The module models follow Columba 2.0, section II. A part's channels and
// valves lie on the routing grid. Unturned, fluid runs through a device from
// left to right, and the origin is on that axis at the device's left end.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_IR_LIBRARY_PART_H
#define MFDC_IR_LIBRARY_PART_H

#include "IR/Design.h"

namespace mfdc {

/// The control channel runs straight for this many tracks on each side of a
/// valve; an earlier bend would leave a slot beside the valve.
constexpr int ValveLead = 2;

struct Membrane {
  Point At;
  /// The direction of the control channel, across the flow channel.
  Point Across;
  /// Along the flow channel, if that is more than the deck's valve_width.
  Length Size = 0;
};

/// Valves that one control channel closes together.
struct Actuator {
  enum class Use { Seal, Pump, Manual };

  std::string Name;
  Use Role = Use::Seal;
  /// Pressure arrives at the first.
  std::vector<Membrane> Valves;
  /// The control channels that lead from the first valve to the others.
  std::vector<Polyline> Links;
  /// Where a straight line across a bank of lanes picks this actuator up.
  Point Tap;
  /// The half of a ring that it lies on, if any.
  std::string Half;
  /// Where pressure arrives, if that is at the end of a link and not at a
  /// valve.
  std::optional<Point> Door = {};
  /// The grid lines that links off the grid take up.
  std::vector<Polyline> Tracks = {};

  /// Closed, it passes liquid and holds solids back.
  bool IsSieve = false;

  Point entry() const { return Door.value_or(Valves.front().At); }
};

struct Site {
  /// Empty for a part's only site.
  std::string Name;
  Rect Bounds;
};

struct Pin {
  /// Where a channel's route starts or ends.
  Point At;
  /// The route runs straight from At to here, the first free grid point.
  Point Door;
  Point Outward;

  void transform(const Transform &T) {
    *this = {T(At), T(Door), rotate(Outward, T.QuarterTurns)};
  }
};

/// A way out of a black box or junction.
struct BoxPin {
  Arm Of;
  /// On the edge of the footprint.
  Pin Way;
  /// From the port to there.
  Polyline Lead;

  void transform(const Transform &T) {
    Way.transform(T);
    T.apply(Lead);
  }
};

struct Part {
  /// The grid points that no other flow channel may use.
  Rect Footprint;
  /// Centre lines of flow channels; they meet only at their vertices.
  std::vector<Polyline> Flow;
  /// If those leave the grid: the grid lines that control channels may only
  /// cross. Every valve and junction is then a vertex of Flow.
  std::vector<Polyline> Shadow;
  /// A chamber's body or a port's pad.
  Polygon Body;
  /// The grid points that no control channel may use, or a black box's outline.
  Rect Solid;
  /// A ring's centre line.
  Rect Ring;
  std::vector<Actuator> Actuators;
  std::vector<Site> Sites;
  /// A device's pins.
  Pin In, Out;
  /// A black box's, anticlockwise.
  std::vector<BoxPin> Pins;
  /// What each local heater must cover, by the name of its site.
  std::vector<Site> Heaters;
  /// Stretches of its channels that are as high as a chamber.
  std::vector<Rect> Windows = {};
  /// Where the channels of a deep part stay rounded, besides at its valves.
  std::vector<Rect> Rounded = {};
  /// The room beside each loop for its number, by the name of its site.
  std::vector<Site> Labels = {};

  void transform(const Transform &T);
  /// The points of one of its lines at which a valve or a junction may be.
  Polyline stopsOf(ArrayRef<Point> Line, Length Pitch) const {
    return Shadow.empty() ? sample(Line, Pitch) : Line.vec();
  }
  const Actuator *findActuator(StringRef Name) const;
  const BoxPin &findPin(Arm Of) const {
    return *llvm::find_if(Pins, [&](const BoxPin &P) { return P.Of == Of; });
  }
};

/// Lays out devices of one shape so that their taps line up: a bank of
/// `parallel` lanes, or a single device.
std::vector<Part> layOutMixers(ArrayRef<const Module *> Lanes, const Rules &R);
std::vector<Part> layOutChambers(ArrayRef<const Module *> Lanes,
                                 const Rules &R);
/// Fail for a lane that is too small to be drawn at its size.
Error checkMixerSizes(ArrayRef<const Module *> Lanes, const Rules &R);
Error checkChamberSizes(ArrayRef<const Module *> Lanes, const Rules &R);

/// The area of flow layer that half of a mixer's ring covers.
double portionArea(const Module &Mixer, const Rules &R);
/// The area of a chamber's body that holds as much as half of that ring.
double bodyAreaFor(const Module &Mixer, const Rules &R);
/// The posts that keep a chamber's roof from sagging, about its centre.
std::vector<Rect> supportPosts(const Module &Chamber, const Rules &R);
/// The area of a chamber's body, without its posts.
double bodyArea(const Module &Chamber, const Rules &R);

/// A black box, or a junction among them.
Part layOutBox(const Module &M, Length Pitch);
/// Takes a box's ports and figures to where its part lies.
Transform frameOf(const Module &M, const Part &Placed);

Part layOutPort(const Rules &R);
/// The ring of posts of a debris filter, in a pad about the origin.
std::vector<Polygon> filterPosts(const Rules &R);
/// A round pad about the origin, with flat sides where channels meet it.
Polygon padOutline(const Rules &R);

/// Arms on one side of a switch are at least this many tracks apart, which
/// leaves room for a control channel between their valves.
constexpr int MinRowTracks = 2 * ValveLead;

inline bool clash(Arm A, Arm B) {
  return A.Towards == B.Towards &&
         std::max(A.Row, B.Row) - std::min(A.Row, B.Row) < MinRowTracks;
}

/// A straight spine, up from the origin, with arms that have room for a valve.
class SwitchShape {
public:
  SwitchShape(ArrayRef<Arm> Arms, Length Pitch);
  Pin pin(Arm A) const;
  Rect footprint() const { return Footprint; }
  Point spineEnd() const { return {0, Rows * Pitch}; }

private:
  Length Rows = 0, SideArm = 0, Pitch;
  Rect Footprint;
};

} // namespace mfdc

#endif // MFDC_IR_LIBRARY_PART_H
