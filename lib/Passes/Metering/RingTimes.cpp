//===- RingTimes.cpp - How long fills and mixes take ----------------------===//

#include "Passes/Metering/RingTimes.h"
#include "IR/Library/LoopRing.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

/// A channel's edges flush slowly, so a fill runs this many volumes and
/// seconds.
constexpr double FillVolumes = 10, LeastFill = 8;
/// Any more would only dilute what an outlet receives.
constexpr double DeliveryVolumes = 4;
/// The share of their nominal rate at which flows and pumps still do their job.
constexpr double SlowRate = 0.5;
/// The length over which laminar flow smears a front.
constexpr double Smear = 300;
/// A mix runs until its unevenness has fallen by so many factors of e.
constexpr double MixFolds = 5, StubFolds = 3;
/// The ring past a closed bypass takes no part in a mix. So the mix runs for
/// the first of these shares of its time, the bypasses open for a moment, and
/// it runs for the second.
constexpr double BeforeOpening = 0.66, AfterOpening = 0.5;

RingTimes::RingTimes(const Rules &R, Point Ring, const Table<Loop> &Loops,
                     Length Lead, bool MayShutASide)
    : Loops(Loops), MayShutASide(MayShutASide), Pitch(toMicrometres(R.pitch())),
      Width(toMicrometres(Ring.X)), Height(toMicrometres(Ring.Y)),
      Lead(toMicrometres(Lead)) {
  const double Depth = toMicrometres(R.FlowHeight),
               Channel = toMicrometres(R.FlowWidth),
               Valve = toMicrometres(R.ValveWidth),
               Viscosity = static_cast<double>(R.Viscosity) * 1e-6,
               Profile = R.roundsChannels() ? 24.0 / 35 : 1;
  Conductivity = Profile * Depth * Depth *
                 static_cast<double>(R.DrivePressure) / (12 * Viscosity);
  PumpSpeed = SlowRate * toMicrometres(pumpValveLength(R)) * Second /
              static_cast<double>(PumpPhases * R.PumpPhase);
  StubShare = Valve * static_cast<double>(Loops.size() + 1) /
              toMicrometres(ringCapacity(Ring, Loops.size(), R));
  // A stream stirs a dead end less by e to the pi for each width of its depth.
  const double Widths =
      1 + std::max(1.0, (Pitch - (Channel + Valve) / 2) / Channel);
  StubWash = Valve / 2 * std::exp(numbers::pi * Widths) * 1.17;
}

double RingTimes::wayThrough(LoopId L) const {
  return toMicrometres(Loops[L].Size) + 2 * Pitch;
}

double RingTimes::wayPast(LoopId L) const { return Loops[L].Span * Pitch; }

static double inParallel(double A, double B) { return A * B / (A + B); }

RingTimes::Speeds RingTimes::speedsOf(const Pour &P) const {
  auto IsInSeries = [&](LoopId L) {
    return P.ClosesBypasses && Loops[L].HasBypass;
  };
  double Top = Width + 2 * Height, Bottom = Width;
  for (LoopId L : P.Loops)
    (Loops[L].On == Side::Top ? Top : Bottom) +=
        (IsInSeries(L) ? wayThrough(L)
                       : inParallel(wayThrough(L), wayPast(L))) -
        wayPast(L);
  const double Across = !P.Shut               ? inParallel(Top, Bottom)
                        : P.Shut == Side::Top ? Bottom
                                              : Top,
               Speed = Conductivity / (Lead + Across);
  Speeds Result{Speed * Across / Top, Speed * Across / Bottom, 0};
  if (!P.Shut)
    Result.Transit = std::max(Top / Result.Top, Bottom / Result.Bottom);
  for (LoopId L : P.Loops) {
    auto [Way, Passing] = Loops[L].On == Side::Top
                              ? std::pair(Top, Result.Top)
                              : std::pair(Bottom, Result.Bottom);
    if (!IsInSeries(L))
      Way += wayThrough(L) * (1 + wayThrough(L) / wayPast(L));
    Result.Transit = std::max(Result.Transit, Way / Passing);
  }
  Result.Transit += Lead / 2 / Speed;
  return Result;
}

Pour RingTimes::through(ArrayRef<LoopId> Open, double Volumes,
                        double Least) const {
  Pour P{Open.vec(), true, {}, 0};
  Side First = Loops[Open.front()].On;
  if (MayShutASide &&
      all_of(Open, [&](LoopId L) { return Loops[L].On == First; }))
    P.Shut = First == Side::Top ? Side::Bottom : Side::Top;
  P.Seconds = std::max(Least, Volumes * speedsOf(P).Transit);
  return P;
}

double RingTimes::flushTime(double Residue) const {
  const Speeds S = speedsOf({});
  return std::max(
      {LeastFill, FillVolumes * S.Transit,
       std::log(StubShare / Residue) * StubWash / (SlowRate * S.Top)});
}

static double secondsOf(ArrayRef<Pour> Pours) {
  double Total = 0;
  for (const Pour &P : Pours)
    Total += P.Seconds;
  return Total;
}

std::vector<Pour> RingTimes::fill(ArrayRef<LoopId> Filled,
                                  std::optional<double> Residue) const {
  // Loops in series slow each other, so long ones are quicker one by one.
  std::vector<Pour> Pours;
  for (const LoopId &L : Filled)
    Pours.push_back(through(L, FillVolumes, LeastFill));
  if (Filled.size() > 1)
    if (Pour Together = through(Filled, FillVolumes, LeastFill);
        Together.Seconds < secondsOf(Pours))
      Pours = {Together};
  if (!Residue)
    return Pours;
  Pours.push_back({{}, false, {}, flushTime(*Residue)});

  // What short loops held is gone early, so they can be filled with the ring.
  Pour AtOnce{Filled.vec(), false, {}, 0};
  const double Transit = speedsOf(AtOnce).Transit;
  AtOnce.Seconds = std::max(FillVolumes * Transit,
                            Transit / SlowRate + Pours.back().Seconds);
  return AtOnce.Seconds < secondsOf(Pours) ? std::vector{AtOnce} : Pours;
}

Pour RingTimes::empty(ArrayRef<LoopId> Emptied) const {
  return through(Emptied, DeliveryVolumes, 1);
}

double RingTimes::mixTime(ArrayRef<LoopId> Joined, bool ClosesBypasses) const {
  double Lap = 2 * (Width + Height), Total = Lap, Slowest = 0;
  for (LoopId L : Joined) {
    Total += wayThrough(L);
    Lap += ClosesBypasses && Loops[L].HasBypass ? wayThrough(L) : 0;
  }
  for (LoopId L : Joined) {
    if (ClosesBypasses && Loops[L].HasBypass)
      continue;
    // A loop beside the ring trades its fluid once in each turnover. That evens
    // it out the more, the smaller it is and the more its flow smears.
    const double Own = wayThrough(L), Rest = (Total - Own) / Own,
                 Turnover = Own * (1 + Own / wayPast(L)) / PumpSpeed,
                 FoldsPerTurnover =
                     std::log(std::hypot(1, 5 * Rest)) + 25 * Smear / Own;
    Slowest = std::max(Slowest, (MixFolds + std::log(std::max(1.0, Rest / 2))) *
                                    Turnover / FoldsPerTurnover);
  }
  // Around a lap, the longest wave of unevenness is the last to be smeared out.
  const double Wave = 2 * numbers::pi / Lap;
  return std::max({Slowest, MixFolds / (PumpSpeed * Smear * Wave * Wave),
                   StubFolds * StubWash / PumpSpeed});
}

std::vector<Stir> RingTimes::mix(ArrayRef<LoopId> Joined) const {
  const double Open = mixTime(Joined, false), Closed = mixTime(Joined, true);
  double Moment = 0;
  for (LoopId L : Joined)
    if (Loops[L].HasBypass)
      Moment =
          std::max({Moment, 1.0, DeliveryVolumes * wayPast(L) / PumpSpeed});
  if (Open <= (BeforeOpening + AfterOpening) * Closed + Moment)
    return {{false, Open}};
  return {{true, BeforeOpening * Closed},
          {false, Moment},
          {true, AfterOpening * Closed}};
}
