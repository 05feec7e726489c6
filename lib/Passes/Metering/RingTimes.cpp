//===- RingTimes.cpp - How long fills and mixes take ----------------------===//

#include "Passes/Metering/RingTimes.h"
#include "IR/Library/RingCapacity.h"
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
/// What is left of a stream's stirring at each width of depth in a dead end.
constexpr double StubStirring = 0.04;
/// A mix runs until its unevenness has fallen by so many factors of e.
constexpr double MixFolds = 5.5, StubFolds = 3, StreakFolds = 3;
/// The ring past a closed bypass takes no part in a mix. So the mix runs for
/// the first of these shares of its time, the bypasses open for a moment, and
/// it runs for the second.
constexpr double BeforeOpening = 0.66, AfterOpening = 0.5;

RingTimes::Reach::Reach(Length Whole, Length Deep, const Rules &R)
    : Drawn(toMicrometres(Whole)), Volume(Drawn), Resistance(Drawn) {
  if (Deep == 0)
    return;
  Volume += toMicrometres(gainOf(Deep, R));
  Resistance -= toMicrometres(Deep) * (1 - 1 / R.deepConductanceRatio());
}

RingTimes::RingTimes(const Rules &R, Point Ring, RingStyle Style,
                     const Table<Loop> &Loops, Leads Outside, bool MayShutASide)
    : R(R), Loops(Loops), MayShutASide(MayShutASide),
      Top(Ring.X + 2 * Ring.Y, deepLengthOn(Side::Top, Ring, Loops, Style, R),
          R),
      Bottom(Ring.X, deepLengthOn(Side::Bottom, Ring, Loops, Style, R), R),
      Lead(toMicrometres(Outside.Resistance)),
      LeadVolume(toMicrometres(Outside.Volume)) {
  const double Depth = toMicrometres(R.FlowHeight),
               Channel = toMicrometres(R.FlowWidth),
               Valve = toMicrometres(R.ValveWidth),
               Viscosity = static_cast<double>(R.Viscosity) * 1e-6,
               Profile = R.roundsChannels() ? 24.0 / 35 : 1;
  Conductivity = Profile * Depth * Depth *
                 static_cast<double>(R.DrivePressure) / (12 * Viscosity);
  PumpSpeed =
      SlowRate * toMicrometres(pumpValveLength(R)) * R.strokesPerSecond();
  StubShare = Valve * static_cast<double>(Loops.size() + 1) /
              toMicrometres(ringCapacity(Ring, Loops, Style, R));
  const double Widths =
      1 + std::max(1.0, (toMicrometres(R.pitch()) - (Channel + Valve) / 2) /
                            Channel);
  StubWash = Valve / 2 / std::pow(StubStirring, Widths);
  Detours.reserve(Loops.size());
  for (const Loop &L : Loops)
    Detours.emplace_back(L, Style, R);
}

static double inParallel(double A, double B) { return A * B / (A + B); }

RingTimes::Detour::Detour(const Loop &L, RingStyle Style, const Rules &R)
    : Slowest(), Past(L.Span * R.pitch(),
                      Style.IsDeep ? L.Span * R.pitch() - neckOf(L, R) : 0, R) {
  // From the ring to the first fork and back, and from one fork to the next.
  const Length ToFork = 2 * forkRowOf(L) * R.pitch();
  const Reach Stems(ToFork, Style.IsDeep ? R.FlowWidth : 0, R),
      Header(2 * R.pitch(), Style.IsDeep ? 2 * R.pitch() : 0, R);
  SmallVector<Reach> Ways;
  for (Length Each : branchesOf(L, R))
    Ways.emplace_back(Each, Style.IsDeep ? Each : 0, R);
  // The resistance of each branch together with those inside it.
  SmallVector<double> Onwards(Ways.size(), Ways.back().Resistance);
  for (size_t I = Ways.size() - 1; I-- != 0;)
    Onwards[I] =
        inParallel(Ways[I].Resistance, Header.Resistance + Onwards[I + 1]);
  Drawn = toMicrometres(L.Size + 2 * R.pitch());
  Volume = toMicrometres(capacityOf(L, Style, R) + 2 * R.pitch());
  Resistance = Stems.Resistance + Onwards.front();
  double Arriving = 1, Before = Stems.Volume;
  for (size_t I = 0; I != Ways.size(); ++I) {
    const double Share = Arriving * Onwards[I] / Ways[I].Resistance;
    Branches.push_back(
        {Ways[I].Drawn + Stems.Drawn, Share, Before + Ways[I].Volume / Share});
    Slowest = Branches.back().Delay > Slowest.Delay ? Branches.back() : Slowest;
    Arriving -= Share;
    Before += I + 1 != Ways.size() ? Header.Volume / Arriving : 0;
  }
}

double RingTimes::addedBy(LoopId L, bool ClosesBypasses, double Sieve) const {
  const Detour &Own = Detours[L];
  return (Own.Resistance + Loops[L].HasSieve * (Sieve + Fluid.Bed)) *
             (ClosesBypasses && Loops[L].HasBypass ? 1 : Own.share()) -
         Own.Past.Resistance;
}

RingTimes::Speeds RingTimes::speedsOf(const Pour &P) const {
  double Over = Top.Resistance, Under = Bottom.Resistance;
  for (LoopId L : P.Loops)
    (Loops[L].On == Side::Top ? Over : Under) +=
        addedBy(L, P.ClosesBypasses, /*Sieve=*/0);
  const double Across = !P.Shut               ? inParallel(Over, Under)
                        : P.Shut == Side::Top ? Under
                                              : Over,
               Speed = Conductivity / (Lead + Across);
  Speeds Result{Speed * Across / Over, Speed * Across / Under, 0};
  // Loops in series are passed one after another, and those beside the ring all
  // at once.
  for (auto [Each, Along, Passing] :
       {std::tuple(Side::Top, Top.Volume, Result.Top),
        std::tuple(Side::Bottom, Bottom.Volume, Result.Bottom)}) {
    double Beside = 0;
    for (LoopId L : P.Loops) {
      const Detour &Own = Detours[L];
      const double Packed = Loops[L].HasSieve * Fluid.Bed / Own.Past.Resistance;
      if (Loops[L].On == Each && P.ClosesBypasses && Loops[L].HasBypass)
        Along += Own.Slowest.Delay;
      else if (Loops[L].On == Each)
        Beside = std::max(Beside, Own.Slowest.Delay / Own.share() +
                                      Own.Slowest.Delay * Packed);
    }
    if (P.Shut != Each)
      Result.Transit = std::max(Result.Transit, (Along + Beside) / Passing);
  }
  Result.Transit += LeadVolume / Speed;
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
  return std::max({LeastFill, FillVolumes * S.Transit,
                   std::log(StubShare / Residue) * StubWash /
                       (SlowRate * std::min(S.Top, S.Bottom))});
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

std::vector<Pour> RingTimes::fillInTurn(ArrayRef<LoopId> Filled,
                                        double Residue) const {
  std::vector<Pour> Pours = fill(Filled, std::nullopt);
  append_range(Pours, fill({}, Residue));
  return Pours;
}

RingTimes RingTimes::primed() const {
  RingTimes Primed = *this;
  Primed.LeadVolume = 0;
  return Primed;
}

RingTimes RingTimes::with(const Medium &Other) const {
  RingTimes Changed = *this;
  Changed.Conductivity *= Fluid.Viscosity / Other.Viscosity;
  Changed.Fluid = Other;
  return Changed;
}

RingTimes RingTimes::gentle(Millis Least) const {
  RingTimes Gentle = *this;
  Gentle.LeastPhase = Least;
  return Gentle;
}

double RingTimes::ventTime(const Pour &P) const {
  // The excess drains as heat would from a rod with one cold end, which is the
  // sum of all that is open to it.
  constexpr double Folds = 5;
  double Resistance = Lead + Top.Resistance,
         Capacity = Lead + Top.Drawn + Bottom.Drawn + LeadVolume;
  for (LoopId L : P.Loops) {
    Resistance += Detours[L].Resistance + Loops[L].HasSieve * Fluid.Bed;
    Capacity += Detours[L].Drawn;
  }
  const double Swelling =
      std::pow(toMicrometres(R.FlowWidth), 2) / R.channelSection() *
      static_cast<double>(R.DrivePressure) / static_cast<double>(R.Stiffness);
  return Folds * 4 / (numbers::pi * numbers::pi) * Swelling * Resistance *
         Capacity / Conductivity;
}

double RingTimes::timeToDraw(double Capacity) const {
  const Speeds S = speedsOf({});
  return Capacity / (S.Top + S.Bottom);
}

Stir RingTimes::stir(ArrayRef<LoopId> Joined, bool ClosesBypasses,
                     double Seconds) const {
  if (!LeastPhase)
    return {ClosesBypasses, Seconds};
  // A closed sieve resists as much as this many valves' length of open channel.
  constexpr double SieveLengths = 10;
  double Resistance = Top.Resistance + Bottom.Resistance;
  for (LoopId L : Joined)
    Resistance +=
        addedBy(L, ClosesBypasses, SieveLengths * toMicrometres(R.ValveWidth));
  // A pump that was measured to move little may be near stalling, so it gets no
  // quicker.
  const double MostSpeed = Conductivity / Resistance *
                           static_cast<double>(R.PumpHead) /
                           static_cast<double>(R.DrivePressure),
               Stroke =
                   toMicrometres(pumpValveLength(R)) *
                   std::max(1.0, static_cast<double>(R.PumpEfficiency) / 1000);
  const Millis Unstalled =
                   std::llround(std::ceil(Stroke / MostSpeed / PumpPhases *
                                          static_cast<double>(R.TimeMargin))),
               Phase = std::max(*LeastPhase,
                                divideUp(Unstalled, R.TimeStep) * R.TimeStep);
  return {ClosesBypasses,
          Seconds * static_cast<double>(Phase) /
              static_cast<double>(R.PumpPhase),
          Phase == R.PumpPhase ? 0 : Phase};
}

Pour RingTimes::empty(ArrayRef<LoopId> Emptied) const {
  return through(Emptied, DeliveryVolumes, 1);
}

double RingTimes::solveEvening(ArrayRef<LoopId> Joined,
                               bool ClosesBypasses) const {
  Way Plain{Top.Drawn + Bottom.Drawn, 1, Top.Volume + Bottom.Volume};
  SmallVector<Fork> Ring;
  for (LoopId L : Joined) {
    const Detour &Own = Detours[L];
    Plain = {Plain.Length - Own.Past.Drawn, 1, Plain.Delay - Own.Past.Volume};
    Fork &Ways = Ring.emplace_back(Own.Branches);
    if (ClosesBypasses && Loops[L].HasBypass)
      continue;
    for (Way &W : Ways)
      W = {W.Length, W.Share * Own.share(), W.Delay / Own.share()};
    Ways.push_back(
        {Own.Past.Drawn, 1 - Own.share(), Own.Past.Volume / (1 - Own.share())});
  }
  Ring.push_back({Plain});
  return eveningLength(Ring);
}

double RingTimes::guessEvening(ArrayRef<LoopId> Joined,
                               bool ClosesBypasses) const {
  double Total = Top.Volume + Bottom.Volume, Drawn = Top.Drawn + Bottom.Drawn,
         Slowest = 0, Spread = 0;
  for (LoopId L : Joined) {
    const Detour &Own = Detours[L];
    Total += Own.Volume;
    Drawn += Own.Drawn;
    const double Share = ClosesBypasses && Loops[L].HasBypass ? 1 : Own.share();
    double Squares = 0;
    for (const Way &W : Own.Branches)
      Squares += W.Share * W.Delay * W.Delay;
    Spread += std::max(0.0, Squares / Share - Own.Volume * Own.Volume);
    Slowest = std::max(Slowest, Own.Slowest.Delay / Share);
  }
  // Fitted to the solved lengths of random protocols; most are within a factor
  // of two. The second term is the longest wave, damped by the delays'
  // variance.
  constexpr double Fit = 0.45;
  return std::max(Fit * std::sqrt(Total * std::sqrt(Total * Slowest)),
                  Total * Total * Total /
                      (2 * numbers::pi * numbers::pi *
                       (Spread + 2 * Smear * Total * Total / Drawn)));
}

std::vector<Stir> RingTimes::mixWith(ArrayRef<LoopId> Joined,
                                     Evener Evening) const {
  auto TimeWith = [&](bool ClosesBypasses) {
    return std::max(MixFolds * (this->*Evening)(Joined, ClosesBypasses),
                    StubFolds * StubWash) /
           PumpSpeed;
  };
  double Moment = 0;
  for (LoopId L : Joined)
    if (Loops[L].HasBypass)
      Moment = std::max(
          {Moment, 1.0, DeliveryVolumes * Detours[L].Past.Volume / PumpSpeed});
  const double Open = TimeWith(false),
               Closed = Moment == 0 ? Open : TimeWith(true);
  const Stir Whole = stir(Joined, false, Open),
             Opening = stir(Joined, false, Moment);
  if (Moment == 0 ||
      Whole.Seconds <=
          stir(Joined, true, (BeforeOpening + AfterOpening) * Closed).Seconds +
              Opening.Seconds)
    return {Whole};
  return {stir(Joined, true, BeforeOpening * Closed), Opening,
          stir(Joined, true, AfterOpening * Closed)};
}

std::vector<Stir> RingTimes::mix(ArrayRef<LoopId> Joined) const {
  std::vector<Stir> Stirs = mixWith(Joined, &RingTimes::solveEvening);
  // Pumping draws the fluids out into streaks, which only diffusion can blend.
  if (Fluid.Diffusion != 0)
    Stirs.back().Seconds = std::max(
        Stirs.back().Seconds,
        StreakFolds * std::pow(toMicrometres(R.FlowWidth) / numbers::pi, 2) /
            Fluid.Diffusion);
  return Stirs;
}

double RingTimes::guessMix(ArrayRef<LoopId> Joined) const {
  double Total = 0;
  for (const Stir &Each : mixWith(Joined, &RingTimes::guessEvening))
    Total += Each.Seconds;
  return Total;
}

std::vector<Stir> RingTimes::gather(ArrayRef<LoopId> Joined) const {
  constexpr double Laps = 3;
  double Lap = Top.Volume + Bottom.Volume, Beside = 0, Moment = 1;
  for (LoopId L : Joined) {
    const Detour &Own = Detours[L];
    Lap += Loops[L].HasBypass ? Own.Slowest.Delay : 0;
    Beside = std::max(Beside,
                      Loops[L].HasBypass ? 0 : Own.Slowest.Delay / Own.share());
    Moment = std::max(Moment, DeliveryVolumes * Own.Past.Volume / PumpSpeed);
  }
  const double Seconds =
      std::max(Laps * (Lap + Beside), StubFolds * StubWash / 2) / PumpSpeed;
  return {stir(Joined, true, Seconds), stir(Joined, false, Moment),
          stir(Joined, true, Seconds)};
}
