//===- ConstraintCheck.cpp - A layout against its constraints -------------===//

#include "Analysis/ConstraintCheck.h"
#include "Analysis/Mask.h"
#include "Analysis/Metrics.h"
#include "IR/KindStructure.h"
#include "IR/Library/Multiplexer.h"
#include "IR/Library/PartSet.h"

using namespace llvm;
using namespace mfdc;

Rect mfdc::leastDie(AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  Rect Die = Analyses.get<Metrics>().Extent.grown(D.Deck.FeatureToEdge);
  for (ModuleId M : D.Modules.ids())
    if (D.Modules[M].isPort())
      Die.include(Rect::around(D.holeOf(M), D.Deck.PunchToEdge));
  for (const ControlNet &Net : D.Controls)
    for (Point Punch : Net.punches())
      Die.include(Rect::around(Punch, D.Deck.PunchToEdge));
  if (D.hasMultiplexer())
    for (Point Punch : Analyses.get<MultiplexerLayout>().punches())
      Die.include(Rect::around(Punch, D.Deck.PunchToEdge));
  return Die;
}

/// The coordinate of one side of a rectangle.
template <typename RectType> static auto &sideOf(RectType &B, Side S) {
  auto &Corner = S == Side::Left || S == Side::Bottom ? B.Low : B.High;
  return outwardOf(S).X != 0 ? Corner.X : Corner.Y;
}

Rect mfdc::punchLimits(const Design &D) {
  const Constraints &C = structureOf(D).layoutConstraints(D);
  Rect Limits = Rect::around(Point(), MaxReach / D.pitch() * D.pitch());

  Length Inset = divideUp(D.Deck.PunchToEdge, D.pitch()) * D.pitch();
  if (C.fixesOrigin())
    Limits.Low = {Inset, Inset};
  if (C.Die && !C.DieIsRelaxed)
    Limits.High = (*C.Die - Point{D.Deck.PunchToEdge, D.Deck.PunchToEdge}) /
                  D.pitch() * D.pitch();
  for (const Constraints::Edge &E : C.Edges) {
    const Rect Port = Rect::around(D.Modules[E.Port].Place->Offset);
    sideOf(Limits, E.Towards) = sideOf(Port, E.Towards);
  }
  return Limits;
}

size_t mfdc::excessPorts(AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  const Metrics &M = Analyses.get<Metrics>();
  // A multiplexer's ports are not known until it is built.
  size_t Ports = M.FlowPorts + M.MorePunches +
                 (D.hasExits() && !D.hasMultiplexer() ? 0 : M.ControlInlets);
  return Ports - std::min<size_t>(Ports, D.Demanded.MostPorts.value_or(Ports));
}

size_t mfdc::excessInlets(AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  const size_t Inlets = D.hasExits() && !D.hasMultiplexer()
                            ? 0
                            : Analyses.get<Metrics>().ControlInlets;
  return Inlets -
         std::min<size_t>(Inlets, D.Demanded.MostInlets.value_or(Inlets));
}

Length mfdc::overhang(const Rect &Layout, Point Die, Length Pitch) {
  auto Over = [&](Length Point::*Axis) {
    return std::max<Length>(
        0, Layout.High.*Axis + divideUp(-(Layout.Low.*Axis), Pitch) * Pitch -
               Die.*Axis);
  };
  return Over(&Point::X) + Over(&Point::Y);
}

Length mfdc::excessDie(AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  const Constraints &C = D.Demanded;
  if (!C.Die || !C.DieIsRelaxed)
    return 0;
  Rect Least = leastDie(Analyses);
  return std::min(
      overhang(Least, *C.Die, D.pitch()),
      overhang(Transform{{}, D.mayTurn() ? 1U : 0U}(Least), *C.Die, D.pitch()));
}

/// How much nearer to the die's edge a device is than its valves and channels
/// allow.
static Length lackOfRoom(const Design &D, const Part &Device) {
  Rect Needed = Device.Footprint;
  for (const Pin &P : {Device.In, Device.Out})
    Needed.include(P.Door + P.Outward * D.pitch());
  Needed = Needed.grown(D.Deck.FeatureToEdge + D.Deck.valveReach());
  Point Far = D.Demanded.Die.value_or(Needed.High) - Needed.High;
  return -std::min({Needed.Low.X, Needed.Low.Y, Far.X, Far.Y});
}

static void checkPlacement(const Design &D, const PartSet &Parts,
                           std::vector<Remark> &Broken) {
  for (const Constraints::Fix &F : D.Demanded.Fixes) {
    const Module &M = D.Modules[F.Of];
    if (F.At && D.holeOf(F.Of) != *F.At)
      Broken.push_back(
          {F.Loc,
           M.describe() +
               " cannot be fixed here: the nearest place found is off by " +
               formatPoint(M.Place->Offset - *F.At) +
               (Parts.isInBank(F.Of)
                    ? "; fix only one of its 'parallel' lanes, since mfdc sets "
                      "their order and spacing"
                    : "")});
    else if (Length Lack =
                 F.At && M.isDevice() && stageOf(D) < Stage::FlowRouted
                     ? lackOfRoom(D, Parts[F.Of])
                     : 0;
             Lack > 0)
      Broken.push_back(
          {F.Loc, M.describe() + " is " + formatLength(Lack) +
                      " too near to the die's edge for its channels"});
    if (F.QuarterTurns && M.Place->QuarterTurns != *F.QuarterTurns)
      Broken.push_back({F.Loc, M.describe() +
                                   " cannot have this turn: it is turned by " +
                                   std::to_string(90 * M.Place->QuarterTurns)});
  }
  for (const Constraints::Row &R : D.Demanded.Rows) {
    auto At = [&](size_t I) { return D.holeOf(R.Ports[I]); };
    for (size_t I = 1; I < R.Ports.size(); ++I)
      if (Point Due = At(I - 1) + (At(1).Y == At(0).Y ? Point{R.Pitch, 0}
                                                      : Point{0, R.Pitch});
          At(I) != Due)
        Broken.push_back({R.Loc, D.Modules[R.Ports[I]].describe() +
                                     " is out of its row by " +
                                     formatPoint(At(I) - Due)});
  }
}

static void checkDie(AnalysisManager &Analyses, std::vector<Remark> &Broken) {
  const Design &D = Analyses.design();
  const Constraints &C = D.Demanded;
  const Rect Die{{}, *D.Die}, Least = leastDie(Analyses);
  if (C.fixesOrigin() && std::min(Least.Low.X, Least.Low.Y) < 0) {
    Length Point::*Axis = Least.Low.X < Least.Low.Y ? &Point::X : &Point::Y;
    SMLoc Loc = D.Loc;
    Length Nearest = MaxCoordinate;
    for (const Constraints::Fix &F : C.Fixes)
      if (F.At && (*F.At).*Axis < Nearest)
        std::tie(Nearest, Loc) = std::pair((*F.At).*Axis, F.Loc);
    Broken.push_back(
        {Loc, "the layout comes " +
                  formatLength(-std::min(Least.Low.X, Least.Low.Y)) +
                  " too near to the die's left or bottom edge"});
  }
  if (C.Die && *D.Die != *C.Die) {
    Point Over{std::max<Length>(0, D.Die->X - C.Die->X),
               std::max<Length>(0, D.Die->Y - C.Die->Y)};
    Broken.push_back(
        {C.DieLoc, Over == Point()
                       ? "the layout has a die of " + formatPoint(*D.Die) +
                             "; delete its 'die' statement"
                       : "the best layout found needs a die of " +
                             formatPoint(*D.Die) + ", which is over by " +
                             formatPoint(Over)});
  }
  for (const Constraints::Edge &E : C.Edges) {
    const Rect Port = Rect::around(D.Modules[E.Port].Place->Offset);
    // The grid need not divide the die.
    if (Length Off =
            std::abs(sideOf(Die, E.Towards) - sideOf(Port, E.Towards)) -
            D.Deck.PunchToEdge;
        Off >= D.pitch())
      Broken.push_back({E.Loc, D.Modules[E.Port].describe() + " is " +
                                   formatLength(Off) + " too far from the " +
                                   keyword(E.Towards).str() + " edge"});
  }
  for (const Constraints::Clearing &Each : C.Clearings)
    for (Layer L : AllLayers)
      if (Rect Over = Analyses.get<MergedLayers>()[L]
                          .intersect(Region(rectangle(Each.Area)))
                          .bounds();
          !Over.isEmpty())
        Broken.push_back({Each.Loc, "the " + keyword(L).str() +
                                        " layer covers " +
                                        formatPoint(Over.High - Over.Low) +
                                        " of this area"});
  if (size_t Excess = excessInlets(Analyses))
    Broken.push_back(
        {C.InletsLoc,
         "the best design found needs " +
             std::to_string(*C.MostInlets + Excess) + " solenoids, not " +
             std::to_string(*C.MostInlets) +
             (any_of(D.Modules,
                     [](const Module &M) {
                       return M.Pump == PumpKind::ThreePhase;
                     })
                  ? "; '--pump=single' drives a pump with one in place of three"
                  : "")});
  if (size_t Excess = excessPorts(Analyses))
    Broken.push_back({C.PortsLoc, "the best layout found has " +
                                      std::to_string(*C.MostPorts + Excess) +
                                      " ports, which is " +
                                      std::to_string(Excess) + " too many"});
}

std::vector<Remark> mfdc::checkConstraints(AnalysisManager &Analyses) {
  std::vector<Remark> Broken;
  checkPlacement(Analyses.design(), Analyses.get<PartSet>(), Broken);
  const Constraints &C = Analyses.design().Demanded;
  if (stageOf(Analyses.design()) >= Stage::Framed &&
      (C.shapeLayout() || C.Die || C.limitPorts()))
    checkDie(Analyses, Broken);
  return Broken;
}
