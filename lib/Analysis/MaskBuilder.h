//===- MaskBuilder.h - From overlapping shapes to a mask --------*- C++ -*-===//

#ifndef MFDC_ANALYSIS_MASKBUILDER_H
#define MFDC_ANALYSIS_MASKBUILDER_H

#include "Analysis/AnalysisManager.h"
#include "Analysis/Mask.h"

namespace mfdc {

class MaskBuilder {
public:
  explicit MaskBuilder(Mask &M) : M(M) {}

  /// Names the part that draws from now on, for the messages of the checks. An
  /// empty name records none.
  void begin(std::string NewPart, SMLoc NewLoc = {});
  void fill(Layer On, Polygon Outline);
  void stroke(Layer On, ArrayRef<Point> Line, Length Width);
  /// Takes an area out of a layer, whatever fills it.
  void cut(Layer On, Polygon Outline);
  /// Rounds the flow layer as the rules ask. All its channels must have their
  /// width.
  void roundFlowCorners(const Rules &R) { Rounding = &R; }
  /// For punches, sites and all else that is no shape of a layer.
  Mask &mask() { return M; }
  /// Merges each layer, and cuts it into the polygons that mask writers take.
  void finish(const Workers &Threads);

private:
  Mask &M;
  std::string Part;
  SMLoc Loc;
  const Rules *Rounding = nullptr;
  std::map<Layer, std::vector<Polygon>> Fills, Cuts;
};

/// Draws library modules with their channels, valves and multiplexer.
void drawModules(AnalysisManager &Analyses, MaskBuilder &Builder);
/// Draws the outlines of undrawn boxes, and the channels, which with
/// NamesChannels the checks' messages name.
void drawBoxes(AnalysisManager &Analyses, MaskBuilder &Builder,
               bool NamesChannels);
/// Draws the figures inside boxes too, and narrows control channels at
/// crossings.
void drawCircuit(AnalysisManager &Analyses, MaskBuilder &Builder);

} // namespace mfdc

#endif // MFDC_ANALYSIS_MASKBUILDER_H
