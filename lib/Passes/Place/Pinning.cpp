//===- Pinning.cpp - Packing under the user's constraints -----------------===//

#include "Passes/Place/Pinning.h"

using namespace llvm;
using namespace mfdc;

/// The grid points that a channel must keep off to stay out of an area.
static Rect inTracks(const Rect &Area, Length Pitch) {
  return {Area.Low / Pitch,
          {divideUp(Area.High.X, Pitch), divideUp(Area.High.Y, Pitch)}};
}

Pinning::Pinning(const Design &D, const BlockSet &Set, Length Inset,
                 Length Margin)
    : D(D), Set(Set), Home(D.Modules.size()),
      ToEdge(divideUp(D.Deck.PunchToEdge, D.pitch())), Margin(Margin) {
  for (unsigned B = 0; B != Set.blocks().size(); ++B)
    for (const auto &M : enumerate(Set.blocks()[B].Members))
      Home[M.value()] = {B, M.index()};
  Length First = ToEdge - D.Deck.padTracks();
  Start = {First + Inset, First + Inset};
  for (const Constraints::Edge &E : D.Demanded.Edges) {
    Start.X = E.Towards == Side::Left ? First : Start.X;
    Start.Y = E.Towards == Side::Bottom ? First : Start.Y;
  }
  Start = Start + Point{Margin, Margin};
  if (const Constraints &C = D.Demanded; C.Die && !C.DieIsRelaxed)
    Die = (*C.Die - Point{D.Deck.PunchToEdge, D.Deck.PunchToEdge}) / D.pitch() +
          Point{1, 1} * (D.Deck.padTracks() + 1);
}

void Pinning::fixTurn(unsigned B, Pose &P) const {
  for (const Constraints::Fix &F : D.Demanded.Fixes)
    if (Home[F.Of].first == B)
      P.QuarterTurns = F.QuarterTurns.value_or(P.QuarterTurns);
}

static Point nearestTrack(Point P, Length Pitch) {
  return (P + Point{Pitch, Pitch} / 2) / Pitch;
}

/// A row runs along the edge that its ports are held to, or as two are fixed,
/// or along a die that is wide and low. Otherwise it runs upwards.
Point Pinning::wayAlong(const Constraints::Row &R, ptrdiff_t Steps) const {
  const Constraints &C = D.Demanded;
  bool IsLevel = C.Die && C.Die->X > C.Die->Y &&
                 static_cast<Length>(R.Ports.size()) * R.Pitch > C.Die->Y / 2;
  std::optional<Point> Fixed;
  for (const Constraints::Fix &F : C.Fixes)
    if (F.At && is_contained(R.Ports, F.Of)) {
      IsLevel = Fixed ? Fixed->Y == F.At->Y : IsLevel;
      Fixed = F.At;
    }
  for (const Constraints::Edge &E : C.Edges)
    if (is_contained(R.Ports, E.Port))
      IsLevel = outwardOf(E.Towards).Y != 0;
  return nearestTrack((IsLevel ? Point{1, 0} : Point{0, 1}) * (R.Pitch * Steps),
                      D.pitch());
}

std::pair<ModuleId, Point> Pinning::anchorOf(ModuleId M) const {
  for (const Constraints::Row &R : D.Demanded.Rows)
    if (auto It = find(R.Ports, M); It != R.Ports.end())
      return {R.Ports.front(), wayAlong(R, It - R.Ports.begin())};
  return {M, {}};
}

void Pinning::moveToEdges(Arrangement &A) {
  Point Far = Die.value_or(A.Extent + Point{Margin, Margin});
  for (const Constraints::Edge &E : D.Demanded.Edges) {
    ModuleId Port = anchorOf(E.Port).first;
    Length Point::*Axis = outwardOf(E.Towards).X != 0 ? &Point::X : &Point::Y;
    Length Centre = outwardOf(E.Towards).*Axis < 0
                        ? ToEdge
                        : Far.*Axis - D.Deck.padTracks() - 1;
    A.Corners[Home[Port].first].*Axis = Centre - originOf(Port, A).*Axis;
  }
  for (const Constraints::Row &R : D.Demanded.Rows)
    for (const ModuleId &Port : drop_begin(R.Ports))
      A.Corners[Home[Port].first] = A.Corners[Home[R.Ports.front()].first] +
                                    wayAlong(R, &Port - R.Ports.data());
}

Length Pinning::findCollisions(const Arrangement &A) {
  auto Claimed = [&](unsigned B) {
    return Rect{A.Corners[B],
                A.Corners[B] +
                    (B < A.Shapes.size()
                         ? A.Shapes[B].Size + Point{Set.gap(), Set.gap()}
                         : Sizes[B])};
  };
  Length Total = 0;
  Collision.reset();
  auto Check = [&](ModuleId Port, SMLoc Loc) {
    Rect Own = Claimed(Home[Port].first);
    for (unsigned B = 0; B != size(); ++B) {
      Rect Other = Claimed(B);
      Length Depth =
          std::min({Own.High.X - Other.Low.X, Other.High.X - Own.Low.X,
                    Own.High.Y - Other.Low.Y, Other.High.Y - Own.Low.Y});
      // The pitch of a row keeps its own ports apart.
      if (B == Home[Port].first || Depth <= 0 ||
          (B < A.Shapes.size() &&
           anchorOf(Set.blocks()[B].Members.front()).first ==
               anchorOf(Port).first))
        continue;
      Total += Depth;
      if (!Collision)
        Collision =
            Remark{Loc, D.Modules[Port].describe() + " lacks " +
                            formatLength(Depth * D.pitch()) + " of room there"};
    }
  };
  for (const Constraints::Edge &E : D.Demanded.Edges)
    Check(E.Port, E.Loc);
  for (const Constraints::Row &R : D.Demanded.Rows)
    for (ModuleId Port : R.Ports)
      Check(Port, R.Loc);
  return Total;
}

Length Pinning::pack(const SequencePair &Pair, ArrayRef<Point> Spacing,
                     Arrangement &A) {
  size_t Blocks = A.Shapes.size();
  Sizes.clear();
  Floors.clear();
  for (size_t B = 0; B != Blocks; ++B) {
    Sizes.push_back(A.Shapes[B].Size + Spacing[B]);
    Floors.push_back(Start - Point{Set.gap(), Set.gap()});
  }
  SmallVector<unsigned> Fixed;
  for (const Constraints::Clearing &Each : D.Demanded.Clearings) {
    Rect Area = inTracks(Each.Area, D.pitch()).grown(1);
    Fixed.push_back(Sizes.size());
    Sizes.push_back(Area.High - Area.Low + Point{1, 1});
    Floors.push_back(Area.Low);
  }
  for (const Constraints::Fix &F : D.Demanded.Fixes)
    if (F.At) {
      auto [Anchor, Offset] = anchorOf(F.Of);
      unsigned B = Fixed.emplace_back(Home[Anchor].first);
      Floors[B] = nearestTrack(*F.At, D.pitch()) - Offset -
                  originOf(Anchor, A) - Spacing[B];
    }
  for (const Constraints::Row &R : D.Demanded.Rows) {
    Point &Whole = Sizes[Home[R.Ports.front()].first];
    Whole = Whole + wayAlong(R, &R.Ports.back() - R.Ports.data());
    for (ModuleId Port : drop_begin(R.Ports))
      Sizes[Home[Port].first] = {};
  }

  A.Extent = Pack.pack(Pair, Sizes, A.Corners, Floors);
  Length Missed = 0;
  for (unsigned B : Fixed)
    Missed += manhattan(A.Corners[B], Floors[B]);
  for (size_t B = 0; B != Blocks; ++B)
    A.Corners[B] = A.Corners[B] + Spacing[B];
  if (Die)
    Missed += std::max<Length>(0, A.Extent.X - Die->X) +
              std::max<Length>(0, A.Extent.Y - Die->Y);
  moveToEdges(A);
  return Missed + findCollisions(A);
}

void Pinning::centre(Arrangement &A) const {
  const Constraints &C = D.Demanded;
  if (!Die || !C.Edges.empty() || !C.Clearings.empty() ||
      any_of(C.Fixes,
             [](const Constraints::Fix &F) { return F.At.has_value(); }))
    return;
  Point Shift =
      (*Die + Point{1, 1} * (ToEdge - D.Deck.padTracks()) - A.Extent - Start) /
      2;
  for (Point &Corner : A.Corners)
    Corner = Corner + Shift;
}
