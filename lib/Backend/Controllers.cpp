//===- Controllers.cpp - The program for three valve controllers ----------===//

#include "Analysis/Sequence.h"
#include "Backend/Backend.h"
#include "Backend/Describe.h"
#include "Backend/Quoting.h"
#include "Support/Diagnostics.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace mfdc;

/// Every format takes these comments.
static void writePreamble(const Design &D, unsigned First, StringRef Polarity,
                          raw_ostream &OS) {
  OS << "# Written by mfdc; not tried on a controller.\n# Solenoids count from "
     << First << ". " << Polarity
     << "\n# Pressure closes the chip's valves, and "
     << (D.Deck.process() == Process::Membrane ? "vacuum" : "venting")
     << " opens them. Valves close before others open.\n";
  for (const auto &Port : enumerate(solenoidPorts(D)))
    OS << "#   " << Port.index() + First << ": " << asciiString(Port.value())
       << '\n';
}

static bool startsStep(const Moment &M, ArrayRef<Moment> All) {
  return &M == All.data() || (&M - 1)->Step != M.Step;
}

static std::string titleOf(AnalysisManager &Analyses, size_t Step) {
  const Design &D = Analyses.design();
  constexpr size_t Longest = 200;
  return asciiString(Step == 0 ? "sealed: put pressure on the fluids now"
                     : Step > D.Steps.size()
                         ? "sealed: take the pressure off the fluids"
                         : "step " + std::to_string(Step) + ": " +
                               describeAction(Analyses, D.Steps[Step - 1]),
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
            std::string("set the rules time_step and pump_phase to 1 s") +
                (D.Logic ? ", use --slice-time=4s with a long --hold-time"
                         : "") +
                ", and give operations whole seconds"}});
  const std::vector<std::string> Ports = solenoidPorts(D);
  constexpr StringLiteral Polarity = "'pressurize' puts pressure on a port.";
  {
    raw_string_ostream Map(E.add(".geppetto-map.yaml").Contents);
    writePreamble(D, 0, Polarity, Map);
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
  writePreamble(D, 0, Polarity, OS);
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
  constexpr size_t MostValves = 32;
  const Design &D = E.Analyses.design();
  if (size_t Count = solenoidPorts(D).size(); Count > MostValves)
    return errorAt(D.Loc, "ufcs drives at most " + Twine(MostValves) +
                              " solenoids, but the chip has " + Twine(Count) +
                              (D.Logic ? "" : "; try --control=multiplexed"));
  Expected<std::vector<Moment>> Moments = sequenceOf(D, D.Deck.SwitchingTime);
  if (!Moments)
    return Moments.takeError();
  bool Opens = E.Options.UfcsOpenPressurises;
  raw_string_ostream OS(E.add().Contents);
  writePreamble(D, 1,
                Opens ? "'open' puts pressure on a port."
                      : "'close' puts pressure on a port.",
                OS);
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
  Expected<std::vector<Moment>> Moments = sequenceOf(D, D.Deck.SwitchingTime);
  if (!Moments)
    return Moments.takeError();
  {
    raw_string_ostream Map(E.add().Contents);
    Map << "valve,name\n";
    for (const auto &Port : enumerate(solenoidPorts(D)))
      Map << Port.index() << ',' << csvCell(Port.value()) << '\n';
  }
  raw_string_ostream OS(E.add(".acqpack.py").Contents);
  writePreamble(D, 0, "pressurize() puts pressure on a port.", OS);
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
