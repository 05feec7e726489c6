//===- Rules.cpp - Design rules -------------------------------------------===//

#include "IR/Rules.h"
#include "Support/Diagnostics.h"

using namespace llvm;
using namespace mfdc;

ArrayRef<RuleField> mfdc::ruleFields() {
  static const RuleField Fields[] = {
      {"flow_width", &Rules::FlowWidth},
      {"control_width", &Rules::ControlWidth},
      {"spacing", &Rules::Spacing},
      {"valve_width", &Rules::ValveWidth},
      {"valve_overhang", &Rules::ValveOverhang},
      {"pad", &Rules::Pad},
      {"punch_pitch", &Rules::PunchPitch},
      {"punch_clearance", &Rules::PunchClearance},
      {"punch_to_edge", &Rules::PunchToEdge},
      {"feature_to_edge", &Rules::FeatureToEdge},
      {"misalignment", &Rules::Misalignment},
      {"longest_crossing", &Rules::LongestCrossing},
      {"heater_gap", &Rules::HeaterGap},
      {"support_post", &Rules::SupportPost},
      {"corner_radius", &Rules::CornerRadius},
      {"inlet_filter", &Rules::InletFilter},
      {"most_ports", &Rules::MostPorts, RuleKind::Count},
      {"process", &Rules::ProcessNumber, RuleKind::Process},
      {"flow_height", &Rules::FlowHeight},
      {"chamber_height", &Rules::ChamberHeight},
      {"control_height", &Rules::ControlHeight},
      {"shrinkage", &Rules::Shrinkage, RuleKind::Ratio},
      {"viscosity", &Rules::Viscosity, RuleKind::Ratio},
      {"drive_pressure", &Rules::DrivePressure, RuleKind::Pressure},
      {"control_pressure", &Rules::ControlPressure, RuleKind::Pressure},
      {"closing_pressure", &Rules::ClosingPressure, RuleKind::Pressure},
      {"time_margin", &Rules::TimeMargin, RuleKind::Ratio},
      {"switching_time", &Rules::SwitchingTime, RuleKind::Time},
      {"pump_phase", &Rules::PumpPhase, RuleKind::Time},
      {"pump_efficiency", &Rules::PumpEfficiency, RuleKind::Ratio},
      {"time_step", &Rules::TimeStep, RuleKind::Time},
      {"track_width", &Rules::TrackWidth},
      {"stiffness", &Rules::Stiffness, RuleKind::Pressure},
      {"valve_softness", &Rules::ValveSoftness, RuleKind::Ratio},
      {"pump_head", &Rules::PumpHead, RuleKind::Pressure},
      {"slab", &Rules::Slab},
      {"water_diffusion", &Rules::WaterDiffusion, RuleKind::Count},
      {"hot_diffusion", &Rules::HotDiffusion, RuleKind::Count},
      {"water_solubility", &Rules::WaterSolubility, RuleKind::Ratio},
      {"water_activation", &Rules::WaterActivation, RuleKind::Count},
      {"humidity", &Rules::Humidity, RuleKind::Ratio},
      {"vapour_barrier", &Rules::VapourBarrier, RuleKind::Ratio},
      {"guard_reach", &Rules::GuardReach},
      {"bed_length", &Rules::BedLength},
      {"least_membrane", &Rules::LeastMembrane},
      {"most_membrane", &Rules::MostMembrane},
      {"reflow", &Rules::Reflow, RuleKind::Ratio},
      {"adhesion_shear", &Rules::AdhesionShear, RuleKind::Ratio}};
  return Fields;
}

template <> ArrayRef<StringRef> mfdc::keywords<Process>() {
  static const StringRef Words[] = {"push_down", "push_up", "membrane"};
  return Words;
}

std::string RuleField::text(const Rules &R) const {
  switch (Kind) {
  case RuleKind::Distance:
    return formatLength(R.*Value);
  case RuleKind::Count:
    return std::to_string(R.*Value);
  case RuleKind::Ratio:
    return formatThousandths(R.*Value);
  case RuleKind::Pressure:
    return formatThousandths(R.*Value) + " kPa";
  case RuleKind::Time:
    return formatTime(R.*Value);
  case RuleKind::Process:
    return keyword(R.process()).str();
  }
  llvm_unreachable("unknown kind of rule");
}

bool Rules::operator==(const Rules &Other) const {
  return all_of(ruleFields(), [&](const RuleField &Field) {
    return this->*Field.Value == Other.*Field.Value;
  });
}

double Rules::deepConductanceRatio() const {
  auto Conductance = [&](double Height) {
    const double Long = std::max(Height, toMicrometres(FlowWidth)),
                 Short = std::min(Height, toMicrometres(FlowWidth));
    return Long * std::pow(Short, 3) * (1 - 0.63 * Short / Long);
  };
  // A parabola conducts as a flat roof at this part of its peak.
  const double Profile = roundsChannels() ? std::cbrt(16.0 / 35) : 1;
  return Conductance(toMicrometres(ChamberHeight)) /
         Conductance(toMicrometres(FlowHeight) * Profile);
}

Length Rules::pitch() const {
  Length SameLayer = std::max(FlowWidth, ValveWidth) + Spacing;
  // A misaligned valve must still miss the flow channel on the next track.
  Length OtherLayer = FlowWidth / 2 + std::max(valveReach(), ValveWidth / 2) +
                      Misalignment + 5 * Micrometre;
  return divideUp(std::max(SameLayer, OtherLayer), Micrometre) * Micrometre;
}

int64_t Rules::padTracks() const {
  // The corners of a round pad's polygon stand out by less than a hundredth.
  Length Clear = std::max(Pad / 2 + Pad / 200 + Spacing, PunchClearance);
  return divideUp(Clear + std::max(valveReach(), ValveWidth / 2), pitch()) - 1;
}

int64_t Rules::punchTracks() const {
  return std::max(divideUp(PunchPitch, pitch()), 2 * padTracks() + 3);
}

Error Rules::validate(SMLoc Loc) const {
  ErrorLog Errors;
  auto Require = [&](bool Holds, const Twine &Demand) {
    if (!Holds)
      Errors.add(Loc, "inconsistent design rules: " + Demand);
  };
  for (const RuleField &Field : ruleFields()) {
    const Length Least =
        is_contained(
            ArrayRef<Length Rules::*>{&Rules::Misalignment, &Rules::SupportPost,
                                      &Rules::CornerRadius, &Rules::InletFilter,
                                      &Rules::GuardReach},
            Field.Value)
            ? 0
            : Micrometre;
    auto Within = [&](int64_t Low, int64_t High, const Twine &Range) {
      Require(this->*Field.Value >= Low && this->*Field.Value <= High,
              Field.Name + " must be between " + Range);
    };
    if (Field.Kind == RuleKind::Distance)
      Within(Least, 20 * Millimetre, formatLength(Least) + " and 20 mm");
    else if (Field.Kind == RuleKind::Pressure)
      Within(1, 10000000, "0.001 and 10000 kPa");
    else if (Field.Kind == RuleKind::Time)
      Within(1, 60 * Second, "1 ms and 60 s");
    else if (Field.Value == &Rules::Shrinkage)
      Within(1000, 1100, "1 and 1.1");
    else if (Field.Value == &Rules::Reflow)
      Within(1000, 1500, "1 and 1.5");
    else if (Field.Value == &Rules::TimeMargin)
      Within(1000, 100000, "1 and 100");
    else if (Field.Value == &Rules::PumpEfficiency)
      Within(10, 4000, "0.01 and 4");
    else if (Field.Value == &Rules::Viscosity)
      Within(10, 100000000, "0.01 and 100000");
    else if (Field.Value == &Rules::Humidity)
      Within(0, 950, "0 and 0.95, which is the most that an enclosure holds");
    else if (Field.Value == &Rules::VapourBarrier)
      Within(0, 1000, "0 and 1");
    else if (Field.Kind == RuleKind::Ratio)
      Within(1, 100000, "0.001 and 100");
    else if (Field.Kind == RuleKind::Count && Field.Value != &Rules::MostPorts)
      Within(1, 100000, "1 and 100000");
  }
  if (!Errors.empty())
    return Errors.take();
  Require(
      ValveWidth > ControlWidth,
      "valve_width must exceed control_width, or every crossing is a valve");
  Require(FlowWidth > ControlWidth, "flow_width must exceed control_width");
  Require(ValveOverhang > Misalignment,
          "valve_overhang must exceed misalignment");
  Require(LongestCrossing >= FlowWidth,
          "longest_crossing must be at least flow_width");
  Require(Pad >= 2 * FlowWidth, "pad must be at least twice flow_width");
  Require(PunchPitch > FlowWidth,
          "punch_pitch must exceed flow_width; both are in micrometres");
  const Length Roundest =
      std::min(FlowWidth * 9 / 10,
               pitch() - (FlowWidth + ValveWidth) / 2 - Misalignment);
  Require(CornerRadius <= std::max<Length>(0, Roundest),
          "corner_radius must be at most " + formatLength(Roundest) +
              ", or a bend would narrow its channel or reach under a valve");
  Require(InletFilter <= FlowWidth, "inlet_filter must be at most flow_width, "
                                    "or it holds back nothing that could clog");
  Require(ControlPressure > ClosingPressure,
          "control_pressure must exceed closing_pressure, or no valve closes");
  Require(MostMembrane >= LeastMembrane,
          "most_membrane must be at least least_membrane");
  Require(PumpPhase >= SwitchingTime,
          "pump_phase must be at least switching_time");
  if (process() == Process::Membrane) {
    Require(Shrinkage == 1000,
            "shrinkage must be 1, since milled plates do not shrink");
    Require(
        ValveWidth > 2 * Misalignment,
        "valve_width must exceed twice misalignment, or a valve has no seat");
    Require(InletFilter == 0 || InletFilter >= ControlWidth,
            "a milled inlet_filter must be at least control_width, which is "
            "the finest cutter");
    Require(ChamberHeight >= FlowHeight,
            "a milled chamber_height must be at least flow_height");
  } else {
    Require(2 * FlowHeight <= FlowWidth,
            "flow_height must be at most half of flow_width, or a valve cannot "
            "close it");
  }
  return Errors.take();
}
