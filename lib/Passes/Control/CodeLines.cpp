//===- CodeLines.cpp - Branches that are opened by a code -----------------===//

#include "Passes/Control/CodeLines.h"

using namespace llvm;
using namespace mfdc;

/// The number of ways to choose K of N.
static size_t choices(unsigned N, unsigned K) {
  size_t Count = 1;
  for (unsigned I = 1; I <= K; ++I)
    Count = Count * (N - K + I) / I;
  return Count;
}

unsigned mfdc::codeLinesFor(size_t Branches) {
  unsigned Lines = 1;
  while (choices(Lines, std::max(1U, Lines / 2)) < Branches)
    ++Lines;
  return Lines;
}

unsigned mfdc::addCodeLines(Design &D, ArrayRef<std::vector<CodeSeat>> Branches,
                            Point Stride) {
  const unsigned Count = codeLinesFor(Branches.size());
  unsigned Weight = 1;
  while (choices(Count, Weight) < Branches.size())
    ++Weight;
  std::vector<char> Code(Count);
  std::fill_n(Code.begin(), Weight, true);

  std::vector<ControlNet> Lines(Count);
  std::vector<Rect> Spans(Count);
  NameGenerator ValveNames(D, "v"), LineNames(D, "c");
  for (ArrayRef<CodeSeat> Branch : Branches) {
    for (const CodeSeat &Seat : Branch)
      for (unsigned I = 0; I != Count; ++I)
        if (Code[I]) {
          D.Valves.push_back(
              {ValveNames.next(), Seat.On,
               Seat.At + Stride * (Seat.IsMirrored ? -Length{I} : Length{I}),
               D.Channels[Seat.On].Loc});
          Lines[I].Valves.push_back({{}, D.Valves.back().Name});
          Spans[I].include(D.Valves.back().At);
        }
    std::prev_permutation(Code.begin(), Code.end());
  }
  for (auto [Line, Span] : zip(Lines, Spans)) {
    assert(!Line.Valves.empty() && "fewer lines would have been enough");
    Line.Name = LineNames.next();
    if (Line.Valves.size() > 1)
      Line.Wires = {{Span.Low, Span.High}};
    D.Controls.add(std::move(Line));
  }
  return Count;
}
