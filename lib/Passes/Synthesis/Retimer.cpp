//===- Retimer.cpp - Delaying trips that would meet -----------------------===//

#include "Passes/Synthesis/Retimer.h"
#include "Passes/Synthesis/Timing.h"
#include "Passes/Synthesis/TripPorts.h"

using namespace llvm;
using namespace mfdc;

Retimer::Retimer(const Design &D)
    : D(D), Planned(D.assay().trips()), Delayed(Planned),
      Delays(D.assay().Operations.size()) {
  for (OperationId Id : D.assay().Operations.ids())
    if (std::optional<Millis> Start = D.assay().Operations[Id].Start)
      Events.push_back({*Start, Id, 0});
  for (unsigned I = 0; I != Planned.size(); ++I)
    Events.push_back({Planned[I].Start, {}, I});
  llvm::stable_sort(
      Events, [](const Event &X, const Event &Y) { return X.Start < Y.Start; });
}

Millis Retimer::run(function_ref<bool(unsigned, unsigned)> Clash) {
  Table<DeviceClock, Module> Clocks(D.Modules.size());
  // The trips so far, in the order in which they end.
  std::vector<unsigned> Done;
  auto EndingAfter = [&](Millis Time) {
    return partition_point(Done,
                           [&](unsigned I) { return Delayed[I].End <= Time; });
  };
  for (const Event &E : Events) {
    if (E.Op.isValid()) {
      const Operation &Op = D.assay().Operations[E.Op];
      Millis Start = std::max(E.Start, Clocks[Op.On].Inside);
      Delays[E.Op] = Start - E.Start;
      Clocks[Op.On].Inside = Start + Op.Time;
      continue;
    }
    Trip &T = Delayed[E.TripIndex] = Planned[E.TripIndex];
    auto WaitUntil = [&](Millis Time) {
      Millis Wait = std::max<Millis>(0, Time - T.Start);
      for (Millis *Moment : {&T.Start, &T.Arrival, &T.End})
        *Moment += Wait;
    };
    WaitUntil(Clocks[T.From].freeForFlow());
    if (T.To.isValid())
      WaitUntil(Clocks[T.To].freeForFlow());
    for (auto It = EndingAfter(T.Start); It != Done.end();)
      if (T.overlaps(Delayed[*It]) && Clash(E.TripIndex, *It)) {
        WaitUntil(Delayed[*It].End);
        It = EndingAfter(T.Start);
      } else {
        ++It;
      }
    Done.insert(EndingAfter(T.End), E.TripIndex);
    Clocks[T.From].unload(T.End);
    if (T.To.isValid())
      Clocks[T.To].load(T.Arrival, T.End);
  }
  return Delayed[Done.back()].End;
}

bool Retimer::delaysAnOperation() const {
  return any_of(Delays, [](Millis Delay) { return Delay != 0; });
}

void Retimer::write(Assay &Target) const {
  for (auto [Op, Delay] : zip(Target.Operations, Delays))
    if (Op.Start)
      *Op.Start += Op.Delay = Delay;
  for (auto [Old, New] : zip(Planned, Delayed))
    for (TaskId Id : {Old.First, Target.excessOf(Old.First)})
      if (Id.isValid())
        Target.Tasks[Id].Start += Target.Tasks[Id].Delay =
            New.Start - Old.Start;
}
