//===- ProgramPlans.cpp - The valve states of a designer's programs -------===//

#include "Analysis/Programs/ProgramPlans.h"
#include "Analysis/Programs/Valving.h"
#include "Support/Diagnostics.h"
#include "Support/Names.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;
using namespace mfdc;

using Verb = Command::Verb;

/// Bounds what is written for one program.
constexpr size_t MostActions = 100000;

namespace {
class ProgramPlanner {
public:
  ProgramPlanner(const Design &D, const Valving &Valves, Violations &Faults)
      : D(D), Valves(Valves), Faults(Faults) {}
  ProgramPlan plan(const Program &P);

private:
  /// What lasts from one command to the next.
  struct State {
    Valving::Flipped Flipped;
    /// The valve by which each line was last opened or closed, and the lines
    /// that were closed though they were so already.
    std::map<ControlId, ValveRef> SetBy, Shut;
    std::optional<int64_t> Stage;
    /// The id of each module's latest reading, if that is one on all ways.
    std::map<std::string, std::string> Latest;

    bool operator==(const State &Other) const {
      return Flipped == Other.Flipped && Shut == Other.Shut &&
             Stage == Other.Stage && Latest == Other.Latest;
    }
  };

  void fail(const Command &C, const Twine &Message) {
    if (Faults.empty())
      Faults.push_back({"program", Message.str(), {}, C.Loc});
  }
  std::string nameOf(const Command &C) const;
  bool passes(const Command &C, Error Result);
  ProgramPlan::Action &add(const Command &C, Expected<Step> Found,
                           const std::string &Text);
  void addWait(const Command &C, Millis Time, const std::string &Text);
  void planRead(const Command &C);
  void planValves(const Command &C);
  void planIf(const Command &C);
  void planRound(const Command &Loop, const Command &Like, int64_t Round,
                 ProgramPlan::Beat Beat);
  void planLoop(const Command &Loop);
  void plan(ArrayRef<Command> Body);

  const Design &D;
  const Valving &Valves;
  Violations &Faults;
  ProgramPlan Plan;
  State Now;
  std::vector<ProgramPlan::Test> When;
  unsigned Clocks = 0;
  bool IsRepeated = false;
  const Command *LastHold = nullptr;
};
} // namespace

bool ProgramPlanner::passes(const Command &C, Error Result) {
  const bool Fails = static_cast<bool>(Result);
  handleAllErrors(std::move(Result),
                  [&](const InputError &E) { fail(C, E.Main.Message); });
  return !Fails;
}

/// "flow a -> b, c", as it was written.
std::string ProgramPlanner::nameOf(const Command &C) const {
  constexpr size_t MostNamed = 4;
  auto NamesOf = [&](ArrayRef<Terminal> Stop) {
    return join(map_range(Stop.take_front(MostNamed),
                          [&](const Terminal &T) { return D.nameOf(T); }),
                ", ") +
           (Stop.size() > MostNamed
                ? " and " + std::to_string(Stop.size() - MostNamed) + " more"
                : "");
  };
  return CommandWords[static_cast<size_t>(C.Does)].str() + " " +
         join(map_range(C.Stops, NamesOf), " -> ");
}

ProgramPlan::Action &ProgramPlanner::add(const Command &C, Expected<Step> Found,
                                         const std::string &Text) {
  if (Plan.Actions.size() == MostActions)
    fail(C, "a program may have " + Twine(MostActions) +
                " steps, besides those of like rounds");
  Step S = passes(C, Found.takeError()) ? std::move(*Found) : Step();
  for (const auto &[Line, V] : Now.Shut)
    if (!is_contained(S.Pressurised, Line))
      fail(C, "this step needs the line of " + quote(D.nameOf(V)) +
                  " open, but the program has closed that");
  // Valves open only once the others have closed, and a step outlasts that.
  S.Time = C.Does == Verb::Wait ? std::max(C.Time, D.switchingTime() + 1)
                                : C.Time + D.switchingTime();
  S.Time = divideUp(S.Time, D.Deck.TimeStep) * D.Deck.TimeStep;
  S.Loc = C.Loc;
  Plan.Time += S.Time;
  return Plan.Actions.emplace_back(
      ProgramPlan::Action{std::move(S), Text, Now.Stage, {}, When});
}

void ProgramPlanner::addWait(const Command &C, Millis Time,
                             const std::string &Text) {
  Command Wait;
  Wait.Time = Time;
  Wait.Loc = C.Loc;
  add(Wait, Valves.rest(Now.Flipped), Text);
}

/// The runner tests a reading anew before each step of a way. So a reading
/// within a way has an id of its own, and leaves that test as it is.
void ProgramPlanner::planRead(const Command &C) {
  const std::string Suffix =
      When.empty() ? "" : "#" + std::to_string(When.size() + 1);
  ProgramPlan::Action &A = add(C, Valves.rest(Now.Flipped), nameOf(C));
  for (const Terminal &T : C.Stops.front())
    if (Expected<ProgramPlan::Reading> R = Valves.read(T);
        passes(C, R.takeError())) {
      R->Id = Now.Latest[R->Sample] = R->Sample + Suffix;
      A.Readings.push_back(std::move(*R));
    }
}

void ProgramPlanner::planValves(const Command &C) {
  const bool Closes = C.Does == Verb::Close;
  for (const ValveRef &V : C.Valves) {
    Expected<std::vector<ControlId>> Lines = Valves.linesOf(V);
    if (!passes(C, Lines.takeError()))
      return;
    for (ControlId Line : *Lines) {
      Now.Shut.erase(Line);
      if (Valves.isUsuallyOpen(Line) == Closes) {
        Now.Flipped.insert(Line);
        Now.SetBy[Line] = V;
      } else if (Now.Flipped.erase(Line) == 0) {
        if (Closes)
          Now.Shut[Line] = V;
      } else if (const ValveRef &Other = Now.SetBy[Line];
                 V.Owner.isValid() && !is_contained(C.Valves, Other)) {
        fail(C, quote(D.nameOf(V)) + " shares its control line with " +
                    quote(D.nameOf(Other)) + ", so name both");
      }
    }
  }
}

void ProgramPlanner::planIf(const Command &C) {
  const Terminal &Read = C.Stops.front().front();
  const std::string &Tested = D.Boxes ? Read.Site : D.Modules[Read.Owner].Name;
  if (!Now.Latest.count(Tested))
    return fail(C,
                quote(Tested) +
                    " has no reading to test; 'read' it before this 'if', and "
                    "again after any 'if' that reads it on just one way");
  // 'x >= 1' is 'x < 1' the other way round.
  const bool IsStrict = C.Comparison.size() == 1;
  When.push_back({Now.Latest[Tested], (C.Comparison.front() == '>') == IsStrict,
                  C.Threshold, IsStrict, C.Loc});
  State Other = Now;
  Millis OtherEnd = Plan.Time;
  plan(C.Body);
  std::swap(Other, Now);
  std::swap(OtherEnd, Plan.Time);
  When.back().Holds = !IsStrict;
  plan(C.Otherwise);
  When.pop_back();
  Plan.Time = std::max(Plan.Time, OtherEnd);
  if (Other.Flipped != Now.Flipped || Other.Shut != Now.Shut ||
      Other.Stage != Now.Stage)
    fail(C, "both ways of an 'if' must end with the same 'open', 'close' and "
            "'hold'");
  for (auto It = Now.Latest.begin(); It != Now.Latest.end();)
    It = Other.Latest[It->first] == It->second ? std::next(It)
                                               : Now.Latest.erase(It);
}

void ProgramPlanner::planRound(const Command &Loop, const Command &Like,
                               int64_t Round, ProgramPlan::Beat Beat) {
  const size_t First = Plan.Actions.size();
  const Millis Start = Plan.Time;
  // The clock is read in a step that always runs.
  const auto Opening = find_if(Like.Body, [](const Command &C) {
    return C.Valves.empty() && C.Does != Verb::Hold;
  });
  if (Loop.Time != 0 &&
      (Opening == Like.Body.end() || Opening->Does == Verb::If ||
       Opening->Does == Verb::Loop))
    addWait(Loop, 0, "start a round");
  plan(Like.Body);
  if (Loop.Time == 0 || !Faults.empty())
    return;
  Beat.IsFirst = Round == Loop.Body.front().First;
  Plan.Actions[First].Starts.push_back(Beat);
  const Millis Busy = Plan.Time - Start;
  if (Busy + D.switchingTime() >= Loop.Time)
    fail(Loop,
         "a round takes " + formatDuration(Busy + D.switchingTime()) +
             " with the time that its valves need, so it cannot run every " +
             formatDuration(Loop.Time));
  if (Round == Loop.Body.back().Last)
    return;
  addWait(Loop, Loop.Time - Busy, "wait for the next round");
  Plan.Actions.back().WaitsFor = Beat.Clock;
}

/// A round that ends in the state in which it began stands for the like ones
/// after it. The last of a loop with a period differs, since it does not wait.
void ProgramPlanner::planLoop(const Command &Loop) {
  const ProgramPlan::Beat Beat{Clocks++, Loop.Time, false, IsRepeated};
  for (const Command &Like : Loop.Body)
    for (int64_t Round = Like.First; Round <= Like.Last && Faults.empty();
         ++Round) {
      const int64_t Times =
          Like.Last - Round + (Loop.Time == 0 || &Like != &Loop.Body.back());
      const bool Repeats = !IsRepeated && Times > 1;
      const SaveAndRestore<bool> Within(IsRepeated, IsRepeated || Repeats);
      const State Before = Now;
      const size_t First = Plan.Actions.size();
      const Millis Start = Plan.Time;
      planRound(Loop, Like, Round, Beat);
      if (!Repeats || !(Now == Before) || First == Plan.Actions.size())
        continue;
      Plan.Repeats.push_back({First, Plan.Actions.size() - 1, Times, Round});
      Plan.Time += (Times - 1) * (Plan.Time - Start);
      Round += Times - 1;
    }
}

void ProgramPlanner::plan(ArrayRef<Command> Body) {
  for (const Command &C : Body) {
    if (!Faults.empty())
      return;
    switch (C.Does) {
    case Verb::Flow:
      add(C, Valves.flow(C, Now.Flipped), nameOf(C));
      break;
    case Verb::Mix:
      add(C, Valves.mix(C, Now.Flipped), nameOf(C));
      break;
    case Verb::Wait:
      addWait(C, C.Time, "wait");
      break;
    case Verb::Read:
      planRead(C);
      break;
    case Verb::Open:
    case Verb::Close:
      planValves(C);
      break;
    case Verb::Hold:
      Now.Stage = C.Temperature;
      LastHold = &C;
      break;
    case Verb::Loop:
      planLoop(C);
      break;
    case Verb::If:
      planIf(C);
      break;
    case Verb::Rounds:
      llvm_unreachable("rounds lie in a loop");
    }
  }
}

ProgramPlan ProgramPlanner::plan(const Program &P) {
  Plan.Name = P.Name;
  plan(P.Body);
  // The runner seals the chip before and after.
  Command Whole;
  Whole.Loc = P.Loc;
  passes(Whole, Valves.rest({}).takeError());
  if (Plan.Actions.empty() && Faults.empty())
    Faults.push_back({"program",
                      quote(P.Name) + " has no 'flow', 'mix', 'wait' or 'read'",
                      {},
                      P.Loc});
  if (Faults.empty() && Now.Stage != Plan.Actions.back().Stage)
    fail(*LastHold, "no step follows this 'hold', and the runner lets the "
                    "stage go when it ends; add a 'wait'");
  return std::move(Plan);
}

ProgramPlans::ProgramPlans(AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  if (D.Programs.empty())
    return;
  const std::unique_ptr<Valving> Valves =
      (D.Boxes ? valvingOfCircuit : valvingOfChip)(Analyses);
  for (const Program &P : D.Programs)
    All.push_back(ProgramPlanner(D, *Valves, Faults).plan(P));
}

std::vector<Step> ProgramPlan::writtenOut() const {
  std::vector<Step> Steps;
  const Repeat *Next = Repeats.data();
  for (size_t I = 0; I != Actions.size(); ++I) {
    Steps.push_back(Actions[I].Valves);
    if (Next == Repeats.data() + Repeats.size() || Next->Last != I)
      continue;
    for (int64_t Round = 1; Round != Next->Times; ++Round)
      for (size_t Again = Next->First; Again <= I; ++Again)
        Steps.push_back(Actions[Again].Valves);
    ++Next;
  }
  return Steps;
}

std::vector<const Step *> ProgramPlan::changesOfFluid() const {
  auto Changes = [&](size_t I) {
    const Action &Own = Actions[I];
    auto Differs = [&](const Action &Other) {
      return !Other.Valves.Flows.empty() &&
             !(Other.Valves.Flows.front().front() ==
               Own.Valves.Flows.front().front());
    };
    auto IsSame = [](const Test &A, const Test &B) {
      return A.Loc == B.Loc && A.Holds == B.Holds;
    };
    for (size_t Back = I; Back-- != 0;) {
      for (const Repeat &R : Repeats)
        if (R.First == Back + 1 && I <= R.Last &&
            any_of(makeArrayRef(Actions).slice(I, R.Last - I + 1), Differs))
          return true;
      const Action &Earlier = Actions[Back];
      if (Differs(Earlier))
        return true;
      // Only a flow that is sure to have run settles it.
      if (!Earlier.Valves.Flows.empty() &&
          std::mismatch(Earlier.When.begin(), Earlier.When.end(),
                        Own.When.begin(), Own.When.end(), IsSame)
                  .first == Earlier.When.end())
        return false;
    }
    return true;
  };
  std::vector<const Step *> Found;
  for (size_t I = 0; I != Actions.size(); ++I)
    if (!Actions[I].Valves.Flows.empty() && Changes(I))
      Found.push_back(&Actions[I].Valves);
  return Found;
}
