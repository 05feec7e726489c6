//===- PinChoice.cpp - Which pin of a box each channel takes --------------===//

#include "Passes/Floorplan/PinChoice.h"
#include <set>

using namespace llvm;
using namespace mfdc;

/// The channels that are left when loose ends are pruned again and again.
static Table<char, Channel> findCycles(const Design &D) {
  Table<char, Channel> Stays(D.Channels.size(), true);
  std::map<std::pair<ModuleId, Layer>, int> Degree;
  for (const Channel &C : D.Channels)
    for (ModuleId M : {C.From.Node, C.To.Node})
      ++Degree[{M, C.On}];
  for (bool Pruned = true; std::exchange(Pruned, false);)
    for (auto [C, Stay] : zip(D.Channels, Stays))
      if (int &From = Degree[{C.From.Node, C.On}],
          &To = Degree[{C.To.Node, C.On}];
          Stay && (From == 1 || To == 1)) {
        --From;
        --To;
        Stay = false;
        Pruned = true;
      }
  return Stays;
}

Table<PinChoice, Module> PinChoice::of(const Design &D, const PartSet &Parts) {
  Table<PinChoice, Module> All(D.Modules.size());
  std::set<std::pair<ModuleId, unsigned>> Named;
  for (const Net &N : D.boxes().Nets)
    for (const NetEnd &E : N.Ends)
      if (E.Port)
        Named.emplace(E.Box, *E.Port);
  for (ModuleId M : D.Modules.ids()) {
    All[M].IsJunction = D.Modules[M].isJunction();
    for (const BoxPin &P : Parts[M].Pins)
      All[M].Arms.push_back(P.Of);
  }

  Table<char, Channel> OnCycle = findCycles(D);
  for (ChannelId C : D.Channels.ids())
    for (bool IsStart : {true, false}) {
      const Endpoint &At = IsStart ? D.Channels[C].From : D.Channels[C].To;
      PinChoice &Own = All[At.Node];
      ArrayRef<BoxPort> Ports = D.Modules[At.Node].Black.Ports;
      auto IsOpen = [&](unsigned Port) {
        return Port < Ports.size() && !Named.count({At.Node, Port});
      };
      End E{C, IsStart, D.Channels[C].On, OnCycle[C] != 0, {}};
      for (unsigned Pin = 0; Pin != Own.Arms.size(); ++Pin)
        if (unsigned Port = Own.Arms[Pin].Row;
            Own.IsJunction || Port == At.At.port() ||
            (IsOpen(Port) && IsOpen(At.At.port()) &&
             Ports[Port].On == Ports[At.At.port()].On))
          E.Allowed.push_back(Pin);
      Own.Ends.push_back(std::move(E));
    }
  return All;
}

PinChoice::Pins PinChoice::current(const Design &D) const {
  Pins Chosen;
  for (const End &E : Ends)
    Chosen.push_back(
        find(Arms,
             (E.IsStart ? D.Channels[E.Of].From : D.Channels[E.Of].To).At) -
        Arms.begin());
  return Chosen;
}

void PinChoice::apply(const Pins &Chosen, Design &D) const {
  for (auto [E, Pin] : zip(Ends, Chosen))
    (E.IsStart ? D.Channels[E.Of].From : D.Channels[E.Of].To).At = Arms[Pin];
}

std::vector<unsigned> PinChoice::cyclicOrder(const Pins &Chosen,
                                             Layer On) const {
  std::vector<unsigned> Order;
  for (unsigned I = 0; I != Ends.size(); ++I)
    if (Ends[I].IsOnCycle && Ends[I].On == On)
      Order.push_back(I);
  llvm::sort(Order,
             [&](unsigned I, unsigned J) { return Chosen[I] < Chosen[J]; });
  std::rotate(Order.begin(), std::min_element(Order.begin(), Order.end()),
              Order.end());
  return Order;
}

bool PinChoice::move(Pins &Chosen, unsigned Which, unsigned Pin,
                     bool KeepOrder) const {
  Pins New = Chosen;
  bool ChangesPort = !IsJunction && Arms[Pin].Row != Arms[Chosen[Which]].Row;
  for (unsigned I = 0; I != Ends.size(); ++I)
    if (Chosen[I] == Pin ||
        (ChangesPort && Arms[Chosen[I]].Row == Arms[Pin].Row))
      New[I] = Chosen[Which];
  New[Which] = Pin;
  for (auto [E, Each] : zip(Ends, New))
    if (!is_contained(E.Allowed, Each))
      return false;
  if (KeepOrder &&
      cyclicOrder(New, Ends[Which].On) != cyclicOrder(Chosen, Ends[Which].On))
    return false;
  Chosen = std::move(New);
  return true;
}
