//===- Registry.cpp - The list of passes ----------------------------------===//

#include "Passes/Passes.h"

using namespace llvm;
using namespace mfdc;

char Stuck::ID;

ArrayRef<const PassInfo *> mfdc::allPasses() {
  static const PassInfo *const All[] = {
      &FindLanesPass,       &UnrollRoundsPass,
      &PlanChainPass,       &PlanVolumesPass,
      &PlanHeatsPass,       &OrderWorkPass,
      &AllocateLoopsPass,   &AddWindowsPass,
      &TileArraysPass,      &BuildNetworkPass,
      &PlanPlatePass,       &BuildPlatePass,
      &SchedulePass,        &ExtractFlowPathsPass,
      &AssignPortsPass,     &AddressWellsPass,
      &PlanarizePass,       &FuseBanksPass,
      &ExpandNetsPass,      &EmbedPass,
      &SplitJunctionsPass,  &PlaceSequencePairPass,
      &PlaceLanesPass,      &PlaceClustersPass,
      &PlaceQuadraticPass,  &PlaceDirectedPass,
      &PlaceFacingPass,     &PlacePinnedPass,
      &PlaceMilpPass,       &LayOutPlanarPass,
      &ConstructLadderPass, &ConstructBusPass,
      &LineUpPortsPass,     &RouteFlowPass,
      &RouteTasksPass,      &RoutePlanarPass,
      &RouteLeePass,        &TightenPass,
      &StraightenEndsPass,  &FitLengthsPass,
      &PlacePumpsPass,      &InsertValvesPass,
      &RouteDiagonalPass,   &AssignInletsPass,
      &PlanStatesPass,      &DropValvesPass,
      &CodeArmsPass,        &AllocatePinsPass,
      &SharePressurePass,   &SplitInletsPass,
      &RouteControlPass,    &AdjustPlacementPass,
      &RefinePass,          &FoldPass,
      &WidenControlPass,    &AddGuardsPass,
      &DeepenBusesPass,     &MultiplexPumpsPass,
      &ExtractStatesPass,   &DeriveSwitchingPass,
      &AssignCodesPass,     &ChooseCombinationsPass,
      &AssignPatternsPass,  &TunePatternsPass,
      &BuildForestPass,     &AddBackupsPass,
      &DoubleValvesPass,    &PlanSlicesPass,
      &RelaxDiePass,        &FrameDiePass,
      &MeetConstraintsPass, &PlanProgramPass,
      &TimeStepsPass,       &PlanFillsPass,
      &KeepTimePass,        &PlanDosesPass,
      &MeetDeadlinesPass,   &SimulatePass,
      &MeetSiliconePass,    &CheckPass};
  return All;
}
