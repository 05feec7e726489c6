//===- Joins.cpp - What a setting of the select lines joins ---------------===//

#include "Analysis/Check/Joins.h"
#include "llvm/ADT/IntEqClasses.h"

using namespace llvm;
using namespace mfdc;

static IntEqClasses classesOf(const LogicGraph &C, ArrayRef<unsigned> Edges) {
  IntEqClasses Classes(C.Nodes);
  for (unsigned E : Edges)
    Classes.join(C.Edges[E].A, C.Edges[E].B);
  Classes.compress();
  return Classes;
}

OpenGraph::OpenGraph(const LogicGraph &C, const SelectSet &Open) : C(C) {
  std::vector<unsigned> Degree(C.Nodes);
  // The edges of a node, combined so that the last one left can be read off.
  std::vector<unsigned> Mixed(C.Nodes);
  for (unsigned E = 0; E != C.Edges.size(); ++E) {
    const LogicGraph::Edge &Edge = C.Edges[E];
    if (Edge.Select && !is_contained(Open, *Edge.Select)) {
      Closed.push_back(E);
      continue;
    }
    Conducting.push_back(E);
    for (unsigned Node : {Edge.A, Edge.B}) {
      ++Degree[Node];
      Mixed[Node] ^= E;
    }
  }
  // The core and the outputs are never dead ends.
  Degree[C.Core] += 2;
  for (unsigned Node : C.Outputs)
    Degree[Node] += 2;
  std::vector<bool> IsDead(C.Edges.size());
  for (unsigned First = 0; First != C.Nodes; ++First)
    for (unsigned Node = First; Degree[Node] == 1;) {
      unsigned E = Mixed[Node];
      IsDead[E] = true;
      Degree[Node] = 0;
      Node = C.Edges[E].A == Node ? C.Edges[E].B : C.Edges[E].A;
      --Degree[Node];
      Mixed[Node] ^= E;
    }
  copy_if(Conducting, std::back_inserter(Live),
          [&](unsigned E) { return !IsDead[E]; });
}

Joins OpenGraph::joinsThrough(ArrayRef<unsigned> Edges) const {
  IntEqClasses Classes = classesOf(C, Edges);
  std::vector<unsigned> Sizes(Classes.getNumClasses());
  for (unsigned Node : C.Outputs)
    ++Sizes[Classes[Node]];
  Joins Result;
  std::map<unsigned, size_t> Positions;
  for (unsigned I = 0; I != C.Outputs.size(); ++I) {
    unsigned Class = Classes[C.Outputs[I]];
    if (Class == Classes[C.Core]) {
      Result.Fed.push_back(I);
    } else if (Sizes[Class] > 1) {
      size_t Position =
          Positions.try_emplace(Class, Positions.size()).first->second;
      Result.Floating.resize(Positions.size());
      Result.Floating[Position].push_back(I);
    }
  }
  return Result;
}

std::map<unsigned, Joins> OpenGraph::ifBlocked() const {
  std::map<unsigned, Joins> Changes;
  const Joins Whole = joins();
  for (unsigned E : Live) {
    std::vector<unsigned> Others = Live;
    erase_value(Others, E);
    if (Joins Now = joinsThrough(Others); !(Now == Whole))
      Changes[E] = std::move(Now);
  }
  return Changes;
}

std::map<unsigned, Joins> OpenGraph::ifStuckOpen() const {
  IntEqClasses Classes = classesOf(C, Conducting);
  std::vector<bool> Matters(Classes.getNumClasses());
  Matters[Classes[C.Core]] = true;
  for (unsigned Node : C.Outputs)
    Matters[Classes[Node]] = true;
  std::map<unsigned, Joins> Changes;
  for (unsigned E : Closed)
    if (unsigned A = Classes[C.Edges[E].A], B = Classes[C.Edges[E].B];
        A != B && Matters[A] && Matters[B]) {
      std::vector<unsigned> More = Conducting;
      More.push_back(E);
      Changes[E] = joinsThrough(More);
    }
  return Changes;
}
