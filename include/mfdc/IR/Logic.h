//===- Logic.h - Multiplexed control logic ----------------------*- C++ -*-===//
//
// After Zhu et al., MultiControl. One core inlet feeds every output through
// valves that select lines close. An output that is cut off keeps its pressure.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_IR_LOGIC_H
#define MFDC_IR_LOGIC_H

#include "Support/Units.h"

namespace mfdc {

/// The most outputs, so that a set of select lines fits in a word.
constexpr size_t MaxLogicOutputs = 1024;

/// Positions in ControlLogic::Selects, ascending.
using SelectSet = std::vector<unsigned>;

struct ControlLogic {
  /// A row of the state matrix: '0', '1' or 'X' for each output.
  struct State {
    std::string Values;
    /// Zero where the input has no times.
    Millis Time = 0;
    SMLoc Loc;
  };
  /// A row of the switching matrix: '1' for the outputs that must be joined to
  /// the core, '0' for those that must not, else 'X'.
  struct Switching {
    std::string Outputs;
    /// How often the states need it.
    size_t Times = 0;
    SMLoc Loc;
  };
  /// Outputs that switch together, and the pattern that joins them to the core.
  struct Combination {
    std::vector<unsigned> Outputs;
    SelectSet Open;
    SMLoc Loc;
  };
  /// Valves in series from the core to an output. Paths lie side by side in the
  /// order of their outputs, so that none cross.
  struct Path {
    unsigned Output = 0;
    SelectSet Valves;
    /// The number of valves, from the core on, that the path shares with the
    /// path before it.
    unsigned Shared = 0;
    bool IsBackup = false;
    SMLoc Loc;
  };
  /// The core takes a value, these selects open for a moment, and all close
  /// again.
  struct Slice {
    unsigned State = 0;
    bool Core = false;
    SelectSet Open;
    /// A refreshing slice runs once the state is reached, and again every
    /// refreshPeriod().
    bool Refreshes = false;
    SMLoc Loc;
  };

  std::string Core = "core";
  std::vector<std::string> Outputs, Selects;
  /// How long a slice takes, and how long an output is trusted to keep its
  /// pressure.
  Millis SliceTime = 50, HoldTime = 60 * Second;
  /// Whether the multiplexer works with any one stretch of a path blocked.
  bool IsFaultTolerant = false;
  /// Each valve is two in series, so that one need not close.
  bool IsDoubled = false;
  SMLoc Loc;

  std::vector<State> States;
  std::vector<Switching> Switchings;
  std::vector<Combination> Combinations;
  std::vector<Path> Paths;
  std::vector<Slice> Slices;

  bool isTimed() const { return !States.empty() && States.front().Time != 0; }
  Millis refreshPeriod() const { return HoldTime / 2; }
  /// The select lines that so many outputs may have.
  unsigned mostSelects() const;
  size_t countValves() const;
  /// The slices that switching one output at a time would take.
  size_t singleSlices() const;
  size_t switchingSlices() const;
  Millis switchingTime() const {
    return SliceTime * static_cast<Millis>(switchingSlices());
  }
};

/// The logic as a graph. An edge conducts both ways unless its select closes
/// it.
struct LogicGraph {
  struct Edge {
    unsigned A, B;
    std::optional<unsigned> Select;
  };

  LogicGraph() = default;
  explicit LogicGraph(const ControlLogic &L);

  unsigned Nodes = 0, Core = 0;
  std::vector<unsigned> Outputs;
  std::vector<Edge> Edges;
};

/// The name that LogicGraph has in format 1's installed headers.
using Circuit = LogicGraph;

} // namespace mfdc

#endif // MFDC_IR_LOGIC_H
