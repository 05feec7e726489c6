//===- FindWellArray.cpp - The wells of a netlist -------------------------===//

#include "Passes/Address/WellArray.h"
#include "Passes/Pass.h"
#include <set>

using namespace llvm;
using namespace mfdc;

namespace {
/// The modules that feed each module, and those that it feeds, each in order.
struct Neighbours {
  explicit Neighbours(const Design &D)
      : Before(D.Modules.size()), After(D.Modules.size()) {
    for (const Connection &C : D.Connections)
      Joined.emplace(C.From, C.To);
    for (auto [From, To] : Joined) {
      After[From].push_back(To);
      Before[To].push_back(From);
    }
  }
  std::set<std::pair<ModuleId, ModuleId>> Joined;
  Table<std::vector<ModuleId>, Module> Before, After;
};
} // namespace

std::vector<ModuleId> mfdc::likeWellsOf(const Design &D) {
  const Neighbours Of(D);
  std::map<std::tuple<ModuleKind, std::vector<ModuleId>, std::vector<ModuleId>>,
           std::vector<ModuleId>>
      Sets;
  const Table<ModuleId, Module> Leaders = D.bankLeaders();
  for (ModuleId M : D.Modules.ids())
    if (D.Modules[M].isDevice() && Leaders[M] == M)
      Sets[{D.Modules[M].Kind, Of.Before[M], Of.After[M]}].push_back(M);
  std::vector<ModuleId> Largest;
  for (const std::vector<ModuleId> &Each : make_second_range(Sets))
    Largest = Each.size() > Largest.size() ? Each : Largest;
  return Largest;
}

static Error checkWells(const Design &D, ArrayRef<ModuleId> Wells) {
  if (Wells.size() < 2)
    return stuckAt(D.Loc,
                   "no two like devices lie between the same neighbours");
  const Module &First = D.Modules[Wells.front()];
  for (ModuleId Id : Wells)
    if (const Module &M = D.Modules[Id];
        M.Pump != PumpKind::None || M.HasSieve || M.HasTrap || M.IsDeadEnd)
      return stuckAt(M.Loc, M.describe() +
                                " has a pump, a sieve, a trap or a dead "
                                "end, which needs lines of its own");
    else if (M.Width != First.Width || M.Height != First.Height)
      return stuckAt(M.Loc, M.describe() + " differs in size from " +
                                quote(First.Name));
  if (D.Demanded.holdParts() || !D.Arrays.empty() ||
      any_of(D.Groups,
             [](const Group &G) { return G.Kind != GroupKind::Near; }))
    return stuckAt(D.Loc, "the chip has 'fix', 'edge', 'row', 'clear', "
                          "'array', 'parallel' or 'independent'");
  return Error::success();
}

Expected<WellArray> mfdc::findWellArray(const Design &D) {
  const Neighbours Of(D);
  WellArray Found;
  Found.Wells = likeWellsOf(D);
  if (Error E = checkWells(D, Found.Wells))
    return E;
  size_t Links = 0;
  // Follows single devices away from the wells, and returns where they end.
  auto Follow = [&](const Table<std::vector<ModuleId>, Module> &Next,
                    std::vector<ModuleId> &Series) {
    std::vector<ModuleId> Stop = Next[Found.Wells.front()];
    for (Links += Found.Wells.size() * Stop.size();
         Stop.size() == 1 && D.Modules[Stop.front()].isDevice();
         Links += Stop.size())
      Stop = Next[Series.emplace_back(Stop.front())];
    return Stop;
  };
  Found.Inlets = Follow(Of.Before, Found.Before);
  Found.Outlets = Follow(Of.After, Found.After);
  std::reverse(Found.Before.begin(), Found.Before.end());
  // The array has a bypass in any case.
  for (ModuleId From : Of.Before[Found.Wells.front()])
    for (ModuleId To : Of.After[Found.Wells.front()])
      Links += Of.Joined.count({From, To});
  if (Links != Of.Joined.size() ||
      any_of(concat<ModuleId>(Found.Inlets, Found.Outlets),
             [&](ModuleId M) { return !D.Modules[M].isPort(); }))
    return stuckAt(D.Loc, "the rest of the chip is not just ports, and devices "
                          "in series before and after the wells");
  return Found;
}
