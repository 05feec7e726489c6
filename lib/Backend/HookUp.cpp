//===- HookUp.cpp - Which tube goes in which hole -------------------------===//

#include "Analysis/Hydraulics/Hydraulics.h"
#include "Analysis/Mask.h"
#include "Analysis/Sequence.h"
#include "Backend/Backend.h"
#include "Backend/Quoting.h"
#include "IR/LanePlan.h"
#include "IR/Library/PartSet.h"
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

/// The temperatures that a heater must give, each with its first time.
static std::string temperaturesOf(AnalysisManager &Analyses,
                                  const Terminal &Heater) {
  const Assay &A = Analyses.design().assay();
  std::map<int64_t, Millis> First;
  for (OperationId Id : A.Operations.ids())
    if (A.Operations[Id].IsLocal == true &&
        is_contained(Analyses.get<LanePlan>().sitesOf(Id), Heater)) {
      const Millis Start = Analyses.get<Spans>().Operations[Id].Start;
      Millis &Known =
          First.emplace(A.Operations[Id].Temperature, Start).first->second;
      Known = std::min(Known, Start);
    }
  return join(map_range(First,
                        [](const auto &Entry) {
                          return formatThousandths(Entry.first) +
                                 " C, first after " +
                                 formatDuration(Entry.second);
                        }),
              "; ");
}

static void writeHeaters(AnalysisManager &Analyses, raw_ostream &OS) {
  const Design &D = Analyses.design();
  std::string Rows;
  raw_string_ostream Table(Rows);
  for (ModuleId M : D.rings())
    for (const Site &Heater : Analyses.get<PartSet>()[M].Heaters) {
      const Rect &B = Heater.Bounds;
      Table << "<tr><td>&#9744;<th>"
            << markupText(D.nameOf(Terminal{M, Heater.Name}))
            << format("<td>%.1f, %.1f<td>%.1f x %.1f<td>",
                      toMillimetres(B.centre().X), toMillimetres(B.centre().Y),
                      toMillimetres(B.width()), toMillimetres(B.height()))
            << temperaturesOf(Analyses, {M, Heater.Name}) << '\n';
    }
  if (!Rows.empty())
    OS << "<h2>Local heaters</h2>\n<p>Each must cover its whole area, and "
          "leave the chip cool "
       << formatLength(D.Deck.HeaterGap)
       << " to either side. The timeline says when it is "
          "on.\n<table><thead><tr><td><th>site<th>centre<th>size<th>"
          "temperatures<tbody>\n"
       << Rows << "</table>\n";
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
  OS << "</table>\n";
  writeHeaters(Analyses, OS);
  OS << "</html>\n";
}
