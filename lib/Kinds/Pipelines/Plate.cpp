//===- Plate.cpp - The passes for a plate ---------------------------------===//

#include "IR/Wells.h"
#include "Kinds/Compilers.h"
#include "Passes/Metering/FindLanes.h"
#include <set>

using namespace llvm;
using namespace mfdc;

/// One ring takes so many samples in turn. Fewer are worth a plate if they
/// stand for a set time, and need no rounds of dosing.
constexpr size_t MostInTurn = 16, LeastWells = 4;
/// A ring heats fluids with solids one at a time, which from here on takes
/// longer than the rounds of a plate do.
constexpr Millis LongStay = 3600 * Second;
/// The search for lanes is too slow for more operations.
constexpr size_t MostForLanes = 5000;

/// The planner's times are estimates. Where the simulation objects to them,
/// more time is the cure.
static PassList programPlate() {
  PassList Programs;
  for (int Slack : {0, 50, 200})
    Programs += inTurn({PlanDosesPass({Slack}), SimulatePass});
  return firstOf(Programs);
}

static PassList finishPlate(const Design &D) {
  const bool IsDrawn = stageOf(D) >= Stage::ControlRouted;
  return {when(!IsDrawn, {BuildPlatePass, WidenControlPass, AddGuardsPass}),
          FrameDiePass, when(!IsDrawn, MeetConstraintsPass),
          when(!IsDrawn || D.Steps.empty(), programPlate())};
}

PassList PlateCompiler::pipeline(const Design &D,
                                 const PipelineChoices &) const {
  return {finishPlate(D), CheckPass};
}

/// A roomy cell mixes more slowly, so it is for what a small one cannot do.
static PassList planPlate(const Design &D, bool MayFold) {
  auto With = [&](int64_t Room, const PassList &Demands = {}) {
    return inTurn({PlanPlatePass({MayFold, Room}), finishPlate(D), Demands});
  };
  // A large plate is too slow to simulate at every size.
  constexpr size_t MostForRoomiest = 200;
  return firstOf({With(0, MeetSiliconePass),
                  when(D.operations().size() <= MostForRoomiest,
                       {With(1, MeetSiliconePass), With(2, MeetSiliconePass)}),
                  With(1), With(0)});
}

/// Whether lanes would run all that must be together in the same steps, or with
/// no such thing, every sample.
static bool lanesServe(const Assay &A, size_t Samples) {
  if (A.Operations.size() > MostForLanes)
    return false;
  const Table<unsigned, Operation> LaneOf = bestLanes(A);
  std::set<std::pair<unsigned, unsigned>> Taken;
  for (auto [Op, Lane] : zip(A.Operations, LaneOf))
    if (Op.Together != 0 &&
        (Lane == 0 || !Taken.emplace(Op.Together, Lane).second))
      return false;
  return *std::max_element(LaneOf.begin(), LaneOf.end()) >= Samples;
}

PassList mfdc::plateOrRing(const Design &D, const PipelineChoices &Choices,
                           function_ref<PassList()> WithRing) {
  const Assay &A = D.assay();
  if (stageOf(D) != Stage::Protocol || A.lanes() > 1 || A.WantsPlate == false ||
      multiplexes(D, Choices))
    return WithRing();
  std::map<unsigned, size_t> Members;
  for (const Operation &Op : A.Operations)
    Members[Op.Together] += Op.Together != 0;
  const bool IsTogether = any_of(make_second_range(Members),
                                 [](size_t Count) { return Count > 1; });
  Assay Folded = A;
  const auto Plain = expectedToOptional(findChains(A)),
             Found = expectedToOptional(foldIntoChains(Folded));
  const PassList Plated{planPlate(D, /*MayFold=*/!Plain), CheckPass};
  if (A.WantsPlate || IsTogether)
    return !A.WantsPlate && !Found && lanesServe(A, 0) ? WithRing() : Plated;
  if (!Found || Found->size() < LeastWells || !D.Deck.allowsDeepChannels() ||
      lanesServe(A, Found->size()))
    return WithRing();
  // The ring comes last in both, since its failure has the better advice.
  const PassList Ring = inTurn(WithRing());
  const bool Stands = any_of(A.Operations, std::mem_fn(&Operation::isStay));
  const Table<char, Operation> HasSolids = A.solids();
  const bool KeepsSolidsLong = any_of(A.Operations.ids(), [&](OperationId Id) {
    return HasSolids[Id] && A.Operations[Id].isStay() &&
           A.Operations[Id].Time >= LongStay;
  });
  if (KeepsSolidsLong ||
      (Plain && (Plain->size() > MostInTurn ||
                 (Stands && stagesOf(A, *Plain).front().isUniform()))))
    return firstOf({inTurn(Plated), Ring});
  return Found->size() > MostInTurn ? firstOf({Ring, inTurn(Plated), Ring})
                                    : WithRing();
}
