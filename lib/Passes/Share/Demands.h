//===- Demands.h - What the chip's states ask of each inlet -----*- C++ -*-===//
//
// A state is one setting of all control inlets. An inlet's demand is the states
// in which it must be open, closed or pumping.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_PASSES_SHARE_DEMANDS_H
#define MFDC_PASSES_SHARE_DEMANDS_H

#include "Passes/Share/ValveGraph.h"
#include "llvm/ADT/BitVector.h"

namespace mfdc {

/// Fails unless D has the program that Demands are read from.
Error requireProgram(const Design &D, StringRef Pass);

/// An assay must reach the states of its program. A netlist must keep its
/// promise: each path through either half of its rings, and each mixer pumping.
/// Where paths are too many to list, only valves of one local role may share.
class Demands {
public:
  /// D has a program for its present inlets.
  Demands(const Design &D, const PartSet &Parts);

  /// No state needs one closed while the other is open, nor is either barred.
  bool agree(ControlId A, ControlId B) const;
  /// One has no demand that the other lacks, so sharing costs no freedom.
  bool areAlike(ControlId A, ControlId B) const;
  /// For inlets that agree: whether idle ports would stay apart.
  bool keepPortsApart(ControlId A, ControlId B) const;
  /// If no state needs an inlet closed, takes it as open from now on.
  bool dropIfIdle(ControlId C);
  /// From now on Into stands for both.
  void merge(ControlId Into, ControlId From);

private:
  struct Demand {
    /// A bit for each state.
    llvm::BitVector Open, Closed, Pumping;
    /// Only inlets with the same role may share.
    ValveRef Role;
    /// For each `independent` group, its module that the inlet serves.
    std::map<unsigned, ModuleId> Serves;
  };

  bool arePortsApart(size_t State, function_ref<bool(ControlId)> IsOpen) const;
  void findStubs();
  void addState(const Step &S);
  void deriveClosed(const Step &S, size_t State);
  void addLowerHalves();

  const Design &D;
  const PartSet &Parts;
  ValveGraph Graph;
  /// The design is a netlist, and every path that it promises is in its
  /// program.
  bool KeepsPromise, IsListed;
  std::vector<ControlId> Dropped;
  Table<Demand, ControlNet> All;
  /// For a piece that only leads from a routing valve to a device, the inlet
  /// of that device's own valve.
  std::vector<ControlId> EndOfStub;
  Table<ControlId, ControlNet> Leader;
  /// For each state of a netlist, the pieces of the ports that are off its
  /// flows.
  std::vector<std::vector<unsigned>> IdlePorts;
};

} // namespace mfdc

#endif // MFDC_PASSES_SHARE_DEMANDS_H
