//===- Sequence.cpp - The program as the solenoids see it -----------------===//

#include "Analysis/Sequence.h"
#include "Analysis/ControlFlow.h"
#include "IR/Library/PartSet.h"
#include "IR/Rounds.h"
#include "Support/Diagnostics.h"
#include "llvm/ADT/StringMap.h"
#include <map>
#include <set>

using namespace llvm;
using namespace mfdc;

/// A longer list is of no use to any controller.
constexpr int64_t MaxChanges = 2000000;

std::vector<std::string> mfdc::solenoidPorts(const Design &D) {
  if (!D.Logic)
    return D.controlNames();
  std::vector<std::string> Names{D.Logic->Core};
  append_range(Names, D.Logic->Selects);
  append_range(Names, D.lines());
  return Names;
}

namespace {
class Sequencer {
public:
  Sequencer(const Design &D, Millis Settle) : D(D), Settle(Settle) {
    for (const std::string &Name : solenoidPorts(D))
      Numbers.try_emplace(Name, Numbers.size());
    State.resize(Numbers.size());
  }
  /// With IsProgram, the steps are the design's own and have their slices.
  Expected<std::vector<Moment>> run(ArrayRef<Step> Steps, bool IsProgram);
  std::vector<Moment> latchOnly(StringRef Values) {
    flush(0, addSlices({}, slicesFor(Values)) + D.Logic->SliceTime);
    return std::move(Moments);
  }
  std::vector<Moment> sealOnly() {
    seal(0, Settle);
    return std::move(Moments);
  }

private:
  void set(Millis At, unsigned Port, bool Pressure) {
    Changes[At][Port] = Pressure;
  }
  Millis setValves(const Step &S, const std::vector<bool> &Cycles);
  Millis addSlice(Millis At, const ControlLogic::Slice &S);
  Millis addSlices(const Step &S, ArrayRef<ControlLogic::Slice> Slices);
  void pump(const std::vector<std::string> &Lines, Millis Time, Millis From,
            Millis To);
  std::vector<ControlLogic::Slice>
  singles(bool Core, function_ref<bool(unsigned)> Takes) const;
  std::vector<ControlLogic::Slice> slicesFor(StringRef Values) const;
  void seal(size_t Number, Millis Wait);
  void flush(size_t Step, Millis End);

  const Design &D;
  Millis Settle;
  StringMap<unsigned> Numbers;
  std::vector<bool> State;
  /// The solenoids' changes in the present step, by the time from its start.
  std::map<Millis, std::map<unsigned, bool>> Changes;
  /// The time before it, which gives the pumps their phase.
  Millis Elapsed = 0;
  std::vector<Moment> Moments;
};
} // namespace

/// Returns when all are set.
Millis Sequencer::setValves(const Step &S, const std::vector<bool> &Cycles) {
  std::vector<bool> Wanted(State.size());
  for (ControlId C : S.Pressurised)
    Wanted[C.index()] = true;
  bool Closes = false;
  for (unsigned Port = 0; Port != State.size(); ++Port)
    Closes |= Wanted[Port] && !State[Port];
  Millis Later = Closes && !Moments.empty() ? Settle : 0;
  for (unsigned Port = 0; Port != State.size(); ++Port)
    if (!Cycles[Port])
      set(Wanted[Port] ? 0 : Later, Port, Wanted[Port]);
  return Later;
}

/// The core has a quarter of the slice to settle, and the select lines another
/// to close.
Millis Sequencer::addSlice(Millis At, const ControlLogic::Slice &S) {
  Millis Time = D.Logic->SliceTime, Quarter = Time / 4;
  set(At, 0, S.Core);
  for (unsigned Select : S.Open) {
    set(At + Quarter, 1 + Select, false);
    set(At + Time - Quarter, 1 + Select, true);
  }
  return At + Time;
}

/// Returns when the step itself starts.
Millis Sequencer::addSlices(const Step &S,
                            ArrayRef<ControlLogic::Slice> Slices) {
  const ControlLogic &L = *D.Logic;
  ArrayRef<ControlLogic::Slice> Changing =
                                    Slices.take_until([](const auto &Each) {
                                      return Each.Refreshes;
                                    }),
                                Refreshing = Slices.drop_front(Changing.size());
  // Pumps are vented before a gate can shut them in.
  Millis Start = 0;
  for (unsigned Port = 1; Port != State.size(); ++Port) {
    bool IsSelect = Port <= L.Selects.size();
    set(0, Port, IsSelect);
    Start = State[Port] != IsSelect && !Changing.empty() ? L.SliceTime : Start;
  }
  for (const ControlLogic::Slice &Each : Changing)
    Start = addSlice(Start, Each);
  Millis Round = L.SliceTime * static_cast<Millis>(Refreshing.size());
  for (Millis Offset = 0; Round != 0 && Offset + Round <= S.Time;
       Offset += L.refreshPeriod()) {
    Millis At = Start + Offset;
    for (const ControlLogic::Slice &Each : Refreshing)
      At = addSlice(At, Each);
  }
  return Start;
}

/// Three lines go through 100, 110, 010, 011, 001 and 101, and one through 1
/// and 0.
void Sequencer::pump(const std::vector<std::string> &Lines, Millis Time,
                     Millis From, Millis To) {

  auto Phases = static_cast<Millis>(2 * Lines.size());
  for (Millis At = From; At < To; At += Time - (Elapsed + At) % Time)
    for (size_t I = 0; I != Lines.size(); ++I) {
      Millis Own =
          ((Elapsed + At) / Time + Phases + 1 - 2 * static_cast<Millis>(I)) %
          Phases;
      set(At, Numbers[Lines[I]], Lines.size() == 1 ? Own == 1 : Own < 3);
    }
}

void Sequencer::flush(size_t Step, Millis End) {
  Millis Last = 0;
  Changes[0];
  for (const auto &[At, Ports] : Changes) {
    Moment Next{{}, {}, End - At, Step};
    for (unsigned Port = 0; Port != State.size(); ++Port) {
      auto It = Ports.find(Port);
      bool Pressure = It == Ports.end() ? State[Port] : It->second;
      if (Pressure != State[Port] || Moments.empty())
        (Pressure ? Next.Pressurise : Next.Vent).push_back(Port);
      State[Port] = Pressure;
    }
    if (At != 0 && Next.Pressurise.empty() && Next.Vent.empty())
      continue;
    if (At != 0)
      Moments.back().Wait = At - Last;
    Last = At;
    Moments.push_back(std::move(Next));
  }
  Changes.clear();
  Elapsed += End;
}

/// Slices that set these outputs one at a time.
std::vector<ControlLogic::Slice>
Sequencer::singles(bool Core, function_ref<bool(unsigned)> Takes) const {
  std::map<unsigned, ControlLogic::Slice> Slices;
  for (const ControlLogic::Combination &C : D.Logic->Combinations)
    if (C.Outputs.size() == 1 && Takes(C.Outputs[0]))
      Slices[C.Outputs[0]] = {0, Core, C.Open, false, {}};
  return {make_second_range(Slices).begin(), make_second_range(Slices).end()};
}

/// Valves close before others open.
std::vector<ControlLogic::Slice> Sequencer::slicesFor(StringRef Values) const {
  std::vector<ControlLogic::Slice> Slices = singles(
      /*Core=*/true, [&](unsigned Output) { return Values[Output] != '0'; });
  append_range(Slices, singles(/*Core=*/false, [&](unsigned Output) {
                 return Values[Output] == '0';
               }));
  return Slices;
}

void Sequencer::seal(size_t Number, Millis Wait) {
  Step S;
  const PartSet Parts(D);
  for (ControlId C : D.Controls.ids())
    if (Parts.actuators().at(D.Controls[C].Valves.front()).Role ==
        Actuator::Use::Seal)
      S.Pressurised.push_back(C);
  while (D.Boxes && S.Pressurised.size() != State.size())
    S.Pressurised.emplace_back(S.Pressurised.size());
  if (D.Logic)
    Wait += addSlices(S, singles(/*Core=*/true, [](unsigned) { return true; }));
  else
    setValves(S, std::vector<bool>(State.size()));
  flush(Number, Wait);
}

Expected<std::vector<Moment>> Sequencer::run(ArrayRef<Step> Steps,
                                             bool IsProgram) {
  std::vector<ControlLogic::Slice> All;
  if (D.Logic) {
    const ControlLogic &L = *D.Logic;
    if (L.SliceTime / 4 < D.Deck.SwitchingTime)
      return plainError(
          "a slice must take at least four times the switching_time of " +
          formatTime(D.Deck.SwitchingTime) + "; raise --slice-time");
    if (singles(/*Core=*/true, [](unsigned) { return true; }).size() !=
        L.Outputs.size())
      return errorAt(L.Loc, "the chip cannot be sealed, since not every output "
                            "has a combination to itself");
    // The first state's slices start from a vented chip, not from a sealed one.
    All = L.Slices;
    auto First = makeArrayRef(L.Slices).take_while(
        [](const auto &S) { return S.State == 0 && !S.Refreshes; });
    std::set<unsigned> Raised;
    for (const ControlLogic::Combination &C : L.Combinations)
      if (any_of(First,
                 [&](const auto &S) { return S.Core && S.Open == C.Open; }))
        Raised.insert(C.Outputs.begin(), C.Outputs.end());
    auto Vents = singles(/*Core=*/false, [&](unsigned Output) {
      return !Raised.count(Output) && L.States[0].Values[Output] != '1';
    });
    All.insert(All.begin() + static_cast<ptrdiff_t>(First.size()),
               Vents.begin(), Vents.end());
  }
  ArrayRef<ControlLogic::Slice> Slices = All;
  seal(0, StartWait);
  for (size_t I = 0; I != Steps.size(); ++I) {
    const Step &S = Steps[I];
    const auto Pumps = D.cyclingLines(S);
    ArrayRef<ControlLogic::Slice> Own =
        Slices.take_while([&](const auto &Each) { return Each.State == I; });
    Slices = Slices.drop_front(Own.size());
    std::vector<ControlLogic::Slice> OneByOne;
    if (D.Logic && !IsProgram) {
      for (bool Refreshes : {false, true})
        for (ControlLogic::Slice Each : slicesFor(latchesIn(D, S))) {
          Each.Refreshes = Refreshes;
          OneByOne.push_back(std::move(Each));
        }
      Own = OneByOne;
    }
    int64_t Repeats = (Pumps.empty() ? 0 : S.Time / D.pumpPhaseOf(S)) +
                      (Own.empty() ? 0
                                   : S.Time / D.Logic->refreshPeriod() * 3 *
                                         static_cast<int64_t>(Own.size()));
    if (static_cast<int64_t>(Moments.size()) + Repeats > MaxChanges)
      return errorAt(S.Loc, "written out, the program has over " +
                                Twine(MaxChanges) + " changes by step " +
                                Twine(I + 1) +
                                (D.Logic ? "; controllers have no loops"
                                         : "; controllers have no loops, but "
                                           "the runner of --emit=run has"));
    std::vector<bool> Cycles(State.size());
    for (const auto &Lines : Pumps)
      for (const std::string &Line : Lines)
        Cycles[Numbers[Line]] = true;
    Millis Start = D.Logic ? addSlices(S, Own) : setValves(S, Cycles);
    for (ControlId C :
         D.Logic && !IsProgram ? makeArrayRef(S.Pressurised) : None)
      if (const std::string &Line = D.Controls[C].Line; !Line.empty())
        set(Start, Numbers[Line], true);
    // A step's time allows for its valves to switch, unless it is too short.
    Millis End = D.Logic || S.Time <= Start ? Start + S.Time : S.Time;
    for (const auto &Lines : Pumps)
      pump(Lines, D.pumpPhaseOf(S), Start, End);
    flush(I + 1, End);
  }
  seal(Steps.size() + 1, Settle < Second ? Second : Settle + Second);
  return std::move(Moments);
}

Expected<std::vector<Moment>> mfdc::sequenceOf(const Design &D, Millis Settle) {
  std::vector<Step> Steps;
  for (const Playing &P : WrittenOut(D).Steps) {
    const Step &S = Steps.emplace_back(D.Steps[P.Step]);
    if (S.In.isValid() && !waysOf(D.assay(), S.In).empty())
      return errorAt(D.sections()[waysOf(D.assay(), S.In).front()].Loc,
                     "this export is a fixed list of steps, and cannot take a "
                     "reading to decide an 'if'; use --emit=run");
  }
  return Sequencer(D, Settle).run(Steps, /*IsProgram=*/true);
}

Expected<std::vector<std::vector<Repetition>>>
mfdc::repetitionsOf(const Design &D, std::vector<Step> Steps, bool IsProgram) {
  // Of a long spell of pumping, only so many cycles are written out.
  constexpr Millis CyclesWritten = 1000;
  std::vector<size_t> LeftOut;
  for (Step &S : Steps) {
    const Millis Cycle = PumpPhases * D.pumpPhaseOf(S),
                 Count =
                     S.Cycling.empty() || D.Logic
                         ? 0
                         : std::max<Millis>(0, S.Time / Cycle - CyclesWritten);
    S.Time -= Count * Cycle;
    LeftOut.push_back(Count * PumpPhases);
  }
  Expected<std::vector<Moment>> Moments =
      Sequencer(D, D.switchingTime()).run(Steps, IsProgram);
  if (!Moments)
    return Moments.takeError();
  std::vector<std::vector<Repetition>> All = repetitionsOf(*Moments);
  All = {std::next(All.begin()), std::prev(All.end())};
  for (auto [Own, Phases] : zip(All, LeftOut)) {
    Repetition &Longest = *std::max_element(
        Own.begin(), Own.end(), [](const Repetition &X, const Repetition &Y) {
          return X.Repeats < Y.Repeats;
        });
    Longest.Repeats += Phases / Longest.Settings.size();
  }
  return All;
}

std::string mfdc::latchesIn(const Design &D, const Step &S) {
  std::string Values;
  for (const std::string &Output : D.Logic->Outputs)
    Values += any_of(S.Pressurised,
                     [&](ControlId C) { return D.Controls[C].Name == Output; })
                  ? '1'
                  : '0';
  return Values;
}

std::vector<Moment> mfdc::latching(const Design &D, StringRef Values) {
  return Sequencer(D, 0).latchOnly(Values);
}

std::vector<Moment> mfdc::sealing(const Design &D) {
  return Sequencer(D, D.switchingTime()).sealOnly();
}

static std::vector<Repetition> findRepeats(ArrayRef<Repetition::Setting> Left) {
  std::vector<Repetition> Found;
  while (!Left.empty()) {
    size_t Period = 1, Repeats = 1;
    for (size_t Phases : {size_t(2), size_t(PumpPhases)}) {
      size_t Count = 1;
      while ((Count + 1) * Phases <= Left.size() &&
             Left.slice(Count * Phases, Phases) == Left.take_front(Phases))
        ++Count;
      if (Count > 1 && Repeats == 1)
        std::tie(Period, Repeats) = std::pair(Phases, Count);
    }
    if (Repeats == 1 && !Found.empty() && Found.back().Repeats == 1)
      Found.back().Settings.push_back(Left.front());
    else
      Found.push_back({Repeats, Left.take_front(Period)});
    Left = Left.drop_front(Period * Repeats);
  }
  return Found;
}

std::vector<std::vector<Repetition>>
mfdc::repetitionsOf(ArrayRef<Moment> Moments) {
  std::vector<std::vector<Repetition>> Steps;
  std::string State(
      Moments.front().Pressurise.size() + Moments.front().Vent.size(), '0');
  std::vector<Repetition::Setting> Settings;
  for (const Moment &M : Moments) {
    for (unsigned Port : M.Pressurise)
      State[Port] = '1';
    for (unsigned Port : M.Vent)
      State[Port] = '0';
    Settings.push_back({State, M.Wait});
    if (&M == &Moments.back() || (&M + 1)->Step != M.Step)
      Steps.push_back(findRepeats(std::exchange(Settings, {})));
  }
  return Steps;
}
