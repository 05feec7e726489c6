//===- Readings.h - Where a fluid is read, and what it holds ----*- C++ -*-===//

#ifndef MFDC_ANALYSIS_READINGS_H
#define MFDC_ANALYSIS_READINGS_H

#include "Analysis/AnalysisManager.h"

namespace mfdc {

struct ReadingPlace {
  Terminal Site;
  Point At;
  /// The depth of liquid there, in micrometres.
  double LightPath;
  bool IsDeep;
};
/// For an operation that is read, in an assay that has a program.
ReadingPlace readingPlaceOf(AnalysisManager &Analyses, OperationId Id);

/// How many cells or copies an operation holds of an input whose stock is a
/// count.
struct ThingCount {
  OperationId In, Of;
  double Things;
};
std::vector<ThingCount> countsOf(AnalysisManager &Analyses);
/// "12 cells of 'yeast'".
std::string describeCount(const Design &D, const ThingCount &C);

} // namespace mfdc

#endif // MFDC_ANALYSIS_READINGS_H
