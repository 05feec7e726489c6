//===- FrameDie.cpp - The edge of the die ---------------------------------===//

#include "Analysis/ConstraintCheck.h"
#include "Analysis/KindAnalysis.h"
#include "IR/KindStructure.h"
#include "Passes/Logic/LogicPass.h"

using namespace llvm;
using namespace mfdc;

static Error frameDie(Design &D, PassContext &Context) {
  if (D.Die)
    return Error::success();
  // A multiplexer with no chip is built in its place.
  const bool IsBare = D.isLogicOnly();
  if (IsBare)
    if (Error E =
            requireLogic(D, &ControlLogic::Paths, "frame-die", "assign-codes"))
      return E;
  Rect Die = analysisOf(D).leastDie(Context.Analyses);
  Length Pitch = D.pitch();
  auto RoundUp = [&](Point P) {
    return Point{divideUp(P.X, Pitch), divideUp(P.Y, Pitch)} * Pitch;
  };
  const Constraints &C = D.Demanded;
  bool Stays = IsBare || structureOf(D).layoutConstraints(D).fixesOrigin();
  if (const Transform Turn{{}, 1};
      C.Die && !Stays && D.mayTurn() &&
      overhang(Turn(Die), *C.Die, Pitch) < overhang(Die, *C.Die, Pitch)) {
    D.transform(Turn);
    Die = Turn(Die);
  }
  // A multiplexer stays above its chip, so there the die is turned.
  if (C.Die && !Stays && D.hasExits() && !C.holdParts() &&
      overhang(Die, {C.Die->Y, C.Die->X}, Pitch) < overhang(Die, *C.Die, Pitch))
    std::swap(D.Demanded.Die->X, D.Demanded.Die->Y);
  Point Shift = Stays ? Point() : RoundUp(Point() - Die.Low),
        Size = RoundUp(Die.High) + Shift;
  if (C.Die && Rect{{}, *C.Die}.contains(Die.High + Shift)) {
    Shift = Stays ? Shift
                  : Shift + (*C.Die - Die.High - Shift) / (2 * Pitch) * Pitch;
    Size = *C.Die;
  }
  if (std::max(Size.X, Size.Y) > MaxReach)
    return errorAt(D.Loc,
                   "the chip could not be laid out on a die of less than 2 m");
  D.shift(Shift);
  D.Die = Size;
  return Error::success();
}

const PassInfo mfdc::FrameDiePass = {
    "frame-die",
    "draws the die around the layout, with its corner at the origin",
    Stage::ControlRouted,
    frameDie,
    {},
    OnLogic | PassInfo::ForBoxes | PassInfo::ForPlates};
