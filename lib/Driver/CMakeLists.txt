mfdc_add_library(Driver
  SOURCES Advice.cpp AdviseOfFluids.cpp Compile.cpp DefaultPipeline.cpp
          ExpectedDiagnostics.cpp LogicOptions.cpp OptMain.cpp Options.cpp
          Outdated.cpp Progress.cpp
          Recipes/Assays.cpp Recipes/Boxes.cpp Recipes/Chips.cpp
          Recipes/Control.cpp Recipes/Effort.cpp Recipes/Metering.cpp
  LINKS MfdcFrontend MfdcPasses MfdcBackend)
target_compile_definitions(MfdcDriver PRIVATE MFDC_VERSION="${PROJECT_VERSION}")
