//===- MaskBuilder.cpp - From overlapping shapes to a mask ----------------===//

#include "Analysis/MaskBuilder.h"
#include "Support/Fillet.h"
#include "Support/Stroke.h"

using namespace llvm;
using namespace mfdc;

void MaskBuilder::begin(std::string NewPart, SMLoc NewLoc) {
  Part = std::move(NewPart);
  Loc = NewLoc;
}

void MaskBuilder::fill(Layer On, Polygon Outline) {
  if (!Part.empty())
    M.Origins.push_back({Part, On, Rect::around(Outline), Loc});
  Fills[On].push_back(std::move(Outline));
}

void MaskBuilder::stroke(Layer On, ArrayRef<Point> Line, Length Width) {
  for (Polygon &Outline : strokeOutlines(Line, Width))
    fill(On, std::move(Outline));
}

void MaskBuilder::cut(Layer On, Polygon Outline) {
  Cuts[On].push_back(std::move(Outline));
}

void MaskBuilder::finish(const Workers &Threads) {
  for (Layer On : AllLayers) {
    Fills.try_emplace(On);
    Cuts.try_emplace(On);
  }
  auto Merge = [&](Layer On) {
    Region Area(Fills.at(On));
    if (!Cuts.at(On).empty())
      Area = Area.subtract(Region(Cuts.at(On)));
    if (On == Layer::Flow && Rounding && Rounding->CornerRadius != 0)
      Area = roundCorners(Area, Rounding->CornerRadius, Rounding->FlowWidth,
                          Rounding->Spacing);
    return Area.fracture(MaxMaskVertices);
  };
  std::vector<Polygon> *const Drawn[] = {&M.Flow, &M.Control, &M.Select};
  Threads.forEach(std::size(Drawn),
                  [&](size_t I) { *Drawn[I] = Merge(AllLayers[I]); });
  M.Electrodes = Region(M.Electrodes).fracture(MaxMaskVertices);
}
