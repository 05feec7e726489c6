//===- Recipes.h - What each fluid should hold ------------------*- C++ -*-===//

#ifndef MFDC_ANALYSIS_RECIPES_H
#define MFDC_ANALYSIS_RECIPES_H

#include "IR/Design.h"
#include <map>

namespace mfdc {

/// Fluids with their shares of a whole.
using Shares = std::map<OperationId, double>;

/// Adds Part of a fluid to a blend.
void blend(Shares &Into, const Shares &Fluid, double Part);

/// The protocol's own arithmetic, with no chip in it.
struct Recipes {
  /// The simulation cannot follow a share below this through a mesh.
  static constexpr double LeastChecked = 1e-9;

  explicit Recipes(const Design &D);

  /// The fluid that each result is: itself, unless it is a reading.
  Table<OperationId, Operation> Fluid;
  /// Each result as shares of the fluids that its operation takes,
  Table<Shares, Operation> OfOperands;
  /// and as shares of the inputs.
  Table<Shares, Operation> OfInputs;
};

} // namespace mfdc

#endif // MFDC_ANALYSIS_RECIPES_H
