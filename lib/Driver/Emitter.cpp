//===- Emitter.cpp - The files of a finished design -----------------------===//

#include "Driver/Emitter.h"
#include "Analysis/Controller.h"
#include "Analysis/Metrics.h"
#include "IR/KindInfo.h"
#include "Kinds/Warnings.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"

using namespace llvm;
using namespace mfdc;

Expected<std::vector<Format>> mfdc::chooseFormats(const CompileRequest &Request,
                                                  const Design &D,
                                                  bool IsMultiplexed) {
  ArrayRef<std::string> Wanted = Request.Emit;
  SmallVector<StringRef> Names(
      map_range(allFormats(), [](const Format &F) { return F.Name; }));
  for (const std::string &Name : Wanted)
    if (!is_contained(Names, Name))
      return errorAt({},
                     "unknown format " + quote(Name) + didYouMean(Name, Names),
                     {{{}, "--emit takes " + join(Names, ", ")}});
  const DesignKind Kind = D.kind();
  std::vector<Format> Chosen;
  for (const Format &F : allFormats()) {
    const bool IsMade = !Request.Chip.empty() && F.isMask();
    if ((Wanted.empty() ? !F.DefaultFor.contains(Kind) || IsMade
                        : !is_contained(Wanted, F.Name)) &&
        !(F.Name == "rules" && Request.isCalibration()))
      continue;
    if (IsMade)
      return plainError("--chip writes only a program, and so no " + F.Name);
    if (!F.For.contains(Kind))
      return errorAt(D.Loc, (F.For == kinds::Assays ? "only an assay has a"
                                                    : kindOf(D).facts().HasNo) +
                                Twine(' ') + F.Name + " to emit");
    if (F.Multiplexed.value_or(IsMultiplexed) != IsMultiplexed)
      return errorAt(D.Loc,
                     Twine(IsMultiplexed ? "a multiplexed chip has no "
                                         : "only a multiplexed chip has ") +
                         F.Name + " to emit");
    Chosen.push_back(F);
  }
  return Chosen;
}

/// Gives the warnings that only the slower program has.
void Emitter::warnOfRetimed(const Format &F, AnalysisManager &Retimed) const {
  const Design &D = Retimed.design();
  Diags.note({}, "the " + F.Name + " export lasts " +
                     formatDuration(Retimed.get<Metrics>().ProgramTime) +
                     ", at " + describePressure(D.Deck.DrivePressure) +
                     " with a pump phase of " + formatTime(D.Deck.PumpPhase) +
                     "; --controller=" + F.Name +
                     " times the other files alike");
  auto WarningsOf = [&](AnalysisManager &Result) {
    std::vector<Remark> All;
    Diagnostics Quiet(nulls());
    Quiet.redirect([&](Severity Level, const Remark &R) {
      if (Level == Severity::Warning)
        All.push_back(R);
    });
    kindOf(D).warn({Given, Request.Choices, Result, Quiet});
    return All;
  };
  const std::vector<Remark> Known = WarningsOf(Analyses);
  for (const Remark &New : WarningsOf(Retimed))
    if (none_of(Known,
                [&](const Remark &Old) { return Old.Message == New.Message; }))
      Diags.warn(New.Loc, "on " + F.Name + ", " + New.Message);
}

Error Emitter::write(const Format &F, std::vector<OutputFile> &Files) const {
  auto Write = [&](AnalysisManager &Result) {
    Emission Out{Result, Request.Output, Diags, Stem, F.Suffix, Files};
    return F.Write(Out);
  };
  const Design &D = Analyses.design();
  const Controller *Limits = findController(F.Name);
  if (!Limits || Limits->limit(D.Deck) == D.Deck)
    return Write(Analyses);
  Expected<Design> Slower = retime(D, Limits->limit(D.Deck), Options);
  if (!Slower)
    return joinErrors(plainError("the program does not work with what " +
                                 F.Name + " can give; use --emit=run"),
                      Slower.takeError());
  AnalysisManager Retimed(*Slower);
  if (Error E = Write(Retimed))
    return E;
  warnOfRetimed(F, Retimed);
  if (!Given.Steps.empty())
    Diags.note({}, "the " + F.Name +
                       " export is planned afresh, so it has no "
                       "changes that you made to the input's steps");
  return Error::success();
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

/// Nothing if the design cannot have the format.
std::vector<OutputFile> Emitter::writeQuietly(const Format &F) const {
  const Design &D = Analyses.design();
  std::vector<OutputFile> Files;
  if (!F.For.contains(D.kind()) ||
      F.Multiplexed.value_or(D.hasMultiplexer()) != D.hasMultiplexer())
    return Files;
  Diags.redirect([](Severity, const Remark &) {});
  if (errorToBool(write(F, Files)))
    Files.clear();
  Diags.redirect({});
  return Files;
}

std::vector<std::string>
Emitter::findOutdated(ArrayRef<OutputFile> Files) const {
  auto IsLeft = [&](const std::string &Path) {
    return sys::fs::exists(Path) &&
           none_of(Files,
                   [&](const OutputFile &File) { return File.Path == Path; }) &&
           none_of(Diags.files(), [&](const std::string &Input) {
             return sys::fs::equivalent(Input, Path);
           });
  };
  std::vector<std::string> Outdated;
  for (const Format &F : allFormats())
    for (StringRef Suffix : {F.Suffix, F.SecondSuffix})
      if (std::string Path = Stem + Suffix.str();
          !Suffix.empty() && IsLeft(Path) &&
          none_of(writeQuietly(F), [&](const OutputFile &File) {
            return File.Path == Path && isOnDisk(Path, File);
          }))
        Outdated.push_back(Path);
  return Outdated;
}
