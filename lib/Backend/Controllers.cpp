//===- Controllers.cpp - The program for valve controllers ----------------===//

#include "Analysis/ControlFlow.h"
#include "Analysis/Controller.h"
#include "Analysis/Sequence.h"
#include "Backend/Backend.h"
#include "Backend/Describe.h"
#include "Backend/Quoting.h"
#include "Support/Diagnostics.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/JSON.h"

using namespace llvm;
using namespace mfdc;

/// Every format takes these comments.
static void writePreamble(AnalysisManager &Analyses, ArrayRef<Moment> Moments,
                          unsigned First, StringRef Polarity, raw_ostream &OS) {
  const Design &D = Analyses.design();
  OS << "# Written by mfdc; not tried on a controller.\n# Solenoids count from "
     << First << ". " << Polarity
     << "\n# Pressure closes the chip's valves, and " << whatOpensValves(D)
     << " opens them. Valves close before others open.\n# The times hold for "
     << describePressure(D.Deck.DrivePressure) << " on the fluids, and "
     << describeControlPressure(D.Deck, D.Logic.has_value())
     << " on the control lines.\n";
  for (const auto &Port : enumerate(solenoidPorts(D)))
    OS << "#   " << Port.index() + First << ": " << asciiString(Port.value())
       << '\n';
  std::vector<Millis> Starts;
  Millis Now = 0;
  for (const Moment &M : Moments) {
    Starts.resize(M.Step + 1, Now);
    Now += M.Wait;
  }
  OS << "# It lasts " << formatDuration(Now) << ".\n";
  const std::vector<TemperatureChange> Changes = temperatureChanges(Analyses);
  if (!Changes.empty())
    OS << "# It sets no temperature and waits for none. Set these yourself, "
          "counting from its start:\n";
  for (const TemperatureChange &C : Changes)
    OS << "#   at " << formatTime(Starts[C.Step + 1]) << ", "
       << asciiString(C.What) << '\n';
}

static Error checkSolenoids(const Design &D, StringRef Name) {
  const size_t Count = solenoidPorts(D).size(),
               Most = findController(Name)->Solenoids;
  if (Count <= Most)
    return Error::success();
  return errorAt(D.Loc,
                 Name + " drives at most " + Twine(Most) +
                     " solenoids, but the chip has " + Twine(Count) +
                     (D.Logic ? ""
                              : "; try --solenoids=" + std::to_string(Most) +
                                    " or --control=multiplexed"));
}

static bool startsStep(const Moment &M, ArrayRef<Moment> All) {
  return &M == All.data() || (&M - 1)->Step != M.Step;
}

static std::string titleOf(AnalysisManager &Analyses, size_t Step) {
  const Design &D = Analyses.design();
  constexpr size_t Longest = 200;
  ArrayRef<Playing> Played = Analyses.get<WrittenOut>().Steps;
  if (Step == 0 || Step > Played.size())
    return asciiString(Step == 0 ? "sealed: put pressure on the fluids now"
                                 : "sealed: take the pressure off the fluids");
  const mfdc::Step &S = D.Steps[Played[Step - 1].Step];
  return asciiString("step " + std::to_string(Step) + ": " +
                         describeRound(D, S, Played[Step - 1].Round) +
                         describeAction(Analyses, S),
                     Longest);
}

Error mfdc::writeGeppetto(Emission &E) {
  const Design &D = E.Analyses.design();
  // Geppetto pressurises first within a step, and cannot wait for less than a
  // second.
  Expected<std::vector<Moment>> Moments = sequenceOf(D, /*Settle=*/0);
  if (!Moments)
    return Moments.takeError();
  for (const Moment &M : *Moments)
    if (M.Wait % Second != 0)
      return errorAt(
          SMLoc(),
          "geppetto waits for whole seconds only, but step " + Twine(M.Step) +
              " needs a wait of " + formatTime(M.Wait),
          {{{},
            D.Logic
                ? "a multiplexer's slices are too short for it; use --emit=run"
                : "give the operations whole seconds, or use --emit=run"}});
  const std::vector<std::string> Ports = solenoidPorts(D);
  constexpr StringLiteral Polarity = "'pressurize' puts pressure on a port.";
  {
    raw_string_ostream Map(E.add(".geppetto-map.yaml").Contents);
    writePreamble(E.Analyses, *Moments, 0, Polarity, Map);
    for (const auto &Port : enumerate(Ports))
      Map << asciiString(Port.value()) << ": " << Port.index() << '\n';
  }
  raw_string_ostream OS(E.add().Contents);
  auto Switch = [&](const Moment &M, StringRef Indent) {
    for (auto [Word, List] : {std::pair("pressurize", &M.Pressurise),
                              std::pair("depressurize", &M.Vent)})
      if (!List->empty())
        OS << Indent << Word << ": ["
           << join(map_range(
                       *List,
                       [&](unsigned Port) { return asciiString(Ports[Port]); }),
                   ", ")
           << "]\n";
  };
  writePreamble(E.Analyses, *Moments, 0, Polarity, OS);
  OS << "name: " << asciiString(D.Name)
     << "\nip_address: \"\"  # Fill in your controller's.\ninitial_settings:\n";
  Switch(Moments->front(), "  ");
  OS << "steps:\n";
  for (const Moment &M : *Moments) {
    OS << "  - name: "
       << (startsStep(M, *Moments) ? titleOf(E.Analyses, M.Step)
                                   : "\"step " + std::to_string(M.Step) + "\"")
       << "\n    duration: " << M.Wait / Second << '\n';
    if (&M != Moments->data())
      Switch(M, "    ");
  }
  return Error::success();
}

Error mfdc::writeUfcs(Emission &E) {
  const Design &D = E.Analyses.design();
  if (Error TooMany = checkSolenoids(D, "ufcs"))
    return TooMany;
  Expected<std::vector<Moment>> Moments = sequenceOf(D, D.switchingTime());
  if (!Moments)
    return Moments.takeError();
  if (const int64_t Most = findController("ufcs")->MostControl;
      D.Logic && D.Deck.ControlPressure + 2 * D.Deck.ClosingPressure > Most)
    E.Diags.warn({},
                 "the multiplexer needs " +
                     describeControlPressure(D.Deck, /*IsMultiplexed=*/true) +
                     ", but the regulator of ufcs ends at " +
                     describePressure(Most) +
                     "; feed those solenoids from regulators of your own");
  bool Opens = E.Options.UfcsOpenPressurises;
  raw_string_ostream OS(E.add().Contents);
  writePreamble(E.Analyses, *Moments, 1,
                Opens ? "'open' puts pressure on a port."
                      : "'close' puts pressure on a port.",
                OS);
  OS << "# Do not pause it: ufcs then cuts the wait in hand short.\n";
  for (const Moment &M : *Moments) {
    if (startsStep(M, *Moments))
      OS << "\n# " << titleOf(E.Analyses, M.Step) << '\n';
    for (unsigned Port : M.Pressurise)
      OS << "valve " << Port + 1 << (Opens ? " open\n" : " close\n");
    for (unsigned Port : M.Vent)
      OS << "valve " << Port + 1 << (Opens ? " close\n" : " open\n");
    OS << "wait " << M.Wait << " ms\n";
  }
  return Error::success();
}

/// AcqPack has a valve map but no format for a program, so that is a script.
Error mfdc::writeAcqPack(Emission &E) {
  const Design &D = E.Analyses.design();
  Expected<std::vector<Moment>> Moments = sequenceOf(D, D.switchingTime());
  if (!Moments)
    return Moments.takeError();
  {
    raw_string_ostream Map(E.add().Contents);
    Map << "valve,name\n";
    for (const auto &Port : enumerate(solenoidPorts(D)))
      Map << Port.index() << ',' << csvCell(Port.value()) << '\n';
  }
  raw_string_ostream OS(E.add(".acqpack.py").Contents);
  writePreamble(E.Analyses, *Moments, 0,
                "pressurize() puts pressure on a port.", OS);
  OS << "import time\n\n# Solenoids to pressurize, solenoids to depressurize, "
        "and milliseconds to wait.\nMOMENTS = [\n";
  auto List = [](ArrayRef<unsigned> Ports) {
    return "[" +
           join(map_range(Ports,
                          [](unsigned Port) { return std::to_string(Port); }),
                ", ") +
           "]";
  };
  for (const Moment &M : *Moments) {
    if (startsStep(M, *Moments))
      OS << "    # " << titleOf(E.Analyses, M.Step) << '\n';
    OS << "    (" << List(M.Pressurise) << ", " << List(M.Vent) << ", "
       << M.Wait << "),\n";
  }
  OS << R"(]


def run(manifold):
    """Runs the program on an acqpack.Manifold."""
    for pressurize, depressurize, wait in MOMENTS:
        for valve in pressurize:
            manifold.pressurize(valve)
        for valve in depressurize:
            manifold.depressurize(valve)
        time.sleep(wait / 1000.0)
)";
  return Error::success();
}

/// KATARA's own pump step is not used, since its firmware runs it backwards.
/// Its protocols have no comments, so those are a file of their own.
Error mfdc::writeKatara(Emission &E) {
  constexpr size_t FirstPin = 2;
  const Design &D = E.Analyses.design();
  if (Error TooMany = checkSolenoids(D, "katara"))
    return TooMany;
  Expected<std::vector<Moment>> Moments = sequenceOf(D, D.switchingTime());
  if (!Moments)
    return Moments.takeError();
  {
    raw_string_ostream Map(E.add(".katara-map.txt").Contents);
    writePreamble(E.Analyses, *Moments, FirstPin,
                  "State 1 puts pressure on a port.", Map);
    Map << "# That time leaves out the serial link, which adds some "
           "milliseconds to each of its "
        << Moments->size() << " changes, and so slows the pumps.\n";
  }

  auto Add = [&](const Repetition::Setting &Next, StringRef Before,
                 json::Array &Steps) {
    std::vector<std::string> Pins, States;
    for (char Value : {'1', '0'})
      for (size_t Port = 0; Port != Next.State.size(); ++Port)
        if (Next.State[Port] == Value &&
            (Before.empty() || Before[Port] != Value)) {
          Pins.push_back(std::to_string(FirstPin + Port));
          States.emplace_back(1, Value);
        }
    if (!Pins.empty())
      Steps.push_back({"ValveStep", join(Pins, ","), join(States, ",")});
    Steps.push_back({"PauseStep", formatThousandths(Next.Wait)});
  };
  json::Array Protocol{"This is a saved Protocol"};
  std::string State;
  for (ArrayRef<Repetition> Step : repetitionsOf(*Moments))
    for (const Repetition &Each : Step) {
      // The first cycle starts from another state than those that follow it.
      for (const Repetition::Setting &Next : Each.Settings)
        Add(Next, std::exchange(State, Next.State), Protocol);
      if (Each.Repeats == 1)
        continue;
      json::Array Loop{"Loop",
                       json::Array{"ValveStep", "PumpStep", "PauseStep"},
                       std::to_string(Each.Repeats - 1)};
      for (const Repetition::Setting &Next : Each.Settings)
        Add(Next, std::exchange(State, Next.State), Loop);
      Protocol.push_back(std::move(Loop));
    }
  raw_string_ostream OS(E.add().Contents);
  OS << '[';
  interleave(Protocol, OS, ",\n ");
  OS << "]\n";
  return Error::success();
}
