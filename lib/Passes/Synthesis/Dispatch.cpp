//===- Dispatch.cpp - From an order of work to a timetable ----------------===//

#include "Passes/Synthesis/Dispatch.h"
#include "Passes/Synthesis/Timing.h"

using namespace llvm;
using namespace mfdc;

namespace {
using Place = Timetable::Place;

class Dispatcher {
public:
  Dispatcher(const Design &D, const Plan &P);
  Timetable run();

private:
  struct State {
    DeviceClock Clock;
    OperationId Held[2];
    /// For a port.
    Calendar Busy;
  };

  ModuleId build(ModuleKind Kind);
  bool isEmpty(ModuleId M) const {
    return !States[M].Held[0].isValid() && !States[M].Held[1].isValid();
  }
  /// Where to fetch a portion from, other than from Except.
  Place find(OperationId Fluid, ModuleId Except) const;
  bool hasSpare(OperationId Fluid) const {
    return OnChip[Fluid] > Wanted[Fluid];
  }
  const OperationId *nextUse(OperationId Fluid) const {
    return find_if(Ahead, [&](OperationId Id) {
      return is_contained(A.Operations[Id].Operands, Fluid);
    });
  }
  Millis estimate(const Operation &Op, ModuleId Device) const;
  ModuleId chooseDevice(OperationId Id);
  ModuleId chooseStorage(Millis When, ModuleId Except);
  void move(OperationId Fluid, Place From, Place To);
  void deliver(OperationId Fluid, Place To);
  std::optional<Place> findPlaceAhead(OperationId Fluid, ModuleId Except) const;
  void makeRoom(Place At);
  void finish(OperationId Fluid);
  void perform(OperationId Id);

  const Assay &A;
  const Plan &P;
  Timetable Result;
  Table<State, Module> States;
  std::map<ModuleKind, SmallVector<ModuleId>> Devices;
  std::vector<Calendar> FlowSlots;
  /// Portions that later operations and outputs need, and portions in devices.
  Table<unsigned, Operation> Wanted, OnChip;
  /// The devices that each fluid has been in.
  Table<SmallVector<ModuleId, 2>, Operation> Visited;
  /// What is left of the plan's order, after the operation at hand.
  ArrayRef<OperationId> Ahead;
};
} // namespace

Dispatcher::Dispatcher(const Design &D, const Plan &P)
    : A(D.assay()), P(P), FlowSlots(P.FlowSlots), Wanted(A.uses()),
      OnChip(Wanted.size()), Visited(Wanted.size()), Ahead(P.Order) {
  for (const Module &M : D.Modules)
    build(M.Kind);
  Result.On.resize(Wanted.size());
  Result.Start.resize(Wanted.size());
}

ModuleId Dispatcher::build(ModuleKind Kind) {
  Result.Kinds.add(Kind);
  return Devices[Kind].emplace_back(States.add({}));
}

Place Dispatcher::find(OperationId Fluid, ModuleId Except) const {
  if (A.Operations[Fluid].isInput())
    return {A.Operations[Fluid].On};
  // The device that made it comes first, since that is wanted for more work.
  for (ModuleId M : Visited[Fluid])
    for (unsigned Half : {0, 1})
      if (M != Except && States[M].Held[Half] == Fluid)
        return {M, Half};
  return {};
}

void Dispatcher::move(OperationId Fluid, Place From, Place To) {
  bool IsWaste = !To.Owner.isValid(), IsInput = A.Operations[Fluid].isInput();
  Millis Span = IsWaste ? A.FlushTime : A.tripTime();
  State &Source = States[From.Owner];
  Millis Start = std::max(Source.Clock.freeForFlow(),
                          IsWaste ? 0 : States[To.Owner].Clock.freeForFlow());
  Calendar *FlowSlot = nullptr;
  do {
    Millis Earliest = Source.Busy.find(Start, Span);
    Start = INT64_MAX;
    for (Calendar &Each : FlowSlots)
      if (Millis Free = Each.find(Earliest, Span); Free < Start)
        std::tie(Start, FlowSlot) = std::pair(Free, &Each);
  } while (Source.Busy.find(Start, Span) != Start);

  FlowSlot->take(Start, Span);
  Result.FlowSlots =
      std::max<unsigned>(Result.FlowSlots, FlowSlot - FlowSlots.data() + 1);
  Result.Moves.push_back({Fluid, From, To, Start});
  Result.End = std::max(Result.End, Start + Span);
  if (IsInput) {
    Source.Busy.take(Start, Span);
  } else {
    Source.Clock.unload(Start + Span);
    Source.Held[From.Half] = {};
    OnChip[Fluid] -= IsWaste;
  }
  if (IsWaste)
    return;
  States[To.Owner].Clock.load(Start + A.TransportTime, Start + Span);
  States[To.Owner].Held[To.Half] = Fluid;
  if (!IsInput && Result.Kinds[To.Owner] != ModuleKind::Outlet)
    Visited[Fluid].push_back(To.Owner);
}

/// Moves a portion to where it is used. The spare portion beside it goes first
/// if there is time to kill, and otherwise after it.
void Dispatcher::deliver(OperationId Fluid, Place To) {
  Place From = find(Fluid, To.Owner), Beside{From.Owner, 1 - From.Half};
  auto DropSpare = [&] {
    if (States[From.Owner].Held[Beside.Half] == Fluid && hasSpare(Fluid))
      move(Fluid, Beside, {});
  };
  if (States[From.Owner].Clock.freeForFlow() + A.FlushTime <=
      States[To.Owner].Clock.freeForFlow())
    DropSpare();
  move(Fluid, From, To);
  DropSpare();
}

ModuleId Dispatcher::chooseStorage(Millis When, ModuleId Except) {
  ModuleId Best;
  auto FreeAt = [&](ModuleId M) {
    return std::max(When, States[M].Clock.freeForFlow());
  };
  ArrayRef<ModuleId> Chambers = Devices[ModuleKind::Chamber];
  for (ModuleId M : Chambers)
    if (M != Except && isEmpty(M) &&
        (!Best.isValid() || FreeAt(M) < FreeAt(Best)))
      Best = M;
  if (!Best.isValid() || (FreeAt(Best) > When &&
                          Chambers.size() < P.Devices.at(ModuleKind::Chamber)))
    return build(ModuleKind::Chamber);
  return Best;
}

/// Where a fluid can wait in the device of its next operation. With no owner,
/// that device is still to be built.
std::optional<Place> Dispatcher::findPlaceAhead(OperationId Fluid,
                                                ModuleId Except) const {
  const OperationId *Next = nextUse(Fluid);
  if (Next == Ahead.end())
    return std::nullopt;
  const Operation &User = A.Operations[*Next];
  bool IsFirst = std::none_of(Ahead.begin(), Next, [&](OperationId Id) {
    return A.Operations[Id].Kind == User.Kind && A.Operations[Id].On == User.On;
  });
  if (IsFirst == (P.GoesAhead[Fluid] != 0) ||
      User.deviceKind() == ModuleKind::Chamber)
    return std::nullopt;

  auto Built = Devices.find(User.deviceKind());
  ArrayRef<ModuleId> Choices = User.On.isValid() ? makeArrayRef(User.On)
                               : Built == Devices.end()
                                   ? None
                                   : makeArrayRef(Built->second);
  for (ModuleId M : Choices)
    if (M != Except && isEmpty(M))
      return Place{M};
  if (!User.On.isValid() &&
      Choices.size() < std::max(1U, P.Devices.at(User.deviceKind())))
    return Place();
  return std::nullopt;
}

void Dispatcher::makeRoom(Place At) {
  OperationId Fluid = States[At.Owner].Held[At.Half];
  if (!Fluid.isValid())
    return;
  if (hasSpare(Fluid))
    return move(Fluid, At, {});
  std::optional<Place> To = findPlaceAhead(Fluid, At.Owner);
  if (!To)
    To = Place{chooseStorage(States[At.Owner].Clock.freeForFlow(), At.Owner)};
  else if (!To->Owner.isValid())
    To->Owner = build(A.Operations[*nextUse(Fluid)].deviceKind());
  move(Fluid, At, *To);
}

/// About when Op could start on Device, or on a new one if that is invalid.
Millis Dispatcher::estimate(const Operation &Op, ModuleId Device) const {
  Millis Time = 0, Moves = 0;
  SmallVector<OperationId, 2> Missing(Op.Operands.begin(), Op.Operands.end());
  if (Device.isValid()) {
    Time = States[Device].Clock.freeForFlow();
    for (OperationId Fluid : States[Device].Held)
      if (auto *Kept = llvm::find(Missing, Fluid); Kept != Missing.end())
        Missing.erase(Kept);
      else if (Fluid.isValid() && !hasSpare(Fluid))
        Moves += 3; // Out, back in, and a chamber meanwhile.
      else if (Fluid.isValid())
        Time += A.FlushTime;
  }
  for (OperationId Fluid : Missing)
    Time = std::max(Time, States[find(Fluid, {}).Owner].Clock.freeForFlow()) +
           A.tripTime();
  return Time + Moves * A.tripTime();
}

ModuleId Dispatcher::chooseDevice(OperationId Id) {
  const Operation &Op = A.Operations[Id];
  if (Op.On.isValid())
    return Op.On;
  ModuleKind Kind = Op.deviceKind();
  SmallVector<ModuleId> Choices = Devices[Kind];
  // Emptying one chamber into another gains nothing.
  if (Kind == ModuleKind::Chamber)
    erase_if(Choices, [&](ModuleId M) {
      return !isEmpty(M) && States[M].Held[0] != Op.Operands[0] &&
             !findPlaceAhead(States[M].Held[0], M);
    });
  if (Choices.empty() || Devices[Kind].size() < P.Devices.at(Kind))
    Choices.emplace_back();

  ModuleId Best = Choices[P.Choice[Id] % Choices.size()];
  Millis Soonest = INT64_MAX;
  for (ModuleId M : Choices)
    if (Millis Time = estimate(Op, M); P.Choice[Id] == 0 && Time < Soonest)
      std::tie(Soonest, Best) = std::pair(Time, M);
  return Best.isValid() ? Best : build(Kind);
}

/// Sends a new fluid to its outlets, and flushes it if nothing else needs it.
void Dispatcher::finish(OperationId Fluid) {
  for (const Output &Out : A.Outputs)
    if (Out.Fluid == Fluid) {
      deliver(Fluid, {Out.Outlet});
      OnChip[Fluid] -= !A.Operations[Fluid].isInput();
      --Wanted[Fluid];
    }
  while (Wanted[Fluid] == 0 && OnChip[Fluid] != 0)
    move(Fluid, find(Fluid, {}), {});
}

void Dispatcher::perform(OperationId Id) {
  const Operation &Op = A.Operations[Id];
  ModuleId Device = chooseDevice(Id);
  SmallVector<OperationId, 2> Missing(Op.Operands.begin(), Op.Operands.end());
  SmallVector<Place, 2> Open;
  for (unsigned Half = 0; Half != Op.portions(); ++Half)
    if (auto *Kept = llvm::find(Missing, States[Device].Held[Half]);
        Kept != Missing.end())
      Missing.erase(Kept);
    else
      Open.push_back({Device, Half});
  for (Place At : Open)
    makeRoom(At);

  auto ReadyAt = [&](OperationId Fluid) {
    return States[find(Fluid, Device).Owner].Clock.freeForFlow();
  };
  if (Missing.size() == 2 && ReadyAt(Missing[1]) < ReadyAt(Missing[0]))
    std::swap(Missing[0], Missing[1]);
  for (auto [Fluid, At] : zip(Missing, Open))
    deliver(Fluid, At);
  for (OperationId Fluid : Op.Operands) {
    --Wanted[Fluid];
    OnChip[Fluid] -= !A.Operations[Fluid].isInput();
  }

  State &S = States[Device];
  Result.On[Id] = Device;
  Visited[Id].push_back(Device);
  Result.Start[Id] = std::max(S.Clock.Inside, Op.Start.value_or(0));
  S.Clock.Inside = Result.Start[Id] + Op.Time;
  OnChip[Id] = Op.portions();
  std::fill_n(S.Held, Op.portions(), Id);
  finish(Id);
}

Timetable Dispatcher::run() {
  for (OperationId Id : P.Order) {
    Ahead = Ahead.drop_front();
    perform(Id);
  }
  for (const Output &Out : A.Outputs)
    if (A.Operations[Out.Fluid].isInput())
      deliver(Out.Fluid, {Out.Outlet});
  return std::move(Result);
}

Timetable mfdc::dispatch(const Design &D, const Plan &P) {
  return Dispatcher(D, P).run();
}
