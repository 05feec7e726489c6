//===- Simulate.cpp - An assay's program on the drawn network -------------===//
//
// A transport wets every piece of the flow layer that is open to it from its
// source on. A flush cleans only the pieces that it runs through.
//
//===----------------------------------------------------------------------===//

#include "Analysis/Check/ProgramChecks.h"
#include "Analysis/Check/StepCheck.h"
#include "Support/Diagnostics.h"

using namespace llvm;
using namespace mfdc;

namespace {
class Simulator {
public:
  Simulator(const Design &D, const Mask &M, const Network &Net,
            Violations &Found);
  void run();

private:
  using Fluids = std::set<OperationId>;

  void runStep(const Step &S);
  void start(const Task &T, const std::set<ControlId> &Blocking);
  void transport(const Task &T, ArrayRef<unsigned> Route);
  void flush(const Task &T, ArrayRef<unsigned> Route);
  void start(OperationId Id);
  void settle(const Terminals &Flowing);
  void checkDone();

  /// Empties a site, which loses its portion unless there is one to spare.
  void spill(const Terminal &Site, const Twine &How);
  void carryOver(unsigned Piece, const Fluids &Welcome, OperationId Into,
                 const Terminal &Near);

  bool isPort(const Terminal &T) const { return D.Modules[T.Owner].isPort(); }
  std::string name(OperationId Id) const {
    return Id.isValid() ? quote(A.Operations[Id].Name) : "nothing";
  }
  void fail(const char *Rule, OperationId About, const Twine &Message,
            const Terminal &Near) {
    Check.fail(Rule, Message, Near, A.Operations[About].Loc);
  }

  const Design &D;
  const Assay &A;
  Plumbing Pipes;
  Violations &Found;
  StepCheck Check;
  /// What each port and site holds; an input never runs out.
  std::map<Terminal, OperationId> Held;
  /// The portions that operations and outputs still need.
  Table<unsigned, Operation> Wanted;
  /// For each piece, the fluids on its walls, and the port that it is part of.
  std::vector<Fluids> Residue;
  std::vector<ModuleId> PortIn;
  Pools Open;
  Millis Now = 0;
  /// When each first ran, and for how long so far.
  struct Run {
    Millis Start = 0, Time = 0;
  };
  Table<Run, Operation> Operations;
  Table<Run, Task> Tasks;
};
} // namespace

Simulator::Simulator(const Design &D, const Mask &M, const Network &Net,
                     Violations &Found)
    : D(D), A(D.assay()), Pipes(D, M, Net), Found(Found),
      Check(D, Pipes, Found), Wanted(A.uses()), Residue(Pipes.pieces()),
      PortIn(Pipes.pieces()), Operations(A.Operations.size()),
      Tasks(A.Tasks.size()) {
  for (const MaskSite &S : M.Sites)
    Held[S.Id] = {};
  for (ModuleId Id : D.Modules.ids())
    if (D.Modules[Id].isPort()) {
      Held[{Id, ""}] = {};
      PortIn[Pipes.pieceOf({Id, ""})] = Id;
    }
  for (OperationId Id : A.Operations.ids())
    if (const Operation &Op = A.Operations[Id];
        Op.isInput() && Op.On.isValid()) {
      Held[{Op.On, ""}] = Id;
      Residue[Pipes.pieceOf({Op.On, ""})] = {Id};
    }
}

void Simulator::spill(const Terminal &Site, const Twine &How) {
  OperationId Fluid = std::exchange(Held[Site], {});
  if (!Fluid.isValid())
    return;
  auto Left = static_cast<unsigned>(count_if(Held, [&](const auto &Entry) {
    return Entry.second == Fluid && !isPort(Entry.first);
  }));
  if (A.Operations[Fluid].isInput() || Left < Wanted[Fluid])
    fail("lost", Fluid,
         name(Fluid) + " in " + quote(D.nameOf(Site)) + " " + How, Site);
}

void Simulator::carryOver(unsigned Piece, const Fluids &Welcome,
                          OperationId Into, const Terminal &Near) {
  for (OperationId Left : Residue[Piece])
    if (A.Washes && !Welcome.count(Left) && Found.empty())
      fail("carried over", Into,
           name(Into) + " meets what is left of " + name(Left) +
               " in a channel that was not flushed",
           Near);
}

void Simulator::transport(const Task &T, ArrayRef<unsigned> Route) {
  if (Held[T.From] != T.Fluid)
    return fail("lost", T.Fluid,
                quote(D.nameOf(T.From)) + " should hold " + name(T.Fluid) +
                    ", but holds " + name(Held[T.From]),
                T.From);
  spill(T.To, "is pushed out by " + name(T.Fluid));
  // The other half of a ring is about to be mixed with it anyway.
  Fluids Welcome{T.Fluid};
  for (const Terminal &Site : D.sitesOf(T.To.Owner))
    Welcome.insert(Held[Site]);

  const unsigned *Source = find(Route, Pipes.pieceOf(T.From)),
                 *Destination = find(Route, Pipes.pieceOf(T.To));
  for (unsigned Piece : Open.with(Route.front())) {
    const unsigned *On = find(Route, Piece);
    if (On == Route.end() || On <= Destination)
      carryOver(Piece, Welcome, T.Fluid, T.To);
    if (On >= Source && !PortIn[Piece].isValid())
      Residue[Piece].insert(T.Fluid);
  }
  if (!isPort(T.From))
    Held[T.From] = {};
  Held[T.To] = T.Fluid;
  Wanted[T.Fluid] -= isPort(T.To);
}

void Simulator::flush(const Task &T, ArrayRef<unsigned> Route) {
  // There is always more of an input, so it may serve as a rinse.
  if (T.Kind == TaskKind::Waste && A.Operations[T.Fluid].isInput() &&
      Held[T.From] == T.Fluid)
    Held[T.From] = {};
  else if (!isPort(T.From))
    spill(T.From, "is flushed away");
  Fluids Rinsed;
  for (unsigned Piece : Route)
    Rinsed.merge(Residue[Piece]);
  for (unsigned Piece : Open.with(Route.front()))
    if (is_contained(Route, Piece))
      Residue[Piece].clear();
    else
      Residue[Piece].insert(Rinsed.begin(), Rinsed.end());
}

void Simulator::start(const Task &T, const std::set<ControlId> &Blocking) {
  std::vector<Terminal> Path = D.pathOf(T);
  std::vector<unsigned> Route =
      Pipes.route(Path.front(), Path.back(), Blocking);
  if (Route.empty()) // The step's check has said where.
    return;
  if (T.Kind == TaskKind::Transport)
    transport(T, Route);
  else
    flush(T, Route);
}

void Simulator::start(OperationId Id) {
  const Operation &Op = A.Operations[Id];
  std::vector<Terminal> Sites = D.sitesOf(Op.On);
  std::vector<OperationId> Contents;
  Contents.reserve(Sites.size());
  for (const Terminal &Site : Sites)
    Contents.push_back(std::exchange(Held[Site], Id));
  if (!std::is_permutation(Contents.begin(), Contents.end(),
                           Op.Operands.begin()))
    return fail(
        "lost", Id,
        Op.describe() + " starts on " + name(Contents.front()) +
            (Contents.size() > 1 ? " and " + name(Contents.back()) : ""),
        Sites.front());
  for (OperationId Operand : Op.Operands)
    --Wanted[Operand];
  for (unsigned Piece : Open.with(Pipes.pieceOf(Sites.front()))) {
    carryOver(Piece, {Op.Operands.begin(), Op.Operands.end()}, Id,
              Sites.front());
    Residue[Piece] = {Id};
  }
}

/// Lets fluid at rest spread as far as it can.
void Simulator::settle(const Terminals &Flowing) {
  std::map<unsigned, Terminal> FirstIn;
  for (const auto &[Here, Fluid] : Held) {
    const Terminal &Other =
        FirstIn.try_emplace(Open.with(Pipes.pieceOf(Here)).front(), Here)
            .first->second;
    OperationId Its = Held[Other];
    if (Its == Fluid || (Flowing.count(Here) && Flowing.count(Other)))
      continue;
    const Terminal &Full = Fluid.isValid() ? Here : Other,
                   &Far = Fluid.isValid() ? Other : Here;
    if (Its.isValid() && Fluid.isValid())
      fail("mixed", Fluid,
           name(Fluid) + " in " + quote(D.nameOf(Here)) + " is open to " +
               name(Its) + " in " + quote(D.nameOf(Other)),
           Here);
    else
      fail("lost", Held[Full],
           name(Held[Full]) + " in " + quote(D.nameOf(Full)) + " is open to " +
               quote(D.nameOf(Far)),
           Full);
  }

  for (const std::vector<unsigned> &Pool : Open.Members) {
    if (Pool.size() < 2 || any_of(Flowing, [&](const Terminal &T) {
          return &Open.with(Pipes.pieceOf(T)) == &Pool;
        }))
      continue;
    Fluids All;
    for (unsigned Piece : Pool)
      All.insert(Residue[Piece].begin(), Residue[Piece].end());
    for (unsigned Piece : Pool)
      Residue[Piece] = All;
  }
}

void Simulator::runStep(const Step &S) {
  std::vector<std::vector<Terminal>> Flows;
  std::set<std::pair<Terminal, Terminal>> Hops;
  Terminals Flowing;
  for (TaskId T : S.Tasks) {
    const std::vector<Terminal> &Path =
        Flows.emplace_back(D.pathOf(A.Tasks[T]));
    for (size_t I = 0; I != Path.size(); ++I) {
      if (I != 0)
        Hops.emplace(Path[I - 1], Path[I]);
      if (!Flowing.insert(Path[I]).second)
        fail("mixed", A.Tasks[T].Fluid,
             "two flows share " + quote(D.nameOf(Path[I])), Path[I]);
    }
  }
  std::vector<ModuleId> Mixing;
  for (OperationId Op : S.Running)
    if (A.Operations[Op].Kind == OperationKind::Mix)
      Mixing.push_back(A.Operations[Op].On);
  Check.check(S, Flows, Mixing, [&](const Terminal &From, const Terminal &To) {
    return Hops.count({From, To}) != 0;
  });

  Setting Inlets(S);
  Open = Pipes.pools(Inlets.Sealing);
  for (TaskId T : S.Tasks) {
    // A flow that stops and starts again is a new one.
    if (Run &R = Tasks[T]; R.Time == 0 || R.Start + R.Time != Now) {
      R = {Now, 0};
      start(A.Tasks[T], Inlets.Blocking);
    }
    Tasks[T].Time += S.Time;
  }
  for (OperationId Id : S.Running) {
    if (Operations[Id].Time == 0) {
      Operations[Id].Start = Now;
      start(Id);
    }
    Operations[Id].Time += S.Time;
    for (const Terminal &Site : D.sitesOf(A.Operations[Id].On))
      if (Held[Site] != Id || Flowing.count(Site))
        fail("lost", Id,
             A.Operations[Id].describe() + " loses its fluid while it runs",
             Site);
  }
  settle(Flowing);
  Now += S.Time;
}

void Simulator::checkDone() {
  auto Compare = [&](const Run &Ran, const Run &Due, const std::string &What,
                     OperationId About, ModuleId Where) {
    if (Found.empty() &&
        ((A.KeepsTimes && Ran.Start != Due.Start) || Ran.Time != Due.Time))
      fail("program", About,
           What + " should run for " + formatTime(Due.Time) + " from " +
               formatTime(Due.Start) + ", but " +
               (Ran.Time ? "runs for " + formatTime(Ran.Time) + " from " +
                               formatTime(Ran.Start)
                         : "no step runs it"),
           D.sitesOf(Where).front());
  };
  for (const Output &Out : A.Outputs)
    if (Held[{Out.Outlet, ""}] != Out.Fluid)
      fail("lost", Out.Fluid, name(Out.Fluid) + " never reaches its outlet",
           {Out.Outlet, ""});
  for (OperationId Id : A.Operations.ids())
    if (const Operation &Op = A.Operations[Id]; Op.Start)
      // A slow pump may have lengthened a mix.
      Compare(
          Operations[Id],
          {*Op.Start, Op.Kind == OperationKind::Mix &&
                              Operations[Id].Time == D.Deck.mixingTime(Op.Time)
                          ? Operations[Id].Time
                          : Op.Time},
          Op.describe(), Id, Op.On);
  for (auto [T, Ran] : zip(A.Tasks, Tasks))
    Compare(Ran,
            {T.Start, A.KeepsTimes || Ran.Time == 0 ? A.timeOf(T) : Ran.Time},
            "task " + quote(T.Name), T.Fluid, T.From.Owner);
}

void Simulator::run() {
  Check.checkSealed();
  for (size_t I = 0; I != D.Steps.size() && Found.empty(); ++I) {
    const Step &S = D.Steps[I];
    SMLoc Loc = S.Loc.isValid()    ? S.Loc
                : !S.Tasks.empty() ? A.Tasks[S.Tasks.front()].Loc
                                   : SMLoc();
    Check.setContext("in step " + std::to_string(I + 1) + ", ", Loc);
    runStep(S);
  }
  Check.setContext("", {});
  if (Found.empty())
    checkDone();
}

void mfdc::simulateAssay(const Design &D, const Mask &M, const Network &Net,
                         Violations &Found) {
  Simulator(D, M, Net, Found).run();
}
