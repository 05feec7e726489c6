//===- FindBanks.cpp - Like parts between the same neighbours -------------===//

#include "Passes/Boxes/FindBanks.h"
#include <map>
#include <set>

using namespace llvm;
using namespace mfdc;

/// The placers line up fewer parts by themselves, and pack them more tightly.
constexpr size_t LeastInBank = 12;

namespace {
/// What a part's pins are joined to.
struct Surroundings {
  /// For each of its pins, a part that others are joined to as well.
  std::set<std::pair<unsigned, ModuleId>> Shared;
  /// The pin of the first such part, which gives the order of a bank.
  std::optional<unsigned> FirstPin;
};
} // namespace

static Table<Surroundings, Module> surroundingsOf(const Design &D) {
  constexpr size_t MostOwnEnds = 3;
  Table<size_t, Module> Ends(D.Modules.size());
  for (const Net &N : D.nets())
    for (const NetEnd &End : N.Ends)
      Ends[End.Box] += &End == N.Ends.data() ? N.Ends.size() - 1 : 1;
  Table<Surroundings, Module> All(D.Modules.size());
  auto Note = [&](const NetEnd &Own, const NetEnd &Other) {
    if (Ends[Other.Box] <= MostOwnEnds)
      return;
    All[Own.Box].Shared.emplace(Own.Port.value_or(0), Other.Box);
    if (!All[Own.Box].FirstPin)
      All[Own.Box].FirstPin = Other.Port;
  };
  for (const Net &N : D.nets())
    for (const NetEnd &Sink :
         N.On == Layer::Flow ? makeArrayRef(N.Ends).drop_front() : None) {
      Note(Sink, N.Ends.front());
      Note(N.Ends.front(), Sink);
    }
  return All;
}

std::vector<Bank> mfdc::findBanks(const Design &D) {
  if (!D.isCircuit())
    return {};
  std::set<ModuleId> Stated;
  for (const Bank &B : D.boxes().Banks)
    Stated.insert(B.Members.begin(), B.Members.end());
  const Table<Surroundings, Module> Around = surroundingsOf(D);
  std::map<
      std::tuple<StringRef, Length, Length, decltype(Surroundings::Shared)>,
      Bank>
      Like;
  for (ModuleId Id : D.Modules.ids())
    if (const Module &M = D.Modules[Id];
        Around[Id].Shared.size() > 1 && !Stated.count(Id) && !M.Black.IsUpright)
      Like[{M.Black.Entity, M.Width, M.Height, Around[Id].Shared}]
          .Members.push_back(Id);
  std::vector<Bank> Found;
  for (Bank &B : make_second_range(Like))
    if (B.Members.size() >= LeastInBank) {
      llvm::stable_sort(B.Members, [&](ModuleId X, ModuleId Y) {
        return Around[X].FirstPin < Around[Y].FirstPin;
      });
      Found.push_back(std::move(B));
    }
  return Found;
}
