//===- PlateCell.cpp - The cell of a plate --------------------------------===//

#include "IR/Library/PlateCell.h"

using namespace llvm;
using namespace mfdc;

// The tracks of the lines and of the level channels between them.
constexpr Length RowGateTrack = -1, TapTrack = 1, ForkTrack = 2, GateTrack = 3,
                 LowerTrack = 4, BridgeTrack = 5, UpperTrack = 6;
// The columns of the ring's legs, and of those of a well or a fold.
constexpr Length LeftLeg = 1, RightLeg = 7, LeftInner = 3, RightInner = 5;

static Length sieveTrack(const CellShape &S) {
  return UpperTrack + (S.UpperReach != 0 ? 2 : 0);
}
static Length pumpTrack(const CellShape &S, Length Valve) {
  return sieveTrack(S) + 2 * (S.HasSieve + Valve);
}
/// That of the first valve after the pump.
static Length endTrack(const CellShape &S) {
  return S.HasSieve ? sieveTrack(S) : GateTrack;
}

static Polyline inTracks(Polyline Line, const Rules &R) {
  for (Point &P : Line)
    P = P * R.pitch();
  return Line;
}

/// Of a side well from gate to gate, and of the ring from a track behind its
/// pump to a track before its next valve.
static Polyline courseOf(const CellShape &S, Compartment C, const Rules &R) {
  if (C != Compartment::Ring) {
    const Length Gate = C == Compartment::Lower ? LowerTrack : UpperTrack,
                 End = C == Compartment::Lower ? Gate - S.LowerReach
                                               : Gate + S.UpperReach;
    return inTracks({{LeftInner, Gate},
                     {LeftInner, End},
                     {RightInner, End},
                     {RightInner, Gate}},
                    R);
  }
  const Length Top = S.Height, Bend = Top - S.Fold;
  return simplify(inTracks({{LeftLeg, pumpTrack(S, 2) + 1},
                            {LeftLeg, Top},
                            {LeftInner, Top},
                            {LeftInner, Bend},
                            {RightInner, Bend},
                            {RightInner, Top},
                            {RightLeg, Top},
                            {RightLeg, endTrack(S) + 1}},
                           R));
}

bool mfdc::hasCompartment(const CellShape &S, Compartment C) {
  return C == Compartment::Lower ? S.LowerReach != 0
                                 : C != Compartment::Upper || S.UpperReach != 0;
}

Length mfdc::lengthOf(const CellShape &S, Compartment C, const Rules &R) {
  if (!hasCompartment(S, C))
    return 0;
  if (C != Compartment::Arc)
    return lengthOf(courseOf(S, C, R)) +
           (C == Compartment::Ring
                ? (pumpTrack(S, 2) + endTrack(S) + 2 - 2 * GateTrack) *
                      R.pitch()
                : 0);
  // A stub overlaps the channel that it leaves.
  const Length Stubs = 4 + 2 * (S.LowerReach != 0) + 2 * (S.UpperReach != 0),
               Way = RightLeg - LeftLeg + 2 * (BridgeTrack - ForkTrack);
  return (Way + Stubs) * R.pitch() - (Stubs - 2) * R.FlowWidth / 2;
}

Length mfdc::deepLengthOf(const CellShape &S, Compartment C, const Rules &R) {
  const Length All[] = {S.ArcDeep * R.pitch(), S.RingDeep, S.LowerDeep,
                        S.UpperDeep};
  return All[static_cast<size_t>(C)];
}

/// What stays rounded at each end of a course.
static Length marginOf(Compartment C, const Rules &R) {
  return C == Compartment::Ring ? R.pitch() / 2 : R.valveSeat() / 2;
}

Length mfdc::roomForDeep(const CellShape &S, Compartment C, const Rules &R) {
  if (C == Compartment::Arc)
    return MostArcDeep * R.pitch();
  return hasCompartment(S, C) ? lengthOf(courseOf(S, C, R)) - 2 * marginOf(C, R)
                              : 0;
}

double mfdc::capacityOf(const CellShape &S, Compartment C, const Rules &R) {
  return static_cast<double>(lengthOf(S, C, R)) +
         (R.deepVolumeRatio() - 1) * static_cast<double>(deepLengthOf(S, C, R));
}

bool mfdc::isDrawable(const CellShape &S, const Rules &R) {
  constexpr unsigned Longest = 200;
  const Length Top = S.Height, Bend = Top - S.Fold,
               Highest = UpperTrack + S.UpperReach;
  auto IsFree = [&](Length Track) {
    return Track > pumpTrack(S, 2) ||
           ((Track != RowGateTrack || !S.HasRowGate) &&
            Track != ForkTrack - 1 && Track != GateTrack &&
            (Track < UpperTrack || Track % 2 != 0));
  };
  return std::max({S.Height, S.Fold, S.LowerReach, S.UpperReach}) <= Longest &&
         Top >= pumpTrack(S, 2) + 2 && Bend > Highest && IsFree(Bend) &&
         IsFree(LowerTrack - S.LowerReach) &&
         (S.UpperReach == 0 || IsFree(Highest)) &&
         all_of(AllCompartments, [&](Compartment C) {
           return deepLengthOf(S, C, R) >= 0 &&
                  deepLengthOf(S, C, R) <= roomForDeep(S, C, R);
         });
}

StringRef mfdc::gateOf(Compartment C) { return keyword(C); }

/// Where a deep stretch starts: near the middle, with neither end in a bend.
static Length startOf(ArrayRef<Point> Course, Length Deep, Length Margin,
                      const Rules &R) {
  const Length Whole = lengthOf(Course), Middle = (Whole - Deep) / 2;
  auto IsClear = [&](Length At) {
    for (size_t I = 2; I != Course.size(); ++I)
      if (2 * std::abs(lengthOf(Course.take_front(I)) - At) < R.FlowWidth)
        return false;
    return true;
  };
  for (Length Shift = 0; Middle - Shift >= Margin; Shift += Micrometre)
    if (IsClear(Middle - Shift) && IsClear(Middle - Shift + Deep))
      return Middle - Shift;
  return Middle;
}

/// Adds a stretch of a course, and returns its longest straight piece.
static Rect addStretch(ArrayRef<Point> Course, Length From, Length To,
                       const Rules &R, std::vector<Rect> &Into) {
  std::pair<Length, Rect> Longest;
  Length Start = 0;
  for (auto [A, B] : zip(Course, Course.drop_front())) {
    const Length End = Start + manhattan(A, B), Half = R.FlowWidth / 2;
    const Point Way = stepTowards(A, B), Aside = rotate(Way, 1) * Half,
                Origin = A - Way * Start;
    auto Between = [&](Length Low, Length High) {
      return Rect::around(
          {Origin + Way * Low - Aside, Origin + Way * High + Aside});
    };
    if (const Length Low = std::max(From, Start), High = std::min(To, End);
        Low < High) {
      Into.push_back(Between(From < Start ? Start - Half : From,
                             To > End ? End + Half : To));
      if (High - Low > Longest.first)
        Longest = {High - Low, Between(Low, High)};
    }
    Start = End;
  }
  return Longest.second;
}

CellLayout::CellLayout(const CellShape &S, const Rules &R)
    : Taps{"", TapTrack, {LeftLeg, RightLeg}}, RowGate{"",
                                                       RowGateTrack,
                                                       {LeftLeg}},
      Inlet(S.HasRowGate ? RowGateTrack - 1 : 0),
      Low(std::min<Length>(Inlet, LowerTrack - S.LowerReach)), High(S.Height) {
  const Length Pitch = R.pitch();
  Polyline Ring =
      inTracks({{0, Inlet}, {LeftLeg, Inlet}, {LeftLeg, ForkTrack}}, R);
  append_range(Ring, drop_begin(courseOf(S, Compartment::Ring, R)));
  Ring.pop_back();
  append_range(
      Ring,
      inTracks({{RightLeg, ForkTrack}, {RightLeg, 0}, {CellTracks, 0}}, R));
  const Polyline Arc = inTracks({{LeftLeg, ForkTrack},
                                 {LeftLeg + 1, ForkTrack},
                                 {LeftLeg + 1, BridgeTrack},
                                 {LeftInner, BridgeTrack},
                                 {RightInner, BridgeTrack},
                                 {RightLeg - 1, BridgeTrack},
                                 {RightLeg - 1, ForkTrack},
                                 {RightLeg, ForkTrack}},
                                R);
  Flow = {Ring, Arc};
  // The bridge stays rounded, or no flow would turn into the wells beside it.
  const Length Left = (S.ArcDeep + 1) / 2 * Pitch,
               Right = S.ArcDeep / 2 * Pitch, End = lengthOf(Arc) - Pitch / 2;
  addStretch(Arc, Pitch / 2, Pitch / 2 + Left, R, Deep);
  addStretch(Arc, End - Right, End, R, Deep);

  for (Compartment C : drop_begin(AllCompartments)) {
    if (!hasCompartment(S, C))
      continue;
    Polyline Course = courseOf(S, C, R);
    const Length Own = deepLengthOf(S, C, R),
                 Start = startOf(Course, Own, marginOf(C, R), R);
    Sites.emplace_back(
        C, Own != 0 ? addStretch(Course, Start, Start + Own, R, Deep)
                    : Rect::around(
                          Course[1] + stepTowards(Course[1], Course[2]) * Pitch,
                          R.FlowWidth / 2));
    if (C == Compartment::Ring) {
      Lines.push_back({gateOf(C), GateTrack, Taps.Columns});
      continue;
    }
    Lines.push_back(
        {gateOf(C), Course.front().Y / Pitch, {LeftInner, RightInner}});
    Course.front().Y = Course.back().Y = BridgeTrack * Pitch;
    Flow.push_back(std::move(Course));
  }
  if (S.HasSieve)
    Lines.push_back({SieveLine, sieveTrack(S), {RightLeg}});
  for (const auto &Name : enumerate(PumpLines))
    Lines.push_back({Name.value(),
                     pumpTrack(S, static_cast<Length>(Name.index())),
                     {LeftLeg},
                     true});
}
