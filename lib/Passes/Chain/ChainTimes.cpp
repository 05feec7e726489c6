//===- ChainTimes.cpp - Flows and stirs in a chain of wells ---------------===//

#include "Passes/Chain/ChainTimes.h"
#include "Analysis/Physics/DuctModel.h"
#include "Analysis/Physics/LineDelays.h"
#include "Analysis/Physics/Reagents.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

/// A fill runs for so many volumes of its well and of its way there, and so
/// many nanolitres more, which sweep the stubs before the gates.
constexpr double WellVolumes = 10, WayVolumes = 4, StubSweep = 250,
                 LeastPour = 8;
/// So many volumes carry an output that asks for no volume. The last part of
/// them runs with all ways open, for the rungs and the pump.
constexpr double CarryingVolumes = 5, WithAllOpen = 0.15;
/// The powers of e by which a mix evens the wells: before the rungs open, while
/// they are open, and after.
constexpr double FirstFolds = 2, OpenFolds = 0.15, LastFolds = 3.5;

ChainTimes::ChainTimes(AnalysisManager &Analyses, const StepWriter &Writer)
    : Analyses(Analyses), D(Analyses.design()), R(D.Deck), Writer(Writer),
      Shapes(shapesOfWells(D.Modules[D.ring()], D.assay().Loops, R)) {
  for (OperationId Id : D.operations().ids()) {
    Viscosity = std::max(Viscosity, viscosityOf(D, Id));
    Diffusion =
        std::min(Diffusion, D.operations()[Id].Diffusion.value_or(Diffusion));
  }
}

double ChainTimes::nanolitres(Length Capacity) const {
  return toMicrometres(Capacity) * R.channelSection() / 1e6;
}

Length ChainTimes::capacityOf(LoopId Well) const {
  return Well.isValid() ? D.assay().Loops[Well].Size
                        : D.Modules[D.ring()].FirstWell;
}

Pour ChainTimes::running(Pour P, ModuleId From, ModuleId To,
                         double Nanolitres) const {
  const Module &Chain = D.Modules[D.ring()];
  const double Way =
      nanolitres(Writer.leadsOf(From).Volume) +
      nanolitres((P.Tap == RinseValve ? 3 : 1) * Chain.Width + Chain.Height) *
          R.deepVolumeRatio();
  P.Seconds = std::max(LeastPour, Viscosity * (Nanolitres + WayVolumes * Way) /
                                      Writer.rateOf(Analyses, P, From, To));
  return P;
}

Pour ChainTimes::fill(LoopId Well, ModuleId From) const {
  Pour P;
  P.Tap = Well.isValid() ? tapOf(D.assay().Loops[Well]) : TapValves.str();
  P.Filled = Well;
  // The first well's flow parts, and only some of it passes the pump.
  return running(P, From, D.firstOf(ModuleKind::Waste),
                 (Well.isValid() ? 1 : 2) *
                     (WellVolumes * nanolitres(capacityOf(Well)) + StubSweep));
}

Pour ChainTimes::rinse(ModuleId From, ModuleId To, double Nanolitres) const {
  Pour P;
  P.Tap = RinseValve;
  return running(P, From, To, Nanolitres);
}

std::vector<Pour> ChainTimes::empty(const Charge &C, ModuleId Outlet) const {
  const ModuleId Drive = D.firstOf(ModuleKind::Drive);
  Pour Through = fill(C.InRing ? LoopId() : C.Loops.front(), Drive);
  Through.Loops = makeArrayRef(C.Loops).drop_front(!C.InRing).vec();
  Pour Open = Through;
  Through.ClosesBypasses = true;
  if (C.InRing)
    Through.Shut = Side::Top;
  double Volume = C.InRing ? nanolitres(capacityOf({})) : 0;
  for (LoopId Well : C.Loops)
    Volume += nanolitres(capacityOf(Well));
  const double Asked = D.Modules[Outlet].Collected;
  std::vector<Pour> Pours;
  for (auto [P, Part] :
       {std::pair(Through, 1 - WithAllOpen), {Open, WithAllOpen}}) {
    Pours.push_back(
        Asked != 0
            ? Writer.carrying(Analyses, P, Drive, Outlet, Part * Asked)
            : running(P, Drive, Outlet, Part * CarryingVolumes * Volume));
  }
  return Pours;
}

double ChainTimes::ventTime(const Pour &P, ModuleId From, ModuleId To) const {
  constexpr double Folds = 4;
  const Module &Chain = D.Modules[D.ring()];
  Length Swollen = capacityOf(P.Filled);
  for (LoopId Well : P.Loops)
    Swollen += capacityOf(Well);
  const double Drawn =
                   toMicrometres(Swollen) / R.deepVolumeRatio() +
                   toMicrometres(3 * Chain.Width + Writer.leadsOf(From).Volume),
               Excess = Drawn * std::pow(toMicrometres(R.FlowWidth), 2) *
                        static_cast<double>(R.DrivePressure) /
                        static_cast<double>(std::max<int64_t>(1, R.Stiffness)) /
                        1e6;
  return Folds * Viscosity * Excess / Writer.rateOf(Analyses, P, From, To);
}

/// The branches of a comb. Both of its headers are fed at the first.
static Fork forkOf(const WellShape &S, const Rules &R) {
  const double Branch = toMicrometres(S.Span * R.pitch()),
               Header = toMicrometres(2 * R.pitch());
  SmallVector<double> Onwards(S.Branches, Branch);
  for (size_t I = Onwards.size() - 1; I-- != 0;)
    Onwards[I] = 1 / (1 / Branch + 1 / (Header + Onwards[I + 1]));
  Fork Ways;
  double Arriving = 1, Before = 0;
  for (double Rest : Onwards) {
    const double Share = Arriving * Rest / Branch;
    Ways.push_back(
        {Branch, Share, R.deepVolumeRatio() * (Before + Branch / Share)});
    Arriving -= Share;
    Before += Ways.size() != Onwards.size() ? Header / Arriving : 0;
  }
  return Ways;
}

Stir ChainTimes::stir(ArrayRef<LoopId> Joined, bool ClosesBypasses,
                      double Folds) const {
  const Table<Loop> &Loops = D.assay().Loops;
  SmallVector<Fork> Ring;
  Way Plain{0, 1, 0};
  std::vector<size_t> Wells{0};
  for (LoopId Well : Joined)
    Wells.push_back(Well.index() + 1);
  Length Resistance = Shapes[Wells.back()].Rung;
  for (size_t I : Wells) {
    const WellShape &S = Shapes[I];
    const double Capacity = toMicrometres(
                     capacityOf(I == 0 ? LoopId() : LoopId(I - 1))),
                 Drawn = toMicrometres(S.Resistance + 2 * S.Span * R.pitch() +
                                       2 * S.DeepLead + S.DeepReturn);
    if (I != 0 && !Loops[LoopId(I - 1)].HasBypass) {
      // It lies beside the rung of the well before it.
      const auto Rung = static_cast<double>(Shapes[I - 1].Rung);
      const double Share =
          Rung / (Rung + static_cast<double>(S.Resistance + S.Rung));
      Ring.push_back(
          {{Drawn, Share, Capacity / Share},
           {Rung / Micrometre, 1 - Share, Rung / Micrometre / (1 - Share)}});
      continue;
    }
    Ring.append(2, forkOf(S, R));
    const double Combs = 2 * R.deepVolumeRatio() *
                         toMicrometres(S.Branches * S.Span * R.pitch());
    Plain = {Plain.Length + Drawn - toMicrometres(2 * S.Span * R.pitch()), 1,
             Plain.Delay + Capacity - Combs};
    Resistance += S.Resistance;
  }
  Ring.push_back({Plain});

  DuctModel Model(R);
  const DuctModel::PerMetre Channel =
      Model.of(metres(R.FlowWidth), Model.channel());
  const double Head = Viscosity * Channel.Resistance * metres(Resistance) *
                      Channel.Volume * metres(chainPumpLength(R)) *
                      R.strokesPerSecond();
  const Millis Gentle = std::llround(
                   Head * static_cast<double>(R.PumpPhase * R.TimeMargin) /
                   static_cast<double>(1000 *
                                       std::max<int64_t>(1, R.PumpHead))),
               Phase = std::max(
                   Analyses.get<LineDelays>().phaseFor(Writer.pumpLines(), R),
                   divideUp(Gentle, R.TimeStep) * R.TimeStep);
  const double Speed = toMicrometres(chainPumpLength(R)) *
                       R.strokesPerSecond() * static_cast<double>(R.PumpPhase) /
                       static_cast<double>(Phase) / 2;
  // The stubs at the closed valves take so long a flow to join in.
  constexpr double StubFlow = 3e4;
  return {ClosesBypasses,
          std::max(Folds * eveningLength(Ring), StubFlow) / Speed,
          Phase == R.PumpPhase ? 0 : Phase};
}

std::vector<Stir> ChainTimes::mix(ArrayRef<LoopId> Joined) const {

  std::vector<Stir> Stirs{stir(Joined, false, FirstFolds + LastFolds)};
  if (any_of(Joined,
             [&](LoopId Well) { return D.assay().Loops[Well].HasBypass; }))
    Stirs = {stir(Joined, true, FirstFolds), stir(Joined, false, OpenFolds),
             stir(Joined, true, LastFolds)};
  Stirs.back().Seconds =
      std::max(Stirs.back().Seconds,
               std::pow(toMicrometres(R.FlowWidth), 2) / Diffusion);
  return Stirs;
}
