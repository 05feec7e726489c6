//===- Planning.h - Options of the planning passes --------------*- C++ -*-===//

#ifndef MFDC_PASSES_OPTIONS_PLANNING_H
#define MFDC_PASSES_OPTIONS_PLANNING_H

#include "Passes/Options/Table.h"

namespace mfdc {

struct AllocateLoopsOptions {
  int64_t Effort = 600;
  bool IsMultiplexed = false, IsCoded = false, IsDeep = false,
       SuitsSilicone = false;
  int64_t LeastWidth = 0;
  void describe(OptionTable &T) {
    T.number("effort", Effort, 1, 10000000,
             "packings tried; fewer in large assays");
    T.number("width", LeastWidth, 0, 1000,
             "the least width of the ring in tracks; a wide ring loses less "
             "water at its ends");
    T.flag("multiplexed", IsMultiplexed,
           "1 if a multiplexer will drive the valves, so that no valve of the "
           "pump can be held closed");
    T.flag("coded", IsCoded,
           "1 if the inlets will share their lines by a code");
    T.flag("deep", IsDeep,
           "1 makes the ring and its loops as high as a chamber");
    T.flag("silicone", SuitsSilicone,
           "whether to reckon with a pump that is slow enough not to stall");
  }
};
extern const PassWith<AllocateLoopsOptions> AllocateLoopsPass;

struct PlanChainOptions {
  int64_t Scale = 1;
  void describe(OptionTable &T) {
    T.number("scale", Scale, 1, 100,
             "makes the wells so many times the least, so that they dry less "
             "and mix more slowly");
  }
};
extern const PassWith<PlanChainOptions> PlanChainPass;

struct PlanPlateOptions {
  bool MayFold = false;
  int64_t Room = 0;
  void describe(OptionTable &T) {
    T.flag("fold", MayFold,
           "whether a series of mixes of inputs may become one mix");
    T.number(
        "roomy", Room, 0, 2,
        "1 or 2 makes the cell hold more, so that it dries less and mixes more "
        "slowly");
  }
};
extern const PassWith<PlanPlateOptions> PlanPlatePass;

struct PlanDosesOptions {
  int64_t Slack = 0;
  void describe(OptionTable &T) {
    T.number("slack", Slack, 0, 10000,
             "more time for flows and mixes, in percent");
  }
};
extern const PassWith<PlanDosesOptions> PlanDosesPass;

struct BuildNetworkOptions {
  bool HasRows = false, IsCoded = false, HasBands = false;
  int64_t MostSolenoids = 0;
  void describe(OptionTable &T) {
    T.flag("rows", HasRows, "whether the ports keep 2 mm from all sites");
    T.flag("coded", IsCoded,
           "whether five or more inlets share their lines by a code");
    T.flag("bands", HasBands,
           "whether the pumps of many lanes are fed in bands, from punches "
           "between the lanes");
    T.number("solenoids", MostSolenoids, 0, 100000,
             "leaves as many inlets out of a code as this limit allows");
  }
};
extern const PassWith<BuildNetworkOptions> BuildNetworkPass;

struct OrderWorkOptions {
  int64_t Effort = 30;
  bool IsHasty = false;
  void describe(OptionTable &T) {
    T.number("effort", Effort, 0, 100000,
             "how long to search; 0 goes depth first");
    T.flag("haste", IsHasty,
           "1 starts all that has a deadline as soon as it can, whatever the "
           "deadline; the seed decides which goes first");
  }
};
extern const PassWith<OrderWorkOptions> OrderWorkPass;

struct PlanFillsOptions {
  int64_t Slack = 0;
  bool SuitsSilicone = false;
  void describe(OptionTable &T) {
    T.number("slack", Slack, 0, 100000,
             "per cent of time to add to each fill and mix");
    T.flag("silicone", SuitsSilicone,
           "whether to vent before each seal, slow the pump to what it can do, "
           "and wait for the control lines");
  }
};
extern const PassWith<PlanFillsOptions> PlanFillsPass;

struct PlanHeatsOptions {
  bool Shares = true, IsHasty = false;
  void describe(OptionTable &T) {
    T.flag("share", Shares,
           "0 runs the heats of different fluids one after another, which "
           "needs fewer loops");
    T.flag("haste", IsHasty, "1 plans as if no deadline left any time");
  }
};
extern const PassWith<PlanHeatsOptions> PlanHeatsPass;

enum class Hurry { Tight, All, None };
struct PlanVolumesOptions {
  Hurry Hurries = Hurry::Tight;
  bool SuitsSilicone = false;
  void describe(OptionTable &T) {
    T.flag("silicone", SuitsSilicone,
           "whether to spare a slow pump the long loop of a steep mix with a "
           "stored fluid");
    T.choice("hurry", Hurries, {"tight", "all", "none"},
             "the deadlines for which inputs are filled beforehand; 'all' also "
             "lets readings wait in portions of their own");
  }
};
extern const PassWith<PlanVolumesOptions> PlanVolumesPass;

struct TimeStepsOptions {
  bool SuitsSilicone = false;
  void describe(OptionTable &T) {
    T.flag("silicone", SuitsSilicone,
           "whether a chip's steps and pumps also wait for its control lines");
  }
};
extern const PassWith<TimeStepsOptions> TimeStepsPass;

struct PlanProgramOptions {
  bool FlowsTogether = false;
  void describe(OptionTable &T) {
    T.flag(
        "together", FlowsTogether,
        "whether parallel lanes flow together even if no inlet is shared yet");
  }
};
extern const PassWith<PlanProgramOptions> PlanProgramPass;

struct ScheduleOptions {
  int64_t Effort = 4000, Slack = 8;
  void describe(OptionTable &T) {
    T.number("effort", Effort, 0, 10000000,
             "plans tried for speed, and twice that for simplicity; fewer in "
             "large assays");
    T.number("slack", Slack, 0, 100000,
             "per cent of time to give for fewer chambers, devices and flows "
             "at once");
  }
};
extern const PassWith<ScheduleOptions> SchedulePass;

} // namespace mfdc

#endif // MFDC_PASSES_OPTIONS_PLANNING_H
