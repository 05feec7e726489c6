//===- Switch.cpp - Switches ----------------------------------------------===//
//
//               top
//                |
//     left[4] ---+--- right[4]
//                |
//     left[0] ---+--- right[0]
//                |
//              bottom
//
// An arm is the straight start of a channel. Its valve goes on the first track
// of a side arm, and on an end arm past the control channels of those valves.
//
//===----------------------------------------------------------------------===//

#include "IR/Library/Part.h"

using namespace llvm;
using namespace mfdc;

constexpr Length SideArmTracks = 1, EndArmTracks = ValveLead + 1;

SwitchShape::SwitchShape(ArrayRef<Arm> Arms, Length Pitch) : Pitch(Pitch) {
  for (Arm A : Arms)
    Rows = std::max<Length>(Rows, A.Row);
  Footprint = Rect::around({Point(), spineEnd()});
  for (Arm A : Arms) {
    Pin P = pin(A);
    Point Seat = P.Door - P.Outward * Pitch;
    Point Lead = rotate(P.Outward, 1) * (ValveLead * Pitch);
    Footprint.include(Rect::around({Seat + Lead, Seat - Lead}));
  }
  // Doors stay outside the footprint, which the other arms may have widened.
  SideArm =
      std::max({SideArmTracks * Pitch, Footprint.High.X, -Footprint.Low.X});
}

Pin SwitchShape::pin(Arm A) const {
  Point Outward = outwardOf(A.Towards);
  Point At = A.Towards == Side::Top ? spineEnd() : Point{0, A.Row * Pitch};
  Length Reach = A.hasRow() ? std::max(SideArm, SideArmTracks * Pitch)
                            : EndArmTracks * Pitch;
  return {At, At + Outward * (Reach + Pitch), Outward};
}
