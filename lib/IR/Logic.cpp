//===- Logic.cpp - Multiplexed control logic ------------------------------===//

#include "IR/Logic.h"
#include "llvm/Support/MathExtras.h"

using namespace llvm;
using namespace mfdc;

unsigned ControlLogic::mostSelects() const {
  return 2 * Log2_64_Ceil(Outputs.size());
}

size_t ControlLogic::countValves() const {
  size_t Count = 0;
  for (const Path &P : Paths)
    Count += P.Valves.size() - P.Shared;
  return IsDoubled ? 2 * Count : Count;
}

size_t ControlLogic::singleSlices() const {
  std::string Latched(Outputs.size(), '0');
  size_t Count = 0;
  for (const State &S : States)
    for (auto [Old, New] : zip(Latched, S.Values))
      Count += New != 'X' && std::exchange(Old, New) != New;
  return Count;
}

size_t ControlLogic::switchingSlices() const {
  return count_if(Slices, [](const Slice &S) { return !S.Refreshes; });
}

LogicGraph::LogicGraph(const ControlLogic &L) : Nodes(1) {
  for (size_t I = 0; I != L.Outputs.size(); ++I)
    Outputs.push_back(Nodes++);
  // The nodes of the last path: the core, and one after each valve.
  std::vector<unsigned> Way{Core};
  for (const ControlLogic::Path &P : L.Paths) {
    Way.resize(P.Shared + 1);
    for (unsigned Select : drop_begin(P.Valves, P.Shared)) {
      unsigned End = Way.back();
      for (int Copies = L.IsDoubled ? 2 : 1; Copies != 0; --Copies) {
        Edges.push_back({End, Nodes, Select});
        End = Nodes++;
      }
      Way.push_back(End);
    }
    Edges.push_back({Way.back(), Outputs[P.Output], std::nullopt});
  }
}
