//===- Tiers.cpp - Ways to lay out a netlist in tiers ---------------------===//

#include "Kinds/Pipelines/Tiers.h"
#include "IR/Digraph.h"
#include "Kinds/Pipelines/Control.h"

using namespace llvm;
using namespace mfdc;

bool mfdc::hasSeparateLanes(const Design &D) {
  const Digraph Forward = Digraph::ofConnections(D);
  const std::vector<std::vector<ModuleId>> Banks = D.banks();
  auto MayBeTwin = [&](unsigned M) {
    return D.Modules[ModuleId(M)].isPort() ||
           any_of(Banks, [&](ArrayRef<ModuleId> Bank) {
             return is_contained(Bank, ModuleId(M));
           });
  };
  for (const Digraph &G : {Forward, Forward.reversed()})
    for (ArrayRef<ModuleId> Bank : Banks)
      for (auto [Lane, Partner] : zip(Bank, Bank.drop_front()))
        if (ArrayRef<unsigned> Others = G.successors(Partner.index());
            all_of(Others, MayBeTwin) &&
            all_of(G.successors(Lane.index()), [&](unsigned M) {
              return MayBeTwin(M) && !is_contained(Others, M);
            }))
          return true;
  return false;
}

/// Rows need the whole strip to fit on a wafer, since it cannot be folded.
static PassList tiers(const PipelineChoices &Choices, int64_t Devices,
                      int64_t Gap = 4) {
  const PassList Fits =
      when(Choices.wantsRows(), MeetConstraintsPass({/*AsksForWafer=*/true}));
  return inTurn({ConstructTiersPass({Devices, Gap, Choices.wantsRows()}), Fits,
                 wireTiers(Choices), Fits});
}

/// Low tiers waste less room, but need more bypasses. A higher limit changes
/// nothing unless there are chambers enough to pass the lower one.
static PassList bestTiers(const Design &D, const PipelineChoices &Choices) {
  constexpr int Low = 3, Middle = 6, High = 16;
  const auto Chambers = count_if(
      D.Modules, [](const Module &M) { return M.isDevice() && !M.isMixer(); });
  return cheapestOf(
      Choices.Inlets == Control::Coded ? Keep::FewestInlets : Keep::Cheapest,
      {tiers(Choices, Low), when(Chambers >= Low, tiers(Choices, Middle)),
       when(Chambers >= Middle, tiers(Choices, High))});
}

PassList mfdc::tieredWays(const Design &D, const PipelineChoices &Choices,
                          bool MayPack) {
  // A longer column of ports would stand far out from the strip.
  constexpr int MostInColumn = 6;
  const auto Inlets = count_if(D.Modules,
                               [](const Module &M) { return M.isSource(); }),
             Ports = count_if(D.Modules,
                              [](const Module &M) { return M.isPort(); });
  const PipelineChoices Packed = Choices.with(PortStyle::Packed);
  return {
      when(Choices.wantsRows() &&
               std::max(Inlets, Ports - Inlets) <= MostInColumn,
           bestTiers(D, Choices)),
      when(MayPack || !Choices.wantsRows(),
           {bestTiers(D, Packed), tiers(Packed, /*Devices=*/3, /*Gap=*/10)})};
}
