//===- ShapeArray.cpp - The rows, columns and lines of an array -----------===//

#include "IR/Library/Part.h"
#include "Passes/Address/WellArray.h"
#include "Passes/Control/CodeLines.h"
#include "Passes/Pass.h"

using namespace llvm;
using namespace mfdc;

/// The fan of punches and the margins add about this to an array.
constexpr Point Surround{16 * Millimetre, 10 * Millimetre};

/// So few wells are found most easily in one row.
constexpr Length MostInRow = 12;

/// The words of the code: one for each well of a group, and one for the bypass.
static size_t wordsOf(const ArrayShape &S, Length Wells) {
  const Length InGroup = S.Columns / S.Groups;
  return (S.Rows - 1) * InGroup +
         std::min(InGroup, Wells - (S.Rows - 1) * S.Columns) + 1;
}

static double costOf(const ArrayShape &S, const Design &D,
                     const WellArray &Array) {
  constexpr Point Slide{75 * Millimetre, 50 * Millimetre};
  const Point Die =
                  Point{S.Columns * S.Pitch.X, S.Rows * S.Pitch.Y} * D.pitch() +
                  Surround,
              Room = D.Demanded.Die.value_or(Slide);
  const double Excess = std::max({1.0,
                                  toMillimetres(std::max(Die.X, Die.Y)) /
                                      toMillimetres(std::max(Room.X, Room.Y)),
                                  toMillimetres(std::min(Die.X, Die.Y)) /
                                      toMillimetres(std::min(Room.X, Room.Y))});
  const Length Solenoids =
      S.CodeLines + S.Groups + codeLinesFor(Array.Inlets.size());
  const bool IsWhole =
                 S.Rows * S.Columns == static_cast<Length>(Array.Wells.size()),
             HasTooMany =
                 D.Demanded.MostInlets && Solenoids > *D.Demanded.MostInlets;
  return static_cast<double>(Solenoids) *
         std::sqrt(toMillimetres(Die.X + Die.Y)) * Excess * Excess *
         (IsWhole ? 1 : 1.1) * (HasTooMany ? 10 : 1);
}

Expected<ArrayShape> mfdc::shapeArray(const Design &D, const WellArray &Array) {
  const Constraints::Arrangement Asked =
      D.Demanded.Arranged.value_or(Constraints::Arrangement());
  const auto Wells = static_cast<Length>(Array.Wells.size());
  const Length Track = D.pitch();
  if (Asked.Columns &&
      (*Asked.Columns < 1 || 2 * Length{*Asked.Columns} > Wells))
    return errorAt(Asked.Loc, Twine(Wells) + " wells can stand in 1 to " +
                                  Twine(Wells / 2) + " columns");
  if (Asked.Pitch &&
      (Asked.Pitch->X % Track != 0 || Asked.Pitch->Y % Track != 0 ||
       std::max(Asked.Pitch->X, Asked.Pitch->Y) > 20 * Millimetre))
    return errorAt(Asked.Loc, "each pitch is a multiple of " +
                                  formatLength(Track) + ", and at most 20 mm");

  const Part Well =
      layOutChambers(&D.Modules[Array.Wells.front()], D.Deck).front();
  std::optional<ArrayShape> Best;
  Point Least{MaxReach, 0};
  ArrayShape S;
  S.Span = Well.Solid.width() / Track;
  for (S.Columns = Asked.Columns.value_or(1);
       S.Columns <= Asked.Columns.value_or(Wells <= MostInRow && !Asked.Pitch &&
                                                   !D.Demanded.Die
                                               ? 1
                                               : Wells / 2);
       ++S.Columns)
    for (S.Groups = 1; S.Groups <= S.Columns; ++S.Groups) {
      if (S.Columns % S.Groups != 0)
        continue;
      S.Rows = divideUp(Wells, S.Columns);
      S.CodeLines = codeLinesFor(wordsOf(S, Wells));
      // On each side are the well's valve and pin, the code, and two tracks to
      // the spine.
      S.Pitch = {S.Span + 2 * (S.CodeLines + 4),
                 Well.Footprint.height() / Track + 1};
      Least = {std::min(Least.X, S.Pitch.X * Track), S.Pitch.Y * Track};
      if (Asked.Pitch && (Asked.Pitch->X < S.Pitch.X * Track ||
                          Asked.Pitch->Y < S.Pitch.Y * Track))
        continue;
      S.Pitch = Asked.Pitch ? *Asked.Pitch / Track : S.Pitch;
      if (!Best || costOf(S, D, Array) < costOf(*Best, D, Array))
        Best = S;
    }
  if (!Best)
    return errorAt(Asked.Loc,
                   "the wells and their valves need a pitch of at least " +
                       formatPoint(Least));
  return *Best;
}
