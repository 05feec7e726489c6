//===- GeometricAssay.cpp - Metering by geometry --------------------------===//

#include "Kinds/GeometricAssay/GeometricAssay.h"
#include "Analysis/Check/ProgramChecks.h"
#include "Analysis/Hydraulics/Hydraulics.h"
#include "Analysis/Metrics.h"
#include "Analysis/Transport/Compositions.h"
#include "Backend/JsonWriter.h"
#include "IR/Library/LoopRing.h"
#include "IR/Verifier.h"
#include "Kinds/Wording.h"

using namespace llvm;
using namespace mfdc;

Stage GeometricAssayKind::unplacedStage(const Design &D) const {
  const Assay &A = D.assay();
  if (A.Batches.empty())
    return Stage::Protocol;
  if (!A.Batches.front().ringCharge())
    return Stage::Scheduled;
  return D.ring().isValid() ? Stage::Planarized : Stage::Extracted;
}

StringRef GeometricAssayKind::lacking(Stage Reached) const {
  switch (Reached) {
  case Stage::Protocol:
    return "batches; run 'plan-volumes' first, or 'schedule' for timed "
           "metering";
  case Stage::Scheduled:
    return "batches in order; run 'order-work' first";
  case Stage::Extracted:
    return "loops; run 'allocate-loops' first";
  case Stage::Planarized:
    return "a flow network; run 'build-network' first";
  case Stage::Framed:
    return "a program; run 'plan-fills' first";
  default:
    return KindInfo::lacking(Reached);
  }
}

Error GeometricAssayKind::verify(const Design &D) const {
  for (auto Verify : {verifyModules, verifyOperations})
    if (Error E = Verify(D))
      return E;
  return verifyBatches(D);
}

StringRef GeometricAssayKind::faultOf(const Design &D, const Step &S) const {
  return S.Serves.isValid() && S.DontCare.empty() && D.ring().isValid()
             ? ""
             : "under metering by geometry a step names its 'batch', and has "
               "no 'dont_care'";
}

PassList GeometricAssayKind::pipeline(const Design &D,
                                      const PipelineChoices &Choices) const {
  const bool IsMultiplexed = multiplexes(D, Choices),
             IsRouted = stageOf(D) >= Stage::ControlRouted;
  const PassList Frame{when(IsMultiplexed, multiplex(Choices)), FrameDiePass};
  // The steps of a finished chip stay as they are given.
  if (IsRouted && !D.Steps.empty())
    return {Frame, CheckPass};

  // The flow layer is constructed, so there is one way to lay it out.
  const PassList Layout{
      PlanVolumesPass,
      OrderWorkPass,
      with(AllocateLoopsPass,
           {optionIf(Choices.Work != Effort::Normal,
                     {"effort", Choices.Work == Effort::Fast ? 60 : 6000}),
            optionIf(IsMultiplexed, {"multiplexed", 1})}),
      BuildNetworkPass,
      AssignInletsPass,
      routeControl(Choices)};
  // The planner's times are estimates. Where the simulation objects to them,
  // more time is the cure.
  PassList Programs;
  for (int Slack : {0, 50, 200})
    Programs +=
        inTurn({with(PlanFillsPass, {optionIf(Slack != 0, {"slack", Slack})}),
                Frame, SimulatePass});
  return {when(!IsRouted, Layout), firstOf(Programs), CheckPass};
}

Part GeometricAssayKind::partOf(const Design &D, const Module &M) const {
  return M.isMixer() ? layOutLoopRing(M, D.assay().Loops, D.Deck)
                     : ValvedKind::partOf(D, M);
}

void GeometricAssayKind::checkProgram(const Design &D, const Mask &,
                                      const Network &,
                                      Violations &Found) const {
  checkTimetable(D, Found);
}

Violations GeometricAssayKind::checkFluids(AnalysisManager &Analyses,
                                           const Workers &Threads) const {
  return Analyses.get<Compositions>(Threads).faults();
}

Millis GeometricAssayKind::makespan(AnalysisManager &Analyses) const {
  return Analyses.get<Metrics>().ProgramTime;
}

void GeometricAssayKind::summarise(AnalysisManager &Analyses,
                                   Summary &Rows) const {
  const Design &D = Analyses.design();
  const Assay &A = D.assay();
  const Millis Time = makespan(Analyses);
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
  summariseMixes(Analyses, Rows);
  std::vector<std::string> Longer;
  for (auto [Op, Span] : zip(A.Operations, Analyses.get<Spans>().Operations))
    if (Op.Kind == OperationKind::Mix && Span.End - Span.Start > Op.Time)
      Longer.push_back(Op.Name + " mixes for " +
                       formatTime(Span.End - Span.Start) + ", not " +
                       formatTime(Op.Time) + ", to become even");
  summariseList("longer", Longer, Rows);
  summariseAssayChip(Analyses, Rows);
}

void GeometricAssayKind::reportFlowTimes(AnalysisManager &Analyses,
                                         JsonWriter &J) const {
  const Design &D = Analyses.design();
  Table<Millis, Batch> Flowing(D.batches().size());
  for (const Step &S : D.Steps)
    if (!S.Flows.empty())
      Flowing[S.Serves] += S.Time;
  J.attributeObject("task_s", [&] {
    for (auto [B, Time] : zip(D.batches(), Flowing))
      if (Time != 0)
        J.thousandths(B.Name, Time);
  });
}
