mfdc_add_library(Backend
  SOURCES Backend.cpp Controllers.cpp Describe.cpp Drawing.cpp Dxf.cpp Fab.cpp
          Gds.cpp HookUp.cpp ParchMint.cpp Program.cpp Quoting.cpp Report.cpp
          ScheduleChart.cpp Script.cpp Svg.cpp TimeAxis.cpp Timeline.cpp
          Viewer/Html.cpp Viewer/Scene.cpp Viewer/Steps.cpp
  LINKS MfdcAnalysis)
# The scripts share one scope, and run in this order.
mfdc_embed(MfdcBackend Viewer.inc Viewer/page.html Viewer/viewer.css Viewer/dom.js
  Viewer/camera.js Viewer/picture.js Viewer/player.js Viewer/main.js)
