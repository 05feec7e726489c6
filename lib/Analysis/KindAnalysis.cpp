//===- KindAnalysis.cpp - How each kind is drawn and checked --------------===//

#include "Analysis/KindAnalysis.h"
#include "Analysis/BoxMetrics.h"
#include "Analysis/Check/BoxCheck.h"
#include "Analysis/Check/CircuitCheck.h"
#include "Analysis/Check/DRC.h"
#include "Analysis/Check/LVS.h"
#include "Analysis/Check/ProgramChecks.h"
#include "Analysis/ConstraintCheck.h"
#include "Analysis/Hydraulics/CircuitFlows.h"
#include "Analysis/Hydraulics/Hydraulics.h"
#include "Analysis/Metrics.h"
#include "Analysis/Programs/ProgramPlans.h"
#include "Analysis/TimeBound.h"
#include "Analysis/Transport/Compositions.h"
#include "IR/KindRegistry.h"
#include "IR/Library/Multiplexer.h"
#include "Support/Diagnostics.h"

using namespace llvm;
using namespace mfdc;

namespace {
struct ValvedAnalysis : KindAnalysis {
  void draw(AnalysisManager &Analyses, MaskBuilder &Builder) const override {
    drawModules(Analyses, Builder);
  }
  Rect leastDie(AnalysisManager &Analyses) const override {
    return mfdc::leastDie(Analyses);
  }
  Violations checkMask(AnalysisManager &Analyses, const Mask &M,
                       const MergedLayers &Layers,
                       const Workers &Threads) const override;
  /// Runs the program on a network that has passed LVS.
  virtual void checkProgram(const Design &, const Mask &, const Network &,
                            Violations &) const {}
};

struct ChipAnalysis : ValvedAnalysis {
  /// A chip's flows only give warnings. They are solved here, where threads are
  /// at hand.
  Violations checkFluids(AnalysisManager &Analyses,
                         const Workers &Threads) const override {
    Analyses.get<RunFigures>(Threads);
    return {};
  }
  void checkProgram(const Design &D, const Mask &M, const Network &Net,
                    Violations &Found) const override;
};

struct GeometricAssayAnalysis : ValvedAnalysis {
  void checkProgram(const Design &D, const Mask &M, const Network &Net,
                    Violations &Found) const override;
  Violations checkFluids(AnalysisManager &Analyses,
                         const Workers &Threads) const override;
};

struct TimedAssayAnalysis : ValvedAnalysis {
  void checkProgram(const Design &D, const Mask &M, const Network &Net,
                    Violations &Found) const override;
  Violations checkFluids(AnalysisManager &Analyses,
                         const Workers &Threads) const override;
  double slowness(AnalysisManager &Analyses) const override;
};

struct ValveStatesAnalysis : ValvedAnalysis {
  void draw(AnalysisManager &Analyses, MaskBuilder &Builder) const override;
};

struct BlackBoxAnalysis : KindAnalysis {
  void draw(AnalysisManager &Analyses, MaskBuilder &Builder) const override {
    drawBoxes(Analyses, Builder, /*NamesChannels=*/false);
  }
  Rect leastDie(AnalysisManager &Analyses) const override;
  Violations checkMask(AnalysisManager &Analyses, const Mask &M,
                       const MergedLayers &Layers,
                       const Workers &Threads) const override;
};

struct CircuitAnalysis : KindAnalysis {
  void draw(AnalysisManager &Analyses, MaskBuilder &Builder) const override {
    drawCircuit(Analyses, Builder);
  }
  Rect leastDie(AnalysisManager &Analyses) const override;
  Violations checkMask(AnalysisManager &Analyses, const Mask &M,
                       const MergedLayers &Layers,
                       const Workers &Threads) const override;
  Violations checkFluids(AnalysisManager &Analyses,
                         const Workers &Threads) const override;
};
} // namespace

const KindAnalysis &mfdc::analysisOf(const Design &D) {
  return lookUpKind<
      KindAnalysis, Register<DesignKind::Chip, ChipAnalysis>,
      Register<DesignKind::GeometricAssay, GeometricAssayAnalysis>,
      Register<DesignKind::Plate, GeometricAssayAnalysis>,
      Register<DesignKind::TimedAssay, TimedAssayAnalysis>,
      Register<DesignKind::BlackBoxes, BlackBoxAnalysis>,
      Register<DesignKind::Circuit, CircuitAnalysis>,
      Register<DesignKind::ValveStates, ValveStatesAnalysis>>(D);
}

Violations ValvedAnalysis::checkMask(AnalysisManager &Analyses, const Mask &M,
                                     const MergedLayers &Layers,
                                     const Workers &Threads) const {
  const Design &D = Analyses.design();
  Violations Found;
  const DrawnValves Valves = checkRules(M, Layers, D.Deck, Found, Threads);
  if (Found.empty() && D.Logic)
    checkMultiplexer(D, M, Layers, Valves.OnControl, Found);
  // A multiplexer by itself has no flow layer.
  if (!Found.empty() || D.Modules.empty())
    return Found;
  const Network Net = extractNetwork(M, Layers, Valves, Found);
  if (Found.empty())
    compareWithDesign(D, M, Layers, Net, Found);
  if (Found.empty())
    checkProgram(D, M, Net, Found);
  if (Found.empty() && &M == &Analyses.get<Mask>())
    Analyses.provide(DrawnNetwork(Valves, Net));
  return Found;
}

void ChipAnalysis::checkProgram(const Design &D, const Mask &M,
                                const Network &Net, Violations &Found) const {
  checkUnlistedPaths(D, Found);
  if (Found.empty())
    replayProgram(D, M, Net, Found);
}

void GeometricAssayAnalysis::checkProgram(const Design &D, const Mask &M,
                                          const Network &,
                                          Violations &Found) const {
  checkHeaters(D, M, Found);
  checkTimetable(D, Found);
}

Violations GeometricAssayAnalysis::checkFluids(AnalysisManager &Analyses,
                                               const Workers &Threads) const {
  return Analyses.get<Compositions>(Threads).faults();
}

void TimedAssayAnalysis::checkProgram(const Design &D, const Mask &M,
                                      const Network &Net,
                                      Violations &Found) const {
  simulateAssay(D, M, Net, Found);
}

/// Timed metering promises no concentrations, so the simulation only gives a
/// warning.
Violations TimedAssayAnalysis::checkFluids(AnalysisManager &Analyses,
                                           const Workers &Threads) const {
  Analyses.get<Compositions>(Threads);
  return {};
}

double TimedAssayAnalysis::slowness(AnalysisManager &Analyses) const {
  return Analyses.get<TimeBound>().slowness(
      Analyses.design().assay().endTime());
}

void ValveStatesAnalysis::draw(AnalysisManager &Analyses,
                               MaskBuilder &Builder) const {
  const Design &D = Analyses.design();
  ValvedAnalysis::draw(Analyses, Builder);
  if (!D.hasMultiplexer())
    return;
  Mask &M = Builder.mask();
  for (auto [Name, End] :
       zip(D.Logic->Outputs, Analyses.get<MultiplexerLayout>().Ends))
    M.OpenEnds.push_back({Name, End});
  M.Feeds = M.OpenEnds;
}

Rect BlackBoxAnalysis::leastDie(AnalysisManager &Analyses) const {
  return Analyses.get<BoxMetrics>().Extent.grown(
      Analyses.design().boxes().Clearance);
}

Violations BlackBoxAnalysis::checkMask(AnalysisManager &Analyses, const Mask &,
                                       const MergedLayers &Layers,
                                       const Workers &) const {
  return checkBoxes(Analyses, Layers);
}

Rect CircuitAnalysis::leastDie(AnalysisManager &Analyses) const {
  const Design &D = Analyses.design();
  Rect Die = Analyses.get<BoxMetrics>().Extent.grown(
      std::max(D.boxes().Clearance, Millimetre));
  if (!D.boxes().HasRules)
    return Die;
  Die.include(Analyses.get<Mask>().extent().grown(D.Deck.FeatureToEdge));
  for (const Punch &P : Analyses.get<Mask>().Punches)
    Die.include(Rect::around(P.At, D.Deck.PunchToEdge));
  return Die;
}

Violations CircuitAnalysis::checkMask(AnalysisManager &Analyses, const Mask &,
                                      const MergedLayers &Layers,
                                      const Workers &) const {
  return checkCircuit(Analyses, Layers);
}

Violations CircuitAnalysis::checkFluids(AnalysisManager &Analyses,
                                        const Workers &) const {
  const Design &D = Analyses.design();
  if (!D.Programs.empty() && !Analyses.get<Mask>().BlackBoxes.empty())
    return {{"program",
             "the inside of " +
                 quote(Analyses.get<Mask>().BlackBoxes.front().second) +
                 " is not drawn, so no step can be checked",
             {},
             D.Programs.front().Loc}};
  Violations Found = Analyses.get<ProgramPlans>().Faults;
  if (!D.boxes().Supplies.empty())
    append_range(Found, Analyses.get<CircuitFlows>().Faults);
  return Found;
}
