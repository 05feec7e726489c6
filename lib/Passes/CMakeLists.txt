mfdc_add_library(Passes
  SOURCES KindCosts.cpp PassList.cpp PassManager.cpp PipelineText.cpp
          Registry.cpp
          Address/AddressWells.cpp Address/FindWellArray.cpp
          Address/ShapeArray.cpp
          Boxes/Compactor.cpp Boxes/Embed.cpp Boxes/ExpandNets.cpp
          Boxes/FindBanks.cpp Boxes/FitLengths.cpp Boxes/FuseBanks.cpp
          Boxes/PlaceClusters.cpp
          Boxes/PlaceFacing.cpp Boxes/PlacePinned.cpp Boxes/Plane.cpp
          Boxes/PlaneRouter.cpp Boxes/RouteLee.cpp Boxes/RoutePlanar.cpp
          Boxes/SplitJunctions.cpp Boxes/SqueezeIn.cpp Boxes/StraightenEnds.cpp
          Boxes/Tighten.cpp
          Chain/ChainBatches.cpp Chain/ChainFills.cpp Chain/ChainTimes.cpp Chain/Lineage.cpp Chain/PlanChain.cpp
          Chain/Split.cpp
          Control/AddGuards.cpp
          Control/AssignInlets.cpp Control/CodeLines.cpp Control/ControlGrid.cpp
          Control/ControlRouter.cpp Control/ControlTree.cpp Control/Escapes.cpp
          Control/InsertValves.cpp Control/PlacePumps.cpp Control/PunchRows.cpp
          Control/PunchSites.cpp Control/RouteControl.cpp Control/ValveSeats.cpp
          Control/WidenControl.cpp
          Finish/CheckPass.cpp Finish/DeepenBuses.cpp Finish/Fold.cpp
          Finish/FrameDie.cpp Finish/MeetConstraints.cpp
          Finish/MeetDeadlines.cpp
          Finish/MeetSilicone.cpp Finish/Refine.cpp Finish/SimulatePass.cpp
          Floorplan/Blocks.cpp Floorplan/PinChoice.cpp
          Floorplan/PlacementCost.cpp Floorplan/Sketch.cpp Floorplan/Tiling.cpp
          Logic/AssignCodes.cpp Logic/AssignPatterns.cpp
          Logic/ChooseCombinations.cpp Logic/DeriveSwitching.cpp
          Logic/ExtractStates.cpp Logic/Forest.cpp Logic/MultiplexPumps.cpp
          Logic/PlanSlices.cpp Logic/Redundancy.cpp Logic/Switching.cpp
          Logic/TunePatterns.cpp
          Metering/AddWindows.cpp Metering/AllocateLoops.cpp
          Metering/Evening.cpp Metering/FindLanes.cpp Metering/Homes.cpp Metering/LoopFitter.cpp
          Metering/LoopPacker.cpp Metering/ManifoldBuilder.cpp
          Metering/Manifolds.cpp Metering/OrderWork.cpp Metering/PlanFills.cpp
          Metering/PlanHeats.cpp Metering/PlanVolumes.cpp Metering/Readings.cpp
          Metering/RingSizer.cpp Metering/RingTimes.cpp Metering/StepWriter.cpp
          Metering/UnrollRounds.cpp Metering/WorkOrderer.cpp
          Options/Table.cpp
          Place/AdjustPlacement.cpp Place/AlignArms.cpp Place/Columns.cpp
          Place/ConstructLadder.cpp Place/ConstructTiers.cpp
          Place/ForceDirected.cpp Place/LaneBundle.cpp
          Place/LayOutPlanar.cpp Place/LineUpPorts.cpp Place/PairPlacer.cpp Place/Pinning.cpp
          Place/PlaceDirected.cpp Place/PlaceLanes.cpp Place/PlaceMilp.cpp
          Place/PlaceQuadratic.cpp Place/PlaceSequencePair.cpp
          Place/SequencePair.cpp Place/Slide.cpp Place/TileArrays.cpp
          Place/Tiers.cpp Place/Widen.cpp
          Planarize/Planarity.cpp Planarize/Planarize.cpp
          Planarize/SwitchGraph.cpp
          Plate/ArrangeWells.cpp Plate/BuildPlate.cpp Plate/Dosing.cpp
          Plate/PlanDoses.cpp Plate/PlanPlate.cpp Plate/PlateSteps.cpp
          Plate/Pours.cpp Plate/SizeCell.cpp Plate/Turns.cpp
          Program/KeepTime.cpp Program/PlanProgram.cpp Program/PlanStates.cpp Program/TimeSteps.cpp
          Program/TwinLanes.cpp
          Route/BuildNetwork.cpp Route/ConstructBus.cpp Route/CourseFinder.cpp
          Route/FlowRouter.cpp Route/Lattice.cpp Route/RouteDiagonal.cpp
          Route/RouteFlow.cpp Route/RouteTasks.cpp
          Share/AllocatePins.cpp Share/CodeArms.cpp Share/Demands.cpp
          Share/DropValves.cpp Share/Nesting.cpp Share/SharePressure.cpp
          Share/Sharer.cpp Share/SplitInlets.cpp Share/ValveGraph.cpp
          Solvers/Annealing.cpp Solvers/Compaction.cpp Solvers/Differences.cpp
          Solvers/Grid.cpp Solvers/IntegerProgram.cpp Solvers/MinCostFlow.cpp
          Solvers/PathSearch.cpp
          Synthesis/AssignPorts.cpp Synthesis/Dispatch.cpp
          Synthesis/ExtractFlowPaths.cpp Synthesis/Retimer.cpp
          Synthesis/Schedule.cpp Synthesis/TripPorts.cpp
  SHORT_FOLDERS Options
  LINKS MfdcAnalysis)
target_link_libraries(MfdcPasses PRIVATE $<BUILD_INTERFACE:Eigen3::Eigen> ${LEMON_LINK}
  PkgConfig::Cbc)

# GCC reports this inside Boost and LEMON, past the system-header filter.
target_compile_options(MfdcPasses PRIVATE
  $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
