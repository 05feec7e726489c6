//===- Report.cpp - Ports, sites and figures as JSON ----------------------===//

#include "Analysis/BoxMetrics.h"
#include "Analysis/ControlPaths.h"
#include "Analysis/Hydraulics/Hydraulics.h"
#include "Analysis/Mask.h"
#include "Analysis/Metrics.h"
#include "Analysis/TimeBound.h"
#include "Analysis/Transport/Compositions.h"
#include "Backend/Backend.h"
#include "Backend/Describe.h"
#include "Backend/JsonWriter.h"
#include "IR/Library/LoopRing.h"
#include "IR/Library/PartSet.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

static std::string valvesOf(const Design &D, const ControlNet &Net) {
  return nameList(Net.Valves, [&](const ValveRef &V) { return D.nameOf(V); });
}

static void writeMetrics(JsonWriter &J, AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  const Metrics &M = Analyses.get<Metrics>();
  auto Area = [](const Rect &B) {
    return std::llround(toMillimetres(B.width()) * toMillimetres(B.height()) *
                        1000);
  };
  J.thousandths("die_mm", {D.Die->X / 1000, D.Die->Y / 1000});
  J.thousandths("die_mm2", Area({{}, *D.Die}));
  J.thousandths("extent_mm2", Area(M.Extent));
  J.thousandths("flow_mm", M.FlowLength / 1000);
  J.thousandths("control_mm", M.ControlLength / 1000);
  J.count("flow_ports", M.FlowPorts);
  J.count("control_inlets", M.ControlInlets);
  J.count("valves", M.Valves);
  J.count("switches", M.Switches);
  J.count("crossings", M.FlowCrossings);
  J.count("intersections", M.Intersections);
  J.count("steps", D.Steps.size());
  J.thousandths("program_s", M.ProgramTime);
  if (!D.Protocol)
    return;
  const TimeBound &Bound = Analyses.get<TimeBound>();
  J.thousandths("assay_s",
                D.metersByGeometry() ? M.ProgramTime : D.Protocol->endTime());
  J.thousandths("lower_bound_s", Bound.value());
  J.thousandths("critical_path_s", Bound.CriticalPath);
  J.thousandths("device_load_s", Bound.DeviceLoad);
}

static void writeBoxMetrics(JsonWriter &J, AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  const BoxMetrics &M = Analyses.get<BoxMetrics>();
  J.attribute("unit", D.Boxes->HasUnit ? "um" : "none");
  J.thousandths("extent", {M.Extent.width(), M.Extent.height()});
  J.thousandths("area", std::llround(M.Extent.area() / Micrometre));
  J.thousandths("utilisation", std::llround(1000 * M.utilisation()));
  J.thousandths("aspect", 1000 * std::max(M.Extent.width(), M.Extent.height()) /
                              std::min(M.Extent.width(), M.Extent.height()));
  J.thousandths("length", M.TotalLength);
  J.thousandths("mean_length", M.MeanLength);
  J.count("bends", M.Bends);
  J.count("layer_crossings", M.Crossings);
}

static void writeMultiplexer(JsonWriter &J, const Design &D) {
  const ControlLogic &L = *D.Logic;
  J.count("outputs", L.Outputs.size());
  J.count("selects", L.Selects.size());
  J.count("valves", L.countValves());
  J.count("slices", L.switchingSlices());
  J.count("single_channel_slices", L.singleSlices());
  J.attribute("fault_tolerant", L.IsFaultTolerant);
  J.attribute("doubled", L.IsDoubled);
  if (D.isLogicOnly())
    return;
  J.thousandths("switching_s", L.switchingTime());
  J.attributeObject("addresses", [&] {
    StringSet<> Done;
    for (const ControlLogic::Combination &C : L.Combinations)
      if (C.Outputs.size() == 1 && Done.insert(L.Outputs[C.Outputs[0]]).second)
        J.raw(L.Outputs[C.Outputs[0]], nameList(C.Open, [&](unsigned Select) {
                return L.Selects[Select];
              }));
  });
  J.attributeArray("channels", [&] {
    for (const ControlNet &Net : D.Controls)
      J.object([&] {
        J.attribute("name", Net.Name);
        J.raw("valves", valvesOf(D, Net));
        if (!Net.Line.empty())
          J.attribute("line", Net.Line);
        if (!Net.Gate.empty())
          J.attribute("gate", Net.Gate);
      });
  });
}

static void writeHydraulics(JsonWriter &J, AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  const Hydraulics &H = Analyses.get<Hydraulics>();
  const RunFigures &Run = Analyses.get<RunFigures>();
  auto ByTerminal = [&](StringRef Key, const std::map<Terminal, double> &Values,
                        double Unit) {
    J.attributeObject(Key, [&] {
      for (const auto &[T, Value] : Values)
        J.estimate(D.nameOf(T), Value / Unit);
    });
  };
  J.thousandths("drive_kpa", D.Deck.DrivePressure);
  J.thousandths("viscosity_mpa_s", D.Deck.Viscosity);
  J.thousandths("time_margin", D.Deck.TimeMargin);
  J.thousandths("switching_s", D.Deck.SwitchingTime);
  J.thousandths("pump_phase_s", D.Deck.PumpPhase);
  ByTerminal("site_nl", H.SiteVolumes, Nanolitre);
  J.estimate("dead_nl", H.DeadVolume / Nanolitre);
  J.attributeObject("used_nl", [&] {
    for (auto [Port, Volume] : Run.Used)
      J.estimate(D.Modules[Port].Name, Volume / Nanolitre);
  });
  J.attributeArray("channels", [&] {
    for (ChannelId C : D.Channels.ids())
      J.object([&] {
        J.attribute("name", D.Channels[C].Name);
        J.thousandths("length", H.Channels[C].Drawn);
        J.estimate("volume_nl", H.Channels[C].Volume / Nanolitre);
        J.estimate("resistance_kpa_s_per_nl",
                   H.Channels[C].Resistance * Nanolitre / Kilopascal);
      });
  });
  if (D.Protocol)
    J.attributeObject("task_s", [&] {
      for (auto [T, Seconds] : zip(D.Protocol->Tasks, Run.Needed))
        J.estimate(T.Name, Seconds);
      Table<Millis, Batch> Flowing(D.Protocol->Batches.size());
      for (const Step &S : D.Steps)
        if (!S.Flows.empty())
          Flowing[S.Serves] += S.Time;
      for (auto [B, Time] : zip(D.Protocol->Batches, Flowing))
        if (Time != 0)
          J.thousandths(B.Name, Time);
    });
  J.attributeArray("steps", [&] {
    for (const RunFigures::StepFigures &S : Run.Steps)
      J.object([&] {
        ByTerminal("flow_nl_per_s", S.Rates, Nanolitre);
        ByTerminal("pressure_kpa", S.Pressures, Kilopascal);
      });
  });
}

static void writeDelays(JsonWriter &J, const Design &D) {
  J.attributeArray("delays", [&] {
    for (const Task &T : D.Protocol->Tasks)
      if (T.Delay != 0)
        J.object([&] {
          J.attribute("task", T.Name);
          J.attribute("action", describeTask(D, T));
          J.thousandths("start", T.Start);
          J.thousandths("delay", T.Delay);
        });
  });
}

static void writeFluids(JsonWriter &J, AnalysisManager &Analyses) {
  const Assay &A = *Analyses.design().Protocol;
  const Compositions &Simulated = Analyses.get<Compositions>();
  J.attribute("metering", keyword(A.Meters));
  J.attributeObject("simulation", [&] {
    J.estimate("share_error", Simulated.ShareError);
    J.estimate("drift", Simulated.Drift);
    J.estimate("stray", Simulated.Stray);
  });
  J.attributeArray("compositions", [&] {
    for (OperationId Id : A.Operations.ids())
      if (!A.Operations[Id].isInput())
        J.object([&] {
          J.attribute("id", A.Operations[Id].Name);
          J.attributeObject("inputs", [&] {
            for (const auto &[Input, Share] : Simulated.Nominal.Found[Id])
              J.estimate(A.Operations[Input].Name, Share);
          });
        });
  });
}

static void writeSieves(JsonWriter &J, const PartSet &Parts) {
  J.attributeArray("sieves", [&] {
    for (const auto &[Name, A] : Parts.actuators())
      if (Point At = A.Valves.front().At;
          A.Role == Actuator::Use::Manual && Name.Name == "sieve")
        J.rawValue("[" + formatMicrometres(At.X) + ", " +
                   formatMicrometres(At.Y) + "]");
  });
}

static StringRef roleOf(const Module &Port) {
  return Port.Kind == ModuleKind::Inlet    ? "input"
         : Port.Kind == ModuleKind::Outlet ? "output"
                                           : keyword(Port.Kind);
}

static StringRef kindOf(const Design &D, const Terminal &Site) {
  if (Site.Owner != D.ring() || Site.Site.empty())
    return keyword(D.Modules[Site.Owner].Kind);
  return Site.Site == FilterSite ? keyword(ModuleKind::Filter) : "loop";
}

void mfdc::writeReport(AnalysisManager &Analyses, raw_ostream &OS) {
  const Design &D = Analyses.design();
  const Mask &M = Analyses.get<Mask>();
  StringMap<const ControlNet *> Nets;
  for (const ControlNet &Net : D.Controls)
    Nets[Net.Name] = &Net;
  StringMap<StringRef> Roles;
  for (const Module &Each : D.Modules)
    if (Each.isPort())
      Roles[Each.Name] = roleOf(Each);
  JsonWriter J(OS);
  J.object([&] {
    J.attribute("format", FormatVersion);
    J.attributeArray("ports", [&] {
      for (const Punch &P : M.Punches)
        J.object([&] {
          J.attribute("name", P.Name);
          J.attribute("layer", keyword(P.On));
          J.thousandths("at", {P.At.X, P.At.Y});
          if (Roles.count(P.Name))
            J.attribute("role", Roles[P.Name]);
          if (const ControlNet *Net = Nets.lookup(P.Name))
            J.raw("valves", valvesOf(D, *Net));
        });
    });
    J.attributeArray("sites", [&] {
      for (const MaskSite &S : M.Sites)
        J.object([&] {
          J.attribute("name", D.nameOf(S.Id));
          J.attribute("module", D.Modules[S.Id.Owner].Name);
          J.attribute("kind", kindOf(D, S.Id));
          J.thousandths("box", {S.Bounds.Low.X, S.Bounds.Low.Y, S.Bounds.High.X,
                                S.Bounds.High.Y});
        });
    });
    J.attributeObject("metrics", [&] {
      (D.Boxes ? writeBoxMetrics : writeMetrics)(J, Analyses);
    });
    if (D.Boxes)
      J.attributeArray("black_boxes", [&] {
        for (const auto &Each : M.BlackBoxes)
          J.object([&] {
            J.attribute("name", Each.second);
            J.thousandths("box", {Each.first.Low.X, Each.first.Low.Y,
                                  Each.first.High.X, Each.first.High.Y});
          });
      });
    if (!D.banks().empty())
      J.attributeArray("parallel", [&] {
        for (const std::vector<ModuleId> &Bank : D.banks())
          J.object([&] {
            J.raw("modules", nameList(Bank, [&](ModuleId Id) {
                    return D.Modules[Id].Name;
                  }));
            J.thousandths("control_spread_mm",
                          lockstepSpread(D, Analyses.get<PartSet>(), Bank) /
                              1000);
          });
      });
    if (D.Logic)
      J.attributeObject("multiplexer", [&] { writeMultiplexer(J, D); });
    if (!D.Steps.empty())
      J.attributeObject("hydraulics", [&] { writeHydraulics(J, Analyses); });
    if (D.PlacedBy)
      J.attribute("placer", keyword(*D.PlacedBy));
    if (!D.Steps.empty())
      writeSieves(J, Analyses.get<PartSet>());
    if (D.Protocol) {
      writeDelays(J, D);
      writeFluids(J, Analyses);
    }
  });
  OS << '\n';
}
