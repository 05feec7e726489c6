//===- Backend.h - The output formats ---------------------------*- C++ -*-===//
//
// Writers decide nothing: they get a finished, checked design and its analyses.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_BACKEND_BACKEND_H
#define MFDC_BACKEND_BACKEND_H

#include "Analysis/AnalysisManager.h"
#include "Analysis/Routine.h"
#include "Backend/OutputOptions.h"
#include "Support/Diagnostics.h"
#include "Support/OutputFile.h"

namespace mfdc {

/// A checked chip that shares the wafer, and the number of its dies.
struct WaferGuest {
  Design Chip;
  unsigned Copies;
};

/// What a format's writer gets, and where its files go.
struct Emission {
  AnalysisManager &Analyses;
  const OutputOptions &Options;
  Diagnostics &Diags;
  /// The name of the files up to their suffix, and the format's own suffix.
  std::string Stem;
  StringRef Suffix;
  std::vector<OutputFile> &Files;
  /// Plans what a lab runs on the chip.
  function_ref<std::vector<Routine>()> Routines;
  /// What each port is called on a chip that was made for another protocol.
  const std::map<std::string, std::string> &Moulded;
  ArrayRef<WaferGuest> Guests = {};

  /// The result lasts until the next file is added.
  OutputFile &add(StringRef Other = "") {
    return Files.emplace_back(
        OutputFile{Stem + (Other.empty() ? Suffix : Other).str()});
  }
};

struct Format {
  /// As --emit spells it.
  StringRef Name;
  StringRef Suffix;
  /// The kinds that can have it, and those that get it without asking.
  KindSet For, DefaultFor;
  /// Fails if the format cannot express the design.
  Error (*Write)(Emission &);
  /// Whether it needs a multiplexer, or cannot show one.
  std::optional<bool> Multiplexed = {};
  /// The suffix of a second file that goes with the format's own.
  StringRef SecondSuffix = {};

  /// A circuit has nothing to run but its own programs.
  bool suits(const Design &D) const {
    return For.contains(D.kind()) || (isForPrograms() && !D.Programs.empty());
  }
  bool isForPrograms() const {
    return llvm::is_contained(ArrayRef<StringRef>{"hookup", "geppetto", "ufcs",
                                                  "acqpack", "katara", "run"},
                              Name);
  }
  /// Whether a chip can be made or laid out from it.
  bool isMask() const {
    return llvm::is_contained(ArrayRef<StringRef>{"dxf", "svg", "scr", "gds",
                                                  "fab", "parchmint", "3duf",
                                                  "mint", "ir"},
                              Name);
  }
};

ArrayRef<Format> allFormats();
/// The viewer that a failed compile leaves.
constexpr llvm::StringLiteral FailurePageSuffix = ".failed.html";
/// The width of the headings in the summary of a compile.
constexpr unsigned SummaryIndent = 10;

Error writeFab(Emission &E);
Error writeGeppetto(Emission &E);
Error writeUfcs(Emission &E);
Error writeAcqPack(Emission &E);
Error writeKatara(Emission &E);
Error writeRunner(Emission &E);
Error writeMint(Emission &E);
Error writePlateMap(Emission &E);
Error writeBenchSheet(Emission &E);

/// With Errors, it shows those on a design that is at least placed.
void writeViewer(AnalysisManager &Analyses, const Diagnostics &Diags,
                 ArrayRef<Remark> Errors, raw_ostream &OS,
                 const OutputOptions &Output = {});

void writeSvg(AnalysisManager &Analyses, raw_ostream &OS);
void writeScript(AnalysisManager &Analyses, raw_ostream &OS);
void writeReport(AnalysisManager &Analyses, raw_ostream &OS);
void writeProgram(AnalysisManager &Analyses, raw_ostream &OS);
void writeLogic(AnalysisManager &Analyses, raw_ostream &OS);
void writeParchMint(AnalysisManager &Analyses, raw_ostream &OS);
void writeThreeDuF(AnalysisManager &Analyses, raw_ostream &OS);
void writeTimeline(AnalysisManager &Analyses, raw_ostream &OS);
void writeScheduleChart(AnalysisManager &Analyses, raw_ostream &OS);

} // namespace mfdc

#endif // MFDC_BACKEND_BACKEND_H
