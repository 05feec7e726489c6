//===- AssayOutput.cpp - Assays in words ----------------------------------===//

#include "Analysis/ControlFlow.h"
#include "Analysis/Hydraulics/Hydraulics.h"
#include "Analysis/Metrics.h"
#include "Analysis/Readings.h"
#include "Analysis/Sites.h"
#include "Analysis/TimeBound.h"
#include "Analysis/Transport/Compositions.h"
#include "Analysis/Waits.h"
#include "Backend/Describe.h"
#include "Backend/Kinds/Outputs.h"
#include "Backend/Viewer/Steps.h"
#include "IR/Library/LoopRing.h"
#include "IR/Library/PlateLayout.h"
#include "Support/Wording.h"
#include "llvm/ADT/SetVector.h"
#include <cmath>
#include <set>

using namespace llvm;
using namespace mfdc;

void AssayOutput::addMetrics(AnalysisManager &Analyses, JsonWriter &J) const {
  ValvedOutput::addMetrics(Analyses, J);
  const TimeBound &Bound = Analyses.get<TimeBound>();
  J.thousandths("assay_s", makespan(Analyses));
  J.thousandths("lower_bound_s", Bound.value());
  J.thousandths("critical_path_s", Bound.CriticalPath);
  J.thousandths("device_load_s", Bound.DeviceLoad);
}

void AssayOutput::reportFluids(AnalysisManager &Analyses, JsonWriter &J) const {
  const Design &D = Analyses.design();
  J.attributeArray("delays", [&] {
    for (const Task &T : D.assay().Tasks)
      if (T.Delay != 0)
        J.object([&] {
          J.attribute("task", T.Name);
          J.attribute("action", describeTask(D, T));
          J.thousandths("start", T.Start);
          J.thousandths("delay", T.Delay);
        });
  });
  const Assay &A = D.assay();
  const Compositions &Simulated = Analyses.get<Compositions>();
  J.attribute("metering", keyword(A.Meters));
  J.attributeObject("simulation", [&] {
    J.estimate("share_error", Simulated.ShareError);
    J.estimate("drift", Simulated.Drift);
    J.estimate("stray", Simulated.Stray);
  });
  J.attributeArray("readings", [&] {
    for (OperationId Id : A.Operations.ids()) {
      const Operation &Op = A.Operations[Id];
      if (!Op.isRead())
        continue;
      const ReadingPlace Place = readingPlaceOf(Analyses, Id);
      for (unsigned Round = 0; Round != A.timesOf(Op.In); ++Round)
        J.object([&] {
          J.attribute("id", Op.nameIn(Round));
          J.attribute("site", D.nameOf(Place.Site));
          J.thousandths("at", {Place.At.X, Place.At.Y});
          J.estimate("light_path_um", Place.LightPath);
        });
    }
  });
  if (const std::vector<ThingCount> Counts = countsOf(Analyses);
      !Counts.empty())
    J.attributeArray("counts", [&] {
      for (const ThingCount &C : Counts)
        J.object([&] {
          J.attribute("id", A.Operations[C.In].Name);
          J.attribute("input", A.Operations[C.Of].Name);
          J.estimate("count", C.Things);
        });
    });
  J.attributeArray("compositions", [&] {
    for (OperationId Id : A.Operations.ids())
      for (unsigned Round = 0; !A.Operations[Id].isInput() &&
                               Round != A.timesOf(A.Operations[Id].In);
           ++Round)
        J.object([&] {
          J.attribute("id", A.Operations[Id].nameIn(Round));
          J.attributeObject("inputs", [&] {
            for (const auto &[Input, Share] : Simulated.foundIn(Id, Round))
              J.estimate(A.Operations[Input].Name, Share);
          });
        });
  });
}

/// A row lists so many operations, and counts the rest.
constexpr size_t MostListed = 8;

/// Adds a row for each of the first few Lines, and counts the rest.
static void summariseList(StringRef Heading, ArrayRef<std::string> Lines,
                          Summary &Rows) {
  for (const std::string &Line : Lines.take_front(MostListed))
    Rows.emplace_back(&Line == Lines.data() ? Heading : "", Line);
  if (Lines.size() > MostListed)
    Rows.emplace_back("", "and " + std::to_string(Lines.size() - MostListed) +
                              " more; see the report and the program");
}

/// The rounds of a loop often have one name.
static std::vector<std::string> distinct(ArrayRef<std::string> Lines) {
  return SetVector<std::string, std::vector<std::string>,
                   std::set<std::string>>(Lines.begin(), Lines.end())
      .takeVector();
}

static void summariseMixes(AnalysisManager &Analyses, Summary &Rows) {
  const Assay &A = Analyses.design().assay();
  const Outcome &Nominal = Analyses.get<Compositions>().Nominal;
  std::vector<std::string> Mixes;
  for (OperationId Id : A.Operations.ids()) {
    if (A.Operations[Id].Kind != OperationKind::Mix)
      continue;
    if (Analyses.get<Recipes>().Varies[Id]) {
      Shares Taken;
      for (auto [Operand, Share] : Analyses.get<Recipes>().OfOperands[Id])
        Taken[Operand] = Share * (1 + Nominal.Misses[Id].at(Operand));
      Mixes.push_back(A.Operations[Id].label() + ": " +
                      describeShares(A, Taken));
      continue;
    }
    // Traces of other inputs are in the report.
    Shares Found;
    for (OperationId Input :
         make_first_range(Analyses.get<Recipes>().OfInputs[Id]))
      Found[Input] = Nominal.Found[Id].at(Input);
    Mixes.push_back(A.Operations[Id].label() + ": " + describeShares(A, Found));
  }
  summariseList("mixes", A.Sections.empty() ? Mixes : distinct(Mixes), Rows);
  std::vector<std::string> Counts;
  for (const ThingCount &C : countsOf(Analyses))
    if (const Operation &Op = A.Operations[C.In];
        Op.Kind == OperationKind::Mix || is_contained(Op.Operands, C.Of))
      Counts.push_back(Op.label() + ": " + describeCount(Analyses.design(), C));
  summariseList("counts", Counts, Rows);
}

/// What the simulation of an assay has found.
static std::string describeConcentrations(AnalysisManager &Analyses) {
  const Compositions &Simulated = Analyses.get<Compositions>();
  auto Percent = [](double Part) {
    return decimal(std::ceil(1000 * Part) / 10) + "%";
  };
  if (!Simulated.Deviations.empty())
    return "not met: shares are up to " + Percent(Simulated.ShareError) +
           " off, unless an immiscible carrier keeps the portions whole";
  return "passed: shares within " + Percent(Simulated.ShareError) +
         ", inputs within " + Percent(Simulated.Drift) +
         ", at half to twice the flow";
}

/// The rows from the process to the simulated fluids.
static void summariseAssayChip(AnalysisManager &Analyses, Summary &Rows) {
  summariseLayout(
      Analyses, counted(Analyses.get<Metrics>().Intersections, "intersection"),
      "the valves of " + counted(Analyses.design().Steps.size(), "step"), Rows);
  Rows.emplace_back("fluids", describeConcentrations(Analyses));
  summariseSilicone(Analyses, Rows);
}

Millis GeometricAssayOutput::makespan(AnalysisManager &Analyses) const {
  return Analyses.get<Metrics>().ProgramTime;
}

static void summariseWaits(AnalysisManager &Analyses, Summary &Rows) {
  const Design &D = Analyses.design();
  ArrayRef<Waits::Wait> All = Analyses.get<Waits>().All;
  // A wait between rounds is what the protocol asks.
  if (All.empty() || !D.sections().empty())
    return;
  const Waits::Wait &Longest = *std::max_element(
      All.begin(), All.end(), [](const Waits::Wait &X, const Waits::Wait &Y) {
        return X.Time < Y.Time;
      });
  Rows.emplace_back(
      "waits",
      Longest.Time < Second
          ? "no result waits as long as a second"
          : "the longest is " + formatDuration(Longest.Time) + ", of " +
                D.assay().Operations[Longest.Result].label() + " for " +
                (Longest.For.isValid()
                     ? D.assay().Operations[Longest.For].label()
                     : "its outlet"));
}

static void summariseSolids(AnalysisManager &Analyses, Summary &Rows) {
  std::optional<double> Least;
  for (double Kept :
       make_second_range(Analyses.get<Compositions>().Nominal.SolidsKept))
    Least = std::min(Kept, Least.value_or(1));
  if (Least) {
    const int Percent = static_cast<int>(100 * *Least);
    Rows.emplace_back("solids",
                      "each wash and elution keeps " +
                          (Percent == 100
                               ? "all"
                               : "at least " + std::to_string(Percent) + "%") +
                          " of the solids");
  }

  const std::map<OperationId, Millis> Lost =
      lostStartsOfElutions(Analyses.design());
  if (!Lost.empty())
    Rows.emplace_back(
        "elution", "what comes off the solids in the first " +
                       formatDuration(std::max_element(Lost.begin(), Lost.end(),
                                                       less_second())
                                          ->second) +
                       " goes to waste");
}

static void summariseRounds(AnalysisManager &Analyses, Summary &Rows) {
  const Design &D = Analyses.design();
  const Assay &A = D.assay();
  const ControlFlow &Flow = Analyses.get<ControlFlow>();
  // Each loop's rounds, and how long the busiest is, under its last so far.
  std::map<SectionId, std::pair<unsigned, Millis>> Loops;
  for (SectionId Id : A.Sections.ids()) {
    const Section &S = A.Sections[Id];
    if (S.Period == 0)
      continue;
    const auto [Count, Busy] = Loops[S.Follows];
    Loops.erase(S.Follows);
    const Step &Last = D.Steps[Flow.StepsIn[Id].back()];
    Loops[Id] = {
        Count + S.Times,
        std::max(Busy, Last.Waits && Last.In == Id ? S.Period - Last.Time : 0)};
  }
  std::vector<std::string> Lines;
  Lines.reserve(Loops.size());
  for (const auto &[Last, Own] : Loops)
    Lines.push_back(counted(Own.first, "round") + ", one every " +
                    formatDuration(A.Sections[Last].Period) +
                    (Own.second == 0 ? ""
                                     : "; each is busy for up to " +
                                           formatDuration(Own.second)));
  summariseList("rounds", distinct(Lines), Rows);
  if (A.Held)
    Rows.emplace_back("stage", "held at " + formatThousandths(*A.Held) + " C");
  if (is_contained(A.adherent(), true))
    Rows.emplace_back(
        "shear",
        "at most " +
            formatRounded(Analyses.get<Compositions>().Nominal.Shear, 2) +
            " Pa on the cells that adhere");
}

static void summariseOutputs(AnalysisManager &Analyses, Summary &Rows) {
  constexpr double PoorYield = 0.25;
  const Design &D = Analyses.design();
  const Assay &A = D.assay();
  const Recipes &Ideal = Analyses.get<Recipes>();
  std::vector<std::string> Lines;
  OperationId Wasted;
  for (const Output &Out : A.Outputs) {
    const Outcome::Harvest &Got =
        Analyses.get<Compositions>().Nominal.Harvests.at(Out.Outlet);
    const Operation &Sample = A.Operations[Ideal.Sample[Out.Fluid]];
    std::string Line = D.Modules[Out.Outlet].Name + ": " +
                       formatRounded(Got.Nanolitres / 1000, 2) + " ul";
    if (A.adherent()[Out.Fluid]) {
      Line += " of its liquid; the cells that adhere stay on the chip";
    } else if (Got.Yield && !Ideal.Varies[Out.Fluid] &&
               !A.Operations[Ideal.Origin[Out.Fluid]].replacesLiquid()) {
      Line += ", with " + formatRounded(100 * *Got.Yield, 2) + "% of the " +
              Sample.Name + " that " +
              A.Operations[Ideal.Origin[Out.Fluid]].label() + " takes";
      if (*Got.Yield < PoorYield && !Sample.IsPrecious && !Wasted.isValid())
        Wasted = Ideal.Sample[Out.Fluid];
    }
    Lines.push_back(std::move(Line));
  }
  summariseList("outputs", Lines, Rows);
  // A chain has no sieve, and cannot grow on one way of an `if`.
  if (Wasted.isValid() && A.Sections.empty() && !is_contained(A.solids(), true))
    Rows.emplace_back("", "to carry all of it on, write 'input " +
                              A.Operations[Wasted].Name + " (precious = yes)'");
}

void GeometricAssayOutput::reportFluids(AnalysisManager &Analyses,
                                        JsonWriter &J) const {
  AssayOutput::reportFluids(Analyses, J);
  const Design &D = Analyses.design();
  const Assay &A = D.assay();
  J.attribute("lanes", A.lanes());
  J.attributeArray("waits", [&] {
    for (const Waits::Wait &W : Analyses.get<Waits>().All)
      J.object([&] {
        J.attribute("result", A.Operations[W.Result].Name);
        if (W.For.isValid())
          J.attribute("for", A.Operations[W.For].Name);
        else
          J.attribute("outlet", D.Modules[W.Outlet].Name);
        J.thousandths("seconds", W.Time);
      });
  });
  J.attributeArray("harvests", [&] {
    for (const auto &Entry : Analyses.get<Compositions>().Nominal.Harvests)
      J.object([&] {
        J.attribute("outlet", D.Modules[Entry.first].Name);
        J.estimate("volume_nl", Entry.second.Nanolitres);
        if (Entry.second.Yield)
          J.estimate("yield", *Entry.second.Yield);
      });
  });
  J.attributeObject("solids_kept", [&] {
    for (auto [Op, Kept] : Analyses.get<Compositions>().Nominal.SolidsKept)
      J.estimate(A.Operations[Op].Name, Kept);
  });
}

void GeometricAssayOutput::summarise(AnalysisManager &Analyses,
                                     Summary &Rows) const {
  const Design &D = Analyses.design();
  const Assay &A = D.assay();
  const Millis Time = makespan(Analyses);
  const Millis Asked = Analyses.get<TimeBound>().CriticalPath;
  const double Ring = Analyses.get<Hydraulics>().SiteVolumes.at({D.ring(), ""});
  auto Among = [&](bool Loop::*Has, StringRef Word) {
    const size_t Count =
        count_if(A.Loops, [&](const Loop &L) { return L.*Has; });
    return Count == 0 ? "" : ", " + counted(Count, Word);
  };
  std::vector<std::string> Wells{decimal(Ring / Nanolitre)};
  for (const Loop &L : A.Loops)
    Wells.push_back(
        decimal(Analyses.get<Hydraulics>().SiteVolumes.at({D.ring(), L.Name}) /
                Nanolitre));
  Rows.emplace_back(
      "metering",
      "by geometry: " +
          (A.lanes() > 1 ? counted(A.lanes(), "lane") + ", each " : "") +
          (D.isChain()
               ? (A.Loops.empty() ? "a well of " : "a chain of wells of ") +
                     listed(Wells) + " nl"
               : (ringStyleOf(D).IsDeep ? "a deep ring of " : "a ring of ") +
                     Wells.front() + " nl with " +
                     counted(A.Loops.size(), "loop") +
                     Among(&Loop::HasSieve, "sieve") +
                     Among(&Loop::IsHeater, "local heater")));
  Rows.emplace_back("assay", formatDuration(Time) + " at " +
                                 formatThousandths(D.Deck.DrivePressure) +
                                 " kPa, of which the protocol asks " +
                                 formatDuration(Asked));
  summariseRounds(Analyses, Rows);
  summariseMixes(Analyses, Rows);
  summariseOutputs(Analyses, Rows);
  std::vector<std::string> Longer;
  for (auto [Op, Span] : zip(A.Operations, Analyses.get<Spans>().Operations))
    if (Op.Kind == OperationKind::Mix && !Op.isTwin() &&
        Span.End - Span.Start > Op.Time)
      Longer.push_back(Op.label() + " mixes" +
                       (Op.IsTempered
                            ? " at " + formatThousandths(Op.Temperature) + " C"
                            : "") +
                       " for " + formatDuration(Span.End - Span.Start) +
                       ", not " + formatDuration(Op.Time) + ", to become even");
  summariseList("longer", A.Sections.empty() ? Longer : distinct(Longer), Rows);
  summariseWaits(Analyses, Rows);
  summariseSolids(Analyses, Rows);
  summariseAssayChip(Analyses, Rows);
}

void GeometricAssayOutput::reportFlowTimes(AnalysisManager &Analyses,
                                           JsonWriter &J) const {
  const Design &D = Analyses.design();
  Table<Millis, Batch> Flowing(D.batches().size());
  for (const Step &S : D.Steps)
    if (!S.Flows.empty())
      Flowing[S.Serves] += S.Time * timesOf(D, S);
  J.attributeObject("task_s", [&] {
    for (auto [B, Time] : zip(D.batches(), Flowing))
      if (Time != 0)
        J.thousandths(B.Name, Time);
  });
}

void GeometricAssayOutput::animate(AnalysisManager &Analyses,
                                   json::Object &Scene) const {
  addTintedSteps(Analyses, Scene);
}

void PlateOutput::summarise(AnalysisManager &Analyses, Summary &Rows) const {
  const Design &D = Analyses.design();
  const Plate &P = D.plate();
  const Table<double, Operation> &Volumes =
      Analyses.get<Compositions>().Nominal.Volumes;
  const OperationId Last = P.Wells.front().Runs.back();
  const auto LastMix =
      find_if(reverse(P.Wells.front().Runs), [&](OperationId Id) {
        return D.operations()[Id].Kind == OperationKind::Mix;
      });
  Rows.emplace_back(
      "plate",
      counted(P.Wells.size(), P.IsBare ? "bare well" : "well") + " of " +
          decimal(Volumes[Last]) + " nl in " + counted(P.Rows, "row") +
          " and " + counted(P.Columns, "column") +
          (P.IsBare
               ? ", with a rim of spare ones"
               : ", mixed in rings of " +
                     decimal(Volumes[*LastMix] /
                             static_cast<double>(Analyses.get<OperationSites>()
                                                     .sitesOf(*LastMix)
                                                     .size())) +
                     " nl"));
  const Millis Asked = Analyses.get<TimeBound>().CriticalPath;
  Rows.emplace_back("assay", formatDuration(makespan(Analyses)) + " at " +
                                 formatThousandths(D.Deck.DrivePressure) +
                                 " kPa, of which the protocol asks " +
                                 formatDuration(Asked));
  const auto &Used = Analyses.get<RunFigures>().Used;
  if (const auto Most =
          std::max_element(Used.begin(), Used.end(), less_second());
      Most != Used.end())
    Rows.emplace_back(
        "dosing",
        counted(
            count_if(D.Steps, [](const Step &S) { return !S.Flows.empty(); }),
            "fill") +
            " and " +
            counted(count_if(D.Steps,
                             [](const Step &S) { return !S.Cycling.empty(); }),
                    "mix", "mixes") +
            "; the most of one fluid is " +
            formatRounded(Most->second / Nanolitre / 1000, 2) + " ul of " +
            D.Modules[Most->first].Name);
  summariseSolids(Analyses, Rows);
  summariseAssayChip(Analyses, Rows);
}

void PlateOutput::reportFluids(AnalysisManager &Analyses, JsonWriter &J) const {
  GeometricAssayOutput::reportFluids(Analyses, J);
  const Design &D = Analyses.design();
  J.attributeArray("wells", [&] {
    for (const Well &W : D.plate().Wells)
      J.object([&] {
        J.attribute("well", nameOf(W));
        J.attribute("id", D.operations()[W.Runs.back()].Name);
      });
  });
}

Millis TimedAssayOutput::makespan(AnalysisManager &Analyses) const {
  return Analyses.design().assay().endTime();
}

void TimedAssayOutput::animate(AnalysisManager &Analyses,
                               json::Object &Scene) const {
  addSteps(Analyses, Scene, traceFluids(Analyses));
}

void TimedAssayOutput::summarise(AnalysisManager &Analyses,
                                 Summary &Rows) const {
  const Design &D = Analyses.design();
  Rows.emplace_back("metering", "timed");
  std::map<ModuleKind, size_t> Devices;
  for (const Module &M : D.Modules)
    if (M.isDevice())
      ++Devices[M.Kind];
  if (!Devices.empty())
    Rows.emplace_back("devices",
                      join(map_range(Devices,
                                     [](const auto &Entry) {
                                       return counted(Entry.second,
                                                      keyword(Entry.first));
                                     }),
                           ", "));
  std::string Time = formatDuration(Analyses.get<Metrics>().ProgramTime);
  if (!D.assay().KeepsTimes)
    Time += " at " + formatThousandths(D.Deck.DrivePressure) +
            " kPa; as scheduled " + formatDuration(D.assay().endTime());
  Rows.emplace_back("assay",
                    Time + "; lower bound " +
                        formatDuration(Analyses.get<TimeBound>().value()));
  if (size_t Delayed =
          count_if(D.assay().Tasks, [](const Task &T) { return T.Delay != 0; }))
    Rows.emplace_back(
        "delays",
        counted(Delayed, "task starts", "tasks start") +
            " late, since flows could not all be kept apart; see the report");
  summariseMixes(Analyses, Rows);
  summariseAssayChip(Analyses, Rows);
}

void TimedAssayOutput::reportFlowTimes(AnalysisManager &Analyses,
                                       JsonWriter &J) const {
  J.attributeObject("task_s", [&] {
    for (auto [T, Seconds] :
         zip(Analyses.design().tasks(), Analyses.get<RunFigures>().Needed))
      J.estimate(T.Name, Seconds);
  });
}
