//===- Dispatch.h - From an order of work to a timetable --------*- C++ -*-===//
//
// Operations are given a device and a time one after another. Whatever is in
// the way of one is first moved on, to a storage chamber if need be, so every
// order that respects the operands gives a timetable and none deadlocks.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_PASSES_SYNTHESIS_DISPATCH_H
#define MFDC_PASSES_SYNTHESIS_DISPATCH_H

#include "IR/Design.h"
#include <map>

namespace mfdc {

/// The choices that the scheduler searches over.
struct Plan {
  /// Without the inputs.
  std::vector<OperationId> Order;
  /// Picks one of the devices that could serve; with 0 the soonest is taken.
  Table<unsigned, Operation> Choice;
  /// A fluid that is in the way goes straight to the device that will use it,
  /// and not to storage, if that use is the device's next work. GoesAhead
  /// inverts this rule for a fluid.
  Table<char, Operation> GoesAhead;
  /// How many devices of a kind may be built. Chambers go beyond it if they
  /// must.
  std::map<ModuleKind, unsigned> Devices;
  /// How many flows may run at once.
  unsigned FlowSlots = 1;
};

struct Timetable {
  /// A port, a chamber, or the upper (0) or lower (1) half of a ring.
  struct Place {
    ModuleId Owner;
    unsigned Half = 0;
  };
  /// A transport or, with no To, a waste task.
  struct Move {
    OperationId Fluid;
    Place From, To;
    Millis Start;
  };

  /// The kinds of the design's modules, and then of the devices to be added.
  Table<ModuleKind, Module> Kinds;
  Table<ModuleId, Operation> On;
  Table<Millis, Operation> Start;
  std::vector<Move> Moves;
  unsigned FlowSlots = 0;
  Millis End = 0;
};

/// Keeps the devices that operations name, and starts none before its time.
Timetable dispatch(const Design &D, const Plan &P);

} // namespace mfdc

#endif // MFDC_PASSES_SYNTHESIS_DISPATCH_H
