mfdc_add_library(Driver
  SOURCES Compile.cpp ExpectedDiagnostics.cpp LogicOptions.cpp OptMain.cpp
          Options.cpp Outdated.cpp Progress.cpp
  LINKS MfdcFrontend MfdcKinds)
target_compile_definitions(MfdcDriver PRIVATE MFDC_VERSION="${PROJECT_VERSION}")
