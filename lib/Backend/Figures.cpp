//===- Figures.cpp - A finished design in a few lines ---------------------===//

#include "Backend/Figures.h"
#include "Analysis/BoxMetrics.h"
#include "Analysis/Hydraulics/Hydraulics.h"
#include "Analysis/Mask.h"
#include "Analysis/Metrics.h"
#include "Analysis/TimeBound.h"
#include "Analysis/Transport/Compositions.h"
#include "Backend/Describe.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Format.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

static std::string counted(size_t N, StringRef One, StringRef Many = "") {
  return std::to_string(N) + " " +
         (N == 1         ? One.str()
          : Many.empty() ? One.str() + "s"
                         : Many.str());
}

static std::string decimal(double Value, int Places = 1) {
  std::string Text;
  raw_string_ostream(Text) << format("%.*f", Places, Value);
  return Text;
}

/// A row lists so many operations, and counts the rest.
constexpr size_t MostListed = 8;

static void addList(StringRef Heading, ArrayRef<std::string> Lines,
                    Figures &Rows) {
  for (const std::string &Line : Lines.take_front(MostListed))
    Rows.emplace_back(&Line == Lines.data() ? Heading : "", Line);
  if (Lines.size() > MostListed)
    Rows.emplace_back("", "and " + std::to_string(Lines.size() - MostListed) +
                              " more; see the report and the program");
}

/// What each mix gives, and how long it takes if that is more than was asked.
static void addMixes(AnalysisManager &Analyses, Figures &Rows) {
  const Design &D = Analyses.design();
  const Assay &A = *D.Protocol;
  const Outcome &Nominal = Analyses.get<Compositions>().Nominal;
  std::vector<std::string> Mixes, Longer;
  for (OperationId Id : A.Operations.ids()) {
    const Operation &Op = A.Operations[Id];
    if (Op.Kind != OperationKind::Mix)
      continue;
    // Traces of other inputs are in the report.
    Shares Found;
    for (OperationId Input :
         make_first_range(Analyses.get<Recipes>().OfInputs[Id]))
      Found[Input] = Nominal.Found[Id].at(Input);
    Mixes.push_back(Op.Name + ": " + describeShares(A, Found));
    const Spans::Span &Span = Analyses.get<Spans>().Operations[Id];
    if (D.metersByGeometry() && Span.End - Span.Start > Op.Time)
      Longer.push_back(Op.Name + " mixes for " +
                       formatTime(Span.End - Span.Start) + ", not " +
                       formatTime(Op.Time) + ", to become even");
  }
  addList("mixes", Mixes, Rows);
  addList("longer", Longer, Rows);
}

static void addBatches(AnalysisManager &Analyses, Figures &Rows) {
  const Design &D = Analyses.design();
  const Assay &A = *D.Protocol;
  const Millis Time = Analyses.get<Metrics>().ProgramTime;
  Millis Asked = 0;
  for (const Operation &Op : A.Operations)
    Asked += Op.Time;
  const double Ring = Analyses.get<Hydraulics>().SiteVolumes.at({D.ring(), ""});
  Rows.emplace_back("metering", "by geometry: a ring of " +
                                    decimal(Ring / Nanolitre) + " nl with " +
                                    counted(A.Loops.size(), "loop"));
  Rows.emplace_back("assay", formatTime(Time) + " at " +
                                 formatThousandths(D.Deck.DrivePressure) +
                                 " kPa, of which the protocol asks " +
                                 formatTime(Asked));
}

static void addTasks(AnalysisManager &Analyses, Figures &Rows) {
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
  std::string Time = formatTime(Analyses.get<Metrics>().ProgramTime);
  if (!D.Protocol->KeepsTimes)
    Time += " at " + formatThousandths(D.Deck.DrivePressure) +
            " kPa; as scheduled " + formatTime(D.Protocol->endTime());
  Rows.emplace_back("assay", Time + "; lower bound " +
                                 formatTime(Analyses.get<TimeBound>().value()));
  if (size_t Delayed = count_if(D.Protocol->Tasks,
                                [](const Task &T) { return T.Delay != 0; }))
    Rows.emplace_back(
        "delays",
        counted(Delayed, "task starts", "tasks start") +
            " late, since flows could not all be kept apart; see the report");
}

static void addBoxes(AnalysisManager &Analyses, Figures &Rows) {
  const Design &D = Analyses.design();
  const BoxMetrics &M = Analyses.get<BoxMetrics>();
  std::string Unit = D.Boxes->HasUnit ? " um" : " units";
  Rows.emplace_back("extent", formatMicrometres(M.Extent.width()) + " x " +
                                  formatMicrometres(M.Extent.height()) + Unit +
                                  ", " + decimal(100 * M.utilisation(), 0) +
                                  "% filled");
  const Mask &Drawn = Analyses.get<Mask>();
  if (!Drawn.BlackBoxes.empty())
    Rows.emplace_back("boxes", std::to_string(Drawn.BlackBoxes.size()) +
                                   ", as outlines; their inside is not drawn");
  if (D.isCircuit()) {
    size_t Flow = count_if(Drawn.Punches,
                           [](const Punch &P) { return P.On == Layer::Flow; });
    Rows.emplace_back("ports", std::to_string(Flow) + " flow, " +
                                   std::to_string(Drawn.Punches.size() - Flow) +
                                   " control");
  }
  if (D.isCircuit() && M.Crossings != 0)
    Rows.emplace_back(
        "crossings",
        std::to_string(M.Crossings) +
            ", where control channels are kept too narrow to be valves");
  Rows.emplace_back("channels", counted(D.Boxes->Nets.size(), "connection") +
                                    ", on average " +
                                    decimal(toMicrometres(M.MeanLength)) +
                                    Unit + " long");
  Rows.emplace_back("checks", D.isCircuit()
                                  ? "passed: connectivity, walls, valves"
                                  : "passed: clearances, connectivity");
}

/// Returns what the checks have covered of it.
static std::string addLogic(const ControlLogic &L, Figures &Rows) {
  Rows.emplace_back("logic", counted(L.Outputs.size(), "output") + " on " +
                                 counted(L.Selects.size(), "select line") +
                                 ", " + counted(L.countValves(), "valve"));
  Rows.emplace_back(
      "slices",
      std::to_string(L.switchingSlices()) +
          (L.isTimed() ? ", which add " + formatTime(L.switchingTime()) : "") +
          "; one output at a time takes " + std::to_string(L.singleSlices()));
  return std::string(" through the multiplexer") +
         (L.IsFaultTolerant ? ", each blockage" : "") +
         (L.IsDoubled ? ", each valve stuck open" : "");
}

static std::string describeProcess(AnalysisManager &Analyses) {
  constexpr const char *Names[] = {"push-down valves", "push-up valves",
                                   "milled plates with a membrane"};
  const Rules &R = Analyses.design().Deck;
  return Names[static_cast<size_t>(R.process())] +
         (", " + formatLength(R.FlowHeight)) +
         (R.roundsChannels() ? " rounded channels" : " channels") +
         (Analyses.get<Mask>().Deep.empty()
              ? ""
              : ", " + formatLength(R.ChamberHeight) + " chambers");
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

static void addChip(AnalysisManager &Analyses, Figures &Rows) {
  const Design &D = Analyses.design();
  const Metrics &M = Analyses.get<Metrics>();
  if (D.Protocol) {
    (D.metersByGeometry() ? addBatches : addTasks)(Analyses, Rows);
    addMixes(Analyses, Rows);
  }
  Rows.emplace_back("process", describeProcess(Analyses));
  Rows.emplace_back("die", decimal(toMillimetres(D.Die->X)) + " x " +
                               decimal(toMillimetres(D.Die->Y)) + " mm");
  Rows.emplace_back("ports", std::to_string(M.FlowPorts) + " flow, " +
                                 std::to_string(M.ControlInlets) + " control");
  Rows.emplace_back(
      "valves",
      std::to_string(M.Valves) + "; " +
          (D.Protocol ? counted(M.Intersections, "intersection")
                      : counted(M.Switches, "switch", "switches") + ", " +
                            counted(M.FlowCrossings, "crossing")));
  Rows.emplace_back(
      "channels", decimal(toMillimetres(M.FlowLength)) + " mm flow, " +
                      decimal(toMillimetres(M.ControlLength)) + " mm control");
  std::string Through = D.Logic ? addLogic(*D.Logic, Rows) : "";
  Rows.emplace_back(
      "checks",
      "passed: design rules, connectivity, " +
          (D.Protocol ? "the valves of " + counted(D.Steps.size(), "step")
                      : counted(D.Steps.size(), "program step")) +
          Through);
  if (D.Protocol)
    Rows.emplace_back("fluids", describeConcentrations(Analyses));
}

Figures mfdc::figuresOf(AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  Figures Rows;
  if (D.isLogicOnly()) {
    std::string Through = addLogic(*D.Logic, Rows);
    Rows.emplace_back("checks", "passed: design rules, " +
                                    counted(D.Logic->States.size(), "state") +
                                    Through);
  } else {
    (D.Boxes ? addBoxes : addChip)(Analyses, Rows);
  }
  return Rows;
}
