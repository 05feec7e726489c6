//===- Design.h - The design graph ------------------------------*- C++ -*-===//
//
// One Design carries a chip from netlist to finished layout. Each pass fills in
// more of it, and its text form is the .mfd language.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_IR_DESIGN_H
#define MFDC_IR_DESIGN_H

#include "IR/Assay.h"
#include "IR/Boxes.h"
#include "IR/Constraints.h"
#include "IR/Logic.h"
#include "IR/Rules.h"
#include "Support/Geometry.h"

#include "IR/Arrays.h"
#include "IR/Programs.h"
#include "llvm/ADT/StringSet.h"

namespace mfdc {

/// The version of the IR's text, the report and the program.
constexpr unsigned FormatVersion = 1;

/// A node of the flow layer: a port, a device, a switch or a junction.
struct Module {
  std::string Name;
  ModuleKind Kind = ModuleKind::Chamber;
  /// A ring's centre line, a chamber's body, a box, or a junction's spine.
  Length Width = 0, Height = 0;
  /// Neither was given, so coarse rules may enlarge them.
  bool HasDefaultSize = false;
  PumpKind Pump = PumpKind::None;
  unsigned PumpValves = 3;
  /// The upper half, unless the user or a pass has chosen. A sieve and a trap
  /// are on the other.
  std::optional<RingHalf> PumpOn;
  bool HasSieve = false, HasTrap = false;

  BoxInfo Black;
  std::optional<Transform> Place;
  SMLoc Loc;
  /// Its `in` and `out` valves have inlets of their own, so that it can be
  /// filled against a closed end.
  bool IsDeadEnd = false;
  /// A switch's spine, or a ring and its loops, are as high as a chamber.
  bool IsDeep = false;
  /// A ring with loops has a stretch as high as a chamber, to read through.
  bool HasWindow = false;
  /// Makes a ring the first of a chain of wells, with this capacity.
  Length FirstWell = 0;
  /// The nanolitres in which an output is to leave; 0 for as few as will do.
  double Collected = 0;

  bool isPort() const {
    return Kind == ModuleKind::Inlet || Kind == ModuleKind::Outlet ||
           Kind == ModuleKind::Drive || Kind == ModuleKind::Waste;
  }
  bool isSource() const {
    return Kind == ModuleKind::Inlet || Kind == ModuleKind::Drive;
  }
  bool isJunction() const { return Kind == ModuleKind::Junction; }
  /// A junction, or a circuit's part that is only a place where channels meet.
  bool isNode() const {
    return isJunction() || Black.Part == "node" || Black.Part == "control_node";
  }
  bool isSwitch() const { return Kind == ModuleKind::Switch; }
  bool isMixer() const { return Kind == ModuleKind::Mixer; }
  bool isDevice() const {
    return Kind >= ModuleKind::Mixer && Kind <= ModuleKind::Filter;
  }
  /// Around what a box draws, or else the box itself.
  Rect outline() const {
    return Black.isDrawn() ? Black.drawnBounds() : Rect{{}, {Width, Height}};
  }
  /// "mixer 'ring[1]'", for diagnostics.
  std::string describe() const;
};

constexpr int64_t UnitWeight = 1000;

/// What the user asked for: fluid can be sent from one module to another.
struct Connection {
  ModuleId From, To;
  /// Scales its length in the placer's cost; in thousandths.
  int64_t Weight = UnitWeight;
  SMLoc Loc;
};

struct Group {
  GroupKind Kind = GroupKind::Parallel;
  std::vector<ModuleId> Members;
  SMLoc Loc;
};

/// Where a channel meets a switch or a box: a side, and a number. On a switch's
/// spine only arms to the left and right have rows, which count tracks from the
/// switch's origin. A box has ports instead, so use port() there.
struct Arm {
  Side Towards = Side::Left;
  unsigned Row = 0;

  /// A position in the ports of a box.
  unsigned port() const { return Row; }
  bool hasRow() const {
    return Towards == Side::Left || Towards == Side::Right;
  }
  bool operator==(Arm Other) const {
    return Towards == Other.Towards && Row == Other.Row;
  }
};

struct Endpoint {
  ModuleId Node;
  /// Means nothing unless Node is a switch or is among black boxes.
  Arm At;
};

/// What gets built: a flow channel from one module's way out to another's way
/// in. A connection is any chain of channels with only switches between them.
/// In an assay, fluid may run through a channel either way.
struct Channel {
  std::string Name;
  Endpoint From, To;
  Polyline Route;
  SMLoc Loc;
  /// Among black boxes, where a route leaves out the leads inside footprints.
  Layer On = Layer::Flow;
  /// As high as a chamber, but for the stretches at its valves.
  bool IsDeep = false;
  /// So much of a deep channel stays rounded at its end on a device, to even
  /// out the flows of lanes.
  Length Throttle = 0;

  ModuleId otherEnd(ModuleId End) const {
    return End == From.Node ? To.Node : From.Node;
  }
};

/// A valve on a channel. The valves of a device come with its library part.
struct Valve {
  std::string Name;
  ChannelId On;
  Point At;
  SMLoc Loc;
};

/// Control channels that lead from the valves of one module to those of
/// another, which then need no inlets of their own.
struct Bundle {
  ModuleId From, To;
  size_t Lines = 0;
  /// Once pins are allocated, the valves at the two ends of each channel.
  std::vector<ValveRef> Feeding, Fed;
  SMLoc Loc;
};

/// A control inlet, its channels, and the valves that it closes.
struct ControlNet {
  std::string Name;
  std::vector<ValveRef> Valves;
  std::optional<Point> Punch;
  /// The net's channels. Before it has a punch, they only join the valves that
  /// share the inlet.
  std::vector<Polyline> Wires;
  SMLoc Loc;
  /// In place of a punch: where the multiplexer above the chip takes it over.
  std::optional<Point> Exit = {};
  /// The port that feeds it, unless the multiplexer latches it, and the output
  /// that can cut it off from that port.
  std::string Line = {}, Gate = {};
  /// The width of its wires away from the flow layer; 0 for control_width.
  Length Width = 0;
  /// A long line is drawn in bands, each with a punch. Tubing joins these to
  /// the same solenoid as the first.
  std::vector<Point> MorePunches = {};
  /// Dead-end branches that only hold water, and so keep the silicone wet. Each
  /// starts on a wire, a link or an earlier guard.
  std::vector<Polyline> Guards = {};

  std::vector<Point> punches() const;
  /// The name of one of those: "c7", "c7.2" and so on.
  std::string nameOfPunch(size_t Index) const;
  /// Where its pressure comes from, once it is routed.
  std::optional<Point> end() const { return Punch ? Punch : Exit; }
};

/// One setting of the control inlets, and what it is meant to do.
struct Step {
  Millis Time = 0;
  std::vector<ControlId> Pressurised;
  /// The pressurised inlets that could as well be vented.
  std::vector<ControlId> DontCare;
  /// The inlets of each running pump, in the order in which they close.
  std::vector<std::vector<ControlId>> Cycling;
  /// What a netlist's step shows, or a batch's step does.
  std::vector<std::vector<Terminal>> Flows;
  std::vector<ModuleId> Mixing;
  /// What an assay's step carries out.
  std::vector<TaskId> Tasks;
  std::vector<OperationId> Running;
  SMLoc Loc;
  /// The batch that it belongs to, under metering by geometry.
  BatchId Serves = {};
  /// The running operations whose time course takes a reading as the step ends.
  std::vector<OperationId> Read = {};
  /// One phase of its pumps; 0 for the pump_phase of the rules.
  Millis PumpPhase = 0;
  SectionId In = {};
  /// It only lets time pass, so that a round starts on time.
  bool Waits = false;
};

/// Where a router found no room, for the placement to be adjusted.
struct Congestion {
  std::vector<Point> Flow, Control;
};

struct Design {
  std::string Name;
  SMLoc Loc;
  Rules Deck;
  /// Protocol and Boxes settle kind(). Read them through assay() and boxes().
  std::optional<Assay> Protocol;
  std::optional<BoxNetlist> Boxes;
  Table<Module> Modules;
  std::vector<Connection> Connections;
  std::vector<Group> Groups;
  Constraints Demanded;

  /// The method that gave the modules their positions.
  std::optional<PlacerKind> PlacedBy;
  Table<Channel> Channels;
  std::vector<Valve> Valves;
  Table<ControlNet> Controls;
  Congestion Congested;
  /// The die's corner opposite the origin.
  std::optional<Point> Die;
  std::vector<Step> Steps;
  std::optional<ControlLogic> Logic;
  /// The sharing that place-milp has planned for, until share-pressure draws
  /// it.
  std::vector<Bundle> Bundles;
  Table<Cell> Cells = {};
  Table<Array> Arrays = {};
  /// How long the program gives its slowest control line; 0 if it was timed
  /// without regard to the lines.
  Millis Settling = 0;
  /// What a chip runs besides its steps, and all that a circuit runs.
  std::vector<Program> Programs = {};

  DesignKind kind() const;
  bool isLogicOnly() const { return kind() == DesignKind::ValveStates; }
  bool isPlate() const { return kind() == DesignKind::Plate; }
  bool isCircuit() const { return kind() == DesignKind::Circuit; }

  /// The views for code that knows the kind: of an assay, and of black boxes or
  /// a circuit.
  Assay &assay() { return Protocol.value(); }
  const Assay &assay() const { return Protocol.value(); }
  const Plate &plate() const { return assay().Plated.value(); }
  BoxNetlist &boxes() { return Boxes.value(); }
  const BoxNetlist &boxes() const { return Boxes.value(); }
  /// The views for any kind. They are empty where a kind has no such thing.
  const Table<Operation> &operations() const;
  const Table<Task> &tasks() const;
  const Table<Batch> &batches() const;
  const Table<Section> &sections() const;
  const Table<Net> &nets() const;
  /// Whether lengths are real ones. A ParchMint file may have no unit.
  bool hasUnit() const { return !Boxes || Boxes->HasUnit; }

  /// The first module of a kind; invalid if the design has none.
  ModuleId firstOf(ModuleKind Kind) const;
  /// The array that an assay's operations are indexed over. It is empty for any
  /// other kind, and until the assay has lanes or a ring.
  const Array &lanes() const;
  /// The ring of the cell that those lanes repeat; invalid until it has one.
  ModuleId ring() const;
  /// The ring of each lane.
  std::vector<ModuleId> rings() const;
  /// Whether that ring is the first of a chain of wells.
  bool isChain() const {
    return ring().isValid() && Modules[ring()].FirstWell != 0;
  }
  bool hasMultiplexer() const { return Logic && !Logic->Paths.empty(); }
  /// What a ControlId counts: the control nets, or a circuit's control ports.
  std::vector<std::string> controlNames() const;
  /// The control nets that have an exit, from left to right.
  std::vector<ControlId> exitOrder() const;
  /// The names of the ports that feed control nets past the multiplexer.
  std::vector<std::string> lines() const;
  /// The lines that a step runs, as Step::Cycling has the nets.
  std::vector<std::vector<std::string>> cyclingLines(const Step &S) const;
  /// Whether the control channels lead to a multiplexer, built or not.
  bool hasExits() const { return !Controls.empty() && Controls.front().Exit; }
  /// Whether the layout may be turned to fit its die.
  bool mayTurn() const { return !Demanded.holdParts() && !hasExits(); }
  /// Drops the punches, exits and wires, and all that was built on them.
  void clearControlRoutes();

  /// The wait from closing some valves until others open.
  Millis switchingTime() const {
    return std::max(Deck.SwitchingTime, Settling);
  }
  Millis pumpPhaseOf(const Step &S) const {
    return S.PumpPhase != 0 ? S.PumpPhase : Deck.PumpPhase;
  }

  Length pitch() const { return Boxes ? Boxes->Pitch : Deck.pitch(); }

  /// Drops the routes and all that was built on them: for an assay also its
  /// channels, junctions and delays.
  void clearRoutes();
  /// Drops modules of an assay that only groups refer to, and renumbers the
  /// rest.
  void eraseModules(function_ref<bool(ModuleId)> IsErased);
  /// Flips a box from top to bottom, before it has routes.
  void mirrorBox(ModuleId M);

  /// Turns and moves the whole layout.
  void transform(const Transform &T);
  void shift(Point By) { transform({By}); }

  /// The `parallel` groups of two or more, with those that overlap merged.
  std::vector<std::vector<ModuleId>> banks() const;
  /// For each module the first of its bank, or else the module itself.
  Table<ModuleId, Module> bankLeaders() const;
  /// The banks, and then every other module by itself.
  std::vector<std::vector<ModuleId>> blocks() const;

  /// The ends of each channel of a net's way, in the order in which it meets
  /// them.
  std::vector<std::pair<Endpoint, Endpoint>>
  legsOf(ArrayRef<ChannelId> Way) const;
  /// The halves of a ring, upper first, or else the module itself.
  std::vector<Terminal> sitesOf(ModuleId M) const;
  /// The ports and sites that a task passes, in order. It must have its ports.
  std::vector<Terminal> pathOf(const Task &T) const;
  /// Whether a task needs a drive port or a waste port, because no input or
  /// output is at that end.
  bool needsDrive(const Task &T) const;
  bool needsWaste(const Task &T) const;

  /// Whether a constraint asks for a port between the lines of the grid.
  bool isOffGrid(ModuleId Port) const;
  /// Where a placed port is punched. Its channel still ends on the grid.
  Point holeOf(ModuleId Port) const;

  std::string nameOf(const ValveRef &V) const;
  std::string nameOf(const Terminal &T) const;
  /// "channel from 'a' to 'b'", for diagnostics.
  std::string describe(const Channel &C) const;
};

/// Makes up names that nothing in a design has yet.
class NameGenerator {
public:
  NameGenerator(const Design &D, StringRef Prefix);
  std::string next();
  /// The prefix by itself, if that is free.
  std::string nextOrPlain() { return Taken.contains(Prefix) ? next() : Prefix; }

private:
  llvm::StringSet<> Taken;
  std::string Prefix;
  unsigned Count = 0;
};

} // namespace mfdc

#endif // MFDC_IR_DESIGN_H
