//===- Outdated.cpp - What earlier runs have left behind ------------------===//

#include "Driver/Outdated.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"

using namespace llvm;
using namespace mfdc;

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

/// Nothing if the design cannot have the format.
static std::vector<OutputFile> writeQuietly(const Format &F,
                                            const Emission &Run) {
  const Design &D = Run.Analyses.design();
  std::vector<OutputFile> Files;
  if (!F.For.contains(D.kind()) ||
      F.Multiplexed.value_or(D.hasMultiplexer()) != D.hasMultiplexer())
    return Files;
  Emission Again{Run.Analyses, Run.Options, Run.Diags,
                 Run.Stem,     F.Suffix,    Files};
  Run.Diags.redirect([](Severity, const Remark &) {});
  if (errorToBool(F.Write(Again)))
    Files.clear();
  Run.Diags.redirect({});
  return Files;
}

std::vector<std::string> mfdc::findOutdated(const Emission &Run,
                                            ArrayRef<std::string> Inputs) {
  auto IsLeft = [&](const std::string &Path) {
    return sys::fs::exists(Path) &&
           none_of(Run.Files,
                   [&](const OutputFile &File) { return File.Path == Path; }) &&
           none_of(Inputs, [&](const std::string &Input) {
             return sys::fs::equivalent(Input, Path);
           });
  };
  std::vector<std::string> Outdated;
  for (const Format &F : allFormats())
    for (StringRef Suffix : {F.Suffix, F.SecondSuffix})
      if (std::string Path = Run.Stem + Suffix.str();
          !Suffix.empty() && IsLeft(Path) &&
          none_of(writeQuietly(F, Run), [&](const OutputFile &File) {
            return File.Path == Path && isOnDisk(Path, File);
          }))
        Outdated.push_back(Path);
  return Outdated;
}
