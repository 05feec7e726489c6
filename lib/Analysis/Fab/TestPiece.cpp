//===- TestPiece.cpp - A valve and a crossing to try ----------------------===//

#include "Analysis/Fab/TestPiece.h"
#include "Analysis/Fab/Wafer.h"
#include "IR/Library/Part.h"
#include "Support/Lettering.h"
#include "Support/Stroke.h"

using namespace llvm;
using namespace mfdc;

static Point sizeOfPiece(const Rules &R) {
  return Point{2, 1} * (R.punchTracks() * R.pitch()) +
         Point{2, 2} * R.PunchToEdge;
}

Region mfdc::testPieceOn(const FabPlate &P, const Rules &R) {
  const Length Apart = R.punchTracks() * R.pitch(),
               Lead = ValveLead * R.pitch();
  const Point In{R.PunchToEdge, R.PunchToEdge}, Seat = In + Point{Apart, 0};
  std::vector<Polygon> Drawn;
  auto Add = [&](std::vector<Polygon> Outlines, Point At) {
    for (Polygon &Outline : Outlines)
      Transform{At}.apply(Drawn.emplace_back(std::move(Outline)));
  };
  if (P.Name == "flow_rounded") {
    Add({padOutline(R)}, In);
    Add({padOutline(R)}, Seat + Point{Apart, 0});
    Add(strokeOutlines(Polyline{{}, {2 * Apart, 0}}, R.FlowWidth), In);
    Add(letter("TEST", R.ControlWidth), In + Point{0, Apart});
  } else if (P.Name == "control") {
    Add({padOutline(R)}, Seat + Point{0, Apart});
    Add({rectangle(membraneRect({{}, {0, 1}}, R))}, Seat);
    Add(strokeOutlines(
            Polyline{{0, Apart}, {0, -Lead}, {Lead, -Lead}, {Lead, Lead}},
            R.ControlWidth),
        Seat);
  }
  return Region(Drawn);
}

std::optional<Point> mfdc::placeTestPiece(ArrayRef<Rect> Dies, Length Wafer,
                                          const Rules &R) {
  const Length Street = streetWidth(R);
  if (Wafer == 0)
    return Dies.front().Low + Point{Dies.front().width() + Street, 0};
  for (Length Y = -Wafer / 2; Y < Wafer / 2; Y += Street)
    for (Length X = -Wafer / 2; X < Wafer / 2; X += Street) {
      const Rect Piece{{X, Y}, Point{X, Y} + sizeOfPiece(R)};
      if (liesOnWafer(Piece, Wafer, R) && none_of(Dies, [&](const Rect &Die) {
            return Die.grown(Street - 1).touches(Piece);
          }))
        return Piece.Low;
    }
  return std::nullopt;
}
