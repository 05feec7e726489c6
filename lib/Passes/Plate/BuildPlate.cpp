//===- BuildPlate.cpp - The build-plate pass ------------------------------===//

#include "Analysis/ConstraintCheck.h"
#include "IR/Library/PlateLayout.h"
#include "Passes/Passes.h"

using namespace llvm;
using namespace mfdc;

static Error buildPlate(Design &D, PassContext &Context) {
  if (!D.isPlate())
    return errorAt(D.Loc,
                   "pass 'build-plate' needs wells; run 'plan-plate' first");
  if (stageOf(D) >= Stage::ControlRouted)
    return Error::success();
  PlateLayout Layout(D);
  Rect Punches;
  for (Point At : make_second_range(Layout.Ports))
    Punches.include(At);
  for (const ControlNet &Net : Layout.Lines)
    Punches.include(Rect::around(Net.punches()));
  const Rect Die = Punches.grown(D.Deck.PunchToEdge);
  if (!fitsWafer(Die.High - Die.Low))
    return stuckAt(
        D.plate().Loc,
        "a plate of " + Twine(D.plate().Wells.size()) + " wells is " +
            formatRounded(toMillimetres(Die.width()), 3) + " x " +
            formatRounded(toMillimetres(Die.height()), 3) +
            " mm, which is too large for a 100 mm wafer; split the experiment");

  const ModuleId Own = D.firstOf(ModuleKind::Plate);
  D.Modules[Own].Place = Transform();
  for (auto [Port, At] : Layout.Ports)
    D.Modules[Port].Place = Transform{At};
  const bool Stands = any_of(D.operations(), std::mem_fn(&Operation::isStay));
  D.Controls.clear();
  D.Steps.clear();
  D.Die.reset();
  NameGenerator Names(D, "c");
  for (ControlNet &Net : Layout.Lines) {
    Net.Valves = {{Own, std::exchange(Net.Name, Names.next())}};
    Net.Loc = D.Loc;
    if (!Stands)
      Net.Guards.clear();
    D.Controls.add(std::move(Net));
  }
  Context.count("lines", D.Controls.size());
  return Error::success();
}

const PassInfo mfdc::BuildPlatePass = {
    "build-plate",
    "places the ports of a plate, and draws its control lines and guards",
    Stage::Planarized,
    buildPlate,
    {},
    PassInfo::ForAssays | PassInfo::ForPlates};
