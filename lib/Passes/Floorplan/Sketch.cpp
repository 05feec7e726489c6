//===- Sketch.cpp - Straight lines among boxes ----------------------------===//

#include "Passes/Floorplan/Sketch.h"

using namespace llvm;
using namespace mfdc;

/// Compares each line from First to before End with all others, or only with
/// later ones.
MFDC_VECTORISED static int crossingsOf(const PointPairs &Lines,
                                       ArrayRef<int> Penalties, size_t First,
                                       size_t End, bool OnlyLater, int Limit) {
  const int *X0 = Lines.X0.data(), *Y0 = Lines.Y0.data(), *X1 = Lines.X1.data(),
            *Y1 = Lines.Y1.data();
  const size_t Row = Lines.X0.size();
  int Total = 0;
  for (size_t I = First; I != End && Total <= Limit; ++I) {
    const int *Penalty = &Penalties[I * Row];
    const int Least = OnlyLater ? static_cast<int>(I) + 1 : 0;
    const int AX = X0[I], AY = Y0[I], WayX = X1[I] - AX, WayY = Y1[I] - AY;
    const int Left = smaller(0, WayX), Right = larger(0, WayX),
              Bottom = smaller(0, WayY), Top = larger(0, WayY);
    // Products are floats, which cannot overflow and are exact on dies of usual
    // size.
    const auto U = static_cast<float>(WayX), V = static_cast<float>(WayY);
#pragma omp simd reduction(+ : Total)
    for (int J = Least & -static_cast<int>(VectorWidth);
         J < static_cast<int>(Row); ++J) {
      int CX = X0[J] - AX, CY = Y0[J] - AY, DX = X1[J] - AX, DY = Y1[J] - AY;
      int Apart = (larger(CX, DX) - Left) | (Right - smaller(CX, DX)) |
                  (larger(CY, DY) - Bottom) | (Top - smaller(CY, DY));
      int Shares = static_cast<int>((CX | CY) == 0) |
                   static_cast<int>((DX | DY) == 0) |
                   static_cast<int>(((CX - WayX) | (CY - WayY)) == 0) |
                   static_cast<int>(((DX - WayX) | (DY - WayY)) == 0);
      float SideOfC = U * static_cast<float>(CY) - V * static_cast<float>(CX),
            SideOfD = U * static_cast<float>(DY) - V * static_cast<float>(DX),
            SideOfA = static_cast<float>(CX) * static_cast<float>(DY) -
                      static_cast<float>(CY) * static_cast<float>(DX),
            SideOfB = SideOfA + SideOfC - SideOfD;
      int Meets = static_cast<int>(SideOfC * SideOfD <= 0) &
                  static_cast<int>(SideOfA * SideOfB <= 0) &
                  static_cast<int>(Apart >= 0) & (Shares ^ 1) &
                  static_cast<int>(J >= Least);
      Total += Penalty[J] & -Meets;
    }
  }
  return Total;
}

int mfdc::sumCrossings(const PointPairs &Lines, ArrayRef<int> Penalties,
                       int Limit) {
  return Penalties.empty() ? 0
                           : crossingsOf(Lines, Penalties, 0,
                                         Penalties.size() / Lines.X0.size(),
                                         /*OnlyLater=*/true, Limit);
}

int mfdc::sumCrossingsOf(size_t Line, const PointPairs &Lines,
                         ArrayRef<int> Penalties) {
  return crossingsOf(Lines, Penalties, Line, Line + 1, /*OnlyLater=*/false,
                     INT32_MAX);
}

MFDC_VECTORISED static int64_t detoursOf(const PointPairs &Spans,
                                         ArrayRef<std::pair<int, int>> Ends,
                                         const PointPairs &Rects,
                                         int PerDetour) {
  const int *X0 = Rects.X0.data(), *Y0 = Rects.Y0.data(), *X1 = Rects.X1.data(),
            *Y1 = Rects.Y1.data();
  const int Count = static_cast<int>(Rects.Count),
            Padded = static_cast<int>(paddedToVectors(Rects.Count));
  int64_t Total = 0;
  for (size_t I = 0; I != Ends.size(); ++I) {
    const int Left = Spans.X0[I] + 1, Bottom = Spans.Y0[I] + 1,
              Right = Spans.X1[I], Top = Spans.Y1[I], From = Ends[I].first,
              To = Ends[I].second;
    int Longest = 0;
#pragma omp simd reduction(max : Longest)
    for (int B = 0; B < Padded; ++B) {
      // How far the rectangle reaches past each side of the span.
      int LowX = Left - X0[B], LowY = Bottom - Y0[B], HighX = X1[B] - Right,
          HighY = Y1[B] - Top;
      int X = smaller(LowX, HighX), Y = smaller(LowY, HighY);
      int Bars =
          static_cast<int>(larger(smaller(X, 1 - larger(LowY, HighY)),
                                  smaller(Y, 1 - larger(LowX, HighX))) > 0) &
          static_cast<int>(B != From) & static_cast<int>(B != To) &
          static_cast<int>(B < Count);
      Longest = larger(Longest, (larger(X, Y) + PerDetour) & -Bars);
    }
    Total += Longest;
  }
  return Total;
}

int64_t mfdc::sumDetours(const PointPairs &Spans,
                         ArrayRef<std::pair<int, int>> Ends,
                         const PointPairs &Rects, int PerDetour) {
  return detoursOf(Spans, Ends, Rects, PerDetour);
}
