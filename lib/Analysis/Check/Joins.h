//===- Joins.h - What a setting of the select lines joins -------*- C++ -*-===//
//
// The core is the multiplexer's one source of pressure. A join is an open way
// between it and an output, or between outputs.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_ANALYSIS_CHECK_JOINS_H
#define MFDC_ANALYSIS_CHECK_JOINS_H

#include "IR/Logic.h"
#include <map>

namespace mfdc {

struct Joins {
  /// The outputs that are open to the core.
  std::vector<unsigned> Fed;
  /// Sets of outputs that are open only to each other.
  std::vector<std::vector<unsigned>> Floating;

  bool operator==(const Joins &Other) const {
    return Fed == Other.Fed && Floating == Other.Floating;
  }
};

/// The multiplexer's network under one setting of its select lines.
class OpenGraph {
public:
  OpenGraph(const LogicGraph &C, const SelectSet &Open);

  Joins joins() const { return joinsThrough(Live); }
  /// For each edge whose blockage makes a difference, what is then joined.
  std::map<unsigned, Joins> ifBlocked() const;
  /// For each valve whose failure to close makes a difference, what is then
  /// joined.
  std::map<unsigned, Joins> ifStuckOpen() const;

private:
  Joins joinsThrough(ArrayRef<unsigned> Edges) const;

  const LogicGraph &C;
  std::vector<unsigned> Conducting, Closed;
  /// The conducting edges but for dead ends.
  std::vector<unsigned> Live;
};

} // namespace mfdc

#endif // MFDC_ANALYSIS_CHECK_JOINS_H
