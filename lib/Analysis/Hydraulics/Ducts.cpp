//===- Ducts.cpp - Laminar flow through a network -------------------------===//

#include "Analysis/Hydraulics/Ducts.h"
#include <Eigen/SparseCholesky>
#include <cmath>
#include <queue>

using namespace llvm;
using namespace mfdc;

static unsigned otherEnd(const Duct &D, unsigned End) {
  return D.A == End ? D.B : D.A;
}

SteadyFlow::SteadyFlow(size_t Nodes, std::vector<Duct> Open,
                       const std::map<unsigned, double> &Given)
    : SteadyFlow(Nodes, std::move(Open), Given, {}) {}

SteadyFlow::SteadyFlow(size_t Nodes, std::vector<Duct> Open,
                       const std::map<unsigned, double> &Given,
                       const std::map<unsigned, double> &Pumped)
    : Ducts(std::move(Open)), DuctsAt(Nodes), Pressures(Nodes) {
  for (unsigned I = 0; I != Ducts.size(); ++I)
    for (unsigned End : {Ducts[I].A, Ducts[I].B})
      DuctsAt[End].push_back(I);
  for (auto [Start, Pressure] : Given) {
    if (Pressures[Start])
      continue;
    std::vector<unsigned> Reached{Start}, Unknown;
    Pressures[Start] = Pressure;
    bool Flows = false;
    for (size_t I = 0; I != Reached.size(); ++I)
      for (unsigned D : DuctsAt[Reached[I]])
        if (unsigned Next = otherEnd(Ducts[D], Reached[I]); !Pressures[Next]) {
          auto Fixed = Given.find(Next);
          Pressures[Next] = Fixed == Given.end() ? Pressure : Fixed->second;
          Flows |= Pressures[Next] != Pressure || Pumped.count(Next);
          Reached.push_back(Next);
          if (Fixed == Given.end())
            Unknown.push_back(Next);
        }
    if (Flows && !Unknown.empty())
      solve(Unknown, Pumped);
  }
}

/// As much flows into each node as out of it.
void SteadyFlow::solve(ArrayRef<unsigned> Unknown,
                       const std::map<unsigned, double> &Pumped) {
  constexpr int NoRow = -1;
  std::vector<int> Rows(Pressures.size(), NoRow);
  int Size = 0;
  for (unsigned Node : Unknown)
    Rows[Node] = Size++;
  std::vector<Eigen::Triplet<double>> Entries;

  Eigen::VectorXd Known = Eigen::VectorXd::Zero(Size);
  for (unsigned Node : Unknown)
    for (unsigned D : DuctsAt[Node]) {
      const int Row = Rows[Node];
      unsigned Next = otherEnd(Ducts[D], Node);
      double Conductance = 1 / Ducts[D].Resistance;
      Entries.emplace_back(Row, Row, Conductance);
      if (Rows[Next] != NoRow)
        Entries.emplace_back(Row, Rows[Next], -Conductance);
      else
        Known[Row] += Conductance * Pressures[Next].value_or(0);
    }
  for (auto [Node, Rate] : Pumped)
    if (Rows[Node] != NoRow)
      Known[Rows[Node]] += Rate;
  Eigen::SparseMatrix<double> Matrix(Size, Size);
  Matrix.setFromTriplets(Entries.begin(), Entries.end());
  Eigen::VectorXd Solution =
      Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>>(Matrix).solve(Known);
  for (unsigned Node : Unknown)
    Pressures[Node] = Solution[Rows[Node]];
}

double SteadyFlow::rate(const Duct &D, unsigned From) const {
  // Less than this is what rounding leaves in a dead end.
  constexpr double Noise = 1e-9;
  double Own = Pressures[From].value_or(0),
         Drop = Own - Pressures[otherEnd(D, From)].value_or(0);
  return std::abs(Drop) <= Noise * std::abs(Own) ? 0 : Drop / D.Resistance;
}

double SteadyFlow::outflow(unsigned Node) const {
  double Sum = 0;
  for (unsigned D : DuctsAt[Node])
    Sum += rate(Ducts[D], Node);
  return Sum;
}

std::optional<double> SteadyFlow::transit(unsigned From, unsigned To) const {
  using Entry = std::pair<double, unsigned>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> Queue;
  std::vector<bool> Done(Pressures.size());
  for (Queue.emplace(0, From); !Queue.empty();) {
    auto [Time, Node] = Queue.top();
    Queue.pop();
    if (Node == To)
      return Time;
    if (Done[Node])
      continue;
    Done[Node] = true;
    for (unsigned D : DuctsAt[Node])
      if (double Rate = rate(Ducts[D], Node); Rate > 0)
        Queue.emplace(Time + Ducts[D].Volume / Rate, otherEnd(Ducts[D], Node));
  }
  return std::nullopt;
}
