//===- Compositions.cpp - What each operation really gets -----------------===//

#include "Analysis/Transport/Compositions.h"

using namespace llvm;
using namespace mfdc;

/// An antibody diffuses at 50 square micrometres a second, and a dye at 500.
constexpr Conditions Designed{"", 1, 1, 100},
    Slow{", when flows run at half their rate", 0.5, 0.9, 50},
    Fast{", when flows run at twice their rate", 2, 1.1, 500};

constexpr size_t MostFaults = 3;

Compositions::Compositions(AnalysisManager &Analyses)
    : Nominal(runExperiment(Analyses, Designed,
                            Analyses.design().metersByGeometry())) {
  const Outcome Others[] = {runExperiment(Analyses, Slow, false),
                            runExperiment(Analyses, Fast, false)};
  std::map<std::pair<size_t, OperationId>, Deviation> Worst;
  for (const Outcome *Each :
       {&std::as_const(Nominal), &Others[0], &Others[1]}) {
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
}

Violations Compositions::faults() const {
  Violations Found;
  for (const Deviation &Each : makeArrayRef(Deviations).take_front(MostFaults))
    Found.push_back(Each.Fault);
  return Found;
}
