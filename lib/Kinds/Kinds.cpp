//===- Kinds.cpp - The list of kinds, and their defaults ------------------===//

#include "Analysis/Routine.h"
#include "IR/PlacementRules.h"
#include "Kinds/Chip/Chip.h"
#include "Kinds/Circuit/Circuit.h"
#include "Kinds/GeometricAssay/GeometricAssay.h"
#include "Kinds/TimedAssay/TimedAssay.h"
#include "Kinds/ValveStates/ValveStates.h"
#include "Passes/Floorplan/Links.h"

using namespace llvm;
using namespace mfdc;

const KindInfo &mfdc::kindOf(const Design &D) {
  static const auto All =
      std::tuple<ChipKind, GeometricAssayKind, TimedAssayKind, BlackBoxKind,
                 CircuitKind, ValveStatesKind>();
  switch (D.kind()) {
  case DesignKind::Chip:
    return std::get<ChipKind>(All);
  case DesignKind::GeometricAssay:
    return std::get<GeometricAssayKind>(All);
  case DesignKind::TimedAssay:
    return std::get<TimedAssayKind>(All);
  case DesignKind::BlackBoxes:
    return std::get<BlackBoxKind>(All);
  case DesignKind::Circuit:
    return std::get<CircuitKind>(All);
  case DesignKind::ValveStates:
    return std::get<ValveStatesKind>(All);
  }
  llvm_unreachable("unknown kind of design");
}

Stage mfdc::stageOf(const Design &D) { return kindOf(D).stage(D); }

Stage KindInfo::flowLayerStage(const Design &D) {
  if (any_of(D.Modules, [](const Module &M) { return !M.Place; }))
    return Stage::Planarized;
  if (any_of(D.Channels, [](const Channel &C) { return C.Route.empty(); }) ||
      any_of(D.tasks(), [](const Task &T) { return T.Via.empty(); }))
    return Stage::Placed;
  return Stage::FlowRouted;
}

StringRef KindInfo::lacking(Stage Reached) const {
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

PlacementRules KindInfo::placementRules(const Design &D) const {
  PlacementRules Asked;
  Asked.PortReach = D.Deck.padTracks();
  return Asked;
}

void KindInfo::link(const Design &D, LinkSet &Links) const {
  for (const Channel &C : D.Channels)
    Links.All.push_back({C.From.Node, C.To.Node, 1});
  Links.OfCrossing.assign(D.Channels.size(),
                          std::vector(D.Channels.size(), LegalCrossing));
}

std::vector<Routine> KindInfo::routines(AnalysisManager &) const { return {}; }

Violations KindInfo::checkFluids(AnalysisManager &, const Workers &) const {
  return {};
}
