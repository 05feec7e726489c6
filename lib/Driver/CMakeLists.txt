mfdc_add_library(Driver
  SOURCES Compile.cpp Emitter.cpp ExistingChip.cpp LateFlags.cpp Retime.cpp
          Tool/CompileFile.cpp Tool/CompileFlags.cpp Tool/CompilerMain.cpp
          Tool/ExpectedDiagnostics.cpp
          Tool/LogicOptions.cpp Tool/OptMain.cpp Tool/Options.cpp
          Tool/PassReporter.cpp Tool/Progress.cpp Tool/Watch.cpp
  SHORT_FOLDERS Tool
  LINKS MfdcFrontend MfdcKinds)
target_compile_definitions(MfdcDriver PRIVATE MFDC_VERSION="${PROJECT_VERSION}")
