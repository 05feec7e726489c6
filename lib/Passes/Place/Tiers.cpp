//===- Tiers.cpp - A netlist as a chain of tiers --------------------------===//

#include "Passes/Place/Tiers.h"
#include "IR/Digraph.h"
#include "llvm/ADT/IntEqClasses.h"
#include "llvm/ADT/MapVector.h"

using namespace llvm;
using namespace mfdc;

namespace {
/// List scheduling. The first module of a bank stands for all its lanes.
class TierFinder {
public:
  TierFinder(const Design &D, size_t MostDevices, bool PortsAtEnds);
  std::vector<Tier> run();

private:
  void addDevices(std::vector<unsigned> Waiting);
  void addPorts(ArrayRef<unsigned> Network, size_t First);
  void add(unsigned Block, size_t To);
  const Module &moduleOf(unsigned Block) const {
    return D.Modules[ModuleId(Block)];
  }

  static constexpr size_t NoTier = SIZE_MAX;
  const Design &D;
  size_t MostDevices;
  bool PortsAtEnds;
  Table<ModuleId, Module> Leader;
  std::vector<std::vector<ModuleId>> Lanes;
  Digraph Forward, Backward{0};
  std::vector<size_t> TierOf;
  std::vector<Tier> Tiers;
};
} // namespace

TierFinder::TierFinder(const Design &D, size_t MostDevices, bool PortsAtEnds)
    : D(D), MostDevices(MostDevices), PortsAtEnds(PortsAtEnds),
      Leader(D.bankLeaders()), Lanes(D.Modules.size()),
      Forward(D.Modules.size()), TierOf(D.Modules.size(), NoTier) {
  for (ModuleId M : D.Modules.ids())
    Lanes[Leader[M].index()].push_back(M);
  for (const Connection &C : D.Connections)
    Forward.addEdge(Leader[C.From].index(), Leader[C.To].index());
  Backward = Forward.reversed();
}

void TierFinder::add(unsigned Block, size_t To) {
  Tiers.resize(std::max(Tiers.size(), To + 1));
  std::vector<ModuleId> &Members = Tiers[To].Members;
  Members.insert(moduleOf(Block).isMixer() ? Members.begin() : Members.end(),
                 Lanes[Block].begin(), Lanes[Block].end());
  TierOf[Block] = To;
}

void TierFinder::addDevices(std::vector<unsigned> Waiting) {
  erase_if(Waiting, [&](unsigned Block) { return moduleOf(Block).isPort(); });
  while (!Waiting.empty()) {
    const size_t Now = Tiers.size();
    Tiers.emplace_back();
    bool HasMixer = false;
    erase_if(Waiting, [&](unsigned Block) {
      const bool IsMixer = moduleOf(Block).isMixer();
      if ((IsMixer ? HasMixer : Tiers[Now].Members.size() >= MostDevices) ||
          any_of(Backward.successors(Block), [&](unsigned Feeder) {
            return !moduleOf(Feeder).isPort() && TierOf[Feeder] >= Now;
          }))
        return false;
      HasMixer |= IsMixer;
      add(Block, Now);
      return true;
    });
  }
}

void TierFinder::addPorts(ArrayRef<unsigned> Network, size_t First) {
  const size_t Last = Tiers.size();
  for (unsigned Port : Network) {
    if (!moduleOf(Port).isSource())
      continue;
    size_t Earliest = NoTier;
    for (unsigned Fed : Forward.successors(Port))
      Earliest = std::min(Earliest, TierOf[Fed]);
    add(Port, PortsAtEnds || Earliest == NoTier ? First : Earliest - 1);
  }
  for (unsigned Port : Network) {
    if (TierOf[Port] != NoTier)
      continue;
    size_t Latest = First;
    for (unsigned Feeder : Backward.successors(Port))
      Latest = std::max(Latest, TierOf[Feeder]);
    add(Port, PortsAtEnds ? Last : Latest + 1);
  }
}

std::vector<Tier> TierFinder::run() {
  if (!Forward.findCycle().empty())
    return {};
  // Blocks with the longest way still ahead of them go first.
  std::vector<unsigned> Order = Forward.topologicalOrder();
  std::vector<size_t> Ahead(Order.size());
  IntEqClasses Joined(Order.size());
  for (unsigned Block : reverse(Order))
    for (unsigned Fed : Forward.successors(Block)) {
      Ahead[Block] = std::max(Ahead[Block], Ahead[Fed] + 1);
      Joined.join(Block, Fed);
    }
  llvm::sort(Order, [&](unsigned A, unsigned B) {
    return std::pair(Ahead[B], A) < std::pair(Ahead[A], B);
  });

  // Networks that the user has kept apart share no tier, and so no channel.
  MapVector<unsigned, std::vector<unsigned>> Networks;
  for (unsigned Block : Order)
    if (!Lanes[Block].empty())
      Networks[Joined.findLeader(Block)].push_back(Block);
  for (const std::vector<unsigned> &Network : make_second_range(Networks)) {
    const size_t First = Tiers.size();
    Tiers.emplace_back();
    addDevices(Network);
    addPorts(Network, First);
  }
  for (unsigned Block : Order)
    for (unsigned Fed : Forward.successors(Block))
      for (size_t Passed = TierOf[Block] + 1; Passed < TierOf[Fed]; ++Passed)
        Tiers[Passed].HasBypass = true;
  return std::move(Tiers);
}

std::vector<Tier> mfdc::findTiers(const Design &D, size_t MostDevices,
                                  bool PortsAtEnds) {
  return TierFinder(D, MostDevices, PortsAtEnds).run();
}
