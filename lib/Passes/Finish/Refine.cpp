//===- Refine.cpp - Moving both layers together ---------------------------===//
//
// After Columba 2.0, section V-E: modules, bends, valves and punches all move
// at once, keeping their order, until the gain is small.
//
// Departure: one axis at a time, which makes it a linear program. What touches
// moves as one, and nothing comes nearer than a track, so the rules still hold.
// Only a jog in one channel may close altogether.
//
//===----------------------------------------------------------------------===//

#include "Analysis/PortRows.h"
#include "IR/Library/PartSet.h"
#include "Passes/KindCosts.h"
#include "Passes/Passes.h"
#include "Passes/Solvers/Compaction.h"
#include <cmath>
#include <map>
#include <set>

using namespace llvm;
using namespace mfdc;

/// The square tracks of area that a track of each layer's channel is worth.
constexpr Length FlowWeight = 4, ControlWeight = 2;

namespace {
/// Coordinates are tracks, seen so that the work is along x. The variable of a
/// piece is how far it moves, and is numbered as the piece was added.
class Refiner {
public:
  Refiner(Design &D, bool AlongX, bool KeepsRows);
  void run();

private:
  using Piece = Compaction::Piece;

  Point view(Point At) const { return Moves.view(At) / D.pitch(); }
  /// A new piece that takes At along.
  int add(const Rect &Bounds, Point &At);
  void addLine(Polyline &Line, Length Weight);
  void addPunch(Point &At);
  void keepRungsLevel(const Table<int, Module> &VariableOf);
  void keepOrder();
  void keepPunchesApart();
  void keepRows();

  Design &D;
  bool AlongX, KeepsRows;
  Compaction Moves;
  /// The flow ports come first.
  std::vector<Piece> Punches;
  size_t FlowPorts = 0;
  /// For each device its variable, and the room that punches leave its sites.
  std::vector<std::pair<int, Rect>> Sites;
  /// The variables of two runs of one channel with only a jog between them.
  std::set<std::pair<int, int>> Jogs;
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
    if (I >= 2 && I + 1 != Line.size() &&
        stepTowards(Line[I - 2], Line[I - 1]) ==
            stepTowards(Line[I], Line[I + 1]) &&
        view(Line[I + 1] - Line[I]).X == 0)
      Jogs.emplace(Variable - 1, Variable);
  }
}

void Refiner::addPunch(Point &At) {
  Punches.push_back({add(Rect::around(At, D.Deck.padTracks() * D.pitch()), At),
                     0,
                     0,
                     {view(At), view(At)}});
}

/// So many chambers on one bus need the whole length of their own channels for
/// the throttles that even out their flows.
static Table<char, Module> throttledLanes(const Design &D) {
  constexpr size_t ManyChambers = 16;
  Table<char, Module> IsThrottled(D.Modules.size());
  for (const std::vector<ModuleId> &Bank : D.banks())
    for (ModuleId M : Bank)
      IsThrottled[M] = D.Deck.allowsDeepChannels() &&
                       Bank.size() >= ManyChambers && !D.Modules[M].isMixer();
  return IsThrottled;
}

Refiner::Refiner(Design &D, bool AlongX, bool KeepsRows)
    : D(D), AlongX(AlongX), KeepsRows(KeepsRows), Moves(AlongX) {
  PartSet Parts(D);
  Table<int, Module> VariableOf(D.Modules.size());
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
      VariableOf[Id] = Moves.Pieces.back().Variable;
      if (const Rect Area = sitesAreaOf(Parts[Id]); !Area.isEmpty())
        Sites.emplace_back(Moves.Pieces.back().Variable,
                           Moves.view(Area.grown(SiteClearance)));
    }
  keepRungsLevel(VariableOf);
  FlowPorts = Punches.size();
  const Table<char, Module> IsThrottled = throttledLanes(D);
  for (Channel &C : D.Channels) {
    const size_t First = Moves.Pieces.size();
    addLine(C.Route, FlowWeight);
    if ((IsThrottled[C.To.Node] && D.Modules[C.From.Node].isSwitch()) ||
        (IsThrottled[C.From.Node] && D.Modules[C.To.Node].isSwitch()))
      Moves.tie(Moves.Pieces[First].Variable, Moves.Pieces.back().Variable, 0);
  }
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

/// Devices that stand side by side behind one switch stay so.
void Refiner::keepRungsLevel(const Table<int, Module> &VariableOf) {
  std::map<std::tuple<ModuleId, unsigned, Length>, int> FirstRung;
  for (const Channel &C : D.Channels) {
    const Module &Fed = D.Modules[C.To.Node];
    if (!Fed.isDevice() || !D.Modules[C.From.Node].isSwitch() ||
        AlongX != (Fed.Place->QuarterTurns % 2 == 0))
      continue;
    const auto [First, IsNew] = FirstRung.try_emplace(
        {C.From.Node, Fed.Place->QuarterTurns, view(Fed.Place->Offset).X},
        VariableOf[C.To.Node]);
    if (!IsNew)
      Moves.tie(First->second, VariableOf[C.To.Node], 0);
  }
}

void Refiner::keepOrder() {
  const Rect All = Moves.bounds();
  for (Piece &P : Moves.Pieces)
    std::tie(P.Low, P.High) =
        std::pair(P.Now.Low.X - All.Low.X, P.Now.High.X - All.High.X);
  // A punch keeps further from the die's edge than a channel does.
  const Length Beyond = std::max<Length>(
      0, (D.Deck.PunchToEdge - D.Deck.FeatureToEdge) / D.pitch() -
             D.Deck.padTracks());
  for (const Piece &Punch : Punches) {
    Moves.Pieces[Punch.Variable].Low -= Beyond;
    Moves.Pieces[Punch.Variable].High += Beyond;
  }
  Moves.keepOrder(
      All.height() + 1, /*MayOverlap=*/true,
      [&](const Piece &Left, const Piece &Right) {
        if (Length Gap = Right.Now.Low.X - Left.Now.High.X; Gap > 0)
          Moves.separate(
              Left.Variable, Right.Variable,
              !Jogs.count(std::minmax(Left.Variable, Right.Variable)) - Gap);
        else
          Moves.tie(Left.Variable, Right.Variable, 0);
      });
}

void Refiner::keepPunchesApart() {
  const double Least =
      static_cast<double>(D.Deck.PunchPitch) / static_cast<double>(D.pitch());
  auto IsFlow = [&](const Piece &P) { return &P < Punches.data() + FlowPorts; };
  for (const Piece &A : Punches)
    for (const Piece &B : Punches) {
      const double Apart =
          KeepsRows && IsFlow(A) != IsFlow(B) ? 1.5 * Least : Least;
      if (Point Way = B.Now.Low - A.Now.Low;
          Way.X > 0 && static_cast<double>(std::abs(Way.Y)) < Apart)
        Moves.separate(
            A.Variable, B.Variable,
            std::min<Length>(
                0, std::llround(std::ceil(std::sqrt(
                       Apart * Apart - static_cast<double>(Way.Y * Way.Y)))) -
                       Way.X));
    }
}

/// Each row moves as one, and stays clear of the window.
void Refiner::keepRows() {
  Rect Window;
  for (const Rect &Area : make_second_range(Sites))
    Window.include(Area);
  auto IsBeside = [&](Point At, Length Point::*Axis) {
    return At.*Axis * D.pitch() <= Window.Low.*Axis ||
           At.*Axis * D.pitch() >= Window.High.*Axis;
  };
  for (size_t I = 0; I != Punches.size(); ++I) {
    const Piece &A = Punches[I];
    const Point At = A.Now.Low;
    for (size_t J = 0; J != I; ++J) {
      const Point Way = Punches[J].Now.Low - At;
      const bool InOneRow =
          I < FlowPorts ? Moves.view(Way).X == 0
                        : J >= FlowPorts && Way.X * Way.Y == 0 &&
                              manhattan(Way, {}) == D.Deck.punchTracks();
      if (InOneRow || (Way.X == 0 && !IsBeside(At, &Point::Y) &&
                       !IsBeside(Punches[J].Now.Low, &Point::Y)))
        Moves.tie(Punches[J].Variable, A.Variable, 0);
    }
    if (I < FlowPorts ? !AlongX : IsBeside(At, &Point::Y))
      continue;
    for (const auto &[Variable, Area] : Sites)
      if (const Length X = At.X * D.pitch(); X <= Area.Low.X)
        Moves.separate(A.Variable, Variable, (X - Area.Low.X) / D.pitch());
      else if (X >= Area.High.X)
        Moves.separate(Variable, A.Variable, (Area.High.X - X) / D.pitch());
  }
}

void Refiner::run() {
  keepOrder();
  keepPunchesApart();
  if (KeepsRows)
    keepRows();
  // Moving nothing is a solution, so there is one.
  std::vector<Length> By = Moves.solve();
  for (auto [Variable, At] : Moved)
    (AlongX ? At->X : At->Y) += By.at(Variable) * D.pitch();
  for (Channel &C : D.Channels)
    C.Route = simplify(C.Route);
  for (ControlNet &Net : D.Controls)
    for (Polyline &Wire : Net.Wires)
      Wire = simplify(Wire);
}

static double costOf(const Design &D) {
  AnalysisManager Analyses(D);
  return costsOf(D).merit(Analyses).Cost;
}

static Error refine(Design &D, const RefineOptions &Options,
                    PassContext &Context) {
  // Exits must stay level.
  if (D.hasExits())
    return Error::success();
  D.Die.reset();
  double Least = 1 - static_cast<double>(Options.Gain) / 1000;
  for (double Before = costOf(D);;) {
    Design Trial = D;
    for (bool AlongX : {true, false})
      Refiner(Trial, AlongX, Options.HasRows).run();
    Context.count("rounds");
    double After = costOf(Trial);
    if (After < Before)
      D = std::move(Trial);
    if (After >= Least * std::exchange(Before, After))
      return Error::success();
  }
}

const PassWith<RefineOptions> mfdc::RefinePass = {
    "refine",
    "moves modules, bends, valves and punches of both layers together",
    Stage::ControlRouted, withOptions<refine>,
    PassInfo::ForChips | PassInfo::ForAssays | PassInfo::NotForBatches};
