//===- Sequence.h - The program as the solenoids see it ---------*- C++ -*-===//

#ifndef MFDC_ANALYSIS_SEQUENCE_H
#define MFDC_ANALYSIS_SEQUENCE_H

#include "IR/Design.h"

namespace mfdc {

/// The names of the ports that go to solenoids, in the order of their numbers.
std::vector<std::string> solenoidPorts(const Design &D);

/// How long the sealed chip waits for pressure to be put on its fluids.
constexpr Millis StartWait = 10 * Second;

/// Solenoids that switch together, by position in solenoidPorts().
struct Moment {
  std::vector<unsigned> Pressurise, Vent;
  /// Until the next moment.
  Millis Wait = 0;
  /// From 1. The chip is sealed in step 0, and again in one after the last.
  size_t Step = 0;
};

/// The program with its rounds, pump phases and slices written out; it fails
/// for one that branches. The first moment sets every solenoid. In a step that
/// closes some valves and opens others, the opening comes Settle later.
Expected<std::vector<Moment>> sequenceOf(const Design &D, Millis Settle);

/// Each output of a multiplexer in a step that is not the program's, as '0' or
/// '1'.
std::string latchesIn(const Design &D, const Step &S);
/// Sets a multiplexer's outputs from any state.
std::vector<Moment> latching(const Design &D, StringRef Values);
/// Seals the chip from any state.
std::vector<Moment> sealing(const Design &D);

/// Settings of all solenoids that follow each other, and are then repeated.
struct Repetition {
  struct Setting {
    /// A '1' for each solenoid that has pressure.
    std::string State;
    Millis Wait;
    bool operator==(const Setting &Other) const {
      return State == Other.State && Wait == Other.Wait;
    }
  };
  size_t Repeats;
  std::vector<Setting> Settings;
};
/// For each step from 0 on, its moments with the cycles of pumps as repeats.
std::vector<std::vector<Repetition>> repetitionsOf(ArrayRef<Moment> Moments);
/// The same for each of these steps, however long. Unless they are the
/// program's, a multiplexer sets their outputs one at a time.
Expected<std::vector<std::vector<Repetition>>>
repetitionsOf(const Design &D, std::vector<Step> Steps, bool IsProgram);

} // namespace mfdc

#endif // MFDC_ANALYSIS_SEQUENCE_H
