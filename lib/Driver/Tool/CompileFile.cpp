//===- CompileFile.cpp - From a file to a folder --------------------------===//

#include "Driver/Tool/CompileFile.h"
#include "Backend/Backend.h"
#include "Support/OutputFolder.h"
#include "Support/Text.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"

using namespace llvm;
using namespace mfdc;

static std::string inFolder(StringRef Folder, const Twine &Name) {
  SmallString<128> Path(Folder);
  sys::path::append(Path, Name);
  return Path.str().str();
}

static bool isInput(StringRef Path, ArrayRef<std::string> Inputs) {
  return any_of(Inputs, [&](const std::string &Input) {
    return sys::fs::equivalent(Input, Path);
  });
}

static bool isOnDisk(const std::string &Path, const OutputFile &File) {
  if (!File.Children.empty())
    return all_of(File.Children, [&](const OutputFile &Child) {
      return isOnDisk(Path + "/" + Child.Path, Child);
    });
  // Reading a pipe could wait for ever.
  if (!sys::fs::is_regular_file(Path))
    return false;
  auto Old = MemoryBuffer::getFile(Path);
  return Old && (*Old)->getBuffer() == File.Contents;
}

/// The files that earlier runs have left: each one's name, and its format's.
static std::vector<std::pair<std::string, StringRef>>
findEarlierFiles(StringRef Folder, StringRef Stem) {
  std::vector<std::pair<std::string, StringRef>> Found;
  for (const Format &F : allFormats())
    for (StringRef Suffix : {F.Suffix, F.SecondSuffix})
      if (!Suffix.empty() && sys::fs::exists(inFolder(Folder, Stem + Suffix)))
        Found.emplace_back((Stem + Suffix).str(), F.Name);
  return Found;
}

/// The paths of the earlier files that stay, and are not known to be what this
/// compile would write.
static std::vector<std::string> findOutdated(ArrayRef<OutputFile> Files,
                                             ArrayRef<OutputFile> Extras,
                                             ArrayRef<std::string> Inputs,
                                             StringRef Folder, StringRef Stem) {
  std::vector<std::string> Outdated;
  for (const auto &Earlier : findEarlierFiles(Folder, Stem)) {
    const std::string &Name = Earlier.first;
    if (std::string Path = inFolder(Folder, Name);
        !isInput(Path, Inputs) &&
        none_of(Files,
                [&](const OutputFile &File) { return File.Path == Name; }) &&
        none_of(Extras, [&](const OutputFile &File) {
          return File.Path == Name && isOnDisk(Path, File);
        }))
      Outdated.push_back(Path);
  }
  return Outdated;
}

static void storeFailurePage(OutputFile Page, StringRef Folder,
                             Diagnostics &Diags) {
  Page.Path = inFolder(Folder, Page.Path);
  if (!errorToBool(writeAllOrNone(Folder, Page, Diags.files())))
    Diags.note({}, Page.Path + " shows the layout");
}

Error mfdc::store(MutableArrayRef<OutputFile> Files,
                  ArrayRef<OutputFile> Extras, ArrayRef<std::string> Inputs,
                  StringRef Folder, StringRef Stem, Diagnostics &Diags) {
  const std::vector<std::string> Outdated =
      findOutdated(Files, Extras, Inputs, Folder, Stem);
  for (OutputFile &File : Files)
    File.Path = inFolder(Folder, File.Path);
  if (Error E = writeAllOrNone(Folder, Files, Inputs))
    return E;
  if (!Outdated.empty())
    Diags.warn({}, "an earlier run wrote " +
                       join(map_range(Outdated, quote), ", ") +
                       ", which may show another chip; emit again or delete");
  if (const std::string Page = inFolder(Folder, Stem + FailurePageSuffix);
      !isInput(Page, Inputs))
    sys::fs::remove(Page);
  return Error::success();
}

static Expected<std::string> readInput(StringRef Input, bool LacksFolder) {
  if (Input.empty() || LacksFolder)
    return plainError(
        Twine(Input.empty() ? "no input file" : "no output folder") +
        "; usage: mfdc INPUT -o FOLDER");
  return readBytes(Input);
}

FileCompile mfdc::compileFile(StringRef Input, StringRef Folder,
                              CompileOptions Options, raw_ostream &Out,
                              raw_ostream &Log) {
  const bool Writes = Options.Goal == CompileGoal::Files;
  Expected<std::string> Bytes = readInput(Input, Writes && Folder.empty());
  if (Diagnostics(Log).report(Bytes.takeError()))
    return {};
  const std::string Stem = outputStem(Input, Options);
  // Their formats are written too, so that old and new can be compared.
  for (const auto &[Name, FormatName] : findEarlierFiles(Folder, Stem))
    Options.EmitIfPossible.push_back(FormatName.str());
  CompileResult Result =
      compile({std::move(*Bytes), Input.str()}, Options, &Log);
  Diagnostics &Diags = *Result.Diags;
  if (Result.FailurePage)
    storeFailurePage(std::move(*Result.FailurePage), Folder, Diags);
  if (!Result.Succeeded ||
      (Writes && Diags.report(store(Result.Files, Result.Extras, Diags.files(),
                                    Folder, Stem, Diags))))
    return {false, Diags.files()};
  Out << Result.Text;
  for (const OutputFile &File : Result.Files)
    Out << left_justify(&File == Result.Files.data() ? "files" : "",
                        SummaryIndent)
        << File.Path << '\n';
  return {true, Diags.files()};
}
