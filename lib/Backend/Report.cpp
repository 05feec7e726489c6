//===- Report.cpp - Ports, sites and figures as JSON ----------------------===//

#include "Analysis/ControlPaths.h"
#include "Analysis/Hydraulics/Hydraulics.h"
#include "Analysis/Mask.h"
#include "Backend/Backend.h"
#include "Backend/JsonWriter.h"
#include "Backend/Kinds/KindOutput.h"
#include "IR/Library/LoopRing.h"
#include "IR/Library/PartSet.h"

#include "Analysis/Physics/SiliconeLimits.h"
#include "IR/Library/Multiplexer.h"

using namespace llvm;
using namespace mfdc;

static std::string valvesOf(const Design &D, const ControlNet &Net) {
  return nameList(Net.Valves, [&](const ValveRef &V) { return D.nameOf(V); });
}

static void writeMultiplexer(JsonWriter &J, const Design &D) {
  const ControlLogic &L = *D.Logic;
  J.count("outputs", L.Outputs.size());
  J.count("selects", L.Selects.size());
  J.count("valves", L.countValves());
  J.thousandths("channel_mm", MultiplexerLayout(D).PathLength / Micrometre);
  J.count("slices", L.switchingSlices());
  J.count("single_channel_slices", L.singleSlices());
  J.attribute("fault_tolerant", L.IsFaultTolerant);
  J.attribute("doubled", L.IsDoubled);
  if (!D.hasExits())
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
  J.thousandths("switching_s", D.switchingTime());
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
  outputOf(D).reportFlowTimes(Analyses, J);
  J.attributeArray("steps", [&] {
    for (const RunFigures::StepFigures &S : Run.Steps)
      J.object([&] {
        ByTerminal("flow_nl_per_s", S.Rates, Nanolitre);
        ByTerminal("pressure_kpa", S.Pressures, Kilopascal);
      });
  });
}

static void writeSilicone(JsonWriter &J, const SiliconeLimits &Limits) {
  J.attribute("met", Limits.Unmet.empty());
  for (auto [Key, Value] : {std::pair("head_kpa", Limits.Head),
                            {"swelling", Limits.Swollen},
                            {"water_lost", Limits.Lost},
                            {"light_path_um", Limits.LightPath},
                            {"misaligned_share_error", Limits.Misaligned},
                            {"lane_spread", Limits.Spread},
                            {"slowest_line_s", Limits.SlowestLine}})
    if (Value)
      J.estimate(Key, *Value);
}

static void writeSieves(JsonWriter &J, const PartSet &Parts) {
  J.attributeArray("sieves", [&] {
    for (const Actuator &A : make_second_range(Parts.actuators()))
      for (const Membrane &M : A.IsSieve ? makeArrayRef(A.Valves) : None)
        J.rawValue("[" + formatMicrometres(M.At.X) + ", " +
                   formatMicrometres(M.At.Y) + "]");
  });
}

static StringRef roleOfPort(const Module &Port) {
  return Port.Kind == ModuleKind::Inlet    ? "input"
         : Port.Kind == ModuleKind::Outlet ? "output"
                                           : keyword(Port.Kind);
}

static StringRef kindOfSite(const Design &D, const Terminal &Site) {
  if (D.isPlate())
    return "well";
  if (!D.ring().isValid() || Site.Site.empty())
    return keyword(D.Modules[Site.Owner].Kind);
  if (Site.Site == FilterSite)
    return keyword(ModuleKind::Filter);
  return any_of(
             D.assay().Loops,
             [&](const Loop &L) { return L.IsHeater && L.Name == Site.Site; })
             ? keyword(ModuleKind::Heater)
             : "loop";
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
      Roles[Each.Name] = roleOfPort(Each);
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
          if (!P.Solenoid.empty())
            J.attribute("solenoid", P.Solenoid);
          if (const ControlNet *Net = Nets.lookup(P.line()))
            J.raw("valves", valvesOf(D, *Net));
        });
    });
    J.attributeArray("sites", [&] {
      for (const MaskSite &S : M.Sites)
        J.object([&] {
          J.attribute("name", D.nameOf(S.Id));
          J.attribute("module", D.Modules[S.Id.Owner].Name);
          J.attribute("kind", kindOfSite(D, S.Id));
          J.thousandths("box", {S.Bounds.Low.X, S.Bounds.Low.Y, S.Bounds.High.X,
                                S.Bounds.High.Y});
        });
    });
    outputOf(D).reportMetrics(Analyses, J);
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
    outputOf(D).reportFluids(Analyses, J);
    if (!hasSiliconeLimits(D))
      return;
    J.attributeObject("bench",
                      [&] { J.thousandths("humidity", D.Deck.Humidity); });
    J.attributeObject(
        "silicone", [&] { writeSilicone(J, Analyses.get<SiliconeLimits>()); });
  });
  OS << '\n';
}
