//===- Compositions.cpp - What each operation really gets -----------------===//

#include "Analysis/Transport/Compositions.h"
#include "Analysis/ControlFlow.h"
#include "Analysis/ControlTracks.h"
#include "Analysis/Heating.h"
#include "Analysis/Sites.h"
#include "Analysis/Transport/Rounds.h"
#include "IR/Library/PartSet.h"
#include <array>

using namespace llvm;
using namespace mfdc;

constexpr size_t MostFaults = 3;

/// The last has the layers out of line along both axes, since a die may be
/// turned.
static std::array<Conditions, 4> conditionsFor(const Design &D) {
  // An antibody diffuses at 50 square micrometres a second, and a dye at 500.
  double Slowest = 50, Fastest = 500;
  for (const Operation &Op : D.operations()) {
    Slowest = std::min(Slowest, Op.Diffusion.value_or(Slowest));
    Fastest = std::max(Fastest, Op.Diffusion.value_or(Fastest));
  }
  return {{{"", 1, 1, 100},
           {", when flows run at half their rate", 0.5, 0.9, Slowest},
           {", when flows run at twice their rate", 2, 1.1, Fastest},
           {", with the layers out of line",
            1,
            1,
            100,
            {D.Deck.Misalignment, D.Deck.Misalignment}}}};
}

/// A shift the other way would move each share as far in the other direction.
static std::pair<double, OperationId> worstEitherWay(AnalysisManager &Analyses,
                                                     const Outcome &Nominal,
                                                     const Outcome &Shifted) {
  std::pair<double, OperationId> Worst;
  double Most = 0;
  for (OperationId Id : Nominal.Misses.ids())
    for (auto [Operand, Miss] : Nominal.Misses[Id]) {
      const double Error = std::abs(Miss) +
                           std::abs(Shifted.Misses[Id].at(Operand) - Miss),
                   Excess = Error /
                            toleranceOf(Analyses.design(),
                                        Analyses.get<Recipes>().OfOperands[Id]);
      if (Excess > Most)
        std::tie(Most, Worst) = std::pair(Excess, std::pair(Error, Id));
    }
  return Worst;
}

static std::pair<double, OperationId>
driftOverRounds(const Assay &A, const Recipes &Ideal, const Outcome &Run) {
  std::pair<double, OperationId> Worst;
  const auto Due = followRounds(A, Ideal, nullptr),
             Found = followRounds(A, Ideal, &Run);
  for (OperationId Id : A.Operations.ids())
    for (auto [Wanted, Got] : zip(Due[Id], Found[Id]))
      for (auto [Input, Share] : Wanted)
        if (Share >= Recipes::LeastChecked)
          Worst = std::max(Worst, {std::abs(Got.at(Input) / Share - 1), Id});
  return Worst;
}

Compositions::Compositions(AnalysisManager &Analyses, const Workers &Threads) {
  // The threads only read what is cached.
  Analyses.get<DuctMesh>();
  Analyses.get<Recipes>();
  Analyses.get<OperationSites>();
  Analyses.get<PartSet>();
  Analyses.get<ControlTracks>();
  Analyses.get<Heating>();
  Analyses.get<ControlFlow>();
  const Design &D = Analyses.design();
  const std::array<Conditions, 4> All = conditionsFor(D);
  const bool IsGeometric = D.isPlate() || !D.batches().empty(),
             TriesShift = D.Deck.isSilicone() && IsGeometric;
  Outcome Slow, Fast, Shifted;
  Outcome *const Outcomes[] = {&Nominal, &Slow, &Fast, &Shifted};
  Threads.forEach(All.size() - !TriesShift, [&](size_t I) {
    *Outcomes[I] = runExperiment(Analyses, All[I], I == 0 && IsGeometric);
  });
  if (TriesShift)
    Misaligned = worstEitherWay(Analyses, Nominal, Shifted);
  std::map<std::pair<size_t, OperationId>, Deviation> Worst;
  for (const Outcome *Each : {&Nominal, &Slow, &Fast}) {
    ShareError = std::max(ShareError, Each->ShareError);
    Drift = std::max(Drift, Each->Drift);
    Stray = std::max(Stray, Each->Stray);
    // What goes wrong as designed is not blamed on the conditions.
    const double Margin = Each == &Nominal ? 1 : 1.1;
    for (const Deviation &New : Each->Deviations)
      if (Deviation &Old =
              Worst.try_emplace({New.Step, New.Of}, New).first->second;
          New.Rank < Old.Rank ||
          (New.Rank == Old.Rank && New.Excess > Margin * Old.Excess))
        Old = New;
  }
  append_range(Deviations, make_second_range(Worst));

  const Assay &A = D.assay();
  if (A.Sections.empty())
    return;
  const Recipes &Ideal = Analyses.get<Recipes>();
  for (const Outcome *Each : {&Nominal, &Slow, &Fast})
    if (none_of(A.Sections, [](const Section &S) { return S.Period != 0; }))
      DriftOverRounds =
          std::max(DriftOverRounds, driftOverRounds(A, Ideal, *Each));
  Drift = std::max(Drift, DriftOverRounds.first);
  ByRound = followRounds(A, Ideal, &Nominal);
  for (auto [Found, Rounds] : zip(Nominal.Found, ByRound))
    if (!Rounds.empty())
      Found = Rounds.front();
}

Violations Compositions::faults() const {
  Violations Found;
  for (const Deviation &Each : makeArrayRef(Deviations).take_front(MostFaults))
    Found.push_back(Each.Fault);
  return Found;
}
