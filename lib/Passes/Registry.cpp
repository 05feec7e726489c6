//===- Registry.cpp - The list of passes ----------------------------------===//

#include "Passes/Passes.h"

using namespace llvm;
using namespace mfdc;

char Stuck::ID;

ArrayRef<const PassInfo *> mfdc::allPasses() {
  static const PassInfo *const All[] = {
      &FindLanesPass,       &PlanVolumesPass,        &PlanHeatsPass,
      &OrderWorkPass,       &AllocateLoopsPass,      &BuildNetworkPass,
      &SchedulePass,        &ExtractFlowPathsPass,   &AssignPortsPass,
      &PlanarizePass,       &FuseBanksPass,          &ExpandNetsPass,
      &EmbedPass,           &SplitJunctionsPass,     &PlaceSequencePairPass,
      &PlaceLanesPass,      &PlaceClustersPass,      &PlaceQuadraticPass,
      &PlaceDirectedPass,   &PlaceFacingPass,        &PlaceMilpPass,
      &ConstructLadderPass, &ConstructBusPass,       &RouteFlowPass,
      &RouteTasksPass,      &RoutePlanarPass,        &RouteLeePass,
      &TightenPass,         &PlacePumpsPass,         &InsertValvesPass,
      &RouteDiagonalPass,   &AssignInletsPass,       &PlanStatesPass,
      &DropValvesPass,      &SharePressurePass,      &SplitInletsPass,
      &RouteControlPass,    &AdjustPlacementPass,    &RefinePass,
      &MultiplexPumpsPass,  &ExtractStatesPass,      &DeriveSwitchingPass,
      &AssignCodesPass,     &ChooseCombinationsPass, &AssignPatternsPass,
      &BuildForestPass,     &AddBackupsPass,         &DoubleValvesPass,
      &PlanSlicesPass,      &RelaxDiePass,           &FrameDiePass,
      &MeetConstraintsPass, &PlanProgramPass,        &TimeStepsPass,
      &PlanFillsPass,       &SimulatePass,           &CheckPass};
  return All;
}
