//===- LayoutReader.cpp - Statements that passes write --------------------===//

#include "Frontend/Mfd/LayoutReader.h"

using namespace llvm;
using namespace mfdc;

constexpr int64_t MaxRow = 10000;

ArrayRef<LayoutReader::Form> LayoutReader::forms() {
  static const Form Forms[] = {
      {"channel", true, &LayoutReader::readChannel},
      {"task", true, &LayoutReader::readTask},
      {"placed", false, &LayoutReader::readPlaced},
      {"valve", true, &LayoutReader::readValve},
      {"control", true, &LayoutReader::readControl},
      {"congestion", false, &LayoutReader::readCongestion},
      {"die", false, &LayoutReader::readDie},
      {"step", false, &LayoutReader::readStep}};
  return Forms;
}

SmallVector<StringRef> LayoutReader::words() {
  SmallVector<StringRef> Words(
      map_range(forms(), [](const Form &F) { return F.Word; }));
  append_range(Words, BatchReader::words());
  return Words;
}

void LayoutReader::read(const Statement &S) {
  if (is_contained(BatchReader::words(), S.Word))
    return Batches->read(S);
  const Form &F =
      *find_if(forms(), [&](const Form &F) { return F.Word == S.Word; });
  if (S.Lists[0].size() != (F.HasName ? 1 : 0))
    return Errors.add(S.Loc, quote(S.Word) + (F.HasName ? " takes one name"
                                                        : " takes no name"));
  AttributeReader Attributes(S, Errors);
  (this->*F.Read)(S, Attributes);
}

ModuleId LayoutReader::module(const Expr &E) {
  std::optional<unsigned> Number = Modules.lookUpOne(E);
  return Number ? ModuleId(*Number) : ModuleId();
}

Endpoint LayoutReader::endpoint(const Expr *E) {
  if (!E)
    return {};
  bool HasArm = E->Kind == Expr::Form::Member;
  Endpoint End{module(HasArm ? E->Operands[0] : *E), {}};
  bool NeedsArm =
      End.Node.isValid() && (D.Boxes || D.Modules[End.Node].isSwitch());
  if (!End.Node.isValid() || (!HasArm && !NeedsArm))
    return End;
  if (HasArm && NeedsArm) {
    const Expr &ArmName = E->Operands[1];
    std::optional<Side> Towards = parseKeyword<Side>(ArmName.Text);
    int64_t Row = ArmName.Operands.empty()
                      ? 0
                      : Eval.integer(ArmName.Operands[0]).value_or(0);
    End.At = {Towards.value_or(Side::Left), static_cast<unsigned>(Row)};
    if (Towards && Row >= 0 && Row <= MaxRow &&
        ArmName.Operands.size() == (End.At.hasRow() || D.Boxes ? 1 : 0))
      return End;
  }
  Errors.add(E->Loc, D.Boxes
                         ? "a channel ends at a side and the number of a port, "
                           "such as .left[0]"
                         : "a channel ends at a module, or at a switch's arm: "
                           ".left[ROW], .right[ROW], .bottom or .top");
  return End;
}

Terminal LayoutReader::terminal(const Expr &E) {
  if (E.Kind == Expr::Form::Member)
    return {module(E.Operands[0]), E.Operands[1].Text};
  return {module(E), ""};
}

std::vector<ControlId> LayoutReader::controls(const Expr *List) {
  return list(List, [&](const Expr &E) {
    return ControlId(Controls.lookUpOne(E).value_or(0));
  });
}

void LayoutReader::readChannel(const Statement &S,
                               AttributeReader &Attributes) {
  Channel C{"",
            endpoint(Attributes.required("from")),
            endpoint(Attributes.required("to")),
            {},
            S.Loc};
  if (const Expr *On = D.Boxes ? Attributes.optional("layer") : nullptr)
    C.On = static_cast<Layer>(
        Eval.choice(*On, keywords<Layer>().drop_back()).value_or(0));
  if (const Expr *Route = Attributes.optional("route"))
    C.Route = Eval.points(*Route);
  for (std::string &Name : Channels.declare(S.Lists[0][0]))
    D.Channels[D.Channels.add(C)].Name = std::move(Name);
}

void LayoutReader::readTask(const Statement &S, AttributeReader &Attributes) {
  Task T;
  T.Loc = S.Loc;
  if (const Expr *E = Attributes.required("kind"))
    T.Kind = static_cast<TaskKind>(
        Eval.choice(*E, keywords<TaskKind>()).value_or(0));
  if (const Expr *E = Attributes.required("fluid"))
    T.Fluid = Protocol->lookUp(*E);
  if (const Expr *E = Attributes.required("from"))
    T.From = terminal(*E);
  if (const Expr *E = Attributes.optional("to"))
    T.To = terminal(*E);
  if (const Expr *E = Attributes.required("start"))
    T.Start = Eval.moment(*E).value_or(0);
  if (const Expr *E = Attributes.optional("delay"))
    T.Delay = Eval.moment(*E).value_or(0);
  if (const Expr *E = Attributes.optional("drive"))
    T.Drive = module(*E);
  if (const Expr *E = Attributes.optional("waste"))
    T.Waste = module(*E);
  T.Via = list(Attributes.optional("via"), [&](const Expr &E) {
    return ChannelId(Channels.lookUpOne(E).value_or(0));
  });
  for (std::string &Name : Tasks.declare(S.Lists[0][0])) {
    T.Name = std::move(Name);
    D.assay().Tasks.add(T);
  }
}

void LayoutReader::readPlaced(const Statement &, AttributeReader &Attributes) {
  if (const Expr *By = Attributes.required("by"))
    D.PlacedBy = static_cast<PlacerKind>(
        Eval.choice(*By, keywords<PlacerKind>()).value_or(0));
}

void LayoutReader::readValve(const Statement &S, AttributeReader &Attributes) {
  const Expr *On = Attributes.required("on"), *At = Attributes.required("at");
  if (!On || !At)
    return;
  std::optional<unsigned> Channel = Channels.lookUpOne(*On);
  std::optional<Point> Position = Eval.point(*At);
  if (auto Names = Eval.spell(S.Lists[0][0]); Names && Channel && Position)
    for (std::string &Name : *Names)
      D.Valves.push_back(
          {std::move(Name), ChannelId(*Channel), *Position, S.Loc});
}

void LayoutReader::readControl(const Statement &S,
                               AttributeReader &Attributes) {
  ControlNet Net;
  Net.Loc = S.Loc;
  Net.Valves =
      list(Attributes.required("valves"), [&](const Expr &E) -> ValveRef {
        if (E.Kind == Expr::Form::Member)
          return {module(E.Operands[0]), E.Operands[1].Text};
        auto Names = Eval.spell(E);
        return {{}, Names && Names->size() == 1 ? Names->front() : E.Text};
      });
  if (const Expr *Punch = Attributes.optional("punch"))
    Net.Punch = Eval.point(*Punch);
  if (const Expr *Exit = Attributes.optional("exit"))
    Net.Exit = Eval.point(*Exit);
  if (const Expr *Line = Attributes.optional("line"))
    Net.Line = Eval.text(*Line);
  if (const Expr *Gate = Attributes.optional("gate"))
    Net.Gate = Eval.text(*Gate);
  if (const Expr *Wires = Attributes.optional("wires"))
    Eval.forEachItem(*Wires, [&](const Expr &Wire, const Unit *U) {
      Net.Wires.push_back(Eval.points(Wire, U));
    });
  for (std::string &Name : Controls.declare(S.Lists[0][0]))
    D.Controls[D.Controls.add(Net)].Name = std::move(Name);
}

void LayoutReader::readCongestion(const Statement &,
                                  AttributeReader &Attributes) {
  if (const Expr *Flow = Attributes.optional("flow"))
    append_range(D.Congested.Flow, Eval.points(*Flow));
  if (const Expr *Control = Attributes.optional("control"))
    append_range(D.Congested.Control, Eval.points(*Control));
}

void LayoutReader::readDie(const Statement &, AttributeReader &Attributes) {
  if (const Expr *Size = Attributes.required("size"))
    D.Die = Eval.point(*Size);
}

void LayoutReader::readStep(const Statement &S, AttributeReader &Attributes) {
  Step &New = D.Steps.emplace_back();
  New.Loc = S.Loc;
  if (const Expr *Time = Attributes.required("duration"))
    New.Time = Eval.moment(*Time).value_or(0);
  New.Pressurised = controls(Attributes.required("pressurised"));
  New.DontCare = controls(Attributes.optional("dont_care"));
  if (Protocol) {
    if (const Expr *Serves = Attributes.optional("batch"))
      New.Serves = Batches->lookUp(*Serves);
    New.Tasks = list(Attributes.optional("tasks"), [&](const Expr &E) {
      return TaskId(Tasks.lookUpOne(E).value_or(0));
    });
    New.Running = list(Attributes.optional("running"),
                       [&](const Expr &E) { return Protocol->lookUp(E); });
  }
  New.Cycling = list(Attributes.optional("cycling"),
                     [&](const Expr &Pump) { return controls(&Pump); });
  New.Mixing = list(Attributes.optional("mixing"),
                    [&](const Expr &E) { return module(E); });
  New.Flows = list(Attributes.optional("flows"), [&](const Expr &Path) {
    return list(&Path, [&](const Expr &E) { return terminal(E); });
  });
}
