//===- Rules.h - Design rules -----------------------------------*- C++ -*-===//

#ifndef MFDC_IR_RULES_H
#define MFDC_IR_RULES_H

#include "IR/Basics.h"
#include "Support/Units.h"
#include <cmath>

namespace mfdc {

enum class Process { PushDown, PushUp, Membrane };
template <> ArrayRef<StringRef> keywords<Process>();

/// In each cycle of a three-phase pump.
constexpr int64_t PumpPhases = 6;

/// A roof sags beyond this ratio of its width to its height.
constexpr Length MostRoofAspect = 10;

/// The values come from a deck in rules/, which also says what each one means.
struct Rules {
  Length FlowWidth = 0, ControlWidth = 0, Spacing = 0;
  Length ValveWidth = 0, ValveOverhang = 0;
  Length Pad = 0, PunchPitch = 0, PunchClearance = 0;
  Length PunchToEdge = 0, FeatureToEdge = 0;
  Length Misalignment = 0, LongestCrossing = 0;
  int64_t MostPorts = 0;

  int64_t ProcessNumber = 0;
  Length FlowHeight = 0, ChamberHeight = 0, ControlHeight = 0;
  /// In thousandths; the viscosity in those of a millipascal second.
  int64_t Shrinkage = 0, TimeMargin = 0, Viscosity = 0;
  /// In pascals.
  int64_t DrivePressure = 0, ControlPressure = 0, ClosingPressure = 0;
  Millis SwitchingTime = 0, PumpPhase = 0, TimeStep = 0;
  Length HeaterGap = 0;
  /// Each of these is 0 for none.
  Length SupportPost = 0, CornerRadius = 0, InletFilter = 0;
  /// In thousandths.
  int64_t PumpEfficiency = 1000;

  /// The rest describes the silicone, and what is done about it.
  Length TrackWidth = 0, Slab = 0;
  /// In pascals.
  int64_t Stiffness = 0, PumpHead = 0;
  /// In square micrometres a second, and in kelvins.
  int64_t WaterDiffusion = 0, HotDiffusion = 0, WaterActivation = 0;
  /// In thousandths; the solubility in those of a kilogram a cubic metre.
  int64_t ValveSoftness = 0, WaterSolubility = 0, Humidity = 0,
          VapourBarrier = 0;
  Length GuardReach = 0, BedLength = 0, LeastMembrane = 0, MostMembrane = 0;
  /// In thousandths.
  int64_t Reflow = 0;
  /// In millipascals.
  int64_t AdhesionShear = 0;

  Process process() const { return static_cast<Process>(ProcessNumber); }

  /// Whether flow channels are parabolic, as reflowed resist leaves them.
  bool roundsChannels() const { return process() != Process::Membrane; }
  /// Milled plates neither swell nor let water through.
  bool isSilicone() const { return process() != Process::Membrane; }
  /// Whether the flow layer is thick enough for channels as high as a chamber.
  bool allowsDeepChannels() const {
    return process() == Process::PushUp && ChamberHeight > FlowHeight;
  }
  /// A flow channel's cross-section, in square micrometres.
  double channelSection() const {
    return toMicrometres(FlowWidth) * toMicrometres(FlowHeight) *
           (roundsChannels() ? 2.0 / 3 : 1);
  }

  /// How many times as much as an ordinary channel a deep one holds, and
  /// conducts.
  double deepVolumeRatio() const {
    return toMicrometres(FlowWidth) * toMicrometres(ChamberHeight) /
           channelSection();
  }
  double deepConductanceRatio() const;

  /// The volumes under one valve that a pump moves in a second.
  double strokesPerSecond() const {
    return static_cast<double>(PumpEfficiency) / 1000 * Second /
           static_cast<double>(PumpPhases * PumpPhase);
  }

  /// How many times as long as asked a mix must last where only time meters it:
  /// a protocol's times are taken to hold for a phase of 50 ms.
  double pumpSlowness() const {
    return std::max(1.0, Second / (PumpPhases * 50.0) / strokesPerSecond());
  }
  Millis mixingTime(Millis Asked) const {
    return std::llround(static_cast<double>(Asked) * pumpSlowness());
  }

  bool operator==(const Rules &Other) const;

  /// The grid on which any two tracks of either layer keep the rules.
  Length pitch() const;
  /// From a valve's centre to its ends, across the flow channel.
  Length valveReach() const { return FlowWidth / 2 + ValveOverhang; }
  /// The length of a deep channel that stays rounded at a valve.
  Length valveSeat() const { return 2 * pitch() - FlowWidth; }
  /// How many tracks on each side of a punch no other channel may use.
  int64_t padTracks() const;
  /// The distance between punches, in tracks.
  int64_t punchTracks() const;

  /// Fails if no chip could keep these rules.
  Error validate(SMLoc Loc) const;
};

enum class RuleKind { Distance, Count, Ratio, Pressure, Time, Process };

struct RuleField {
  StringRef Name;
  int64_t Rules::*Value;
  RuleKind Kind = RuleKind::Distance;

  /// The value as the language writes it.
  std::string text(const Rules &R) const;
};

ArrayRef<RuleField> ruleFields();

} // namespace mfdc

#endif // MFDC_IR_RULES_H
