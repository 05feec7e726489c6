//===- StatementReader.cpp - What passes write, and constraints -----------===//

#include "Frontend/Mfd/StatementReader.h"
#include "llvm/ADT/StringMap.h"

using namespace llvm;
using namespace mfdc;

/// An item with the place and the attributes of S.
template <typename T> static T itemOf(const Statement &S, Scope &In) {
  T Item{};
  Item.Loc = S.Loc;
  FieldReader Fields(In, S, Item);
  return Item;
}

/// Adds a copy of Item under each new name that S has.
template <typename T>
static void declareAll(const Statement &S, SymbolTable &Names, Table<T> &Into,
                       T Item) {
  for (std::string &Name : Names.declare(S.Lists[0][0]))
    Into[Into.add(Item)].Name = std::move(Name);
}

static void readFix(const Statement &S, Scope &In) {
  const std::vector<ModuleId> Named = In.modulesOf(S);
  Placement P;
  FieldReader Fields(In, S, P);
  if ((!P.At && !P.Degrees) || !P.isSquare())
    In.Errors.add(
        S.Loc, "'fix' needs 'at', or a 'turn' of 0, 90, 180 or 270, or both");
  for (ModuleId M : Named)
    In.D.Demanded.Fixes.push_back(
        {M, P.At, P.Degrees ? std::optional(P.quarterTurns()) : std::nullopt,
         S.Loc});
}

static void readLimit(const Statement &S, Scope &In) {
  Constraints &C = In.D.Demanded;
  Limits Given{{}, {}, C.DieIsRelaxed};
  FieldReader Fields(In, S, Given);
  auto SetOnce = [&](StringRef Name, const auto &Value, auto &Limit,
                     SMLoc &Loc) {
    if (Value && Limit)
      In.Errors.add(S.Loc, quote(Name) + " is already limited");
    if (Value)
      std::tie(Limit, Loc) = std::pair(Value, S.Loc);
  };
  SetOnce("die", Given.Die, C.Die, C.DieLoc);
  SetOnce("ports", Given.Ports, C.MostPorts, C.PortsLoc);
  SetOnce("solenoids", Given.Solenoids, C.MostInlets, C.InletsLoc);
  C.DieIsRelaxed = Given.IsRelaxed;
}

static void readPort(const Statement &S, Scope &In) {
  BoxPort Port;
  FieldReader Fields(In, S, Port);
  const Expr &Name = S.Lists[0][0];
  if (Name.Kind != Expr::Form::Member)
    return In.Errors.add(Name.Loc,
                         "expected a box and a label, such as mixer.\"1\"");
  Port.Label = In.Eval.text(Name.Operands[1]);
  if (ModuleId Owner = In.Modules.idOf<Module>(Name.Operands[0]);
      Owner.isValid())
    In.D.Modules[Owner].Black.Ports.push_back(std::move(Port));
}

static void readNet(const Statement &S, Scope &In) {
  const auto N = itemOf<NetWithValves>(S, In);
  for (ModuleId Valve : N.Valves)
    if (Valve.isValid())
      In.D.Modules[Valve].Black.Closes = NetId(In.D.nets().size());
  declareAll<Net>(S, In.Nets, In.D.boxes().Nets, N);
}

static void readSection(const Statement &S, Scope &In) {
  Assay &A = In.D.assay();
  SectionWithMembers Given = itemOf<SectionWithMembers>(S, In);
  if (In.Sections.size() != A.Sections.size())
    return In.Errors.add(S.Loc, "an assay with 'every' or 'if' gets its "
                                "sections from those");
  if (Given.Gives.size() != Given.For.size() || (Given.Above && Given.Below) ||
      Given.Test.Reading.isValid() != (Given.Above || Given.Below))
    In.Errors.add(S.Loc,
                  "a section has as many results in 'gives' as in 'for', "
                  "and a 'reading' goes with 'above' or 'below'");
  Given.Test.IsAbove = Given.Above.has_value();
  Given.Test.Threshold = Given.Above.value_or(Given.Below.value_or(0));
  if (Given.Test.Reading.isValid())
    Given.If = Given.Test;
  for (auto [Own, Other] : zip(Given.Gives, Given.For))
    Given.Ties.push_back({Own, Other});
  const SectionId Id(A.Sections.size());
  declareAll<Section>(S, In.Sections, A.Sections, Given);
  if (!In.Errors.empty())
    return;
  for (OperationId Op : Given.Runs)
    A.Operations[Op].In = Id;
  for (Output &Out : A.Outputs)
    Out.In = is_contained(Given.Outlets, Out.Outlet) ? Id : Out.In;
}

/// For the statements that add to one of the multiplexer's lists.
template <auto List> static void readIntoLogic(const Statement &S, Scope &In) {
  if (!In.D.Logic)
    return In.Errors.add(S.Loc,
                         quote(S.Word) + " needs a 'multiplexer' before it");
  auto &Items = (*In.D.Logic).*List;
  Items.push_back(itemOf<std::decay_t<decltype(Items[0])>>(S, In));
}

using ReadFunction = void (*)(const Statement &S, Scope &In);

static const StringMap<ReadFunction> &readFunctions() {
  static const StringMap<ReadFunction> Functions{
      {"fix", readFix},
      {"edge",
       [](const Statement &S, Scope &In) {
         const std::vector<ModuleId> Ports = In.modulesOf(S);
         const Side Towards = itemOf<Constraints::Edge>(S, In).Towards;
         for (ModuleId Port : Ports)
           In.D.Demanded.Edges.push_back({Port, Towards, S.Loc});
       }},
      {"row",
       [](const Statement &S, Scope &In) {
         In.D.Demanded.Rows.push_back(
             {In.modulesOf(S), itemOf<Constraints::Row>(S, In).Pitch, S.Loc});
       }},
      {"clear",
       [](const Statement &S, Scope &In) {
         Area Clear;
         FieldReader Fields(In, S, Clear);
         In.D.Demanded.Clearings.push_back(
             {{Clear.At, Clear.At + Clear.Size}, S.Loc});
       }},
      {"arrange",
       [](const Statement &S, Scope &In) {
         if (In.D.Demanded.Arranged)
           In.Errors.add(S.Loc, "a chip has one 'arrange'");
         In.D.Demanded.Arranged = itemOf<Constraints::Arrangement>(S, In);
       }},
      {"limit", readLimit},
      {"cell",
       [](const Statement &S, Scope &In) {
         declareAll(S, In.Cells, In.D.Cells, itemOf<Cell>(S, In));
       }},
      {"array",
       [](const Statement &S, Scope &In) {
         declareAll(S, In.Arrays, In.D.Arrays, itemOf<Array>(S, In));
       }},

      {"section", readSection},
      {"loop",
       [](const Statement &S, Scope &In) {
         constexpr unsigned MaxSpan = 10000;
         Loop L = itemOf<Loop>(S, In);
         L.Span = std::min(L.Span, MaxSpan);
         declareAll(S, In.Loops, In.D.assay().Loops, L);
       }},
      {"batch",
       [](const Statement &S, Scope &In) {
         declareAll(S, In.Batches, In.D.assay().Batches, itemOf<Batch>(S, In));
       }},
      {"charge",
       [](const Statement &S, Scope &In) {
         const Charge C = itemOf<ChargeInBatch>(S, In);
         if (BatchId Of = In.Batches.idOf<Batch>(S.Lists[0][0]); Of.isValid())
           In.D.assay().Batches[Of].Charges.push_back(C);
       }},
      {"wells",
       [](const Statement &S, Scope &In) {
         if (In.D.assay().Plated)
           In.Errors.add(S.Loc, "an assay has one 'wells' statement");
         In.D.assay().Plated = itemOf<Plate>(S, In);
       }},
      {"well",
       [](const Statement &S, Scope &In) {
         if (!In.D.assay().Plated)
           return In.Errors.add(S.Loc, "'well' needs a 'wells' before it");
         In.D.assay().Plated->Wells.push_back(itemOf<Well>(S, In));
       }},
      {"task",
       [](const Statement &S, Scope &In) {
         declareAll(S, In.Tasks, In.D.assay().Tasks, itemOf<Task>(S, In));
       }},

      {"grid", [](const Statement &S,
                  Scope &In) { FieldReader Fields(In, S, In.D.boxes()); }},
      {"port", readPort},
      {"figure",
       [](const Statement &S, Scope &In) {
         Figure F{};
         FieldReader Fields(In, S, F);
         if (ModuleId Of = In.Modules.idOf<Module>(S.Lists[0][0]); Of.isValid())
           In.D.Modules[Of].Black.Figures.push_back(std::move(F));
       }},
      {"member",
       [](const Statement &S, Scope &In) {
         BankMember Member;
         FieldReader Fields(In, S, Member);
         if (ModuleId Of = In.Modules.idOf<Module>(S.Lists[0][0]); Of.isValid())
           In.D.Modules[Of].Black.Members.push_back(std::move(Member));
       }},
      {"feed",
       [](const Statement &S, Scope &In) {
         const auto Given = itemOf<Supply>(S, In);
         for (const Expr &List : S.Lists[0])
           if (auto Names = In.Eval.spell(List))
             for (std::string &Name : *Names)
               In.D.boxes().Supplies.emplace_back(Given).Port = std::move(Name);
       }},
      {"net", readNet},
      {"bank",
       [](const Statement &S, Scope &In) {
         In.D.boxes().Banks.push_back(itemOf<Bank>(S, In));
         In.D.boxes().Banks.back().Members = In.modulesOf(S);
       }},

      {"placed",
       [](const Statement &S, Scope &In) {
         FieldReader Fields(In, S, In.D.PlacedBy.emplace());
       }},
      {"channel",
       [](const Statement &S, Scope &In) {
         declareAll(S, In.Channels, In.D.Channels, itemOf<Channel>(S, In));
       }},
      {"valve",
       [](const Statement &S, Scope &In) {
         const auto Own = itemOf<Valve>(S, In);
         if (auto Names = In.Eval.spell(S.Lists[0][0]))
           for (std::string &Name : *Names)
             In.D.Valves.emplace_back(Own).Name = std::move(Name);
       }},
      {"control",
       [](const Statement &S, Scope &In) {
         declareAll(S, In.Controls, In.D.Controls, itemOf<ControlNet>(S, In));
       }},
      {"bundle",
       [](const Statement &S, Scope &In) {
         In.D.Bundles.push_back(itemOf<Bundle>(S, In));
       }},
      {"congestion",
       [](const Statement &S, Scope &In) {
         FieldReader Fields(In, S, In.D.Congested);
       }},
      {"die",
       [](const Statement &S, Scope &In) {
         DieSize Die;
         FieldReader Fields(In, S, Die);
         In.D.Die = Die.Size;
       }},
      {"settling",
       [](const Statement &S, Scope &In) {
         SettlingTime Given;
         FieldReader Fields(In, S, Given);
         In.D.Settling = Given.Time;
       }},
      {"step", [](const Statement &S,
                  Scope &In) { In.D.Steps.push_back(itemOf<Step>(S, In)); }},

      {"multiplexer",
       [](const Statement &S, Scope &In) {
         if (In.D.Logic)
           In.Errors.add(S.Loc, "a design has one multiplexer");
         In.D.Logic = itemOf<ControlLogic>(S, In);
       }},
      {"state", readIntoLogic<&ControlLogic::States>},
      {"switching", readIntoLogic<&ControlLogic::Switchings>},
      {"combination", readIntoLogic<&ControlLogic::Combinations>},
      {"path", readIntoLogic<&ControlLogic::Paths>},
      {"slice", readIntoLogic<&ControlLogic::Slices>}};
  return Functions;
}

bool mfdc::hasItsNames(const Statement &S, ErrorLog &Errors) {
  ArrayRef<Expr> Names = S.Lists[0];
  auto Require = [&](bool Holds, const std::string &Message) {
    if (!Holds)
      Errors.add(S.Loc, Message);
    return Holds;
  };
  switch (findStatement(designStatements(), S.Word)->Takes) {
  case StatementInfo::NoName:
    return Require(Names.empty(), quote(S.Word) + " takes no name");
  case StatementInfo::OneName:
    return Require(Names.size() == 1, quote(S.Word) + " takes one name");
  case StatementInfo::OnePlainName:
    return Require(Names.size() == 1 && Names[0].Operands.empty(),
                   quote(S.Word) + " takes one name, with no index");
  case StatementInfo::Names:
    return Require(!Names.empty(), "expected a name after " + quote(S.Word));
  }
  llvm_unreachable("unknown arity");
}

void mfdc::readStatement(const Statement &S, Scope &In) {
  if (ReadFunction Read = readFunctions().lookup(S.Word);
      Read && hasItsNames(S, In.Errors))
    Read(S, In);
}
