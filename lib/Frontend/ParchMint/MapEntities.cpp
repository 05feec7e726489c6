//===- MapEntities.cpp - Library modules for black boxes ------------------===//
//
// Sources and sinks say nothing of direction, so the components are put in an
// order that leads each from an input to an output: an st-numbering, built by
// adding one path at a time between components that are in it already.
//
//===----------------------------------------------------------------------===//

#include "Frontend/Mfd/ModuleAttributes.h"
#include "Frontend/Readers.h"
#include "llvm/ADT/IntEqClasses.h"
#include "llvm/ADT/StringExtras.h"
#include <map>
#include <set>

using namespace llvm;
using namespace mfdc;

constexpr std::pair<StringLiteral, ModuleKind> Entities[] = {
    {"Input", ModuleKind::Inlet},       {"Output", ModuleKind::Outlet},
    {"Mixer", ModuleKind::Mixer},       {"Mix", ModuleKind::Mixer},
    {"Heater", ModuleKind::Heater},     {"Filter", ModuleKind::Filter},
    {"Detector", ModuleKind::Detector}, {"Detect", ModuleKind::Detector},
    {"Storage", ModuleKind::Chamber},   {"Switch", ModuleKind::Switch}};

namespace {
/// The components, and after them the nets. Of nets that are joined by switches
/// or on one port, the first stands for all, since fluid runs any way in them.
class FlowOrder {
public:
  FlowOrder(const Design &D, ArrayRef<ModuleKind> Kinds);
  bool isOrdered(unsigned Node) const { return Rank[Node] >= 0; }
  bool isOnAWay(unsigned Node) const {
    return isOrdered(Node) ||
           (IsShunt[Node] && isOrdered(*Neighbours[Node].begin()));
  }
  /// The components that Node feeds directly.
  std::set<unsigned> fedBy(unsigned Node) const;

private:
  std::vector<unsigned> findEar(unsigned From) const;
  void order();

  std::vector<std::set<unsigned>> Neighbours;
  /// A device with two ports on the same nets, which so lead both through and
  /// past it.
  std::vector<bool> IsShunt;
  /// All inputs have one rank, and so have all outputs.
  std::vector<int> Rank;
};
} // namespace

FlowOrder::FlowOrder(const Design &D, ArrayRef<ModuleKind> Kinds)
    : Neighbours(Kinds.size() + D.boxes().Nets.size()),
      IsShunt(Neighbours.size()), Rank(Neighbours.size(), -1) {
  // The first net at each port. An open end has a port of its own.
  std::map<std::pair<unsigned, size_t>, unsigned> NetAt;
  IntEqClasses Joined(Neighbours.size());
  for (NetId Id : D.boxes().Nets.ids())
    for (const NetEnd &End : D.boxes().Nets[Id].Ends) {
      unsigned Node = Kinds.size() + Id.index(), Box = End.Box.index();
      size_t Port = Kinds[Box] == ModuleKind::Switch ? 0
                    : End.Port                       ? *End.Port
                                                     : SIZE_MAX - NetAt.size();
      Joined.join(Node, NetAt.try_emplace({Box, Port}, Node).first->second);
    }
  for (auto [Port, Net] : NetAt)
    if (unsigned Box = Port.first; Kinds[Box] != ModuleKind::Switch) {
      Neighbours[Joined.findLeader(Net)].insert(Box);
      IsShunt[Box] = !Neighbours[Box].insert(Joined.findLeader(Net)).second &&
                     Neighbours[Box].size() == 1;
    }
  for (unsigned Box = 0; Box != Kinds.size(); ++Box)
    Rank[Box] = Kinds[Box] == ModuleKind::Inlet    ? 0
                : Kinds[Box] == ModuleKind::Outlet ? 1
                                                   : -1;
  order();
}

/// The new nodes on a shortest way from From to some later node.
std::vector<unsigned> FlowOrder::findEar(unsigned From) const {
  std::map<unsigned, unsigned> Parent;
  std::vector<unsigned> Queue{From};
  for (size_t I = 0; I != Queue.size(); ++I)
    for (unsigned Next : Neighbours[Queue[I]]) {
      if (!isOrdered(Next) && Parent.emplace(Next, Queue[I]).second)
        Queue.push_back(Next);
      if (I == 0 || Rank[Next] <= Rank[From])
        continue;
      std::vector<unsigned> Ear;
      for (unsigned Node = Queue[I]; Node != From; Node = Parent[Node])
        Ear.insert(Ear.begin(), Node);
      return Ear;
    }
  return {};
}

void FlowOrder::order() {
  for (bool Grew = true; std::exchange(Grew, false);)
    for (unsigned From = 0; From != Rank.size(); ++From) {
      std::vector<unsigned> Ear =
          isOrdered(From) ? findEar(From) : std::vector<unsigned>();
      if (Ear.empty())
        continue;
      int After = Rank[From];
      for (int &R : Rank)
        R += R > After ? static_cast<int>(Ear.size()) : 0;
      for (unsigned Node : Ear)
        Rank[Node] = ++After;
      Grew = true;
    }
}

std::set<unsigned> FlowOrder::fedBy(unsigned Node) const {
  std::set<unsigned> Fed;
  for (unsigned Net : Neighbours[Node])
    for (unsigned Next : Neighbours[Net])
      if (Rank[Net] > Rank[Node] &&
          (isOrdered(Next) ? Rank[Next] > Rank[Net] : isOrdered(Node)))
        Fed.insert(Next);
  return Fed;
}

Error mfdc::mapEntities(Design &D, PumpKind Pump) {
  ErrorLog Errors;
  std::vector<ModuleKind> Kinds;
  for (const Module &M : D.Modules) {
    const auto *Known = find_if(Entities, [&](const auto &E) {
      return E.first.equals_insensitive(M.Black.Entity);
    });
    if (Known == std::end(Entities))
      Errors.add(M.Loc,
                 "the library has no module for " + M.describe() +
                     ", whose 'entity' is " + quote(M.Black.Entity),
                 {{{},
                   "the known entities are " +
                       join(make_first_range(makeArrayRef(Entities)), ", ")}});
    else
      Kinds.push_back(Known->second);
  }
  for (const Net &N : D.boxes().Nets)
    if (N.On == Layer::Control)
      Errors.add(
          N.Loc,
          "connection " + quote(N.Name) +
              " is on the control 'layer', which --map-entities makes itself");
  if (!Errors.empty())
    return Errors.take();

  FlowOrder Pipes(D, Kinds);
  Table<Module> Mapped;
  std::map<unsigned, ModuleId> NewId;
  for (ModuleId Id : D.Modules.ids()) {
    // The compiler makes switches of its own.
    if (Kinds[Id.index()] == ModuleKind::Switch)
      continue;
    Module M = defaultModule(Kinds[Id.index()], Pump);
    M.Name = D.Modules[Id].Name;
    M.Loc = D.Modules[Id].Loc;
    if (!Pipes.isOnAWay(Id.index()))
      Errors.add(M.Loc, M.describe() + " is a dead end: no way from an Input "
                                       "to an Output leads through it");
    NewId[Id.index()] = Mapped.add(std::move(M));
  }
  if (!Errors.empty())
    return Errors.take();

  for (auto [From, Id] : NewId)
    for (unsigned To : Pipes.fedBy(From))
      D.Connections.push_back({Id, NewId.at(To), UnitWeight, Mapped[Id].Loc});
  D.Modules = std::move(Mapped);
  D.Channels.clear();
  D.PlacedBy.reset();
  D.Die.reset();
  D.Boxes.reset();
  return Error::success();
}
