//===- SimulateLogic.cpp - The slices on a circuit ------------------------===//
//
// Outputs start vented. One that is joined to the core takes its value. Those
// with different values that are joined only to each other are spoiled, and so
// is one that holds its pressure for longer than the hold time.
//
//===----------------------------------------------------------------------===//

#include "Analysis/Check/Joins.h"
#include "Analysis/Check/ProgramChecks.h"
#include "Support/Diagnostics.h"

using namespace llvm;
using namespace mfdc;

using Outcomes = std::map<SelectSet, Joins>;

namespace {
class LogicRun {
public:
  /// Faulty replaces Sound where it has an entry.
  LogicRun(const ControlLogic &L, const Outcomes &Sound, const Outcomes &Faulty)
      : L(L), Sound(Sound), Faulty(Faulty), Latched(L.Outputs.size(), '0'),
        Before(Latched), Filled(Latched.size()) {}
  /// The first thing that goes wrong.
  std::optional<Violation> run();

private:
  void fail(const char *Rule, unsigned Output, const Twine &Message) {
    if (!Failure)
      Failure = {Rule,
                 ("in state " + Twine(State) + ", " + quote(L.Outputs[Output]) +
                  " " + Message)
                     .str(),
                 {},
                 L.States[State].Loc};
  }
  void set(unsigned Output, char Value, const Twine &Cause);
  void apply(const SelectSet &Open, std::optional<bool> Core);
  void age();
  void dwell(ArrayRef<ControlLogic::Slice> Refreshing);

  const ControlLogic &L;
  const Outcomes &Sound, &Faulty;
  unsigned State = 0;
  /// '?' is spoiled. Before is what the last state asked for.
  std::string Latched, Before;
  Millis Now = 0;
  std::vector<Millis> Filled;
  std::optional<Violation> Failure;
};
} // namespace

void LogicRun::set(unsigned Output, char Value, const Twine &Cause) {
  StringRef Wanted = L.States[State].Values;
  char Old = std::exchange(Latched[Output], Value);
  if (Old == Value)
    return;
  if (Before[Output] == Wanted[Output] && Wanted[Output] != 'X')
    fail(Value == '?' ? "leak" : "sneak path", Output,
         "should stay " + Twine(Wanted[Output]) + ", but " + Cause);
  // Valves that open early, or close late, would let fluid out.
  if (!L.isTimed() || Old != '1' || Before[Output] != '1')
    return;
  for (unsigned Other = 0; Other != Wanted.size(); ++Other)
    if (Wanted[Other] == '1' && Latched[Other] != '1')
      fail("spill", Output,
           "opens before " + quote(L.Outputs[Other]) + " is closed");
}

void LogicRun::apply(const SelectSet &Open, std::optional<bool> Core) {
  const Joins &Joined = (Faulty.count(Open) ? Faulty : Sound).at(Open);
  for (unsigned Output : Joined.Fed)
    if (Core) {
      set(Output, *Core ? '1' : '0', "is joined to the core");
      Filled[Output] = Now;
    }
  for (const std::vector<unsigned> &Set : Joined.Floating) {
    auto Other = find_if(
        Set, [&](unsigned I) { return Latched[I] != Latched[Set.front()]; });
    for (size_t I = 0; Other != Set.end() && I != Set.size(); ++I)
      set(Set[I], '?',
          "is open to " + quote(L.Outputs[I == 0 ? *Other : Set.front()]));
  }
}

void LogicRun::age() {
  for (unsigned I = 0; L.isTimed() && I != Latched.size(); ++I)
    if (Latched[I] == '1' && Now - Filled[I] > L.HoldTime) {
      Latched[I] = '?';
      if (Before[I] == '1')
        fail("hold", I,
             "must keep its pressure for " + formatTime(Now - Filled[I]) +
                 ", which is over the hold time of " + formatTime(L.HoldTime) +
                 "; the slices take too long for that");
    }
}

void LogicRun::dwell(ArrayRef<ControlLogic::Slice> Refreshing) {
  Millis Time = L.States[State].Time, End = Now + Time,
         Round = L.SliceTime * static_cast<Millis>(Refreshing.size());
  // Every later round of refreshing finds the outputs as the second does.
  Millis Start = Now;
  for (const ControlLogic::Slice &S : Refreshing) {
    age();
    apply(S.Open, S.Core);
    Now += L.SliceTime;
  }
  if (Round > std::min(Time, L.refreshPeriod()) && !Failure)
    Failure = {"hold",
               "in state " + std::to_string(State) + ", refreshing takes " +
                   formatTime(Round) +
                   ", which is over half of the hold time or the state's own",
               {},
               L.States[State].Loc};
  Millis LastRound =
      std::max<Millis>(0, Time - Round) / L.refreshPeriod() * L.refreshPeriod();
  for (Millis &When : Filled)
    if (!Refreshing.empty() && When >= Start)
      When += LastRound;
  Now = End;
  age();
}

std::optional<Violation> LogicRun::run() {
  ArrayRef<ControlLogic::Slice> Left = L.Slices;
  auto Take = [&](bool Refreshes) {
    ArrayRef<ControlLogic::Slice> Taken = Left.take_while([&](const auto &S) {
      return S.State == State && S.Refreshes == Refreshes;
    });
    Left = Left.drop_front(Taken.size());
    return Taken;
  };
  for (; State != L.States.size() && !Failure; ++State) {
    for (const ControlLogic::Slice &S : Take(false)) {
      // The core changes, and all select lines close again, around each slice.
      apply({}, S.Core);
      apply(S.Open, S.Core);
      Now += L.SliceTime;
      age();
    }
    Before = L.States[State].Values;
    for (unsigned I = 0; I != Before.size(); ++I)
      if (Before[I] != 'X' && Latched[I] != Before[I])
        fail("logic", I,
             "is " + (Latched[I] == '?' ? "spoiled" : Twine(Latched[I])) +
                 ", not " + Twine(Before[I]));
    dwell(Take(true));
  }
  return Failure;
}

void mfdc::simulateLogic(const ControlLogic &L, const LogicGraph &C,
                         Violations &Found) {
  Outcomes Sound{{{}, {}}};
  for (const ControlLogic::Slice &S : L.Slices)
    Sound.try_emplace(S.Open);
  // By edge, and by whether it is stuck open or blocked.
  std::map<std::pair<unsigned, bool>, Outcomes> Faults;
  for (auto &[Open, Joined] : Sound) {
    OpenGraph Now(C, Open);
    Joined = Now.joins();
    if (L.IsFaultTolerant)
      for (const auto &[Edge, Changed] : Now.ifBlocked())
        Faults[{Edge, false}][Open] = Changed;
    if (L.IsDoubled)
      for (const auto &[Edge, Changed] : Now.ifStuckOpen())
        Faults[{Edge, true}][Open] = Changed;
  }
  if (std::optional<Violation> V = LogicRun(L, Sound, {}).run())
    return Found.push_back(*V);
  // Users may open combinations that no slice does.
  for (const ControlLogic::Combination &Each : L.Combinations)
    if (!Each.Open.empty() && !Sound.count(Each.Open) &&
        !(OpenGraph(C, Each.Open).joins() == Joins{Each.Outputs, {}}))
      return Found.push_back({"sneak path",
                              "a combination joins other outputs than its own",
                              {},
                              Each.Loc});
  for (const auto &[Fault, Faulty] : Faults)
    if (std::optional<Violation> V = LogicRun(L, Sound, Faulty).run()) {
      std::optional<unsigned> Select = C.Edges[Fault.first].Select;
      V->Message =
          "with " +
          (Select ? "a valve of " + quote(L.Selects[*Select]) : "a channel") +
          (Fault.second ? " stuck open, " : " blocked, ") + V->Message;
      return Found.push_back(*V);
    }
}
