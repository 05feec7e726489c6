//===- Valved.cpp - Designs drawn from the module library -----------------===//

#include "Kinds/Valved/Valved.h"
#include "Analysis/Check/DRC.h"
#include "Analysis/Check/LVS.h"
#include "Analysis/Check/ProgramChecks.h"
#include "Analysis/ConstraintCheck.h"
#include "Analysis/Metrics.h"
#include "Analysis/PortRows.h"
#include "Backend/Backend.h"
#include "Backend/JsonWriter.h"
#include "IR/Library/PartSet.h"
#include "Kinds/Wording.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

Stage ValvedKind::stage(const Design &D) const {
  if (Stage S = unplacedStage(D); S != Stage::Planarized)
    return S;
  if (Stage S = flowLayerStage(D); S != Stage::FlowRouted)
    return S;
  size_t Driven = 0;
  for (const ControlNet &Net : D.Controls)
    Driven += Net.Valves.size();
  if (Driven == 0 || Driven != PartSet(D).actuators().size())
    return Stage::FlowRouted;
  if (any_of(D.Controls, [](const ControlNet &Net) { return !Net.end(); }))
    return Stage::InletsAssigned;
  if (!D.Die)
    return Stage::ControlRouted;
  return D.Steps.empty() ? Stage::Framed : Stage::Programmed;
}

bool ValvedKind::multiplexes(const Design &D,
                             const PipelineChoices &Choices) const {
  return D.Logic || D.hasExits() || Choices.Inlets == Control::Multiplexed;
}

KindInfo::Merit ValvedKind::merit(AnalysisManager &Analyses) const {
  // No saving of area makes up for a port or a track over the user's limit.
  constexpr double PerExcess = 100;
  const double Penalty =
      1 + PerExcess * (static_cast<double>(excessPorts(Analyses) +
                                           excessInlets(Analyses)) +
                       toMillimetres(excessDie(Analyses)));
  const Metrics &M = Analyses.get<Metrics>();
  // A channel that winds round other ports looks like a mistake.
  constexpr double PerDetour = 0.1;
  const double Untidiness =
      1 + PerDetour * static_cast<double>(Analyses.get<PortRows>().Detours);
  return {Penalty * Untidiness * M.cost(),
          Penalty * Untidiness * M.Slowness * M.Extent.area(),
          Untidiness * static_cast<double>(M.ControlInlets)};
}

Part ValvedKind::partOf(const Design &D, const Module &M) const {
  if (M.isPort())
    return layOutPort(D.Deck);
  Part Junction;
  Junction.Footprint.include(Point());
  return Junction;
}

Rect ValvedKind::leastDie(AnalysisManager &Analyses) const {
  return mfdc::leastDie(Analyses);
}

PictureStyle ValvedKind::pictureStyle(const Mask &M) const {
  return {M.Pad * 3 / 10, 100 * Micrometre, 6, 25 * Micrometre, 4000};
}

Violations ValvedKind::checkMask(AnalysisManager &Analyses, const Mask &M,
                                 const MergedLayers &Layers,
                                 const Workers &Threads) const {
  const Design &D = Analyses.design();
  Violations Found;
  const DrawnValves Valves = checkRules(M, Layers, D.Deck, Found, Threads);
  if (Found.empty() && D.Logic)
    checkMultiplexer(D, M, Layers, Valves.OnControl, Found);
  // A multiplexer by itself has no flow layer.
  if (!Found.empty() || D.Modules.empty())
    return Found;
  const Network Net = extractNetwork(M, Layers, Valves, Found);
  if (Found.empty())
    compareWithDesign(D, M, Layers, Net, Found);
  if (Found.empty())
    checkProgram(D, M, Net, Found);
  return Found;
}

void ValvedKind::reportMetrics(AnalysisManager &Analyses, JsonWriter &J) const {
  J.attributeObject("metrics", [&] { addMetrics(Analyses, J); });
}

void ValvedKind::addMetrics(AnalysisManager &Analyses, JsonWriter &J) const {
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
  J.thousandths("between_modules_mm", lengthBetweenModules(Analyses) / 1000);
  J.count("flow_ports", M.FlowPorts);
  J.count("control_inlets", M.ControlInlets);
  J.count("valves", M.Valves);
  J.count("switches", M.Switches);
  J.count("crossings", M.FlowCrossings);
  J.count("intersections", M.Intersections);
  J.count("port_lines", Analyses.get<PortRows>().Lines);
  J.attribute("clear_window", Analyses.get<PortRows>().AllAreClear);
  J.attribute("fits_wafer", fitsWafer(D));
  J.count("steps", D.Steps.size());
  J.thousandths("program_s", M.ProgramTime);
}

std::string mfdc::summariseLogic(const ControlLogic &L, Summary &Rows) {
  Rows.emplace_back("logic", counted(L.Outputs.size(), "output") + " on " +
                                 counted(L.Selects.size(), "select line") +
                                 ", " + counted(L.countValves(), "valve"));
  Rows.emplace_back(
      "slices",
      std::to_string(L.switchingSlices()) +
          (L.isTimed() ? ", which add " + formatTime(L.switchingTime()) : "") +
          "; one output at a time takes " + std::to_string(L.singleSlices()));
  return std::string(" through the multiplexer") +
         (L.IsFaultTolerant ? ", each blockage" : "") +
         (L.IsDoubled ? ", each valve stuck open" : "");
}

static std::string describeProcess(AnalysisManager &Analyses) {
  constexpr const char *Names[] = {"push-down valves", "push-up valves",
                                   "milled plates with a membrane"};
  const Rules &R = Analyses.design().Deck;
  return Names[static_cast<size_t>(R.process())] +
         (", " + formatLength(R.FlowHeight)) +
         (R.roundsChannels() ? " rounded channels" : " channels") +
         (Analyses.get<Mask>().Deep.empty()
              ? ""
              : ", " + formatLength(R.ChamberHeight) + " chambers");
}

void mfdc::summariseLayout(AnalysisManager &Analyses,
                           const std::string &Junctions,
                           const std::string &Program, Summary &Rows) {
  const Design &D = Analyses.design();
  const Metrics &M = Analyses.get<Metrics>();
  Rows.emplace_back("process", describeProcess(Analyses));
  Rows.emplace_back("die",
                    decimal(toMillimetres(D.Die->X)) + " x " +
                        decimal(toMillimetres(D.Die->Y)) + " mm" +
                        (fitsWafer(D) ? "" : "; TOO LARGE for a 100 mm wafer"));
  Rows.emplace_back("ports", std::to_string(M.FlowPorts) + " flow, " +
                                 std::to_string(M.ControlInlets) + " control");
  Rows.emplace_back("valves", std::to_string(M.Valves) + "; " + Junctions);
  Rows.emplace_back(
      "channels", decimal(toMillimetres(M.FlowLength)) + " mm flow, " +
                      decimal(toMillimetres(M.ControlLength)) + " mm control");
  std::string Through = D.Logic ? summariseLogic(*D.Logic, Rows) : "";
  Rows.emplace_back("checks",
                    "passed: design rules, connectivity, " + Program + Through);
}
