//===- WellChain.cpp - A chain of wells -----------------------------------===//

#include "IR/Library/WellChain.h"
#include "IR/Library/LoopRing.h"
#include "Support/Diagnostics.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

// Columns count from a well's gate, and rows from the middle of the chain.
constexpr Length JunctionColumn = 1, TapColumn = 2, RiserColumn = 3,
                 CombColumn = 4, LeadRow = 1, GateRow = 2;
/// The columns that each valve of the pump takes, and that a bent rung does.
constexpr Length ChainPumpColumns = 5, RungColumns = 3;
constexpr Length LeastCombSpan = 3, MostBranches = 16;
/// The tracks of a rung, and of one that bends round its valve.
constexpr Length StraightRung = 2 * GateRow, BentRung = StraightRung + 4;
/// The branches of a comb get unequal flows, which mixes. With so many for the
/// root of their length, the first gets about four times the flow of the last.
constexpr double BranchesPerRoot = 1.5;

std::string mfdc::tapOf(const Loop &Well) { return Well.Name + "_tap"; }

Length mfdc::chainPumpLength(const Rules &R) {
  return (ChainPumpColumns - 1) * R.pitch() + R.ValveWidth;
}

/// The well that follows one on an arm, or with no well the first of that arm.
static const Loop *nextOn(Side Arm, ArrayRef<Loop> Loops,
                          const Loop *Well = nullptr) {
  const Loop *Next = std::find_if(Well ? Well + 1 : Loops.begin(), Loops.end(),
                                  [&](const Loop &L) { return L.On == Arm; });
  return Next == Loops.end() ? nullptr : Next;
}

static Length rungBefore(const Loop *Next) {
  return Next && Next->HasBypass ? BentRung : StraightRung;
}

/// The columns from the first well's gate back to the far side of its pump.
static Length pumpSide(bool HasSecondArm) {
  return 3 * ChainPumpColumns + HasSecondArm * RungColumns;
}

namespace {
/// The lengths of a well's channels, without what two of them share.
struct WellLengths {
  const Rules &R;
  bool IsFirst, IsLast;
  /// In tracks. Only a first well with a second arm has a rung behind its pump.
  Length Rung, RungBehind = 0;

  /// From below the junction up to the comb.
  Length lead() const {
    return (CombColumn - JunctionColumn + 2) * R.pitch() - R.FlowWidth;
  }
  Length comb(Length Branches, Length Span) const {
    return Span * R.pitch() + R.FlowWidth +
           (Branches - 1) * ((Span + 2) * R.pitch() - R.FlowWidth);
  }
  /// From below the pump back to a track before the junction.
  Length wayBack() const {
    return !IsFirst ? 0
                    : (pumpSide(RungBehind != 0) +
                       (RungBehind != 0 ? 0 : StraightRung)) *
                          R.pitch();
  }
  /// All that is never deep.
  Length rounded() const {
    return 2 * TapColumn * R.pitch() + Rung * R.pitch() - R.FlowWidth +
           (IsLast ? 0 : 2 * R.pitch() - R.FlowWidth) +
           (IsFirst ? pumpSide(RungBehind != 0) * R.pitch() : 0) +
           (RungBehind != 0 ? (RungBehind + 2) * R.pitch() - R.FlowWidth : 0);
  }
  /// With only its combs deep.
  double leastCapacity(Length Branches, Length Span) const {
    return static_cast<double>(rounded() + wayBack() + 2 * lead()) +
           R.deepVolumeRatio() * static_cast<double>(2 * comb(Branches, Span));
  }
};
} // namespace

Length mfdc::leastWell(bool IsFirst, const Rules &R) {
  const WellLengths Own{R, IsFirst, /*IsLast=*/false, BentRung};
  return std::llround(Own.leastCapacity(1, LeastCombSpan) +
                      (R.deepVolumeRatio() - 1) *
                          static_cast<double>(Own.wayBack()) / 2);
}

/// How far a deep stretch of this length reaches into the bend after so many
/// tracks; 0 if it ends on a straight. A mould's step must not lie in a bend.
static Length intoBend(Length Deep, Length Tracks, const Rules &R) {
  const Length Past = Deep + R.FlowWidth - Tracks * R.pitch();
  return Past > 0 && Past < R.FlowWidth ? Past : 0;
}

/// The smallest comb with which the well holds enough if all is deep. The leads
/// then stay rounded for as much as is too much.
static WellShape shapeFor(Length Capacity, const WellLengths &Own) {
  const Rules &R = Own.R;
  const double Gain = R.deepVolumeRatio() - 1,
               Trimmed =
                   Gain * static_cast<double>(2 * Own.lead() + Own.wayBack());
  WellShape Best{1, LeastCombSpan};
  for (Length Branches = 1; Branches <= MostBranches; ++Branches) {
    const double Empty = Own.leastCapacity(Branches, 0),
                 Track = Own.leastCapacity(Branches, 1) - Empty;
    const Length Span = std::max<Length>(
        LeastCombSpan,
        std::ceil((static_cast<double>(Capacity) - Trimmed - Empty) / Track));
    if (Own.leastCapacity(Branches, Span) <= static_cast<double>(Capacity) &&
        static_cast<double>(Branches - 1) <=
            BranchesPerRoot * std::sqrt(static_cast<double>(Span)) - 1)
      Best = {Branches, Span};
  }
  const Length Deep = std::max<Length>(
      0, std::llround((static_cast<double>(Capacity) -
                       Own.leastCapacity(Best.Branches, Best.Span)) /
                      Gain / Micrometre) *
             Micrometre);
  Best.DeepReturn = std::min(Deep, Own.wayBack());
  Best.DeepReturn -=
      Own.RungBehind != 0 ? 0 : intoBend(Best.DeepReturn, StraightRung, R);
  Best.DeepLead = std::min(Own.lead(), (Deep - Best.DeepReturn) / 2 /
                                           Micrometre * Micrometre);
  Best.Rung = Own.Rung * R.pitch();
  Best.Resistance =
      Own.rounded() - Best.Rung - Own.RungBehind * R.pitch() + Own.wayBack() -
      Best.DeepReturn + 2 * (Own.lead() - Best.DeepLead) +
      std::llround(static_cast<double>(2 * Best.Span * R.pitch()) /
                   R.deepConductanceRatio());
  return Best;
}

std::vector<WellShape>
mfdc::shapesOfWells(const Module &Ring, ArrayRef<Loop> Loops, const Rules &R) {
  const Loop *Right = nextOn(FirstArm, Loops), *Left = nextOn(SecondArm, Loops);
  std::vector<WellShape> Shapes{
      shapeFor(Ring.FirstWell, {R, /*IsFirst=*/true, !Right, rungBefore(Right),
                                Left ? rungBefore(Left) : 0})};
  for (const Loop &Well : Loops) {
    const Loop *Next = nextOn(Well.On, Loops, &Well);
    Shapes.push_back(
        shapeFor(Well.Size, {R, /*IsFirst=*/false, !Next, rungBefore(Next)}));
  }
  return Shapes;
}

namespace {
/// Works in tracks, with the gate of the first well at column 0.
class ChainBuilder {
public:
  ChainBuilder(const Module &Ring, ArrayRef<Loop> Loops, bool HasDeepBuses,
               const Rules &R)
      : Loops(Loops), HasDeepBuses(HasDeepBuses), R(R),
        Shapes(shapesOfWells(Ring, Loops, R)) {
    for (const WellShape &S : Shapes)
      BusRow = std::max(BusRow, GateRow + S.Branches + 1);
  }
  Part build();

private:
  Polyline scaled(Polyline Line) const;
  void addChannel(Polyline Line, bool IsDeep = false);
  /// Makes so much of a channel deep, from half a width past its start.
  void deepen(Polyline Line, Length Amount);
  void addValves(const std::string &Name, Length Column, ArrayRef<Length> Rows,
                 Actuator::Use Role = Actuator::Use::Seal);
  void addPump();
  /// In these, Way is 1 along the first arm and -1 along the second.
  void addHalf(const WellShape &S, Length Gate, Length Way, Length Sign);
  void addRung(Length Column, Length Way, const Loop *Next);
  /// Draws Well, or else the first, and those that follow it. Returns the
  /// column after the last.
  Length addWells(const Loop *Well, Length Gate, Length Way);
  void addBuses(Length Start, Length End);

  ArrayRef<Loop> Loops;
  bool HasDeepBuses;
  const Rules &R;
  const std::vector<WellShape> Shapes;
  const Loop *const Left = nextOn(SecondArm, Loops);
  const Length PumpSide = pumpSide(Left != nullptr);
  Length BusRow = 0;
  std::vector<Length> Risers;
  Part Result;
};
} // namespace

Polyline ChainBuilder::scaled(Polyline Line) const {
  for (Point &P : Line)
    P = P * R.pitch();
  return Line;
}

void ChainBuilder::addChannel(Polyline Line, bool IsDeep) {
  Line = scaled(std::move(Line));
  for (auto [A, B] : zip(Line, drop_begin(Line)))
    if (IsDeep)
      Result.Windows.push_back(Rect::around({A, B}).grown(R.FlowWidth / 2));
  Result.Flow.push_back(std::move(Line));
}

void ChainBuilder::deepen(Polyline Line, Length Amount) {
  Line = scaled(std::move(Line));
  for (auto [A, B] : zip(Line, drop_begin(Line))) {
    const Point Way = stepTowards(A, B), Start = A + Way * (R.FlowWidth / 2),
                Aside = rotate(Way, 1) * (R.FlowWidth / 2);
    const Length Own = std::min(Amount, manhattan(A, B));
    if (Own > 0)
      Result.Windows.push_back(
          Rect::around({Start - Aside, Start + Way * Own + Aside}));
    Amount -= Own;
  }
}

void ChainBuilder::addValves(const std::string &Name, Length Column,
                             ArrayRef<Length> Rows, Actuator::Use Role) {
  Actuator &A = Result.Actuators.emplace_back();
  A.Name = Name;
  A.Role = Role;
  for (Length Row : Rows)
    A.Valves.push_back({Point{Column, Row} * R.pitch(),
                        {0, 1},
                        Role == Actuator::Use::Pump ? chainPumpLength(R) : 0});
  A.Tap = A.Valves.front().At;
  // A line has no room to turn within the chain. They leave it above and below
  // in turn.
  const bool LeavesAbove = Result.Actuators.size() % 2 != 0;
  A.Door = Point{Column, LeavesAbove ? BusRow + 1 : -BusRow - 2} * R.pitch();
  A.Links = {{*A.Door, LeavesAbove ? A.Valves.back().At : A.Tap}};
}

void ChainBuilder::addPump() {
  Polyline Back{
      {-PumpSide, GateRow}, {-PumpSide, -GateRow}, {JunctionColumn, -GateRow}};
  if (Left) {
    Back.erase(Back.begin());
    addRung(-PumpSide, -1, Left);
  }
  addChannel({{JunctionColumn, GateRow}, {-PumpSide, GateRow}});
  addChannel(Back);
  deepen(Back, Shapes.front().DeepReturn);
  Length Column = -ChainPumpColumns / 2 - 2 * ChainPumpColumns;
  for (const std::string &Name : pumpValvesOf(PumpKind::ThreePhase))
    addValves(Name, std::exchange(Column, Column + ChainPumpColumns), GateRow,
              Actuator::Use::Pump);
}

void ChainBuilder::addHalf(const WellShape &S, Length Gate, Length Way,
                           Length Sign) {
  auto At = [&](Length Column, Length Row) {
    return Point{Gate + Way * Column, Sign * Row};
  };
  const Length End = CombColumn + S.Span;
  if (Gate != 0)
    addChannel({At(-1, GateRow), At(JunctionColumn, GateRow)});
  addChannel({At(JunctionColumn, GateRow), At(RiserColumn, GateRow),
              At(RiserColumn, BusRow)});
  const Polyline Lead{At(CombColumn, GateRow), At(CombColumn, LeadRow),
                      At(JunctionColumn, LeadRow), At(JunctionColumn, GateRow)};
  addChannel(Lead);
  // If it would end in a bend, one half's ends after that, and the other's
  // before.
  const Length Past = intoBend(S.DeepLead, 1, R) +
                      intoBend(S.DeepLead, 1 + CombColumn - JunctionColumn, R);
  deepen(Lead, S.DeepLead +
                   (Past == 0 ? 0 : Sign * std::max(Past, R.FlowWidth - Past)));
  addChannel({At(CombColumn, GateRow), At(End, GateRow)}, /*IsDeep=*/true);
  for (Length Row = GateRow + 1; Row != GateRow + S.Branches; ++Row)
    addChannel({At(CombColumn, Row - 1), At(CombColumn, Row), At(End, Row),
                At(End, Row - 1)},
               /*IsDeep=*/true);
}

void ChainBuilder::addRung(Length Column, Length Way, const Loop *Next) {
  if (rungBefore(Next) == StraightRung)
    return addChannel({{Column, GateRow}, {Column, -GateRow}});
  const Length Bend = Column - Way * (RungColumns - 1);
  addChannel({{Column, GateRow},
              {Column, LeadRow},
              {Bend, LeadRow},
              {Bend, -LeadRow},
              {Column, -LeadRow},
              {Column, -GateRow}});
  addValves(bypassOf(*Next), Column - Way, LeadRow);
}

Length ChainBuilder::addWells(const Loop *Well, Length Gate, Length Way) {
  const WellShape &S = Shapes[Well ? Well - Loops.begin() + 1 : 0];
  const Length Comb = Gate + Way * CombColumn, End = Comb + Way * S.Span;
  const Loop *Next = nextOn(Well ? Well->On : FirstArm, Loops, Well);
  for (Length Sign : {1, -1})
    addHalf(S, Gate, Way, Sign);
  Risers.push_back(Gate + Way * RiserColumn);
  if (Well)
    addValves(Well->Name, Gate, {GateRow, -GateRow});
  addValves(Well ? tapOf(*Well) : TapValves.str(), Gate + Way * TapColumn,
            {GateRow, -GateRow});
  addRung(End, Way, Next);
  Result.Sites.push_back(
      {Well ? Well->Name : "",
       Rect::around(scaled({{Comb + Way, GateRow}, {End - Way, GateRow}}))
           .grown(R.FlowWidth / 2)});
  return Next ? addWells(Next, End + Way, Way) : End + Way;
}

void ChainBuilder::addBuses(Length Start, Length End) {
  const Length In = Start - 1, Turn = End + 2, Out = Turn + 2,
               Below = -BusRow - 1;
  llvm::sort(Risers);
  Polyline Bus{{In + 1, BusRow}};
  for (Length Column : Risers)
    Bus.push_back({Column, BusRow});
  Bus.insert(Bus.end(), {{Turn, BusRow}, {Turn, -BusRow}});
  for (Length Column : reverse(Risers))
    Bus.push_back({Column, -BusRow});
  Bus.insert(Bus.end(), {{Risers.front(), Below}, {Out - 1, Below}});
  addChannel({{In, BusRow}, Bus.front()});
  addChannel(Bus, HasDeepBuses);
  addChannel({Bus.back(), {Out, Below}});
  addValves(RinseValve.str(), End, BusRow);
  const Polyline Pins =
      scaled({{In, BusRow}, {In - 1, BusRow}, {Out, Below}, {Out + 1, Below}});
  Result.In = {Pins[0], Pins[1], {-1, 0}};
  Result.Out = {Pins[2], Pins[3], {1, 0}};
  Result.Ring = Rect::around(scaled({{Start + 1, Below}, {Turn, BusRow}}));
  Result.Footprint = Result.Ring.grown(ValveLead * R.pitch());
}

Part ChainBuilder::build() {
  addPump();
  const Length End = addWells(nullptr, 0, 1), Start = -PumpSide - 1;
  addBuses(Left ? addWells(Left, Start, -1) : Start, End);
  return std::move(Result);
}

Part mfdc::layOutWellChain(const Module &Ring, ArrayRef<Loop> Loops,
                           bool HasDeepBuses, const Rules &R) {
  return ChainBuilder(Ring, Loops, HasDeepBuses, R).build();
}

Error mfdc::checkWellChain(const Module &Ring, ArrayRef<Loop> Loops,
                           const Rules &R) {
  constexpr Length LargestWell = 20000 * Millimetre;
  if (!R.allowsDeepChannels() || Ring.Pump != PumpKind::ThreePhase ||
      Ring.IsDeep || Ring.HasWindow)
    return errorAt(Ring.Loc, "a chain of wells needs rules with deep channels "
                             "and a pump with three lines, and takes no 'deep' "
                             "or 'window'");
  StringSet<> Names{TapValves, RinseValve};
  for (const std::string &Name : pumpValvesOf(Ring.Pump))
    Names.insert(Name);
  for (const Loop &L : Loops)
    if (!Names.insert(L.Name).second || !Names.insert(tapOf(L)).second ||
        !Names.insert(bypassOf(L)).second || L.HasSieve || L.IsHeater ||
        L.HasWindow || L.Size < leastWell(false, R) || L.Size > LargestWell)
      return errorAt(L.Loc, "a well has a name of its own, no sieve, heater or "
                            "window, and a length from " +
                                formatLength(leastWell(false, R)) + " to 20 m");
  if (Ring.FirstWell < leastWell(true, R) || Ring.FirstWell > LargestWell)
    return errorAt(Ring.Loc, "'first_well' is from " +
                                 formatLength(leastWell(true, R)) + " to 20 m");
  return Error::success();
}
