//===- ValvedOutput.cpp - Chips and valve states in words -----------------===//

#include "Analysis/ConstraintCheck.h"
#include "Analysis/Metrics.h"
#include "Analysis/Physics/SiliconeLimits.h"
#include "Analysis/PortRows.h"
#include "Analysis/Programs/ProgramPlans.h"
#include "Backend/Kinds/Outputs.h"
#include "Backend/Viewer/Steps.h"
#include "Support/Wording.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

PictureStyle ValvedOutput::pictureStyle(const Mask &M) const {
  return {M.Pad * 3 / 10, 100 * Micrometre, 6, 25 * Micrometre, 4000};
}

void ValvedOutput::reportMetrics(AnalysisManager &Analyses,
                                 JsonWriter &J) const {
  J.attributeObject("metrics", [&] { addMetrics(Analyses, J); });
}

void ValvedOutput::addMetrics(AnalysisManager &Analyses, JsonWriter &J) const {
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
  J.count("punches", Analyses.get<Mask>().Punches.size());
  J.count("valves", M.Valves);
  J.count("switches", M.Switches);
  J.count("crossings", M.FlowCrossings);
  J.count("intersections", M.Intersections);
  J.count("port_lines", Analyses.get<PortRows>().Lines);
  J.attribute("clear_window", Analyses.get<PortRows>().AllAreClear);
  J.attribute("fits_wafer", fitsWafer(*D.Die));
  J.count("steps", D.Steps.size());
  J.thousandths("program_s", M.ProgramTime);
}

/// Returns the words for what the checks have covered of the multiplexer.
static std::string summariseLogic(const ControlLogic &L, Summary &Rows) {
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
  const bool HasChambers =
      any_of(Analyses.design().Modules,
             [](const Module &M) { return M.isDevice() && !M.isMixer(); });
  return Names[static_cast<size_t>(R.process())] +
         (", " + formatLength(R.FlowHeight)) +
         (R.roundsChannels() ? " rounded channels" : " channels") +
         (Analyses.get<Mask>().Deep.empty()
              ? ""
              : ", " + formatLength(R.ChamberHeight) +
                    (HasChambers ? " chambers" : " deep channels"));
}

void mfdc::summariseLayout(AnalysisManager &Analyses,
                           const std::string &Junctions,
                           const std::string &Program, Summary &Rows) {
  const Design &D = Analyses.design();
  const Metrics &M = Analyses.get<Metrics>();
  Rows.emplace_back("process", describeProcess(Analyses));
  Rows.emplace_back(
      "die", decimal(toMillimetres(D.Die->X)) + " x " +
                 decimal(toMillimetres(D.Die->Y)) + " mm" +
                 (fitsWafer(*D.Die) ? "" : "; TOO LARGE for a 100 mm wafer"));
  Rows.emplace_back("ports",
                    std::to_string(M.FlowPorts) + " flow, " +
                        std::to_string(M.ControlInlets) + " control" +
                        (M.MorePunches == 0
                             ? ""
                             : ", and " + std::to_string(M.MorePunches) +
                                   " more on the same solenoids"));
  Rows.emplace_back("valves", std::to_string(M.Valves) + "; " + Junctions);
  Rows.emplace_back(
      "channels",
      decimal(toMillimetres(M.FlowLength)) + " mm flow, " +
          decimal(toMillimetres(M.ControlLength)) + " mm control" +
          (M.GuardLength == 0 ? ""
                              : ", " + decimal(toMillimetres(M.GuardLength)) +
                                    " mm of guards"));
  std::string Through = D.Logic ? summariseLogic(*D.Logic, Rows) : "";
  Rows.emplace_back("checks",
                    "passed: design rules, connectivity, " + Program + Through);
}

void mfdc::summariseSilicone(AnalysisManager &Analyses, Summary &Rows) {
  if (!hasSiliconeLimits(Analyses.design()))
    return;
  const SiliconeLimits &Limits = Analyses.get<SiliconeLimits>();
  std::vector<std::string> Figures, Faults;
  auto Add = [&](StringRef Name, std::optional<double> Value, double Scale,
                 int Places, StringRef Unit) {
    if (Value)
      Figures.push_back(
          (Name + " " + decimal(*Value * Scale, Places) + Unit).str());
  };
  Add("pump head", Limits.Head, 1, 1, " kPa");
  Add("swelling", Limits.Swollen, 100, 1, "%");
  Add("water lost", Limits.Lost, 100, 1, "%");
  Add("light path", Limits.LightPath, 1, 0, " um");
  Add("misaligned shares", Limits.Misaligned, 100, 1, "%");
  Add("spread of lanes", Limits.Spread, 1, 2, "");
  Add("slowest line", Limits.SlowestLine, Second, 0, " ms");
  for (const SiliconeLimits::Shortfall &S : Limits.Unmet)
    Faults.push_back(S.InShort);
  if (!Faults.empty())
    Rows.emplace_back("silicone", "not met: " + listed(Faults));
  if (!Figures.empty())
    Rows.emplace_back(Faults.empty() ? "silicone" : "",
                      (Faults.empty() ? "passed: " : "") + join(Figures, ", "));
}

void mfdc::summarisePrograms(AnalysisManager &Analyses, Summary &Rows) {
  for (const auto &Plan : enumerate(Analyses.get<ProgramPlans>().All))
    Rows.emplace_back(Plan.index() == 0 ? "programs" : "",
                      Plan.value().Name + ": " +
                          formatDuration(Plan.value().Time) +
                          "; each step is checked");
}

void ChipOutput::animate(AnalysisManager &Analyses, json::Object &Scene) const {
  // The fluids are named after their inlets.
  for (const Module &M : Analyses.design().Modules)
    Scene.getArray("fluids")->push_back(M.Name);
  addSteps(Analyses, Scene, traceFluids(Analyses), /*ListsFlows=*/true);
}

void ChipOutput::summarise(AnalysisManager &Analyses, Summary &Rows) const {
  const Metrics &M = Analyses.get<Metrics>();
  summariseLayout(Analyses,
                  counted(M.Switches, "switch", "switches") + ", " +
                      counted(M.FlowCrossings, "crossing"),
                  counted(Analyses.design().Steps.size(), "program step"),
                  Rows);
  summarisePrograms(Analyses, Rows);
  summariseSilicone(Analyses, Rows);
}

void ValveStatesOutput::animate(AnalysisManager &Analyses,
                                json::Object &Scene) const {
  addSlices(Analyses, Scene);
}

void ValveStatesOutput::summarise(AnalysisManager &Analyses,
                                  Summary &Rows) const {
  const ControlLogic &L = *Analyses.design().Logic;
  const std::string Through = summariseLogic(L, Rows);
  Rows.emplace_back("checks", "passed: design rules, " +
                                  counted(L.States.size(), "state") + Through);
}
