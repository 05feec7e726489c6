//===- Demands.cpp - What the chip's states ask of each inlet -------------===//

#include "Passes/Share/Demands.h"
#include "Analysis/Check/ProgramChecks.h"
#include "Analysis/Check/StepCheck.h"
#include "IR/KindStructure.h"

#include "IR/Library/LocalRoles.h"
#include "Support/Diagnostics.h"

using namespace llvm;
using namespace mfdc;

static bool isEndOfDevice(const ValveRef &V) {
  return V.Owner.isValid() && (V.Name == "in" || V.Name == "out");
}

void Demands::addState(const Step &S) {
  Setting Inlets(S);
  for (ControlId C : D.Controls.ids()) {
    bool Pumps = Inlets.Blocking.count(C) && !is_contained(S.Pressurised, C);
    All[C].Open.push_back(!Inlets.Blocking.count(C));
    All[C].Pumping.push_back(Pumps);
    All[C].Closed.push_back(!KeepsPromise && Inlets.Sealing.count(C));
  }
}

void Demands::findStubs() {
  std::vector<SmallVector<const ValveGraph::Gate *, 2>> Around(Graph.Pieces);
  for (const ValveGraph::Gate &G : Graph.Gates)
    for (unsigned Piece : G.Sides)
      Around[Piece].push_back(&G);
  for (unsigned Piece : make_second_range(Graph.PieceOf))
    Around[Piece].clear();
  for (auto [Gates, End] : zip(Around, EndOfStub))
    for (size_t I = 0; Gates.size() == 2 && I != 2; ++I)
      if (isEndOfDevice(Gates[I]->Of) && !Gates[1 - I]->Of.Owner.isValid())
        End = Gates[I]->Driver;
}

/// A netlist's program closes all that it can. What it needs closed are the
/// ends of devices, and the valves around whatever is open to a flow or a site.
void Demands::deriveClosed(const Step &S, size_t State) {
  auto IsOpen = [&](ControlId C) {
    return All[C].Open[State] || All[C].Pumping[State];
  };
  IntEqClasses Pools = Graph.pools(IsOpen);
  Terminals Flowing = terminalsOn(S.Flows);
  std::set<ModuleId> AtWork(S.Mixing.begin(), S.Mixing.end());
  for (ControlId C : D.Controls.ids())
    for (const ValveRef &V : D.Controls[C].Valves)
      if (V.Owner.isValid() && V.Name == "in" && IsOpen(C))
        AtWork.insert(V.Owner);
      else if (isEndOfDevice(V) && !IsOpen(C))
        All[C].Closed.set(State);

  std::vector<bool> Guarded(Pools.getNumClasses());
  std::vector<unsigned> &Idle = IdlePorts.emplace_back();
  for (const auto &[Site, Piece] : Graph.PieceOf)
    if (Flowing.count(Site) || AtWork.count(Site.Owner))
      Guarded[Pools[Piece]] = true;
    else if (D.Modules[Site.Owner].isPort())
      Idle.push_back(Piece);
  auto IsPump = [&](ControlId C) {
    return Parts.actuators().at(D.Controls[C].Valves.front()).Role ==
           Actuator::Use::Pump;
  };
  // A valve before a closed device opens no more than the stub between them.
  auto IsOnStub = [&](unsigned Piece) {
    const ControlId End = EndOfStub[Piece];
    return End.isValid() && !IsOpen(End) && !Guarded[Pools[Piece]];
  };
  for (const ValveGraph::Gate &G : Graph.Gates)
    if (!IsOpen(G.Driver) && !IsPump(G.Driver) && none_of(G.Sides, IsOnStub) &&
        (Guarded[Pools[G.Sides[0]]] || Guarded[Pools[G.Sides[1]]]))
      All[G.Driver].Closed.set(State);
}

/// Repeats every state with the halves of each ring swapped, since the program
/// sends few paths through the lower ones.
void Demands::addLowerHalves() {
  std::map<ValveRef, ControlId> Driver;
  for (ControlId C : D.Controls.ids())
    for (const ValveRef &V : D.Controls[C].Valves)
      Driver[V] = C;
  const Table<Demand, ControlNet> Old = All;
  for (ControlId C : D.Controls.ids()) {
    ValveRef Twin = D.Controls[C].Valves.front();
    const Actuator &A = Parts.actuators().at(Twin);
    if (!A.Half.empty() && A.Role == Actuator::Use::Seal)
      Twin.Name.replace(0, A.Half.size(),
                        A.Half == "upper" ? "lower" : "upper");
    for (BitVector Demand::*Bits :
         {&Demand::Open, &Demand::Closed, &Demand::Pumping})
      for (size_t State = 0; State != D.Steps.size(); ++State)
        (All[C].*Bits).push_back((Old[Driver.at(Twin)].*Bits)[State]);
  }
}

Demands::Demands(const Design &D, const PartSet &Parts)
    : D(D), Parts(Parts), Graph(D, Parts),
      KeepsPromise(D.kind() == DesignKind::Chip),
      IsListed(!KeepsPromise || opensEveryPath(D)), All(D.Controls.size()),
      EndOfStub(Graph.Pieces) {
  append_range(Leader, D.Controls.ids());
  // A user's program may open paths together, or valves by name.
  if (D.Programs.empty())
    findStubs();

  for (const Step &S : D.Steps) {
    addState(S);
    if (KeepsPromise)
      deriveClosed(S, &S - D.Steps.data());
  }
  if (KeepsPromise)
    addLowerHalves();

  LocalRoles Roles(D, Parts);
  for (ControlId C : D.Controls.ids()) {
    const ValveRef &First = D.Controls[C].Valves.front();
    const Actuator &A = Parts.actuators().at(First);
    // No program runs a sieve, a trap, a dead end or a chamber's pump, so they
    // share with nothing. A ring's pump shares only with the same phase.
    bool Pumps = A.Role == Actuator::Use::Pump;
    All[C].Role = !IsListed || (Pumps && A.Half.empty())
                      ? Roles.of(First)
                      : ValveRef{{}, Pumps ? First.Name : ""};
    if (any_of(D.Controls[C].Valves,
               [&](const ValveRef &V) { return needsOwnInlet(D, Parts, V); }))
      All[C].Role = First;
    for (const auto &G : enumerate(D.Groups))
      for (const ValveRef &V : D.Controls[C].Valves)
        if (G.value().Kind == GroupKind::Independent &&
            is_contained(G.value().Members, V.Owner))
          All[C].Serves[G.index()] = V.Owner;
  }
}

bool Demands::agree(ControlId A, ControlId B) const {
  auto Thwarts = [](const Demand &X, const Demand &Y) {
    return X.Open.anyCommon(Y.Closed) || X.Pumping.anyCommon(Y.Open) ||
           X.Pumping.anyCommon(Y.Closed);
  };
  return All[A].Role == All[B].Role && !Thwarts(All[A], All[B]) &&
         !Thwarts(All[B], All[A]) &&
         all_of(All[A].Serves, [&](const auto &Entry) {
           return !All[B].Serves.count(Entry.first) ||
                  All[B].Serves.at(Entry.first) == Entry.second;
         });
}

bool Demands::areAlike(ControlId A, ControlId B) const {
  auto Covers = [](const Demand &X, const Demand &Y) {
    return !Y.Open.test(X.Open) && !Y.Closed.test(X.Closed) &&
           !Y.Pumping.test(X.Pumping);
  };
  return Covers(All[A], All[B]) || Covers(All[B], All[A]);
}

bool Demands::keepPortsApart(ControlId A, ControlId B) const {
  // An assay's program shuts every idle port. Swapping halves changes nothing
  // outside the rings.
  for (size_t State = 0; State != IdlePorts.size(); ++State) {
    auto IsOpen = [&](ControlId C) {
      return All[C].Open[State] || All[C].Pumping[State];
    };
    auto IsEverOpen = [&](ControlId C) {
      return IsOpen(C) || All[C].Open[State + IdlePorts.size()];
    };
    if (IsOpen(A) == IsOpen(B) && IsEverOpen(A) == IsEverOpen(B))
      continue;
    if (!arePortsApart(State, [&](ControlId C) {
          return Leader[C] == A || Leader[C] == B || IsEverOpen(Leader[C]);
        }))
      return false;
  }
  return true;
}

bool Demands::arePortsApart(size_t State,
                            function_ref<bool(ControlId)> IsOpen) const {
  IntEqClasses Pools = Graph.pools(IsOpen);
  std::set<unsigned> Seen;
  return all_of(IdlePorts[State], [&](unsigned Piece) {
    return Seen.insert(Pools[Piece]).second;
  });
}

bool Demands::dropIfIdle(ControlId C) {
  if (!IsListed || All[C].Closed.any())
    return false;
  auto IsGone = [&](ControlId Each) {
    return Each == C || is_contained(Dropped, Each);
  };
  for (size_t State = 0; State != IdlePorts.size(); ++State)
    if (!arePortsApart(State, [&](ControlId Each) {
          return IsGone(Each) || All[Each].Open[State] ||
                 All[Each].Pumping[State];
        }))
      return false;
  // With every inlet pressurised, all must be sealed from each other.
  IntEqClasses Pools = Graph.pools(IsGone);
  std::set<unsigned> Seen;
  if (!all_of(make_second_range(Graph.PieceOf),
              [&](unsigned Piece) { return Seen.insert(Pools[Piece]).second; }))
    return false;
  Dropped.push_back(C);
  return true;
}

void Demands::merge(ControlId Into, ControlId From) {
  All[Into].Open |= All[From].Open;
  All[Into].Closed |= All[From].Closed;
  All[Into].Pumping |= All[From].Pumping;
  All[Into].Serves.merge(All[From].Serves);
  std::replace(Leader.begin(), Leader.end(), From, Into);
}

Error mfdc::requireProgram(const Design &D, StringRef Pass) {
  if (!D.Steps.empty())
    return Error::success();
  return errorAt(D.Loc, "pass " + quote(Pass) + " needs " +
                            structureOf(D).lacking(Stage::Framed));
}
