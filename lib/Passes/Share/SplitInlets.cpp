//===- SplitInlets.cpp - Undoing sharing that will not route --------------===//

#include "Passes/Control/ControlGrid.h"
#include "Passes/Passes.h"
#include <cmath>
#include <set>

using namespace llvm;
using namespace mfdc;

static Error splitInlets(Design &D, PassContext &Context) {
  std::set<ControlId> Split;
  for (Point Failure : D.Congested.Control) {
    ControlId Nearest;
    double Least = INFINITY;
    for (ControlId C : D.Controls.ids())
      for (const Polyline &Wire :
           D.Controls[C].end() ? None : makeArrayRef(D.Controls[C].Wires))
        for (size_t I = 1; I < Wire.size(); ++I)
          if (double Gap = distance(
                  Failure, nearestOnSegment(Failure, Wire[I - 1], Wire[I]));
              Gap < Least)
            std::tie(Least, Nearest) = std::pair(Gap, C);
    if (Nearest.isValid())
      Split.insert(Nearest);
  }
  if (Split.empty())
    return stuckAt(D.Loc, "there is no shared inlet to split");

  NameGenerator Names(D, "c");
  std::vector<std::vector<ValveRef>> Sets =
      lockstepSets(D, Context.Analyses.get<PartSet>());
  for (ControlId C : Split) {
    std::vector<ValveRef> Valves = std::exchange(D.Controls[C].Valves, {});
    D.Controls[C].Wires.clear();
    for (const std::vector<ValveRef> &Set : Sets)
      if (is_contained(Valves, Set.front()))
        D.Controls[D.Controls[C].Valves.empty()
                       ? C
                       : D.Controls.add({Names.next(), {}, {}, {}, {}})]
            .Valves = Set;
  }
  D.Congested = {};
  D.Steps.clear();
  Context.count("inlets split", Split.size());
  return Error::success();
}

const PassInfo mfdc::SplitInletsPass = {
    "split-inlets",
    "undoes the sharing nearest to where control routing was stuck",
    Stage::InletsAssigned,
    splitInlets,
    {},
    PassInfo::ForChips | PassInfo::ForAssays | PassInfo::NotForBatches};
