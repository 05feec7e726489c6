//===- Heating.h - The stage under the chip ---------------------*- C++ -*-===//
//
// An assay that is metered by geometry is heated on a stage under the whole
// chip, so whatever is stored on the chip is heated with it. A local heater
// heats one loop alone.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_ANALYSIS_HEATING_H
#define MFDC_ANALYSIS_HEATING_H

#include "IR/Design.h"
#include <map>

namespace mfdc {

/// Temperatures are in thousandths of a degree Celsius.
constexpr int64_t RoomTemperature = 22000;
/// Above this, a fluid that only waits on the chip may come to harm.
constexpr int64_t HotTemperature = 40000;

/// Whether it is a temperature that a room may have.
inline bool isAmbient(int64_t Temperature) {
  return std::abs(Temperature - RoomTemperature) <= 4000;
}
inline int64_t restingTemperature(const Assay &A) {
  return A.Held.value_or(RoomTemperature);
}
inline bool heatsStage(const Operation &Op) {
  return Op.hasTemperature() && Op.IsLocal != true;
}
inline bool isHot(const Operation &Op) {
  return heatsStage(Op) && Op.Temperature > HotTemperature;
}
bool isHot(const Assay &A, const Batch &B);

/// The temperatures, for an assay that has a program.
struct Heating {
  explicit Heating(const Design &D);

  /// Whether any heat, or a `hold`, needs the stage. Under timed metering each
  /// has a heater of its own.
  bool UsesStage = false;
  /// How long the stage or any heater is above HotTemperature.
  Millis HotTime = 0;
  /// The stage's temperature in each step.
  std::vector<int64_t> Temperatures;
  /// The local heaters that are on in each step, and their temperatures.
  std::vector<std::map<Terminal, int64_t>> Heaters;
};

} // namespace mfdc

#endif // MFDC_ANALYSIS_HEATING_H
