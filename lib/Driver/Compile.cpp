//===- Compile.cpp - The compiler as a library ----------------------------===//

#include "Driver/Compile.h"
#include "Backend/Kinds/KindOutput.h"
#include "Kinds/KindCompiler.h"

#include "Analysis/Controller.h"
#include "Analysis/Physics/SiliconeLimits.h"
#include "Backend/Backend.h"
#include "Driver/Emitter.h"
#include "Driver/ExistingChip.h"
#include "Driver/LateFlags.h"
#include "Driver/Retime.h"
#include "Frontend/Frontend.h"
#include "Frontend/Rules/RuleFile.h"
#include "IR/Rounds.h"
#include "IR/Verifier.h"
#include "Kinds/Pipelines/Control.h"
#include "Kinds/Warnings/Warnings.h"
#include "Passes/PassManager.h"
#include "Passes/PipelineText.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/Path.h"

using namespace llvm;
using namespace mfdc;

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
static Error addLimits(const CompileOptions &Options, Design &D) {
  if (!Options.Solenoids && !Options.Die)
    return Error::success();
  if (!kinds::Valved.contains(D.kind()))
    return errorAt(D.Loc, "--solenoids and --die are for chips and assays");
  Constraints &C = D.Demanded;
  if (Options.Solenoids)
    std::tie(C.MostInlets, C.InletsLoc) = std::pair(Options.Solenoids, D.Loc);
  if (Options.Die)
    std::tie(C.Die, C.DieLoc) = std::pair(Options.Die, D.Loc);
  return verify(D);
}

static std::string summarise(AnalysisManager &Result, const Summary &More) {
  Summary Rows;
  outputOf(Result.design()).summarise(Result, Rows);
  append_range(Rows, More);
  std::string Text;
  raw_string_ostream OS(Text);
  for (const auto &[Heading, Row] : Rows)
    OS << left_justify(Heading, SummaryIndent) << Row << '\n';
  return Text;
}

/// Passes on Failure, and shows it in Page if the design has a layout.
static Error showFailure(Error Failure, AnalysisManager &Analyses,
                         const Diagnostics &Diags, const Twine &Name,
                         std::optional<OutputFile> &Page) {
  const Design &D = Analyses.design();
  if (errorToBool(verify(D)) || stageOf(D) < Stage::Placed ||
      (D.Logic && !D.hasMultiplexer()))
    return Failure;
  std::vector<Remark> Errors;
  Error Same =
      handleErrors(std::move(Failure), [&](std::unique_ptr<InputError> Each) {
        Errors.push_back(Each->Main);
        return Error(std::move(Each));
      });
  if (!Errors.empty()) {
    raw_string_ostream OS(Page.emplace(OutputFile{Name.str()}).Contents);
    writeViewer(Analyses, Diags, Errors, OS);
  }
  return Same;
}

static FrontendOptions frontendFor(const Source &Input,
                                   const CompileOptions &Options) {
  FrontendOptions Frontend(Options.Reading, Input.Path);
  Frontend.TimedFlag = Options.Choices.Diagonal                ? "--diagonal"
                       : Options.Choices.Place != Placer::Auto ? "--placer"
                                                               : "";
  Frontend.NotesChoices = true;
  // What is wrong with the chip is said when the protocol is fitted to it.
  if (Diagnostics Silent; !Options.Chip.empty() && Options.Reading.Deck.empty())
    if (auto Chip = expectedToOptional(readChip(Options.Chip, Silent)))
      Frontend.FlowHeight = Chip->Deck.FlowHeight;
  return Frontend;
}

/// Whether timed metering gives a chip for a bare protocol whose user has left
/// the choice open.
static Expected<bool> hasTimedChip(Design D, const CompileOptions &Options) {
  if (D.kind() != DesignKind::GeometricAssay || D.assay().MeteringIsChosen ||
      stageOf(D) != Stage::Protocol)
    return false;
  D.assay().Meters = Metering::Timed;
  if (errorToBool(verify(D)))
    return false;
  AnalysisManager Analyses(D);
  Error Failure = runPipeline(compilerOf(D).pipeline(D, Options.Choices).tree(),
                              D, Analyses, Options.Running);
  if (Failure.isA<InternalError>())
    return Failure;
  return !errorToBool(std::move(Failure));
}

/// Where metering by geometry fails, timed metering is only named: its chip
/// would not give the same concentrations.
static Error layOut(const Pipeline &Passes, const CompileOptions &Options,
                    Design &D, AnalysisManager &Analyses) {
  const Design Given = D;
  Error Failure = runPipeline(Passes, D, Analyses, Options.Running);
  if (!Failure || Failure.isA<InternalError>())
    return Failure;
  Expected<bool> Timed = hasTimedChip(Given, Options);
  if (!Timed || !*Timed)
    return joinErrors(std::move(Failure), Timed.takeError());
  StringRef Advice = "; --metering=timed gives a chip, but not these "
                     "concentrations unless an immiscible carrier keeps its "
                     "portions whole";
  return handleErrors(std::move(Failure), [&](InputError &Each) {
    Each.Main.Message += std::exchange(Advice, "");
    return make_error<InputError>(std::move(Each));
  });
}

/// The passes at the start of a pipeline that place nothing. Of several ways,
/// the last is the one whose failure a compile reports.
static Pipeline beforeLayout(Pipeline Whole) {
  auto Placing = find_if(Whole.Children, [](const Pipeline &P) {
    return !P.Pass || P.Pass->Needs >= Stage::Planarized;
  });
  if (Placing != Whole.Children.end() &&
      Placing->Kind == Pipeline::Form::FirstOf &&
      Placing->Children.back().Kind == Pipeline::Form::All) {
    *Placing = beforeLayout(Placing->Children.back());
    ++Placing;
  }
  Whole.Children.erase(Placing, Whole.Children.end());
  return Whole;
}

static bool printsPipeline(const CompileOptions &Options) {
  return Options.Goal == CompileGoal::Pipeline ||
         Options.Goal == CompileGoal::PipelineTree;
}

static Error checkBenchFlags(const CompileOptions &Options,
                             const Design &Given) {
  if (Options.retimes() && !kinds::Valved.contains(Given.kind()) &&
      Given.Programs.empty())
    return errorAt(Given.Loc, "only a chip or an assay has a program to time");
  if (!Options.ControllerName.empty() &&
      !findController(Options.ControllerName))
    return plainError(
        "--controller takes " +
        join(map_range(allControllers(),
                       [](const Controller &C) { return C.Name; }),
             ", ") +
        ", not " + quote(Options.ControllerName));
  if (!Options.Chip.empty() &&
      (Options.Solenoids || Options.Die || printsPipeline(Options) ||
       Options.Choices.Inlets != Control::Shared))
    return plainError(
        "--chip keeps the chip as it is, so it takes no flag for the layout");
  return Error::success();
}

/// The rules that a finished chip's program is to be timed for. Measurements
/// come after the controller, since they were made with it.
static Expected<Rules> benchRulesFor(Design D, const CompileOptions &Options,
                                     Diagnostics &Diags, Summary &Rows) {
  if (!Options.BenchDeck.empty()) {
    Rules Bench = D.Deck;
    if (Error E = applyDeck(Options.BenchDeck, Bench, Diags))
      return E;
    D.Deck = withBenchRules(D.Deck, Bench);
  }
  if (!Options.ControllerName.empty())
    D.Deck = findController(Options.ControllerName)->limit(D.Deck);
  Expected<Rules> Fitted = calibrate(D, Options.Measured, Diags);
  if (Fitted && Options.isCalibration())
    Rows.emplace_back("measured",
                      "flow_height is " + formatLength(Fitted->FlowHeight) +
                          ", and pump_efficiency " +
                          formatThousandths(Fitted->PumpEfficiency));
  return Fitted;
}

static Error retimeAsAsked(const CompileOptions &Options, Design &D,
                           Diagnostics &Diags, Summary &Rows) {
  Expected<Rules> Deck = benchRulesFor(D, Options, Diags, Rows);
  if (!Deck)
    return Deck.takeError();
  AnalysisManager Analyses(D);
  const bool IsTooQuick =
      !Options.BenchDeck.empty() && hasSiliconeLimits(D) &&
      any_of(Analyses.get<SiliconeLimits>().Unmet, SiliconeLimits::isOfTiming);
  if (*Deck == D.Deck && !IsTooQuick)
    return Error::success();
  if (*Deck == D.Deck)
    Diags.warn({}, "the program is too quick for silicone, so it is planned "
                   "again; steps that were edited by hand are not kept");
  return retime(D, *Deck, Options.Running).moveInto(D);
}

/// Fits the protocol in D to the chip of the options. Of the protocol's rules,
/// only those count that it sets itself and that do not show in a mask.
static Error fitToChip(const CompileOptions &Options, Design &D,
                       Diagnostics &Diags,
                       std::map<std::string, std::string> &Moulded,
                       Summary &Rows) {
  Expected<Design> Chip = readChip(Options.Chip, Diags);
  if (!Chip)
    return Chip.takeError();
  const std::string &Deck = Options.Reading.Deck;
  Rules Unset, Bench = Chip->Deck;
  cantFail(applyDeck(Deck.empty() ? "standard" : "default", Unset, Diags));
  for (const RuleField &Field : ruleFields())
    if (D.Deck.*Field.Value != Unset.*Field.Value)
      Bench.*Field.Value = D.Deck.*Field.Value;
  if (!Deck.empty())
    if (Error E = applyDeck(Deck, Bench, Diags))
      return E;
  Chip->Deck = withBenchRules(Chip->Deck, Bench);
  if (Error E = programChip(D, *Chip, Options.Running, Moulded).moveInto(D))
    return E;
  for (const auto &[Now, Before] : Moulded)
    Rows.emplace_back(Rows.empty() ? "holes" : "",
                      (Twine(Now) + " is the chip's " + Before).str());
  return Error::success();
}

/// Only a finished chip is sure to match the program that its owner has.
static Expected<std::vector<WaferGuest>>
readGuests(const CompileOptions &Options, Diagnostics &Diags) {
  constexpr unsigned MostCopies = 1000;
  if ((Options.Output.Copies != 0 || !Options.OnWafer.empty()) &&
      !Options.Output.Wafer)
    return plainError("--copies and --with need --wafer");
  std::vector<WaferGuest> Guests;
  if (Options.Output.Copies > MostCopies ||
      any_of(make_second_range(Options.OnWafer), [&](unsigned Copies) {
        return Copies == 0 || Copies > MostCopies;
      }))
    return plainError("a wafer has 1 to " + Twine(MostCopies) +
                      " dies of a design");
  for (const auto &[Path, Copies] : Options.OnWafer) {
    Expected<StringRef> Text = Diags.addFile(Path);
    if (!Text)
      return Text.takeError();
    Expected<Design> Chip =
        readDesign(*Text, sys::path::stem(Path), {{}, Path}, Diags);
    if (!Chip)
      return Chip.takeError();
    if (stageOf(*Chip) < Stage::Framed ||
        Chip->kind() == DesignKind::BlackBoxes)
      return errorAt(Chip->Loc, "--with takes a finished chip: the NAME.ir.mfd "
                                "that --emit=ir wrote along with its program");
    AnalysisManager Analyses(*Chip);
    if (Error E = runPipeline(compilerOf(*Chip).pipeline(*Chip, {}).tree(),
                              *Chip, Analyses, Options.Running))
      return E;
    Guests.push_back({std::move(*Chip), Copies});
  }
  return Guests;
}

static StringRef stemOf(StringRef Path) {
  return Path == "-" ? "stdin" : Path.empty() ? "input" : sys::path::stem(Path);
}

std::string mfdc::outputStem(StringRef Path, const CompileOptions &Options) {
  StringRef Stem = stemOf(Path);
  if (Options.retimes())
    Stem.consume_back(".ir");
  return Stem.str();
}

/// Lays out and programs the design that was read, and writes its files.
static Error finish(const Design &Given, const Pipeline &Passes,
                    std::vector<Format> Formats, const std::string &Stem,
                    const CompileOptions &Options, CompileResult &Result) {
  Diagnostics &Diags = *Result.Diags;
  const bool IsMade = !Options.Chip.empty();
  Expected<std::vector<WaferGuest>> Guests = readGuests(Options, Diags);
  if (!Guests)
    return Guests.takeError();
  Design D = Given;
  AnalysisManager Analyses(D);
  Summary More;
  std::map<std::string, std::string> Moulded;
  if (IsMade) {
    if (Error E = fitToChip(Options, D, Diags, Moulded, More))
      return E;
  } else if (Error Failure = layOut(Passes, Options, D, Analyses)) {
    return Formats.back().Name == "html"
               ? showFailure(std::move(Failure), Analyses, Diags,
                             Stem + FailurePageSuffix, Result.FailurePage)
               : std::move(Failure);
  }
  if (D.isPlate())
    if (Error E = chooseFormats(Options, D).moveInto(Formats))
      return E;
  if (Options.retimes())
    if (Error E = retimeAsAsked(Options, D, Diags, More))
      return E;
  if (Options.retimes() || IsMade)
    Analyses.invalidate();
  // A chip that is made is given as it is, so there is nothing to say of its
  // layout.
  const Compilation Done{IsMade ? D : Given, Options.Choices, Analyses, Diags};
  if (IsMade)
    warnOfLatePump(D, Options.Reading.Pump, Diags);
  warnOfLateLayoutFlags(Done, Options);
  compilerOf(D).warn(Done);

  const Emitter Out{Options, Given, Analyses, Diags, Stem, Moulded, *Guests};
  std::vector<OutputFile> Files;
  for (const Format &F : Formats)
    if (Error E = Out.write(F, Files))
      return E;
  Result.Files = std::move(Files);
  for (const Format &F : allFormats())
    if (is_contained(Options.EmitIfPossible, F.Name) &&
        none_of(Formats, [&](const Format &Own) { return Own.Name == F.Name; }))
      append_range(Result.Extras, Out.writeQuietly(F));
  Result.Text = summarise(Analyses, More);
  Result.Chip = std::move(D);
  return Error::success();
}

static Error compileInto(const Source &Input, const CompileOptions &Options,
                         CompileResult &Result) {
  Diagnostics &Diags = *Result.Diags;
  Expected<StringRef> Text = Diags.addBytes(Input.Text, Input.Path);
  if (!Text)
    return Text.takeError();
  const FrontendOptions Frontend = frontendFor(Input, Options);
  Expected<Design> Given =
      readDesign(*Text, stemOf(Input.Path), Frontend, Diags);
  if (!Given)
    return Given.takeError();

  if (Error E = addLimits(Options, *Given))
    return E;
  if (Error E = checkBenchFlags(Options, *Given))
    return E;
  if (Error E = checkLogicFlags(*Given, Options.Choices.Logic))
    return E;
  Expected<std::vector<Format>> Formats = chooseFormats(Options, *Given);
  if (!Formats)
    return Formats.takeError();
  // What is only written for a ring keeps like work from becoming a plate.
  if (Given->kind() == DesignKind::GeometricAssay &&
      stageOf(*Given) == Stage::Protocol && !Given->assay().WantsPlate &&
      none_of(Given->operations(),
              [](const Operation &Op) { return Op.Together != 0; }) &&
      any_of(*Formats, [](const Format &F) {
        return !F.For.contains(DesignKind::Plate);
      }))
    Given->assay().WantsPlate = false;
  if (Options.Output.Wafer && !is_contained(Options.Emit, "fab"))
    Diags.warn({}, "--wafer has no effect without --emit=fab");
  warnOfLateReadingFlags(*Given, *Text, Frontend, Diags);
  warnOfLateSearchFlags(*Given, Options, Diags);
  if (Given->Protocol && multiplexes(*Given, Options.Choices) &&
      (!onlyRepeats(Given->assay()) || Given->assay().hasPrecious() ||
       is_contained(Given->assay().adherent(), true)))
    return errorAt(Given->Loc,
                   "a multiplexer sets its latches from the step before, so it "
                   "cannot drive an assay with 'every', 'if', 'precious' or "
                   "'adheres'; use --control=coded");
  if (!Given->Programs.empty() && multiplexes(*Given, Options.Choices))
    return errorAt(Given->Programs.front().Loc,
                   "a multiplexer sets its latches from the step before, so it "
                   "cannot drive a 'program'; use --control=coded");
  const KindCompiler &Compiler = compilerOf(*Given);
  if (Error E = Compiler.checkSize(*Given))
    return E;
  const Pipeline Passes = Compiler.pipeline(*Given, Options.Choices).tree();

  if (printsPipeline(Options)) {
    raw_string_ostream OS(Result.Text);
    printPipeline(Passes,
                  Options.Goal == CompileGoal::Pipeline
                      ? PipelineStyle::OneLine
                      : PipelineStyle::PassPerLine,
                  OS);
    return Error::success();
  }
  if (Options.Goal == CompileGoal::Files)
    return finish(*Given, Passes, *Formats, outputStem(Input.Path, Options),
                  Options, Result);
  AnalysisManager Analyses(*Given);
  if (Error E =
          runPipeline(beforeLayout(Passes), *Given, Analyses, Options.Running))
    return E;
  Result.Text = Input.Path + " has no error that shows without a layout\n";
  return Error::success();
}

CompileResult mfdc::compile(const Source &Input, const CompileOptions &Options,
                            raw_ostream *Log) {
  CompileResult Result;
  Result.Diags = Log ? std::make_shared<Diagnostics>(*Log)
                     : std::make_shared<Diagnostics>();
  Result.Succeeded = !Result.Diags->report(compileInto(Input, Options, Result));
  return Result;
}
