//===- NetlistValves.h - The inlets that open a connection ------*- C++ -*-===//

#ifndef MFDC_ANALYSIS_NETLISTVALVES_H
#define MFDC_ANALYSIS_NETLISTVALVES_H

#include "IR/Library/PartSet.h"
#include <set>

namespace mfdc {

/// For a netlist whose valves have inlets.
class NetlistValves {
public:
  using Inlets = std::set<ControlId>;
  NetlistValves(const Design &D, const PartSet &Parts);

  /// Adds the inlets on the channels of a connection.
  void openConnection(size_t Index, Inlets &Open) const;
  /// Adds those on the way through a device, or through one half of a mixer.
  void openDevice(ModuleId M, StringRef Half, Inlets &Open) const;
  /// Adds those of a mixer's ring, and returns those of its pump.
  std::vector<ControlId> openRing(ModuleId Mixer, Inlets &Open) const;
  /// All other inlets but those of sieves and traps.
  std::vector<ControlId> closedBesides(const Inlets &Open) const;
  const Actuator &firstOn(ControlId C) const {
    return Parts.actuators().at(D.Controls[C].Valves.front());
  }

  /// The channels of each connection, and the inlets of each channel.
  std::vector<std::vector<ChannelId>> Chains;
  Table<std::vector<ControlId>, Channel> Gates;
  std::map<ValveRef, ControlId> Driver;

private:
  const Design &D;
  const PartSet &Parts;
};

} // namespace mfdc

#endif // MFDC_ANALYSIS_NETLISTVALVES_H
