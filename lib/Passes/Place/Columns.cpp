//===- Columns.cpp - The columns of Directed Placement --------------------===//

#include "Passes/Place/Columns.h"
#include <deque>
#include <map>
#include <set>

using namespace llvm;
using namespace mfdc;

std::vector<unsigned> Columns::neighboursIn(unsigned Block, int Column) const {
  std::vector<unsigned> Found;
  copy_if(Neighbours[Block], std::back_inserter(Found),
          [&](unsigned Other) { return ColumnOf[Other] == Column; });
  return Found;
}

/// Section 5.2. Terminals that share their parent's column are not yet members.
void Columns::assign(ArrayRef<unsigned> Inputs) {
  std::deque<unsigned> Queue;
  auto Add = [&](unsigned Block, int Column) {
    Members.resize(std::max<size_t>(Members.size(), Column + 1));
    Members[Column].push_back(Block);
    ColumnOf[Block] = Column;
    Queue.push_back(Block);
  };
  for (unsigned Block : Inputs)
    Add(Block, 0);
  for (;; Queue.pop_front()) {
    if (Queue.empty()) {
      auto Key = [&](unsigned Block) {
        return std::pair(ColumnOf[Block] >= 0, Neighbours[Block].size());
      };
      unsigned First = 0;
      for (unsigned Block = 1; Block != ColumnOf.size(); ++Block)
        First = Key(Block) < Key(First) ? Block : First;
      if (ColumnOf[First] >= 0)
        return;
      Add(First, 0);
    }
    unsigned Block = Queue.front();
    for (unsigned Next : Neighbours[Block]) {
      if (ColumnOf[Next] >= 0)
        continue;
      if (Neighbours[Next].size() > 1 || Terminals[Block].size() == 2) {
        Add(Next, ColumnOf[Block] + 1);
        continue;
      }
      ColumnOf[Next] = ColumnOf[Block];
      Terminals[Block].push_back(Next);
    }
  }
}

size_t Columns::subtreeSize(unsigned Root) const {
  std::set<unsigned> Seen{Root};
  for (std::vector<unsigned> Pending{Root}; !Pending.empty();) {
    unsigned Block = Pending.back();
    Pending.pop_back();
    for (unsigned Next : Neighbours[Block])
      if (ColumnOf[Next] >= ColumnOf[Block] && Seen.insert(Next).second)
        Pending.push_back(Next);
  }
  return Seen.size();
}

/// Sections 5.3.1 and 5.3.2: a subset for each parent, with the largest subtree
/// in its middle.
void Columns::orderBySubtrees(int Column) {
  ArrayRef<unsigned> Parents = Members[Column - 1];
  std::map<ptrdiff_t, std::vector<std::pair<size_t, unsigned>>> Subsets;
  for (unsigned Block : Members[Column])
    Subsets[find_if(Parents,
                    [&](unsigned P) {
                      return is_contained(Neighbours[Block], P);
                    }) -
            Parents.begin()]
        .emplace_back(subtreeSize(Block), Block);
  Members[Column].clear();
  for (auto &Subset : make_second_range(Subsets)) {
    llvm::stable_sort(
        Subset, [](const auto &A, const auto &B) { return A.first > B.first; });
    std::deque<unsigned> Order;
    for (unsigned Block : make_second_range(Subset))
      Order.insert(Order.size() % 2 ? Order.begin() : Order.end(), Block);
    append_range(Members[Column], Order);
  }
}

/// Section 5.3.3: each block follows its last neighbour in the fixed column.
void Columns::orderByNeighbours(int Column, int Fixed) {
  std::map<unsigned, size_t> Last;
  for (size_t I = 0; I != Members[Fixed].size(); ++I)
    for (unsigned Block : Neighbours[Members[Fixed][I]])
      Last[Block] = I;
  auto Key = [&](unsigned Block) {
    return Last.count(Block) ? Last[Block] : SIZE_MAX;
  };
  llvm::stable_sort(Members[Column],
                    [&](unsigned A, unsigned B) { return Key(A) < Key(B); });
}

Columns::Columns(std::vector<std::vector<unsigned>> Given,
                 ArrayRef<unsigned> Inputs)
    : Neighbours(std::move(Given)), ColumnOf(Neighbours.size(), -1),
      Terminals(Neighbours.size()) {
  assign(Inputs);
  int Count = static_cast<int>(Members.size());
  for (int Column = 1; Column < Count; ++Column)
    orderBySubtrees(Column);
  for (int Column = Count - 1; Column > 0; --Column)
    orderByNeighbours(Column - 1, Column);
  for (int Column = 1; Column < Count; ++Column)
    orderByNeighbours(Column, Column - 1);

  for (std::vector<unsigned> &Column : Members)
    for (unsigned Block : std::exchange(Column, {})) {
      ArrayRef<unsigned> Own = Terminals[Block];
      append_range(Column, Own.take_front());
      Column.push_back(Block);
      if (Own.size() == 2)
        Column.push_back(Own.back());
    }
}
