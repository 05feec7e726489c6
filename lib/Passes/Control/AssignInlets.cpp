//===- AssignInlets.cpp - A control inlet for each valve ------------------===//

#include "Passes/Control/ControlGrid.h"
#include "Passes/Passes.h"
#include <set>

using namespace llvm;
using namespace mfdc;

static Error assignInlets(Design &D, PassContext &Context) {
  std::map<ValveRef, ControlId> Driver;
  for (ControlId C : D.Controls.ids())
    for (const ValveRef &V : D.Controls[C].Valves)
      Driver[V] = C;
  NameGenerator Names(D, "c");
  for (std::vector<ValveRef> &Set :
       lockstepSets(D, Context.Analyses.get<PartSet>())) {
    auto IsDriven = [&](const ValveRef &V) { return Driver.count(V); };
    auto Driven = find_if(Set, IsDriven);
    ControlId Net = Driven != Set.end()
                        ? Driver[*Driven]
                        : D.Controls.add({Names.next(), {}, {}, {}, {}});
    erase_if(Set, IsDriven);
    if (Set.empty())
      continue;
    // Exits are routed all at once.
    if (D.hasExits())
      D.clearControlRoutes();
    append_range(D.Controls[Net].Valves, Set);
    D.Controls[Net].Punch.reset();
    D.Controls[Net].MorePunches.clear();
    D.Controls[Net].Wires.clear();
    D.Controls[Net].Guards.clear();
    D.Steps.clear();
  }
  Context.count("inlets", D.Controls.size());
  return Error::success();
}

const PassInfo mfdc::AssignInletsPass = {
    "assign-inlets",
    "gives each valve a control inlet, shared only among parallel lanes",
    Stage::FlowRouted,
    assignInlets,
    {},
    PassInfo::ForChips | PassInfo::ForAssays};
