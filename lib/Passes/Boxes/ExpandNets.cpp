//===- ExpandNets.cpp - Nets to channels and junctions --------------------===//
//
// Every channel has two ends. A net with several sinks gets a junction, and so
// does a port with more connections than it has ways out. A valve cuts its net
// in two, next to the source.
//
//===----------------------------------------------------------------------===//

#include "IR/Library/Part.h"
#include "Passes/Passes.h"
#include <set>

using namespace llvm;
using namespace mfdc;

namespace {
class Expander {
public:
  explicit Expander(Design &D)
      : D(D), Nets(D.boxes().Nets), JunctionNames(D, "j"),
        ChannelNames(D, "ch") {}
  void run();

private:
  using Port = std::pair<ModuleId, unsigned>;
  /// Where channels meet a port, and the stub from there to the port, if any.
  struct Hub {
    std::vector<Endpoint> Pins;
    ChannelId Stub;
  };
  Hub &hubOf(Port P, const Net &N) {
    const auto Own = Passing.find({P, &N});
    return Own == Passing.end() ? Hubs[P] : Own->second;
  }

  std::vector<std::vector<Port>> choosePorts();
  std::vector<Endpoint> pinsOf(ModuleId M, std::optional<unsigned> Port) const;
  std::vector<Endpoint> addJunction(size_t Ends, const Net &For);
  ChannelId addChannel(std::vector<Endpoint> &From, std::vector<Endpoint> &To,
                       const Net &For);
  void expand(NetId Id, ArrayRef<Port> Ends);

  Design &D;
  Table<Net> &Nets;
  NameGenerator JunctionNames, ChannelNames;
  std::map<Port, Hub> Hubs;
  /// One net goes on from a node itself, which would else end a blind stub.
  std::map<std::pair<Port, const Net *>, Hub> Passing;
};
} // namespace

/// An open end takes a port that nothing names, which later passes may trade
/// for another. If none is left it shares one for good.
std::vector<std::vector<Expander::Port>> Expander::choosePorts() {
  std::map<Port, unsigned> Users;
  for (const Net &N : Nets)
    for (const NetEnd &E : N.Ends)
      if (E.Port)
        ++Users[{E.Box, *E.Port}];
  std::vector<std::vector<Port>> Chosen;
  for (Net &N : Nets) {
    Chosen.emplace_back();
    for (NetEnd &E : N.Ends) {
      ArrayRef<BoxPort> Ports = D.Modules[E.Box].Black.Ports;
      auto Drawbacks = [&](unsigned I) {
        bool IsOwn = is_contained(Chosen.back(), Port(E.Box, I)) ||
                     any_of(N.Ends, [&](const NetEnd &Other) {
                       return Other.Box == E.Box && Other.Port == I;
                     });
        return std::pair(IsOwn || Ports[I].On != N.On, Users[{E.Box, I}]);
      };
      unsigned Best = E.Port.value_or(0);
      for (unsigned I = 1; !E.Port && I != Ports.size(); ++I)
        Best = Drawbacks(I) < Drawbacks(Best) ? I : Best;
      Users[{E.Box, Best}] += !E.Port;
      Chosen.back().emplace_back(E.Box, Best);
    }
  }
  for (auto [N, Ports] : zip(Nets, Chosen))
    for (auto [E, P] : zip(N.Ends, Ports))
      if (Users[P] > 1)
        E.Port = P.second;
  return Chosen;
}

std::vector<Endpoint> Expander::pinsOf(ModuleId M,
                                       std::optional<unsigned> Port) const {
  std::vector<Endpoint> Pins;
  for (const BoxPin &P : layOutBox(D.Modules[M], D.pitch()).Pins)
    if (P.Of.port() == Port.value_or(P.Of.port()))
      Pins.push_back({M, P.Of});
  return Pins;
}

std::vector<Endpoint> Expander::addJunction(size_t Ends, const Net &For) {
  Module M;
  M.Name = JunctionNames.next();
  M.Kind = ModuleKind::Junction;
  M.Height = std::max<Length>(0, divideUp(static_cast<Length>(Ends) - 4, 2)) *
             D.pitch();
  M.Loc = For.Loc;
  return pinsOf(D.Modules.add(std::move(M)), std::nullopt);
}

/// Takes a pin from each list.
ChannelId Expander::addChannel(std::vector<Endpoint> &From,
                               std::vector<Endpoint> &To, const Net &For) {
  Channel C{ChannelNames.next(), From.back(), {}, {}, For.Loc, For.On};
  From.pop_back();
  C.To = To.back();
  To.pop_back();
  return D.Channels.add(std::move(C));
}

void Expander::expand(NetId Id, ArrayRef<Port> Ends) {
  Net &N = Nets[Id];
  Hub &Source = hubOf(Ends.front(), N);
  std::vector<ChannelId> Trunk;
  if (Source.Stub.isValid())
    Trunk.push_back(Source.Stub);
  std::vector<Endpoint> Own, *Open = &Source.Pins;
  auto PassThrough = [&](std::vector<Endpoint> Pins) {
    Trunk.push_back(addChannel(*Open, Pins, N));
    Open = &(Own = std::move(Pins));
  };
  for (ModuleId M : D.Modules.ids())
    if (D.Modules[M].Black.Closes == Id)
      PassThrough(pinsOf(M, D.Modules[M].Black.Ports.size()));
  if (Ends.size() > 2)
    PassThrough(addJunction(Ends.size(), N));
  for (const Port &Sink : Ends.drop_front()) {
    std::vector<ChannelId> &Way = N.Ways.emplace_back(Trunk);
    Hub &End = hubOf(Sink, N);
    Way.push_back(addChannel(*Open, End.Pins, N));
    if (End.Stub.isValid())
      Way.push_back(End.Stub);
  }
}

void Expander::run() {
  std::vector<std::vector<Port>> Ports = choosePorts();
  std::map<Port, std::vector<const Net *>> Users;
  for (auto [N, Own] : zip(Nets, Ports))
    for (const Port &P : Own)
      Users[P].push_back(&N);
  std::set<const Net *> Valved;
  for (const Module &M : D.Modules)
    if (M.Black.Closes.isValid())
      Valved.insert(&Nets[M.Black.Closes]);
  for (const auto &[P, Using] : Users) {
    Hub &H = Hubs[P] = {pinsOf(P.first, P.second), {}};
    if (Using.size() <= H.Pins.size())
      continue;
    // A net with no valve is the likely trunk.
    const Net *Trunk = *std::min_element(
        Using.begin(), Using.end(), [&](const Net *A, const Net *B) {
          return Valved.count(A) < Valved.count(B);
        });
    const bool IsPassed =
        D.Modules[P.first].isNode() && count(Using, Trunk) == 1;
    std::vector<Endpoint> Wider =
        addJunction(Using.size() + 1 - IsPassed, *Using.front());
    H.Stub = addChannel(H.Pins, Wider, *Using.front());
    if (IsPassed)
      Passing[{P, Trunk}].Pins = H.Pins;
    H.Pins = std::move(Wider);
  }
  for (NetId Id : Nets.ids())
    expand(Id, Ports[Id.index()]);
}

static Error expandNets(Design &D, PassContext &Context) {
  if (!D.Channels.empty())
    return Error::success();
  size_t Before = D.Modules.size();
  Expander(D).run();
  Context.count("junctions", D.Modules.size() - Before);
  return Error::success();
}

const PassInfo mfdc::ExpandNetsPass = {
    "expand-nets",
    "turns the nets of black boxes into channels with two ends, and junctions",
    Stage::Netlist,
    expandNets,
    {},
    PassInfo::ForBoxes};
