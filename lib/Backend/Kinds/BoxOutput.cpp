//===- BoxOutput.cpp - Black boxes and circuits in words ------------------===//

#include "Analysis/BoxMetrics.h"
#include "Analysis/Hydraulics/CircuitFlows.h"
#include "Backend/Kinds/Outputs.h"
#include "Backend/Viewer/Steps.h"
#include "Support/Wording.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

PictureStyle BlackBoxOutput::pictureStyle(const Mask &M) const {
  return {M.Outline.width() / 60, Micrometre, 9, 0, 1200};
}

/// The rows on the extent and the channels, with Own between them.
static void summariseBoxes(AnalysisManager &Analyses, const Summary &Own,
                           Summary &Rows) {
  const Design &D = Analyses.design();
  const BoxMetrics &M = Analyses.get<BoxMetrics>();
  std::string Unit = D.boxes().HasUnit ? " um" : " units";
  Rows.emplace_back("extent", formatMicrometres(M.Extent.width()) + " x " +
                                  formatMicrometres(M.Extent.height()) + Unit +
                                  ", " + decimal(100 * M.utilisation(), 0) +
                                  "% filled");
  const Mask &Drawn = Analyses.get<Mask>();
  if (!Drawn.BlackBoxes.empty())
    Rows.emplace_back("boxes", std::to_string(Drawn.BlackBoxes.size()) +
                                   ", as outlines; their inside is not drawn");
  append_range(Rows, Own);
  Rows.emplace_back("channels", counted(D.boxes().Nets.size(), "connection") +
                                    ", on average " +
                                    decimal(toMicrometres(M.MeanLength)) +
                                    Unit + " long");
}

void BlackBoxOutput::summarise(AnalysisManager &Analyses, Summary &Rows) const {
  summariseBoxes(Analyses, {}, Rows);
  Rows.emplace_back("checks", "passed: clearances, connectivity");
}

static void writeBoxMetrics(JsonWriter &J, AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  const BoxMetrics &M = Analyses.get<BoxMetrics>();
  J.attribute("unit", D.boxes().HasUnit ? "um" : "none");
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

void BlackBoxOutput::reportMetrics(AnalysisManager &Analyses,
                                   JsonWriter &J) const {
  J.attributeObject("metrics", [&] { writeBoxMetrics(J, Analyses); });
  J.attributeArray("black_boxes", [&] {
    for (const auto &Each : Analyses.get<Mask>().BlackBoxes)
      J.object([&] {
        J.attribute("name", Each.second);
        J.thousandths("box", {Each.first.Low.X, Each.first.Low.Y,
                              Each.first.High.X, Each.first.High.Y});
      });
  });
}

PictureStyle CircuitOutput::pictureStyle(const Mask &M) const {
  PictureStyle Style = BlackBoxOutput::pictureStyle(M);
  Style.Font = std::max(M.Outline.width(), M.Outline.height()) / 90;
  return Style;
}

static void summariseFlows(AnalysisManager &Analyses, Summary &Rows) {
  const Design &D = Analyses.design();
  if (D.boxes().Supplies.empty())
    return;
  Rows.emplace_back("flows", "in channels " + formatLength(D.Deck.FlowHeight) +
                                 " high, if streams that meet mix fully");
  for (const CircuitFlows::Port &P : Analyses.get<CircuitFlows>().Ports) {
    std::vector<std::string> Shares;
    for (const auto &[Name, Share] : P.Shares)
      Shares.push_back(formatRounded(100 * Share, 3) + "% " + Name);
    const std::string Rate = formatRounded(std::abs(P.Inflow), 3) + " ul/min";
    Rows.emplace_back(
        "", P.Name + (P.Inflow == 0 ? " has no flow"
                      : P.Inflow > 0
                          ? " takes " + Rate + " at " +
                                formatRounded(P.Pressure / 1000, 3) + " kPa"
                          : " gives " + Rate + ": " + join(Shares, ", ")));
  }
}

void CircuitOutput::summarise(AnalysisManager &Analyses, Summary &Rows) const {
  ArrayRef<Punch> Punches = Analyses.get<Mask>().Punches;
  const size_t Flow =
      count_if(Punches, [](const Punch &P) { return P.On == Layer::Flow; });
  Summary Own{{"ports", std::to_string(Flow) + " flow, " +
                            std::to_string(Punches.size() - Flow) +
                            " control"}};
  if (size_t Count = Analyses.get<BoxMetrics>().Crossings)
    Own.emplace_back(
        "crossings",
        std::to_string(Count) +
            ", where control channels are kept too narrow to be valves");
  summariseBoxes(Analyses, Own, Rows);
  Rows.emplace_back("checks", "passed: connectivity, walls, valves");
  summarisePrograms(Analyses, Rows);
  summariseFlows(Analyses, Rows);
}

void CircuitOutput::animate(AnalysisManager &Analyses,
                            json::Object &Scene) const {
  if (!Analyses.design().Programs.empty())
    addCircuitSteps(Analyses, Scene);
}

void CircuitOutput::reportFluids(AnalysisManager &Analyses,
                                 JsonWriter &J) const {
  if (Analyses.design().boxes().Supplies.empty())
    return;
  J.attributeArray("flows", [&] {
    for (const CircuitFlows::Port &P : Analyses.get<CircuitFlows>().Ports)
      J.object([&] {
        J.attribute("port", P.Name);
        J.estimate("pressure_kpa", P.Pressure / 1000);
        J.estimate("inflow_ul_per_min", P.Inflow);
        J.attributeObject("shares", [&] {
          for (const auto &[Name, Share] : P.Shares)
            J.estimate(Name, Share);
        });
      });
  });
}
