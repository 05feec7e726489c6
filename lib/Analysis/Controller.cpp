//===- Controller.cpp - What valve controllers can do ---------------------===//

#include "Analysis/Controller.h"
#include "llvm/Support/Format.h"
#include <numeric>

using namespace llvm;
using namespace mfdc;

Rules Controller::limit(Rules R) const {
  R.TimeStep = std::lcm(R.TimeStep, TimeStep);
  R.PumpPhase =
      divideUp(std::max(R.PumpPhase, LeastPhase), TimeStep) * TimeStep;
  R.DrivePressure = std::min(R.DrivePressure, MostDrive);
  R.ControlPressure = std::min(R.ControlPressure, MostControl);
  return R;
}

ArrayRef<Controller> mfdc::allControllers() {
  // The phases are estimates from each one's link: AcqPack reads a coil before
  // it writes it, ufcs sends each change by serial line or Bluetooth, and
  // KATARA waits for an echo at 9600 baud.
  static const Controller All[] = {{"geppetto", SIZE_MAX, Second, Second},
                                   {"ufcs", 32, 20, 1, 33000, 203000},
                                   {"acqpack", SIZE_MAX, 20},
                                   {"katara", 68, 50}};
  return All;
}

const Controller *mfdc::findController(StringRef Name) {
  const Controller *Found = find_if(
      allControllers(), [&](const Controller &C) { return C.Name == Name; });
  return Found == allControllers().end() ? nullptr : Found;
}

std::string mfdc::describePressure(int64_t Pascals) {
  constexpr double PascalsPerPsi = 6894.757;
  std::string Text = formatThousandths(Pascals);
  raw_string_ostream(Text) << format(
      " kPa (%.1f psi)", static_cast<double>(Pascals) / PascalsPerPsi);
  return Text;
}

std::string mfdc::describeControlPressure(const Rules &R, bool IsMultiplexed) {
  if (!IsMultiplexed)
    return describePressure(R.ControlPressure);
  return describePressure(R.ControlPressure) + " for pump lines, " +
         describePressure(R.ControlPressure + R.ClosingPressure) +
         " for the core and " +
         describePressure(R.ControlPressure + 2 * R.ClosingPressure) +
         " for select lines";
}
