//===- Widen.cpp - Ways to make room where a router was stuck -------------===//

#include "Passes/Place/Widen.h"
#include <set>

using namespace llvm;
using namespace mfdc;

/// How much a gap grows: alpha and beta in the Co-design paper.
constexpr Length FailuresPerTrack = 8, LeastTracks = 1;
/// In tracks: how near failures of one cluster are, how far its rectangle
/// reaches past them, and the Directed Placement paper's sigma.
constexpr Length ClusterReach = 15, BoxMargin = 1, Sigma = 2;

std::vector<PlacedBlock> mfdc::placedBlocks(const Design &D,
                                            const PartSet &Parts) {
  std::vector<PlacedBlock> Blocks;
  for (std::vector<ModuleId> &Members : D.blocks()) {
    Rect Bounds;
    for (ModuleId M : Members)
      Bounds.include(Parts[M].Footprint);
    Blocks.push_back({std::move(Members), Bounds});
  }
  return Blocks;
}

static std::vector<Point> failuresOf(const Design &D) {
  std::vector<Point> Failures = D.Congested.Control;
  append_range(Failures, D.Congested.Flow);
  return Failures;
}

static void moveBlock(Design &D, const PlacedBlock &B, Point By) {
  for (ModuleId M : B.Members)
    D.Modules[M].Place->Offset = D.Modules[M].Place->Offset + By;
}

void mfdc::widenAroundFailures(Design &D, const PartSet &Parts, bool Stretch) {
  std::vector<Point> Failures = failuresOf(D);
  if (Failures.empty())
    return;
  Rect Cluster = Rect::around(Failures.front());
  for (size_t Round = 0; Round != Failures.size(); ++Round)
    for (Point P : Failures)
      if (Cluster.grown(ClusterReach * D.pitch()).contains(P))
        Cluster.include(P);
  Cluster = Cluster.grown(BoxMargin * D.pitch());
  Length Gap =
      (static_cast<Length>(Failures.size()) / FailuresPerTrack + LeastTracks) *
      D.pitch();
  auto ShiftAt = [&](Point P) {
    return stepTowards(Cluster.clamp(P), P) * Gap;
  };

  Table<Point, Module> Shifts(D.Modules.size());
  for (const PlacedBlock &B : placedBlocks(D, Parts)) {
    moveBlock(D, B, ShiftAt(B.Bounds.centre()));
    for (ModuleId M : B.Members)
      Shifts[M] = ShiftAt(B.Bounds.centre());
  }
  Table<Channel> Old = D.Channels;
  D.clearRoutes();
  PartSet Moved(D);
  for (auto [Before, C] : zip(Old, D.Channels)) {
    Polyline Route = Before.Route;
    Point First = Shifts[C.From.Node];
    bool IsCut = any_of(Route, [&](Point P) { return ShiftAt(P) != First; });
    // A module that lies across a side of the rectangle takes its pins with it.
    if (Route.empty() || (IsCut && !Stretch) ||
        ShiftAt(Route.front()) != First ||
        ShiftAt(Route.back()) != Shifts[C.To.Node])
      continue;
    for (Point &P : Route)
      P = P + ShiftAt(P);
    bool Fits = true;
    for (size_t I = 1; I != Route.size(); ++I) {
      Fits &= Route[I].X == Route[I - 1].X || Route[I].Y == Route[I - 1].Y ||
              !IsCut;
      for (ModuleId M : D.Modules.ids())
        Fits &=
            (I == 1 && M == C.From.Node) ||
            (I + 1 == Route.size() && M == C.To.Node) ||
            !Moved[M].Footprint.touches(Rect::around({Route[I - 1], Route[I]}));
    }
    if (Fits)
      C.Route = std::move(Route);
  }
}

void mfdc::widenColumns(Design &D, const PartSet &Parts) {
  std::vector<PlacedBlock> Blocks = placedBlocks(D, Parts);
  // A column is a run of blocks that overlap along x.
  llvm::stable_sort(Blocks, [](const PlacedBlock &A, const PlacedBlock &B) {
    return A.Bounds.Low.X < B.Bounds.Low.X;
  });
  std::vector<Point> Failures = failuresOf(D);
  Length Step = Sigma * D.pitch(), X = 0;
  for (auto First = Blocks.begin(), End = First; First != Blocks.end();
       First = End) {
    Rect Column = First->Bounds;
    for (; End != Blocks.end() && End->Bounds.Low.X <= Column.High.X; ++End)
      Column.include(End->Bounds);
    bool Failed = any_of(Failures, [&](Point P) {
      return std::abs(Column.clamp(P).X - P.X) <= 2 * Step;
    });
    for (const PlacedBlock &B : make_range(First, End)) {
      auto Below = std::count_if(First, End, [&](const PlacedBlock &Other) {
        return Other.Bounds.High.Y < B.Bounds.Low.Y;
      });
      moveBlock(D, B,
                Failed ? Point{X + Step, (Below - (End - First) / 2) * Step}
                       : Point{X, 0});
    }
    X += Failed ? 2 * Step : 0;
  }
  D.clearRoutes();
}
