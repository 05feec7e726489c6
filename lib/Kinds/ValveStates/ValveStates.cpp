//===- ValveStates.cpp - A multiplexer with no chip -----------------------===//

#include "Kinds/ValveStates/ValveStates.h"
#include "Analysis/MaskBuilder.h"
#include "Backend/Viewer/Steps.h"
#include "IR/Library/Multiplexer.h"
#include "Kinds/Wording.h"

using namespace llvm;
using namespace mfdc;

Stage ValveStatesKind::stage(const Design &D) const {
  return D.Die ? Stage::Programmed : Stage::ControlRouted;
}

/// There are no modules, and every kind has its logic verified.
Error ValveStatesKind::verify(const Design &) const { return Error::success(); }

PassList ValveStatesKind::pipeline(const Design &,
                                   const PipelineChoices &Choices) const {
  return {
      when(Choices.Logic.MultiplexesPumps.value_or(false), MultiplexPumpsPass),
      buildMultiplexer(Choices), FrameDiePass, CheckPass};
}

void ValveStatesKind::draw(AnalysisManager &Analyses,
                           MaskBuilder &Builder) const {
  const Design &D = Analyses.design();
  ValvedKind::draw(Analyses, Builder);
  if (!D.hasMultiplexer())
    return;
  Mask &M = Builder.mask();
  for (auto [Name, End] :
       zip(D.Logic->Outputs, Analyses.get<MultiplexerLayout>().Ends))
    M.OpenEnds.push_back({Name, End});
  M.Feeds = M.OpenEnds;
}

void ValveStatesKind::animate(AnalysisManager &Analyses,
                              json::Object &Scene) const {
  addSlices(Analyses, Scene);
}

void ValveStatesKind::summarise(AnalysisManager &Analyses,
                                Summary &Rows) const {
  const ControlLogic &L = *Analyses.design().Logic;
  const std::string Through = summariseLogic(L, Rows);
  Rows.emplace_back("checks", "passed: design rules, " +
                                  counted(L.States.size(), "state") + Through);
}

void ValveStatesKind::warn(const Compilation &C) const {
  warnOfMultiplexing(C);
  if (C.Choices.Place != Placer::Auto || C.Choices.Diagonal)
    C.Diags.warn({}, "valve states have no flow layer, so --placer and "
                     "--diagonal have no effect");
}
