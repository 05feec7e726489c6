//===- Connectivity.h - Opens and shorts ------------------------*- C++ -*-===//
//
// The heart of LVS for every kind of design. The intent is a set of nodes that
// are joined into nets, and a probe is a point that must lie on its node's net.
// A net on two drawn pieces is an open, and two nets on one piece are a short.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_ANALYSIS_CHECK_CONNECTIVITY_H
#define MFDC_ANALYSIS_CHECK_CONNECTIVITY_H

#include "Analysis/Check/Check.h"
#include "llvm/ADT/IntEqClasses.h"

namespace mfdc {

class Intent {
public:
  struct Probe {
    unsigned Node;
    Point At;
    /// What the design has there, for messages.
    std::string Part;
    SMLoc Loc = {};
    /// From At to the point that is tried, if At lies on an edge.
    Point Inward = {};
  };
  /// Words a fault at a probe. Other is the probe that it is cut off from or
  /// joined to, or null if nothing is drawn at it.
  using Wording = function_ref<std::string(const Probe &, const Probe *Other)>;

  unsigned addNode() {
    Nets.grow(++Nodes);
    return Nodes - 1;
  }
  void join(unsigned A, unsigned B) { Nets.join(A, B); }
  void addProbe(Probe P) { Probes.push_back(std::move(P)); }
  /// Probes a channel just inside each of its ends.
  void addEnds(unsigned Node, ArrayRef<Point> Line, const std::string &Part,
               SMLoc Loc);

  unsigned nodes() const { return Nodes; }
  unsigned countNets() const;
  /// Reports each net once for each piece that it should not be on.
  void compare(const Region &Drawn, Wording Open, Wording Short,
               Violations &Found) const;

  static std::string cutOff(const Probe &P, const Probe *) {
    return P.Part + " is cut off from its net";
  }

private:
  llvm::IntEqClasses Nets;
  unsigned Nodes = 0;
  std::vector<Probe> Probes;
};

} // namespace mfdc

#endif // MFDC_ANALYSIS_CHECK_CONNECTIVITY_H
