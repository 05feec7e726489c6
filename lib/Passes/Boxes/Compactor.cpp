//===- Compactor.cpp - Compaction along one axis --------------------------===//
//
// Blocks and the upright segments of channels each have one free coordinate.
// Those that see each other keep their order, a track apart.
//
//===----------------------------------------------------------------------===//

#include "Passes/Boxes/Plane.h"
#include "Passes/Solvers/Compaction.h"
#include <map>

using namespace llvm;
using namespace mfdc;

namespace {
class Compactor {
public:
  Compactor(Plane &P, bool AlongX) : P(P), Program(AlongX) {}
  bool run(Random *Jogs);

private:
  using Piece = Compaction::Piece;
  template <typename T> T view(const T &Shape) const {
    return Program.view(Shape);
  }
  void addWire(ChannelId C, Random *Jogs);
  bool isCrossed(Point At, Layer On) const;
  void separateNeighbours();

  struct Corner {
    int Variable;
    Length Offset, Y;
  };

  Plane &P;
  Compaction Program;
  std::vector<std::vector<Corner>> Corners;
  /// The level segments of the flow and control layers, by their y.
  std::multimap<Length, Rect> Rows[2];
};
} // namespace

/// Whether a wire that is not on this layer runs through a point.
bool Compactor::isCrossed(Point At, Layer On) const {
  auto [First, Last] = Rows[On == Layer::Flow].equal_range(At.Y);
  return std::any_of(First, Last,
                     [&](const auto &Row) { return Row.second.contains(At); });
}

void Compactor::addWire(ChannelId C, Random *Jogs) {
  const Plane::Wire &W = P.Wires[C];
  std::vector<Corner> &Own = Corners.emplace_back();
  Polyline Points;
  // Which side of the one before it each upright segment must stay on.
  std::vector<Length> Sides;
  for (Point Each : W.Points) {
    Point At = view(Each);
    Length Rise = Points.empty() ? 0 : At.Y - Points.back().Y;
    if (Jogs && std::abs(Rise) >= 4 && Jogs->below(2)) {
      Point Jog{At.X, std::min(At.Y, At.Y - Rise) +
                          2 * Jogs->between(
                                  1, static_cast<int>(std::abs(Rise)) / 2 - 1)};
      // A step at a crossing would run along the other layer's wire.
      if (!isCrossed(Jog, W.On)) {
        Points.insert(Points.end(), {Jog, Jog});
        Sides.insert(Sides.end(), {0, Jogs->below(2) ? 1 : -1});
      }
    }
    Sides.push_back(Points.empty() ? 0 : stepTowards(Points.back(), At).X);
    Points.push_back(At);
  }

  auto OnBlock = [&](unsigned End, Point At) {
    return Corner{static_cast<int>(W.Ends[End].index()),
                  At.X - view(P.Blocks[W.Ends[End]].Place.Offset).X, At.Y};
  };
  if (Points.empty()) {
    // A wire that is still to come pulls its ends together as well.
    int Low = Program.addVariable(), High = Program.addVariable();
    Program.charge(Low, High, P.LengthWeight * W.Weight);
    for (unsigned End : {0, 1}) {
      Corner Door =
          OnBlock(End, view(P.pin(C, End).At + P.pin(C, End).Outward * 2));
      Program.separate(Low, Door.Variable, -Door.Offset);
      Program.separate(Door.Variable, High, Door.Offset);
    }
  }
  int Order = 0;
  for (size_t I = 0; I != Points.size(); ++I) {
    bool IsLast = I + 1 == Points.size(), Rises = I != 0 && Sides[I] == 0;
    bool EndsOnPin = IsLast || (I + 2 == Points.size() && Sides[I + 1] == 0);
    Corner Here =
        I == 0  ? OnBlock(0, Points[I])
        : Rises ? Corner{Own.back().Variable, Own.back().Offset, Points[I].Y}
        : EndsOnPin ? OnBlock(1, Points[I])
                    : Corner{Program.addVariable(), 0, Points[I].Y};
    if (Rises) {
      // The row of a pin belongs to its block.
      Point Step = stepTowards(Points[I - 1], Points[I]);
      Program.Pieces.push_back({Here.Variable, Here.Offset, Here.Offset,
                                Rect::around({Points[I - 1] + Step * (I == 1),
                                              Points[I] - Step * IsLast}),
                                Order, static_cast<int>(C.index()), I});
    } else if (I != 0) {
      const Corner &Left = Sides[I] > 0 ? Own.back() : Here,
                   &Right = Sides[I] > 0 ? Here : Own.back();
      bool IsJog = Points[I] == Points[I - 1];
      Program.charge(Left.Variable, Right.Variable,
                     P.LengthWeight * W.Weight * (IsJog ? 2 : 1));
      Order = IsJog ? Order + static_cast<int>(Sides[I]) : 0;
    }
    Own.push_back(Here);
  }
  if (Points.size() == 2 && Sides[1] == 0) {
    Corner Far = OnBlock(1, Points[1]);
    Program.tie(Own[0].Variable, Far.Variable, Own[0].Offset - Far.Offset);
  }
}

void Compactor::separateNeighbours() {
  const Rect All = view(P.bounds());
  // A long thin chip is worth more than its area to shorten.
  const Length PerTrack =
      All.height() + std::max<Length>(0, All.width() - 2 * All.height()) + 1;
  Program.keepOrder(
      PerTrack, /*MayOverlap=*/false,
      [&](const Piece &Left, const Piece &Right) {
        const Rect &A = Left.Now, &B = Right.Now;
        // The two halves of a step may come to lie in line.
        const bool IsStep = Right.Channel >= 0 &&
                            Right.Channel == Left.Channel &&
                            (Right.Segment == Left.Segment + 2 ||
                             Right.Segment + 2 == Left.Segment) &&
                            (B.Low.Y == A.High.Y || B.High.Y == A.Low.Y) &&
                            B.Low.Y != A.Low.Y && B.High.Y != A.High.Y;
        const Length Kept = P.KeepsGaps ? (B.Low.X - A.High.X) / 2 * 2 : 0;
        Program.separate(Left.Variable, Right.Variable,
                         Left.High - Right.Low +
                             std::max<Length>(IsStep ? 0 : 2, Kept));
      });
}

bool Compactor::run(Random *Jogs) {
  for (const Plane::Block &B : P.Blocks) {
    Rect Now = view(B.bounds());
    Length X = view(B.Place.Offset).X;
    Program.Pieces.push_back(
        {Program.addVariable(), Now.Low.X - X, Now.High.X - X, Now});
  }
  if (Jogs && any_of(P.Wires, [](const Plane::Wire &W) {
        return W.On == Layer::Control;
      }))
    for (const Plane::Wire &W : P.Wires)
      for (size_t I = 1; I < W.Points.size(); ++I)
        if (Rect Run = view(Rect::around({W.Points[I - 1], W.Points[I]}));
            Run.height() == 0)
          Rows[W.On == Layer::Control].emplace(Run.Low.Y, Run);
  for (ChannelId C : P.Wires.ids())
    addWire(C, Jogs);
  separateNeighbours();

  std::vector<Length> Values = Program.solve();
  if (Values.empty())
    return false;
  for (ModuleId M : P.Blocks.ids()) {
    Point &At = P.Blocks[M].Place.Offset;
    At = view(Point{Values[M.index()], view(At).Y});
  }
  for (auto [W, Own] : zip(P.Wires, Corners)) {
    W.Points.clear();
    for (const Corner &C : Own)
      W.Points.push_back(view(Point{Values[C.Variable] + C.Offset, C.Y}));
    W.Points = simplify(W.Points);
  }
  return true;
}

bool mfdc::compact(Plane &P, bool AlongX, Random *Jogs) {
  return Compactor(P, AlongX).run(Jogs);
}
