//===- Steps.h - The steps that the viewer plays ----------------*- C++ -*-===//

#ifndef MFDC_BACKEND_VIEWER_STEPS_H
#define MFDC_BACKEND_VIEWER_STEPS_H

#include "Analysis/AnalysisManager.h"
#include "Analysis/Recipes.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/JSON.h"

namespace mfdc {

/// A fluid is a position in the scene's "fluids", or one of these.
constexpr int64_t WashBuffer = -1, SeveralFluids = -2;

/// A set of small numbers, four to a hexadecimal digit.
class HexSet {
public:
  void insert(size_t Member) {
    Digits.resize(std::max(Digits.size(), Member / 4 + 1), '0');
    Digits[Member / 4] = llvm::hexdigit(
        llvm::hexDigitValue(Digits[Member / 4]) | 1U << Member % 4);
  }
  void insertAll(ArrayRef<unsigned> Members) {
    for (unsigned Member : Members)
      insert(Member);
  }
  std::string Digits;
};

/// The pieces of the flow layer that each fluid wets, as the scene has them.
llvm::json::Array listOf(const std::map<int64_t, HexSet> &Wet);
/// Gives that list for each step, when called for them in order.
using WetPieces = std::function<llvm::json::Array(const Step &)>;
/// Goes by the open valves alone, so it knows no concentrations.
WetPieces traceFluids(AnalysisManager &Analyses);

/// Adds a fluid of these inputs to the scene, with its colour in a run with
/// dyes.
void addFluid(AnalysisManager &Analyses, llvm::json::Object &Scene,
              const std::string &Name, const Shares &Held);

/// With ListsFlows the viewer spells out each step's flows itself, which saves
/// room where they are many.
void addSteps(AnalysisManager &Analyses, llvm::json::Object &Scene,
              const WetPieces &Wet, bool ListsFlows = false);
/// Shows a circuit's programs.
void addCircuitSteps(AnalysisManager &Analyses, llvm::json::Object &Scene);
/// Shows a multiplexer's time slices as the steps.
void addSlices(AnalysisManager &Analyses, llvm::json::Object &Scene);

/// Adds the steps with the concentrations that the simulation has found.
void addTintedSteps(AnalysisManager &Analyses, llvm::json::Object &Scene);

} // namespace mfdc

#endif // MFDC_BACKEND_VIEWER_STEPS_H
