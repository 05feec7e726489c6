//===- Planarity.cpp - The planarity test ---------------------------------===//

#include "Passes/Planarize/Planarity.h"
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/boyer_myrvold_planar_test.hpp>
#include <numeric>

using namespace llvm;
using namespace mfdc;

using Undirected =
    boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS,
                          boost::no_property,
                          boost::property<boost::edge_index_t, size_t>>;

std::optional<std::vector<SwitchGraph::Edge>>
mfdc::findObstruction(const SwitchGraph &G,
                      ArrayRef<std::vector<ModuleId>> Banks) {
  Undirected U(G.size());
  auto Join = [&](size_t A, size_t B) {
    boost::add_edge(A, B, boost::num_edges(U), U);
  };

  // A bank becomes a wheel, a hub inside a cycle of its pins, so that every
  // planar embedding keeps their order. A lone module has only two pins, and a
  // switch takes any order.
  std::vector<size_t> WayOut(G.size());
  std::iota(WayOut.begin(), WayOut.end(), 0);
  std::vector<std::vector<size_t>> Rims;
  for (const auto &Bank : Banks) {
    std::vector<size_t> &Rim = Rims.emplace_back();
    for (ModuleId M : Bank)
      Rim.push_back(M.index());
    for (ModuleId M : reverse(Bank))
      Rim.push_back(WayOut[M.index()] = boost::add_vertex(U));
  }
  std::vector<SwitchGraph::Edge> Channels(G.edges().begin(), G.edges().end());
  for (auto [From, To] : Channels) {
    // Boost's test takes no parallel edges, which a rim could otherwise make.
    size_t Middle = boost::add_vertex(U);
    Join(WayOut[From], Middle);
    Join(Middle, To);
  }
  for (const auto &Rim : Rims) {
    size_t Hub = boost::add_vertex(U);
    for (size_t I = 0; I != Rim.size(); ++I) {
      Join(Hub, Rim[I]);
      Join(Rim[I], Rim[(I + 1) % Rim.size()]);
    }
  }

  std::vector<Undirected::edge_descriptor> Kuratowski;
  if (boost::boyer_myrvold_planarity_test(
          boost::boyer_myrvold_params::graph = U,
          boost::boyer_myrvold_params::kuratowski_subgraph =
              std::back_inserter(Kuratowski)))
    return std::nullopt;
  std::set<SwitchGraph::Edge> Involved;
  for (auto E : Kuratowski)
    if (size_t Channel = boost::get(boost::edge_index, U, E) / 2;
        Channel < Channels.size())
      Involved.insert(Channels[Channel]);
  return std::vector(Involved.begin(), Involved.end());
}
