mfdc_add_library(Passes
  SOURCES PassManager.cpp Pipeline.cpp Registry.cpp
          Solvers/Differences.cpp Solvers/Grid.cpp Solvers/IntegerProgram.cpp
          Solvers/MinCostFlow.cpp Solvers/PathSearch.cpp
          Metering/AllocateLoops.cpp Metering/Evening.cpp
          Metering/LoopPacker.cpp
          Metering/Manifolds.cpp Metering/OrderWork.cpp Metering/PlanFills.cpp
          Metering/PlanVolumes.cpp Metering/RingSizer.cpp Metering/RingTimes.cpp
          Synthesis/AssignPorts.cpp Synthesis/Dispatch.cpp
          Synthesis/ExtractFlowPaths.cpp Synthesis/Retimer.cpp
          Synthesis/Schedule.cpp Synthesis/TripPorts.cpp
          Planarize/Planarity.cpp Planarize/Planarize.cpp
          Planarize/SwitchGraph.cpp
          Place/AdjustPlacement.cpp Place/Annealer.cpp Place/Blocks.cpp
          Place/ConstructBus.cpp Place/ConstructLadder.cpp
          Place/ForceDirected.cpp Place/LaneBundle.cpp Place/Lanes.cpp
          Place/Links.cpp Place/Pinning.cpp Place/PlaceDirected.cpp
          Place/PlaceLanes.cpp Place/PlaceMilp.cpp Place/PlaceQuadratic.cpp
          Place/PlaceSequencePair.cpp Place/PlacementCost.cpp
          Place/SequencePair.cpp Place/Sketch.cpp Place/Slide.cpp
          Place/Widen.cpp
          Route/BuildNetwork.cpp Route/CourseFinder.cpp Route/FlowRouter.cpp
          Route/Lattice.cpp Route/RouteDiagonal.cpp Route/RouteFlow.cpp
          Route/RouteTasks.cpp
          Boxes/Compactor.cpp Boxes/Embed.cpp Boxes/ExpandNets.cpp
          Boxes/FuseBanks.cpp Boxes/PinChoice.cpp Boxes/PlaceClusters.cpp
          Boxes/PlaceFacing.cpp Boxes/Plane.cpp Boxes/PlaneRouter.cpp
          Boxes/RouteLee.cpp Boxes/RoutePlanar.cpp Boxes/SplitJunctions.cpp
          Boxes/SqueezeIn.cpp Boxes/Tighten.cpp
          Control/AssignInlets.cpp Control/ControlGrid.cpp
          Control/ControlRouter.cpp Control/ControlTree.cpp Control/Escapes.cpp
          Control/InsertValves.cpp Control/PlacePumps.cpp Control/PunchSites.cpp
          Control/RouteControl.cpp Control/ValveSeats.cpp
          Share/Demands.cpp Share/DropValves.cpp Share/SharePressure.cpp
          Share/SplitInlets.cpp Share/ValveGraph.cpp
          Logic/AssignCodes.cpp Logic/AssignPatterns.cpp
          Logic/ChooseCombinations.cpp Logic/DeriveSwitching.cpp
          Logic/ExtractStates.cpp Logic/Forest.cpp Logic/MultiplexPumps.cpp
          Logic/PlanSlices.cpp Logic/Redundancy.cpp Logic/Switching.cpp
          Program/PlanProgram.cpp Program/PlanStates.cpp Program/TimeSteps.cpp
          Program/TwinLanes.cpp
          Finish/CheckPass.cpp Finish/FrameDie.cpp Finish/MeetConstraints.cpp
          Finish/Refine.cpp Finish/SimulatePass.cpp
  LINKS MfdcAnalysis)
target_link_libraries(MfdcPasses PRIVATE $<BUILD_INTERFACE:Eigen3::Eigen> ${LEMON_LIBRARY}
  PkgConfig::Cbc)

# GCC reports this inside Boost and LEMON, past the system-header filter.
set_source_files_properties(Planarize/Planarity.cpp Boxes/Embed.cpp
  Solvers/Differences.cpp PROPERTIES
  COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
