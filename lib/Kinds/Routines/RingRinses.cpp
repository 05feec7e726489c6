//===- RingRinses.cpp - Rinses for a ring with loops ----------------------===//

#include "IR/Library/RingCapacity.h"
#include "Kinds/Compilers.h"
#include "Passes/Chain/ChainTimes.h"
#include "Passes/Metering/StepWriter.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

namespace {
/// Writes steps as the planner would, on a copy of the design.
class RinseWriter {
public:
  explicit RinseWriter(AnalysisManager &Analyses) : D(Analyses.design()) {
    if (D.isChain())
      Chain.emplace(Analyses, Writer);
    Writer.serve(BatchId(0));
    for (const Step &S : D.Steps)
      Phase = std::max(Phase, S.PumpPhase);
  }

  Step pour(const Pour &P, ModuleId From, ModuleId To) {
    D.Steps.clear();
    Writer.pour(P, From, To, {});
    D.Steps.back().In = {};
    return D.Steps.back();
  }
  Step flush(ModuleId From, ModuleId To) {
    if (Chain)
      return pour(Chain->rinse(From, To), From, To);
    return pour(
        Writer.timesFor(From, To).fill({}, RingTimes::UsualResidue).front(),
        From, To);
  }
  /// The first well of a chain has no id.
  Step fill(LoopId L, ModuleId From) {
    if (Chain)
      return pour(Chain->fill(L, From), From, Waste);
    return pour(Writer.timesFor(From, Waste).fill(L, std::nullopt).front(),
                From, Waste);
  }
  Step pump(ArrayRef<LoopId> Joined, double Seconds) {
    D.Steps.clear();
    Writer.pump(Joined, Stir{false, Seconds, Phase}, 0, {});
    return D.Steps.back();
  }

  Design D;
  /// The program's slowest, so that a measurement does not stall the pump.
  Millis Phase = 0;
  StepWriter Writer{D, /*Slack=*/1};
  std::optional<ChainTimes> Chain;
  const ModuleId Drive = D.firstOf(ModuleKind::Drive),
                 Waste = D.firstOf(ModuleKind::Waste);
};
} // namespace

/// The seconds in which the pump takes fluid once round the ring alone.
static double nominalLap(const Design &D, Millis Phase) {
  const Point Size{D.Modules[D.ring()].Width, D.Modules[D.ring()].Height};
  Length Deep = 0;
  for (Side Each : {Side::Top, Side::Bottom})
    Deep += deepLengthOn(Each, Size, D.assay().Loops, ringStyleOf(D), D.Deck);
  return static_cast<double>(2 * (Size.X + Size.Y) + gainOf(Deep, D.Deck)) /
         static_cast<double>(pumpValveLength(D.Deck)) /
         D.Deck.strokesPerSecond() *
         static_cast<double>(std::max(Phase, D.Deck.PumpPhase)) /
         static_cast<double>(D.Deck.PumpPhase);
}

/// A plug of dye from the shortest loop marks the flow in the ring.
static Routine measuringLap(RinseWriter &W, ModuleId Inlet) {
  const Table<Loop> &Loops = W.D.assay().Loops;
  const LoopId Shortest(std::min_element(Loops.begin(), Loops.end(),
                                         [](const Loop &A, const Loop &B) {
                                           return A.Size < B.Size;
                                         }) -
                        Loops.begin());
  const std::string &Name = W.D.Modules[Inlet].Name;
  const double Lap = nominalLap(W.D, W.Phase);
  Step Inject = W.pump(Shortest, 0);
  Inject.Time = divideUp(std::llround(Lap * Second / 2), W.D.Deck.TimeStep) *
                W.D.Deck.TimeStep;
  return {
      LapRoutine.str(),
      "time a lap of the ring, for a calibration",
      true,
      {{W.fill(Shortest, Inlet),
        "fill " + Loops[Shortest].Name + " from " + Name,
        "Check that " + Name +
            " has a dark dye, and start a video of the ring."},
       {W.flush(W.Drive, W.Waste), "flush the ring"},
       {Inject, "let a plug of dye into the ring"},
       {W.pump({}, 100 * Lap), "pump the ring: time the darkest part of the "
                               "dye from one pass to the next"},
       {W.fill(Shortest, W.Drive), "flush " + Loops[Shortest].Name},
       {W.flush(W.Drive, W.Waste), "flush the ring"}},
      Lap};
}

ValvedCompiler::Rinses
GeometricAssayCompiler::rinses(AnalysisManager &Analyses) const {
  RinseWriter W(Analyses);
  const Design &D = W.D;
  const Table<Loop> &Loops = D.assay().Loops;
  const Routine::Action Ring{W.flush(W.Drive, W.Waste),
                             W.Chain ? "flush the supply" : "flush the ring"};
  Rinses Found{
      {Ring}, W.pour({Loops.ids(), false, {}, 0}, W.Drive, W.Waste), {}};
  Found.Measuring = {measuringFlow(Analyses, Ring.Valves)};
  if (W.Chain)
    Found.Priming.push_back({W.fill({}, W.Drive), "flush the first well"});
  for (LoopId L : Loops.ids())
    Found.Priming.push_back({W.fill(L, W.Drive), "flush " + Loops[L].Name});
  ModuleId FirstInlet;
  for (ModuleId M : D.Modules.ids()) {
    const Module &Port = D.Modules[M];
    if (!W.Writer.reaches(M) || D.lanes().indexOf(M) > 1)
      continue;
    if (Port.Kind == ModuleKind::Outlet)
      Found.Priming.push_back(
          {W.flush(W.Drive, M), "flush the way to " + Port.Name});
    if (Port.Kind != ModuleKind::Inlet)
      continue;
    Found.Washing.push_back(
        {W.flush(M, W.Waste), "flush the way from " + Port.Name});
    Step Load = Found.Washing.back().Valves;
    const double Repeats = HoleVolume / volumesDrawn(Analyses, Load).at(M);
    Load.Time *= std::max<Millis>(1, std::llround(Repeats));
    Found.Loading.push_back({Load, "bring " + Port.Name + " to its valve"});
    FirstInlet = FirstInlet.isValid() ? FirstInlet : M;
  }
  Found.Loading.insert(Found.Loading.end(), 3, Ring);
  append_range(Found.Washing, Found.Priming);
  // Dry channels, and those that held a reagent, take longer than a change of
  // fluids.
  for (Routine::Action &A :
       concat<Routine::Action>(Found.Priming, Found.Washing))
    A.Valves.Time *= 3;
  if (!Loops.empty() && FirstInlet.isValid() && !W.Chain)
    Found.Measuring.push_back(measuringLap(W, FirstInlet));
  return Found;
}
