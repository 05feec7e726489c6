//===- LoopRing.cpp - The ring with its loops -----------------------------===//

#include "IR/Library/LoopRing.h"
#include "IR/Verifier.h"
#include "Support/Diagnostics.h"
#include "llvm/ADT/StringSet.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

/// The columns that each valve of the pump covers.
constexpr Length PumpColumns = 7;
/// The innermost branch of a loop is so much shorter than the outermost.
constexpr double Taper = 0.45;
/// In tracks: where the branches fork, and how far a loop must reach beyond
/// that to be worth forking.
constexpr Length ForkRow = 2, LeastForked = 6;

RingStyle mfdc::ringStyleOf(const Design &D) {
  const bool IsLane = D.assay().lanes() > 1;
  if (!D.ring().isValid())
    return {D.assay().Pump, IsLane};
  return {D.Modules[D.ring()].Pump, IsLane, D.Modules[D.ring()].IsDeep};
}

std::string mfdc::bypassOf(const Loop &L) { return L.Name + "_bypass"; }
std::string mfdc::sieveOf(const Loop &L) { return L.Name + "_sieve"; }
Length mfdc::forkRowOf(const Loop &L) { return ForkRow + (L.HasSieve ? 2 : 0); }

std::vector<std::string> mfdc::pumpValvesOf(PumpKind Pump) {
  if (Pump == PumpKind::Single)
    return {"pump"};
  return {"pump1", "pump2", "pump3"};
}

std::string mfdc::pumpValveOn(Side S) {
  return S == Side::Top ? "pump1" : "pump3";
}

Length mfdc::pumpValveLength(const Rules &R) {
  return (PumpColumns - 1) * R.pitch() + R.ValveWidth;
}

Length mfdc::pumpSeatOn(Side S, RingStyle Style, const Rules &R) {
  const Length OnTop = Style.Pump == PumpKind::Single ? 3 : 2,
               Valves = S == Side::Top ? OnTop : 3 - OnTop;
  return Valves == 0 ? 0 : (Valves * PumpColumns + 1) * R.pitch() - R.FlowWidth;
}

Length mfdc::neckOf(const Loop &L, const Rules &R) {
  return L.HasBypass ? R.valveSeat() : LeastSpan * R.pitch() - R.FlowWidth;
}

/// In a lane, the line of a bypass runs this far before its loop.
static Length leadOf(const Loop &L, RingStyle Style) {
  return Style.IsLane && L.HasBypass ? ValveLead : 0;
}

/// The control channel of a bypass or a sieve leaves through the wider gap.
Length mfdc::strideOf(const Loop &L, RingStyle Style) {
  if (Style.IsLane)
    return leadOf(L, Style) + L.Span + 2 + 2 * L.HasSieve;
  return L.Span + 2 + 2 * L.HasBypass + L.HasSieve;
}

/// In a lane, the bypass makes way for the line through the loop's middle.
unsigned mfdc::leastSpan(const Loop &L, RingStyle Style) {
  return LeastSpan + leadOf(L, Style);
}

namespace {
/// Where the loops start, and the columns that each side then needs.
struct LoopColumns {
  LoopColumns(ArrayRef<Loop> Loops, RingStyle Style, const Rules &R);
  SmallVector<Length, 32> First;
  Length Top = 1, Bottom = 1;
};
} // namespace

LoopColumns::LoopColumns(ArrayRef<Loop> Loops, RingStyle Style, const Rules &R)
    : First(Loops.size()) {
  const Length Gap = divideUp(R.HeaterGap + R.FlowWidth, R.pitch());
  // The ring has a site at each end.
  Length LastSite = 0;
  bool HasHeaters = false;
  for (bool Heaters : {false, true})
    for (auto [L, Column] : zip(Loops, First)) {
      if (L.IsHeater != Heaters)
        continue;
      Length &Next = L.On == Side::Top ? Top : Bottom;
      if (Heaters)
        Top = Bottom = std::max({Top, Bottom, LastSite + Gap});
      Column = Next + leadOf(L, Style);
      Next += strideOf(L, Style);
      // Counted from the stride, the width does not depend on the order.
      LastSite = std::max(LastSite, Next - 2);
      HasHeaters = Heaters;
    }
  const Length OnTop = Style.Pump == PumpKind::Single || Style.IsLane ? 3 : 2;
  Top += OnTop * PumpColumns;
  Bottom += (3 - OnTop) * PumpColumns;
  if (HasHeaters)
    Top = Bottom = std::max({Top, Bottom, LastSite + Gap});
}

Length mfdc::tracksOn(Side S, ArrayRef<Loop> Loops, RingStyle Style,
                      const Rules &R) {
  const LoopColumns Columns(Loops, Style, R);
  return S == Side::Top ? Columns.Top : Columns.Bottom;
}

/// The tracks from a side of the ring to the link between the taps.
static Length clearanceOf(Side S, ArrayRef<Loop> Loops, PumpKind Pump) {
  bool UsesInside =
      (S == Side::Top && Pump == PumpKind::Single) ||
      any_of(Loops, [&](const Loop &L) { return L.On == S && L.HasBypass; });
  return ValveLead + UsesInside;
}

Point mfdc::leastRing(ArrayRef<Loop> Loops, RingStyle Style, const Rules &R) {
  const LoopColumns Columns(Loops, Style, R);
  return Point{std::max(Columns.Top, Columns.Bottom),
               clearanceOf(Side::Top, Loops, Style.Pump) +
                   clearanceOf(Side::Bottom, Loops, Style.Pump)} *
         R.pitch();
}

Length mfdc::leastLoop(const Loop &L, const Rules &R) {
  return (L.Span + 2 * (forkRowOf(L) - 1)) * R.pitch();
}

/// How far the outermost of so many branches reaches beyond the fork.
static double reachWith(Length Branches, Length Size, Length Span,
                        const Rules &R) {
  // Each branch crosses the span. Where two meet, they share some of a width.
  const Length Across =
      (Branches * Span + 2 - (Branches - 1) * (Branches - 2)) * R.pitch() -
      (Branches - 1) * R.FlowWidth;
  return static_cast<double>(Size - Across) /
         (static_cast<double>(Branches) * (Branches == 1 ? 2 : 2 - Taper));
}

/// How far each branch reaches from the ring's centre line, the outermost
/// first.
static SmallVector<Length> depthsOf(const Loop &L, const Rules &R) {
  const auto Pitch = static_cast<double>(R.pitch());
  const Length Size = L.Size - 2 * (forkRowOf(L) - ForkRow) * R.pitch();
  auto HasRoomFor = [&](Length Branches) {
    const double Tracks = reachWith(Branches, Size, L.Span, R) / Pitch;
    return 2 * Branches <= L.Span && Tracks >= LeastForked &&
           Tracks * Taper >= 1.1 * static_cast<double>(Branches - 1);
  };
  Length Branches = 1;
  while (HasRoomFor(Branches + 1))
    ++Branches;
  const double Reach = reachWith(Branches, Size, L.Span, R) / Micrometre,
               Step = Taper / std::max(1.0, static_cast<double>(Branches - 1));
  SmallVector<Length> Depths;
  for (int I = 0; I != Branches; ++I)
    Depths.push_back(forkRowOf(L) * R.pitch() +
                     std::llround(Reach * (1 - Step * I)) * Micrometre);
  return Depths;
}

Length mfdc::reachOf(const Loop &L, const Rules &R) {
  return depthsOf(L, R).front();
}

SmallVector<Length> mfdc::branchesOf(const Loop &L, const Rules &R) {
  SmallVector<Length> Lengths = depthsOf(L, R);
  Length Across = L.Span * R.pitch();
  for (Length &Each : Lengths) {
    Each = 2 * (Each - forkRowOf(L) * R.pitch()) + Across;
    Across -= 2 * R.pitch();
  }
  return Lengths;
}

unsigned mfdc::spanFor(Length Size, Length Depth, const Rules &R) {
  Length Span = LeastSpan;
  while (reachWith(Span / 2, Size, Span, R) >
         static_cast<double>(Depth - ForkRow * R.pitch()))
    Span += 2;
  return Span;
}

namespace {
class RingBuilder {
public:
  RingBuilder(const Module &Ring, ArrayRef<Loop> Loops, RingStyle Style,
              const Rules &R)
      : Ring(Ring), Loops(Loops), Style(Style), R(R), Pitch(R.pitch()),
        Columns(divideUp(Ring.Width, Pitch)),
        Rows(divideUp(Ring.Height, Pitch)) {}
  Part build();

private:
  /// The point in a column that lies Out beyond a side of the ring.
  Point at(Side S, Length Column, Length Out = 0) const {
    return {Column * Pitch, S == Side::Top ? Rows * Pitch + Out : -Out};
  }
  Membrane valveInRing(Side S, Length Column, Length Size = 0);
  Polyline branch(const Loop &L, Length First, Length Index,
                  Length Depth) const;
  Rect addWindow(Point Corner, Point Along);
  void addLoop(const Loop &L, Length First);
  void keepRounded(const Loop &L, Length First);
  void addBypass(const Loop &L, Length First);
  void addSieve(const Loop &L, Length Last);
  void addPump();
  void addTaps();
  void addRing();

  const Module &Ring;
  ArrayRef<Loop> Loops;
  RingStyle Style;
  const Rules &R;
  Length Pitch, Columns, Rows;
  /// The valves and junctions on the top and the bottom.
  Polyline Stops;
  Part Result;
};
} // namespace

Membrane RingBuilder::valveInRing(Side S, Length Column, Length Size) {
  Stops.push_back(at(S, Column));
  return {Stops.back(), {0, 1}, Size};
}

/// The outermost leads from the ring to the ring, and each other from the
/// branch around it. The middle column stays free for the control channel.
Polyline RingBuilder::branch(const Loop &L, Length First, Length Index,
                             Length Depth) const {
  const Length Fork = forkRowOf(L) * Pitch;
  Polyline Line;
  if (Index == 0)
    Line = {at(L.On, First), at(L.On, First, Pitch)};
  else
    Line = {at(L.On, First + Index - 1, Fork)};
  if (Index == 0 && L.HasSieve)
    Line.push_back(at(L.On, First, Fork - Pitch));
  Line.push_back(at(L.On, First + Index, Fork));
  if (Depth != Fork)
    Line.push_back(at(L.On, First + Index, Depth));
  for (Point P : Polyline(Line.rbegin(), Line.rend()))
    Line.push_back({(2 * First + L.Span) * Pitch - P.X, P.Y});
  return Line;
}

/// A window starts where its channel has left a corner, and becomes the site.
Rect RingBuilder::addWindow(Point Corner, Point Along) {
  const Point Start = Corner + Along * (R.FlowWidth / 2),
              Aside = rotate(Along, 1) * (R.FlowWidth / 2);
  return Result.Windows.emplace_back(
      Rect::around({Start - Aside, Start + Aside + Along * windowLength(R)}));
}

void RingBuilder::addLoop(const Loop &L, Length First) {
  const SmallVector<Length> Depths = depthsOf(L, R);
  const Length Middle = First + L.Span / 2, Last = First + L.Span;
  Stops.insert(Stops.end(), {at(L.On, First), at(L.On, Last)});
  Result.Sites.push_back({L.Name, Rect::around({at(L.On, First, Depths.front()),
                                                at(L.On, Last, Depths.front())})
                                      .grown(R.FlowWidth / 2)});
  if (L.HasWindow)
    Result.Sites.back().Bounds =
        addWindow(at(L.On, First, Depths.front()), {1, 0});
  for (int I = 0; I != static_cast<int>(Depths.size()); ++I) {
    Result.Flow.push_back(branch(L, First, I, Depths[I]));
    for (Length Tracks : {Depths[I] / Pitch, divideUp(Depths[I], Pitch)})
      Result.Shadow.push_back(simplify(branch(L, First, I, Tracks * Pitch)));
  }

  // The link is flush with the valves' outer edges, to keep clear of a bypass.
  const Length Link = Pitch + (R.ValveWidth - R.ControlWidth) / 2;
  Actuator &Gates = Result.Actuators.emplace_back();
  Gates.Name = L.Name;
  Gates.Valves = {{at(L.On, First, Pitch), {1, 0}},
                  {at(L.On, Last, Pitch), {1, 0}}};
  Gates.Door = Gates.Tap = at(L.On, Middle, 2 * Pitch);
  Gates.Links = {{at(L.On, First, Link), at(L.On, Last, Link)},
                 {at(L.On, Middle, Link), *Gates.Door}};
  Gates.Tracks = {{Gates.Valves.front().At, Gates.Valves.back().At},
                  {at(L.On, Middle, Pitch), *Gates.Door}};
  const Rect Tip = Rect::around(
      {at(L.On, First, Depths.front() + 2 * R.Spacing),
       at(L.On, First + 1, Depths.front() + 2 * R.Spacing + Pitch)});
  Result.Labels.push_back({L.Name, Tip});
  if (Style.IsDeep)
    keepRounded(L, First);
  if (L.HasBypass)
    addBypass(L, First);
  if (L.HasSieve)
    addSieve(L, Last);
  if (L.IsHeater)
    Result.Heaters.push_back(
        {L.Name,
         Rect::around({at(L.On, First, Pitch), at(L.On, Last, Depths.front())})
             .grown(R.FlowWidth / 2)});
}

/// The seats of the valves are rounded anyway, and that of a bypass is a neck.
void RingBuilder::keepRounded(const Loop &L, Length First) {
  const Length Half = R.FlowWidth / 2;
  const Point Aside{Half, 0};
  Result.Rounded.push_back(Rect::around(
      {at(L.On, First, Half) - Aside,
       at(L.On, First + L.Span, forkRowOf(L) * Pitch - Half) + Aside}));
  const Point Middle = at(L.On, First + L.Span / 2),
              Reach{neckOf(L, R) / 2, Half};
  if (!L.HasBypass)
    Result.Rounded.push_back({Middle - Reach, Middle + Reach});
}

void RingBuilder::addBypass(const Loop &L, Length First) {
  const Length Column = First + (Style.IsLane ? 2 : L.Span / 2),
               Inside = -ValveLead * Pitch;
  Actuator &Bypass = Result.Actuators.emplace_back();
  Bypass.Name = bypassOf(L);
  Bypass.Valves = {valveInRing(L.On, Column)};
  Bypass.Tap = at(L.On, Column);
  if (!Style.IsLane)
    return;
  Bypass.Door = Bypass.Tap = at(L.On, First - leadOf(L, Style), Inside);
  Bypass.Links = {{at(L.On, Column), at(L.On, Column, Inside), Bypass.Tap}};
}

void RingBuilder::addSieve(const Loop &L, Length Last) {
  const Length Out = (forkRowOf(L) - 1) * Pitch;
  Actuator &Sieve = Result.Actuators.emplace_back();
  Sieve.Name = sieveOf(L);
  Sieve.IsSieve = true;
  Sieve.Valves = {{at(L.On, Last, Out), {1, 0}}};
  Sieve.Door = Sieve.Tap = at(L.On, Last + ValveLead, Out);
  Sieve.Links = {{Sieve.Valves.front().At, Sieve.Tap}};
}

void RingBuilder::addPump() {
  const Length Size = pumpValveLength(R), Last = Columns - 1 - PumpColumns / 2;
  auto Add = [&](const std::string &Name, std::vector<Membrane> Valves) {
    Point First = Valves.front().At;
    Result.Actuators.push_back(
        {Name, Actuator::Use::Pump, std::move(Valves), {}, First, ""});
  };
  auto OnTop = [&](Length FromLast) {
    return valveInRing(Side::Top, Last - FromLast * PumpColumns, Size);
  };
  const std::vector<std::string> Names = pumpValvesOf(Ring.Pump);
  if (Ring.Pump != PumpKind::Single) {
    Add(Names[0], {OnTop(1 + Style.IsLane)});
    Add(Names[1], {OnTop(Style.IsLane)});
    Add(Names[2], {valveInRing(Side::Bottom, Last, Size)});
    return;
  }
  // One channel winds through the three, so that they close in turn.
  Add(Names[0], {OnTop(2), OnTop(1), OnTop(0)});
  Actuator &Pump = Result.Actuators.back();
  for (int I : {0, 1}) {
    Point From = Pump.Valves[I].At, To = Pump.Valves[I + 1].At,
          Aside{0, (I == 0 ? -ValveLead : ValveLead) * Pitch};
    Pump.Links.push_back({From, From + Aside, To + Aside, To});
  }
}

void RingBuilder::addTaps() {
  auto OnAxis = [&](Length Column) { return at(Side::Bottom, Column); };
  const Point In = OnAxis(-1), Out = OnAxis(Columns + 1),
              Aside{0, clearanceOf(Side::Bottom, Loops, Ring.Pump) * Pitch};
  Result.Actuators.push_back({TapValves.str(),
                              Actuator::Use::Seal,
                              {{In, {0, 1}}, {Out, {0, 1}}},
                              {{In, In + Aside, Out + Aside, Out}},
                              In,
                              ""});
  // A link would bar the lines that cross a lane, so the two are joined
  // outside.
  if (Style.IsLane)
    Result.Actuators.back().Links.clear();
  Result.In = {OnAxis(-2), OnAxis(-3), {-1, 0}};
  Result.Out = {OnAxis(Columns + 2), OnAxis(Columns + 3), {1, 0}};
  Result.Flow.push_back({Result.In.At, In, OnAxis(0)});
  Result.Flow.push_back({OnAxis(Columns), Out, Result.Out.At});
  Result.Shadow.push_back({Result.In.At, Result.Out.At});
  for (auto [Pin, Tap] : {std::pair(Result.In.At, In), {Result.Out.At, Out}})
    if (Style.IsDeep)
      Result.Rounded.push_back(Rect::around({Pin, Tap}).grown(R.FlowWidth / 2));
}

void RingBuilder::addRing() {
  Result.Ring = {{}, at(Side::Top, Columns)};
  const Point Start, End = at(Side::Bottom, Columns);
  Polyline Top{Start, at(Side::Top, 0)}, Bottom{Start};
  llvm::sort(Stops);
  for (Point P : Stops)
    (P.Y == 0 ? Bottom : Top).push_back(P);
  Top.insert(Top.end(), {Result.Ring.High, End});
  Bottom.push_back(End);
  Result.Shadow.push_back(simplify(Top));
  Result.Flow.insert(Result.Flow.end(), {Top, Bottom});
}

Part RingBuilder::build() {
  auto EndAt = [&](Length Column) {
    return Rect::around({at(Side::Bottom, Column, -Pitch),
                         at(Side::Top, Column, -Pitch)})
        .grown(R.FlowWidth / 2);
  };
  Result.Sites = {
      {"", Ring.HasWindow ? addWindow(at(Side::Top, 0), {0, -1}) : EndAt(0)},
      {FilterSite.str(), EndAt(Columns)}};
  addTaps();
  addPump();
  const LoopColumns Starts(Loops, Style, R);
  for (auto [L, First] : zip(Loops, Starts.First))
    addLoop(L, First);
  addRing();
  Result.Footprint = Result.Ring.grown(ValveLead * Pitch);
  for (const Polyline &Line : Result.Shadow)
    Result.Footprint.include(Rect::around(Line));
  return std::move(Result);
}

Part mfdc::layOutLoopRing(const Module &Ring, ArrayRef<Loop> Loops,
                          RingStyle Style, const Rules &R) {
  return RingBuilder(Ring, Loops, Style, R).build();
}

Error mfdc::checkLoopRingSize(const Module &Ring, ArrayRef<Loop> Loops,
                              RingStyle Style, const Rules &R) {
  ErrorLog Errors;
  StringSet<> Names{FilterSite, TapValves};
  for (const std::string &Name : pumpValvesOf(Ring.Pump))
    Names.insert(Name);
  for (const Loop &L : Loops) {
    std::string What = "loop " + quote(L.Name);
    if (!Names.insert(L.Name).second || !Names.insert(bypassOf(L)).second ||
        (L.HasSieve && !Names.insert(sieveOf(L)).second))
      Errors.add(L.Loc, What + " has the name of another part of the ring");
    else if (L.On != Side::Top && needsTop(L, Style))
      Errors.add(L.Loc,
                 What +
                     " has a sieve or is in a lane, so it must be on the top");
    else if (L.Span < leastSpan(L, Style) || L.Span % 2 != 0)
      Errors.add(L.Loc, "the span of " + What + " must be even, and at least " +
                            Twine(leastSpan(L, Style)));
    else if (L.Size < leastLoop(L, R))
      Errors.add(L.Loc, What + " must be at least " +
                            formatLength(leastLoop(L, R)) + " long");
    else if (reachOf(L, R) > MaxSide)
      Errors.add(L.Loc, What + " would reach more than 300 mm from the ring");
  }
  Point Least = leastRing(Loops, Style, R);
  if (Errors.empty() &&
      (Ring.Width < Least.X || Ring.Height < Least.Y ||
       Ring.Width % R.pitch() != 0 || Ring.Height % R.pitch() != 0))
    Errors.add(Ring.Loc,
               Ring.describe() + " must be at least " + formatLength(Least.X) +
                   " by " + formatLength(Least.Y) +
                   " for its loops, in steps of " + formatLength(R.pitch()));
  return Errors.take();
}
