//===- Recipes.h - The pieces of the default pipeline -----------*- C++ -*-===//

#ifndef MFDC_DRIVER_RECIPES_RECIPES_H
#define MFDC_DRIVER_RECIPES_RECIPES_H

#include "Driver/DefaultPipeline.h"

/// Each of these gives pipeline text.
namespace mfdc::recipes {

/// The first of Ways, unless another is neither larger nor dearer.
std::string noLarger(ArrayRef<std::string> Ways);
/// Likewise, but of those that qualify the least area wins.
std::string smallest(ArrayRef<std::string> Ways);
/// Passes under Normal seeds, or as many as the effort asks for. More effort
/// makes the same tries and further ones; high effort tries Harder besides.
std::string bestOf(const PipelineChoices &Choices, int Normal,
                   const std::string &Passes, const std::string &Harder = "");

std::string routeControl(const PipelineChoices &Choices);
/// From routed flow channels to a routed control layer.
std::string wire(const Design &D, const PipelineChoices &Choices);
/// From a program, or a state matrix, to a multiplexer and its slices.
std::string multiplex(const Design &D, const PipelineChoices &Choices);

/// The whole pipeline for an assay that is metered by geometry.
std::string meterByGeometry(const Design &D, const PipelineChoices &Choices);

/// Alternatives for a first-of, from the smallest chip to the surest.
std::vector<std::string> waysForChip(const Design &D,
                                     const PipelineChoices &Choices);
std::vector<std::string> waysForAssay(const Design &D,
                                      const PipelineChoices &Choices);
std::vector<std::string> waysForBoxes(const Design &D,
                                      const PipelineChoices &Choices);

} // namespace mfdc::recipes

#endif // MFDC_DRIVER_RECIPES_RECIPES_H
