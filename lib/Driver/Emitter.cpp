//===- Emitter.cpp - The files of a finished design -----------------------===//

#include "Driver/Emitter.h"
#include "Analysis/Controller.h"
#include "Analysis/Metrics.h"
#include "Analysis/Programs/ProgramPlans.h"
#include "Driver/Retime.h"
#include "Kinds/KindCompiler.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace mfdc;

/// The start of the message that a design of this kind lacks a format.
static StringRef lacksFormat(DesignKind Kind, const Format &F) {
  return F.For == kinds::Assays ? "only an assay has a"
         : F.Name == "plate" ? "only an assay that is metered by geometry has a"
         : Kind == DesignKind::Plate      ? "a plate has no"
         : Kind == DesignKind::BlackBoxes ? "black boxes have no"
         : Kind == DesignKind::Circuit && F.isForPrograms()
             ? "a circuit with no 'program' has no"
         : Kind == DesignKind::Circuit ? "a circuit has no"
                                       : "valve states have no";
}

Expected<std::vector<Format>> mfdc::chooseFormats(const CompileOptions &Options,
                                                  const Design &D) {
  const bool IsMultiplexed = !D.isPlate() && multiplexes(D, Options.Choices);
  ArrayRef<std::string> Wanted = Options.Emit;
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
    const bool IsMade = !Options.Chip.empty() && F.isMask();
    if ((Wanted.empty() ? !F.DefaultFor.contains(Kind) || IsMade
                        : !is_contained(Wanted, F.Name)) &&
        !(F.Name == "rules" && Options.isCalibration()))
      continue;
    if (IsMade)
      return plainError("--chip writes only a program, and so no " + F.Name);
    if (!F.suits(D))
      return errorAt(D.Loc,
                     lacksFormat(Kind, F) + Twine(' ') + F.Name + " to emit");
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
  Diags.note({},
             "the " + F.Name + " export " +
                 (D.Steps.empty()
                      ? "runs"
                      : "lasts " +
                            formatDuration(Retimed.get<Metrics>().ProgramTime) +
                            ",") +
                 " at " + describePressure(D.Deck.DrivePressure) +
                 " with a pump phase of " + formatTime(D.Deck.PumpPhase) +
                 "; --controller=" + F.Name + " times the other files alike");
  auto WarningsOf = [&](AnalysisManager &Result) {
    std::vector<Remark> All;
    Diagnostics Quiet;
    Quiet.redirect([&](Severity Level, const Remark &R) {
      if (Level == Severity::Warning)
        All.push_back(R);
    });
    compilerOf(D).warn({Given, Options.Choices, Result, Quiet});
    return All;
  };
  const std::vector<Remark> Known = WarningsOf(Analyses);
  for (const Remark &New : WarningsOf(Retimed))
    if (none_of(Known,
                [&](const Remark &Old) { return Old.Message == New.Message; }))
      Diags.warn(New.Loc, "on " + F.Name + ", " + New.Message);
}

/// An export is one list of steps, so each of a chip's programs gets its own.
Error Emitter::exportPrograms(const Format &F, AnalysisManager &Timed,
                              std::vector<OutputFile> &Files) const {
  const ProgramPlans &Plans = Timed.get<ProgramPlans>();
  for (auto [Plan, Written] : zip(Plans.All, Timed.design().Programs)) {
    using Action = ProgramPlan::Action;
    if (const auto Branch = find_if(
            Plan.Actions, [](const Action &A) { return !A.When.empty(); });
        Branch != Plan.Actions.end()) {
      Diags.warn(Branch->When.front().Loc,
                 "the " + F.Name +
                     " export is a fixed list of steps, and cannot decide an "
                     "'if', so it leaves out " +
                     quote(Plan.Name) + "; use --emit=run");
      continue;
    }
    if (any_of(Plan.Actions,
               [](const Action &A) { return A.Stage || !A.Readings.empty(); }))
      Diags.warn(Written.Loc, "the " + F.Name + " export of " +
                                  quote(Plan.Name) +
                                  " sets no temperature and takes no readings");
    Design Alone = Timed.design();
    Alone.Steps = Plan.writtenOut();
    AnalysisManager Own(Alone);
    Emission Out{Own,      Options.Output, Diags, Stem + "." + Plan.Name,
                 F.Suffix, Files,          {},    Moulded};
    if (Error E = F.Write(Out))
      return E;
  }
  return Error::success();
}

Error Emitter::write(const Format &F, std::vector<OutputFile> &Files) const {
  auto Write = [&](AnalysisManager &Result) -> Error {
    auto Routines = [&] {
      return compilerOf(Result.design()).routines(Result);
    };
    Emission Out{Result, Options.Output, Diags,   Stem,  F.Suffix,
                 Files,  Routines,       Moulded, Guests};
    if (!findController(F.Name))
      return F.Write(Out);
    if (Error E = Result.design().isCircuit() ? Error::success() : F.Write(Out))
      return E;
    return exportPrograms(F, Result, Files);
  };
  const Design &D = Analyses.design();
  const Controller *Limits = findController(F.Name);
  if (!Limits || Limits->limit(D.Deck) == D.Deck)
    return Write(Analyses);
  Expected<Design> Slower = retime(D, Limits->limit(D.Deck), Options.Running);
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

std::vector<OutputFile> Emitter::writeQuietly(const Format &F) const {
  const Design &D = Analyses.design();
  std::vector<OutputFile> Files;
  if (!F.suits(D) ||
      F.Multiplexed.value_or(D.hasMultiplexer()) != D.hasMultiplexer())
    return Files;
  Diags.redirect([](Severity, const Remark &) {});
  if (errorToBool(write(F, Files)))
    Files.clear();
  Diags.redirect({});
  return Files;
}
