//===- VerifyConstraints.cpp - Demands that no layout could meet ----------===//

#include "IR/Verifier.h"
#include "Support/Diagnostics.h"
#include <set>

using namespace llvm;
using namespace mfdc;

/// A fixed place against the die's edges and the areas to keep clear.
static void verifyPlace(const Design &D, const Constraints::Fix &F,
                        ErrorLog &Errors) {
  const Constraints &C = D.Demanded;
  const Module &M = D.Modules[F.Of];
  Length Room = std::min(F.At->X, F.At->Y);
  if (C.Die)
    Room = std::min({Room, C.Die->X - F.At->X, C.Die->Y - F.At->Y});
  if (Length Lack =
          (M.isPort() ? D.Deck.PunchToEdge : D.Deck.FeatureToEdge) - Room;
      Lack > 0)
    Errors.add(F.Loc, M.describe() + " is " + formatLength(Lack) +
                          " too near to the die's edge");
  for (const Constraints::Clearing &Each : C.Clearings)
    if (Each.Area.contains(*F.At))
      Errors.add(F.Loc, M.describe() + " is fixed in an area to keep clear");
}

Error mfdc::verifyConstraints(const Design &D) {
  const Constraints &C = D.Demanded;
  ErrorLog Errors;
  auto RequireOnDie = [&](Point P, SMLoc Loc) {
    if (!Rect{{}, {MaxSide, MaxSide}}.contains(P))
      Errors.add(Loc, "positions and sizes are from 0 to 300 mm, and " +
                          formatPoint(P) + " is not");
  };
  auto RequireOnGrid = [&](Length L, SMLoc Loc) {
    if (Length Off = L % D.pitch())
      Errors.add(Loc, formatLength(L) + " is " +
                          formatLength(std::min(Off, D.pitch() - Off)) +
                          " off the " + formatLength(D.pitch()) + " grid");
  };
  auto RequirePort = [&](ModuleId M, SMLoc Loc) {
    if (!D.Modules[M].isPort())
      Errors.add(Loc, D.Modules[M].describe() + " is not a port");
  };

  for (const Constraints::Fix &F : C.Fixes)
    if (F.At) {
      RequireOnDie(*F.At, F.Loc);
      if (!D.Modules[F.Of].isPort()) {
        RequireOnGrid(F.At->X, F.Loc);
        RequireOnGrid(F.At->Y, F.Loc);
      }
      verifyPlace(D, F, Errors);
    }
  std::set<std::pair<ModuleId, Point>> Facing;
  for (const Constraints::Edge &E : C.Edges) {
    RequirePort(E.Port, E.Loc);
    Facing.emplace(E.Port, outwardOf(E.Towards));
    if (Facing.count({E.Port, Point() - outwardOf(E.Towards)}))
      Errors.add(E.Loc, D.Modules[E.Port].describe() +
                            " is already held to the opposite edge");
  }
  std::set<ModuleId> InRows;
  for (const Constraints::Row &R : C.Rows) {
    RequireOnDie({R.Pitch, 0}, R.Loc);
    if (R.Pitch < D.Deck.PunchPitch)
      Errors.add(R.Loc, "this pitch is " +
                            formatLength(D.Deck.PunchPitch - R.Pitch) +
                            " less than punch_pitch");
    for (ModuleId M : R.Ports) {
      RequirePort(M, R.Loc);
      if (!InRows.insert(M).second)
        Errors.add(R.Loc, D.Modules[M].describe() + " is already in a row");
    }
  }
  for (const Constraints::Clearing &Each : C.Clearings) {
    RequireOnDie(Each.Area.Low, Each.Loc);
    Point Size = Each.Area.High - Each.Area.Low;
    RequireOnDie(Size, Each.Loc);
    if (Size.X == 0 || Size.Y == 0)
      Errors.add(Each.Loc, "this area is empty");
  }
  if (C.Die)
    RequireOnDie(*C.Die, C.DieLoc);
  return Errors.take();
}
