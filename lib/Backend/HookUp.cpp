//===- HookUp.cpp - Which tube goes in which hole -------------------------===//

#include "Analysis/Hydraulics/Hydraulics.h"
#include "Analysis/Mask.h"
#include "Analysis/Sequence.h"
#include "Backend/Backend.h"
#include "Backend/Quoting.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Support/Format.h"

using namespace llvm;
using namespace mfdc;

constexpr StringLiteral Style =
    R"(body { font: 11pt sans-serif; max-width: 180mm; margin: 10mm auto }
svg { display: block; width: 100%; height: auto; max-height: 200mm }
table { border-collapse: collapse; width: 100% }
th, td { text-align: left; padding: 1mm 2mm; border-bottom: 1px solid #bbb }
tr { break-inside: avoid } h2 { break-after: avoid })";

static std::string kilopascals(int64_t Pascals) {
  return formatThousandths(Pascals) + " kPa";
}

/// What a solenoid's port does.
static std::string purposeOfPort(const Design &D, StringRef Port) {
  constexpr size_t MostNamed = 8;
  if (D.Logic && Port == D.Logic->Core)
    return "the multiplexer's core";
  std::vector<std::string> Valves;
  for (const ControlNet &Net : D.Controls)
    if ((D.Logic ? Net.Line : Net.Name) == Port)
      for (const ValveRef &V : Net.Valves)
        Valves.push_back(D.nameOf(V));
  if (Valves.empty())
    return "a select line";
  return join(makeArrayRef(Valves).take_front(MostNamed), ", ") +
         (Valves.size() > MostNamed
              ? " and " + std::to_string(Valves.size() - MostNamed) + " more"
              : "");
}

static std::string tubeOf(const Module &Port, double Volume, const Rules &R) {
  if (!Port.isSource())
    return Port.Kind == ModuleKind::Waste
               ? "to waste, open to the air"
               : "to a collecting tube, open to the air";
  std::string Text =
      (Port.Kind == ModuleKind::Drive ? "wash buffer" : Port.Name) + " at " +
      kilopascals(R.DrivePressure);
  raw_string_ostream(Text) << format(
      "; the run draws %.2f ul, besides what fills the tube",
      Volume / Nanolitre / 1000);
  return Text;
}

void mfdc::writeHookUp(AnalysisManager &Analyses, raw_ostream &OS) {
  const Design &D = Analyses.design();
  const Rules &R = D.Deck;
  StringMap<Point> Places;
  for (const Punch &P : Analyses.get<Mask>().Punches)
    Places[P.Name] = P.At;
  auto Row = [&](const std::string &Name, ArrayRef<std::string> Cells) {
    OS << "<tr><td>&#9744;<th>" << markupText(Name)
       << format("<td>%.1f, %.1f", toMillimetres(Places[Name].X),
                 toMillimetres(Places[Name].Y));
    for (const std::string &Cell : Cells)
      OS << "<td>" << markupText(Cell);
    OS << '\n';
  };
  OS << "<!DOCTYPE html>\n<html lang=\"en\"><meta "
        "charset=\"utf-8\"><title>Hook-up of "
     << markupText(D.Name) << "</title>\n<style>\n"
     << Style << "\n</style>\n<h1>Hook-up of " << markupText(D.Name)
     << "</h1>\n<p>Hold the chip so that its name reads from left to right, at "
        "the bottom. "
        "Positions are in millimetres from the lower left corner.\n";
  writeSvg(Analyses, OS);
  OS << "<h2>Control</h2>\n<p>Pressure closes valves, and "
     << (R.process() == Process::Membrane ? "vacuum" : "venting")
     << " opens them. "
     << (D.Logic ? "Pump lines take " + kilopascals(R.ControlPressure) +
                       ", the core " +
                       kilopascals(R.ControlPressure + R.ClosingPressure) +
                       " and select lines " +
                       kilopascals(R.ControlPressure + 2 * R.ClosingPressure)
                 : "All lines take " + kilopascals(R.ControlPressure))
     << ". A controller's program first seals the chip for "
     << formatTime(StartWait)
     << "; put pressure on the fluids then, once the valves are "
        "closed.\n<table><thead><tr><td><th>hole<th>at<th>solenoid, from 0 "
        "(geppetto, AcqPack)<th>from 1 (ufcs)<th>drives<tbody>\n";
  for (const auto &Port : enumerate(solenoidPorts(D)))
    Row(Port.value(),
        {std::to_string(Port.index()), std::to_string(Port.index() + 1),
         purposeOfPort(D, Port.value())});
  OS << "</table>\n<h2>Fluids</"
        "h2>\n<table><thead><tr><td><th>hole<th>at<th>tube<tbody>\n";
  std::map<ModuleId, double> Used = Analyses.get<RunFigures>().Used;
  for (ModuleId M : D.Modules.ids())
    if (D.Modules[M].isPort())
      Row(D.Modules[M].Name, {tubeOf(D.Modules[M], Used[M], R)});
  OS << "</table>\n</html>\n";
}
