//===- CircuitReader.cpp - Circuits of parts in .mfd ----------------------===//
//
// A circuit is built as it is written: a connection is a plain channel, and the
// only valves are those that the user places and wires.
//
//===----------------------------------------------------------------------===//

#include "Frontend/Circuit/CircuitReader.h"
#include "Frontend/Circuit/Finish.h"
#include "Frontend/Circuit/PartReader.h"
#include "Frontend/Mfd/AttributeReader.h"
#include "Frontend/Mfd/ProgramReader.h"
#include "Frontend/Mfd/StatementReader.h"
#include "Frontend/Mfd/SymbolTable.h"

using namespace llvm;
using namespace mfdc;

namespace {
/// An end of a connection, before its layer is known.
struct Target {
  ModuleId Box;
  std::optional<unsigned> Pin;
};

class CircuitReader {
public:
  CircuitReader(Catalogue &Known, Design &D)
      : Eval(Errors, Known.work()), Known(Known), D(D) {}
  Error read(const Definition &Circuit, SMLoc Use);

  ErrorLog Errors;
  Evaluator Eval;
  /// The widths of flow and control channels that name none.
  std::array<Length, 2> Widths{UnstatedWidth, UnstatedWidth};
  /// Whether the circuit is inside another.
  bool IsInner = false;

private:
  void declare(const Statement &S);
  void addParts(const Statement &S, const Definition &Part);
  void addCircuits(const Statement &S, const Definition &Circuit);
  void copy(const Design &Inner, const std::string &Prefix, SMLoc Loc);
  void readWidths(const Statement &S);
  void readRules(const Statement &S);
  void addText(const Statement &S);
  /// Whether a statement is this one, and no use of a definition of that name.
  bool is(const Statement &S, StringRef Word) const {
    return S.Word == Word && !Known.findOwn(Word);
  }
  std::vector<Target> lookUp(ArrayRef<Expr> Names);
  std::vector<Terminal> stopsOf(const Expr &Name);
  NetEnd endAt(const Target &T, StringRef Usual) const;
  void connect(const Statement &S);

  Catalogue &Known;
  Design &D;
  Scope In{D, DesignKind::Circuit, Eval, Errors};
  SymbolTable &Modules = In.Modules;
  SymbolTable Circuits{"name", Eval, Errors};
};
} // namespace

void CircuitReader::addParts(const Statement &S, const Definition &Part) {
  Expected<BoxInfo> Inside =
      drawPart(Part, Eval.argumentsOf(S, {"upright"}), S.Loc, Known);
  if (!Inside)
    return Errors.add(Inside.takeError());
  for (const Attribute &A : S.Attributes)
    if (A.Name == "upright")
      Inside->IsUpright = Eval.flag(&A.Value);
  for (const Expr &List : S.Lists[0])
    for (std::string &Name : Modules.declare(List))
      D.Modules.add(boxModule(std::move(Name), *Inside, List.Loc));
}

void CircuitReader::copy(const Design &Inner, const std::string &Prefix,
                         SMLoc Loc) {
  size_t FirstModule = D.Modules.size(), FirstNet = D.boxes().Nets.size();
  for (Module M : Inner.Modules) {
    M.Name = Prefix + "." + M.Name;
    if (M.Black.Closes.isValid())
      M.Black.Closes = NetId(FirstNet + M.Black.Closes.index());
    if (Modules.declare({Expr::Form::Name, Loc, M.Name, {}}).empty())
      return;
    D.Modules.add(std::move(M));
  }
  for (Net N : Inner.boxes().Nets) {
    N.Name = Prefix + "." + N.Name;
    for (NetEnd &End : N.Ends)
      End.Box = ModuleId(FirstModule + End.Box.index());
    D.boxes().Nets.add(std::move(N));
  }
  for (Bank B : Inner.boxes().Banks) {
    for (ModuleId &M : B.Members)
      M = ModuleId(FirstModule + M.index());
    D.boxes().Banks.push_back(std::move(B));
  }
}

void CircuitReader::addCircuits(const Statement &S, const Definition &Circuit) {
  Design Inner;
  CircuitReader Reader(Known, Inner);
  Reader.Widths = Widths;
  Reader.IsInner = true;
  Reader.Eval.give(Eval.argumentsOf(S), Circuit.Name, Circuit.Body);
  Errors.add(Reader.read(Circuit, S.Loc));
  for (const Expr &List : S.Lists[0])
    for (const std::string &Name : Circuits.declare(List))
      if (Errors.empty() &&
          Eval.spend(static_cast<int64_t>(Inner.boxes().Nets.size()), S.Loc))
        copy(Inner, Name, List.Loc);
}

void CircuitReader::readWidths(const Statement &S) {
  AttributeReader Attributes(S, circuitStatements(), Errors);
  for (auto [Word, Width] : zip(keywords<Layer>(), Widths))
    if (const Expr *E = Attributes.get(Word))
      Width = Eval.length(*E).value_or(Width);
}

void CircuitReader::readRules(const Statement &S) {
  FieldReader Fields(In, S, D.Deck);
  if (hasItsNames(S, Errors))
    Errors.add(D.Deck.validate(S.Loc));
  D.boxes().HasRules = true;
}

void CircuitReader::addText(const Statement &S) {
  AttributeReader A(S, circuitStatements(), Errors);
  const Expr *Words = A.get("words"), *Height = A.get("height"),
             *On = A.get("layer");
  for (const Expr &List : S.Lists[0])
    for (std::string &Name : Modules.declare(List)) {
      Expected<BoxInfo> Inside = drawText(
          Words ? Eval.text(*Words) : Name,
          Height ? Eval.length(*Height).value_or(0) : DefaultFontSize,
          static_cast<Layer>(
              On ? Eval.choice(*On, {"flow", "control"}).value_or(0) : 0),
          S.Loc);
      if (!Inside)
        return Errors.add(Inside.takeError());
      D.Modules.add(boxModule(std::move(Name), std::move(*Inside), List.Loc));
    }
}

void CircuitReader::declare(const Statement &S) {
  const bool IsProgram = S.Kind == Statement::Form::Program;
  if (IsInner && (is(S, "rules") || is(S, "feed") || IsProgram))
    return Errors.add(S.Loc,
                      quote(S.Word) + " belongs in the outermost circuit");
  if (is(S, "rules"))
    return readRules(S);
  if (is(S, "text"))
    return addText(S);
  if (S.Kind == Statement::Form::Connect || S.Word == "bank" || is(S, "feed") ||
      IsProgram)
    return;
  if (S.Word == "channels")
    return readWidths(S);
  const Definition *Found = Known.find(S.Word);
  if (!Found)
    return Errors.add(
        S.Loc, "unknown part " + quote(S.Word) +
                   (parseKeyword<ModuleKind>(S.Word)
                        ? "; that is a module of a chip, and a circuit has "
                          "parts such as 'port' and 'serpentine_mixer'"
                        : didYouMean(S.Word, Known.names())));
  if (Found->Kind == "chip")
    return Errors.add(S.Loc, "the chip " + quote(S.Word) +
                                 " can only be used in a chip");
  if (S.Lists[0].empty())
    return Errors.add(S.Loc, "expected a name after " + quote(S.Word));
  for (const Expr &List : S.Lists[0])
    if ((Found->Kind == "part" ? Circuits : Modules).has(List.Text))
      return Errors.add(List.Loc, quote(List.Text) + " is already declared");
  Found->Kind == "part" ? addParts(S, *Found) : addCircuits(S, *Found);
}

std::vector<Target> CircuitReader::lookUp(ArrayRef<Expr> Names) {
  const std::vector<std::string> None;
  std::vector<Target> Found;
  for (const Expr &Name : Names) {
    bool IsMember = Name.Kind == Expr::Form::Member;
    const Expr &Owner = IsMember ? Name.Operands[0] : Name;
    const std::vector<std::string> Members =
        IsMember ? Eval.spell(Name.Operands[1]).value_or(None) : None;
    if (Circuits.has(Owner.Text)) {
      if (!IsMember)
        Errors.add(Name.Loc, "expected a part of the circuit " +
                                 quote(Owner.Text) + ", such as " + Owner.Text +
                                 ".in");
      for (const std::string &Instance : Eval.spell(Owner).value_or(None))
        for (const std::string &Member : Members)
          for (unsigned Number :
               Modules.lookUp({Expr::Form::Name,
                               Name.Loc,
                               (Instance + "." + Twine(Member)).str(),
                               {}}))
            Found.push_back({ModuleId(Number), std::nullopt});
      continue;
    }
    for (unsigned Number : Modules.lookUp(Owner)) {
      const Module &M = D.Modules[ModuleId(Number)];
      if (!IsMember)
        Found.push_back({ModuleId(Number), std::nullopt});
      SmallVector<StringRef> Labels(map_range(
          M.Black.Ports, [](const BoxPort &P) { return StringRef(P.Label); }));
      for (const std::string &Label : Members)
        if (is_contained(Labels, Label))
          Found.push_back(
              {ModuleId(Number), find(Labels, Label) - Labels.begin()});
        else
          Errors.add(Name.Loc, quote(M.Name) + " has no pin " + quote(Label) +
                                   didYouMean(Label, Labels));
    }
  }
  return Found;
}

/// A program names parts, and the punches within them.
std::vector<Terminal> CircuitReader::stopsOf(const Expr &Name) {
  const bool IsPunch =
      Name.Kind == Expr::Form::Member && !Circuits.has(Name.Operands[0].Text);
  const std::vector<std::string> Punches =
      IsPunch
          ? Eval.spell(Name.Operands[1]).value_or(std::vector<std::string>())
          : std::vector<std::string>{""};
  std::vector<Terminal> Stops;
  for (const Target &T : lookUp(IsPunch ? Name.Operands[0] : Name))
    for (const std::string &Punch : Punches)
      Stops.push_back({{}, D.nameOf(Terminal{T.Box, Punch})});
  return Stops;
}

/// With no pin named, a part's only pin, or else the one with the usual name.
/// An end with no pin is left to be reported.
NetEnd CircuitReader::endAt(const Target &T, StringRef Usual) const {
  ArrayRef<BoxPort> Pins = D.Modules[T.Box].Black.Ports;
  for (unsigned I = 0; !T.Pin && I != Pins.size(); ++I)
    if (Pins.size() == 1 || Pins[I].Label == Usual)
      return {T.Box, I};
  return {T.Box, T.Pin};
}

void CircuitReader::connect(const Statement &S) {
  AttributeReader Attributes(S, circuitStatements(), Errors);
  const Expr *Width = Attributes.get("width"), *Valve = Attributes.get("valve");
  size_t Before = D.boxes().Nets.size();
  std::vector<Target> Sources = lookUp(S.Lists.front());
  for (const std::vector<Expr> &Names : drop_begin(S.Lists)) {
    std::vector<Target> Sinks = lookUp(Names);
    if (Sinks.empty() ||
        !Eval.spend(static_cast<int64_t>(Sources.size() * Sinks.size()), S.Loc))
      return;
    if (Sources.size() > 1 && Sinks.size() > 1)
      return Errors.add(S.Loc,
                        "this would join all these pins to each other; use "
                        "'for' to join them in pairs, or a 'node' to join all");
    for (const Target &Source : Sources) {
      Net N;
      N.Loc = Names.front().Loc;
      N.Ends.push_back(endAt(Source, "out"));
      for (const Target &Sink : Sinks)
        N.Ends.push_back(endAt(Sink, "in"));
      for (const NetEnd &End : N.Ends) {
        const Module &M = D.Modules[End.Box];
        if (!End.Port)
          return Errors.add(N.Loc, "say which pin of " + quote(M.Name) +
                                       " is meant" +
                                       (M.Black.Ports.empty() ? "; it has none"
                                        : StringRef(M.Name).contains('.')
                                            ? "; give its circuit a 'node' on "
                                              "that pin, and name the node"
                                            : ", such as " + M.Name + "." +
                                                  M.Black.Ports.front().Label));
        Layer On = M.Black.Ports[*End.Port].On;
        if (&End != N.Ends.data() && On != N.On)
          return Errors.add(
              N.Loc, "a channel cannot join the flow and control layers");
        N.On = On;
      }
      N.Name =
          D.Modules[Source.Box].Name + "_" + D.Modules[Sinks.front().Box].Name;
      N.Width = Width ? Eval.length(*Width).value_or(0)
                      : Widths[N.On == Layer::Control];
      D.boxes().Nets.add(std::move(N));
    }
    Sources = std::move(Sinks);
  }
  std::optional<unsigned> Number =
      Valve ? Modules.lookUpOne(*Valve) : std::nullopt;
  if (!Number || !Errors.empty())
    return;
  if (const Module &M = D.Modules[ModuleId(*Number)];
      none_of(M.Black.Figures,
              [](const Figure &F) { return F.Kind == FigureKind::Membrane; }))
    return Errors.add(Valve->Loc, quote(M.Name) + " is not a valve");
  NetId &Closes = D.Modules[ModuleId(*Number)].Black.Closes;
  if (D.boxes().Nets.size() != Before + 1 || Closes.isValid() ||
      D.boxes().Nets.back().On != Layer::Flow)
    return Errors.add(
        Valve->Loc,
        "a valve sits on exactly one connection, of the flow layer");
  Closes = NetId(Before);
}

Error CircuitReader::read(const Definition &Circuit, SMLoc Use) {
  D.Boxes.emplace().IsCircuit = true;
  return Known.within(Circuit, Use, [&] {
    // Parts come first, so that a connection may stand before them.
    Eval.unroll(Circuit.Body, [&](const Statement &S) {
      if (S.Kind == Statement::Form::Let)
        Eval.let(S);
      else if (Errors.empty())
        declare(S);
    });
    if (Errors.empty())
      Eval.unroll(Circuit.Body, [&](const Statement &S) {
        if (S.Kind == Statement::Form::Let)
          Eval.let(S);
        else if (S.Kind == Statement::Form::Connect)
          connect(S);
        else if (S.Kind == Statement::Form::Program)
          readProgram(S, In, [&](const Expr &Name) { return stopsOf(Name); });
        else if (S.Word == "bank" || is(S, "feed"))
          readStatement(S, In);
      });
    return Errors.take();
  });
}

Error mfdc::readCircuit(const Definition &Main, ArrayRef<std::string> Defines,
                        Catalogue &Known, Design &D, Diagnostics &Diags) {
  CircuitReader Reader(Known, D);
  Reader.Eval.define(Defines, Main.Body, Diags);
  if (Main.Kind == "circuit")
    return Reader.read(Main, Main.Loc);
  std::vector<Argument> Values = Reader.Eval.definedValues();
  if (!Reader.Errors.empty())
    return Reader.Errors.take();
  Expected<BoxInfo> Inside = drawPart(Main, Values, Main.Loc, Known);
  if (!Inside)
    return Inside.takeError();
  D.Boxes.emplace().IsCircuit = true;
  D.Modules.add(boxModule(Main.Name, std::move(*Inside), Main.Loc));
  return Error::success();
}
