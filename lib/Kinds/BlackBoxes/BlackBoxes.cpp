//===- BlackBoxes.cpp - Outlines with ports -------------------------------===//

#include "Kinds/BlackBoxes/BlackBoxes.h"
#include "Analysis/BoxMetrics.h"
#include "Analysis/MaskBuilder.h"
#include "Backend/Backend.h"
#include "Backend/JsonWriter.h"
#include "IR/Library/PartSet.h"
#include "IR/PlacementRules.h"
#include "IR/Verifier.h"
#include "Kinds/BlackBoxes/BoxCheck.h"
#include "Kinds/Wording.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

Stage BlackBoxKind::stage(const Design &D) const {
  if (D.Channels.empty() && !D.nets().empty())
    return Stage::Netlist;
  if (Stage S = flowLayerStage(D); S != Stage::FlowRouted)
    return S;
  // There are no valves to drive, and there is no program.
  return D.Die ? Stage::Programmed : Stage::ControlRouted;
}

StringRef BlackBoxKind::lacking(Stage Reached) const {
  switch (Reached) {
  case Stage::Netlist:
    return "channels; run 'expand-nets' first";
  case Stage::Placed:
    return "routed channels; run 'route-planar' first";
  default:
    return KindInfo::lacking(Reached);
  }
}

Error BlackBoxKind::verify(const Design &D) const {
  for (auto Verify : {verifyNotEmpty, verifyModules})
    if (Error E = Verify(D))
      return E;
  return verifyBoxes(D);
}

KindInfo::Merit BlackBoxKind::merit(AnalysisManager &Analyses) const {
  const BoxMetrics &M = Analyses.get<BoxMetrics>();
  return {M.Cost, M.Extent.area()};
}

PlacementRules BlackBoxKind::placementRules(const Design &D) const {
  PlacementRules Asked = KindInfo::placementRules(D);
  Asked.LeastGap = 0;
  Asked.ChoosesPins = true;
  return Asked;
}

Part BlackBoxKind::partOf(const Design &D, const Module &M) const {
  return layOutBox(M, D.pitch());
}

Rect BlackBoxKind::leastDie(AnalysisManager &Analyses) const {
  return Analyses.get<BoxMetrics>().Extent.grown(
      Analyses.design().boxes().Clearance);
}

PictureStyle BlackBoxKind::pictureStyle(const Mask &M) const {
  return {M.Outline.width() / 60, Micrometre, 9, 0, 1200};
}

Violations BlackBoxKind::checkMask(AnalysisManager &Analyses, const Mask &,
                                   const MergedLayers &Layers,
                                   const Workers &) const {
  return checkBoxes(Analyses, Layers);
}

void mfdc::summariseBoxes(AnalysisManager &Analyses, const Summary &Own,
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

void BlackBoxKind::summarise(AnalysisManager &Analyses, Summary &Rows) const {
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

void BlackBoxKind::reportMetrics(AnalysisManager &Analyses,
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

void mfdc::warnOfBoxes(const Compilation &C) {
  warnOfMultiplexing(C);
  warnOfPlacer(C, /*HasMilp=*/false);
  warnOfModules(C);
  if (C.Choices.Diagonal)
    C.Diags.warn({}, "--diagonal does not apply to black boxes");
  for (const Bank &B : C.Result.design().boxes().Banks)
    C.Diags.warn(
        B.Loc,
        "this bank's members are placed one by one: its pitch is too small, "
        "their pins are in the way, or its order would force a crossing");
}

void BlackBoxKind::warn(const Compilation &C) const {
  warnOfBoxes(C);
  if (C.Result.get<BoxMetrics>().Crossings != 0)
    C.Diags.warn({}, "a control channel crosses a flow channel; at the widths "
                     "given that may act as a valve");
}

void mfdc::drawBoxes(AnalysisManager &Analyses, MaskBuilder &Builder,
                     bool NamesChannels) {
  const Design &D = Analyses.design();
  for (ModuleId Id : D.Modules.ids())
    if (const Module &Each = D.Modules[Id];
        !Each.Black.isDrawn() && !Each.isJunction())
      Builder.mask().BlackBoxes.emplace_back(Analyses.get<PartSet>()[Id].Solid,
                                             Each.Name);

  const BoxChannels &Channels = Analyses.get<BoxChannels>();
  std::map<ModuleId, Point> Joints;
  for (auto [C, Line, Width] :
       zip(D.Channels, Channels.Lines, Channels.Widths)) {
    Builder.begin(NamesChannels ? D.describe(C) : "", C.Loc);
    auto Fill = [&, On = C.On](const Rect &Area) {
      Builder.fill(On, rectangle(Area));
    };
    // A channel stops square at a port with a side, and elsewhere runs on to
    // make a corner or a junction's spine.
    for (auto [End, At] :
         {std::pair(C.From, Line.front()), std::pair(C.To, Line.back())}) {
      const Module &Owner = D.Modules[End.Node];
      if (Owner.isJunction())
        Fill(Rect::around({Joints.try_emplace(End.Node, At).first->second, At})
                 .grown(Width / 2));
      else if (Owner.Black.isDrawn() &&
               End.At.port() < Owner.Black.Ports.size() &&
               !Owner.Black.Ports[End.At.port()].Towards)
        Fill(Rect::around(At, Width / 2));
    }
    for (size_t I = 1; I != Line.size(); ++I) {
      Point Ahead = stepTowards(Line[I - 1], Line[I]) * (Width / 2),
            Side = rotate(Ahead, 1);
      Fill(Rect::around({Line[I - 1] - Ahead * (I != 1) - Side,
                         Line[I] + Ahead * (I + 1 != Line.size()) + Side}));
    }
  }
}

void BlackBoxKind::draw(AnalysisManager &Analyses, MaskBuilder &Builder) const {
  drawBoxes(Analyses, Builder, /*NamesChannels=*/false);
}
