//===- BoxReader.cpp - The IR of black boxes ------------------------------===//

#include "Frontend/Mfd/BoxReader.h"

using namespace llvm;
using namespace mfdc;

ArrayRef<StringRef> BoxReader::words() {
  static const StringRef Words[] = {"grid", "port", "net", "figure", "bank"};
  return Words;
}

Layer BoxReader::layer(const Expr *E) {
  return static_cast<Layer>(
      E ? Eval.choice(*E, keywords<Layer>().drop_back()).value_or(0) : 0);
}

void BoxReader::readGrid(AttributeReader &Attributes) {
  BoxNetlist &B = D.boxes();
  if (const Expr *E = Attributes.required("pitch"))
    B.Pitch = Eval.length(*E).value_or(0);
  if (const Expr *E = Attributes.required("clearance"))
    B.Clearance = Eval.length(*E).value_or(0);
  if (const Expr *E = Attributes.optional("unit"))
    B.HasUnit = Eval.choice(*E, {"yes", "no"}) == 0U;
  B.IsCircuit = Eval.flag(Attributes.optional("drawn")).value_or(false);
  if (const Expr *E = Attributes.optional("source"))
    B.Source = Eval.text(*E);
}

void BoxReader::readPort(const Statement &S, AttributeReader &Attributes) {
  const Expr &Name = S.Lists[0][0], *At = Attributes.required("at");
  Layer On = layer(Attributes.optional("layer"));
  std::optional<Side> Towards = Eval.keyword<Side>(Attributes.optional("side"));
  if (Name.Kind != Expr::Form::Member)
    return Errors.add(Name.Loc,
                      "expected a box and a label, such as mixer.\"1\"");
  if (std::optional<unsigned> Box = Modules.lookUpOne(Name.Operands[0]);
      Box && At)
    D.Modules[ModuleId(*Box)].Black.Ports.push_back(
        {Eval.text(Name.Operands[1]), Eval.point(*At).value_or(Point()), On,
         Towards});
}

void BoxReader::readFigure(const Statement &S, AttributeReader &Attributes) {
  Figure F{Eval.keyword<FigureKind>(Attributes.required("kind"))
               .value_or(FigureKind::Room),
           {}};
  if (const Expr *E = Attributes.required("outline"))
    F.Outline = Eval.points(*E);
  if (const Expr *E = Attributes.optional("name"))
    F.Name = Eval.text(*E);
  if (std::optional<unsigned> Box = Modules.lookUpOne(S.Lists[0][0]))
    D.Modules[ModuleId(*Box)].Black.Figures.push_back(std::move(F));
}

Bank mfdc::readBank(const Statement &S, SymbolTable &Modules, Evaluator &Eval,
                    ErrorLog &Errors) {
  Bank B;
  B.Loc = S.Loc;
  AttributeReader Attributes(S, Errors);
  if (const Expr *E = Attributes.optional("pitch"))
    B.Pitch = Eval.length(*E).value_or(0);
  B.IsUpright = Eval.flag(Attributes.optional("upright"));
  for (const Expr &Name : S.Lists[0])
    for (unsigned Number : Modules.lookUp(Name))
      B.Members.emplace_back(Number);
  return B;
}

void BoxReader::readNet(const Statement &S, AttributeReader &Attributes) {
  Net N;
  N.Loc = S.Loc;
  N.On = layer(Attributes.optional("layer"));
  if (const Expr *E = Attributes.optional("id"))
    N.Id = Eval.text(*E);
  if (const Expr *E = Attributes.required("width"))
    N.Width = Eval.length(*E).value_or(0);
  auto ForEach = [&](const Expr *List, function_ref<void(const Expr &)> Visit) {
    if (List)
      Eval.forEachItem(*List,
                       [&](const Expr &Item, const Unit *) { Visit(Item); });
  };
  ForEach(Attributes.required("ends"), [&](const Expr &E) {
    bool HasPort = E.Kind == Expr::Form::Member;
    std::optional<unsigned> Box =
        Modules.lookUpOne(HasPort ? E.Operands[0] : E);
    if (!Box)
      return;
    NetEnd &End = N.Ends.emplace_back(NetEnd{ModuleId(*Box), std::nullopt});
    ArrayRef<BoxPort> Ports = D.Modules[End.Box].Black.Ports;
    if (HasPort)
      End.Port = find_if(Ports,
                         [&](const BoxPort &P) {
                           return P.Label == E.Operands[1].Text;
                         }) -
                 Ports.begin();
  });
  ForEach(Attributes.optional("valves"), [&](const Expr &E) {
    if (std::optional<unsigned> Box = Modules.lookUpOne(E))
      D.Modules[ModuleId(*Box)].Black.Closes = NetId(D.boxes().Nets.size());
  });
  ForEach(Attributes.optional("via"), [&](const Expr &Way) {
    N.Ways.emplace_back();
    ForEach(&Way, [&](const Expr &E) {
      N.Ways.back().emplace_back(Channels.lookUpOne(E).value_or(0));
    });
  });
  for (std::string &Name : Nets.declare(S.Lists[0][0])) {
    N.Name = std::move(Name);
    D.boxes().Nets.add(N);
  }
}

void BoxReader::read(const Statement &S) {
  if (!is_contained(words(), S.Word))
    return;
  if (S.Word == "bank")
    return D.boxes().Banks.push_back(readBank(S, Modules, Eval, Errors));
  bool HasName = S.Word != "grid";
  if (S.Lists[0].size() != (HasName ? 1 : 0))
    return Errors.add(S.Loc, quote(S.Word) + (HasName ? " takes one name"
                                                      : " takes no name"));
  AttributeReader Attributes(S, Errors);
  if (S.Word == "port")
    readPort(S, Attributes);
  else if (S.Word == "figure")
    readFigure(S, Attributes);
  else if (S.Word == "net")
    readNet(S, Attributes);
  else
    readGrid(Attributes);
}
