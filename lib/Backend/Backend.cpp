//===- Backend.cpp - The output formats -----------------------------------===//

#include "Backend/Backend.h"
#include "Backend/Drawing.h"
#include "IR/Printer.h"
#include "Support/Text.h"

using namespace llvm;
using namespace mfdc;

static Error writeIR(Emission &E) {
  raw_string_ostream OS(E.add().Contents);
  print(E.Analyses.design(), OS);
  if (OS.str().size() > MaxFileMegabytes << 20)
    return plainError(
        "the IR could not be read again: a file may have at most " +
        Twine(MaxFileMegabytes) + " MB");
  return Error::success();
}

template <void (*Write)(AnalysisManager &, raw_ostream &)>
static Error oneFile(Emission &E) {
  raw_string_ostream OS(E.add().Contents);
  Write(E.Analyses, OS);
  return Error::success();
}

static Error writeDxfFile(Emission &E) {
  raw_string_ostream OS(E.add().Contents);
  writeDxf(drawingOf(E.Analyses), E.Options.DxfInMillimetres, OS);
  return Error::success();
}

static Error writeHtml(Emission &E) {
  raw_string_ostream OS(E.add().Contents);
  writeViewer(E.Analyses, E.Diags, {}, OS, E.Options);
  return Error::success();
}

static void writeGdsFile(AnalysisManager &Analyses, raw_ostream &OS) {
  writeGds(drawingOf(Analyses), OS);
}

/// A rule file has no units: micrometres, kilopascals and milliseconds.
static void writeRules(AnalysisManager &Analyses, raw_ostream &OS) {
  const Rules &R = Analyses.design().Deck;
  OS << "# Written by mfdc, for --rules and --retime.\n";
  for (const RuleField &Field : ruleFields())
    OS << Field.Name << ": "
       << (Field.Kind == RuleKind::Time
               ? std::to_string(R.*Field.Value)
               : StringRef(Field.text(R)).split(' ').first.str())
       << '\n';
}

ArrayRef<Format> mfdc::allFormats() {
  using namespace kinds;
  // These formats have no words for the cells of a plate.
  constexpr KindSet Netlists =
      Chips | DesignKind::GeometricAssay | DesignKind::TimedAssay | Boxes;
  static const Format Formats[] = {
      {"dxf", ".dxf", All, Layouts, writeDxfFile},
      {"svg", ".svg", All, All, oneFile<writeSvg>},
      {"scr", ".scr", All, Valved, oneFile<writeScript>},
      {"report", ".report.json", All, All, oneFile<writeReport>},
      {"program", ".program.json", Valved, Valved, oneFile<writeProgram>},
      {"timeline", ".timeline.csv", Valved, Assays, oneFile<writeTimeline>},
      {"schedule", ".schedule.svg", Assays, Assays,
       oneFile<writeScheduleChart>},
      {"plate",
       ".plate.csv",
       KindSet(DesignKind::Plate) | DesignKind::GeometricAssay,
       DesignKind::Plate,
       writePlateMap,
       {},
       ".plate.svg"},
      {"logic", ".logic.json", Valved | States, States, oneFile<writeLogic>,
       true},
      {"parchmint", ".parchmint.json", Netlists, {}, oneFile<writeParchMint>},
      {"3duf", ".3duf.json", Netlists, {}, oneFile<writeThreeDuF>, false},
      {"mint", ".export.mint", Netlists, {}, writeMint, false},
      {"gds", ".gds", All, {}, oneFile<writeGdsFile>},
      {"fab", ".fab", Valved | DesignKind::Circuit, {}, writeFab},
      {"hookup", ".hookup.html", Valved, {}, writeBenchSheet},
      {"geppetto",
       ".geppetto.yaml",
       Valved,
       {},
       writeGeppetto,
       {},
       ".geppetto-map.yaml"},
      {"ufcs", ".ufcs.txt", Valved, {}, writeUfcs},
      {"acqpack", ".acqpack.csv", Valved, {}, writeAcqPack, {}, ".acqpack.py"},
      {"katara",
       ".katara.json",
       Valved,
       {},
       writeKatara,
       {},
       ".katara-map.txt"},
      {"run", ".run.py", Valved, {}, writeRunner},
      {"rules", ".rules", Valved, {}, oneFile<writeRules>},
      {"ir", ".ir.mfd", All, {}, writeIR},
      // Last, so that it has every warning and ends the summary.
      {"html", ".html", All, All, writeHtml}};
  return Formats;
}
