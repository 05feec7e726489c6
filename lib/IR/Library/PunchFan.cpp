//===- PunchFan.cpp - From level tracks to punches ------------------------===//

#include "IR/Library/PunchFan.h"

using namespace llvm;
using namespace mfdc;

Staggering mfdc::stagger(size_t Punches, Length Room, const Rules &R) {
  constexpr Length MostFiles = 3;
  Staggering Found{1, R.punchTracks(), R.punchTracks()};
  while (Found.Files != MostFiles &&
         (static_cast<Length>(Punches) - 1) * Found.Step > Room)
    Found.Step =
        std::max(R.padTracks() + 1, divideUp(Found.Gap, ++Found.Files));
  return Found;
}

void mfdc::leadToPunches(std::vector<FanLead> Leads, FanEdge Edge,
                         const Rules &R, std::vector<ControlNet> &Nets) {
  if (Leads.empty())
    return;
  llvm::sort(Leads, [](const FanLead &A, const FanLead &B) {
    return A.From.Y < B.From.Y;
  });
  const size_t Count = Leads.size();
  Length Sum = 0;
  for (const FanLead &Lead : Leads)
    Sum += Lead.From.Y;
  const Staggering Pads = stagger(Count, Edge.Top - Edge.Bottom, R);
  const Length Span = static_cast<Length>(Count - 1) * Pads.Step,
               Spare = Edge.Top - Edge.Bottom - Span,
               First =
                   Spare < 0
                       ? Edge.Bottom + Spare / 2
                       : std::clamp(Sum / static_cast<Length>(Count) - Span / 2,
                                    Edge.Bottom, Edge.Bottom + Spare);
  auto TrackOf = [&](size_t I) {
    return First + static_cast<Length>(I) * Pads.Step;
  };
  // A lead that passes the track of its neighbour turns after that one has.
  std::vector<Length> Bends(Count);
  for (size_t I = 1; I != Count; ++I)
    if (TrackOf(I) <= Leads[I - 1].From.Y)
      Bends[I] = Bends[I - 1] + 1;
  for (size_t I = Count - 1; I-- != 0;)
    if (TrackOf(I) >= Leads[I + 1].From.Y)
      Bends[I] = Bends[I + 1] + 1;
  const Length Inner =
      *std::max_element(Bends.begin(), Bends.end()) + R.padTracks() + 1;
  for (size_t I = 0; I != Count; ++I) {
    const Length Bend = Edge.X + Edge.Outward * Bends[I];
    Polyline Wire = simplify(
        {{Edge.X + Edge.Outward * (Inner + Pads.depthOf(I)), TrackOf(I)},
         {Bend, TrackOf(I)},
         {Bend, Leads[I].From.Y},
         Leads[I].From});
    for (Point &P : Wire)
      P = P * R.pitch();
    ControlNet &Net = Nets[Leads[I].Net];
    (Net.Punch ? Net.MorePunches.emplace_back() : Net.Punch.emplace()) =
        Wire.front();
    Net.Wires.push_back(std::move(Wire));
  }
}
