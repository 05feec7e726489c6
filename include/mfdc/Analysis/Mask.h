//===- Mask.h - The polygons that get made ----------------------*- C++ -*-===//
//
// A mask is all the polygons of a chip, layer by layer. A punch is a hole for a
// port, and a site is a place where fluid is held or worked on.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_ANALYSIS_MASK_H
#define MFDC_ANALYSIS_MASK_H

#include "Analysis/AnalysisManager.h"
#include "Support/Region.h"
#include "Support/Workers.h"

namespace mfdc {

struct Membrane;

/// Mask writers take no more in one polygon.
constexpr size_t MaxMaskVertices = 199;

struct Punch {
  std::string Name;
  Layer On;
  Point At;
  /// The width of its pad, unless the rules give that.
  Length Pad = 0;
  /// For each punch of a control line that has several, the line's name.
  std::string Solenoid = {};

  const std::string &line() const { return Solenoid.empty() ? Name : Solenoid; }
};

/// A place on the control layer that has the pressure of a named channel.
struct Feed {
  std::string Name;
  Point At;
};

struct MaskSite {
  Terminal Id;
  Rect Bounds;
};

/// Says which part of the design drew an area, so that a fault can be named.
struct Origin {
  std::string Part;
  Layer On;
  Rect Bounds;
  SMLoc Loc;
};

/// Exactly what the back ends write and the checks read.
struct Mask {
  explicit Mask(AnalysisManager &Analyses, const Workers &Threads = Workers());

  /// Abutting polygons with no holes.
  std::vector<Polygon> Flow, Control, Select;
  /// The parts of Flow that are as high as a chamber, and not rounded.
  std::vector<Polygon> Deep;
  /// Where a circuit's parts have metal.
  std::vector<Polygon> Electrodes;
  /// Holes in the membrane between the control and select layers.
  std::vector<Rect> Vias;
  std::vector<Punch> Punches;
  /// The width of the smallest pad.
  Length Pad;
  /// Where a multiplexer hands over.
  std::vector<Feed> Feeds;
  /// Those of Feeds that lead to no chip, and so need their names beside them.
  std::vector<Feed> OpenEnds;
  Rect Outline;
  std::vector<MaskSite> Sites;
  std::vector<Origin> Origins;
  /// Outlines whose inside is not drawn, with their names.
  std::vector<std::pair<Rect, std::string>> BlackBoxes;
  /// The posts of debris filters. They are finer than the rules allow, so only
  /// the plates have them cut out of Flow.
  std::vector<Polygon> Filters;

  const std::vector<Polygon> &polygons(Layer L) const {
    return L == Layer::Flow ? Flow : L == Layer::Control ? Control : Select;
  }
  /// Feeds, or where there is no multiplexer the control punches.
  std::vector<Feed> feeds() const;
  /// The box around all that is drawn.
  Rect extent() const;
};

/// Each layer of a mask, merged as a mask writer would fill it.
struct MergedLayers {
  explicit MergedLayers(const Mask &M)
      : Flow(M.Flow), Control(M.Control), Select(M.Select) {}
  explicit MergedLayers(AnalysisManager &Analyses)
      : MergedLayers(Analyses.get<Mask>()) {}

  const Region &operator[](Layer L) const {
    return L == Layer::Flow ? Flow : L == Layer::Control ? Control : Select;
  }
  Region Flow, Control, Select;
};

/// The circle that marks a punch, well inside its pad.
inline Length punchRadius(Length Pad) { return Pad * 3 / 10; }

/// In a circuit, the widest control channel that is taken not to close a flow
/// channel.
inline Length widestCrossing(Length FlowWidth) {
  return std::min(FlowWidth / 2, 100 * Micrometre);
}

Rect membraneRect(const Membrane &M, const Rules &R);

} // namespace mfdc

#endif // MFDC_ANALYSIS_MASK_H
