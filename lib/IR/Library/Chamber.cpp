//===- Chamber.cpp - Chambers, heaters, detectors and filters -------------===//
//
//                      ______
//   --|---|-|-|---|---<______>---|----|-----|--
//    in   pump  trap           trap sieve  out
//
//===----------------------------------------------------------------------===//

#include "IR/Library/DeviceBuilder.h"
#include "Support/Diagnostics.h"
#include "Support/Region.h"

using namespace llvm;
using namespace mfdc;

/// The tracks that a body of this size spans. It may stand out past them as far
/// as a channel on them would.
static Length tracksFor(Length Size, const Rules &R) {
  return divideUp(Size - R.FlowWidth, R.pitch());
}

/// A rectangle with its corners cut off, where bubbles would lodge.
static Polygon bodyOutline(const Rect &B, const Rules &R) {
  Length Cut =
      std::min({(B.height() - R.FlowWidth) / 2, (B.width() - R.FlowWidth) / 2,
                B.width() / 4, B.height() / 3});
  if (Cut < R.FlowWidth / 4)
    return rectangle(B);
  auto [X0, Y0] = B.Low;
  auto [X1, Y1] = B.High;
  return {{X0 + Cut, Y0}, {X1 - Cut, Y0}, {X1, Y0 + Cut}, {X1, Y1 - Cut},
          {X1 - Cut, Y1}, {X0 + Cut, Y1}, {X0, Y1 - Cut}, {X0, Y0 + Cut}};
}

std::vector<Part> mfdc::layOutChambers(ArrayRef<const Module *> Lanes,
                                       const Rules &R) {
  // Valves stand in the same columns in every lane, whatever its length.
  Length Span = 1, Trap = 0, Sieve = 0, Pump = 0;
  for (const Module *M : Lanes) {
    Span = std::max(Span, tracksFor(M->Width, R));
    Trap |= M->HasTrap;
    Sieve |= M->HasSieve;
    Pump = M->Pump == PumpKind::None ? 0 : M->PumpValves;
  }

  std::vector<Part> Parts;
  for (const Module *M : Lanes) {
    Length Half = divideUp(tracksFor(M->Height, R), 2);
    DeviceBuilder B(R);
    B.addFlow({{0, 0}, {Span, 0}});
    B.addEnds(-1 - Trap - Pump, Span, Span + 1 + Trap + Sieve);
    B.addPump(*M, {-Trap - Pump, 0}, 1);
    if (M->HasTrap)
      B.addTrap({-1, 0}, {Span + 1, 0}, -std::max<Length>(ValveLead, Half + 1));
    if (M->HasSieve)
      B.addValve("sieve", Actuator::Use::Manual, {Span + 1 + Trap, 0});

    Part &P = Parts.emplace_back(B.take());
    P.Solid = {Point{0, -Half} * R.pitch(), Point{Span, Half} * R.pitch()};
    P.Footprint.include(P.Solid);
    Point Reach{M->Width / 2, M->Height / 2};
    Rect Body{P.Solid.centre() - Reach, P.Solid.centre() + Reach};
    P.Body = bodyOutline(Body, R);
    P.Sites.push_back({"", Body});
  }
  return Parts;
}

Error mfdc::checkChamberSizes(ArrayRef<const Module *> Lanes, const Rules &R) {
  ErrorLog Errors;
  for (const Module *M : Lanes)
    if (std::min(M->Width, M->Height) < R.FlowWidth)
      Errors.add(M->Loc, M->describe() +
                             " is smaller than a flow channel, which is " +
                             formatLength(R.FlowWidth) + " wide");
  return Errors.take();
}

std::vector<Rect> mfdc::supportPosts(const Module &Chamber, const Rules &R) {
  const Length Span = MostRoofAspect * R.ChamberHeight,
               Half = divideUp(std::max(R.SupportPost, R.Spacing), 2);
  if (R.SupportPost == 0 || !R.roundsChannels() ||
      std::min(Chamber.Width, Chamber.Height) <= Span)
    return {};
  // An even number each way leaves the middle free, where the fluid is read.
  auto Centres = [&](Length Size, Length MostApart) {
    const Length Most = (Size - R.FlowWidth) / (2 * Half + R.FlowWidth) / 2 * 2,
                 Count = std::min(Most, divideUp(divideUp(Size - MostApart,
                                                          MostApart + 2 * Half),
                                                 2) *
                                            2),
                 Apart = (Size + 2 * Half) / (Count + 1) / (2 * Micrometre) *
                         2 * Micrometre;
    std::vector<Length> All;
    for (Length I = 0; I != Count; ++I)
      All.push_back((2 * I + 1 - Count) * Apart / 2);
    return All;
  };
  const Point Reach{Chamber.Width / 2, Chamber.Height / 2};
  const Polygon Body = bodyOutline({Point() - Reach, Reach}, R);
  std::vector<Rect> Posts;
  // At two thirds of the span, the diagonal between four posts is within it.
  for (Length X : Centres(Chamber.Width, Span * 2 / 3))
    for (Length Y : Centres(Chamber.Height, Span * 2 / 3))
      if (const Rect Post = Rect::around({X, Y}, Half);
          all_of(rectangle(Post.grown(R.FlowWidth - 1)),
                 [&](Point P) { return encloses(Body, P); }))
        Posts.push_back(Post);
  return Posts;
}

double mfdc::bodyArea(const Module &Chamber, const Rules &R) {
  double Area =
      signedArea(bodyOutline({{}, {Chamber.Width, Chamber.Height}}, R));
  for (const Rect &Post : supportPosts(Chamber, R))
    Area -= Post.area();
  return Area;
}

double mfdc::bodyAreaFor(const Module &Mixer, const Rules &R) {
  return portionArea(Mixer, R) * R.channelSection() /
         (toMicrometres(R.FlowWidth) * toMicrometres(R.ChamberHeight));
}
