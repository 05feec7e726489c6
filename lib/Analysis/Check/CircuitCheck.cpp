//===- CircuitCheck.cpp - Checks the mask of a circuit --------------------===//

#include "Analysis/Check/CircuitCheck.h"
#include "Analysis/BoxMetrics.h"
#include "Analysis/Check/DRC.h"
#include "IR/Library/PartSet.h"
#include "Support/Diagnostics.h"

#include "Analysis/Check/Connectivity.h"

using namespace llvm;
using namespace mfdc;

/// Between separate pieces of a layer, unless half the narrowest channel is
/// less.
constexpr Length LeastWall = 50 * Micrometre;

/// LVS of one layer. The nodes are the pieces of parts and the places where
/// channels meet.
static void compareLayer(AnalysisManager &Analyses, Layer On,
                         const Region &Drawn, Violations &Found) {
  Intent Wanted;
  // Pieces less loops: Euler's characteristic.
  int64_t Characteristic = 0;
  const Design &D = Analyses.design();
  std::map<std::pair<ModuleId, unsigned>, unsigned> NodeAt;
  for (ModuleId Id : D.Modules.ids()) {
    const Module &M = D.Modules[Id];
    const Region Own(M.Black.outlinesOn(On));
    const Transform Frame = frameOf(M, Analyses.get<PartSet>()[Id]);
    unsigned First = Wanted.nodes();
    for (size_t I = 0; I != Own.shapes().size(); ++I)
      Wanted.addNode();
    Characteristic -= static_cast<int64_t>(Own.countHoles());
    // The channel that a seat closes runs through its chamber.
    if (On == Layer::Flow && M.Black.Closes.isValid() && !Own.shapes().empty())
      NodeAt[{Id, M.Black.Ports.size()}] = First;
    for (unsigned I = 0; I != M.Black.Ports.size(); ++I)
      if (const BoxPort &P = M.Black.Ports[I]; P.On == On)
        if (std::optional<unsigned> Piece = Own.shapeAt(P.inside()))
          Wanted.addProbe({NodeAt[{Id, I}] = First + *Piece, Frame(P.inside()),
                           "pin " + quote(P.Label) + " of " + quote(M.Name),
                           M.Loc});
  }
  auto NodeOf = [&](const Endpoint &End) {
    auto [It, IsNew] = NodeAt.try_emplace(
        {End.Node, D.Modules[End.Node].isJunction() ? 0 : End.At.port()});
    return IsNew ? It->second = Wanted.addNode() : It->second;
  };
  for (auto [C, Line] : zip(D.Channels, Analyses.get<BoxChannels>().Lines)) {
    if (C.On != On)
      continue;
    unsigned From = NodeOf(C.From), To = NodeOf(C.To);
    Wanted.join(From, To);
    --Characteristic;
    Wanted.addEnds(From, Line, D.describe(C), C.Loc);
  }
  Characteristic += Wanted.nodes();
  Wanted.compare(
      Drawn, Intent::cutOff,
      [](const auto &P, const auto *Other) {
        return P.Part + " is joined to " + Other->Part;
      },
      Found);
  const int64_t Pieces = Wanted.countNets();
  if (Found.empty() &&
      (static_cast<int64_t>(Drawn.shapes().size()) != Pieces ||
       static_cast<int64_t>(Drawn.countHoles()) != Pieces - Characteristic))
    Found.push_back(
        {"short",
         ("the " + keyword(On) + " layer has " + Twine(Drawn.shapes().size()) +
          " pieces and " + Twine(Drawn.countHoles()) +
          " loops, and should have " + Twine(Pieces) + " and " +
          Twine(Pieces - Characteristic) +
          "; channels may be wider than the pins that they leave are apart")
             .str(),
         {},
         {}});
}

/// Whether an overlap is a rectangle across a flow channel, and too narrow to
/// close it.
static bool isCrossing(const Shape &Overlap, const Region &Flow) {
  SmallVector<std::pair<Point, Point>> Open;
  Overlap.forEachEdge([&](Point A, Point B) {
    if (Flow.shapeAt(beyond(A, B)))
      Open.emplace_back(A, B);
  });
  if (Open.size() != 2 || Overlap.Outer.size() != 4 ||
      Open[0].first == Open[1].second || Open[0].second == Open[1].first)
    return false;
  auto Across = static_cast<Length>(distance(Open[0].first, Open[0].second));
  return distance(Open[0].second, Open[1].first) <=
         static_cast<double>(widestCrossing(Across) + Tolerance);
}

static void checkOverlaps(AnalysisManager &Analyses, const MergedLayers &Layers,
                          Violations &Found) {
  const Design &D = Analyses.design();

  std::vector<Polygon> Membranes, Halos, Declared;
  std::vector<Rect> Bounds;
  std::vector<const Module *> Owners;
  for (ModuleId Id : D.Modules.ids())
    for (const Figure &F : D.Modules[Id].Black.Figures)
      if (F.Kind == FigureKind::Overlap) {
        frameOf(D.Modules[Id], Analyses.get<PartSet>()[Id])
            .apply(Declared.emplace_back(F.Outline));
      } else if (F.Kind == FigureKind::Membrane) {
        frameOf(D.Modules[Id], Analyses.get<PartSet>()[Id])
            .apply(Membranes.emplace_back(F.Outline));
        Point Centre = Rect::around(Membranes.back()).centre();
        for (Point &P : Halos.emplace_back(Membranes.back()))
          P = P + (P - Centre) / 50;
        Bounds.push_back(Rect::around(Halos.back()));
        Owners.push_back(&D.Modules[Id]);
      }
  const RectIndex Index(Bounds);

  // A membrane that closes its channel cuts what is just around it into more
  // pieces.
  const Region Near = Layers.Flow.intersect(Region(Halos));
  auto PiecesOf = [&](const Region &Area) {
    std::vector<int> Counts(Membranes.size());
    for (const Shape &S : Area.shapes())
      for (unsigned I : Index.touching(S.Bounds))
        Counts[I] += Bounds[I].grown(Tolerance).contains(S.Bounds);
    return Counts;
  };
  const std::vector<int> Whole = PiecesOf(Near),
                         Sides = PiecesOf(Near.subtract(Region(Membranes)));
  for (size_t I = 0; I != Sides.size(); ++I)
    if (Sides[I] < 2 || Sides[I] <= Whole[I])
      Found.push_back({"valve",
                       "a valve of " + quote(Owners[I]->Name) +
                           (Sides[I] ? " does not reach across its flow channel"
                                     : " lies on no flow channel"),
                       Bounds[I].centre(), Owners[I]->Loc});

  const Region Overlaps =
      Layers.Flow.intersect(Layers.Control).subtract(Region(Declared));
  for (const Shape &S : Overlaps.shapes())
    if (none_of(Index.touching(S.Bounds),
                [&](unsigned I) {
                  return Bounds[I].grown(Tolerance).contains(S.Bounds) &&
                         encloses(Membranes[I], S.Bounds.centre());
                }) &&
        !isCrossing(S, Layers.Flow))
      Found.push_back(
          {"stray valve",
           "the control layer lies on the flow layer, and is "
           "no valve, no narrow crossing and in no 'overlap' of a part,",
           S.Bounds.centre(),
           {}});
}

/// Checks that each seat is cut, and returns the layers as they are with those
/// valves open.
static MergedLayers openSeats(AnalysisManager &Analyses, MergedLayers Layers,
                              Violations &Found) {
  const Design &D = Analyses.design();
  std::vector<Polygon> Flow;
  for (ModuleId Id : D.Modules.ids()) {
    const Module &M = D.Modules[Id];
    for (Figure F :
         M.Black.has(FigureKind::Seat) ? makeArrayRef(M.Black.Figures) : None) {
      frameOf(M, Analyses.get<PartSet>()[Id]).apply(F.Outline);
      const Point Centre = Rect::around(F.Outline).centre();
      if (F.Kind == FigureKind::Seat && Layers.Flow.shapeAt(Centre))
        Found.push_back({"valve", "a valve of " + quote(M.Name) + " has no gap",
                         Centre, M.Loc});
      if (F.Kind == FigureKind::Flow)
        Flow.push_back(std::move(F.Outline));
    }
  }
  if (!Flow.empty()) {
    append_range(Flow, Layers.Flow.fracture(MaxMaskVertices));
    Layers.Flow = Region(Flow);
  }
  return Layers;
}

Violations mfdc::checkCircuit(AnalysisManager &Analyses,
                              const MergedLayers &Drawn) {
  const Design &D = Analyses.design();
  Violations Found;
  const MergedLayers Layers = openSeats(Analyses, Drawn, Found);

  Length Wall = LeastWall;
  for (const Net &N : D.boxes().Nets)
    Wall = std::min(Wall, N.Width / 2);
  if (D.boxes().HasRules)
    Wall = D.Deck.Spacing;
  for (Layer On : {Layer::Flow, Layer::Control}) {
    compareLayer(Analyses, On, Layers[On], Found);
    if (Found.empty())
      checkWallsBetweenShapes(Layers[On], On, Wall, Found);
  }
  if (Found.empty() && !Layers.Control.shapes().empty())
    checkOverlaps(Analyses, Layers, Found);
  for (const Punch &P : Analyses.get<Mask>().Punches)
    if (Layers[P.On == Layer::Flow ? Layer::Control : Layer::Flow].shapeAt(
            P.At))
      Found.push_back(
          {"punch_clearance",
           "punch " + quote(P.Name) + " goes through the other layer",
           P.At,
           {}});
  for (Violation &V : Found)
    if (!V.At)
      V.Loc = D.Loc;
  return Found;
}
