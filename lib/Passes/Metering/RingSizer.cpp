//===- RingSizer.cpp - A ring for a packing -------------------------------===//

#include "Passes/Metering/RingSizer.h"
#include "IR/BatchRole.h"
#include "IR/Library/RingCapacity.h"
#include "Passes/Control/CodeLines.h"
#include "Passes/Metering/RingTimes.h"

using namespace llvm;
using namespace mfdc;

/// In nanolitres, with room for a resist that is a tenth lower.
constexpr double LeastSiteVolume = 1.15, LeastDeliveredVolume = 3.5;
/// Solids pile up at a sieve, and thin out upstream to a thousandth within
/// this.
constexpr Length PileLength = 2400 * Micrometre;
/// Loops this deep on both sides of the ring fit the width of a slide.
constexpr Length UsualDepth = 9500 * Micrometre;
/// A control line is worth so many seconds of each mix, and fewer once a mix
/// with its fills is slow.
constexpr double SecondsPerLine = 25, SlowMix = 75, SlowSecondsPerLine = 10;
/// The valve controllers that labs build have 24 solenoids.
constexpr int64_t UsualLines = 24;
/// For each line or port above what is usual, and above the user's limit.
constexpr double UnusualCost = 3, ForbiddenCost = 1000;
/// Lanes fit a 100 mm wafer up to this height in all. Each track that a lane is
/// too high costs so much.
constexpr Length LongestStack = 84 * Millimetre;
constexpr double TooHighCost = 40;
/// The ring and its loops grow in turn, by less each time.
constexpr int MostRounds = 60;

static Length lengthHolding(double Nanolitres, const Rules &R) {
  return std::llround(Nanolitres * 1e6 / R.channelSection() * Micrometre);
}

Length mfdc::leastDelivery(const Rules &R) {
  return lengthHolding(LeastDeliveredVolume, R);
}

RingSizer::RingSizer(const Design &D, RingStyle Style,
                     const AllocateLoopsOptions &Options)
    : D(D), R(D.Deck), MayShutASide(Style.Pump == PumpKind::ThreePhase &&
                                    !Options.IsMultiplexed),
      SuitsSilicone(Options.SuitsSilicone && R.isSilicone()), Style(Style),
      IsUrgent(D.assay().urgent()), LeastWidth(Options.LeastWidth * R.pitch()) {
  const Assay &A = D.assay();
  Loop Least{"", 0, Side::Top, 0, Style.IsLane, {}};
  Least.Span = leastSpan(Least, Style);
  auto CapacityAt = [&](Length Size) {
    Least.Size = std::max(Size, mfdc::leastLoop(Least, R));
    return capacityOf(Least, Style, R);
  };
  LeastLoop = std::max(CapacityAt(0), lengthHolding(LeastSiteVolume, R));
  Least.HasSieve = true;
  LeastTrap = std::max(LeastLoop, CapacityAt(PileLength + 2 * R.pitch()));

  FlowPorts = count_if(D.Modules, [](const Module &M) { return M.isPort(); });
  // Each port has a valve, but for a waste port that is the only way out. The
  // taps share a line, and so do the lanes.

  const int64_t Gated = count_if(D.Modules.ids(), [&](ModuleId M) {
    return D.Modules[M].isPort() && D.lanes().indexOf(M) <= 1;
  });
  OtherLines = Gated - A.Outputs.empty() + 1 + Style.IsLane +
               static_cast<int64_t>(pumpValvesOf(A.Pump).size());
  if (Options.IsCoded) {
    const int64_t Sources = count_if(D.Modules.ids(), [&](ModuleId M) {
      return D.Modules[M].isSource() && D.lanes().indexOf(M) == 0;
    });
    OtherLines -= Sources - codeLinesFor(Sources);
  }
  const Length Lead = (20 + Gated * R.punchTracks() / 2) * R.pitch();
  // The trees that feed and drain the lanes carry the flow of many.
  const Length Count = A.lanes();
  Outside = {Lead * Count + (Count - 1) * Count * 6 * R.pitch(),
             Style.IsLane ? 2 * Lead : Lead / 2};
  Mixes = count_if(A.Operations, [](const Operation &Op) {
    return Op.Kind == OperationKind::Mix && !Op.isTwin();
  });
}

/// The ring at which the smallest loop and the smallest delivery are enough.
double RingSizer::leastCapacity(const Packing &P) const {
  double Least = 0;
  for (auto [Size, IsTrap] : zip(P.Sizes, P.IsTrap))
    Least = std::max(
        Least, static_cast<double>(IsTrap ? LeastTrap : LeastLoop) / Size);
  for (const Batch &B : P.Batches) {
    if (!is<role::Deliver>(B) || B.ringCharge())
      continue;
    double Size = 0;
    for (LoopId L : B.Charges.front().Loops)
      Size += P.Sizes[L];
    Least = std::max(Least, static_cast<double>(leastDelivery(R)) / Size);
  }
  return Least;
}

Length RingSizer::mostDepth(const Packing &P) const {
  // Branches that lie side by side shield each other from drying.
  Length Wanted = std::max(UsualDepth, 20 * R.pitch()) /
                  (Style.IsDeep && !Style.IsLane ? 2 : 1);
  if (Style.IsLane)
    Wanted =
        std::max(4 * Wanted / D.assay().lanes() - 8 * R.pitch(), 8 * R.pitch());
  if (std::optional<Point> Die = D.Demanded.Die)
    Wanted = std::min(Wanted, std::min(Die->X, Die->Y) / 2 - R.FeatureToEdge -
                                  5 * R.pitch());
  // Each fold lengthens the ring, and so all loops. At this depth they gain at
  // least three times as much from it.
  double Total = 0;
  for (double Size : P.Sizes)
    Total += Size;
  constexpr double Deepest = 1e6;
  return std::max<Length>(
      Wanted, std::llround(std::min(6 + 3 * Total, Deepest)) * R.pitch());
}

/// Each loop goes to the side that is shorter so far, the widest first.
static void balanceSides(Table<Loop> &Loops, RingStyle Style, const Rules &R) {
  std::vector<LoopId> Order = Loops.ids();
  llvm::stable_sort(Order, [&](LoopId X, LoopId Y) {
    return std::tie(Loops[X].HasSieve, Loops[X].Size) >
           std::tie(Loops[Y].HasSieve, Loops[Y].Size);
  });
  Length Top = tracksOn(Side::Top, {}, Style, R),
         Bottom = tracksOn(Side::Bottom, {}, Style, R);
  for (LoopId L : Order) {
    const bool OnTop = Top < Bottom || needsTop(Loops[L], Style);
    Loops[L].On = OnTop ? Side::Top : Side::Bottom;
    (OnTop ? Top : Bottom) += strideOf(Loops[L], Style);
  }
}

/// Sizes the ring and the loops. The given spans are the least.
SizedRing RingSizer::settle(const Packing &P, Table<Loop> Loops,
                            bool ChoosesSides) const {

  const Length Depth = mostDepth(P);
  const double Least = leastCapacity(P);
  SizedRing S{leastRing(Loops, Style, R), std::move(Loops)};
  S.Ring.X = std::max(ChoosesSides ? 0 : S.Ring.X, LeastWidth);
  for (int Round = 0; Round != MostRounds; ++Round) {
    auto Capacity =
        static_cast<double>(ringCapacity(S.Ring, S.Loops, Style, R));
    if (Capacity < Least) {
      const Length Column =
          2 * R.pitch() + gainOf(Style.IsDeep ? 2 * R.pitch() : 0, R);
      S.Ring.X +=
          divideUp(std::llround(Least - Capacity) + 1, Column) * R.pitch();
      continue;
    }
    for (LoopId Id : S.Loops.ids()) {
      Loop &L = S.Loops[Id];
      const double Size = Capacity * P.Sizes[Id];
      if (Size > static_cast<double>(MaxReach))
        return S;
      L.Size = sizeHolding(Size, L, Style, R);
      L.Span =
          std::max({L.Span, leastSpan(L, Style), spanFor(L.Size, Depth, R)});
      while (L.Span > leastSpan(L, Style) && L.Size < mfdc::leastLoop(L, R))
        L.Span -= 2;
    }
    if (ChoosesSides)
      balanceSides(S.Loops, Style, R);
    const Point Needed = leastRing(S.Loops, Style, R);
    // A loop that has changed sides has taken its neck along.
    if (Needed.X <= S.Ring.X && Needed.Y <= S.Ring.Y &&
        Capacity ==
            static_cast<double>(ringCapacity(S.Ring, S.Loops, Style, R))) {
      widenSpans(S);
      S.Cost = costOf(P, S);
      return S;
    }
    S.Ring = {std::max(S.Ring.X, Needed.X), std::max(S.Ring.Y, Needed.Y)};
  }
  return S;
}

/// Without a bypass, a loop gets more of the flow the more of the ring it
/// spans, so the columns that are left go to the slowest.
void RingSizer::widenSpans(SizedRing &S) const {
  for (Side Each : {Side::Top, Side::Bottom})
    for (Length Left = S.Ring.X / R.pitch() - tracksOn(Each, S.Loops, Style, R);
         Left >= 2; Left -= 2) {
      Loop *Slowest = nullptr;
      for (Loop &L : S.Loops)
        if (L.On == Each && !L.HasBypass &&
            L.Size >= 2 * mfdc::leastLoop(L, R) &&
            (!Slowest || L.Size / L.Span > Slowest->Size / Slowest->Span))
          Slowest = &L;
      if (!Slowest)
        break;
      Slowest->Span += 2;
    }
}

/// What the fills and mixes add to the protocol's own times.
double RingSizer::secondsOf(const Packing &P, const SizedRing &S) const {
  const RingTimes Quick(R, S.Ring, Style, S.Loops, Outside, MayShutASide),
      Times = SuitsSilicone ? Quick.gentle(R.PumpPhase) : Quick;
  double Total = 0;
  auto Fill = [&](ArrayRef<LoopId> Loops, bool EndsInRing) {
    for (const Pour &Each :
         Times.fill(Loops, EndsInRing ? std::optional(RingTimes::UsualResidue)
                                      : std::nullopt))
      Total += Each.Seconds;
  };
  for (const Batch &B : P.Batches) {
    for (const Charge &C : B.Charges)
      if (!C.isStored())
        Fill(C.Loops, C.InRing);
    if (is<role::Deliver>(B) && !B.ringCharge()) {
      Fill({}, true);
      Total += Times.empty(B.loops()).Seconds;
    }
    if (is<role::Sieve>(B) && isPumped(P.Batches[B.Charges.back().From]))
      Total += 2 * Times.gather(P.Batches[B.Charges.back().From].loops())
                       .front()
                       .Seconds;
    if (!isPumped(B))
      continue;
    const double Mixing = Times.guessMix(B.loops());
    const Millis Asked =
        B.Runs.empty() ? 0 : D.assay().Operations[B.Runs.front()].Time;
    Total += (B.In.isValid() || (!B.Runs.empty() && IsUrgent[B.Runs.front()])
                  ? UrgentWeight
                  : 1) *
             std::max(0.0, Mixing - static_cast<double>(Asked) / Second);
  }
  return Total;
}

/// By how many tracks each lane is too high for all to fit a wafer, if the
/// lowest lanes would.
double RingSizer::excessHeightOf(const SizedRing &S) const {
  const Length Room = LongestStack / D.assay().lanes();
  if (!Style.IsLane || Room < (2 * R.padTracks() + 3 * ValveLead) * R.pitch())
    return 0;
  Length Reach = 0;
  for (const Loop &L : S.Loops)
    Reach = std::max(Reach, reachOf(L, R));
  return static_cast<double>(
      std::max<Length>(0, divideUp(Reach + S.Ring.Y, R.pitch()) + ValveLead +
                              1 - Room / R.pitch()));
}

double RingSizer::costOf(const Packing &P, const SizedRing &S) const {
  int64_t Lines = OtherLines;
  for (const Loop &L : S.Loops)
    Lines += 1 + L.HasBypass + L.HasSieve;
  auto Above = [](int64_t Count, int64_t Most) {
    return static_cast<double>(std::max<int64_t>(0, Count - Most));
  };
  const int64_t Ports = Lines + FlowPorts;
  const double PerMix =
      secondsOf(P, S) / static_cast<double>(std::max<int64_t>(1, Mixes));
  return static_cast<double>(Lines) + PerMix / SecondsPerLine +
         std::max(0.0, PerMix - SlowMix) / SlowSecondsPerLine +
         TooHighCost * excessHeightOf(S) +
         UnusualCost * (Above(Lines, UsualLines) + Above(Ports, R.MostPorts)) +
         ForbiddenCost * (Above(Ports, D.Demanded.MostPorts.value_or(Ports)) +
                          Above(Lines, D.Demanded.MostInlets.value_or(Lines)));
}

SizedRing RingSizer::size(const Packing &P) const {
  SizedRing Best;
  std::optional<ptrdiff_t> Tried;
  // The longer a loop is against the ring, the more a bypass speeds it up.
  for (double Shortest : {HUGE_VAL, 1.5, 0.7, 0.3}) {
    Table<Loop> Loops;
    for (auto [Size, IsTrap, IsHeater] : zip(P.Sizes, P.IsTrap, P.IsHeater))
      Loops.add({"",
                 0,
                 Side::Top,
                 LeastSpan,
                 Size >= Shortest || IsTrap,
                 {},
                 IsTrap != 0,
                 IsHeater != 0});
    auto Bypasses = count_if(Loops, [](const Loop &L) { return L.HasBypass; });
    if (std::exchange(Tried, Bypasses) == Bypasses)
      continue;
    if (SizedRing S = settle(P, std::move(Loops), true); S.Cost < Best.Cost)
      Best = std::move(S);
  }
  return Best;
}

SizedRing RingSizer::improve(const Packing &P, SizedRing Start, int64_t Moves,
                             Random &Rng) const {
  enum Move { ToggleBypass, ChangeSide, SwapSides, Widen, Narrow, MoveCount };
  SizedRing Best = std::move(Start);
  for (; Moves > 0 && !Best.Loops.empty(); --Moves) {
    Table<Loop> Loops = Best.Loops;
    Loop &L = Loops[LoopId(Rng.below(Loops.size()))];
    switch (Rng.below(MoveCount)) {
    case ToggleBypass:
      L.HasBypass = !L.HasBypass;
      L.Span = LeastSpan;
      break;
    case ChangeSide:
      L.On = L.On == Side::Top ? Side::Bottom : Side::Top;
      break;
    case SwapSides:
      std::swap(L.On, Loops[LoopId(Rng.below(Loops.size()))].On);
      break;
    case Widen:
      L.Span += 2;
      break;
    default:
      for (Loop &Each : Loops)
        Each.Span = std::max(LeastSpan, Each.Span - 2 * Rng.below(2));
    }
    // Only a closed bypass sends all solids through a trap.
    if (any_of(Loops, [&](const Loop &Each) {
          return (Each.HasSieve && !Each.HasBypass) ||
                 (needsTop(Each, Style) && Each.On != Side::Top);
        }))
      continue;
    if (SizedRing S = settle(P, std::move(Loops), false); S.Cost < Best.Cost)
      Best = std::move(S);
  }
  return Best;
}
