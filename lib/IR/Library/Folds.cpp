//===- Folds.cpp - Banks that are folded into rows ------------------------===//

#include "IR/Library/Folds.h"

using namespace llvm;
using namespace mfdc;

using Rows = std::vector<std::vector<ModuleId>>;

/// Orders the rows along x, once the die is turned by Turns.
static Rows findRows(const Design &D, ArrayRef<ModuleId> Bank, unsigned Turns) {
  std::map<std::pair<Length, unsigned>, std::vector<ModuleId>> ByPlace;
  for (ModuleId M : Bank) {
    const std::optional<Transform> &Place = D.Modules[M].Place;
    if (!Place || (Place->QuarterTurns + Turns) % 2 != 0)
      return {};
    ByPlace[{rotate(Place->Offset, Turns).X, Place->QuarterTurns}].push_back(M);
  }
  Rows All;
  std::optional<unsigned> Before;
  for (auto &[Place, Lanes] : ByPlace) {
    if (Lanes.size() < 2 || std::exchange(Before, Place.second) == Place.second)
      return {};
    All.push_back(std::move(Lanes));
  }
  return All;
}

static unsigned turnsToLevel(const Design &D, ModuleId Lane) {
  return 4 - D.Modules[Lane].Place.value_or(Transform()).QuarterTurns;
}

Rows mfdc::rowsOf(const Design &D, ArrayRef<ModuleId> Bank) {
  return findRows(D, Bank, turnsToLevel(D, Bank.front()));
}

namespace {
/// Where a line goes from one row to the next. Seen with the lanes level, it is
/// points Index and Index + 1 of Line.
struct Turn {
  Polyline *Line;
  size_t Index;
  unsigned View;
  /// 1 above the rows, -1 below.
  Length Side;
  /// From one line to the other, and over the lanes of both rows.
  Rect Span;
  Length Level;
};
} // namespace

/// Sets each turn a track outside those that it goes round.
static void nest(std::vector<Turn> &Turns, Length Pitch) {
  llvm::stable_sort(Turns, [](const Turn &A, const Turn &B) {
    return A.Span.width() < B.Span.width();
  });
  for (Turn &T : Turns) {
    for (const Turn &Inner : makeArrayRef(Turns.data(), &T))
      if (Inner.View == T.View && Inner.Side == T.Side &&
          Inner.Span.touches(T.Span))
        T.Level = std::max(T.Level, Inner.Level + Pitch);
    for (size_t I : {T.Index, T.Index + 1})
      (*T.Line)[I] = rotate({(*T.Line)[I].X, T.Side * T.Level}, 4 - T.View % 4);
  }
}

std::map<ValveRef, Polyline>
mfdc::windingLines(const Design &D, const Table<Part, Module> &Placed) {
  std::map<ValveRef, Polyline> Lines;
  std::vector<Turn> Turns;
  // All banks along one axis are seen the same way up, so that their lines turn
  // on the same side.
  std::optional<unsigned> Views[2];
  for (const std::vector<ModuleId> &Bank : D.banks()) {
    if (rowsOf(D, Bank).size() < 2)
      continue;
    std::optional<unsigned> &View = Views[turnsToLevel(D, Bank.front()) % 2];
    View = View.value_or(turnsToLevel(D, Bank.front()));
    const Transform Seen{{}, *View};
    const Rows All = findRows(D, Bank, *View);
    std::map<std::string, ModuleId> FirstWith;
    for (ModuleId M : Bank)
      for (const Actuator &A : Placed[M].Actuators)
        FirstWith[A.Name] =
            std::min(FirstWith.try_emplace(A.Name, M).first->second, M);

    for (const auto &[Name, First] : FirstWith) {
      Polyline &Line = Lines[{First, Name}];
      Rect Before;
      for (size_t Row = 0; Row != All.size(); ++Row) {
        Rect Taps, Lanes;
        for (ModuleId M : All[Row]) {
          Lanes.include(Seen(Placed[M].Footprint));
          Lanes.include(Rect::around(Seen(Placed[M].In.At),
                                     (D.Deck.padTracks() + 1) * D.pitch()));
          if (const Actuator *A = Placed[M].findActuator(Name))
            Taps.include(Seen(A->Tap));
        }
        if (Taps.isEmpty())
          continue;
        Length Side = Line.size() % 4 == 2 ? 1 : -1;
        Rect Here{{Taps.Low.X, Lanes.Low.Y}, {Taps.Low.X, Lanes.High.Y}};
        if (!Line.empty()) {
          Before.include(Here);
          Turns.push_back(
              {&Line, Line.size() - 1, *View, Side, Before,
               (Side > 0 ? Before.High.Y : -Before.Low.Y) + 2 * D.pitch()});
        }
        Line.insert(Line.end(), {Side > 0 ? Taps.High : Taps.Low,
                                 Side > 0 ? Taps.Low : Taps.High});
        Before = Here;
      }
      // Only the two ends turn back here; nest() turns the points between them.
      for (Point *End : {&Line.front(), &Line.back()})
        *End = rotate(*End, 4 - *View % 4);
    }
  }
  nest(Turns, D.pitch());
  return Lines;
}
