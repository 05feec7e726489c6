//===- LocalRoles.h - Sharing that needs no list of paths -------*- C++ -*-===//

#ifndef MFDC_IR_LIBRARY_LOCALROLES_H
#define MFDC_IR_LIBRARY_LOCALROLES_H

#include "IR/Library/PartSet.h"

namespace mfdc {

/// Valves of a netlist with the same role can share an inlet whatever the paths
/// are. Those in series, with no branch between them, have one: a path opens
/// all or none. So do the same half and the same pump phase of any mixers.
class LocalRoles {
public:
  LocalRoles(const Design &D, const PartSet &Parts);
  const ValveRef &of(const ValveRef &V) const { return Roles.at(V); }

private:
  std::map<ValveRef, ValveRef> Roles;
};

/// Whether the user operates a valve, so that it shares an inlet only with its
/// parallel partners.
bool needsOwnInlet(const Design &D, const PartSet &Parts, const ValveRef &V);

} // namespace mfdc

#endif // MFDC_IR_LIBRARY_LOCALROLES_H
