//===- Films.h - The masks of a die or a wafer ------------------*- C++ -*-===//
//
// All masks have one origin: the middle of the die, or of the wafer.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_BACKEND_FAB_FILMS_H
#define MFDC_BACKEND_FAB_FILMS_H

#include "Analysis/Fab/Plates.h"
#include "Backend/Backend.h"
#include "Backend/Drawing.h"

namespace mfdc {

/// How a plate's drawing departs from true size.
struct Projection {
  Projection(const FabPlate &P, const Rules &R)
      : Scale(P.Side == thickSide(R) && P.Drawn != FabPlate::Polarity::Metal
                  ? R.Shrinkage
                  : 1000),
        IsMirrored(P.Side == Layer::Control &&
                   R.process() == Process::Membrane) {}
  Point operator()(Point P) const {
    return Point{IsMirrored ? -P.X : P.X, P.Y} * Scale / 1000;
  }

  /// In thousandths.
  int64_t Scale;
  bool IsMirrored;
};

/// One of the designs that are ordered.
struct OrderedDesign {
  AnalysisManager *Analyses;
  std::vector<FabPlate> Plates;
  Labelling Labels = {};
  /// The lower left corner of each of its dies.
  std::vector<Point> Corners = {};
};

struct Film {
  /// With the area of the first design that needs it.
  const FabPlate *Kind;
  /// That of each design that needs it.
  std::vector<const FabPlate *> Plates;
  Drawing Picture;
};

struct MaskOrder {
  Rules Deck;
  std::vector<OrderedDesign> Designs;
  /// In the order of their numbers.
  std::vector<Rect> Dies;
  bool HasValves = false;
  /// The corner of the test piece, if there is one.
  std::optional<Point> TestAt;
  /// Those of a mould follow each other, in the order of their exposure.
  std::vector<Film> Films;
};

/// Places the dies of the designs, which have their plates, and draws the
/// films.
Error drawFilms(MaskOrder &Order, const OutputOptions &Options,
                ArrayRef<unsigned> Copies);
/// What the mask shop and the clean room need to know.
std::string orderSheetOf(const MaskOrder &Order, const OutputOptions &Options);

} // namespace mfdc

#endif // MFDC_BACKEND_FAB_FILMS_H
