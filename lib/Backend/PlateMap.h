//===- PlateMap.h - What each well of a plate holds -------------*- C++ -*-===//

#ifndef MFDC_BACKEND_PLATEMAP_H
#define MFDC_BACKEND_PLATEMAP_H

#include "Analysis/AnalysisManager.h"

namespace mfdc {

struct PlateMap {
  explicit PlateMap(AnalysisManager &Analyses);

  /// An input, in the unit of its stock, or else in percent of the well.
  struct Column {
    OperationId Input;
    /// "ampicillin (ug/ml)".
    std::string Heading;
    /// For each well at its end: as the protocol asks, and as simulated.
    std::vector<double> Asked, Simulated;

    /// Opacities for a picture, on a logarithmic scale as doses are chosen.
    std::vector<double> shades() const;
  };
  std::vector<Column> Columns;
};

} // namespace mfdc

#endif // MFDC_BACKEND_PLATEMAP_H
