//===- ChipReader.cpp - The chip form of .mfd -----------------------------===//

#include "Frontend/Mfd/ChipReader.h"
#include "Frontend/Circuit/CircuitReader.h"
#include "Frontend/Mfd/AttributeReader.h"
#include "Frontend/Mfd/BoxReader.h"
#include "Frontend/Mfd/ConstraintReader.h"
#include "Frontend/Mfd/LayoutReader.h"
#include "Frontend/Mfd/LogicReader.h"
#include "Frontend/Mfd/ModuleAttributes.h"
#include "Frontend/Mfd/SubChips.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

/// The kinds of file, as their first word has them.
enum Dialect { InChip, InAssay, InBoxes, InLogic };
constexpr StringLiteral Dialects[] = {"a chip", "an assay",
                                      "a netlist of boxes", "control logic"};

/// The words that may start a statement.
static SmallVector<StringRef> wordsOf(Dialect In) {
  if (In == InLogic) {
    SmallVector<StringRef> Words{"rules", "die"};
    append_range(Words, LogicReader::words());
    return Words;
  }
  SmallVector<StringRef> Words{"channel", "placed", "congestion", "die"};
  if (In == InBoxes) {
    Words.append({"box", "junction"});
    append_range(Words, BoxReader::words());
    return Words;
  }
  Words.append({"mixer", "chamber", "heater", "detector", "filter",
                "independent", "near", "rules", "valve", "control", "step",
                "limit"});
  append_range(Words, LogicReader::words());
  if (In == InChip)
    Words.append({"inlet", "outlet", "switch", "parallel", "fix", "edge", "row",
                  "clear"});
  else
    Words.append({"drive", "waste", "junction", "switch", "task", "loop",
                  "batch", "charge"});
  append_range(Words, In == InAssay ? ProtocolReader::words() : None);
  return Words;
}

namespace {
class ChipReader {
public:
  ChipReader(Design &D, const FrontendOptions &Options, Dialect Language,
             Catalogue &Known)
      : D(D), Options(Options), Known(Known), Eval(Errors, Known.work()),
        Modules("name", Eval, Errors),
        Protocol(D.Protocol ? std::make_unique<ProtocolReader>(D, Eval, Errors)
                            : nullptr),
        Layout(D, Modules, Protocol.get(), Eval, Errors), Language(Language) {}
  Evaluator &evaluator() { return Eval; }
  Error read(const Definition &File, Diagnostics &Diags);

private:
  void declare(const Statement &S, ModuleKind Kind);
  const Definition *subChipOf(const Statement &S) const;
  void instantiate(const Statement &S, const Definition &Chip,
                   Diagnostics &Diags);
  bool understands(const Statement &S);
  void readRules(const Statement &S);
  void connect(const Statement &S);
  void group(const Statement &S, GroupKind Kind);
  void use(const Statement &S);
  std::vector<ModuleId> lookUp(ArrayRef<Expr> Names,
                               std::optional<ModuleKind> Through = {});

  Design &D;
  const FrontendOptions &Options;
  Catalogue &Known;
  ErrorLog Errors;
  Evaluator Eval;
  SymbolTable Modules;
  std::unique_ptr<ProtocolReader> Protocol;
  LayoutReader Layout;
  BoxReader Boxes{D, Modules, Layout.channels(), Eval, Errors};
  LogicReader Logic{D, Eval, Errors};
  SubChips Instances{D, Modules, Eval, Errors};
  Dialect Language;
  SmallVector<StringRef> Words = wordsOf(Language);
};
} // namespace

void ChipReader::declare(const Statement &S, ModuleKind Kind) {
  Module M = readModule(Kind, S, Options.Pump.value_or(PumpKind::ThreePhase),
                        Eval, Errors);
  for (const Expr &Names : S.Lists[0])
    for (std::string &Name : Modules.declare(Names)) {
      M.Name = std::move(Name);
      M.Loc = Names.Loc;
      D.Modules.add(M);
    }
}

static std::optional<int64_t> readRule(RuleKind Kind, const Expr &E,
                                       Evaluator &Eval) {
  // The deck's own check refuses what is clamped here.
  auto Rounded = [](std::optional<double> Value, double Scale) {
    return Value ? std::optional<int64_t>(
                       std::llround(std::clamp(*Value * Scale, -1e15, 1e15)))
                 : std::nullopt;
  };
  switch (Kind) {
  case RuleKind::Distance:
    return Eval.length(E);
  case RuleKind::Count:
    return Eval.integer(E);
  case RuleKind::Ratio:
    return Rounded(Eval.quantity(E, Dimension::None), 1000);
  case RuleKind::Pressure:
    return Rounded(Eval.quantity(E, Dimension::Pressure), 1);
  case RuleKind::Time:
    return Eval.duration(E);
  case RuleKind::Process:
    return Eval.choice(E, keywords<Process>());
  }
  llvm_unreachable("unknown kind of rule");
}

void ChipReader::readRules(const Statement &S) {
  if (!S.Lists[0].empty())
    Errors.add(S.Loc, "'rules' takes no name");
  AttributeReader Attributes(S, Errors);
  for (const RuleField &Field : ruleFields())
    if (const Expr *E = Attributes.optional(Field.Name))
      if (std::optional<int64_t> Value = readRule(Field.Kind, *E, Eval))
        D.Deck.*Field.Value = *Value;
  // The pump keeps up with slower valves, unless it is told otherwise.
  if (!Attributes.optional("pump_phase"))
    D.Deck.PumpPhase = std::max(D.Deck.PumpPhase, D.Deck.SwitchingTime);
  Errors.add(D.Deck.validate(S.Loc));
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

const Definition *ChipReader::subChipOf(const Statement &S) const {
  const Definition *Found = Language == InChip &&
                                    S.Kind == Statement::Form::Command &&
                                    !is_contained(Words, S.Word)
                                ? Known.findOwn(S.Word)
                                : nullptr;
  return Found && Found->Kind == "chip" ? Found : nullptr;
}

void ChipReader::instantiate(const Statement &S, const Definition &Chip,
                             Diagnostics &Diags) {
  Design Inner;
  Inner.Deck = D.Deck;
  Errors.add(Known.within(Chip, S.Loc, [&] {
    ChipReader Reader(Inner, Options, InChip, Known);
    Reader.Eval.give(Eval.argumentsOf(S), Chip.Name, Chip.Body);
    return Reader.read(Chip, Diags);
  }));
  Instances.add(S, Inner);
}

void ChipReader::connect(const Statement &S) {
  int64_t Weight = UnitWeight;
  AttributeReader Attributes(S, Errors);
  if (const Expr *E = Attributes.optional("weight")) {
    double Value = Eval.quantity(*E, Dimension::None).value_or(1);
    if (Value < 0)
      Errors.add(E->Loc, "a weight cannot be negative");
    Weight = std::llround(Value * UnitWeight);
  }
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
        D.Connections.push_back({From, To, Weight, Names.front().Loc});
    // An unknown name has had its error as a target.
    if (&Names == &S.Lists.front() ||
        (&Names != &S.Lists.back() && Errors.empty()))
      Sources = lookUp(Names, ModuleKind::Outlet);
  }
}

void ChipReader::group(const Statement &S, GroupKind Kind) {
  AttributeReader None(S, Errors);
  if (S.Lists[0].empty())
    Errors.add(S.Loc, "expected a name after " + quote(S.Word));
  if (std::vector<ModuleId> Members = lookUp(S.Lists[0]); !Members.empty())
    D.Groups.push_back({Kind, std::move(Members), S.Loc});
}

void ChipReader::use(const Statement &S) {
  if (S.Kind == Statement::Form::Connect)
    return connect(S);
  if (std::optional<GroupKind> Kind = parseKeyword<GroupKind>(S.Word))
    return group(S, *Kind);
  if (is_contained(LayoutReader::words(), S.Word))
    Layout.read(S);
  if (subChipOf(S))
    return;
  Boxes.read(S);
  Logic.read(S);
  readConstraint(S, D, Modules, Eval, Errors);
}

bool ChipReader::understands(const Statement &S) {
  bool Connects = S.Kind == Statement::Form::Connect;
  if (Connects ? Language == InChip
               : is_contained(Words, S.Word) || subChipOf(S))
    return true;
  if (const Definition *Own = Known.findOwn(S.Word)) {
    Errors.add(S.Loc, "the " + Own->Kind + " " + quote(S.Word) +
                          " can only be used in a " +
                          (Own->Kind == "chip" ? "chip" : "circuit"));
    return false;
  }
  int Home = InChip;
  while (!Connects && Home <= InBoxes &&
         !is_contained(wordsOf(static_cast<Dialect>(Home)), S.Word))
    ++Home;
  if (Home <= InBoxes)
    Errors.add(S.Loc, (Connects ? "a connection" : quote(S.Word)) +
                          " belongs in " + Dialects[Home] + ", not in " +
                          Dialects[Language]);
  else
    Errors.add(S.Loc, "unknown statement " + quote(S.Word) +
                          didYouMean(S.Word, Words));
  return false;
}

Error ChipReader::read(const Definition &File, Diagnostics &Diags) {
  bool Understood = true;
  Eval.unroll(File.Body,
              [&](const Statement &S) { Understood &= understands(S); });
  // Otherwise every use of what a bad statement meant to declare is an error.
  if (Protocol && Understood)
    Protocol->read(File.Body, Modules);
  // Modules come first, so that a connection may stand before them.
  Eval.unroll(File.Body, [&](const Statement &S) {
    if (std::optional<ModuleKind> Kind = parseKeyword<ModuleKind>(S.Word))
      declare(S, *Kind);
    else if (const Definition *Chip = subChipOf(S))
      instantiate(S, *Chip, Diags);
    else if (S.Word == "rules")
      readRules(S);
  });
  if (Protocol)
    Protocol->bindDevices(Modules);
  if (Understood)
    Eval.unroll(File.Body, [&](const Statement &S) { use(S); });
  if (Errors.empty())
    Instances.reportUnusedPins();
  if (Protocol && Errors.empty())
    Errors.add(chooseMetering(D, Protocol->handling(), Options, Diags));
  if (Protocol && Errors.empty())
    Protocol->warnOfUnused(Diags);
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
  if (File->Kind == "assay") {
    D.Protocol.emplace();
    D.assay().Pump = Options.Pump.value_or(PumpKind::ThreePhase);
  } else if (File->Kind == "boxes") {
    D.Boxes.emplace();
  } else if (File->Kind != "chip" && File->Kind != "logic") {
    return errorAt(File->Loc,
                   "expected 'chip', 'assay', 'circuit' or 'part', not " +
                       quote(File->Kind));
  }
  ChipReader Reader(D, Options,
                    D.Protocol              ? InAssay
                    : D.Boxes               ? InBoxes
                    : File->Kind == "logic" ? InLogic
                                            : InChip,
                    Known);
  Reader.evaluator().define(Options.Defines, File->Body, Diags);
  return Known.within(*File, File->Loc,
                      [&] { return Reader.read(*File, Diags); });
}
