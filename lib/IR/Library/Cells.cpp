//===- Cells.cpp - The drawing of a cell ----------------------------------===//

#include "IR/Library/Cells.h"
#include "IR/Library/LoopRing.h"
#include "IR/Library/WellChain.h"

using namespace llvm;
using namespace mfdc;

Polyline mfdc::lineAcrossLanes(ArrayRef<Point> Taps, const Rules &R) {
  const Point Lead{0, ValveLead * R.pitch()};
  return {Taps.front() - Lead, Taps.back() + Lead};
}

size_t mfdc::bandFor(const Design &D) {
  // A line's delay grows with the square of its lanes, and a deep ring lets its
  // pump run about three times as fast.
  const size_t Band = ringStyleOf(D).IsDeep || D.isChain() ? 10 : 16;
  return D.Deck.isSilicone() && 2 * D.lanes().size() > Band ? Band : 0;
}

CellDrawing mfdc::drawCell(const Design &D) {
  if (D.isChain())
    return {layOutWellChain(D.Modules[D.ring()], D.assay().Loops,
                            !is_contained(D.assay().adherent(), true), D.Deck)};
  return {layOutLoopRing(D.Modules[D.ring()], D.assay().Loops, ringStyleOf(D),
                         D.Deck)};
}

/// Across the flow there is room for the loops, and for a port beside each
/// lane.
Point CellDrawing::leastPitch(const Rules &R) const {
  Length Across =
      std::max({divideUp(Shapes.Footprint.height(), R.pitch()) + 1,
                2 * R.padTracks() + 3 * ValveLead, R.punchTracks()});
  if (!Shapes.Heaters.empty())
    Across = std::max(Across, divideUp(R.HeaterGap + R.FlowWidth, R.pitch()));
  return Point{divideUp(Shapes.Footprint.width(), R.pitch()) + 1, Across} *
         R.pitch();
}

Length CellDrawing::pitchForBands(const Rules &R) const {
  return Shapes.Ring.height() + 2 * (R.padTracks() + 1) * R.pitch();
}

std::vector<CellDrawing::Line> CellDrawing::linesThrough(const Array &Tiled,
                                                         size_t Band,
                                                         const Rules &R) const {
  const Point Last = Tiled.placeOf(Tiled.size() - 1).Offset;
  std::vector<Line> Lines;
  auto TapOf = [&](const Actuator &A, size_t Instance) {
    return Tiled.placeOf(Instance)(A.Tap);
  };
  const size_t Bands = Band == 0 || Tiled.Pitch->Y < pitchForBands(R)
                           ? 0
                           : divideCeil(Tiled.size(), Band);
  // The lines are closer together than punches may be, so each has another gap.
  size_t Stagger = 0;
  for (const Actuator &A : Shapes.Actuators) {
    if (Bands != 0 && A.Role == Actuator::Use::Pump) {
      Line &Own = Lines.emplace_back(Line{A.Name, {}});
      for (size_t I = 0; I != Bands; ++I) {
        const size_t First = I * Tiled.size() / Bands,
                     End = (I + 1) * Tiled.size() / Bands;
        Own.Wires.push_back(
            lineAcrossLanes({TapOf(A, First), TapOf(A, End - 1)}, R));
        const Point Below =
            Tiled.placeOf((First + End - 3) / 2 + Stagger).Offset;
        Own.Punches.push_back(
            Below + Point{A.Tap.X, Shapes.Ring.High.Y +
                                       (R.padTracks() + 1) * R.pitch()});
      }
      ++Stagger;
      continue;
    }
    Polyline Wire = lineAcrossLanes({A.Tap, A.Tap + Last}, R);
    // The links of a chain lead across all of it.
    if (Shapes.Shadow.empty()) {
      Wire.front().Y = Shapes.Footprint.Low.Y;
      Wire.back().Y = Last.Y + Shapes.Footprint.High.Y;
    }
    // The lines of the two taps meet above the last lane.
    if (A.Name == TapValves && A.Links.empty()) {
      const Point In = Wire.front(), Out{A.Valves.back().At.X, In.Y};
      const Length Above =
          Last.Y + Shapes.Footprint.High.Y + (ValveLead + 1) * R.pitch();
      Wire = {In, {In.X, Above}, {Out.X, Above}, Out};
    }
    Lines.push_back({A.Name, {std::move(Wire)}});
  }
  return Lines;
}
