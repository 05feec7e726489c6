mfdc_add_library(Analysis
  SOURCES BoxMetrics.cpp ConstraintCheck.cpp ControlFlow.cpp ControlPaths.cpp ControlTracks.cpp
          Controller.cpp Crossings.cpp DeepChannels.cpp DontCares.cpp
          DrawBoxes.cpp
          DrawModules.cpp Exposure.cpp Heating.cpp KindAnalysis.cpp Mask.cpp
          MaskBuilder.cpp Metrics.cpp NetlistValves.cpp PortRows.cpp
          Readings.cpp Recipes.cpp Routine.cpp
          Sequence.cpp Sites.cpp TimeBound.cpp TimeSpent.cpp Waits.cpp
          Check/BoxCheck.cpp Check/Check.cpp Check/CircuitCheck.cpp
          Check/Connectivity.cpp Check/DRC.cpp Check/Extraction.cpp
          Check/Joins.cpp Check/LVS.cpp Check/MultiplexerCheck.cpp
          Check/Overlaps.cpp Check/Plumbing.cpp Check/Replay.cpp
          Check/Simulate.cpp Check/SimulateLogic.cpp Check/StepCheck.cpp
          Check/Timetable.cpp
          Fab/CircuitPlates.cpp Fab/Marks.cpp Fab/Plates.cpp Fab/TestPiece.cpp
          Fab/Wafer.cpp
          Hydraulics/CircuitDucts.cpp Hydraulics/CircuitFlows.cpp
          Hydraulics/CircuitPlumbing.cpp Hydraulics/CircuitValves.cpp
          Hydraulics/Ducts.cpp Hydraulics/Hydraulics.cpp
          Physics/Drying.cpp
          Physics/DuctModel.cpp Physics/LineDelays.cpp Physics/Permeation.cpp
          Physics/Reagents.cpp
          Physics/SiliconeLimits.cpp Physics/SoftChip.cpp
          Programs/ChipValving.cpp Programs/CircuitValving.cpp
          Programs/ProgramPlans.cpp
          Transport/Compositions.cpp Transport/DuctMesh.cpp
          Transport/Elimination.cpp Transport/Experiment.cpp
          Transport/Judge.cpp Transport/Rounds.cpp Transport/Transport.cpp
  SHORT_FOLDERS Physics
  LINKS MfdcIR)
target_link_libraries(MfdcAnalysis PRIVATE $<BUILD_INTERFACE:Eigen3::Eigen>)
