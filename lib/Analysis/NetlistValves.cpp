//===- NetlistValves.cpp - The inlets that open a connection --------------===//

#include "Analysis/NetlistValves.h"
#include "IR/Digraph.h"

using namespace llvm;
using namespace mfdc;

NetlistValves::NetlistValves(const Design &D, const PartSet &Parts)
    : Chains(carryConnections(D)), Gates(D.Channels.size()), D(D),
      Parts(Parts) {
  for (ControlId C : D.Controls.ids())
    for (const ValveRef &V : D.Controls[C].Valves)
      Driver[V] = C;
  for (const Valve &V : D.Valves)
    Gates[V.On].push_back(Driver.at({{}, V.Name}));
}

void NetlistValves::openConnection(size_t Index, Inlets &Open) const {
  for (ChannelId C : Chains[Index])
    Open.insert(Gates[C].begin(), Gates[C].end());
}

void NetlistValves::openDevice(ModuleId M, StringRef Half, Inlets &Open) const {
  for (const Actuator &A : Parts[M].Actuators)
    if (A.Half.empty() || A.Half == Half)
      Open.insert(Driver.at({M, A.Name}));
}

std::vector<ControlId> NetlistValves::openRing(ModuleId Mixer,
                                               Inlets &Open) const {
  std::vector<ControlId> Pump;
  for (const Actuator &A : Parts[Mixer].Actuators) {
    const ControlId C = Driver.at({Mixer, A.Name});
    if (!A.Half.empty())
      Open.insert(C);
    if (A.Role == Actuator::Use::Pump)
      Pump.push_back(C);
  }
  return Pump;
}

std::vector<ControlId> NetlistValves::closedBesides(const Inlets &Open) const {
  std::vector<ControlId> Closed;
  copy_if(D.Controls.ids(), std::back_inserter(Closed), [&](ControlId C) {
    return !Open.count(C) && firstOn(C).Role != Actuator::Use::Manual;
  });
  return Closed;
}
