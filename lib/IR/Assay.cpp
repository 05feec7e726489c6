//===- Assay.cpp - A protocol, and how a chip carries it out --------------===//

#include "IR/Assay.h"
#include "Support/Diagnostics.h"
#include <numeric>

using namespace llvm;
using namespace mfdc;

template <> ArrayRef<StringRef> mfdc::keywords<OperationKind>() {
  static const StringRef Words[] = {"input",  "mix",      "heat", "filter",
                                    "detect", "incubate", "wash", "elute"};
  return Words;
}

template <> ArrayRef<StringRef> mfdc::keywords<TaskKind>() {
  static const StringRef Words[] = {"transport", "excess", "waste"};
  return Words;
}

int64_t Operation::countReadings() const {
  // A reading counts if it rounds to Time or less.
  const Interval Every = readingInterval();
  return ReadEvery == 0 ? 0
                        : ((2 * Time + 1) * Every.Parts - 1) / (2 * Every.Span);
}

std::vector<Millis> Operation::readingTimes() const {
  std::vector<Millis> Times;
  for (int64_t I = 1, Count = countReadings(); I <= Count; ++I)
    Times.push_back(readingInterval().times(I));
  return Times;
}

ModuleKind Operation::deviceKind() const {
  static constexpr ModuleKind Kinds[] = {
      ModuleKind::Inlet,  ModuleKind::Mixer,    ModuleKind::Heater,
      ModuleKind::Filter, ModuleKind::Detector, ModuleKind::Chamber,
      ModuleKind::Filter, ModuleKind::Filter};
  return Kinds[static_cast<size_t>(Kind)];
}

double Operation::shareOf(size_t Operand) const {
  if (replacesLiquid())
    return Operand == 0 ? 0 : 1;
  return Parts.empty() ? 1 / static_cast<double>(Operands.size())
                       : Parts[Operand] /
                             std::accumulate(Parts.begin(), Parts.end(), 0.0);
}

std::string Operation::describe() const {
  return keyword(Kind).str() + " " + quote(label());
}

Table<unsigned, Operation> Assay::uses() const {
  Table<unsigned, Operation> Uses(Operations.size());
  for (const Operation &Op : Operations)
    for (OperationId Operand : Op.Operands)
      ++Uses[Operand];
  for (const Output &Out : Outputs)
    ++Uses[Out.Fluid];
  return Uses;
}

Table<char, Operation> Assay::solids() const {
  Table<char, Operation> Has;
  for (const Operation &Op : Operations)
    Has.add((Op.IsSolid && !Op.Adheres) ||
            (!Op.dropsSolids() &&
             any_of(Op.Operands, [&](OperationId Id) { return Has[Id]; })));
  return Has;
}

Table<char, Operation> Assay::adherent() const {
  Table<char, Operation> Has;
  for (const Operation &Op : Operations)
    Has.add(Op.Adheres ||
            any_of(Op.Operands, [&](OperationId Id) { return Has[Id]; }));
  return Has;
}

bool Assay::hasPrecious() const {
  return any_of(Operations, [](const Operation &Op) {
    return Op.IsPrecious && Op.On.isValid();
  });
}

OperationId Assay::fluidOf(OperationId Result) const {
  while (Operations[Result].Kind == OperationKind::Detect &&
         !Operations[Operations[Result].Operands.front()].isInput())
    Result = Operations[Result].Operands.front();
  return Result;
}

bool Assay::isWithin(SectionId Inner, SectionId Outer) const {
  while (Inner.isValid() && Inner != Outer)
    Inner = Sections[Inner].Within;
  return Inner == Outer;
}

SectionId Assay::repeatAround(SectionId Inner) const {
  while (Inner.isValid() && !Sections[Inner].repeats())
    Inner = Sections[Inner].Within;
  return Inner;
}

unsigned Assay::timesOf(SectionId Inner) const {
  const SectionId Loop = repeatAround(Inner);
  return Loop.isValid() ? Sections[Loop].Times : 1;
}

Table<char, Operation> Assay::urgent() const {
  Table<char, Operation> Is(Operations.size());
  for (const Operation &Op : Operations)
    for (OperationId Operand : Op.Operands)
      Is[Operand] = Is[Operand] || Op.Within;
  return Is;
}

std::vector<OperationId> Assay::twinsOf(OperationId Leader) const {
  std::vector<OperationId> All{Leader};
  if (Operations[Leader].Index != 0)
    for (const Operation &Op : Operations)
      if (Op.isTwin() && Op.Leader == Leader) {
        All.resize(std::max<size_t>(All.size(), Op.Index));
        All[Op.Index - 1] = OperationId(&Op - &Operations.front());
      }
  return All;
}

unsigned Assay::lanes() const {
  unsigned Count = 1;
  for (const Operation &Op : Operations)
    Count = std::max(Count, Op.Index);
  return Count;
}

bool Assay::isHeatedLocally(const Batch &B) const {
  return any_of(B.Runs,
                [&](OperationId Op) { return Operations[Op].IsLocal == true; });
}

OperationId Assay::inputAt(ModuleId Port) const {
  auto Found = find_if(Operations, [&](const Operation &Op) {
    return Op.isInput() && Op.On == Port;
  });
  return Found == Operations.end() ? OperationId()
                                   : OperationId(Found - Operations.begin());
}

const Budget *Assay::budgetFor(ModuleKind Kind) const {
  for (const Budget &B : Budgets)
    if (B.Kind == Kind)
      return &B;
  return nullptr;
}

std::vector<Trip> Assay::trips() const {
  std::vector<Trip> Trips;
  for (TaskId Id : Tasks.ids())
    if (const Task &T = Tasks[Id]; T.Kind != TaskKind::Excess)
      Trips.push_back(
          {Id, T.From.Owner, T.To.Owner, T.Start, T.Start + timeOf(T),
           T.Start + (T.Kind == TaskKind::Waste ? FlushTime : tripTime())});
  return Trips;
}

TaskId Assay::excessOf(TaskId T) const {
  TaskId Next(T.index() + 1);
  return Next.index() < Tasks.size() && Tasks[Next].Kind == TaskKind::Excess
             ? Next
             : TaskId();
}

Millis Assay::endTime() const {
  Millis End = 0;
  for (const Trip &T : trips())
    End = std::max(End, T.End);
  return End;
}
