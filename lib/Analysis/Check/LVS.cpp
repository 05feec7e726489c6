//===- LVS.cpp - Layout versus schematic ----------------------------------===//

#include "Analysis/Check/LVS.h"
#include "Analysis/Check/ProgramChecks.h"
#include "Analysis/Crossings.h"
#include "IR/Digraph.h"
#include "Support/Diagnostics.h"

#include "Analysis/Check/Connectivity.h"

using namespace llvm;
using namespace mfdc;

namespace {
/// Points all over the design's centre lines, in classes of those that no valve
/// separates. Lines join only where the design says so, not where they touch.
class FlowIntent : public Intent {
public:
  FlowIntent(const Design &D, const PartSet &Parts, const Crossings &Crossed);

private:
  unsigned add(Point At, const std::string &Part);
  unsigned shared(Point At, const std::string &Part);
  /// Points are those of Line at which it may have a valve or a junction.
  void trace(ArrayRef<Point> Line, ArrayRef<Point> Points,
             const std::string &Part, ArrayRef<Point> Junctions = {});

  /// For each valve, how far from its centre the channel goes on.
  std::map<Point, Length> Valves;
  std::map<std::pair<std::string, Point>, unsigned> Vertices;
};
} // namespace

unsigned FlowIntent::add(Point At, const std::string &Part) {
  const unsigned Node = addNode();
  addProbe({Node, At, Part});
  return Node;
}

unsigned FlowIntent::shared(Point At, const std::string &Part) {
  auto [It, IsNew] = Vertices.try_emplace({Part, At});
  if (IsNew)
    It->second = add(At, Part);
  return It->second;
}

void FlowIntent::trace(ArrayRef<Point> Line, ArrayRef<Point> Points,
                       const std::string &Part, ArrayRef<Point> Junctions) {
  unsigned Last = shared(Points.front(), Part);
  for (size_t I = 1; I != Points.size(); ++I) {
    Point At = Points[I];
    if (auto Valve = Valves.find(At); Valve != Valves.end()) {
      Point Ahead = stepTowards(Points[I - 1], At) * Valve->second;
      join(Last, add(At - Ahead, Part));
      Last = add(At + Ahead, Part);
    } else if (is_contained(Line, At) || is_contained(Junctions, At)) {
      join(Last, shared(At, Part));
    }
  }
}

FlowIntent::FlowIntent(const Design &D, const PartSet &Parts,
                       const Crossings &Crossed) {
  for (const Actuator &A : make_second_range(Parts.actuators()))
    for (const Membrane &M : A.Valves)
      Valves[M.At] = std::max(M.Size, D.Deck.ValveWidth) / 2 + Tolerance;
  for (ModuleId M : D.Modules.ids())
    for (const Polyline &Line : Parts[M].Flow)
      trace(Line, Parts[M].stopsOf(Line, D.pitch()), D.Modules[M].describe());

  auto NameOf = [&](ChannelId C) {
    return "channel " + quote(D.Channels[C].Name);
  };
  for (ChannelId Id : D.Channels.ids()) {
    const Channel &C = D.Channels[Id];
    SmallVector<Point> Junctions;
    for (unsigned I : make_second_range(Crossed.on(Id)))
      Junctions.push_back(Crossed.all()[I].At);
    trace(C.Route, sample(C.Route, D.pitch()), NameOf(Id), Junctions);
    for (auto [End, At] : {std::pair(C.From, C.Route.front()),
                           std::pair(C.To, C.Route.back())}) {
      unsigned Pin = shared(At, D.Modules[End.Node].describe());
      join(Pin, shared(At, NameOf(Id)));
    }
  }
  for (const Crossing &X : Crossed.all())
    join(shared(X.At, NameOf(X.First)), shared(X.At, NameOf(X.Second)));
}

static void compareFlow(const Intent &Expected, const Network &Net,
                        Violations &Found) {
  using Probe = Intent::Probe;
  auto Locate = [](const Probe *P) {
    return P->Part + " at " + formatPoint(P->At);
  };
  Expected.compare(
      Net.Pieces,
      [&](const Probe &P, const Probe *Mate) {
        return Mate ? "the flow layer is broken between " + Locate(Mate) +
                          " and " + P.Part
                    : P.Part + " is not drawn";
      },
      [&](const Probe &P, const Probe *Other) {
        return "no valve separates " + Locate(Other) + " from " + P.Part;
      },
      Found);
}

static void compareValves(const Design &D, const PartSet &Parts, const Mask &M,
                          const Network &Net, Violations &Found) {
  std::vector<Rect> Rects;
  Rects.reserve(Net.Gates.size());
  for (const Network::Gate &G : Net.Gates)
    Rects.push_back(G.Bounds);
  RectIndex Index(Rects);
  std::vector<bool> Wanted(Rects.size());
  for (const ControlNet &Control : D.Controls)
    for (const ValveRef &V : Control.Valves)
      for (const Membrane &Valve : Parts.actuators().at(V).Valves) {
        SmallVector<unsigned> Hits = Index.touching({Valve.At, Valve.At});
        if (Hits.empty()) {
          Found.push_back({"missing valve",
                           "valve " + quote(D.nameOf(V)) + " is not drawn",
                           Valve.At,
                           {}});
          continue;
        }
        Wanted[Hits[0]] = true;
        const std::string &Driver = Net.Gates[Hits[0]].Driver;
        if (Driver != Control.Name)
          Found.push_back({"short",
                           "valve " + quote(D.nameOf(V)) + " is driven by " +
                               quote(Driver) + " and not by " +
                               quote(Control.Name),
                           Valve.At,
                           {}});
      }
  for (size_t I = 0; I != Rects.size(); ++I)
    if (!Wanted[I])
      Found.push_back({"stray valve",
                       "the layers form a valve that the design does not have",
                       Rects[I].centre(),
                       {}});
  for (const MaskSite &S : M.Sites)
    if (!Index.touching(S.Bounds).empty())
      Found.push_back({"stray valve",
                       "a valve touches site " + quote(D.nameOf(S.Id)),
                       S.Bounds.centre(),
                       {}});
}

/// The smallest hole in the flow layer that holds P.
static Rect holeAround(Point P, const Region &Flow) {
  Rect Smallest;
  for (const Shape &S : Flow.shapes())
    for (const Polygon &Hole : S.Holes)
      if (Rect B = Rect::around(Hole);
          B.contains(P) && encloses(Hole, P) &&
          (Smallest.isEmpty() || B.area() < Smallest.area()))
        Smallest = B;
  return Smallest;
}

static void compareSizes(const Design &D, const PartSet &Parts, const Mask &M,
                         const Region &Flow, const Network &Net,
                         Violations &Found) {
  for (auto [S, Piece] : zip(M.Sites, Net.SitePiece)) {
    const Module &Mod = D.Modules[S.Id.Owner];
    // A chain has no size of its own, and the simulation measures its wells.
    if (!Mod.isDevice() || D.isChain() ||
        S.Id.Site != Parts[S.Id.Owner].Sites.front().Name)
      continue;
    Rect Drawn;
    if (Mod.isMixer()) {
      Rect Hole = holeAround(Parts[S.Id.Owner].Ring.centre(), Flow);
      Drawn = Hole.isEmpty() ? Hole : Hole.grown(D.Deck.FlowWidth / 2);
      for (const Punch &P : M.Punches)
        if (Hole.contains(P.At))
          Found.push_back(
              {"punch in ring",
               "punch " + quote(P.Name) + " is inside " + Mod.describe(),
               P.At,
               {}});
    } else {
      Drawn = Region::fromShapes({Net.Pieces.shapes()[Piece]})
                  .intersect(Region(rectangle(S.Bounds)))
                  .bounds();
    }
    Length Slack = Tolerance + (Mod.isMixer() ? D.Deck.pitch() : 0);
    Length Width = Drawn.isEmpty() ? 0 : Drawn.width(),
           Height = Drawn.isEmpty() ? 0 : Drawn.height();
    if (std::abs(std::min(Width, Height) - std::min(Mod.Width, Mod.Height)) >
            Slack ||
        std::abs(std::max(Width, Height) - std::max(Mod.Width, Mod.Height)) >
            Slack)
      Found.push_back({"size",
                       Mod.describe() + " is drawn " + formatLength(Width) +
                           " by " + formatLength(Height),
                       S.Bounds.centre(), Mod.Loc});
  }
}

void mfdc::compareWithDesign(const Design &D, const Mask &M,
                             const MergedLayers &Layers, const Network &Net,
                             Violations &Found) {
  PartSet Parts(D);
  Crossings Crossed(D);
  compareValves(D, Parts, M, Net, Found);
  if (Found.empty())
    compareFlow(FlowIntent(D, Parts, Crossed), Net, Found);
  if (!Found.empty())
    return;
  compareSizes(D, Parts, M, Layers.Flow, Net, Found);
  // The replay tries only listed paths, so crossings are sought on all of them
  // here.
  for (Point At : Crossed.findSelfCrossing(D))
    Found.push_back({"crossing",
                     "a path crosses itself and so cannot be opened alone",
                     At,
                     {}});
}

void mfdc::checkUnlistedPaths(const Design &D, Violations &Found) {
  if (countPaths(D, MaxListedPaths + 1) <= MaxListedPaths || opensEveryPath(D))
    return;
  for (const Stretch &S : Crossings(D).findUnguarded(D, PartSet(D))) {
    const Channel &C = D.Channels[S.On];
    Polyline Points = sample(C.Route, D.Deck.pitch());
    Found.push_back({"missing valve", "nothing shuts off " + D.describe(C),
                     Points[(S.GuardsBegin ? S.Begin : S.End) / D.Deck.pitch()],
                     C.Loc});
  }
}
