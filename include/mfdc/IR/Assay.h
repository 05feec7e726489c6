//===- Assay.h - A protocol, and how a chip carries it out ------*- C++ -*-===//
//
// An operation makes a fluid of its operands. Under timed metering a portion is
// the unit of fluid, and a task is one flow that moves or flushes a portion.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_IR_ASSAY_H
#define MFDC_IR_ASSAY_H

#include "IR/Batches.h"
#include "IR/Plate.h"

namespace mfdc {

struct Task;
using TaskId = Id<Task>;

enum class OperationKind {
  Input,
  Mix,
  Heat,
  Filter,
  Detect,
  Incubate,
  Wash,
  Elute
};
/// The three kinds of the Three-stage paper, section 2.1.
enum class TaskKind {
  /// Pushes a portion from one place to another.
  Transport,
  /// Flushes the way of the transport before it, around its destination.
  Excess,
  /// Flushes a portion that nothing needs.
  Waste
};
template <> ArrayRef<StringRef> keywords<OperationKind>();
template <> ArrayRef<StringRef> keywords<TaskKind>();

/// A time of Span / Parts, which need not be whole milliseconds.
struct Interval {
  Millis Span = 0;
  int64_t Parts = 1;

  /// Count such times, to the nearest millisecond.
  Millis times(int64_t Count) const {
    return (2 * Count * Span + Parts) / (2 * Parts);
  }
  bool operator==(const Interval &Other) const {
    return Span == Other.Span && Parts == Other.Parts;
  }
};

struct Operation {
  std::string Name;
  OperationKind Kind = OperationKind::Input;
  /// The fluids that the operation takes, each of which stands earlier in the
  /// assay.
  std::vector<OperationId> Operands;
  Millis Time = 0;
  /// In thousandths of a degree Celsius, if it has one.
  int64_t Temperature = 0;
  /// The module where the fluid arises: an operation's device, or a used
  /// input's inlet.
  ModuleId On;
  std::optional<Millis> Start;
  /// How much of Start is owed to flows that could not be kept apart.
  Millis Delay = 0;
  SMLoc Loc;
  /// For each operand of a mix, unless their shares are equal.
  std::vector<double> Parts = {};
  /// Whether an input holds beads or cells, which a closed sieve keeps back.
  bool IsSolid = false;
  /// How long each operand that is a result may wait for this operation.
  std::optional<Millis> Within = {};
  /// The time between the readings of a time course; 0 for none.
  Millis ReadEvery = 0;
  /// Whether a heat has a local heater or the stage, once that is settled.
  std::optional<bool> IsLocal = {};
  union {
    /// The instance of Design::lanes() that does it, from 1; 0 if all do it
    /// alike.
    unsigned Index = 0;
    /// The name that passes from outside know Index by.
    unsigned Lane;
  };
  /// How people know the result, where Name had to be made up.
  std::string Called = {};
  /// The line of the main file that asks for it; 0 if there is none.
  unsigned Line = 0;
  /// ReadEvery before it was rounded. It counts only while the two agree.
  Interval ExactReadEvery = {};
  /// For a twin, the operation of the first instance that it repeats.
  OperationId Leader = {};
  /// Of an input, where they are stated: the concentration that is loaded, its
  /// viscosity in millipascal seconds, how fast its solute diffuses in square
  /// micrometres a second, and the diameter of its solids.
  std::optional<Concentration> Stock = {};
  std::optional<double> Viscosity = {}, Diffusion = {};
  std::optional<Length> Size = {};
  /// Operations with the same number above 0 must run in the same steps.
  unsigned Together = 0;
  /// What a reading measures, where it is more than one thing.
  std::vector<std::string> Channels = {};
  /// The innermost section that it is in.
  SectionId In = {};
  /// In a section that repeats, its name in each round after the first.
  std::vector<std::string> LaterNames = {};
  /// Whether a mix, a wash or an elution has the stage at Temperature.
  bool IsTempered = false;
  /// Of an input: whether all that is taken of it must be carried on, and
  /// whether its cells stick to their well.
  bool IsPrecious = false, Adheres = false;

  const std::string &nameIn(unsigned Round) const {
    return Round == 0 || LaterNames.empty() ? Name : LaterNames[Round - 1];
  }
  bool hasTemperature() const {
    return Kind == OperationKind::Heat || IsTempered;
  }
  /// Batches are planned for the first instance alone, and serve its twins too.
  bool isTwin() const { return Index > 1; }
  /// Whether an input holds beads or cells, for a sieve or only in suspension.
  bool hasParticles() const { return IsSolid || Size; }
  bool isInput() const { return Kind == OperationKind::Input; }
  /// Whether it gives the solids of its first operand the liquid of its second.
  bool replacesLiquid() const {
    return Kind == OperationKind::Wash || Kind == OperationKind::Elute;
  }
  /// Whether its result is a liquid that has left its solids behind.
  bool dropsSolids() const {
    return Kind == OperationKind::Elute || Kind == OperationKind::Filter;
  }
  /// Whether it is a heat or an incubation.
  bool isStay() const {
    return Kind == OperationKind::Heat || Kind == OperationKind::Incubate;
  }
  /// Whether its fluid only stands, for exactly its time.
  bool isPassive() const { return isStay() || Kind == OperationKind::Detect; }
  bool isRead() const {
    return Kind == OperationKind::Detect || ReadEvery != 0;
  }
  Interval readingInterval() const {
    return ExactReadEvery.times(1) == ReadEvery ? ExactReadEvery
                                                : Interval{ReadEvery};
  }
  /// How many readings its time course has; 0 if it has none.
  int64_t countReadings() const;
  /// When those are due, from its start.
  std::vector<Millis> readingTimes() const;
  /// An operand's share of the result's liquid.
  double shareOf(size_t Operand) const;
  /// What it gives under timed metering. An input gives any number.
  unsigned portions() const { return Operands.size(); }
  ModuleKind deviceKind() const;
  const std::string &label() const { return Called.empty() ? Name : Called; }
  /// "mix 'lysate'", for diagnostics.
  std::string describe() const;
};

struct Output {
  OperationId Fluid;
  ModuleId Outlet;
  SectionId In = {};
};

/// At most so many devices of a kind.
struct Budget {
  ModuleKind Kind;
  unsigned Most;
  SMLoc Loc;
};

/// One flow from a port to a port.
struct Task {
  std::string Name;
  TaskKind Kind = TaskKind::Transport;
  OperationId Fluid;
  /// An excess task repeats those of its transport. A waste task has no To.
  Terminal From, To;
  Millis Start = 0, Delay = 0;
  ModuleId Drive, Waste;
  /// The channels from the first port to the last.
  std::vector<ChannelId> Via;
  SMLoc Loc;
};

/// A transport with its excess task, or a waste task: what holds one way
/// through the chip without a break.
struct Trip {
  TaskId First;
  /// To is invalid for a waste task.
  ModuleId From, To;
  /// The portion is in place at Arrival, and the way is clean at End.
  Millis Start, Arrival, End;

  bool overlaps(const Trip &Other) const {
    return Start < Other.End && Other.Start < End;
  }
};

struct Assay {
  Table<Operation> Operations;
  std::vector<Output> Outputs;
  std::vector<Budget> Budgets;
  Millis TransportTime = Second / 2, FlushTime = Second / 2;
  /// Whether the program keeps TransportTime and FlushTime. If not, they only
  /// order the work, and the hydraulics give the program's times.
  bool KeepsTimes = false;
  bool Washes = true;
  /// For the mixers that are still to be added.
  PumpKind Pump = PumpKind::ThreePhase;
  /// An excess task stands right after its transport.
  Table<Task> Tasks;

  /// The times, the washing and the tasks above are for timed metering, and the
  /// batches and loops for metering by geometry.
  Metering Meters = Metering::Timed;
  /// The user has asked for it, so the other may not stand in.
  bool MeteringIsChosen = false;
  /// In the order in which they run, once each has its charge in the ring.
  Table<Batch> Batches;
  /// The loops on one side of the ring are drawn in this order.
  Table<Loop> Loops;
  /// In place of those two, for like work in wells side by side.
  std::optional<Plate> Plated = {};
  /// Whether the user has asked for a plate or against one.
  std::optional<bool> WantsPlate = {};
  /// Each stands after the one that it is within, or follows.
  Table<Section> Sections = {};
  /// What the stage rests at, in thousandths of a degree Celsius.
  std::optional<int64_t> Held = {};

  /// The input that comes in at a port; invalid for any other.
  OperationId inputAt(ModuleId Port) const;

  /// How many portions of each fluid go to operations and outputs.
  Table<unsigned, Operation> uses() const;
  /// Which fluids hold solids that a sieve must keep back.
  Table<char, Operation> solids() const;
  /// Which fluids hold cells that stick to their well.
  Table<char, Operation> adherent() const;
  bool hasPrecious() const;
  /// The fluid that a result is: itself, unless it is a reading of another.
  OperationId fluidOf(OperationId Result) const;
  /// Whether Inner is Outer, or lies in it. All lie in the invalid section.
  bool isWithin(SectionId Inner, SectionId Outer) const;
  /// The section around this one that repeats; invalid if none does.
  SectionId repeatAround(SectionId Inner) const;
  unsigned timesOf(SectionId Inner) const;
  /// Which results have a deadline for something that takes them.
  Table<char, Operation> urgent() const;
  /// The number of lanes; 1 where no samples run side by side.
  unsigned lanes() const;
  /// The first lane's version of an operation, which may be the operation
  /// itself.
  OperationId leaderOf(OperationId Op) const {
    return Operations[Op].isTwin() ? Operations[Op].Leader : Op;
  }
  /// An operation of the first lane, and then its twins lane by lane.
  std::vector<OperationId> twinsOf(OperationId Leader) const;
  bool isHeatedLocally(const Batch &B) const;
  /// The first batch of a cohort, or else the batch itself.
  BatchId cohortOf(BatchId B) const {
    return Batches[B].With.isValid() ? Batches[B].With : B;
  }
  const Budget *budgetFor(ModuleKind Kind) const;
  Millis timeOf(const Task &T) const {
    return T.Kind == TaskKind::Transport ? TransportTime : FlushTime;
  }
  /// The time from the start of a transport until its way is clean.
  Millis tripTime() const { return TransportTime + (Washes ? FlushTime : 0); }
  /// The trips, which leave time for excess tasks that are still to be added.
  std::vector<Trip> trips() const;
  /// The excess task of a transport, if it has one.
  TaskId excessOf(TaskId T) const;
  /// When the last task ends.
  Millis endTime() const;
};

} // namespace mfdc

#endif // MFDC_IR_ASSAY_H
