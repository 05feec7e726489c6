//===- VerifyAssay.cpp - Binding, schedule and flow paths -----------------===//

#include "IR/Library/Part.h"
#include "IR/Stage.h"
#include "IR/Verifier.h"
#include "Support/WorstByLine.h"
#include <cmath>
#include <map>
#include <set>

using namespace llvm;
using namespace mfdc;

namespace {
class AssayVerifier {
public:
  explicit AssayVerifier(const Design &D) : D(D), A(D.assay()) {}
  Error run();
  Error runOnOperations() {
    verifyOperations();
    return Errors.take();
  }

private:
  void verifyDevices();
  void verifyOperations();
  void verifyTasks();
  void verifyPaths();
  void verifyExclusion();
  void verifyPortions();
  void verifyNothingIdle();
  bool isPlace(const Terminal &T, ModuleKind Port) const;
  /// The modules that a task's channels lead through, as far as they join up.
  std::vector<ModuleId> walk(const Task &T) const;
  std::string fluid(OperationId Id) const {
    return Id.isValid() ? quote(A.Operations[Id].Name) : "nothing";
  }

  const Design &D;
  const Assay &A;
  ErrorLog Errors;
};

/// A time for which something needs a module to itself.
struct Claim {
  Millis Start, End;
  const std::string *Name;
  SMLoc Loc;
};
} // namespace

void AssayVerifier::verifyDevices() {
  auto Mixer = find_if(D.Modules, [](const Module &M) { return M.isMixer(); });
  std::map<ModuleKind, unsigned> Count;
  for (const Module &M : D.Modules) {
    if (M.isSwitch())
      Errors.add(M.Loc, "under timed metering, channels meet at junctions and "
                        "not at switches");
    if (const Budget *B = A.budgetFor(M.Kind); B && ++Count[M.Kind] > B->Most)
      Errors.add(
          M.Loc, M.describe() + " is one too many",
          {{B->Loc, "at most " + std::to_string(B->Most) + " may be used"}});
    if (!M.isDevice() || Mixer == D.Modules.end())
      continue;
    // A body may also cover the portion's area, as format 1 has always allowed.
    double Portion = portionArea(*Mixer, D.Deck);
    if (M.isMixer() ? portionArea(M, D.Deck) != Portion
                    : bodyArea(M, D.Deck) <
                          std::min(Portion, bodyAreaFor(*Mixer, D.Deck)))
      Errors.add(
          M.Loc,
          M.describe() + " does not hold " +
              (M.isMixer() ? "exactly two portions" : "a portion"),
          {{Mixer->Loc,
            "a portion is half of " + Mixer->describe() + ", which holds " +
                formatThousandths(
                    std::llround(bodyAreaFor(*Mixer, D.Deck) *
                                 toMicrometres(D.Deck.ChamberHeight) / 1e9)) +
                " nl"}});
  }
}

constexpr Length FinestSolid = Micrometre / 2, PushUpHeight = 30 * Micrometre;
/// What an operation asks must suit its kind and its fluids.
static void verifyDemands(const Design &D, ErrorLog &Errors) {
  const Millis MostReadings =
      D.assay().Meters == Metering::Geometric &&
              any_of(D.operations(),
                     [](const Operation &Op) { return Op.Together != 0; })
          ? 200000
          : 10000;
  constexpr double MostViscosity = 1000, LeastDiffusion = 0.01,
                   MostDiffusion = 10000;
  const Assay &A = D.assay();
  const Table<char, Operation> HasSolids = A.solids(), Adheres = A.adherent();
  Millis Readings = 0;
  WorstByLine Unmillable;
  for (const Operation &Op : A.Operations) {
    auto Operand = [&](size_t I) {
      return quote(A.Operations[Op.Operands[I]].label());
    };
    if (Op.IsTempered && Op.Kind != OperationKind::Mix && !Op.replacesLiquid())
      Errors.add(Op.Loc,
                 "only a 'mix', a 'wash' or an 'elute' has 'at'; a fluid "
                 "that stands is warmed by 'heat' or 'hold'");
    if (Op.Adheres && !Op.IsSolid)
      Errors.add(Op.Loc,
                 quote(Op.Name) + " adheres, so it needs 'solid = yes'");
    // The steps after a wash with no solids lack them too, which says nothing
    // new.
    const bool LacksSolids = Op.replacesLiquid() &&
                             !HasSolids[Op.Operands.front()] &&
                             !Adheres[Op.Operands.front()];
    if (LacksSolids &&
        A.Operations[Op.Operands.front()].Kind == OperationKind::Wash)
      continue;
    if (LacksSolids)
      Errors.add(Op.Loc, Operand(0) + " has no solids to " + keyword(Op.Kind),
                 {{{},
                   "beads or cells are declared as in 'input beads (solid = "
                   "yes);', and 'elute' and 'filter' leave them behind"}});
    else if (Op.replacesLiquid() && HasSolids[Op.Operands.back()])
      Errors.add(Op.Loc, "cannot " + keyword(Op.Kind) + " with " + Operand(1) +
                             ", which has solids of its own");
    else if ((Op.replacesLiquid() || Op.dropsSolids()) &&
             HasSolids[Op.Operands.front()] &&
             D.Deck.process() == Process::Membrane)
      Unmillable.add(Op.Loc,
                     Op.describe() +
                         " needs a sieve valve, which cannot be milled",
                     "--rules=standard moulds one in silicone");
    if (Op.Stock && Op.Stock->Value <= 0)
      Errors.add(Op.Loc, "the stock of " + quote(Op.Name) + " must be above 0");
    if (Op.Viscosity > MostViscosity)
      Errors.add(
          Op.Loc,
          quote(Op.Name) +
              " is too viscous to pump; 'viscosity' is in mPa s, and at most " +
              formatExactly(MostViscosity));
    if (Op.Diffusion &&
        (Op.Diffusion < LeastDiffusion || Op.Diffusion > MostDiffusion))
      Errors.add(Op.Loc, "the 'diffusion' of " + quote(Op.Name) +
                             " is in um2/s, from " +
                             formatExactly(LeastDiffusion) + " to " +
                             formatExactly(MostDiffusion));
    if (Op.Size && *Op.Size <= 0)
      Errors.add(Op.Loc, "the size of " + quote(Op.Name) + " must be above 0");
    else if (Op.Size >= D.Deck.FlowHeight)
      Errors.add(
          Op.Loc,
          quote(Op.Name) + " has a size of " + formatLength(*Op.Size) +
              ", and does not pass a valve, which is " +
              formatLength(D.Deck.FlowHeight) + " high",
          {{{},
            *Op.Size < PushUpHeight
                ? "--rules=push_up has channels of 30 um, and a rule file can "
                  "set any flow_height"
                : "a rule file can set any flow_height"}});
    else if (Op.IsSolid && Op.Size && *Op.Size < FinestSolid)
      Errors.add(Op.Loc, "a sieve valve holds nothing below " +
                             formatLength(FinestSolid) + ", so " +
                             quote(Op.Name) + " cannot be a solid");
    if (Op.IsLocal && Op.Kind != OperationKind::Heat)
      Errors.add(Op.Loc, "only a 'heat' has a 'heater'");
    if (!Op.Channels.empty() && !Op.isRead())
      Errors.add(
          Op.Loc,
          "only a 'detect', or a step with 'read_every', has 'channels'");
    if (std::set(Op.Channels.begin(), Op.Channels.end()).size() !=
            Op.Channels.size() ||
        is_contained(Op.Channels, ""))
      Errors.add(Op.Loc, "each of the 'channels' needs a name of its own");
    if (Op.ReadEvery == 0)
      continue;
    Readings += Op.countReadings();
    if (!Op.isStay())
      Errors.add(Op.Loc, "only a 'heat' or an 'incubate' has 'read_every'");
    else if (Op.ReadEvery > Op.Time)
      Errors.add(Op.Loc, Op.describe() + " ends after " +
                             formatDuration(Op.Time) +
                             ", before its first reading");
    else if (Readings > MostReadings)
      return Errors.add(Op.Loc,
                        "the time courses of an assay may have at most " +
                            Twine(MostReadings) + " readings");
  }
  for (const Remark &Each : Unmillable.remarks())
    Errors.add(Each);
}

void AssayVerifier::verifyOperations() {
  verifyDemands(D, Errors);
  if (A.Outputs.empty() &&
      all_of(A.Operations, [](const Operation &Op) { return Op.isInput(); }))
    Errors.add(D.Loc,
               "the assay does nothing; it needs an operation or an output");
  for (const Operation &Op : A.Operations) {
    if (Op.isInput())
      continue;
    StringRef Device = keyword(Op.deviceKind());
    if (const Budget *B = A.budgetFor(Op.deviceKind());
        B && B->Most == 0 &&
        (A.Meters == Metering::Timed || Op.Kind != OperationKind::Incubate))
      Errors.add(B->Loc, "the assay needs a " + Device + ", but may use none",
                 {{Op.Loc, Op.describe() + " needs it"}});
    if (Op.On.isValid() && D.Modules[Op.On].Kind != Op.deviceKind())
      Errors.add(Op.Loc, Op.describe() + " needs a " + Device + ", not " +
                             D.Modules[Op.On].describe());
    if (!A.Tasks.empty() && (!Op.On.isValid() || !Op.Start))
      Errors.add(Op.Loc, Op.describe() +
                             " needs 'on' and 'start', since the assay has "
                             "tasks; delete those to have them planned");
    if (Op.Delay > (A.Tasks.empty() ? 0 : Op.Start.value_or(0)))
      Errors.add(Op.Loc, "'delay' is a part of 'start' that routing added, and "
                         "goes with tasks");
  }
}

bool AssayVerifier::isPlace(const Terminal &T, ModuleKind Port) const {
  return T.Owner.isValid() &&
         (D.Modules[T.Owner].isDevice() || D.Modules[T.Owner].Kind == Port) &&
         is_contained(D.sitesOf(T.Owner), T);
}

void AssayVerifier::verifyTasks() {
  const Task *Last = nullptr;
  for (const Task &T : A.Tasks) {
    auto Require = [&](bool Holds, const Twine &Demand) {
      if (!Holds)
        Errors.add(T.Loc, "task " + quote(T.Name) + " " + Demand);
    };
    if (T.Kind == TaskKind::Waste)
      Require(isPlace(T.From, ModuleKind::Chamber) && !T.To.Owner.isValid(),
              "must come from a site, and have no 'to'");
    else
      Require(isPlace(T.From, ModuleKind::Inlet) &&
                  isPlace(T.To, ModuleKind::Outlet) &&
                  T.From.Owner != T.To.Owner,
              "must lead from an input or a site to an output or a site of "
              "another device");
    if (T.Kind == TaskKind::Excess)
      Require(A.Washes && Last && Last->Kind == TaskKind::Transport &&
                  Last->From == T.From && Last->To == T.To &&
                  Last->Start + A.TransportTime == T.Start &&
                  Last->Delay == T.Delay,
              "must directly follow its transport, in an assay that washes");
    Require(T.Delay <= T.Start, "has a 'delay' that exceeds its 'start'");
    Require(
        (!T.Drive.isValid() || D.Modules[T.Drive].Kind == ModuleKind::Drive) &&
            (!T.Waste.isValid() ||
             D.Modules[T.Waste].Kind == ModuleKind::Waste),
        "needs a drive port as 'drive' and a waste port as 'waste'");
    Last = &T;
  }
}

std::vector<ModuleId> AssayVerifier::walk(const Task &T) const {
  std::vector<ModuleId> Nodes{D.pathOf(T).front().Owner};
  for (ChannelId Id : T.Via) {
    const Channel &C = D.Channels[Id];
    if (C.From.Node != Nodes.back() && C.To.Node != Nodes.back())
      return {};
    Nodes.push_back(C.otherEnd(Nodes.back()));
  }
  return Nodes;
}

void AssayVerifier::verifyPaths() {
  for (const Task &T : A.Tasks) {
    if (T.Via.empty())
      continue;
    std::vector<ModuleId> Nodes = walk(T);
    bool IsSimple = std::set(Nodes.begin(), Nodes.end()).size() == Nodes.size();
    erase_if(Nodes, [&](ModuleId M) { return D.Modules[M].isJunction(); });
    std::vector<Terminal> Path = D.pathOf(T);
    if (!IsSimple ||
        !std::equal(
            Nodes.begin(), Nodes.end(), Path.begin(), Path.end(),
            [](ModuleId M, const Terminal &On) { return M == On.Owner; }))
      Errors.add(T.Loc,
                 "the channels of task " + quote(T.Name) +
                     " do not lead from port to port through its sites alone");
  }
}

void AssayVerifier::verifyExclusion() {
  // A device may work while a flush runs around it, but takes no other flow.
  Table<std::vector<Claim>, Module> Inside(D.Modules.size()),
      Around(D.Modules.size());
  for (const Operation &Op : A.Operations)
    if (Op.On.isValid() && Op.Start)
      Inside[Op.On].push_back(
          {*Op.Start, *Op.Start + Op.Time, &Op.Name, Op.Loc});
  for (const Trip &T : A.trips()) {
    Claim Whole{T.Start, T.End, &A.Tasks[T.First].Name, A.Tasks[T.First].Loc};
    Inside[T.From].push_back(Whole);
    Around[T.From].push_back(Whole);
    if (!T.To.isValid())
      continue;
    Inside[T.To].push_back({T.Start, T.Arrival, Whole.Name, Whole.Loc});
    Around[T.To].push_back(Whole);
  }
  for (const Task &T : A.Tasks)
    for (ModuleId M : T.Via.empty() ? std::vector<ModuleId>() : walk(T))
      if (M != T.From.Owner && M != T.To.Owner)
        Inside[M].push_back({T.Start, T.Start + A.timeOf(T), &T.Name, T.Loc});

  for (ModuleId M : D.Modules.ids())
    for (std::vector<Claim> *Claims : {&Inside[M], &Around[M]}) {
      llvm::stable_sort(*Claims, [](const Claim &X, const Claim &Y) {
        return X.Start < Y.Start;
      });
      for (size_t I = 1; I < Claims->size(); ++I)
        if (const Claim &Old = (*Claims)[I - 1], &New = (*Claims)[I];
            New.Start < Old.End)
          Errors.add(New.Loc,
                     quote(*New.Name) + " needs " + D.Modules[M].describe() +
                         " at " + formatTime(New.Start) + ", when it is busy",
                     {{Old.Loc, quote(*Old.Name) + " has it until " +
                                    formatTime(Old.End)}});
    }
}

void AssayVerifier::verifyPortions() {
  if (A.Tasks.empty())
    return;
  std::vector<std::tuple<Millis, const Operation *, const Task *>> Events;
  std::map<Terminal, OperationId> Held;
  for (OperationId Id : A.Operations.ids())
    if (const Operation &Op = A.Operations[Id]; Op.isInput())
      Held[{Op.On, ""}] = Id;
    else
      Events.emplace_back(*Op.Start, &Op, nullptr);
  for (const Task &T : A.Tasks)
    if (T.Kind != TaskKind::Excess)
      Events.emplace_back(T.Start, nullptr, &T);
  llvm::sort(Events);

  for (auto [When, Op, T] : Events) {
    if (Op) {
      std::vector<OperationId> Found;
      for (const Terminal &Site : D.sitesOf(Op->On))
        Found.push_back(
            std::exchange(Held[Site], OperationId(Op - A.Operations.data())));
      if (!std::is_permutation(Found.begin(), Found.end(),
                               Op->Operands.begin()))
        return Errors.add(
            Op->Loc,
            "when " + Op->describe() + " starts, " +
                D.Modules[Op->On].describe() + " holds " +
                fluid(Found.front()) +
                (Found.size() > 1 ? " and " + fluid(Found.back()) : ""));
      continue;
    }
    if (Held[T->From] != T->Fluid)
      return Errors.add(T->Loc, "when task " + quote(T->Name) + " starts, " +
                                    quote(D.nameOf(T->From)) + " holds " +
                                    fluid(Held[T->From]));
    if (D.Modules[T->From.Owner].isDevice())
      Held[T->From] = {};
    if (T->Kind == TaskKind::Transport)
      if (OperationId Old = std::exchange(Held[T->To], T->Fluid); Old.isValid())
        return Errors.add(T->Loc, "when task " + quote(T->Name) + " starts, " +
                                      quote(D.nameOf(T->To)) + " still holds " +
                                      fluid(Old));
  }
  for (const Output &Out : A.Outputs)
    if (Held[{Out.Outlet, ""}] != Out.Fluid)
      Errors.add(D.Modules[Out.Outlet].Loc,
                 "no task brings " + fluid(Out.Fluid) + " to its outlet");
  for (const auto &[Site, Left] : Held)
    if (Left.isValid() && Site.Owner.isValid() &&
        D.Modules[Site.Owner].isDevice())
      Errors.add(A.Operations[Left].Loc, "no task removes " + fluid(Left) +
                                             " from " + quote(D.nameOf(Site)));
}

void AssayVerifier::verifyNothingIdle() {
  std::set<ModuleId> Used;
  for (const Task &T : A.Tasks)
    Used.insert({T.From.Owner, T.To.Owner,
                 D.needsDrive(T) ? T.Drive : ModuleId(),
                 D.needsWaste(T) ? T.Waste : ModuleId()});
  Stage Reached = stageOf(D);
  for (ModuleId Id : D.Modules.ids())
    if (const Module &M = D.Modules[Id];
        !M.isJunction() && !Used.count(Id) &&
        Reached >= (M.isDevice() ? Stage::Scheduled : Stage::Planarized))
      Errors.add(M.Loc, "no task uses " + M.describe());
}

Error mfdc::verifyPortionsSuffice(const Design &D) {
  const Assay &A = D.assay();
  const Remark Remedy{{}, "metering by geometry has no such limit"};
  ErrorLog Errors;
  Table<std::vector<Remark>, Operation> Uses(A.Operations.size());
  auto Use = [&](OperationId Fluid, SMLoc Loc) {
    const Operation &Op = A.Operations[Fluid];
    if (Op.isInput() || Uses[Fluid].size() < Op.portions())
      return Uses[Fluid].push_back({Loc, "a portion is used here"});
    std::vector<Remark> Notes = Uses[Fluid];
    Notes.push_back(Remedy);
    Errors.add(Loc,
               "nothing is left of " + quote(Op.Name) +
                   ": under timed metering, " + quote(keyword(Op.Kind)) +
                   " gives " +
                   (Op.portions() == 1 ? "one portion" : "two portions"),
               std::move(Notes));
  };
  for (const Operation &Op : A.Operations) {
    if (StringRef What = Op.IsSolid            ? "solids"
                         : Op.replacesLiquid() ? "washing"
                         : Op.Within           ? "deadlines"
                         : Op.ReadEvery        ? "time courses"
                         : Op.IsLocal          ? "choice of heaters"
                         : Op.Index            ? "lanes"
                         : Op.Together         ? "'together for'"
                                               : "";
        !What.empty())
      Errors.add(Op.Loc, "timed metering has no " + What, {Remedy});
    if (Op.Operands.size() > 2 || !Op.Parts.empty())
      Errors.add(Op.Loc,
                 "timed metering can only mix two fluids in equal shares",
                 {Remedy});
    for (OperationId Operand : Op.Operands)
      Use(Operand, Op.Loc);
  }
  for (const Output &Out : A.Outputs)
    Use(Out.Fluid, D.Modules[Out.Outlet].Loc);
  return Errors.take();
}

Error AssayVerifier::run() {
  Errors.add(verifyPortionsSuffice(D));
  for (auto Part :
       {&AssayVerifier::verifyOperations, &AssayVerifier::verifyDevices,
        &AssayVerifier::verifyTasks, &AssayVerifier::verifyPaths,
        &AssayVerifier::verifyExclusion, &AssayVerifier::verifyPortions,
        &AssayVerifier::verifyNothingIdle})
    if (Errors.empty())
      (this->*Part)();
  return Errors.take();
}

Error mfdc::verifySchedule(const Design &D) { return AssayVerifier(D).run(); }

Error mfdc::verifyOperations(const Design &D) {
  return AssayVerifier(D).runOnOperations();
}
