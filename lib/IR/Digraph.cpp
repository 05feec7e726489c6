//===- Digraph.cpp - Directed graphs over small integers ------------------===//

#include "IR/Digraph.h"
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/topological_sort.hpp>
#include <map>

using namespace llvm;
using namespace mfdc;

namespace {
using BoostGraph =
    boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS>;

/// Keeps the search's path, which a back edge closes into a cycle.
struct CycleFinder : boost::default_dfs_visitor {
  CycleFinder(std::vector<unsigned> &Path, std::vector<unsigned> &Cycle)
      : Path(Path), Cycle(Cycle) {}

  // NOLINTBEGIN(readability-identifier-naming): Boost's visitor interface.
  void discover_vertex(size_t Node, const BoostGraph &) {
    Path.push_back(Node);
  }
  void finish_vertex(size_t, const BoostGraph &) { Path.pop_back(); }
  void back_edge(BoostGraph::edge_descriptor Edge, const BoostGraph &G) {
    if (Cycle.empty())
      Cycle.assign(find(Path, boost::target(Edge, G)), Path.end());
  }
  // NOLINTEND(readability-identifier-naming)

  std::vector<unsigned> &Path, &Cycle;
};
} // namespace

static BoostGraph toBoost(const Digraph &G) {
  BoostGraph Result(G.size());
  for (unsigned From = 0; From != G.size(); ++From)
    for (unsigned To : G.successors(From))
      boost::add_edge(From, To, Result);
  return Result;
}

Digraph Digraph::ofConnections(const Design &D) {
  Digraph G(D.Modules.size());
  for (const Connection &C : D.Connections)
    G.addEdge(C.From.index(), C.To.index());
  return G;
}

Digraph Digraph::ofChannels(const Design &D) {
  Digraph G(D.Modules.size());
  for (const Channel &C : D.Channels)
    G.addEdge(C.From.Node.index(), C.To.Node.index());
  return G;
}

Digraph Digraph::reversed() const {
  Digraph G(size());
  for (unsigned From = 0; From != size(); ++From)
    for (unsigned To : Successors[From])
      G.addEdge(To, From);
  return G;
}

std::vector<unsigned> Digraph::findCycle() const {
  std::vector<unsigned> Path, Cycle;
  std::vector<boost::default_color_type> Colours(size());
  boost::depth_first_search(toBoost(*this), CycleFinder(Path, Cycle),
                            Colours.data());
  return Cycle;
}

std::vector<unsigned> Digraph::topologicalOrder() const {
  std::vector<unsigned> Order;
  std::vector<boost::default_color_type> Colours(size());
  // Searching backwards puts each node soon after those that feed it.
  BoostGraph Backwards = toBoost(reversed());
  boost::topological_sort(Backwards, std::back_inserter(Order),
                          boost::color_map(Colours.data()));
  return Order;
}

std::vector<BitVector> Digraph::reachability() const {
  std::vector<BitVector> Reach(size(), BitVector(size()));
  std::vector<unsigned> Order = topologicalOrder();
  for (unsigned Node : reverse(Order)) {
    Reach[Node].set(Node);
    for (unsigned Next : Successors[Node])
      Reach[Node] |= Reach[Next];
  }
  return Reach;
}

size_t mfdc::countPaths(const Design &D, size_t Limit) {
  Digraph G = Digraph::ofConnections(D);
  std::vector<size_t> Paths(G.size());
  size_t Total = 0;
  for (unsigned Node : G.topologicalOrder()) {
    ModuleKind Kind = D.Modules[ModuleId(Node)].Kind;
    Paths[Node] = Kind == ModuleKind::Inlet ? 1 : std::min(Paths[Node], Limit);
    Total += Kind == ModuleKind::Outlet ? Paths[Node] : 0;
    for (unsigned Next : G.successors(Node))
      Paths[Next] += Paths[Node];
  }
  return std::min(Total, Limit);
}

std::vector<std::vector<ChannelId>> mfdc::carryConnections(const Design &D) {
  Table<std::vector<ChannelId>, Module> Leaving(D.Modules.size());
  for (ChannelId C : D.Channels.ids())
    Leaving[D.Channels[C].From.Node].push_back(C);

  std::vector<std::vector<ChannelId>> Chains;
  std::map<ModuleId, std::map<ModuleId, ChannelId>> Searches;
  for (const Connection &Wanted : D.Connections) {
    const auto [Search, IsNew] = Searches.try_emplace(Wanted.From);
    std::map<ModuleId, ChannelId> &ReachedBy = Search->second;
    std::vector<ModuleId> Queue{Wanted.From};
    for (size_t I = 0; IsNew && I != Queue.size(); ++I)
      for (ChannelId C : Leaving[Queue[I]]) {
        ModuleId Next = D.Channels[C].To.Node;
        if (ReachedBy.emplace(Next, C).second && D.Modules[Next].isSwitch())
          Queue.push_back(Next);
      }
    std::vector<ChannelId> &Chain = Chains.emplace_back();
    if (ReachedBy.count(Wanted.To))
      for (ModuleId M = Wanted.To; M != Wanted.From;
           M = D.Channels[Chain.back()].From.Node)
        Chain.push_back(ReachedBy.at(M));
    std::reverse(Chain.begin(), Chain.end());
  }
  return Chains;
}
