mfdc_add_library(Backend
  SOURCES Backend.cpp BenchSheet.cpp Controllers.cpp Describe.cpp Drawing.cpp
          Dxf.cpp Dyes.cpp Fab.cpp Gds.cpp PlateMap.cpp Program.cpp Quoting.cpp
          Report.cpp
          Runner.cpp ScheduleChart.cpp Script.cpp Svg.cpp TimeAxis.cpp
          Timeline.cpp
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
mfdc_embed(MfdcBackend Runner.inc runner/program.py runner/links.py runner/journal.py
  runner/lab.py runner/player.py runner/main.py)
