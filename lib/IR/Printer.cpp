//===- Printer.cpp - The IR as text ---------------------------------------===//

#include "IR/Printer.h"
#include "IR/AttributePrinter.h"
#include "IR/KindStructure.h"

using namespace llvm;
using namespace mfdc;

namespace {
class Printer : AttributePrinter {
public:
  Printer(const Design &D, raw_ostream &OS)
      : AttributePrinter(D), D(D), OS(OS) {}
  void print();

private:
  template <typename... Items>
  void statement(const Twine &Head, const Items &...Each) {
    OS << "  " << Head << attributesOf(", ", Each...) << ";\n";
  }
  /// With a line for each attribute.
  template <typename Item> void tallStatement(StringRef Word, const Item &Own) {
    OS << "  " << Word
       << attributesOf(",\n" + std::string(Word.size() + 4, ' '), Own)
       << ";\n\n";
  }
  std::string names(const std::vector<ModuleId> &Members) const {
    return list(as::Name(), Members);
  }

  void printModule(const Module &M, StringRef Word);
  void printOperation(const Operation &Op);
  void printConnections();
  void printSections(const Assay &A);
  void printAssay(const Assay &A);
  void printConstraints(const Constraints &C);
  void printLayout();
  void printLogic(const ControlLogic &L);

  const Design &D;
  raw_ostream &OS;
};
} // namespace

static Placement placementOf(const Module &M) {
  Placement Where;
  if (M.Place)
    Where.At = M.Place->Offset;
  if (M.Place && M.Place->QuarterTurns)
    Where.Degrees = 90 * M.Place->QuarterTurns;
  return Where;
}

void Printer::printModule(const Module &M, StringRef Word) {
  statement(Word + " " + name(M.Name), M, placementOf(M));
  for (const BoxPort &P : M.Black.Ports)
    statement("port " + name(M.Name) + "." + quoteUnlessPlain(P.Label), P);
  for (const Figure &F : M.Black.Figures)
    statement("figure " + name(M.Name), F);
  for (const BankMember &Each : M.Black.Members)
    statement("member " + name(M.Name), Each);
}

void Printer::printOperation(const Operation &Op) {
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
            Op);
}

void Printer::printConnections() {
  OS << '\n';
  for (const Connection &C : D.Connections)
    statement(name(C.From) + " -> " + name(C.To), C);
  for (const Group &G : D.Groups)
    statement(keyword(G.Kind) + " " + names(G.Members));
  for (const Cell &C : D.Cells)
    statement("cell " + quoteUnlessPlain(C.Name), C);
  for (const Array &A : D.Arrays)
    statement("array " + quoteUnlessPlain(A.Name), A);
}

void Printer::printSections(const Assay &A) {
  Table<SectionWithMembers, Section> All(A.Sections.size());
  for (auto [Own, S] : zip(All, A.Sections)) {
    static_cast<Section &>(Own) = S;
    for (const Tie &T : S.Ties) {
      Own.Gives.push_back(T.Own);
      Own.For.push_back(T.Other);
    }
    if (S.If) {
      Own.Test = *S.If;
      (S.If->IsAbove ? Own.Above : Own.Below) = S.If->Threshold;
    }
  }
  for (OperationId Id : A.Operations.ids())
    if (const SectionId In = A.Operations[Id].In; In.isValid())
      All[In].Runs.push_back(Id);
  for (const Output &Out : A.Outputs)
    if (Out.In.isValid())
      All[Out.In].Outlets.push_back(Out.Outlet);
  for (const SectionWithMembers &S : All)
    statement("section " + quoteUnlessPlain(S.Name), S);
}

void Printer::printAssay(const Assay &A) {
  statement("handling", A);
  if (A.Held)
    statement("hold " + formatThousandths(*A.Held) + " C");
  for (const Budget &B : A.Budgets)
    statement("use " + Twine(B.Most) + " " + keyword(B.Kind));
  for (const Operation &Op : A.Operations)
    if (!Op.isInput())
      printOperation(Op);
    else
      statement("input " + name(Op.Name), Op,
                Op.On.isValid() ? placementOf(D.Modules[Op.On]) : Placement());
  for (const Output &Out : A.Outputs) {
    if (name(Out.Outlet) != name(Out.Fluid))
      statement("let " + name(Out.Outlet) + " = " + name(Out.Fluid));
    printModule(D.Modules[Out.Outlet], "output");
  }
  Table<unsigned, Operation> Uses = A.uses();
  for (OperationId Op : A.Operations.ids())
    if (Uses[Op] == 0 && !A.Operations[Op].isInput())
      statement("discard " + name(Op));
  printSections(A);
  OS << '\n';

  for (const Module &M : D.Modules)
    if (M.Kind != ModuleKind::Inlet && M.Kind != ModuleKind::Outlet)
      printModule(M, keyword(M.Kind));
  printConnections();
  if (A.Plated) {
    statement("wells", *A.Plated);
    for (const Well &W : A.Plated->Wells)
      statement("  well", W);
  }
  for (const Loop &L : A.Loops)
    statement("loop " + quoteUnlessPlain(L.Name), L);
  for (const Batch &B : A.Batches) {
    statement("batch " + quoteUnlessPlain(B.Name), B);
    for (const Charge &C : B.Charges)
      statement("  charge " + quoteUnlessPlain(B.Name),
                ChargeInBatch{C, B.mixes()});
  }
}

void Printer::printConstraints(const Constraints &C) {
  for (const Constraints::Fix &F : C.Fixes)
    statement("fix " + name(F.Of),
              Placement{F.At, F.QuarterTurns
                                  ? std::optional<int64_t>(90 * *F.QuarterTurns)
                                  : std::nullopt});
  for (const Constraints::Edge &E : C.Edges)
    statement("edge " + name(E.Port), E);
  for (const Constraints::Row &R : C.Rows)
    statement("row " + names(R.Ports), R);
  for (const Constraints::Clearing &Each : C.Clearings)
    statement("clear", Area{Each.Area.Low, Each.Area.High - Each.Area.Low});
  if (C.Die)
    statement("limit", Limits{C.Die, {}, false});
  if (C.Arranged)
    statement("arrange", *C.Arranged);
  if (C.DieIsRelaxed)
    statement("limit", Limits{{}, {}, true});
  if (C.MostPorts)
    statement("limit", Limits{{}, C.MostPorts, false});
  if (C.MostInlets)
    statement("limit", Limits{{}, {}, false, C.MostInlets});
}

void Printer::printLayout() {
  OS << (D.Channels.empty() ? "" : "\n");
  if (D.PlacedBy)
    statement("placed", *D.PlacedBy);
  for (const Channel &C : D.Channels)
    statement("channel " + name(C.Name), C);
  for (const Task &T : D.tasks())
    statement("task " + name(T.Name), T);
  for (NetId Id : D.nets().ids()) {
    NetWithValves N{D.nets()[Id], D.Modules.ids()};
    erase_if(N.Valves,
             [&](ModuleId M) { return D.Modules[M].Black.Closes != Id; });
    statement("net " + name(N.Name), N);
  }
  for (const Valve &V : D.Valves)
    statement("valve " + name(V.Name), V);
  for (const ControlNet &Net : D.Controls)
    statement("control " + name(Net.Name), Net);
  for (const Bundle &B : D.Bundles)
    statement("bundle", B);
  if (!D.Congested.Flow.empty())
    statement("congestion", Congestion{D.Congested.Flow, {}});
  if (!D.Congested.Control.empty())
    statement("congestion", Congestion{{}, D.Congested.Control});
  if (D.Die)
    statement("die", DieSize{*D.Die});
  OS << (D.Steps.empty() ? "" : "\n");
  if (D.Settling != 0)
    statement("settling", SettlingTime{D.Settling});
  for (const Step &S : D.Steps)
    statement("step", S);
}

void Printer::printLogic(const ControlLogic &L) {
  auto PrintAll = [&](StringRef Word, const auto &Items) {
    for (const auto &Item : Items)
      statement(Word, Item);
  };
  statement("multiplexer", L);
  PrintAll("state", L.States);
  PrintAll("switching", L.Switchings);
  PrintAll("combination", L.Combinations);
  PrintAll("path", L.Paths);
  PrintAll("slice", L.Slices);
}

void Printer::print() {
  OS << "format " << FormatVersion << ";\n"
     << structureOf(D).facts().Keyword << ' ' << quoteUnlessPlain(D.Name)
     << " {\n";
  const bool HasBoxes = isFor(kinds::Boxes);
  if (HasBoxes)
    tallStatement("grid", D.boxes());
  if (!HasBoxes || D.boxes().HasRules)
    tallStatement("rules", D.Deck);
  if (isFor(kinds::Assays)) {
    printAssay(D.assay());
  } else {
    for (const Module &M : D.Modules)
      printModule(M, keyword(M.Kind));
    printConnections();
  }
  for (const Bank &B : HasBoxes ? makeArrayRef(D.boxes().Banks) : None)
    statement("bank " + names(B.Members), B);
  for (const Supply &S : HasBoxes ? makeArrayRef(D.boxes().Supplies) : None)
    statement("feed " + name(S.Port), S);
  printConstraints(D.Demanded);
  printPrograms(D, OS);
  printLayout();
  if (D.Logic)
    printLogic(*D.Logic);
  OS << "}\n";
}

void mfdc::print(const Design &D, raw_ostream &OS) { Printer(D, OS).print(); }
