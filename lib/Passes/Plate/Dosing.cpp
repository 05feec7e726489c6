//===- Dosing.cpp - Any dose, from rounds of one size ---------------------===//

#include "Passes/Plate/Dosing.h"
#include <cmath>
#include <map>
#include <set>

using namespace llvm;
using namespace mfdc;

constexpr unsigned MostRounds = 80;
/// What the digits may add to the error of a share, and of one below Small.
constexpr double Tolerance = 0.02, ToleranceOfSmall = 0.04, Small = 1e-3;
/// What a well with no diluent may get of it.
constexpr double MostStray = 5e-4;

using Recipe = std::vector<WellStage::Portion>;
/// The stocks that may be dosed in each round of a cycle. With no cycle, any
/// may be dosed in any round.
using Cycle = std::vector<std::set<OperationId>>;

OperationId mfdc::diluentOf(const WellStage &Mix) {
  std::map<OperationId, double> Totals;
  for (const Recipe &Own : Mix.Portions)
    for (auto [Input, Share] : Own)
      Totals[Input] += Share;
  return std::max_element(Totals.begin(), Totals.end(), less_second())->first;
}

/// Stocks that meet in a well take turns. The digits of each then depend on its
/// own dose alone, so whole rows and columns get it at once.
static Cycle cycleOf(const std::set<Recipe> &Recipes, OperationId Diluent) {
  std::map<OperationId, std::set<OperationId>> Meets;
  for (const Recipe &Own : Recipes)
    for (OperationId Stock : make_first_range(Own))
      if (Stock != Diluent)
        for (OperationId Other : make_first_range(Own))
          Meets[Stock].insert(Other);
  Cycle Turns(1);
  for (const auto &Entry : Meets) {
    auto Free = find_if(Turns, [&](const std::set<OperationId> &Turn) {
      return none_of(Entry.second,
                     [&](OperationId Other) { return Turn.count(Other); });
    });
    (Free == Turns.end() ? Turns.emplace_back() : *Free).insert(Entry.first);
  }
  return Turns;
}

/// The input of each round for one well, if those give its shares.
static std::optional<std::vector<OperationId>>
digitsOf(const Recipe &Wanted, OperationId Diluent, const Cycle &Turns,
         unsigned Count, double Replaced) {
  std::map<OperationId, double> Left(Wanted.begin(), Wanted.end());
  const bool IsDiluted = Left.count(Diluent);
  std::vector<OperationId> Digits(Count + 1);
  Digits.front() = IsDiluted ? Diluent : Wanted.front().first;
  Left[Digits.front()] -= std::pow(1 - Replaced, Count);
  double Weight = Replaced;
  for (unsigned Age = 0; Age != Count; ++Age, Weight *= 1 - Replaced) {
    OperationId &Digit = Digits[Count - Age] = Diluent;
    if (Turns.empty())
      Digit = std::max_element(Left.begin(), Left.end(), less_second())->first;
    else
      for (auto [Stock, Share] : Left) {
        // A stock rounds to the least of its own digits.
        const unsigned Oldest = Count - 1 - (Count - 1 - Age) % Turns.size();
        if (Turns[Age % Turns.size()].count(Stock) &&
            Share >= Weight - Replaced * std::pow(1 - Replaced, Oldest) / 2)
          Digit = Stock;
      }
    Left[Digit] -= Weight;
  }
  if (!IsDiluted && -Left[Diluent] > MostStray)
    return std::nullopt;
  for (auto [Input, Share] : Wanted)
    if (std::abs(Left[Input]) >
        Share * (Share < Small ? ToleranceOfSmall : Tolerance))
      return std::nullopt;
  return Digits;
}

static std::optional<Rounds> tryRounds(const WellStage &Mix,
                                       OperationId Diluent, const Cycle &Turns,
                                       unsigned Count, double Replaced) {
  Rounds All(Count + 1);
  for (const Recipe &Own : Mix.Portions) {
    const auto Digits = digitsOf(Own, Diluent, Turns, Count, Replaced);
    if (!Digits)
      return std::nullopt;
    for (auto [Round, Digit] : zip(All, *Digits))
      Round.push_back(Digit);
  }
  return All;
}

std::optional<Rounds> mfdc::planRounds(const WellStage &Mix, double Replaced) {
  const OperationId Diluent = diluentOf(Mix);
  Cycle Turns = cycleOf({Mix.Portions.begin(), Mix.Portions.end()}, Diluent);
  for (bool TakesTurns : {true, false})
    for (unsigned Count = 1; Count <= MostRounds; ++Count)
      for (size_t First = 0; First != (TakesTurns ? Turns.size() : 1);
           ++First) {
        if (auto Found = tryRounds(Mix, Diluent, TakesTurns ? Turns : Cycle(),
                                   Count, Replaced))
          return Found;
        std::rotate(Turns.begin(), Turns.begin() + 1, Turns.end());
      }
  return std::nullopt;
}
