//===- ChipReader.cpp - The chip form of .mfd -----------------------------===//

#include "Frontend/Circuit/CircuitReader.h"
#include "Frontend/Mfd/ModuleAttributes.h"
#include "Frontend/Mfd/SubChips.h"
#include "Frontend/Readers.h"

#include "Frontend/Mfd/ProgramReader.h"
#include "Frontend/Mfd/ProtocolReader.h"
#include "Frontend/Mfd/StatementReader.h"

using namespace llvm;
using namespace mfdc;

/// The words that a file may start with, in the order in which a stray
/// statement's home is sought.
static const struct {
  StringRef Word, Description;
  DesignKind Kind;
} FileKinds[] = {{"chip", "a chip", DesignKind::Chip},
                 {"assay", "an assay", DesignKind::GeometricAssay},
                 {"boxes", "a netlist of boxes", DesignKind::BlackBoxes},
                 {"logic", "control logic", DesignKind::ValveStates}};

static std::string describeHome(KindSet Kinds) {
  return find_if(FileKinds,
                 [&](const auto &Each) { return Kinds.contains(Each.Kind); })
      ->Description.str();
}

namespace {
class ChipReader {
public:
  ChipReader(Design &D, const FrontendOptions &Options, DesignKind Kind,
             Catalogue &Known)
      : D(D), Options(Options), Known(Known),
        Eval(Errors, Known.work()), In{D, Kind, Eval, Errors} {
    Eval.readSheetsFrom(Known);
  }
  Evaluator &evaluator() { return Eval; }
  Error read(const Definition &File, Diagnostics &Diags);

private:
  void declare(const Statement &S, ModuleKind Kind);
  const Definition *subChipOf(const Statement &S) const;
  void instantiate(const Statement &S, const Definition &Chip,
                   Diagnostics &Diags);
  bool allows(StringRef Word) const {
    const StatementInfo *Info = findStatement(designStatements(), Word);
    return Info && Info->In.contains(In.Kind);
  }
  bool understands(const Statement &S);
  void readRules(const Statement &S);
  void connect(const Statement &S);
  void group(const Statement &S, GroupKind Kind);
  void use(const Statement &S);
  std::vector<ModuleId> lookUp(ArrayRef<Expr> Names,
                               std::optional<ModuleKind> Through = {});
  std::vector<Terminal> stopsOf(const Expr &Name);

  Design &D;
  const FrontendOptions &Options;
  Catalogue &Known;
  ErrorLog Errors;
  Evaluator Eval;
  Scope In;
  SymbolTable &Modules = In.Modules;
  SubChips Instances{D, Modules, Eval, Errors};
};
} // namespace

void ChipReader::declare(const Statement &S, ModuleKind Kind) {
  Module M =
      readModule(Kind, S, Options.Pump.value_or(PumpKind::ThreePhase), In);
  for (const Expr &Names : S.Lists[0])
    for (std::string &Name : Modules.declare(Names)) {
      M.Name = std::move(Name);
      M.Loc = Names.Loc;
      D.Modules.add(M);
    }
}

void ChipReader::readRules(const Statement &S) {
  hasItsNames(S, Errors);
  FieldReader Fields(In, S, D.Deck);
  // The pump keeps up with slower valves, unless it is told otherwise.
  if (!Fields.given("pump_phase"))
    D.Deck.PumpPhase = std::max(D.Deck.PumpPhase, D.Deck.SwitchingTime);
  Errors.add(D.Deck.validate(S.Loc));
  if (D.Boxes)
    D.boxes().HasRules = true;
}

std::vector<ModuleId> ChipReader::lookUp(ArrayRef<Expr> Names,
                                         std::optional<ModuleKind> Through) {
  std::vector<ModuleId> Ids;
  for (const Expr &Name : Names)
    if (Instances.has(Name))
      append_range(Ids, Instances.lookUp(Name, Through));
    else
      for (unsigned Number : Modules.lookUp(Name))
        Ids.emplace_back(Number);
  return Ids;
}

/// Among boxes, a name may be that of a bank's member, which is no module.
std::vector<Terminal> ChipReader::stopsOf(const Expr &Name) {
  std::vector<Terminal> Stops;
  if (!D.Boxes)
    for (ModuleId M : lookUp(Name))
      Stops.push_back({M, ""});
  else if (const auto Spelt = Eval.spell(Name))
    for (const std::string &Part : *Spelt)
      Stops.push_back({{}, Part});
  return Stops;
}

const Definition *ChipReader::subChipOf(const Statement &S) const {
  // A file's own chip with one of these names is used, not the statement.
  const bool IsFree =
      !allows(S.Word) ||
      is_contained(ArrayRef<StringRef>{"arrange", "array", "cell", "program",
                                       "settling"},
                   S.Word);
  const Definition *Found = In.Kind == DesignKind::Chip &&
                                    S.Kind == Statement::Form::Command && IsFree
                                ? Known.findOwn(S.Word)
                                : nullptr;
  return Found && Found->Kind == "chip" ? Found : nullptr;
}

void ChipReader::instantiate(const Statement &S, const Definition &Chip,
                             Diagnostics &Diags) {
  Design Inner;
  Inner.Deck = D.Deck;
  Errors.add(Known.within(Chip, S.Loc, [&] {
    ChipReader Reader(Inner, Options, In.Kind, Known);
    Reader.Eval.give(Eval.argumentsOf(S), Chip.Name, Chip.Body);
    return Reader.read(Chip, Diags);
  }));
  Instances.add(S, Inner);
}

void ChipReader::connect(const Statement &S) {
  Connection Weighted;
  FieldReader Fields(In, S, Weighted);
  std::vector<ModuleId> Sources;
  for (const std::vector<Expr> &Names : S.Lists) {
    std::vector<ModuleId> Targets = &Names == &S.Lists.front()
                                        ? std::vector<ModuleId>()
                                        : lookUp(Names, ModuleKind::Inlet);
    if (!Eval.spend(static_cast<int64_t>(Sources.size() * Targets.size()),
                    S.Loc))
      return;
    for (ModuleId From : Sources)
      for (ModuleId To : Targets)
        D.Connections.push_back({From, To, Weighted.Weight, Names.front().Loc});
    // An unknown name has had its error as a target.
    if (&Names == &S.Lists.front() ||
        (&Names != &S.Lists.back() && Errors.empty()))
      Sources = lookUp(Names, ModuleKind::Outlet);
  }
}

void ChipReader::group(const Statement &S, GroupKind Kind) {
  FieldReader None(In, S);
  hasItsNames(S, Errors);
  if (std::vector<ModuleId> Members = lookUp(S.Lists[0]); !Members.empty())
    D.Groups.push_back({Kind, std::move(Members), S.Loc});
}

void ChipReader::use(const Statement &S) {
  if (S.Kind == Statement::Form::Connect)
    return connect(S);
  if (std::optional<GroupKind> Kind = parseKeyword<GroupKind>(S.Word))
    return group(S, *Kind);
  if (subChipOf(S))
    return;
  if (S.Word == "program")
    return readProgram(S, In, [&](const Expr &Name) { return stopsOf(Name); });
  readStatement(S, In);
}

bool ChipReader::understands(const Statement &S) {
  if (allows(S.word()) || subChipOf(S))
    return true;
  if (const Definition *Own = Known.findOwn(S.Word)) {
    Errors.add(S.Loc, "the " + Own->Kind + " " + quote(S.Word) +
                          " can only be used in " +
                          (Own->Kind == "chip"        ? "a chip"
                           : Own->Kind == "procedure" ? "the 'let' of an assay"
                                                      : "a circuit"));
    return false;
  }
  if (const StatementInfo *Info = findStatement(designStatements(), S.word())) {
    Errors.add(S.Loc, (S.Word.empty() ? "a connection" : quote(S.Word)) +
                          " belongs in " + describeHome(Info->In) +
                          ", not in " + describeHome(In.Kind));
    return false;
  }
  SmallVector<StringRef> Words;
  for (const StatementInfo &Each : designStatements())
    if (Each.In.contains(In.Kind) && Each.Word != ConnectionWord)
      Words.push_back(Each.Word);
  Errors.add(S.Loc,
             "unknown statement " + quote(S.Word) + didYouMean(S.Word, Words));
  return false;
}

Error ChipReader::read(const Definition &File, Diagnostics &Diags) {
  if (kinds::Assays.contains(In.Kind))
    Eval.readProtocol();
  bool Understood = true;
  Eval.unroll(File.Body,
              [&](const Statement &S) { Understood &= understands(S); });
  // A protocol with a bad statement is not read, since every use of what that
  // statement meant to declare would be an error too.
  std::optional<ProtocolReader> Protocol;
  if (Understood && kinds::Assays.contains(In.Kind))
    Protocol.emplace(In, Known, Diags).read(File.Body);
  // Modules come first, so that a connection may stand before them.
  Eval.unroll(File.Body, [&](const Statement &S) {
    if (const Definition *Chip = subChipOf(S))
      instantiate(S, *Chip, Diags);
    else if (std::optional<ModuleKind> Kind = parseKeyword<ModuleKind>(S.Word))
      declare(S, *Kind);
    else if (S.Word == "rules")
      readRules(S);
  });

  if (Understood)
    Eval.unroll(File.Body, [&](const Statement &S) { use(S); });
  if (Errors.empty())
    Instances.reportUnusedPins();
  if (Protocol)
    Protocol->finish(Options);
  return Errors.take();
}

Error mfdc::readMfd(StringRef Text, const FrontendOptions &Options, Design &D,
                    Diagnostics &Diags) {
  Catalogue Known(Diags);
  Expected<const Definition *> Main = Known.load(Text, Options.Path);
  if (!Main)
    return Main.takeError();
  const Definition *File = *Main;
  D.Name = File->Name;
  D.Loc = File->Loc;
  if (File->Kind == "circuit" || File->Kind == "part")
    return readCircuit(*File, Options.Defines, Known, D, Diags);
  if (File->Kind == "procedure")
    return errorAt(File->Loc, "a procedure is no assay by itself; import this "
                              "file, or add an assay after it");
  const auto *Stated = find_if(
      FileKinds, [&](const auto &Each) { return Each.Word == File->Kind; });
  if (Stated == std::end(FileKinds))
    return errorAt(File->Loc,
                   "expected 'chip', 'assay', 'circuit' or 'part', not " +
                       quote(File->Kind));
  if (File->Kind == "assay")
    D.Protocol.emplace().Pump = Options.Pump.value_or(PumpKind::ThreePhase);
  if (File->Kind == "boxes")
    D.Boxes.emplace();
  ChipReader Reader(D, Options, Stated->Kind, Known);
  Reader.evaluator().define(Options.Defines, File->Body, Diags);
  return Known.within(*File, File->Loc,
                      [&] { return Reader.read(*File, Diags); });
}
