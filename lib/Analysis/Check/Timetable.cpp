//===- Timetable.cpp - A program's times against its protocol -------------===//

#include "Analysis/Check/ProgramChecks.h"
#include "Analysis/ControlFlow.h"
#include "Analysis/Heating.h"
#include "Analysis/Sites.h"
#include "Analysis/Waits.h"
#include "Support/Diagnostics.h"

using namespace llvm;
using namespace mfdc;

/// Only a cohort, lanes and wells can do several things at once, and the stage
/// has one temperature.
static void checkSimultaneous(const Assay &A, const OperationSites &Places,
                              const Step &S, Violations &Found) {
  std::map<BatchId, OperationId> Doing;
  std::optional<int64_t> Stage;
  for (OperationId Id : S.Running) {
    const Operation &Op = A.Operations[Id];
    const BatchId Own = Places.batchOf(Id);
    if (!A.Plated &&
        (A.cohortOf(Own) != A.cohortOf(S.Serves) ||
         Doing.emplace(Own, A.leaderOf(Id)).first->second != A.leaderOf(Id)))
      return Found.push_back({"program",
                              "a step runs at most one operation of each batch "
                              "in its cohort, and no other",
                              {},
                              S.Loc});
    if (heatsStage(Op) &&
        std::exchange(Stage, Op.Temperature).value_or(Op.Temperature) !=
            Op.Temperature)
      return Found.push_back(
          {"program", "a step needs the stage at two temperatures", {}, S.Loc});
  }
}

/// What is wrong with the steps in which an operation runs, if anything.
static std::string faultOfTimes(const Design &D, OperationId Id,
                                ArrayRef<size_t> Own) {
  const Operation &Op = D.assay().Operations[Id];
  Millis Time = 0, Sealed = 0;
  std::vector<Millis> Readings;
  for (const size_t &I : Own) {
    const Step &S = D.Steps[I];
    Time += S.Time;
    Sealed =
        !S.Flows.empty()
            ? 0
            : S.Time + (&I != Own.data() && (&I)[-1] + 1 == I ? Sealed : 0);
    if (is_contained(S.Read, Id))
      Readings.push_back(Time);
  }
  if (Time < Op.Time || (Time > Op.Time && Op.isPassive()))
    return "runs for " + formatDuration(Time) + ", not " +
           formatDuration(Op.Time);
  if (Op.isPassive() && Own.back() - Own.front() + 1 != Own.size())
    return "is interrupted";
  if (Op.Kind == OperationKind::Elute && Sealed < Op.Time)
    return "stands sealed for " + formatDuration(Sealed) + ", not " +
           formatDuration(Op.Time);
  return Readings == Op.readingTimes() ? ""
                                       : "is not read as its 'read_every' asks";
}

/// Each round starts one period after the round before, on any way.
static void checkPeriods(const Design &D, const ControlFlow &Flow,
                         Violations &Found) {
  auto LengthOf = [&](SectionId Id) {
    ArrayRef<size_t> Own = Flow.StepsIn[Id];
    Millis End = 0;
    for (size_t I : Own)
      End = std::max(End, Flow.Starts[I] + D.Steps[I].Time);
    return Own.empty() ? 0 : End - Flow.Starts[Own.front()];
  };
  for (SectionId Id : D.sections().ids()) {
    const Section &S = D.sections()[Id];
    ArrayRef<size_t> Own = Flow.StepsIn[Id];
    bool IsOff = false;
    if (!Own.empty() && Own.back() - Own.front() + 1 != Own.size())
      return Found.push_back(
          {"program",
           "the steps of section " + quote(S.Name) + " must follow one another",
           {},
           S.Loc});
    if (S.Period != 0)
      IsOff = (S.repeats() && LengthOf(Id) != S.Period) ||
              (S.Follows.isValid() &&
               Flow.Starts[anchorOf(D, Flow, Id)] -
                       Flow.Starts[anchorOf(D, Flow, S.Follows)] !=
                   S.Period);
    for (SectionId In = S.Within; S.If && S.Follows.isValid() && In.isValid();
         In = D.sections()[In].Within)
      IsOff |=
          D.sections()[In].Period != 0 && LengthOf(Id) != LengthOf(S.Follows);
    if (IsOff)
      return Found.push_back(
          {"program",
           "the rounds do not keep their period; 'keep-time' adds the waits",
           {},
           S.Loc});
  }
}

void mfdc::checkTimetable(const Design &D, Violations &Found) {
  const Assay &A = D.assay();
  const OperationSites Places(D);
  Table<std::vector<size_t>, Operation> Steps(A.Operations.size());
  for (size_t I = 0; I != D.Steps.size(); ++I) {
    for (OperationId Op : D.Steps[I].Running)
      Steps[Op].push_back(I);
    checkSimultaneous(A, Places, D.Steps[I], Found);
  }
  std::map<unsigned, OperationId> Pacers;
  for (OperationId Id : A.Operations.ids()) {
    const Operation &Op = A.Operations[Id];
    ArrayRef<size_t> Own = Steps[Id];
    std::string Fault = faultOfTimes(D, Id, Own);
    if (const OperationId First = Pacers.emplace(Op.Together, Id).first->second;
        Op.Together != 0 && Steps[First] != Steps[Id])
      Fault =
          "does not run together with " + quote(A.Operations[First].label());
    for (OperationId Operand : Op.Operands)
      if (!Own.empty() && !Steps[Operand].empty() &&
          Steps[Operand].back() >= Own.front())
        Fault = "starts before " + quote(A.Operations[Operand].label()) +
                " is ready";
    if (!Fault.empty())
      Found.push_back({"program", Op.describe() + " " + Fault, {}, Op.Loc});
  }
  if (!Found.empty())
    return;
  AnalysisManager Analyses(D);
  checkPeriods(D, Analyses.get<ControlFlow>(), Found);
  for (const Remark &Late : Analyses.get<Waits>().Missed)
    Found.push_back({"deadline", Late.Message, {}, Late.Loc});
}

void mfdc::checkHeaters(const Design &D, const Mask &M, Violations &Found) {
  for (const Loop &L : D.assay().Loops)
    for (const MaskSite &Heater : L.IsHeater ? makeArrayRef(M.Sites) : None)
      for (const MaskSite &Other :
           Heater.Id.Site == L.Name ? makeArrayRef(M.Sites) : None)
        if (&Other != &Heater &&
            Heater.Bounds.grown(D.Deck.HeaterGap - 1).touches(Other.Bounds))
          Found.push_back({"heater_gap",
                           "heater " + quote(D.nameOf(Heater.Id)) +
                               " is within " + formatLength(D.Deck.HeaterGap) +
                               " of site " + quote(D.nameOf(Other.Id)),
                           Heater.Bounds.centre(), L.Loc});
}
