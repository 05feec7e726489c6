//===- Drawing.cpp - What the CAD formats draw ----------------------------===//

#include "Backend/Drawing.h"
#include "Analysis/Sites.h"

using namespace llvm;
using namespace mfdc;

Drawing mfdc::drawingOf(AnalysisManager &Analyses) {
  const Mask &M = Analyses.get<Mask>();

  Drawing Picture{Analyses.design().Name,
                  M.Outline,
                  {{"OUTLINE", 7, 4, {rectangle(M.Outline)}},
                   {"FLOW", 5, 1, M.Flow},
                   {"CONTROL", 1, 2, M.Control},
                   {"PUNCH", 3, 3, {}}},
                  punchRadius(M.Pad)};
  std::vector<CadLayer> &Layers = Picture.Layers;
  for (const Punch &P : M.Punches) {
    Layers.back().Circles.push_back(P.At);
    Picture.Labels.push_back(
        {P.At + Point{-M.Pad / 2, M.Pad * 6 / 10}, M.Pad / 4, P.Name});
  }
  const Design &D = Analyses.design();
  for (const Terminal &Site : sitesThatAreRead(D))
    if (const std::optional<Rect> Room =
            labelRoomOf(Site, Analyses.get<PartSet>()))
      Picture.Labels.push_back({Room->Low, Room->height(), Site.Site});
  if (!M.Deep.empty())
    Layers.push_back({"DEEP", 9, 9, M.Deep});
  if (!M.Filters.empty())
    Layers.push_back({"FILTER", 4, 10, M.Filters});
  if (!M.Select.empty())
    Layers.push_back({"SELECT", 2, 5, M.Select});
  if (!M.Vias.empty())
    Layers.push_back({"VIA", 4, 6, {}});
  for (const Rect &Via : M.Vias)
    Layers.back().Outlines.push_back(rectangle(Via));
  if (!M.Electrodes.empty())
    Layers.push_back({"ELECTRODE", 30, 8, M.Electrodes});
  if (M.BlackBoxes.empty())
    return Picture;
  Layers.push_back({"BLACKBOX", 6, 7, {}});
  for (const auto &[Outline, Name] : M.BlackBoxes) {
    Layers.back().Outlines.push_back(rectangle(Outline));
    Length Height =
        std::min(Outline.height(),
                 Outline.width() / static_cast<Length>(Name.size())) /
        2;
    Picture.Labels.push_back(
        {Outline.Low + Point{Height, Height} / 2, Height, Name});
  }
  Length Height = M.Outline.width() / 60;
  Picture.Labels.push_back({{0, -2 * Height}, Height, BlackBoxNote.str()});
  return Picture;
}
