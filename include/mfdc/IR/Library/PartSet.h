//===- PartSet.h - The geometry of all modules of a design ------*- C++ -*-===//

#ifndef MFDC_IR_LIBRARY_PARTSET_H
#define MFDC_IR_LIBRARY_PARTSET_H

#include "IR/Library/Part.h"
#include <map>

namespace mfdc {

class PartSet {
public:
  enum class Space {
    /// Each part about its own origin, unturned.
    Local,
    /// Each placed part where it lies on the die.
    Die
  };
  explicit PartSet(const Design &D, Space S = Space::Die);

  const Part &operator[](ModuleId M) const { return Parts[M]; }
  /// The pins at which a channel may start and end: four at a port or junction,
  /// else one.
  ArrayRef<Pin> startPins(ChannelId C) const { return Starts[C]; }
  ArrayRef<Pin> endPins(ChannelId C) const { return Ends[C]; }
  /// Every actuator: those of the devices, and one for each routing valve.
  const std::map<ValveRef, Actuator> &actuators() const { return Actuators; }
  /// See windingLines().
  const std::map<ValveRef, Polyline> &windings() const { return Windings; }
  bool isInBank(ModuleId M) const { return InBank[M.index()]; }

private:
  Table<Part, Module> Parts;
  Table<SmallVector<Pin, 1>, Channel> Starts, Ends;
  std::map<ValveRef, Actuator> Actuators;
  std::map<ValveRef, Polyline> Windings;
  std::vector<bool> InBank;
};

/// Fails for each device that is too small to be drawn at its size.
Error checkDeviceSizes(const Design &D);

} // namespace mfdc

#endif // MFDC_IR_LIBRARY_PARTSET_H
