//===- Meander.cpp - Bends that give a channel its length -----------------===//

#include "IR/Library/Meander.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

constexpr StringLiteral MeanderPart = "meander";

BoxInfo Meander::box(Length Total, Length Width, Length Gap, Layer On) {
  Meander M;
  const Length Step = Width + Gap;
  M.Width = Width;
  // About square, but never so long that the box itself uses up the length.
  M.Bends = std::max<Length>(1, std::llround(std::sqrt(Total / Step) / 2));
  M.Out = {(M.Bends + 2) * Step, 0};
  BoxInfo Box;
  Box.Entity = Box.Part = MeanderPart.str();
  Box.Params = "length=" + formatMicrometres(Total) +
               " channelWidth=" + formatMicrometres(Width) +
               " numberOfBends=" + std::to_string(M.Bends);
  Box.Ports = {{"in", M.In, On, Side::Left}, {"out", M.Out, On, Side::Right}};
  M.draw(Total, Box);
  Box.Figures.push_back({FigureKind::Room, rectangle(Box.drawnBounds())});
  return Box;
}

std::optional<Meander> Meander::of(const BoxInfo &Box) {
  const auto Params = splitParams(Box.Params);
  if (Box.Part != MeanderPart || Box.Ports.size() != 2 || Params.size() != 3)
    return std::nullopt;
  Meander M;
  double Total = 0, Width = 0;
  if (Params[0].second.getAsDouble(Total) ||
      Params[1].second.getAsDouble(Width) ||
      Params[2].second.getAsInteger(10, M.Bends) || M.Bends < 1 ||
      M.Bends > 10000 ||
      !(Total > 0 && Total < 1e9 && Width > 0 && Width < 1e6))
    return std::nullopt;
  M.Total = std::llround(Total * Micrometre);
  M.Width = std::llround(Width * Micrometre);
  std::tie(M.In, M.Out) = std::pair(Box.Ports[0].At, Box.Ports[1].At);
  return M;
}

Polyline Meander::line(Length Own) const {
  const Length Step = shortest() / (Bends + 2),
               Reach = std::max<Length>(0, Own - shortest()) / (2 * Bends);
  Polyline Line{In, In + Point{Step, 0}};
  for (Length I = 1; I <= Bends; ++I)
    for (Length Column : {I, I + 1})
      Line.push_back(In + Point{Column * Step, I % 2 != 0 ? Reach : -Reach});
  Line.insert(Line.end(), {In + Point{(Bends + 1) * Step, 0}, Out});
  return simplify(Line);
}

void Meander::draw(Length Own, BoxInfo &Box) const {
  erase_if(Box.Figures,
           [](const Figure &F) { return F.Kind != FigureKind::Room; });
  const FigureKind Kind =
      Box.Ports[0].On == Layer::Flow ? FigureKind::Flow : FigureKind::Control;
  const Polyline Line = line(Own);
  for (size_t I = 1; I != Line.size(); ++I) {
    Rect Run = Rect::around({Line[I - 1], Line[I]}).grown(Width / 2);
    Run.Low.X = std::max(Run.Low.X, In.X);
    Run.High.X = std::min(Run.High.X, Out.X);
    Box.Figures.push_back({Kind, rectangle(Run)});
  }
}
