//===- Programs.h - What a designer has a netlist do ------------*- C++ -*-===//

#ifndef MFDC_IR_PROGRAMS_H
#define MFDC_IR_PROGRAMS_H

#include "IR/Basics.h"
#include "Support/Units.h"

namespace mfdc {

/// A statement of a program. It names no control inlet, so it holds for any
/// layout.
struct Command {
  enum class Verb {
    Flow,
    Mix,
    Wait,
    Read,
    Open,
    Close,
    Hold,
    /// Its body has a Rounds for each stretch of like rounds.
    Loop,
    Rounds,
    If
  };
  Verb Does = Verb::Wait;
  /// What a flow passes, stop by stop, or the one list that is mixed or read. A
  /// mixer with no site stands for both its halves. A circuit's parts merge
  /// into banks, so these have no owner there, and the site is the part's name.
  std::vector<std::vector<Terminal>> Stops;
  std::vector<ValveRef> Valves;
  /// How long it lasts, or a loop's period if that has one.
  Millis Time = 0;
  /// In thousandths of a degree Celsius.
  int64_t Temperature = 0;
  /// The numbers of the first and the last of like rounds.
  int64_t First = 0, Last = 0;
  /// An `if` compares the latest reading of its stop with the threshold.
  std::string Comparison;
  double Threshold = 0;
  std::vector<Command> Body, Otherwise;
  SMLoc Loc;

  bool operator==(const Command &Other) const {
    auto Fields = [](const Command &C) {
      return std::tie(C.Does, C.Stops, C.Valves, C.Time, C.Temperature, C.First,
                      C.Last, C.Comparison, C.Threshold, C.Body, C.Otherwise);
    };
    return Fields(*this) == Fields(Other);
  }
};

struct Program {
  std::string Name;
  std::vector<Command> Body;
  SMLoc Loc;
};

/// The words of the verbs up to Hold, in their order.
constexpr llvm::StringLiteral CommandWords[] = {"flow", "mix",   "wait", "read",
                                                "open", "close", "hold"};

} // namespace mfdc

#endif // MFDC_IR_PROGRAMS_H
