//===- Permeation.h - Water that leaves through the slab --------*- C++ -*-===//
//
// The wet features lie on glass, which lets nothing through, and the top of the
// slab is in air. The silicone is saturated at every feature, so features
// shield each other. The features are gathered into panels, and each panel gets
// the strength of source that makes it just saturated.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_ANALYSIS_PHYSICS_PERMEATION_H
#define MFDC_ANALYSIS_PHYSICS_PERMEATION_H

#include "IR/Rules.h"
#include "Support/Geometry.h"

namespace mfdc {

/// A piece of either layer that holds water.
struct WetPatch {
  Rect Bounds;
  /// In square micrometres.
  double Area;
};

/// The cubic micrometres a second that each patch loses to dry air at room
/// temperature. While the slab is still filling, water goes no further than
/// Reach micrometres.
std::vector<double> permeationOf(ArrayRef<WetPatch> Patches, const Rules &R,
                                 double Reach = HUGE_VAL);

/// The square micrometres of water a second that the silicone passes.
double permeabilityOf(const Rules &R);

/// How far water has gone after so many seconds above 40 C.
double soakedDepth(double HotSeconds, const Rules &R);

/// How many times as fast water leaves at a temperature, in the rules' humidity
/// and under their vapour barrier.
double dryingFactor(double Celsius, const Rules &R);

} // namespace mfdc

#endif // MFDC_ANALYSIS_PHYSICS_PERMEATION_H
