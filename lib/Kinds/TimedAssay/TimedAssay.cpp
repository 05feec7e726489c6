//===- TimedAssay.cpp - Timed metering ------------------------------------===//

#include "Kinds/TimedAssay/TimedAssay.h"
#include "Analysis/Check/ProgramChecks.h"
#include "Analysis/Hydraulics/Hydraulics.h"
#include "Analysis/Metrics.h"
#include "Analysis/TimeBound.h"
#include "Analysis/Transport/Compositions.h"
#include "Backend/JsonWriter.h"
#include "Backend/Viewer/Steps.h"
#include "IR/PlacementRules.h"
#include "IR/Verifier.h"
#include "Kinds/Wording.h"
#include "Passes/Floorplan/LatticeSlot.h"
#include "Passes/Floorplan/Links.h"
#include "Passes/Synthesis/TripPorts.h"

using namespace llvm;
using namespace mfdc;

Stage TimedAssayKind::unplacedStage(const Design &D) const {
  const Assay &A = D.assay();
  if (A.Tasks.empty())
    return Stage::Protocol;
  if (A.Washes && any_of(A.Tasks.ids(), [&](TaskId T) {
        return A.Tasks[T].Kind == TaskKind::Transport &&
               !A.excessOf(T).isValid();
      }))
    return Stage::Scheduled;
  if (any_of(A.Tasks, [&](const Task &T) {
        return (D.needsDrive(T) && !T.Drive.isValid()) ||
               (D.needsWaste(T) && !T.Waste.isValid());
      }))
    return Stage::Extracted;
  return Stage::Planarized;
}

StringRef TimedAssayKind::lacking(Stage Reached) const {
  switch (Reached) {
  case Stage::Protocol:
    return "a schedule; run 'schedule' first";
  case Stage::Scheduled:
    return "excess tasks; run 'extract-flow-paths' first";
  case Stage::Extracted:
    return "drive and waste ports; run 'assign-ports' first";
  case Stage::Placed:
    return "routed tasks; run 'route-tasks' first";
  case Stage::Framed:
    return "a program; run 'plan-states' first";
  default:
    return KindInfo::lacking(Reached);
  }
}

Error TimedAssayKind::verify(const Design &D) const {
  if (Error E = verifyModules(D))
    return E;
  return verifySchedule(D);
}

StringRef TimedAssayKind::faultOf(const Design &, const Step &S) const {
  return S.Flows.empty() && S.Mixing.empty()
             ? ""
             : "an assay's step has 'tasks' and 'running', not 'flows' or "
               "'mixing'";
}

Millis TimedAssayKind::makespan(AnalysisManager &Analyses) const {
  return Analyses.design().assay().endTime();
}

double TimedAssayKind::slowness(AnalysisManager &Analyses) const {
  return Analyses.get<TimeBound>().slowness(makespan(Analyses));
}

PlacementRules TimedAssayKind::placementRules(const Design &D) const {
  PlacementRules Asked;
  Asked.Unit = latticeTracks(D.Deck);
  Asked.UsesLattice = true;
  return Asked;
}

/// A link is a leg of a trip. Legs may meet unless they are in use at the same
/// time.
void TimedAssayKind::link(const Design &D, LinkSet &Links) const {
  // Legs share their channels, so each counts less.
  constexpr double LegWeight = 0.5;
  Links.OfBarrier = FreeCrossing;
  std::vector<Trip> Trips = D.assay().trips();
  std::map<std::pair<ModuleId, ModuleId>, unsigned> Known;
  std::vector<SmallVector<unsigned, 3>> Legs;
  for (const Trip &T : Trips) {
    TripPorts Ports = portsOf(D, T);
    SmallVector<ModuleId> Stops{Ports.Drive, T.From, T.To, Ports.Waste};
    erase_value(Stops, ModuleId());
    Legs.emplace_back();
    for (size_t I = 1; I != Stops.size(); ++I) {
      auto [It, IsNew] =
          Known.try_emplace({Stops[I - 1], Stops[I]}, Known.size());
      if (IsNew)
        Links.All.push_back({Stops[I - 1], Stops[I], LegWeight});
      Legs.back().push_back(It->second);
    }
  }

  Links.OfCrossing.assign(Known.size(),
                          std::vector(Known.size(), FreeCrossing));
  std::vector<std::vector<unsigned>> Overlaps = findOverlaps(Trips);
  for (auto [Own, Others] : zip(Legs, Overlaps))
    for (unsigned Other : Others)
      for (unsigned A : Own)
        for (unsigned B : Legs[Other])
          Links.OfCrossing[A][B] = LegalCrossing;
}

void TimedAssayKind::animate(AnalysisManager &Analyses,
                             json::Object &Scene) const {
  addSteps(Analyses, Scene, traceFluids(Analyses));
}

void TimedAssayKind::checkProgram(const Design &D, const Mask &M,
                                  const Network &Net, Violations &Found) const {
  simulateAssay(D, M, Net, Found);
}

/// Timed metering promises no concentrations, so the simulation only gives a
/// warning.
Violations TimedAssayKind::checkFluids(AnalysisManager &Analyses,
                                       const Workers &Threads) const {
  Analyses.get<Compositions>(Threads);
  return {};
}

void TimedAssayKind::summarise(AnalysisManager &Analyses, Summary &Rows) const {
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

void TimedAssayKind::reportFlowTimes(AnalysisManager &Analyses,
                                     JsonWriter &J) const {
  J.attributeObject("task_s", [&] {
    for (auto [T, Seconds] :
         zip(Analyses.design().tasks(), Analyses.get<RunFigures>().Needed))
      J.estimate(T.Name, Seconds);
  });
}
