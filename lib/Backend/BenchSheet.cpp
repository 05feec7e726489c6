//===- BenchSheet.cpp - What to do at the bench ---------------------------===//

#include "Analysis/ControlFlow.h"
#include "Analysis/Controller.h"
#include "Analysis/Hydraulics/CircuitPlumbing.h"
#include "Analysis/Hydraulics/Hydraulics.h"
#include "Analysis/Mask.h"
#include "Analysis/Metrics.h"
#include "Analysis/Physics/SiliconeLimits.h"
#include "Analysis/Programs/ProgramPlans.h"
#include "Analysis/Readings.h"
#include "Analysis/Routine.h"
#include "Analysis/Sequence.h"
#include "Analysis/Sites.h"
#include "Backend/Backend.h"
#include "Backend/Describe.h"
#include "Backend/Dyes.h"
#include "Backend/Quoting.h"
#include "IR/Library/PartSet.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;
using namespace mfdc;

constexpr StringLiteral Style =
    R"(body { font: 11pt sans-serif; max-width: 180mm; margin: 10mm auto }
svg { display: block; width: 100%; height: auto; max-height: 200mm }
table { border-collapse: collapse; width: 100% }
th, td { text-align: left; padding: 1mm 2mm; border-bottom: 1px solid #bbb }
tr { break-inside: avoid } h2 { break-after: avoid })";

static std::string describePlace(Point At) {
  return formatv("{0:f1}, {1:f1}", toMillimetres(At.X), toMillimetres(At.Y));
}

/// What a solenoid's port does.
static std::string purposeOfPort(AnalysisManager &Analyses, StringRef Port) {
  const Design &D = Analyses.design();
  constexpr size_t MostNamed = 8;
  if (D.Logic && Port == D.Logic->Core)
    return "the multiplexer's core";
  std::vector<std::string> Valves;
  for (const ControlNet &Net : D.Controls)
    if ((D.Logic ? Net.Line : Net.Name) == Port)
      for (const ValveRef &V : Net.Valves)
        Valves.push_back(D.nameOf(V));
  if (D.isCircuit()) {
    const CircuitValves &Own = Analyses.get<CircuitValves>();
    Valves = Own.partsOn(ControlId(find(Own.Names, Port) - Own.Names.begin()));
  }
  if (Valves.empty())
    return D.Logic ? "a select line" : "no valve";
  return join(makeArrayRef(Valves).take_front(MostNamed), ", ") +
         (Valves.size() > MostNamed
              ? " and " + std::to_string(Valves.size() - MostNamed) + " more"
              : "");
}

/// The temperatures that a heater must give, each with its first time.
static std::string temperaturesOf(AnalysisManager &Analyses,
                                  const Terminal &Heater) {
  const Assay &A = Analyses.design().assay();
  std::map<int64_t, Millis> First;
  for (OperationId Id : A.Operations.ids())
    if (A.Operations[Id].IsLocal == true &&
        is_contained(Analyses.get<OperationSites>().sitesOf(Id), Heater)) {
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
      if (temperaturesOf(Analyses, {M, Heater.Name}).empty())
        continue;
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

namespace {
class SheetWriter {
public:
  SheetWriter(AnalysisManager &Analyses, std::vector<Routine> Routines,
              raw_ostream &OS)
      : Analyses(Analyses), D(Analyses.design()), OS(OS),
        Routines(std::move(Routines)) {
    for (const Punch &P : Analyses.get<Mask>().Punches)
      Places[P.Name] = P.At;
  }
  void writeControl();
  void writeFluids(const std::map<std::string, std::string> &Moulded);
  void writeCircuitFluids();
  void writeRoutines();
  void writeReadings();
  void writeDyes();
  void writeTemperatures();

private:
  void startTable(ArrayRef<StringRef> Headings);
  void writeRow(const std::string &Name, ArrayRef<std::string> Cells);
  std::string placeOf(const std::string &Port) {
    return describePlace(Places[Port]);
  }

  AnalysisManager &Analyses;
  const Design &D;
  raw_ostream &OS;
  const std::vector<Routine> Routines;
  StringMap<Point> Places;
};
} // namespace

void SheetWriter::startTable(ArrayRef<StringRef> Headings) {
  OS << "<table><thead><tr><td><th>" << join(Headings, "<th>") << "<tbody>\n";
}

void SheetWriter::writeRow(const std::string &Name,
                           ArrayRef<std::string> Cells) {
  OS << "<tr><td>&#9744;<th>" << markupText(Name);
  for (const std::string &Cell : Cells)
    OS << "<td>" << markupText(Cell);
  OS << '\n';
}

void SheetWriter::writeControl() {
  OS << "<h2>Control</h2>\n<p>Pressure closes valves, and "
     << whatOpensValves(D) << " opens them. The lines take "
     << describeControlPressure(D.Deck, D.Logic.has_value())
     << ". Put pressure on the fluids only while the valves are closed. The "
        "runner says when; "
        "an export first seals the chip for "
     << formatTime(StartWait) << ".\n";
  startTable({"hole", "at", "solenoid, from 0 (geppetto, AcqPack)",
              "from 1 (ufcs)", "pin (KATARA)", "drives"});
  for (const auto &Port : enumerate(solenoidPorts(D))) {
    auto WriteHole = [&](const std::string &Hole, const std::string &Purpose) {
      writeRow(Hole, {placeOf(Hole), std::to_string(Port.index()),
                      std::to_string(Port.index() + 1),
                      std::to_string(Port.index() + 2), Purpose});
    };
    WriteHole(Port.value(), purposeOfPort(Analyses, Port.value()));
    for (const Punch &P : Analyses.get<Mask>().Punches)
      if (P.Solenoid == Port.value() && P.Name != P.Solenoid)
        WriteHole(P.Name, "the same; join it to the tube of " + P.Solenoid +
                              " with a T");
  }
  OS << "</table>\n";
}

/// A chip may flow twice as fast as drawn, and some fluid stays in the tube's
/// end.
constexpr double FlowMargin = 2, SpareMicrolitres = 5;

static std::string describeLoad(double Drawn) {
  return formatv("{0:f0} ul", std::ceil(FlowMargin * Drawn + SpareMicrolitres));
}

/// The microlitres that each inlet gives in all programs, if each `if` took
/// both its ways.
static StringMap<double> drawnByPrograms(AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  StringMap<double> Drawn;
  for (const ProgramPlan &Plan : Analyses.get<ProgramPlans>().All)
    for (size_t I = 0; I != Plan.Actions.size(); ++I) {
      Step S = Plan.Actions[I].Valves;
      for (const ProgramPlan::Repeat &R : Plan.Repeats)
        S.Time *= R.First <= I && I <= R.Last ? R.Times : 1;
      if (S.Flows.empty())
        continue;
      if (!D.isCircuit()) {
        for (auto [Port, Volume] : volumesDrawn(
                 Analyses, asLiquidMeetsIt(S, D, Analyses.get<PartSet>())))
          Drawn[D.Modules[Port].Name] += Volume;
        continue;
      }
      const CircuitPlumbing &Pipes = Analyses.get<CircuitPlumbing>();
      const SteadyFlow Flow = Pipes.streamsIn(S).Flow;
      for (const auto &[Name, Node] : Pipes.Net.Ports)
        if (any_of(S.Flows, [&Port = Name](ArrayRef<Terminal> Path) {
              return Path.front().Site == Port;
            }))
          Drawn[Name] += Flow.outflow(Node) * static_cast<double>(S.Time) /
                         Second / Nanolitre / 1000;
    }
  return Drawn;
}

void SheetWriter::writeCircuitFluids() {
  const StringMap<double> Drawn = drawnByPrograms(Analyses);
  OS << "<h2>Fluids</h2>\n<p>All fluids take "
     << describePressure(D.Deck.DrivePressure)
     << ". The load is twice what the programs draw, and "
     << static_cast<int>(SpareMicrolitres)
     << " ul more. The programs give the valves "
     << formatTime(D.switchingTime())
     << " to move. If yours are slower, raise the rule "
        "<code>switching_time</code>.\n";
  startTable({"hole", "at", "fluid", "load"});
  for (const Punch &P : Analyses.get<Mask>().Punches)
    if (const bool IsInlet = Drawn.count(P.Name); P.On == Layer::Flow)
      writeRow(P.Name, {placeOf(P.Name), IsInlet ? P.Name : "open to the air",
                        IsInlet ? describeLoad(Drawn.lookup(P.Name)) : ""});
  OS << "</table>\n";
}

void SheetWriter::writeFluids(
    const std::map<std::string, std::string> &Moulded) {
  std::map<ModuleId, double> InRun, InAll;
  for (const Routine &R : Routines)
    for (auto [Port, Volume] : volumesDrawn(
             Analyses, R.Flows && !R.Own ? R.steps() : std::vector<Step>())) {
      InRun[Port] += R.Name == MainRoutine ? Volume : 0;
      // The other routines take dyes or water at an input.
      InAll[Port] += D.Modules[Port].Kind == ModuleKind::Drive ||
                             R.Name == MainRoutine || R.Name == LoadRoutine
                         ? Volume
                         : 0;
    }
  // A chip that has programs is made to run those.
  const StringMap<double> InPrograms = drawnByPrograms(Analyses);
  for (ModuleId M : D.Modules.ids())
    if (!D.Programs.empty())
      InAll[M] = InRun[M] = InPrograms.lookup(D.Modules[M].Name);
  OS << "<h2>Fluids</h2>\n<p>All fluids take "
     << describePressure(D.Deck.DrivePressure)
     << ". Load each into the end of its tube. The amount is twice what is "
        "drawn, and "
     << static_cast<int>(SpareMicrolitres)
     << " ul more; add what your tubing holds if you feed from a vial. The "
        "routine <code>block</code> also needs a blocking solution, such as 1% "
        "BSA in buffer.\n";
  startTable({"hole", "at", "fluid", "load",
              D.Programs.empty() ? "the run draws" : "the programs draw"});
  for (ModuleId M : D.Modules.ids()) {
    const Module &Port = D.Modules[M];
    if (!Port.isPort())
      continue;
    const std::string Hole =
        Moulded.count(Port.Name)
            ? Port.Name + ", marked " + Moulded.at(Port.Name) + " on the chip"
            : Port.Name;
    const bool TakesBuffer = Port.Kind == ModuleKind::Drive ||
                             (D.Protocol && !D.assay().inputAt(M).isValid());
    if (Port.isSource())
      writeRow(Hole,
               {placeOf(Port.Name), TakesBuffer ? "wash buffer" : Port.Name,
                describeLoad(InAll[M]), formatv("{0:f2} ul", InRun[M])});
    else
      writeRow(Hole, {placeOf(Port.Name),
                      Port.Kind == ModuleKind::Waste
                          ? "to waste, open to the air"
                          : "to a collecting tube, open to the air",
                      "", ""});
  }
  OS << "</table>\n";
}

void SheetWriter::writeRoutines() {
  OS << "<h2>Routines</h2>\n<p>Start each with <code>python3 NAME.run.py "
        "ROUTINE --controller FILE</code>, in this order. "
        "A slow link, and the time that you or the stage take, add to their "
        "times. "
        "A controller's export has one routine, and "
        "states its own pressures and times at its top.\n";
  startTable({"routine", "what it does", "lasts", "should give"});
  for (const Routine &R : Routines)
    writeRow(R.Name, {R.Title, formatDuration(R.time()),
                      !R.Predicted ? ""
                                   : formatRounded(*R.Predicted, 3) +
                                         (R.Name == FlowRoutine ? " ul/min"
                                                                : " s a lap")});
  OS << "</table>\n";
}

void SheetWriter::writeReadings() {
  constexpr size_t MostNamed = 4;
  std::map<Terminal, std::vector<OperationId>> ReadIn;
  for (OperationId Id : D.operations().ids())
    if (D.operations()[Id].isRead())
      ReadIn[readingPlaceOf(Analyses, Id).Site].push_back(Id);
  if (ReadIn.empty())
    return;
  OS << "<h2>Readings</h2>\n<p>The masks from --emit=fab have a number beside "
        "each loop "
        "that is read. "
        "An absorbance is that in a 10 mm cuvette times the light path over 10 "
        "mm, so fluorescence gives a far better signal.\n";
  startTable({"site", "at", "light path", "reads"});
  for (const auto &[Site, Own] : ReadIn) {
    const ReadingPlace Place = readingPlaceOf(Analyses, Own.front());
    SetVector<StringRef> Names;
    for (OperationId Id : Own)
      Names.insert(D.operations()[Id].label());
    writeRow(
        D.nameOf(Site),
        {describePlace(Place.At), formatRounded(Place.LightPath, 2) + " um",
         join(Names.getArrayRef().take_front(MostNamed), ", ") +
             (Names.size() > MostNamed
                  ? " and " + std::to_string(Names.size() - MostNamed) + " more"
                  : "")});
  }
  OS << "</table>\n";
}

void SheetWriter::writeDyes() {
  if (D.operations().empty())
    return;
  const Dyes &Chosen = Analyses.get<Dyes>();
  OS << "<h2>Dyes</h2>\n<p>For the routine <code>dyes</code>, give each input "
        "a strong food dye. "
        "The viewer's button Dyes shows the colours in every step.\n";
  startTable({"fluid", "is", "should look"});
  for (OperationId Id : D.operations().ids()) {
    const Operation &Op = D.operations()[Id];
    const Shares &Held = Analyses.get<Recipes>().OfInputs[Id];
    if (Op.isInput() ? !Op.On.isValid()
                     : Op.Kind != OperationKind::Mix || Op.isTwin())
      continue;
    OS << "<tr><td>&#9744;<th>" << markupText(Op.label()) << "<td>"
       << (Op.isInput() ? Chosen.OfInput.at(Id).Name.str() + " dye"
                        : markupText(describeShares(D.assay(), Held)))
       << "<td style=\"print-color-adjust: exact; background: "
       << Chosen.colourOf(Held) << "\">\n";
  }
  OS << "</table>\n";
}

void SheetWriter::writeTemperatures() {
  const std::vector<TemperatureChange> Changes = temperatureChanges(Analyses);
  if (Changes.empty())
    return;
  constexpr size_t MostRows = 300;
  ArrayRef<Playing> Played = Analyses.get<WrittenOut>().Steps;
  OS << "<h2>Temperatures</h2>\n<p>The runner waits for each of these, with "
        "the chip sealed. Times leave out that wait.\n";
  startTable({"before step", "after", "set"});
  for (const TemperatureChange &C :
       makeArrayRef(Changes).take_front(MostRows)) {
    const bool IsLast = C.Step == Played.size();
    writeRow(IsLast ? "the end" : std::to_string(C.Step + 1),
             {formatDuration(IsLast ? Analyses.get<ControlFlow>().Total
                                    : Played[C.Step].Start),
              C.What});
  }
  OS << "</table>\n";
  if (Changes.size() > MostRows)
    OS << "<p>The timeline has the other " << Changes.size() - MostRows
       << " changes.\n";
}

static void writeSiliconeCare(AnalysisManager &Analyses, raw_ostream &OS) {
  constexpr Millis LongRun = 3600 * Second;
  const Design &D = Analyses.design();
  if (!hasSiliconeLimits(D))
    return;
  OS << "<h2>The silicone</h2>\n<p>Keep the chip at a relative humidity of "
     << formatThousandths(100 * D.Deck.Humidity)
     << "%, and its control lines full of liquid as salty as the assay's. The "
        "membrane between the layers should be "
     << formatMicrometres(D.Deck.LeastMembrane) << " to "
     << formatLength(D.Deck.MostMembrane) << " thick.\n";
  if (Analyses.get<Metrics>().GuardLength != 0)
    OS << "The pale channels around the ring are guards, which keep the "
          "silicone wet. They branch off the control lines, "
          "so the routine <code>fill</code> fills them; leave no air in them, "
          "and never let a control tube run dry.\n";
  if (D.Deck.VapourBarrier != 0)
    OS << "Cover the slab with its vapour barrier.\n";
  if (Analyses.get<Metrics>().ProgramTime > LongRun)
    OS << "Before the run, soak the chip for 12 h at that humidity and at the "
          "temperature of its longest step.\n";
  for (const SiliconeLimits::Shortfall &S :
       Analyses.get<SiliconeLimits>().Unmet)
    OS << "<p><strong>Caution: " << markupText(S.Fault) << ".</strong>\n";
}

Error mfdc::writeBenchSheet(Emission &E) {
  AnalysisManager &Analyses = E.Analyses;
  const Design &D = Analyses.design();
  raw_string_ostream OS(E.add().Contents);
  const std::string Title = "Bench sheet for " + markupText(D.Name);
  OS << "<!DOCTYPE html>\n<html lang=\"en\"><meta charset=\"utf-8\"><title>"
     << Title << "</title>\n<style>\n"
     << Style << "\n</style>\n<h1>" << Title << "</h1>\n<p>";
  if (D.Programs.empty())
    OS << "The run lasts "
       << formatDuration(Analyses.get<Metrics>().ProgramTime) << ". ";
  OS << (D.isCircuit() ? "Hold the chip as it is drawn here. "
                       : "Hold the chip so that its name reads from left to "
                         "right, at the bottom. ")
     << "Positions are in millimetres from the lower left corner.\n";
  if (const StringRef Caution = cautionOf(Analyses); !Caution.empty())
    OS << "<p><strong>Caution: " << Caution << ".</strong>\n";
  writeSvg(Analyses, OS);
  SheetWriter Sheet(Analyses, E.Routines(), OS);
  Sheet.writeControl();
  D.isCircuit() ? Sheet.writeCircuitFluids() : Sheet.writeFluids(E.Moulded);
  writeSiliconeCare(Analyses, OS);
  Sheet.writeRoutines();
  Sheet.writeReadings();
  Sheet.writeDyes();
  writeHeaters(Analyses, OS);
  Sheet.writeTemperatures();
  OS << "</html>\n";
  return Error::success();
}
