//===- Core.cpp - The compiler's side of the Python package ---------------===//
//
// Each function takes over its process as a tool does: its flags, its signals
// and its standard error. The package calls it in a child. mfdc/_core.pyi has
// the types.
//
//===----------------------------------------------------------------------===//

#include "Driver/Tool/CompileFile.h"
#include "Driver/Tool/CompileFlags.h"
#include "Driver/Tool/CompilerMain.h"
#include "Support/Text.h"
#include <pybind11/stl.h>

using namespace llvm;
using namespace mfdc;
namespace py = pybind11;
using namespace py::literals;

namespace {
/// The arguments of a main().
struct CommandLine {
  explicit CommandLine(std::vector<std::string> Arguments)
      : Words(std::move(Arguments)) {
    Words.insert(Words.begin(), "mfdc");
    for (std::string &Word : Words)
      Pointers.push_back(Word.data());
    Pointers.push_back(nullptr);
    Argc = static_cast<int>(Words.size());
    Argv = Pointers.data();
  }

  std::vector<std::string> Words;
  std::vector<char *> Pointers;
  int Argc;
  char **Argv;
};
} // namespace

/// A path need not be UTF-8, and nor need a message that quotes one.
static py::object pathText(const std::string &Bytes) {
  return py::module_::import("os").attr("fsdecode")(py::bytes(Bytes));
}

static py::list toPython(ArrayRef<OutputFile> Files) {
  py::list All;
  for (const OutputFile &File : Files)
    All.append(py::dict("path"_a = py::bytes(File.Path),
                        "contents"_a = py::bytes(File.Contents),
                        "children"_a = toPython(File.Children),
                        "may_hold"_a = File.MayHold));
  return All;
}

static std::vector<OutputFile> toFiles(const py::handle &All) {
  std::vector<OutputFile> Files;
  for (const py::handle File : All)
    Files.push_back({File["path"].cast<std::string>(),
                     File["contents"].cast<std::string>(),
                     toFiles(File["children"]),
                     File["may_hold"].cast<std::vector<std::string>>()});
  return Files;
}

static py::list toPython(const Diagnostics &Diags) {
  const char *const Levels[] = {"error", "warning", "note"};
  py::list All;
  for (const Diagnostic &D : Diags.messages())
    All.append(py::make_tuple(Levels[static_cast<int>(D.Level)],
                              pathText(D.File), D.Line, D.Column,
                              pathText(D.Message), pathText(D.FixIt)));
  return All;
}

static py::dict failure(Error E) {
  Diagnostics Diags(errs());
  Diags.report(std::move(E));
  return py::dict("succeeded"_a = false, "diagnostics"_a = toPython(Diags));
}

static py::dict compileSource(const std::string &Path,
                              std::optional<std::string> Text,
                              std::vector<std::string> Arguments) {
  CommandLine Line(std::move(Arguments));
  const ToolProcess Running(Line.Argc, Line.Argv);
  CommonOptions Common;
  const CompileFlags Flags(Common);
  if (!Common.parse(Line.Argc, Line.Argv, ""))
    return py::dict("succeeded"_a = false, "diagnostics"_a = py::list());
  Expected<std::string> Bytes = Text ? std::move(*Text) : readBytes(Path);
  if (!Bytes)
    return failure(Bytes.takeError());

  CompileOptions Options = Flags.options();
  Options.EmitIfPossible = {"report", "program", "plate", "run", "html"};
  const CompileResult Result =
      compile({std::move(*Bytes), Path}, Options, &errs());
  py::dict Answer("succeeded"_a = Result.Succeeded,
                  "diagnostics"_a = toPython(*Result.Diags));
  if (Result.FailurePage)
    Answer["page"] = py::bytes(Result.FailurePage->Contents);
  if (!Result.Succeeded)
    return Answer;
  py::list Inputs;
  for (const std::string &Input : Result.Diags->files())
    Inputs.append(py::bytes(Input));
  Answer["summary"] = pathText(Result.Text);
  Answer["outputs"] =
      py::dict("stem"_a = py::bytes(outputStem(Path, Options)),
               "files"_a = toPython(Result.Files),
               "extras"_a = toPython(Result.Extras), "inputs"_a = Inputs);
  return Answer;
}

static py::dict storeOutputs(const py::dict &Outputs,
                             const std::string &Folder) {
  std::vector<OutputFile> Files = toFiles(Outputs["files"]);
  Diagnostics Diags(errs());
  const bool Failed =
      Diags.report(store(Files, toFiles(Outputs["extras"]),
                         Outputs["inputs"].cast<std::vector<std::string>>(),
                         Folder, Outputs["stem"].cast<std::string>(), Diags));
  return py::dict("succeeded"_a = !Failed, "diagnostics"_a = toPython(Diags));
}

static int runCommand(std::vector<std::string> Arguments) {
  const CommandLine Line(std::move(Arguments));
  return compilerMain(Line.Argc, Line.Argv);
}

PYBIND11_MODULE(_core, Core) {
  Core.def("compile", &compileSource);
  Core.def("store", &storeOutputs);
  Core.def("main", &runCommand);
}
