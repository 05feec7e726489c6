//===- Mask.cpp - The polygons that get made ------------------------------===//

#include "Analysis/Mask.h"
#include "Analysis/KindAnalysis.h"

#include "Analysis/MaskBuilder.h"
#include "IR/Library/PartSet.h"

using namespace llvm;
using namespace mfdc;

Rect mfdc::membraneRect(const Membrane &M, const Rules &R) {
  Point Reach =
      M.Across * R.valveReach() +
      rotate(M.Across, 1) * divideUp(std::max(M.Size, R.ValveWidth), 2);
  return Rect::around({M.At - Reach, M.At + Reach});
}

Mask::Mask(AnalysisManager &Analyses, const Workers &Threads)
    : Pad(Analyses.design().Deck.Pad) {
  const Design &D = Analyses.design();
  MaskBuilder Builder(*this);
  analysisOf(D).draw(Analyses, Builder);
  Builder.finish(Threads);
  Outline = D.Die ? Rect{{}, *D.Die} : extent();
}

Rect Mask::extent() const {
  Rect B;
  for (const Polygon &P : concat<const Polygon>(Flow, Control, Select))
    B.include(Rect::around(P));
  return B;
}

std::vector<Feed> Mask::feeds() const {
  std::vector<Feed> All = Feeds;
  for (const Punch &P : Punches)
    if (Feeds.empty() && P.On == Layer::Control)
      All.push_back({P.line(), P.At});
  return All;
}
