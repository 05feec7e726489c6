mfdc_add_library(Backend
  SOURCES Backend.cpp BenchSheet.cpp Controllers.cpp Describe.cpp Drawing.cpp
          Dxf.cpp Dyes.cpp Gds.cpp PlateMap.cpp Program.cpp Quoting.cpp
          Report.cpp
          Runner.cpp RunnerPrograms.cpp RunnerRounds.cpp ScheduleChart.cpp Script.cpp Svg.cpp TimeAxis.cpp
          Timeline.cpp
          Fab/Fab.cpp Fab/Films.cpp Fab/OrderSheet.cpp Fab/Repeats.cpp
          Exchange/Mint.cpp Exchange/Netlist.cpp Exchange/ParchMint.cpp
          Exchange/Primitives.cpp Exchange/ThreeDuF.cpp
          Kinds/AssayOutput.cpp Kinds/BoxOutput.cpp Kinds/KindOutput.cpp
          Kinds/ValvedOutput.cpp
          Viewer/Html.cpp Viewer/Scene.cpp Viewer/Steps.cpp Viewer/Tinting.cpp
  SHORT_FOLDERS Kinds
  LINKS MfdcAnalysis)
# The scripts share one scope, and run in this order.
mfdc_embed(MfdcBackend Viewer.inc Viewer/page.html Viewer/viewer.css Viewer/dom.js
  Viewer/camera.js Viewer/picture.js Viewer/player.js Viewer/plate.js
  Viewer/main.js Viewer/follow.js)

# NAME.run.py holds the runner's package as a zip, which Python imports as it is.
set(python ${PROJECT_SOURCE_DIR}/python)
set(archive ${CMAKE_CURRENT_BINARY_DIR}/runner.zip)
file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${python} ${python}/mfdc/runner/*.py)
# The package's own __init__.py would import the compiler.
set(stage ${CMAKE_CURRENT_BINARY_DIR}/runner)
file(WRITE ${stage}/mfdc/__init__.py "")
foreach(module ${modules})
  configure_file(${python}/${module} ${stage}/${module} COPYONLY)
endforeach()
execute_process(
  COMMAND ${CMAKE_COMMAND} -E tar cf ${archive} --format=zip --mtime=2020-01-01
          mfdc/__init__.py ${modules}
  WORKING_DIRECTORY ${stage} COMMAND_ERROR_IS_FATAL ANY)
file(READ ${archive} digits HEX)
file(CONFIGURE OUTPUT ${archive}.hex CONTENT "${digits}")
mfdc_embed(MfdcBackend Runner.inc ${python}/launcher.py ${archive}.hex)
