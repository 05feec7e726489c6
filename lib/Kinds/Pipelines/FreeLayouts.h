//===- FreeLayouts.h - Ways to lay out a netlist freely ---------*- C++ -*-===//

#ifndef MFDC_KINDS_PIPELINES_FREELAYOUTS_H
#define MFDC_KINDS_PIPELINES_FREELAYOUTS_H

#include "Passes/Choices.h"
#include "Passes/PassList.h"

namespace mfdc {

/// Annealing does well up to about this size. Past it a search that fails takes
/// long, and seldom succeeds on a later try.
constexpr size_t ManyModules = 64;

/// From a netlist's routed flow channels to its routed control layer.
PassList wireChip(const Design &D, const PipelineChoices &Choices);
/// For a netlist that has its switches.
PassList narrowLadder(const Design &D, const PipelineChoices &Choices);
/// Alternatives in which modules may move to make room. Each makes the switches
/// that it needs.
PassList freeWays(const Design &D, const PipelineChoices &Choices);

} // namespace mfdc

#endif // MFDC_KINDS_PIPELINES_FREELAYOUTS_H
