//===- LocalRoles.cpp - Sharing that needs no list of paths ---------------===//

#include "IR/Library/LocalRoles.h"
#include "llvm/ADT/IntEqClasses.h"

using namespace llvm;
using namespace mfdc;

LocalRoles::LocalRoles(const Design &D, const PartSet &Parts) {
  // The modules, and after them the channels. A device has one way in and one
  // out.
  size_t Modules = D.Modules.size();
  IntEqClasses Series(Modules + D.Channels.size());
  for (ChannelId C : D.Channels.ids())
    for (ModuleId End : {D.Channels[C].From.Node, D.Channels[C].To.Node})
      if (D.Modules[End].isDevice())
        Series.join(End.index(), Modules + C.index());
  auto InSeries = [&](size_t Node) {
    return ValveRef{{}, "series " + std::to_string(Series.findLeader(Node))};
  };

  Table<ModuleId, Module> Leaders = D.bankLeaders();
  for (const Valve &V : D.Valves)
    Roles[{{}, V.Name}] = InSeries(Modules + V.On.index());
  for (ModuleId M : D.Modules.ids())
    for (const Actuator &A : Parts[M].Actuators) {
      ValveRef &Role = Roles[{M, A.Name}];
      bool IsEnd = A.Name == "in" || A.Name == "out";
      if (IsEnd && !Parts.isInBank(M))
        Role = InSeries(M.index());
      else if (A.Half.empty() || A.Role == Actuator::Use::Manual)
        Role = {Leaders[M], IsEnd ? "in" : A.Name};
      else
        Role = {{},
                "ring " + (A.Role == Actuator::Use::Pump ? A.Name : A.Half)};
    }
}

bool mfdc::needsOwnInlet(const Design &D, const PartSet &Parts,
                         const ValveRef &V) {
  return Parts.actuators().at(V).Role == Actuator::Use::Manual ||
         (V.Owner.isValid() && D.Modules[V.Owner].IsDeadEnd &&
          (V.Name == "in" || V.Name == "out"));
}
