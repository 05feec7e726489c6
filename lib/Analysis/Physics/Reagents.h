//===- Reagents.h - How reagents differ from buffer -------------*- C++ -*-===//

#ifndef MFDC_ANALYSIS_PHYSICS_REAGENTS_H
#define MFDC_ANALYSIS_PHYSICS_REAGENTS_H

#include "IR/Design.h"

namespace mfdc {

/// An input's viscosity as a multiple of that in the rules; 1 for any other
/// fluid, or for none.
double viscosityOf(const Design &D, OperationId Fluid);

inline double viscosityAt(const Design &D, ModuleId Port) {
  return D.Protocol ? viscosityOf(D, D.assay().inputAt(Port)) : 1;
}

/// The length of ordinary channel, in micrometres, that resists as much as the
/// finest solids do when they are packed at a sieve; 0 if none states its size.
double bedResistance(const Design &D);

/// The length of channel that so many spheres fill when they are packed.
Length bedOf(double Count, Length Size, const Rules &R);

} // namespace mfdc

#endif // MFDC_ANALYSIS_PHYSICS_REAGENTS_H
