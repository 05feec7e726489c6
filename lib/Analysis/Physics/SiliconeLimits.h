//===- SiliconeLimits.h - Whether it works in silicone ----------*- C++ -*-===//

#ifndef MFDC_ANALYSIS_PHYSICS_SILICONELIMITS_H
#define MFDC_ANALYSIS_PHYSICS_SILICONELIMITS_H

#include "Analysis/AnalysisManager.h"
#include "Support/Diagnostics.h"

namespace mfdc {

inline bool hasSiliconeLimits(const Design &D) {
  return D.Deck.isSilicone() && !D.Steps.empty();
}

/// For a finished design that has such limits.
struct SiliconeLimits {
  explicit SiliconeLimits(AnalysisManager &Analyses);

  enum Limit {
    PumpHead,
    Swelling,
    WaterLost,
    ShallowReading,
    PumpPhase,
    Switching,
    LaneSpread,
    Misalignment
  };
  struct Shortfall {
    Limit Of;
    SMLoc Loc;
    /// What is wrong, with its figure; and the same in a few words.
    std::string Fault, InShort;
  };
  std::vector<Shortfall> Unmet;

  /// The worst of each, where the kind has it: in kilopascals, as parts, as a
  /// ratio, and in seconds.
  std::optional<double> Head, Swollen, Lost, Spread, SlowestLine;
  /// The least depth of liquid in which anything is read, in micrometres.
  std::optional<double> LightPath;
  /// The largest error of a share with the layers out of line, as a part of it.
  std::optional<double> Misaligned;

  /// Whether a program that is planned afresh would mend a shortfall.
  static bool isOfTiming(const Shortfall &S) {
    return S.Of == PumpHead || S.Of == Swelling || S.Of == PumpPhase ||
           S.Of == Switching;
  }

  /// Whether a deep ring would.
  static bool isOfDepth(const Shortfall &S) {
    return S.Of == WaterLost || S.Of == ShallowReading || S.Of == Misalignment;
  }

private:
  void judgeFluids(AnalysisManager &Analyses);
  void judgeAlignment(AnalysisManager &Analyses);
  void judgeReadings(AnalysisManager &Analyses);
  void judgeLines(AnalysisManager &Analyses);
};

} // namespace mfdc

#endif // MFDC_ANALYSIS_PHYSICS_SILICONELIMITS_H
