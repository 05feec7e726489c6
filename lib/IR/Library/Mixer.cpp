//===- Mixer.cpp - The rotary mixer ---------------------------------------===//
//
//                  pump
//          +------|-|-|------+
//   upper_in =                 = upper_out
//   --|------+                 +------|--
//    in      =                 =     out
//   lower_in +--|---|-----|----+ lower_out
//               trap    sieve
//
// Every actuator's tap has a column to itself, so that straight control lines
// can cross a whole bank.
//
//===----------------------------------------------------------------------===//

#include "IR/Library/DeviceBuilder.h"
#include "Support/Diagnostics.h"

using namespace llvm;
using namespace mfdc;

constexpr Length MinHeightTracks = 4;

namespace {
/// The columns that the lanes of a bank have in common, in tracks.
struct Frame {
  Frame(ArrayRef<const Module *> Lanes, const Rules &R);

  /// A ring's width and height; it is turned if only so its valves fit.
  Point size(const Module &M) const {
    Length Long = std::max(M.Width, M.Height),
           Short = std::min(M.Width, M.Height);
    if (M.Width >= MinWidth * Pitch && M.Height >= MinHeightTracks * Pitch)
      std::tie(Long, Short) = std::tie(M.Width, M.Height);
    return {std::max(MinWidth, (Long + Pitch / 2) / Pitch),
            std::max(MinHeightTracks, (Short + Pitch / 2) / Pitch)};
  }

  Length Pitch;
  /// Columns kept clear at each end of the ring.
  Length Margin;
  /// The valves on the long sides, which take a column each.
  Length Columns = 0;
  Length MinWidth = 0, Narrowest = MaxCoordinate, Widest = 0;
  bool HasTrap = false;
};
} // namespace

Frame::Frame(ArrayRef<const Module *> Lanes, const Rules &R)
    : Pitch(R.pitch()), Margin(ValveLead + (Lanes.size() > 1 ? 1 : 0)) {
  HasTrap = any_of(Lanes, [](const Module *M) { return M->HasTrap; });
  bool HasSieve = any_of(Lanes, [](const Module *M) { return M->HasSieve; });
  Columns = Lanes.front()->PumpValves + (HasTrap ? 3 : 0) + (HasSieve ? 1 : 0);
  MinWidth = 2 * Margin + Columns - 1;
  for (const Module *M : Lanes) {
    Narrowest = std::min(Narrowest, size(*M).X);
    Widest = std::max(Widest, size(*M).X);
  }
}

static Part layOutMixer(const Module &M, const Frame &F, const Rules &R) {
  Point Size = F.size(M);
  Length W = Size.X, Bottom = -(Size.Y / 2), Top = Size.Y + Bottom;
  DeviceBuilder B(R);
  B.addFlow({{0, 0}, {0, Top}, {W, Top}, {W, 0}});
  B.addFlow({{0, 0}, {0, Bottom}, {W, Bottom}, {W, 0}});
  B.addEnds(-ValveLead - 1, W, F.Widest + ValveLead + 1);
  B.addSideValve("upper_in", {0, 1}, ValveLead);
  B.addSideValve("upper_out", {W, 1}, F.Narrowest - ValveLead);
  B.addSideValve("lower_in", {0, -1}, -ValveLead);
  B.addSideValve("lower_out", {W, -1}, F.Widest + ValveLead);

  Length Room = F.Narrowest - 2 * F.Margin;
  Length Spacing = std::min<Length>(2, Room / (F.Columns - 1));
  Length X = F.Margin + (Room - Spacing * (F.Columns - 1)) / 2;
  bool IsFlipped = M.PumpOn == RingHalf::Lower;
  Length PumpY = IsFlipped ? Bottom : Top, OtherY = IsFlipped ? Top : Bottom;
  if (M.HasTrap)
    B.addTrap({X, OtherY}, {X + 2 * Spacing, OtherY},
              OtherY + (IsFlipped ? ValveLead : -ValveLead));
  X += F.HasTrap ? 3 * Spacing : 0;
  B.addPump(M, {X, PumpY}, Spacing);
  if (M.HasSieve)
    B.addValve("sieve", Actuator::Use::Manual,
               {X + M.PumpValves * Spacing, OtherY});

  Part P = B.take();
  P.Ring = {Point{0, Bottom} * F.Pitch, Point{W, Top} * F.Pitch};
  for (Actuator &A : P.Actuators)
    if (A.Tap.Y != 0)
      A.Half = A.Tap.Y > 0 ? "upper" : "lower";
  // The first track from the left corners never has a valve.
  Point Reach{R.FlowWidth / 2, (R.FlowWidth + R.Spacing) / 2};
  for (auto [Name, Y] : {std::pair("upper", Top), std::pair("lower", Bottom)}) {
    Point Centre = Point{1, Y} * F.Pitch;
    P.Sites.push_back({Name, {Centre - Reach, Centre + Reach}});
  }
  return P;
}

std::vector<Part> mfdc::layOutMixers(ArrayRef<const Module *> Lanes,
                                     const Rules &R) {
  Frame F(Lanes, R);
  std::vector<Part> Parts;
  for (const Module *M : Lanes)
    Parts.push_back(layOutMixer(*M, F, R));
  return Parts;
}

Error mfdc::checkMixerSizes(ArrayRef<const Module *> Lanes, const Rules &R) {
  Frame F(Lanes, R);
  // A ring may snap to the grid by one track.
  Length Long = (F.MinWidth - 1) * F.Pitch,
         Short = (MinHeightTracks - 1) * F.Pitch;
  ErrorLog Errors;
  for (const Module *M : Lanes)
    if (std::max(M->Width, M->Height) < Long ||
        std::min(M->Width, M->Height) < Short)
      Errors.add(M->Loc,
                 M->describe() +
                     " is too small for its valves; it needs at least " +
                     formatLength(Long) + " by " + formatLength(Short));
  return Errors.take();
}

double mfdc::portionArea(const Module &Mixer, const Rules &R) {
  return Rect{{}, {Mixer.Width + Mixer.Height, R.FlowWidth}}.area();
}
