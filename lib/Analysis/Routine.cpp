//===- Routine.cpp - What a chip runs besides its program -----------------===//

#include "Analysis/Routine.h"
#include "Analysis/ControlFlow.h"
#include "Analysis/Hydraulics/Hydraulics.h"
#include "Analysis/Physics/Reagents.h"

using namespace llvm;
using namespace mfdc;

std::map<ModuleId, double> mfdc::volumesDrawn(AnalysisManager &Analyses,
                                              ArrayRef<Step> Steps) {
  const Design &D = Analyses.design();
  const Hydraulics &H = Analyses.get<Hydraulics>();
  std::map<ModuleId, double> Drawn;
  for (const Step &S : Steps) {
    const SteadyFlow Flow = H.flowIn(S);
    for (ModuleId M : D.Modules.ids())
      if (D.Modules[M].isSource())
        Drawn[M] += std::max(0.0, Flow.outflow(H.endsOf({M, ""}, Flow).first)) *
                    static_cast<double>(S.Time * timesOf(D, S)) / Second /
                    Nanolitre / 1000 / viscosityAt(D, M);
  }
  return Drawn;
}
