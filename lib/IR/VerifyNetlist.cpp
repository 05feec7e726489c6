//===- VerifyNetlist.cpp - Well-formedness of the graph -------------------===//

#include "IR/Digraph.h"
#include "IR/KindStructure.h"
#include "IR/Library/PartSet.h"
#include "IR/Verifier.h"
#include "Support/Diagnostics.h"
#include "llvm/ADT/StringMap.h"

using namespace llvm;
using namespace mfdc;

/// Bounds the memory that routing takes.
constexpr int64_t MaxDeviceCells = 5000000;

static void verifyNames(const Design &D, ErrorLog &Errors) {
  StringMap<SMLoc> Seen;
  auto Claim = [&](const std::string &Name, SMLoc Loc) {
    if (Name.empty() || quote(Name).size() != Name.size() + 2)
      Errors.add(Loc, "the name " + quote(Name) +
                          " is empty or has a control character");
    auto [It, IsNew] = Seen.try_emplace(Name, Loc);
    if (!IsNew)
      Errors.add(Loc, "the name " + quote(Name) + " is used twice",
                 {{It->second, "it is first used here"}});
  };
  auto ClaimAll = [&](const auto &Items) {
    for (const auto &Item : Items)
      Claim(Item.Name, Item.Loc);
  };
  ClaimAll(D.Modules);
  ClaimAll(D.Channels);
  ClaimAll(D.Valves);
  ClaimAll(D.Controls);
  ClaimAll(D.tasks());
  ClaimAll(D.batches());
  for (const Module &M : D.Modules)
    if (M.isMixer() && Errors.empty())
      for (const char *Half : {".upper", ".lower"})
        Claim(M.Name + Half, M.Loc);
}

static void verifyModule(const Module &M, ErrorLog &Errors) {
  if (!M.isDevice())
    return;
  if (std::min(M.Width, M.Height) <= 0 || std::max(M.Width, M.Height) > MaxSide)
    Errors.add(M.Loc, "each side of " + M.describe() +
                          " must be above 0 and at most 300 mm");
  if (M.isMixer() && M.Pump == PumpKind::None)
    Errors.add(M.Loc, M.describe() + " needs a pump");
  if (M.PumpValves != 3 && (M.PumpValves != 4 || M.Pump != PumpKind::Single))
    Errors.add(M.Loc, "a pump has 3 valves, or 4 with 'pump = single'");
}

static void verifyTotalArea(const Design &D, ErrorLog &Errors) {
  const Length Pitch = D.Deck.pitch();
  int64_t Cells = 0;
  for (const Module &M : D.Modules)
    if (M.isDevice() &&
        (Cells += (M.Width / Pitch) * (M.Height / Pitch)) > MaxDeviceCells)
      return Errors.add(M.Loc, "the devices together may cover at most " +
                                   Twine(MaxDeviceCells) + " squares of the " +
                                   formatLength(Pitch) + " grid");
}

static void verifyConnections(const Design &D, ErrorLog &Errors) {
  std::vector<bool> Fed(D.Modules.size()), Drained(D.Modules.size());
  for (const Connection &C : D.Connections) {
    const Module &From = D.Modules[C.From], &To = D.Modules[C.To];
    Drained[C.From.index()] = Fed[C.To.index()] = true;
    if (From.Kind == ModuleKind::Outlet)
      Errors.add(C.Loc, "nothing can flow out of " + From.describe(),
                 {{From.Loc, "it is declared here"}});
    if (To.Kind == ModuleKind::Inlet)
      Errors.add(C.Loc, "nothing can flow into " + To.describe(),
                 {{To.Loc, "it is declared here"}});
    if (From.isSwitch() || To.isSwitch())
      Errors.add(C.Loc, "a switch is joined by channels, not by connections");
  }
  for (ModuleId Id : D.Modules.ids()) {
    const Module &M = D.Modules[Id];
    bool In = Fed[Id.index()], Out = Drained[Id.index()];
    if (!M.isSwitch() && !In && !Out)
      Errors.add(M.Loc, M.describe() + " is not connected to anything");
    else if (M.isDevice() && In != Out)
      Errors.add(M.Loc, M.describe() + " is a dead end: nothing flows " +
                            (In ? "out of it" : "into it"));
  }
}

/// Links are the connections or the channels that G was made from.
template <typename Links, typename EndsOf>
static void verifyAcyclic(const Design &D, const Digraph &G, const Links &All,
                          EndsOf Ends, StringRef What, ErrorLog &Errors) {
  std::vector<unsigned> Cycle = G.findCycle();
  if (Cycle.empty())
    return;
  std::string Text;
  for (unsigned M : Cycle)
    Text += D.Modules[ModuleId(M)].Name + " -> ";
  auto Closing = find_if(All, [&](const auto &Link) {
    return Ends(Link) ==
           std::pair(ModuleId(Cycle.back()), ModuleId(Cycle.front()));
  });
  Errors.add(Closing->Loc, "the " + What + " form a cycle: " + Text +
                               D.Modules[ModuleId(Cycle.front())].Name);
}

/// Why two devices cannot work in lockstep; empty if they can.
static StringRef mismatch(const Module &A, const Module &B) {
  return A.isMixer() != B.isMixer()     ? "their valves do not correspond"
         : A.Pump != B.Pump             ? "they differ in 'pump'"
         : A.PumpValves != B.PumpValves ? "they differ in 'pump_valves'"
         : A.PumpOn != B.PumpOn         ? "they differ in 'pump_on'"
                                        : "";
}

static void verifyGroups(const Design &D, ErrorLog &Errors) {
  Table<int, Module> BankOf(D.Modules.size(), -1);
  for (const auto &Bank : enumerate(D.banks()))
    for (ModuleId M : Bank.value())
      BankOf[M] = static_cast<int>(Bank.index());

  for (const Group &G : D.Groups) {
    std::map<int, ModuleId> Banks;
    for (ModuleId Id : G.Members) {
      const Module &M = D.Modules[Id], &First = D.Modules[G.Members.front()];
      if (G.Kind == GroupKind::Parallel && !M.isDevice())
        Errors.add(G.Loc,
                   M.describe() +
                       " has no valves of its own, so it cannot be parallel");
      else if (G.Kind == GroupKind::Parallel && First.isDevice() &&
               !mismatch(First, M).empty())
        Errors.add(G.Loc, First.describe() + " and " + M.describe() +
                              " cannot be parallel: " + mismatch(First, M));
      if (G.Kind != GroupKind::Independent || BankOf[Id] < 0)
        continue;
      ModuleId Partner = Banks.emplace(BankOf[Id], Id).first->second;
      if (Partner != Id)
        Errors.add(G.Loc, quote(D.Modules[Partner].Name) + " and " +
                              quote(M.Name) +
                              " cannot be both parallel and independent");
    }
  }
}

static void verifyChannels(const Design &D, ErrorLog &Errors) {
  Table<unsigned, Module> Entering(D.Modules.size()), Leaving(D.Modules.size());
  Table<std::vector<Arm>, Module> Arms(D.Modules.size());
  for (const Channel &C : D.Channels) {
    ++Leaving[C.From.Node];
    ++Entering[C.To.Node];
    for (const Endpoint &End : {C.From, C.To}) {
      if (!D.Modules[End.Node].isSwitch())
        continue;
      if (any_of(Arms[End.Node],
                 [&](Arm Other) { return clash(End.At, Other); }))
        Errors.add(C.Loc, "arms on one side of " +
                              D.Modules[End.Node].describe() +
                              " must be at least " + Twine(MinRowTracks) +
                              " rows apart");
      Arms[End.Node].push_back(End.At);
    }
  }
  for (ModuleId Id : D.Modules.ids()) {
    const Module &M = D.Modules[Id];
    unsigned In = M.Kind != ModuleKind::Inlet,
             Out = M.Kind != ModuleKind::Outlet;
    if (M.isSwitch() && (!Entering[Id] || !Leaving[Id]))
      Errors.add(M.Loc, M.describe() + " needs a channel in and a channel out");
    else if (!M.isSwitch() && !D.Channels.empty() &&
             (Entering[Id] != In || Leaving[Id] != Out))
      Errors.add(M.Loc, M.describe() + " needs " + Twine(In) +
                            " channel in and " + Twine(Out) + " out, but has " +
                            Twine(Entering[Id]) + " and " + Twine(Leaving[Id]));
  }
  if (D.Channels.empty())
    return;
  // With no cycle, no path needs a switch twice, so each can be opened alone.
  verifyAcyclic(
      D, Digraph::ofChannels(D), D.Channels,
      [](const Channel &C) { return std::pair(C.From.Node, C.To.Node); },
      "channels", Errors);
  auto Chains = carryConnections(D);
  for (auto [C, Chain] : zip(D.Connections, Chains))
    if (Chain.empty())
      Errors.add(C.Loc, "no channels lead from " +
                            quote(D.Modules[C.From].Name) + " to " +
                            quote(D.Modules[C.To].Name));
}

static void verifyEachModule(const Design &D, ErrorLog &Errors) {
  verifyNames(D, Errors);
  for (const Module &M : D.Modules)
    if (M.Kind == ModuleKind::Plate && !D.isPlate())
      Errors.add(M.Loc, M.describe() + " needs a 'wells' statement");
    else
      verifyModule(M, Errors);
  if (Errors.empty())
    verifyTotalArea(D, Errors);
}

Error mfdc::verifyModules(const Design &D) {
  ErrorLog Errors;
  verifyEachModule(D, Errors);
  verifyGroups(D, Errors);
  return Errors.empty() ? checkDeviceSizes(D) : Errors.take();
}

Error mfdc::verifyNotEmpty(const Design &D) {
  if (D.Modules.empty())
    return errorAt(
        D.Loc, "the chip is empty; it needs at least an inlet and an outlet");
  return Error::success();
}

Error mfdc::verifyNetlist(const Design &D) {
  if (Error E = verifyNotEmpty(D))
    return E;
  ErrorLog Errors;
  verifyEachModule(D, Errors);
  verifyConnections(D, Errors);
  verifyAcyclic(
      D, Digraph::ofConnections(D), D.Connections,
      [](const Connection &C) { return std::pair(C.From, C.To); },
      "connections", Errors);
  verifyGroups(D, Errors);
  if (Errors.empty())
    Errors.add(checkDeviceSizes(D));
  if (Errors.empty())
    verifyChannels(D, Errors);
  return Errors.take();
}

Error mfdc::verify(const Design &D) {
  if (Error E = D.Deck.validate(D.Loc))
    return E;
  if (Error E = verifyArrays(D))
    return E;
  if (Error E = structureOf(D).verify(D))
    return E;
  for (auto Verify : {verifyConstraints, verifyLayout, verifyLogic})
    if (Error E = Verify(D))
      return E;
  return Error::success();
}
