//===- Dyes.h - Food dyes in place of the inputs ----------------*- C++ -*-===//

#ifndef MFDC_BACKEND_DYES_H
#define MFDC_BACKEND_DYES_H

#include "Analysis/AnalysisManager.h"
#include "Analysis/Recipes.h"
#include <array>

namespace mfdc {

struct Dye {
  StringRef Name;
  /// The red, green and blue light that a full channel lets through, of 255.
  std::array<int, 3> Passes;
};

/// A dye for each input, such that those that are mixed differ where they can.
class Dyes {
public:
  explicit Dyes(AnalysisManager &Analyses);

  /// "#rrggbb", by Beer and Lambert's law. What is missing of 1 is clear.
  std::string colourOf(const Shares &Fluid) const;

  std::map<OperationId, Dye> OfInput;
};

} // namespace mfdc

#endif // MFDC_BACKEND_DYES_H
