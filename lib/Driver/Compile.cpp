//===- Compile.cpp - From an input file to output files -------------------===//

#include "Driver/Compile.h"

#include "Backend/Backend.h"
#include "Driver/Outdated.h"
#include "IR/KindInfo.h"
#include "IR/Verifier.h"
#include "Kinds/Warnings.h"
#include "Passes/PassList.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/Path.h"

using namespace llvm;
using namespace mfdc;

static Expected<std::vector<Format>> chooseFormats(ArrayRef<std::string> Wanted,
                                                   const Design &D,
                                                   bool IsMultiplexed) {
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
    if (Wanted.empty() ? !F.DefaultFor.contains(Kind)
                       : !is_contained(Wanted, F.Name))
      continue;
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

/// Flags must not seem to change what the input has settled.
static Error checkLogicFlags(const Design &Given, const LogicChoices &Flags) {
  if (!Given.Logic)
    return Error::success();
  const ControlLogic &L = *Given.Logic;
  if (Flags.SliceTime.value_or(L.SliceTime) != L.SliceTime ||
      Flags.HoldTime.value_or(L.HoldTime) != L.HoldTime)
    return errorAt(
        L.Loc, L.isTimed()
                   ? "the input's multiplexer has other times than the flags; "
                     "edit them there, and delete its 'slice' statements"
                   : "these states have no durations for --slice-time or "
                     "--hold-time to go by");
  if (!L.Paths.empty() &&
      (Flags.Method != LogicMethod::Codes || Flags.MultiplexesPumps))
    return errorAt(L.Loc, "the input has its multiplexer already, so --logic "
                          "and --multiplex-pumps come too late");
  return Error::success();
}

/// The flags take the place of the input's own limits.
static Error addLimits(const CompileRequest &Request, Design &D) {
  if (!Request.Solenoids && !Request.Die)
    return Error::success();
  if (!kinds::Valved.contains(D.kind()))
    return errorAt(D.Loc, "--solenoids and --die are for chips and assays");
  Constraints &C = D.Demanded;
  if (Request.Solenoids)
    std::tie(C.MostInlets, C.InletsLoc) = std::pair(Request.Solenoids, D.Loc);
  if (Request.Die)
    std::tie(C.Die, C.DieLoc) = std::pair(Request.Die, D.Loc);
  return verify(D);
}

static void summarise(AnalysisManager &Result, ArrayRef<OutputFile> Files,
                      raw_ostream &OS) {
  constexpr unsigned Indent = 10;
  Summary Rows;
  kindOf(Result.design()).summarise(Result, Rows);
  for (const auto &[Heading, Text] : Rows)
    OS << left_justify(Heading, Indent) << Text << '\n';
  for (const OutputFile &File : Files)
    OS << left_justify(&File == Files.data() ? "files" : "", Indent)
       << File.Path << '\n';
}

/// Passes on Failure, with a note if it could be shown on the layout in Page.
static Error showFailure(Error Failure, AnalysisManager &Analyses,
                         const Diagnostics &Diags, OutputFile Page,
                         StringRef Folder, ArrayRef<std::string> Inputs) {
  const Design &D = Analyses.design();
  if (errorToBool(verify(D)) || stageOf(D) < Stage::Placed ||
      (D.Logic && !D.hasMultiplexer()))
    return Failure;
  std::vector<InputError> Errors;
  Error Rest = handleErrors(std::move(Failure), [&](const InputError &Each) {
    Errors.push_back(Each);
  });
  raw_string_ostream OS(Page.Contents);
  writeViewer(Analyses, Diags,
              SmallVector<Remark>(map_range(
                  Errors, [](const InputError &Each) { return Each.Main; })),
              OS);
  if (!Errors.empty() && !errorToBool(writeAllOrNone(Folder, Page, Inputs)))
    Errors.back().Notes.push_back({{}, Page.Path + " shows the layout"});
  for (InputError &Each : Errors)
    Rest = joinErrors(std::move(Rest), make_error<InputError>(std::move(Each)));
  return Rest;
}

static FrontendOptions frontendFor(const CommonOptions &Options,
                                   const PipelineChoices &Choices) {
  FrontendOptions Frontend = Options.frontend();
  Frontend.TimedFlag = Choices.Diagonal                ? "--diagonal"
                       : Choices.Place != Placer::Auto ? "--placer"
                                                       : "";
  Frontend.NotesChoices = true;
  return Frontend;
}

/// Whether an assay for which geometry has failed may try timed metering: it
/// must be a bare protocol that timing can carry out, whose user left the
/// choice open.
static bool mayFallBack(const Design &Given) {
  return Given.kind() == DesignKind::GeometricAssay &&
         !Given.assay().MeteringIsChosen && stageOf(Given) == Stage::Protocol &&
         !errorToBool(verifyPortionsSuffice(Given));
}

/// Compiles the assay again, by time, into D. If that fails too, D is as it was
/// and the first failure stands.
static Error fallBack(Error Failure, const CommonOptions &Options,
                      const PipelineChoices &Choices, Design Timed, Design &D,
                      Diagnostics &Diags) {
  Timed.assay().Meters = Metering::Timed;
  AnalysisManager Analyses(Timed);
  if (errorToBool(verify(Timed)) ||
      errorToBool(
          Options.runPasses(cantFail(parsePipeline(
                                kindOf(Timed).pipeline(Timed, Choices).text())),
                            Timed, Analyses)))
    return Failure;
  Diags.warn(D.Loc,
             "metering by geometry failed, so this chip uses timed "
             "metering; the cause: " +
                 StringRef(toString(std::move(Failure))).split('\n').first);
  D = std::move(Timed);
  return Error::success();
}

Error mfdc::compile(const CommonOptions &Options, const CompileRequest &Request,
                    Diagnostics &Diags, raw_ostream &OS) {
  StringRef Input = Options.inputPath();
  if (Input.empty() || (Request.Folder.empty() && !Request.PrintPipeline))
    return plainError(
        Twine(Input.empty() ? "no input file" : "no output folder") +
        "; usage: mfdc INPUT -o FOLDER");
  Expected<StringRef> Text = Diags.addFile(Input);
  if (!Text)
    return Text.takeError();
  StringRef Stem = Input == "-" ? "stdin" : sys::path::stem(Input);
  const FrontendOptions Frontend = frontendFor(Options, Request.Choices);
  Expected<Design> Given = readDesign(*Text, Stem, Frontend, Diags);
  if (!Given)
    return Given.takeError();

  if (Error E = addLimits(Request, *Given))
    return E;
  if (Error E = checkLogicFlags(*Given, Request.Choices.Logic))
    return E;
  Expected<std::vector<Format>> Formats =
      chooseFormats(Request.Emit, *Given,
                    kindOf(*Given).multiplexes(*Given, Request.Choices));
  if (!Formats)
    return Formats.takeError();
  if (Request.Output.Wafer && !is_contained(Request.Emit, "fab"))
    Diags.warn({}, "--wafer has no effect without --emit=fab");
  std::string Passes = kindOf(*Given).pipeline(*Given, Request.Choices).text();
  Expected<Pipeline> Parsed = parsePipeline(Passes);
  if (!Parsed)
    return Parsed.takeError();
  if (Request.PrintPipeline) {
    OS << Passes << '\n';
    return Error::success();
  }
  Design D = *Given;
  AnalysisManager Analyses(D);
  SmallString<128> Path(Request.Folder);
  sys::path::append(Path, Stem);
  const std::string FailedPage = (Path + ".failed.html").str();
  const std::vector<std::string> Inputs = Diags.files();
  Error Failure = Options.runPasses(*Parsed, D, Analyses);
  if (Failure && mayFallBack(*Given)) {
    Failure = fallBack(std::move(Failure), Options, Request.Choices, *Given, D,
                       Diags);
    Analyses.invalidate();
  }
  if (Failure)
    return Formats->back().Name == "html"
               ? showFailure(std::move(Failure), Analyses, Diags, {FailedPage},
                             Request.Folder, Inputs)
               : std::move(Failure);
  kindOf(D).warn({*Given, Request.Choices, Analyses, Diags});

  std::vector<OutputFile> Files;
  for (const Format &F : *Formats) {
    Emission Out{Analyses,         Request.Output, Diags,
                 Path.str().str(), F.Suffix,       Files};
    if (Error E = F.Write(Out))
      return E;
  }
  const std::vector<std::string> Outdated = findOutdated(
      {Analyses, Request.Output, Diags, Path.str().str(), "", Files}, Inputs);
  if (Error E = writeAllOrNone(Request.Folder, Files, Inputs))
    return E;
  if (!Outdated.empty())
    Diags.warn({}, "an earlier run wrote " +
                       join(map_range(Outdated, quote), ", ") +
                       ", which may show another chip; emit again or delete");
  if (none_of(Inputs, [&](const std::string &Each) {
        return sys::fs::equivalent(Each, FailedPage);
      }))
    sys::fs::remove(FailedPage);
  summarise(Analyses, Files, OS);
  return Error::success();
}
