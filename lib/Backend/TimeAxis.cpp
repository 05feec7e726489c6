//===- TimeAxis.cpp - The time axis of the schedule chart -----------------===//

#include "Backend/TimeAxis.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

/// A stretch is long from so many times the usual one on.
constexpr Millis LongPerUsual = 8;

/// The lengths of the runs of steps in which the same operations go on.
static std::vector<Millis> spellsOf(const Design &D) {
  std::vector<Millis> Stretches;
  for (const Step &S : D.Steps)
    if (!Stretches.empty() && !S.Running.empty() &&
        S.Running == (&S - 1)->Running && S.Flows.empty() && S.Tasks.empty() &&
        (&S - 1)->Tasks.empty())
      Stretches.back() += S.Time;
    else
      Stretches.push_back(S.Time);
  return Stretches;
}

TimeAxis::TimeAxis(const Design &D) : Knots{{0, 0}} {
  const std::vector<Millis> Stretches = spellsOf(D);
  std::vector<Millis> Sorted;
  copy_if(Stretches, std::back_inserter(Sorted),
          [](Millis Each) { return Each >= Second; });
  llvm::sort(Sorted);
  Millis Longest = Sorted.empty()
                       ? Second
                       : LongPerUsual * Sorted[(Sorted.size() - 1) / 4],
         End = 0, Drawn = 0;
  for (Millis Each : Stretches) {
    End += Each;
    Drawn += std::min(Each, Longest);
  }
  // A true axis is worth more, unless it would take most of the room.
  if (3 * Drawn > End)
    std::tie(Longest, Drawn) = std::pair(End, End);

  Millis Now = 0, Along = 0;
  auto AddKnot = [&] {
    if (Now != Knots.back().first)
      Knots.emplace_back(Now, static_cast<double>(Along) /
                                  static_cast<double>(Drawn));
  };
  for (Millis Each : Stretches) {
    if (Each > Longest) {
      AddKnot();
      Shortened.emplace_back(Now, Now + Each);
    }
    Now += Each;
    Along += std::min(Each, Longest);
    if (Each > Longest)
      AddKnot();
  }
  AddKnot();
}

double TimeAxis::positionOf(Millis Time) const {
  auto After = partition_point(
      drop_begin(Knots), [&](const auto &Knot) { return Knot.first < Time; });
  if (After == Knots.end())
    return 1;
  const auto [From, Start] = After[-1];
  return Start + (After->second - Start) * static_cast<double>(Time - From) /
                     static_cast<double>(After->first - From);
}

std::vector<std::pair<Millis, std::string>>
TimeAxis::ticks(double Apart) const {
  std::vector<std::pair<Millis, std::string>> Ticks;
  if (!Shortened.empty()) {
    std::vector<Millis> Times;
    auto Offer = [&](Millis Time) {
      if (none_of(Times, [&](Millis Other) {
            return std::abs(positionOf(Time) - positionOf(Other)) < Apart;
          }))
        Times.push_back(Time);
    };
    for_each(make_first_range(Knots), Offer);
    // Whole minutes between them, the roundest first.
    for (Millis Minutes : {60, 10, 5, 1})
      for (size_t I = 1; I != Knots.size(); ++I) {
        const Millis Every = Minutes * 60 * Second, From = Knots[I - 1].first,
                     To = Knots[I].first;
        if (!is_contained(Shortened, std::pair(From, To)) &&
            To - From < 100 * Every)
          for (Millis Time = (From / Every + 1) * Every; Time < To;
               Time += Every)
            Offer(Time);
      }
    llvm::sort(Times);
    for (Millis Time : Times)
      Ticks.emplace_back(Time, formatDuration(Time));
    return Ticks;
  }
  const Millis End = Knots.back().first;
  auto [Unit, Word] = End > 5 * 3600 * Second ? std::pair(3600 * Second, " h")
                      : End > 600 * Second    ? std::pair(60 * Second, " min")
                                              : std::pair(Second, " s");
  Millis Tick = Unit / 1000;
  for (int Step = 0; Tick * 14 < End; ++Step)
    Tick = Step % 3 == 1 ? Tick * 5 / 2 : Tick * 2;
  for (Millis Time = 0; Time <= End; Time += Tick)
    Ticks.emplace_back(Time, formatThousandths(Time * 1000 / Unit) + Word);
  return Ticks;
}
