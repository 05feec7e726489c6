//===- Refine.cpp - Moving both layers together ---------------------------===//
//
// After Columba 2.0, section V-E: modules, bends, valves and punches all move
// at once, keeping their order, until the gain is small.
//
// Departure: one axis at a time, which makes it a linear program. What touches
// moves as one, and nothing comes nearer than a track, so the rules still hold.
//
//===----------------------------------------------------------------------===//

#include "Analysis/Metrics.h"
#include "IR/Library/PartSet.h"
#include "Passes/Passes.h"
#include "Passes/Solvers/Compaction.h"
#include <cmath>
#include <set>

using namespace llvm;
using namespace mfdc;

/// The square tracks of area that a track of each layer's channel is worth.
constexpr Length FlowWeight = 4, ControlWeight = 2;

namespace {
/// Coordinates are tracks, seen so that the work is along x. The variable of a
/// piece is how far it moves.
class Refiner {
public:
  Refiner(Design &D, bool AlongX);
  void run();

private:
  using Piece = Compaction::Piece;

  Point view(Point At) const { return Moves.view(At) / D.pitch(); }
  /// A new piece that takes At along.
  int add(const Rect &Bounds, Point &At);
  void addLine(Polyline &Line, Length Weight);
  void addPunch(Point &At);
  void keepOrder();
  void keepPunchesApart();

  Design &D;
  bool AlongX;
  Compaction Moves;
  std::vector<Piece> Punches;
  std::vector<std::pair<int, Point *>> Moved;
};
} // namespace

int Refiner::add(const Rect &Bounds, Point &At) {
  Moves.Pieces.push_back(
      {Moves.addVariable(), 0, 0, {view(Bounds.Low), view(Bounds.High)}});
  return Moved.emplace_back(Moves.Pieces.back().Variable, &At).first;
}

void Refiner::addLine(Polyline &Line, Length Weight) {
  for (size_t I = 0; I != Line.size(); ++I) {
    Point Way = I == 0 ? Point{1, 0} : view(Line[I] - Line[I - 1]);
    // Only a run along the axis can stretch.
    if (Way.Y != 0) {
      Moves.Pieces.back().Now.include(view(Line[I]));
      Moved.emplace_back(Moves.Pieces.back().Variable, &Line[I]);
      continue;
    }
    int Variable = add({Line[I], Line[I]}, Line[I]);
    if (I != 0)
      Moves.charge(Variable - 1, Variable, Way.X > 0 ? Weight : -Weight);
  }
}

void Refiner::addPunch(Point &At) {
  Punches.push_back({add(Rect::around(At, D.Deck.padTracks() * D.pitch()), At),
                     0,
                     0,
                     {view(At), view(At)}});
}

Refiner::Refiner(Design &D, bool AlongX) : D(D), AlongX(AlongX), Moves(AlongX) {
  PartSet Parts(D);
  for (const std::vector<ModuleId> &Block : D.blocks())
    for (ModuleId Id : Block) {
      Module &M = D.Modules[Id];
      Rect Bounds = Parts[Id].Footprint;
      for (const Polyline &Line : Parts[Id].Flow)
        Bounds.include(Rect::around(Line));
      if (M.isPort())
        addPunch(M.Place->Offset);
      else if (int Variable = add(Bounds, M.Place->Offset); Id != Block.front())
        Moves.tie(Variable - 1, Variable, 0);
    }
  for (Channel &C : D.Channels)
    addLine(C.Route, FlowWeight);
  for (Valve &V : D.Valves) {
    Point Lead = Parts.actuators().at({{}, V.Name}).Valves.front().Across *
                 ((ValveLead - 1) * D.pitch());
    add(Rect::around({V.At - Lead, V.At + Lead}), V.At);
  }
  for (ControlNet &Net : D.Controls) {
    addPunch(*Net.Punch);
    for (Polyline &Wire : Net.Wires)
      addLine(Wire, ControlWeight);
  }
}

void Refiner::keepOrder() {
  const Rect All = Moves.bounds();
  for (Piece &P : Moves.Pieces)
    std::tie(P.Low, P.High) =
        std::pair(P.Now.Low.X - All.Low.X, P.Now.High.X - All.High.X);
  Moves.keepOrder(All.height() + 1, /*MayOverlap=*/true,
                  [&](const Piece &Left, const Piece &Right) {
                    if (Length Gap = Right.Now.Low.X - Left.Now.High.X; Gap > 0)
                      Moves.separate(Left.Variable, Right.Variable, 1 - Gap);
                    else
                      Moves.tie(Left.Variable, Right.Variable, 0);
                  });
}

void Refiner::keepPunchesApart() {
  double Apart =
      static_cast<double>(D.Deck.PunchPitch) / static_cast<double>(D.pitch());
  for (const Piece &A : Punches)
    for (const Piece &B : Punches)
      if (Point Way = B.Now.Low - A.Now.Low;
          Way.X > 0 && static_cast<double>(std::abs(Way.Y)) < Apart)
        Moves.separate(
            A.Variable, B.Variable,
            std::min<Length>(
                0, std::llround(std::ceil(std::sqrt(
                       Apart * Apart - static_cast<double>(Way.Y * Way.Y)))) -
                       Way.X));
}

void Refiner::run() {
  keepOrder();
  keepPunchesApart();
  // Moving nothing is a solution, so there is one.
  std::vector<Length> By = Moves.solve();
  for (auto [Variable, At] : Moved)
    (AlongX ? At->X : At->Y) += By.at(Variable) * D.pitch();
}

static double costOf(const Design &D) {
  return AnalysisManager(D).get<Metrics>().cost();
}

static Error refine(Design &D, PassContext &Context) {
  // Exits must stay level.
  if (D.hasExits())
    return Error::success();
  D.Die.reset();
  double Least = 1 - static_cast<double>(Context.option("gain")) / 1000;
  for (double Before = costOf(D);;) {
    Design Trial = D;
    for (bool AlongX : {true, false})
      Refiner(Trial, AlongX).run();
    Context.count("rounds");
    double After = costOf(Trial);
    if (After < Before)
      D = std::move(Trial);
    if (After >= Least * std::exchange(Before, After))
      return Error::success();
  }
}

const PassInfo mfdc::RefinePass = {
    "refine",
    "moves modules, bends, valves and punches of both layers together",
    Stage::ControlRouted,
    refine,
    {{"gain", 3, 1, 1000, "the least gain for another round, in thousandths"}},
    PassInfo::ForChips | PassInfo::ForAssays | PassInfo::NotForBatches};
