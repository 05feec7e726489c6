//===- RunnerRounds.cpp - The runner's loops, branches and clocks ---------===//

#include "Backend/RunnerRounds.h"
#include "Analysis/ControlFlow.h"
#include "IR/Rounds.h"

using namespace llvm;
using namespace mfdc;

namespace {
class RoundWriter {
public:
  RoundWriter(AnalysisManager &Analyses, json::Object &Routine)
      : D(Analyses.design()), A(D.assay()), Flow(Analyses.get<ControlFlow>()),
        Routine(Routine) {}
  void addConditions();
  void addClocks();
  void addWaiting();

private:
  json::Object &step(size_t Index) {
    return *(*Routine.getArray("steps"))[Index].getAsObject();
  }
  static void append(json::Object &To, StringRef List, json::Value Item) {
    To.try_emplace(List, json::Array())
        .first->second.getAsArray()
        ->push_back(std::move(Item));
  }

  const Design &D;
  const Assay &A;
  const ControlFlow &Flow;
  json::Object &Routine;
};
} // namespace

void RoundWriter::addConditions() {
  for (size_t I = 0; I != D.Steps.size(); ++I)
    for (SectionId Way : waysOf(A, D.Steps[I].In)) {
      const Condition &C = *A.Sections[Way].If;
      json::Object Test{{"reading", A.Operations[C.Reading].Name},
                        {C.IsAbove ? "above" : "below", C.Threshold},
                        {"holds", C.Holds}};
      if (!C.Channel.empty())
        Test["channel"] = C.Channel;
      append(step(I), "when", std::move(Test));
      if (D.Steps[I].Waits && D.Steps[I].In == Way)
        step(I)["pads"] = true;
    }
}

void RoundWriter::addClocks() {
  // A clock has the number of its first round's section.
  Table<int64_t, Section> Clock;
  for (SectionId Id : A.Sections.ids()) {
    const Section &S = A.Sections[Id];
    ArrayRef<size_t> Own = Flow.StepsIn[Id];
    Clock.add(S.Follows.isValid() ? Clock[S.Follows] : Id.index());
    if (S.repeats())
      append(Routine, "loops",
             json::Object{{"first", Own.front()},
                          {"last", Own.back()},
                          {"times", S.Times},
                          {"round", S.Round}});
    if (S.Period == 0)
      continue;
    const size_t Anchor = anchorOf(D, Flow, Id);
    json::Object Start{{"clock", Clock[Id]},
                       {"period_ms", S.Period},
                       {"is_first", !S.Follows.isValid()}};
    if (!S.Follows.isValid() && A.timesOf(S.Within) > 1)
      Start["restarts"] = true;
    append(step(Anchor), "starts_round", std::move(Start));
    if (const size_t Wait = Own.front() - 1; S.Follows.isValid() &&
                                             D.Steps[Wait].Waits &&
                                             D.Steps[Wait].In == S.Follows)
      step(Wait)["waits_for"] = json::Object{
          {"clock", Clock[Id]},
          {"lead_ms", Flow.Starts[Anchor] - Flow.Starts[Own.front()]}};
  }
}

/// What a break would hold up.
void RoundWriter::addWaiting() {
  constexpr size_t MostNamed = 6;
  Table<std::optional<std::pair<size_t, size_t>>, Operation> Steps(
      A.Operations.size());
  for (size_t I = 0; I != D.Steps.size(); ++I)
    for (OperationId Op : D.Steps[I].Running)
      Steps[Op] = std::pair(Steps[Op] ? Steps[Op]->first : I, I);
  Table<size_t, Operation> TakenIn(A.Operations.size());
  for (OperationId Id : A.Operations.ids()) {
    const Operation &Op = A.Operations[Id];
    for (OperationId Operand : Op.Operands) {
      if (!Steps[Id] || !Steps[Operand] || Op.isTwin())
        continue;
      TakenIn[Operand] = std::max(TakenIn[Operand], Steps[Id]->first);
      // From its second round on, a loop takes what the round before has made.
      size_t Ready = Steps[Operand]->second;
      if (const SectionId Loop = A.repeatAround(Op.In); Loop.isValid())
        for (const Tie &T : A.Sections[Loop].Ties)
          Ready = T.Other == Operand ? Steps[T.Own]->second : Ready;
      if (Op.Within &&
          (!D.isPlate() || !step(Steps[Id]->first).get("deadlines")))
        append(step(Steps[Id]->first), "deadlines",
               json::Object{{"id", Op.label()},
                            {"after", A.Operations[Operand].label()},
                            {"since_step", Ready},
                            {"within_ms", *Op.Within}});
    }
  }
  for (size_t I = 0; I != D.Steps.size(); ++I)
    for (const Output &Out :
         D.Steps[I].Flows.empty() ? None : makeArrayRef(A.Outputs))
      if (D.Steps[I].Flows.front().back().Owner == Out.Outlet)
        TakenIn[Out.Fluid] = std::max(TakenIn[Out.Fluid], I);
  std::vector<size_t> Named(D.Steps.size());
  for (OperationId Id : A.Operations.ids())
    for (size_t I = Steps[Id] ? Steps[Id]->second + 1 : SIZE_MAX;
         I < TakenIn[Id]; ++I)
      if (++Named[I] <= MostNamed)
        append(step(I), "standing", A.Operations[Id].label());
}

void mfdc::addRounds(AnalysisManager &Analyses, json::Object &Routine) {
  RoundWriter Writer(Analyses, Routine);
  Writer.addConditions();
  Writer.addClocks();
  Writer.addWaiting();
}
