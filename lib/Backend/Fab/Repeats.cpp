//===- Repeats.cpp - What a die draws many times --------------------------===//

#include "Backend/Fab/Repeats.h"
#include "IR/Library/PartSet.h"

using namespace llvm;
using namespace mfdc;

std::vector<Rect> mfdc::tilesOf(AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  std::vector<Rect> All, Apart;
  if (D.isPlate())
    for (const MaskSite &S : Analyses.get<Mask>().Sites)
      All.push_back(S.Bounds);
  for (ModuleId M : D.Modules.ids())
    if (D.Modules[M].isDevice() || D.Modules[M].Black.isDrawn())
      All.push_back(Analyses.get<PartSet>()[M].Footprint);
  erase_if(All,
           [](const Rect &Tile) { return Tile.isEmpty() || Tile.area() == 0; });
  // Tiles that touch would share their shapes.
  const RectIndex Index(All);
  std::vector<bool> IsKept(All.size());
  for (unsigned I = 0; I != All.size(); ++I)
    if (none_of(Index.touching(All[I]),
                [&](unsigned Other) { return IsKept[Other]; })) {
      IsKept[I] = true;
      Apart.push_back(All[I]);
    }
  return Apart;
}

void mfdc::extractRepeats(Drawing &Picture, ArrayRef<Rect> Tiles) {
  CadLayer &Layer = Picture.Layers.front();
  const Region Whole(Layer.Outlines),
      Inside = Whole.intersect(
          Region(SmallVector<Polygon>(map_range(Tiles, rectangle))));
  const RectIndex Index(Tiles);
  std::vector<std::vector<Shape>> ShapesIn(Tiles.size());
  for (const Shape &S : Inside.shapes())
    ShapesIn[Index.touching(S.Bounds).front()].push_back(S);
  std::map<std::vector<Polygon>, std::vector<Rect>> Like;
  for (auto [Tile, Shapes] : zip(Tiles, ShapesIn)) {
    std::vector<Polygon> Own = Region::fromShapes(Shapes)
                                   .shifted(Point() - Tile.Low)
                                   .fracture(MaxMaskVertices);
    llvm::sort(Own);
    if (!Own.empty())
      Like[std::move(Own)].push_back(Tile);
  }
  std::vector<Polygon> Moved;
  for (const auto &[Outlines, Places] : Like) {
    if (Places.size() == 1)
      continue;
    // GDSII keeps only the start of a long name.
    Drawing Cell{"cell" + std::to_string(Picture.Cells.size() + 1) + "_" +
                     Picture.Name,
                 {},
                 {{Layer.Name, Layer.Colour, Layer.Number, Outlines}}};
    for (const Rect &Tile : Places) {
      Cell.Places.push_back(Tile.Low);
      Moved.push_back(rectangle(Tile));
    }
    Picture.Cells.push_back(std::move(Cell));
  }
  if (!Moved.empty())
    Layer.Outlines = Whole.subtract(Region(Moved)).fracture(MaxMaskVertices);
}
