//===- PlanDoses.cpp - The plan-doses pass --------------------------------===//

#include "Analysis/Physics/LineDelays.h"
#include "Passes/Passes.h"
#include "Passes/Plate/PlateSteps.h"

using namespace llvm;
using namespace mfdc;

/// A stay is cut at each of its readings.
static void addStay(const Turn &T, const Operation &Op,
                    const PlateSteps &Writer, std::vector<Step> &Steps) {
  Millis Done = 0;
  auto AddUntil = [&](Millis End) -> Step & {
    Step &S = Steps.emplace_back(
        Writer.stand(T.Pool, End - std::exchange(Done, End)));
    S.Running = T.Running;
    return S;
  };
  for (Millis Due : Op.readingTimes())
    AddUntil(Due).Read = T.Running;
  if (Done != Op.Time)
    AddUntil(Op.Time);
}

static Error planDoses(Design &D, const PlanDosesOptions &Options,
                       PassContext &Context) {
  if (!D.isPlate())
    return errorAt(D.Loc,
                   "pass 'plan-doses' needs wells; run 'plan-plate' first");
  Plate &P = *D.assay().Plated;
  const Assay &A = D.assay();
  Expected<WellPlan> Plan = planWells(A, stagesOf(A, chainsOf(P)),
                                      P.IsBare ? nullptr : &P.Cell, D.Deck);
  if (!Plan)
    return Plan.takeError();
  D.Settling = Context.Analyses.get<LineDelays>().settling(D.Deck);
  PlateSteps Writer(Context.Analyses,
                    1 + static_cast<double>(Options.Slack) / 100);
  std::vector<Step> Steps;
  for (Turn &T : Plan->Turns) {
    Writer.setSieving(T.Sieves);
    if (T.Sieves)
      Steps.push_back(Writer.pump(T.Pool, /*IsLast=*/true));
    for (const Filling &F : T.Fillings) {
      Expected<std::vector<PlatePour>> Pours = poursFor(A, P, F);
      if (!Pours)
        return Pours.takeError();
      for (const PlatePour &Each : *Pours) {
        Steps.push_back(Writer.pour(Each, F.Into, F.For));
        Steps.push_back(Writer.vent(Steps.back()));
      }
      Context.count("flows", Pours->size());
    }
    Writer.setSieving(false);
    // Several wells may make the same fluid.
    llvm::sort(T.Running);
    T.Running.erase(std::unique(T.Running.begin(), T.Running.end()),
                    T.Running.end());
    if (!T.Pumps) {
      addStay(T, A.Operations[T.Running.front()], Writer, Steps);
      continue;
    }
    Step &S = Steps.emplace_back(Writer.pump(T.Pool, !T.Running.empty()));
    S.Running = T.Running;
    if (!T.Running.empty())
      S.Time = std::max(S.Time, A.Operations[T.Running.front()].Time);
    Context.count("rounds");
  }
  P.KeptIn = Plan->KeptIn;
  D.Steps = std::move(Steps);
  return Error::success();
}

const PassWith<PlanDosesOptions> mfdc::PlanDosesPass = {
    "plan-doses",
    "writes the program of a plate: its fills, its rounds of dosing and its "
    "stays",
    Stage::ControlRouted, withOptions<planDoses>,
    PassInfo::ForAssays | PassInfo::ForPlates};
