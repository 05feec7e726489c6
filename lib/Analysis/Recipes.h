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
  /// Whether the latter differ with the round, or with the way of an `if`. They
  /// are then those of the first round, and of the ways that make the operands.
  Table<char, Operation> Varies;
  /// The input that each result carries on: a precious one, or else that of its
  /// first operand. Origin is the operation that took it from its inlet.
  Table<OperationId, Operation> Sample, Origin;
};

} // namespace mfdc

#endif // MFDC_ANALYSIS_RECIPES_H
