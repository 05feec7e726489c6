//===- DropValves.cpp - Routing valves that no state needs ----------------===//

#include "Passes/Passes.h"
#include "Passes/Share/Demands.h"
#include <set>

using namespace llvm;
using namespace mfdc;

static Error dropValves(Design &D, PassContext &Context) {
  if (Error E = requireProgram(D, "drop-valves"))
    return E;
  Demands Needs(D, Context.Analyses.get<PartSet>());
  StringSet<> Dropped;
  Table<ControlId, ControlNet> NewId;
  Table<ControlNet> Kept;
  for (ControlId C : D.Controls.ids()) {
    const ControlNet &Net = D.Controls[C];
    bool Drops = !Net.end() && Net.Valves.size() == 1 &&
                 !Net.Valves.front().Owner.isValid() && Needs.dropIfIdle(C);
    if (Drops)
      Dropped.insert(Net.Valves.front().Name);
    NewId.add(Drops ? ControlId() : Kept.add(Net));
  }

  D.Controls = std::move(Kept);
  erase_if(D.Valves, [&](const Valve &V) { return Dropped.contains(V.Name); });
  auto Renumber = [&](std::vector<ControlId> &Inlets) {
    for (ControlId &C : Inlets)
      C = NewId[C];
    erase_value(Inlets, ControlId());
  };
  for (Step &S : D.Steps) {
    Renumber(S.Pressurised);
    Renumber(S.DontCare);
    for_each(S.Cycling, Renumber);
  }
  Context.count("valves dropped", Dropped.size());
  return Error::success();
}

const PassInfo mfdc::DropValvesPass = {
    "drop-valves",
    "takes out the routing valves that no state needs closed",
    Stage::InletsAssigned,
    dropValves,
    {},
    PassInfo::ForChips | PassInfo::ForAssays | PassInfo::NotForBatches};
