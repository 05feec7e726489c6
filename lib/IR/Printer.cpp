//===- Printer.cpp - The IR as text ---------------------------------------===//

#include "IR/Printer.h"
#include "IR/Printing.h"

using namespace llvm;
using namespace mfdc;

namespace {
class Printer {
public:
  Printer(const Design &D, raw_ostream &OS) : D(D), OS(OS) {
    for (const Module &M : D.Modules)
      Names.insert(M.Name);
    if (D.Protocol)
      for (const Operation &Op : D.assay().Operations)
        Names.insert(Op.Name);
  }
  void print();

private:
  std::string name(StringRef Name) const;
  std::string name(ModuleId M) const { return name(D.Modules[M].Name); }
  std::string name(ControlId C) const { return name(D.Controls[C].Name); }
  std::string name(ChannelId C) const { return name(D.Channels[C].Name); }
  std::string name(OperationId Op) const {
    return name(D.assay().Operations[Op].Name);
  }
  std::string name(BatchId B) const {
    return quoteUnlessPlain(D.assay().Batches[B].Name);
  }
  std::string name(LoopId L) const {
    return quoteUnlessPlain(D.assay().Loops[L].Name);
  }
  std::string name(const NetEnd &End) const;
  std::string name(TaskId T) const { return name(D.assay().Tasks[T].Name); }
  std::string name(const Endpoint &End) const;
  std::string name(const ValveRef &V) const {
    return V.Owner.isValid() ? name(V.Owner) + "." + quoteUnlessPlain(V.Name)
                             : name(V.Name);
  }
  std::string name(const Terminal &T) const {
    return name(T.Owner) +
           (T.Site.empty() ? "" : "." + quoteUnlessPlain(T.Site));
  }
  std::string name(Point P) const {
    return "(" + formatMicrometres(P.X) + ", " + formatMicrometres(P.Y) + ")";
  }
  template <typename T> std::string name(const std::vector<T> &Items) const {
    return "[" + names(Items) + "]";
  }
  template <typename T> std::string names(const std::vector<T> &Items) const {
    return join(map_range(Items, [&](const T &Item) { return name(Item); }),
                ", ");
  }

  void printRules();
  void printModule(const Module &M);
  void printInside(const Module &M);
  void printOperation(const Operation &Op);
  void printProtocol(const Assay &A);
  void printTask(const Task &T);
  void printBatches(const Assay &A);
  void printGrid(const BoxNetlist &B);
  void printNet(NetId Id);
  void printNetlist();
  void printConstraints(const Constraints &C);
  void printLayout();
  void printStep(const Step &S);
  void statement(const Twine &Head, const Attributes &A) {
    OS << "  " << Head << A.str() << ";\n";
  }

  const Design &D;
  raw_ostream &OS;
  StringSet<> Names;
};
} // namespace

std::string mfdc::quoteUnlessPlain(StringRef Name) {
  if (!Name.empty() && !isDigit(Name.front()) &&
      all_of(Name, [](char C) { return isAlnum(C) || C == '_'; }))
    return Name.str();
  std::string Text = "\"";
  for (char C : Name)
    Text += C == '"' || C == '\\' ? std::string{'\\', C} : std::string{C};
  return Text + "\"";
}

std::string Printer::name(StringRef Name) const {
  auto [Base, Rest] = Name.rsplit('[');
  int Index = 0;
  if (Rest.consume_back("]") && !Rest.getAsInteger(10, Index) &&
      Rest == std::to_string(Index) && !Base.empty() && !Names.contains(Base))
    return quoteUnlessPlain(Base) + "[" + Rest.str() + "]";
  return quoteUnlessPlain(Name);
}

std::string Printer::name(const Endpoint &End) const {
  if (!D.Modules[End.Node].isSwitch() && !D.Boxes)
    return name(End.Node);
  return name(End.Node) + "." + keyword(End.At.Towards).str() +
         (End.At.hasRow() || D.Boxes ? "[" + std::to_string(End.At.Row) + "]"
                                     : "");
}

void Printer::printRules() {
  Attributes A;
  for (const RuleField &Field : ruleFields())
    A.add(Field.Name, Field.text(D.Deck));
  OS << "  rules" << A.str(",\n         ") << ";\n";
}

void Printer::printModule(const Module &M) {
  Attributes A;
  if (!M.Black.Id.empty())
    A.add("id", quoteUnlessPlain(M.Black.Id));
  if (M.Kind == ModuleKind::Box)
    A.add("entity", quoteUnlessPlain(M.Black.Entity));
  if (M.isJunction() && M.Height != 0)
    A.add("height", formatLength(M.Height));
  if (M.isDevice() || M.Kind == ModuleKind::Box)
    A.add("width", formatLength(M.Width)).add("height", formatLength(M.Height));
  if (M.Black.IsUpright)
    A.add("upright", *M.Black.IsUpright ? "yes" : "no");
  if (M.Pump != PumpKind::None)
    A.add("pump", keyword(M.Pump));
  if (M.PumpValves != Module().PumpValves)
    A.add("pump_valves", Twine(M.PumpValves));
  if (M.PumpOn)
    A.add("pump_on", keyword(*M.PumpOn));
  if (M.HasSieve)
    A.add("sieve", "yes");
  if (M.HasTrap)
    A.add("trap", "yes");

  if (M.Place)
    A.add("at", formatPoint(M.Place->Offset));
  if (M.Place && M.Place->QuarterTurns)
    A.add("turn", Twine(90 * M.Place->QuarterTurns));
  StringRef Word = keyword(M.Kind);
  if (D.Protocol && M.Kind == ModuleKind::Inlet)
    Word = "input";
  if (D.Protocol && M.Kind == ModuleKind::Outlet)
    Word = "output";
  statement(Word + " " + name(M.Name), A);
  printInside(M);
}

void Printer::printInside(const Module &M) {
  for (const BoxPort &P : M.Black.Ports) {
    Attributes A;
    A.add("at", formatPoint(P.At)).add("layer", keyword(P.On));
    if (P.Towards)
      A.add("side", keyword(*P.Towards));
    statement("port " + name(M.Name) + "." + quoteUnlessPlain(P.Label), A);
  }
  for (const Figure &F : M.Black.Figures) {
    Attributes A;
    A.add("kind", keyword(F.Kind));
    if (!F.Name.empty())
      A.add("name", quoteUnlessPlain(F.Name));
    statement("figure " + name(M.Name),
              A.add("outline", name(F.Outline) + " um"));
  }
}

std::string Printer::name(const NetEnd &End) const {
  return name(End.Box) +
         (End.Port ? "." + quoteUnlessPlain(
                               D.Modules[End.Box].Black.Ports[*End.Port].Label)
                   : "");
}

void Printer::printGrid(const BoxNetlist &B) {
  Attributes A;
  A.add("pitch", formatLength(B.Pitch))
      .add("clearance", formatLength(B.Clearance))
      .add("unit", B.HasUnit ? "yes" : "no");
  if (B.IsCircuit)
    A.add("drawn", "yes");
  if (!B.Source.empty())
    A.add("source", quoteUnlessPlain(B.Source));
  OS << "  grid" << A.str(",\n        ") << ";\n";
}

void Printer::printNet(NetId Id) {
  const Net &N = D.boxes().Nets[Id];
  Attributes A;
  if (!N.Id.empty())
    A.add("id", quoteUnlessPlain(N.Id));
  A.add("layer", keyword(N.On))
      .add("width", formatLength(N.Width))
      .add("ends", name(N.Ends));
  std::vector<ModuleId> Valves = D.Modules.ids();
  erase_if(Valves, [&](ModuleId M) { return D.Modules[M].Black.Closes != Id; });
  if (!Valves.empty())
    A.add("valves", name(Valves));
  if (!N.Ways.empty())
    A.add("via", name(N.Ways));
  statement("net " + name(N.Name), A);
}

void Printer::printOperation(const Operation &Op) {
  Attributes A;
  if (Op.On.isValid())
    A.add("on", name(Op.On));
  if (Op.Start)
    A.add("start", formatTime(*Op.Start));
  if (Op.Delay)
    A.add("delay", formatTime(Op.Delay));
  std::vector<std::string> Operands;
  for (size_t I = 0; I != Op.Operands.size(); ++I)
    Operands.push_back((Op.Parts.empty() ? ""
                        : Op.Parts[I] == 1
                            ? "1 part of "
                            : formatExactly(Op.Parts[I]) + " parts of ") +
                       name(Op.Operands[I]));
  std::string Arguments = join(Operands, ", ");
  if (Op.Kind == OperationKind::Heat)
    Arguments += ", " + formatThousandths(Op.Temperature) + " C";
  statement("let " + name(Op.Name) + " = " + keyword(Op.Kind) + "(" +
                Arguments + ") for " + formatTime(Op.Time),
            A);
}

void Printer::printProtocol(const Assay &A) {
  Attributes Handling;
  Handling.add("metering", keyword(A.Meters));
  if (A.Meters == Metering::Timed)
    Handling.add("transport", formatTime(A.TransportTime))
        .add("flush", formatTime(A.FlushTime))
        .add("timing", A.KeepsTimes ? "given" : "physical")
        .add("wash", A.Washes ? "yes" : "no");
  statement("handling", Handling.add("pump", keyword(A.Pump)));
  for (const Budget &B : A.Budgets)
    statement("use " + Twine(B.Most) + " " + keyword(B.Kind), {});
  for (const Operation &Op : A.Operations)
    if (!Op.isInput())
      printOperation(Op);
    else if (!Op.On.isValid())
      statement("input " + name(Op.Name), {});
    else
      printModule(D.Modules[Op.On]);
  for (const Output &Out : A.Outputs) {
    if (name(Out.Outlet) != name(Out.Fluid))
      statement("let " + name(Out.Outlet) + " = " + name(Out.Fluid), {});
    printModule(D.Modules[Out.Outlet]);
  }
  Table<unsigned, Operation> Uses = A.uses();
  for (OperationId Op : A.Operations.ids())
    if (Uses[Op] == 0 && !A.Operations[Op].isInput())
      statement("discard " + name(Op), {});
  OS << '\n';
}

void Printer::printTask(const Task &T) {
  Attributes A;
  A.add("kind", keyword(T.Kind))
      .add("fluid", name(T.Fluid))
      .add("from", name(T.From));
  if (T.To.Owner.isValid())
    A.add("to", name(T.To));
  A.add("start", formatTime(T.Start));
  if (T.Delay)
    A.add("delay", formatTime(T.Delay));
  if (T.Drive.isValid())
    A.add("drive", name(T.Drive));
  if (T.Waste.isValid())
    A.add("waste", name(T.Waste));
  if (!T.Via.empty())
    A.add("via", name(T.Via));
  statement("task " + name(T.Name), A);
}

void Printer::printBatches(const Assay &A) {
  for (const Loop &L : A.Loops) {
    Attributes Shape;
    Shape.add("length", formatLength(L.Size))
        .add("side", keyword(L.On))
        .add("span", Twine(L.Span));
    if (L.HasBypass)
      Shape.add("bypass", "yes");
    statement("loop " + quoteUnlessPlain(L.Name), Shape);
  }
  for (BatchId Id : A.Batches.ids()) {
    const Batch &B = A.Batches[Id];
    Attributes Purpose;
    if (!B.Runs.empty())
      Purpose.add("runs", name(B.Runs));
    if (B.isDelivery())
      Purpose.add("outlet", name(B.Outlet));
    if (B.IsRinse)
      Purpose.add("rinse", "yes");
    statement("batch " + name(Id), Purpose);
    for (const Charge &C : B.Charges) {
      Attributes Source;
      Source.add(C.isStored() ? "from" : "port",
                 C.isStored() ? name(C.From) : name(C.Port));
      if (B.mixes())
        Source.add("parts", formatExactly(C.Parts));
      if (C.InRing)
        Source.add("ring", "yes");
      if (!C.Loops.empty())
        Source.add("loops", name(C.Loops));
      statement("  charge " + name(Id), Source);
    }
  }
}

void Printer::printNetlist() {
  for (const Module &M : D.Modules)
    if (!D.Protocol ||
        (M.Kind != ModuleKind::Inlet && M.Kind != ModuleKind::Outlet))
      printModule(M);
  OS << '\n';
  for (const Connection &C : D.Connections) {
    Attributes A;
    if (C.Weight != UnitWeight)
      A.add("weight", formatThousandths(C.Weight));
    statement(name(C.From) + " -> " + name(C.To), A);
  }
  for (const Group &G : D.Groups)
    statement(keyword(G.Kind) + " " + names(G.Members), {});
  for (const Bank &B : D.Boxes ? makeArrayRef(D.boxes().Banks) : None) {
    Attributes A;
    if (B.Pitch)
      A.add("pitch", formatLength(B.Pitch));
    if (B.IsUpright)
      A.add("upright", *B.IsUpright ? "yes" : "no");
    statement("bank " + names(B.Members), A);
  }
}

void Printer::printConstraints(const Constraints &C) {
  for (const Constraints::Fix &F : C.Fixes) {
    Attributes A;
    if (F.At)
      A.add("at", formatPoint(*F.At));
    if (F.QuarterTurns)
      A.add("turn", Twine(90 * *F.QuarterTurns));
    statement("fix " + name(F.Of), A);
  }
  for (const Constraints::Edge &E : C.Edges)
    statement("edge " + name(E.Port),
              Attributes().add("side", keyword(E.Towards)));
  for (const Constraints::Row &R : C.Rows)
    statement("row " + names(R.Ports),
              Attributes().add("pitch", formatLength(R.Pitch)));
  for (const Constraints::Clearing &Each : C.Clearings)
    statement("clear",
              Attributes()
                  .add("at", formatPoint(Each.Area.Low))
                  .add("size", formatPoint(Each.Area.High - Each.Area.Low)));
  if (C.Die)
    statement("limit", Attributes().add("die", formatPoint(*C.Die)));
  if (C.DieIsRelaxed)
    statement("limit", Attributes().add("relaxed", "yes"));
  if (C.MostPorts)
    statement("limit", Attributes().add("ports", Twine(*C.MostPorts)));
}

void Printer::printLayout() {
  if (D.PlacedBy)
    statement("placed", Attributes().add("by", keyword(*D.PlacedBy)));
  for (const Channel &C : D.Channels) {
    Attributes A;
    A.add("from", name(C.From)).add("to", name(C.To));
    if (C.On != Layer::Flow)
      A.add("layer", keyword(C.On));
    if (!C.Route.empty())
      A.add("route", name(C.Route) + " um");
    statement("channel " + name(C.Name), A);
  }
  if (D.Protocol)
    for (const Task &T : D.assay().Tasks)
      printTask(T);
  if (D.Boxes)
    for (NetId N : D.boxes().Nets.ids())
      printNet(N);
  for (const Valve &V : D.Valves)
    statement("valve " + name(V.Name),
              Attributes()
                  .add("on", name(D.Channels[V.On].Name))
                  .add("at", formatPoint(V.At)));
  for (const ControlNet &Net : D.Controls) {
    Attributes A;
    A.add("valves", name(Net.Valves));
    if (Net.Punch)
      A.add("punch", formatPoint(*Net.Punch));
    if (Net.Exit)
      A.add("exit", formatPoint(*Net.Exit));
    if (!Net.Line.empty())
      A.add("line", quoteUnlessPlain(Net.Line));
    if (!Net.Gate.empty())
      A.add("gate", quoteUnlessPlain(Net.Gate));
    if (Net.end() || !Net.Wires.empty())
      A.add("wires", name(Net.Wires) + " um");
    statement("control " + name(Net.Name), A);
  }
  if (!D.Congested.Flow.empty())
    statement("congestion",
              Attributes().add("flow", name(D.Congested.Flow) + " um"));
  if (!D.Congested.Control.empty())
    statement("congestion",
              Attributes().add("control", name(D.Congested.Control) + " um"));
  if (D.Die)
    statement("die", Attributes().add("size", formatPoint(*D.Die)));
}

void Printer::printStep(const Step &S) {
  Attributes A;
  A.add("duration", formatTime(S.Time));
  if (S.Serves.isValid())
    A.add("batch", name(S.Serves));
  if (!S.Tasks.empty())
    A.add("tasks", name(S.Tasks));
  if (!S.Running.empty())
    A.add("running", name(S.Running));
  if (!S.Flows.empty())
    A.add("flows", name(S.Flows));
  if (!S.Mixing.empty())
    A.add("mixing", name(S.Mixing));
  if (!S.Cycling.empty())
    A.add("cycling", name(S.Cycling));
  A.add("pressurised", name(S.Pressurised));
  if (!S.DontCare.empty())
    A.add("dont_care", name(S.DontCare));
  statement("step", A);
}

void Printer::print() {
  OS << "format " << FormatVersion
     << (D.Protocol        ? ";\nassay "
         : D.Boxes         ? ";\nboxes "
         : D.isLogicOnly() ? ";\nlogic "
                           : ";\nchip ")
     << quoteUnlessPlain(D.Name) << " {\n";
  if (D.Boxes)
    printGrid(D.boxes());
  else
    printRules();
  OS << '\n';
  if (D.Protocol)
    printProtocol(D.assay());
  printNetlist();
  if (D.Protocol)
    printBatches(D.assay());
  printConstraints(D.Demanded);
  if (!D.Channels.empty())
    OS << '\n';
  printLayout();
  if (!D.Steps.empty())
    OS << '\n';
  for (const Step &S : D.Steps)
    printStep(S);
  if (D.Logic)
    printLogic(*D.Logic, OS);
  OS << "}\n";
}

void mfdc::print(const Design &D, raw_ostream &OS) { Printer(D, OS).print(); }
