//===- SiliconeLimits.cpp - Whether it works in silicone ------------------===//

#include "Analysis/Physics/SiliconeLimits.h"
#include "Analysis/Heating.h"
#include "Analysis/Hydraulics/Hydraulics.h"
#include "Analysis/Physics/Drying.h"
#include "Analysis/Physics/LineDelays.h"
#include "Analysis/Readings.h"
#include "Analysis/Transport/Compositions.h"

using namespace llvm;
using namespace mfdc;

constexpr double MostSwelling = 0.02, MostLaneSpread = 1.2;

static std::string asPercent(double Part) {
  return formatRounded(100 * Part, 2) + "%";
}
static std::string inMillis(double Seconds) {
  return std::to_string(std::llround(std::ceil(Seconds * Second))) + " ms";
}
static std::string stepNumber(size_t Index) {
  return "step " + std::to_string(Index + 1);
}

void SiliconeLimits::judgeFluids(AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  const Outcome &Run = Analyses.get<Compositions>().Nominal;
  Head = Run.PumpHead.Value / Kilopascal;
  if (const std::string Figure = formatRounded(*Head, 2) + " kPa";
      Run.PumpHead.Value > static_cast<double>(D.Deck.PumpHead))
    Unmet.push_back({PumpHead, D.Steps[Run.PumpHead.Step].Loc,
                     "the pump works against " + Figure + " in " +
                         stepNumber(Run.PumpHead.Step) +
                         ", and would stall above " +
                         formatThousandths(D.Deck.PumpHead) + " kPa",
                     "the pump works against " + Figure});
  // Timed metering takes no share from a stretch's volume.
  if (D.Protocol && D.assay().Meters == Metering::Geometric)
    Swollen = Run.Swelling.Value;
  if (Swollen > MostSwelling)
    Unmet.push_back({Swelling, D.Steps[Run.Swelling.Step].Loc,
                     "a stretch is sealed under pressure, and brings " +
                         asPercent(*Swollen) +
                         " more or less than the rest to the mix in " +
                         stepNumber(Run.Swelling.Step),
                     "swelling is " + asPercent(*Swollen)});

  const double Most = mostWaterLost(Analyses.get<Heating>().HotTime != 0);
  Lost = 0;
  for (double Each : Run.WaterLost)
    Lost = std::max(*Lost, Each);
  const auto First =
      find_if(Run.WaterLost, [&](double Each) { return Each > Most; });
  if (First == Run.WaterLost.end())
    return;
  const Operation &Op =
      D.operations()[OperationId(First - Run.WaterLost.begin())];
  const std::string Amount =
      *Lost > 0.99
          ? "all"
          : formatRounded(100 * *Lost, *Lost < 1.1 * Most ? 3 : 2) + "%";
  Unmet.push_back(
      {WaterLost, Op.Loc,
       "by the end of " + Op.describe() + ", over " + asPercent(Most) +
           " of its water has left through the silicone, and the "
           "driest fluid loses " +
           (*Lost > 0.99 ? "all of it" : Amount) +
           (any_of(D.sections(), [](const Section &S) { return S.If; })
                ? " if each 'if' takes the way that dries it most"
                : ""),
       Amount + " of a fluid's water is lost"});
}

void SiliconeLimits::judgeAlignment(AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  const auto [Error, Of] = Analyses.get<Compositions>().Misaligned;
  Misaligned = Error;
  if (Of.isValid() &&
      Error > toleranceOf(D, Analyses.get<Recipes>().OfOperands[Of]))
    Unmet.push_back({Misalignment, D.operations()[Of].Loc,
                     "if the layers are " + formatLength(D.Deck.Misalignment) +
                         " out of line, a share of " +
                         D.operations()[Of].describe() + " is " +
                         asPercent(Error) + " off",
                     "misalignment moves a share by " + asPercent(Error)});
}

void SiliconeLimits::judgeReadings(AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  for (OperationId Id : D.operations().ids()) {
    if (!D.operations()[Id].isRead())
      continue;
    const ReadingPlace Place = readingPlaceOf(Analyses, Id);
    const double Depth = Place.LightPath;
    LightPath = std::min(LightPath.value_or(Depth), Depth);
    if (Place.IsDeep)
      continue;
    const std::string Figure = formatRounded(Depth, 2) + " um";
    return Unmet.push_back({ShallowReading, D.operations()[Id].Loc,
                            D.operations()[Id].describe() +
                                " is read through only " + Figure +
                                " of liquid",
                            "a reading has a light path of " + Figure});
  }
}

void SiliconeLimits::judgeLines(AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  const LineDelays &Delays = Analyses.get<LineDelays>();
  SlowestLine = Delays.slowestOf(D.Controls.ids());
  auto Require = [&](Limit Of, size_t Index, ControlId Line, double Delay,
                     Millis Given, StringRef What) {
    if (Delay * Second > static_cast<double>(Given) &&
        none_of(Unmet, [&](const Shortfall &S) { return S.Of == Of; }))
      Unmet.push_back({Of, D.Steps[Index].Loc,
                       "control line " + quote(D.Controls[Line].Name) +
                           " needs " + inMillis(Delay) + " in " +
                           stepNumber(Index) + ", and " + What.str() + " " +
                           formatTime(Given),
                       Of == PumpPhase ? "the pump is too quick for its lines"
                                       : "valves get too little time"});
  };
  Table<char, ControlNet> Before(D.Controls.size(), true);
  for (size_t I = 0; I != D.Steps.size(); ++I) {
    const Step &S = D.Steps[I];
    for (const std::vector<ControlId> &Pump : S.Cycling)
      for (ControlId Line : Pump)
        Require(PumpPhase, I, Line, Delays.OfNet[Line], D.pumpPhaseOf(S),
                "a phase of its pump lasts");
    Table<char, ControlNet> Now(D.Controls.size());
    for (ControlId Line : S.Pressurised)
      Now[Line] = true;
    const bool SomeOpen = any_of(D.Controls.ids(), [&](ControlId Line) {
      return Before[Line] && !Now[Line];
    });
    for (ControlId Line : D.Controls.ids()) {
      const double Needed =
          Now[Line] != Before[Line] ? DelaysToSettle * Delays.OfNet[Line] : 0;
      Require(Switching, I, Line, Needed, S.Time, "the step lasts");
      if (SomeOpen && Now[Line])
        Require(Switching, I, Line, Needed, D.switchingTime(),
                "other valves open after");
    }
    Before = std::move(Now);
  }
}

SiliconeLimits::SiliconeLimits(AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  if (D.Protocol) {
    judgeFluids(Analyses);
    judgeReadings(Analyses);
  }
  if (D.Protocol && D.assay().Meters == Metering::Geometric)
    judgeAlignment(Analyses);
  if (!D.hasExits())
    judgeLines(Analyses);
  if (D.Protocol || D.banks().empty())
    return;
  const RunFigures &Run = Analyses.get<RunFigures>();
  Spread = Run.LaneSpread;
  if (const std::string Figure = "one lane gets " + formatRounded(*Spread, 3) +
                                 " times the flow of another";
      Spread > MostLaneSpread)
    Unmet.push_back(
        {LaneSpread,
         find_if(D.Groups,
                 [](const Group &G) { return G.Kind == GroupKind::Parallel; })
             ->Loc,
         Figure + " in " + stepNumber(Run.MostUneven), Figure});
}
