//===- CompilerMain.cpp - The body of mfdc --------------------------------===//

#include "Driver/Tool/CompilerMain.h"
#include "Driver/Tool/CompileFile.h"
#include "Driver/Tool/CompileFlags.h"
#include "Driver/Tool/Watch.h"

using namespace llvm;
using namespace mfdc;

int mfdc::compilerMain(int Argc, char **Argv) {
  ToolProcess Running(Argc, Argv);
  CommonOptions Options;
  const CompileFlags Flags(Options);
  cl::cat Category(Options.Category);
  cl::opt<std::string> Folder("o", cl::desc("The folder to write to"),
                              cl::value_desc("FOLDER"), Category);
  cl::opt<bool> PrintPipeline(
      "print-pipeline", cl::desc("Print the passes that would run, and stop"),
      Category);
  cl::opt<bool> PrintTree("print-pipeline-tree",
                          cl::desc("The same, with a line for each pass"),
                          Category);
  cl::opt<bool> OnlyChecks(
      "check",
      cl::desc("Report the errors that need no layout, and write nothing"),
      Category);
  cl::opt<bool> Watches(
      "watch", cl::desc("Compile again whenever the input is saved"), Category);
  if (!Options.parse(
          Argc, Argv,
          "compiles an assay or a netlist to masks and a valve program\n"))
    return 1;

  CompileOptions Compile = Flags.options();
  Compile.Goal = PrintTree       ? CompileGoal::PipelineTree
                 : PrintPipeline ? CompileGoal::Pipeline
                 : OnlyChecks    ? CompileGoal::Check
                                 : CompileGoal::Files;

  Diagnostics Diags(errs());
  const bool Failed =
      Watches
          ? Diags.report(watch(Options.inputPath(), Folder, Compile))
          : !compileFile(Options.inputPath(), Folder, Compile, outs(), errs())
                 .Succeeded;
  // The files are whole even so.
  if (!flushStandardOutput())
    Diags.warn({}, "cannot write to standard output");
  return Failed ? 1 : 0;
}
