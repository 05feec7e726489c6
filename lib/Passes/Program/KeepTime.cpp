//===- KeepTime.cpp - Waits that keep the rounds on time ------------------===//

#include "Analysis/ControlFlow.h"
#include "Passes/Metering/StepWriter.h"
#include "Passes/Passes.h"

using namespace llvm;
using namespace mfdc;

namespace {
class TimeKeeper {
public:
  explicit TimeKeeper(Design &D)
      : D(D), Sealed(StepWriter(D, /*Slack=*/1).sealing()) {}
  Error run();

private:
  /// Of a section, from its first step to its anchor and to its end.
  Millis leadOf(SectionId Round) const;
  Millis lengthOf(SectionId Id) const;
  void addWait(size_t Before, SectionId In, Millis Time);
  /// The waits that make two times equal. No wait is too short for the valves.
  std::pair<Millis, Millis> evening(Millis First, Millis Second) const;
  void evenWays(SectionId First, SectionId Second);
  Error pace(SectionId Round, SectionId Next);

  Design &D;
  const std::set<ControlId> Sealed;
  ControlFlow Flow{D};
};
} // namespace

Millis TimeKeeper::leadOf(SectionId Round) const {
  return Flow.Starts[anchorOf(D, Flow, Round)] -
         Flow.Starts[Flow.StepsIn[Round].front()];
}

Millis TimeKeeper::lengthOf(SectionId Id) const {
  Millis Length = 0;
  for (size_t I : Flow.StepsIn[Id])
    Length = std::max(Length, Flow.Starts[I] + D.Steps[I].Time -
                                  Flow.Starts[Flow.StepsIn[Id].front()]);
  return Length;
}

void TimeKeeper::addWait(size_t Before, SectionId In, Millis Time) {
  if (Time == 0)
    return;
  const Step &Last = D.Steps[std::max<size_t>(Before, 1) - 1];
  Step Wait;
  Wait.Time = Time;
  Wait.Pressurised.assign(Sealed.begin(), Sealed.end());
  Wait.Serves = Last.Serves;
  Wait.In = In;
  Wait.Waits = true;
  Wait.Loc = D.sections()[In].Loc;
  D.Steps.insert(D.Steps.begin() + static_cast<ptrdiff_t>(Before),
                 std::move(Wait));
  Flow = ControlFlow(D);
}

std::pair<Millis, Millis> TimeKeeper::evening(Millis First,
                                              Millis Second) const {
  const Millis Gap = std::abs(First - Second),
               Both = std::max(First, Second) +
                      (Gap != 0 && Gap < D.switchingTime() ? D.switchingTime()
                                                           : 0);
  return {Both - First, Both - Second};
}

void TimeKeeper::evenWays(SectionId First, SectionId Second) {
  const auto [AfterFirst, AfterSecond] =
      evening(lengthOf(First), lengthOf(Second));
  if (AfterFirst == AfterSecond)
    return;
  ArrayRef<size_t> One = Flow.StepsIn[First], Other = Flow.StepsIn[Second];
  const size_t Between = One.empty() ? Other.front() : One.back() + 1;
  addWait(Between + Other.size(), Second, AfterSecond);
  addWait(Between, First, AfterFirst);
}

Error TimeKeeper::pace(SectionId Round, SectionId Next) {
  const Section &S = D.sections()[Round];
  // One wait leads to the round itself, and in the end to the next.
  if (S.repeats()) {
    const auto [Own, Later] = evening(leadOf(Round), leadOf(Next));
    addWait(Flow.StepsIn[Next].front(), Next, Later);
    addWait(Flow.StepsIn[Round].front(), Round, Own);
  }
  const Millis Busy = lengthOf(Round) - leadOf(Round) + leadOf(Next);
  if (Busy != S.Period && Busy + D.switchingTime() > S.Period)
    return stuckAt(
        S.Loc, "a round takes " + formatDuration(Busy) +
                   " with its fills and its mixing, so it cannot run every " +
                   formatDuration(S.Period));
  addWait(Flow.StepsIn[Round].back() + 1, Round, S.Period - Busy);
  return Error::success();
}

/// From the last section to the first, so that inner ones come before outer.
Error TimeKeeper::run() {
  const Table<Section> &All = D.sections();
  Table<SectionId, Section> Next(All.size());
  Table<char, Section> IsTimed;
  for (SectionId Id : All.ids()) {
    if (All[Id].Follows.isValid())
      Next[All[Id].Follows] = Id;
    IsTimed.add(All[Id].Period != 0 ||
                (All[Id].Within.isValid() && IsTimed[All[Id].Within]));
  }
  const std::vector<SectionId> Ids = All.ids();
  for (SectionId Id : reverse(Ids)) {
    if (!Next[Id].isValid() || !IsTimed[Id])
      continue;
    if (All[Id].If)
      evenWays(Id, Next[Id]);
    else if (!Flow.StepsIn[Id].empty() && !Flow.StepsIn[Next[Id]].empty())
      if (Error E = pace(Id, Next[Id]))
        return E;
  }
  return Error::success();
}

static Error keepTime(Design &D, PassContext &Context) {
  if (D.Steps.empty())
    return errorAt(D.Loc,
                   "pass 'keep-time' needs a program; run 'plan-fills' first");
  if (any_of(D.Steps, [](const Step &S) { return S.Waits; }))
    return Error::success();
  if (Error E = TimeKeeper(D).run())
    return E;
  Context.count("waits",
                count_if(D.Steps, [](const Step &S) { return S.Waits; }));
  return Error::success();
}

const PassInfo mfdc::KeepTimePass = {
    "keep-time",
    "adds the waits that start each round of an 'every' on time, whichever way "
    "each 'if' takes",
    Stage::InletsAssigned,
    keepTime,
    {},
    PassInfo::ForGeometricAssays};
