//===- KindStructure.cpp - What each kind of design holds -----------------===//

#include "IR/KindStructure.h"
#include "IR/KindRegistry.h"
#include "IR/Library/LatticeSlot.h"
#include "IR/Library/PartSet.h"
#include "IR/Library/PlateLayout.h"
#include "IR/Rounds.h"
#include "IR/Verifier.h"
#include "IR/Wells.h"

using namespace llvm;
using namespace mfdc;

namespace {
/// What chips, assays and valve states share: mfdc draws their valves.
struct ValvedStructure : KindStructure {
  using KindStructure::KindStructure;
  Stage stage(const Design &D) const override;
  Part partOf(const Design &D, const Module &M) const override;
  /// The stage, but no further than Planarized.
  virtual Stage unplacedStage(const Design &) const {
    return Stage::Planarized;
  }
};

struct ChipStructure : ValvedStructure {
  ChipStructure() : ValvedStructure({"chip"}) {}
  Stage unplacedStage(const Design &D) const override;
  Error verify(const Design &D) const override;
};

struct AssayStructure : ValvedStructure {
  explicit AssayStructure(StringRef Placeable)
      : ValvedStructure({"assay", Placeable}) {}
  const Constraints &layoutConstraints(const Design &D) const override;
};

struct GeometricAssayStructure : AssayStructure {
  GeometricAssayStructure() : AssayStructure("loops") {}
  Stage unplacedStage(const Design &D) const override;
  StringRef lacking(Stage Reached) const override;
  Error verify(const Design &D) const override;
  StringRef faultOf(const Design &D, const Step &S) const override;
};

struct PlateStructure : AssayStructure {
  PlateStructure() : AssayStructure("wells") {}
  StringRef lacking(Stage Reached) const override;
  Error verify(const Design &D) const override;
  StringRef faultOf(const Design &D, const Step &S) const override;
  Part partOf(const Design &D, const Module &M) const override;
};

struct TimedAssayStructure : AssayStructure {
  TimedAssayStructure() : AssayStructure("flow paths") {}
  Stage unplacedStage(const Design &D) const override;
  StringRef lacking(Stage Reached) const override;
  Error verify(const Design &D) const override;
  StringRef faultOf(const Design &D, const Step &S) const override;
  PlacementRules placementRules(const Design &D) const override;
};

struct ValveStatesStructure : ValvedStructure {
  ValveStatesStructure() : ValvedStructure({"logic"}) {}
  Stage stage(const Design &D) const override;
  Error verify(const Design &D) const override;
};

struct BlackBoxStructure : KindStructure {
  explicit BlackBoxStructure(bool FollowsRules = false)
      : KindStructure({"boxes", "channels", Stage::FlowRouted,
                       /*AllowsDiagonals=*/false, FollowsRules}) {}
  Stage stage(const Design &D) const override;
  StringRef lacking(Stage Reached) const override;
  Error verify(const Design &D) const override;
  Part partOf(const Design &D, const Module &M) const override;
  PlacementRules placementRules(const Design &D) const override;
};

struct CircuitStructure : BlackBoxStructure {
  CircuitStructure() : BlackBoxStructure(/*FollowsRules=*/true) {}
  PlacementRules placementRules(const Design &D) const override;
};
} // namespace

const KindStructure &mfdc::structureOf(const Design &D) {
  return lookUpKind<
      KindStructure, Register<DesignKind::Chip, ChipStructure>,
      Register<DesignKind::GeometricAssay, GeometricAssayStructure>,
      Register<DesignKind::Plate, PlateStructure>,
      Register<DesignKind::TimedAssay, TimedAssayStructure>,
      Register<DesignKind::BlackBoxes, BlackBoxStructure>,
      Register<DesignKind::Circuit, CircuitStructure>,
      Register<DesignKind::ValveStates, ValveStatesStructure>>(D);
}

Stage mfdc::stageOf(const Design &D) { return structureOf(D).stage(D); }

/// For a design that is ready to be placed: Planarized, Placed or FlowRouted.
static Stage flowLayerStage(const Design &D) {
  if (any_of(D.Modules, [](const Module &M) { return !M.Place; }))
    return Stage::Planarized;
  if (any_of(D.Channels, [](const Channel &C) { return C.Route.empty(); }) ||
      any_of(D.tasks(), [](const Task &T) { return T.Via.empty(); }))
    return Stage::Placed;
  return Stage::FlowRouted;
}

StringRef KindStructure::lacking(Stage Reached) const {
  switch (Reached) {
  case Stage::Planarized:
    return "positions; run a placer first";
  case Stage::Placed:
    return "routed channels; run 'route-flow' first";
  case Stage::FlowRouted:
    return "an inlet for every valve; run 'assign-inlets' first";
  case Stage::InletsAssigned:
    return "routed control channels; run 'route-control' first";
  case Stage::ControlRouted:
    return "a die; run 'frame-die' first";
  case Stage::Framed:
  case Stage::Programmed:
    return "a program; run 'plan-program' first";
  default:
    return "channels; run 'planarize' first";
  }
}

PlacementRules KindStructure::placementRules(const Design &D) const {
  PlacementRules Asked;
  Asked.PortReach = D.Deck.padTracks();
  return Asked;
}

Stage ValvedStructure::stage(const Design &D) const {
  if (Stage S = unplacedStage(D); S != Stage::Planarized)
    return S;
  if (Stage S = flowLayerStage(D); S != Stage::FlowRouted)
    return S;
  size_t Driven = 0;
  for (const ControlNet &Net : D.Controls)
    Driven += Net.Valves.size();
  if (Driven == 0 || Driven != PartSet(D).actuators().size())
    return Stage::FlowRouted;
  if (any_of(D.Controls, [](const ControlNet &Net) { return !Net.end(); }))
    return Stage::InletsAssigned;
  if (!D.Die)
    return Stage::ControlRouted;
  return D.Steps.empty() ? Stage::Framed : Stage::Programmed;
}

Part ValvedStructure::partOf(const Design &D, const Module &M) const {
  if (M.isPort())
    return layOutPort(D.Deck);
  Part Junction;
  Junction.Footprint.include(Point());
  return Junction;
}

Stage ChipStructure::unplacedStage(const Design &D) const {
  return D.Channels.empty() ? Stage::Netlist : Stage::Planarized;
}

Error ChipStructure::verify(const Design &D) const { return verifyNetlist(D); }

/// An assay is laid out freely, and then put on its die.
const Constraints &AssayStructure::layoutConstraints(const Design &) const {
  static const Constraints Free;
  return Free;
}

Stage GeometricAssayStructure::unplacedStage(const Design &D) const {
  const Assay &A = D.assay();
  if (A.Batches.empty())
    return Stage::Protocol;
  if (!A.Batches.front().ringCharge())
    return Stage::Scheduled;
  return D.ring().isValid() ? Stage::Planarized : Stage::Extracted;
}

StringRef GeometricAssayStructure::lacking(Stage Reached) const {
  switch (Reached) {
  case Stage::Protocol:
    return "batches; run 'plan-volumes' first, or 'schedule' for timed "
           "metering";
  case Stage::Scheduled:
    return "batches in order; run 'order-work' first";
  case Stage::Extracted:
    return "loops; run 'allocate-loops' first";
  case Stage::Planarized:
    return "a flow network; run 'build-network' first";
  case Stage::Framed:
    return "a program; run 'plan-fills' first";
  default:
    return KindStructure::lacking(Reached);
  }
}

Error GeometricAssayStructure::verify(const Design &D) const {
  for (auto Verify : {verifyModules, verifySections, verifyOperations})
    if (Error E = Verify(D))
      return E;
  return verifyBatches(D);
}

StringRef GeometricAssayStructure::faultOf(const Design &D,
                                           const Step &S) const {
  return S.Serves.isValid() && S.DontCare.empty() && D.ring().isValid()
             ? ""
             : "under metering by geometry a step names its 'batch', and has "
               "no 'dont_care'";
}

StringRef PlateStructure::lacking(Stage Reached) const {
  return Reached < Stage::ControlRouted
             ? "positions and control lines; run 'build-plate' first"
         : Reached == Stage::Framed ? "a program; run 'plan-doses' first"
                                    : KindStructure::lacking(Reached);
}

Error PlateStructure::verify(const Design &D) const {
  if (Error E = verifyPlate(D))
    return E;
  return verifyModules(D);
}

StringRef PlateStructure::faultOf(const Design &, const Step &S) const {
  return S.DontCare.empty() && all_of(S.Flows,
                                      [](ArrayRef<Terminal> Path) {
                                        return Path.size() == 2;
                                      })
             ? ""
             : "on a plate a flow names only its two ports, and a step has no "
               "'dont_care'";
}

Part PlateStructure::partOf(const Design &D, const Module &M) const {
  return M.isPort() ? layOutPort(D.Deck) : PlateLayout(D).Shapes;
}

Stage TimedAssayStructure::unplacedStage(const Design &D) const {
  const Assay &A = D.assay();
  if (A.Tasks.empty())
    return Stage::Protocol;
  if (A.Washes && any_of(A.Tasks.ids(), [&](TaskId T) {
        return A.Tasks[T].Kind == TaskKind::Transport &&
               !A.excessOf(T).isValid();
      }))
    return Stage::Scheduled;
  if (any_of(A.Tasks, [&](const Task &T) {
        return (D.needsDrive(T) && !T.Drive.isValid()) ||
               (D.needsWaste(T) && !T.Waste.isValid());
      }))
    return Stage::Extracted;
  return Stage::Planarized;
}

StringRef TimedAssayStructure::lacking(Stage Reached) const {
  switch (Reached) {
  case Stage::Protocol:
    return "a schedule; run 'schedule' first";
  case Stage::Scheduled:
    return "excess tasks; run 'extract-flow-paths' first";
  case Stage::Extracted:
    return "drive and waste ports; run 'assign-ports' first";
  case Stage::Placed:
    return "routed tasks; run 'route-tasks' first";
  case Stage::Framed:
    return "a program; run 'plan-states' first";
  default:
    return KindStructure::lacking(Reached);
  }
}

Error TimedAssayStructure::verify(const Design &D) const {
  if (Error E = verifyModules(D))
    return E;
  return verifySchedule(D);
}

StringRef TimedAssayStructure::faultOf(const Design &, const Step &S) const {
  return S.Flows.empty() && S.Mixing.empty()
             ? ""
             : "an assay's step has 'tasks' and 'running', not 'flows' or "
               "'mixing'";
}

PlacementRules TimedAssayStructure::placementRules(const Design &D) const {
  PlacementRules Asked;
  Asked.Unit = latticeTracks(D.Deck);
  Asked.UsesLattice = true;
  return Asked;
}

Stage ValveStatesStructure::stage(const Design &D) const {
  return D.Die ? Stage::Programmed : Stage::ControlRouted;
}

/// There are no modules, and every kind has its logic verified.
Error ValveStatesStructure::verify(const Design &) const {
  return Error::success();
}

Stage BlackBoxStructure::stage(const Design &D) const {
  if (D.Channels.empty() && !D.nets().empty())
    return Stage::Netlist;
  if (Stage S = flowLayerStage(D); S != Stage::FlowRouted)
    return S;
  // There are no valves to drive, and there is no program.
  return D.Die ? Stage::Programmed : Stage::ControlRouted;
}

StringRef BlackBoxStructure::lacking(Stage Reached) const {
  switch (Reached) {
  case Stage::Netlist:
    return "channels; run 'expand-nets' first";
  case Stage::Placed:
    return "routed channels; run 'route-planar' first";
  default:
    return KindStructure::lacking(Reached);
  }
}

Error BlackBoxStructure::verify(const Design &D) const {
  for (auto Verify : {verifyNotEmpty, verifyModules})
    if (Error E = Verify(D))
      return E;
  return verifyBoxes(D);
}

Part BlackBoxStructure::partOf(const Design &D, const Module &M) const {
  return layOutBox(M, D.pitch());
}

PlacementRules BlackBoxStructure::placementRules(const Design &D) const {
  PlacementRules Asked = KindStructure::placementRules(D);
  Asked.LeastGap = 0;
  Asked.ChoosesPins = true;
  return Asked;
}

PlacementRules CircuitStructure::placementRules(const Design &D) const {
  PlacementRules Asked = BlackBoxStructure::placementRules(D);
  Asked.MayMirror = true;
  // A control channel is narrowed where it crosses, and so nearly harmless.
  Asked.LayerCrossingPenalty = 60;
  Asked.CrossingsThatDoubleCost = 200;
  return Asked;
}
