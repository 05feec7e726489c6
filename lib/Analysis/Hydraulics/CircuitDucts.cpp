//===- CircuitDucts.cpp - A circuit's flow layer as ducts -----------------===//

#include "Analysis/Hydraulics/CircuitDucts.h"
#include "Analysis/BoxMetrics.h"
#include "Analysis/Fab/Plates.h"
#include "Analysis/Physics/DuctModel.h"
#include "IR/Library/PartSet.h"
#include "llvm/ADT/IntEqClasses.h"
#include "llvm/ADT/Sequence.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

namespace {
struct Strip {
  Polygon Outline;
  /// The ends of its middle line; the same point if it is only a node.
  Point From, To;
  double Width = INFINITY;
  std::string Port = {}, Part = {};
  /// The nodes on it, by their micrometres from From.
  std::map<int64_t, unsigned> Stops = {};
  /// The positions of the valves that lie on it.
  SmallVector<unsigned, 1> Valves = {};

  bool isNode() const { return From == To; }
  int64_t positionOf(Point P) const {
    return std::llround(distance(From, nearestOnSegment(P, From, To)) /
                        Micrometre);
  }
};
} // namespace

/// A and B face each other at one end, and C and D at the other.
static Strip between(Point A, Point B, Point C, Point D) {
  Polygon Outline{A, B, D, C};
  if (signedArea(Outline) < 0)
    std::reverse(Outline.begin(), Outline.end());
  // A taper resists as an even strip of the logarithmic mean of its widths.
  const double First = std::max(1.0, distance(A, B)),
               Last = std::max(1.0, distance(C, D));
  return {Outline, (A + B) / 2, (C + D) / 2,
          std::abs(First - Last) < 10
              ? First
              : (First - Last) / std::log(First / Last)};
}

static void addFigure(const Polygon &P, const std::string &Port,
                      std::vector<Strip> &Into) {
  // An arc runs out along one side, and back along the other.
  auto Across = [&](size_t I) { return distance(P[I], P.rbegin()[I]); };
  bool IsStrip = P.size() % 2 == 0 && Port.empty();
  for (size_t I = 1; IsStrip && I != P.size() / 2; ++I)
    IsStrip = std::abs(Across(I) - Across(0)) < 10;
  // A diamond does so too, in a few tapers.
  constexpr size_t MostTaperCorners = 12;
  const bool Tapers =
      !IsStrip && Port.empty() && P.size() % 2 == 0 &&
      P.size() <= MostTaperCorners &&
      all_of(seq<size_t>(0, P.size() / 2), [&](size_t I) {
        const Point Side = stepTowards(P[I], P.rbegin()[I]);
        return Side == stepTowards(P.front(), P.back()) && !isDiagonal(Side);
      });
  if (IsStrip && P.size() == 4 && distance(P[0], P[1]) < Across(0)) {
    Into.push_back(between(P[0], P[1], P[3], P[2]));
  } else if (IsStrip || Tapers) {
    for (size_t I = 1; I != P.size() / 2; ++I)
      Into.push_back(between(P[I - 1], P.rbegin()[I - 1], P[I], P.rbegin()[I]));
  } else {
    const Point Centre = Rect::around(P).centre();
    Into.push_back({P, Centre, Centre, INFINITY, Port});
  }
}

static std::vector<Strip> stripsOf(AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  std::vector<Strip> All;
  for (ModuleId Id : D.Modules.ids())
    for (Figure F : D.Modules[Id].Black.Figures)
      if (F.isOn(Layer::Flow)) {
        const Module &M = D.Modules[Id];
        const std::string &Part = M.Black.ownerOf(F, M.Name);
        const size_t First = All.size();
        frameOf(M, Analyses.get<PartSet>()[Id]).apply(F.Outline);
        addFigure(F.Outline, F.isPunch() ? M.Black.nameOf(F, M.Name) : "", All);
        for (Strip &Own : drop_begin(All, First))
          Own.Part = Part;
      }
  const BoxChannels &Routed = Analyses.get<BoxChannels>();
  std::map<ModuleId, Point> Joints;
  auto AddRun = [&](Point A, Point B, Length Width) {
    const Point Side = rotate(stepTowards(A, B), 1) * (Width / 2);
    if (A != B)
      All.push_back(between(A - Side, A + Side, B - Side, B + Side));
  };
  for (auto [C, Line, Width] : zip(D.Channels, Routed.Lines, Routed.Widths)) {
    if (C.On != Layer::Flow)
      continue;
    for (auto [A, B] : zip(Line, drop_begin(Line)))
      AddRun(A, B, Width);
    for (auto [End, At] : {std::pair(C.From.Node, Line.front()),
                           std::pair(C.To.Node, Line.back())})
      if (D.Modules[End].isJunction())
        AddRun(Joints.try_emplace(End, At).first->second, At, Width);
  }
  return All;
}

/// What lies inside a convex outline, or within a few nanometres of it.
static Polygon clipTo(Polygon Subject, const Polygon &Convex) {
  constexpr double Reach = 20;
  for (size_t I = 0; I != Convex.size() && !Subject.empty(); ++I) {
    const Point A = Convex[I], Way = Convex[(I + 1) % Convex.size()] - A;
    if (Way == Point())
      continue;
    auto Depth = [&](Point P) {
      return Reach +
             (static_cast<double>(Way.X) * static_cast<double>(P.Y - A.Y) -
              static_cast<double>(Way.Y) * static_cast<double>(P.X - A.X)) /
                 distance(Way, {});
    };
    Polygon Kept;
    for (size_t K = 0; K != Subject.size(); ++K) {
      const Point P = Subject[K], Q = Subject[(K + 1) % Subject.size()];
      if (Depth(P) >= 0)
        Kept.push_back(P);
      if (const double Part = Depth(P) / (Depth(P) - Depth(Q));
          (Depth(P) >= 0) != (Depth(Q) >= 0))
        Kept.push_back(
            P + Point{std::llround(static_cast<double>(Q.X - P.X) * Part),
                      std::llround(static_cast<double>(Q.Y - P.Y) * Part)});
    }
    Subject = std::move(Kept);
  }
  return Subject;
}

/// Where two strips are joined. A narrow one ends where it enters a wide one.
static SmallVector<Point, 2> jointsOf(const Strip &Narrow, const Strip &Wide) {
  const Polygon Overlap = clipTo(Wide.Outline, Narrow.Outline);
  if (Overlap.empty())
    return {};
  if (Narrow.isNode() || Wide.Width < 1.01 * Narrow.Width)
    return {Rect::around(Overlap).centre()};
  auto [First, Last] = std::minmax_element(
      Overlap.begin(), Overlap.end(), [&](Point A, Point B) {
        return Narrow.positionOf(A) < Narrow.positionOf(B);
      });
  return {nearestOnSegment(*First, Narrow.From, Narrow.To),
          nearestOnSegment(*Last, Narrow.From, Narrow.To)};
}

CircuitDucts::CircuitDucts(AnalysisManager &Analyses,
                           ArrayRef<Point> ClosedValves) {
  const Design &D = Analyses.design();
  std::vector<Strip> All = stripsOf(Analyses);
  const RectIndex Index(SmallVector<Rect>(map_range(
      All, [](const Strip &S) { return Rect::around(S.Outline).grown(20); })));
  for (unsigned V = 0; V != ClosedValves.size(); ++V)
    for (unsigned S : Index.touching(Rect::around(ClosedValves[V])))
      if (!clipTo(rectangle(Rect::around(ClosedValves[V], 1)), All[S].Outline)
               .empty())
        All[S].Valves.push_back(V);
  IntEqClasses Joined;
  auto NodeOn = [&](Strip &S, Point At) {
    auto [It, IsNew] =
        S.Stops.try_emplace(S.isNode() ? 0 : S.positionOf(At), Nodes);
    Joined.grow(Nodes += IsNew);
    return It->second;
  };
  DuctModel Model(D.Deck);
  const Profile Roof = roundsFlowLayer(D) ? Profile::Rounded : Profile::Flat;
  auto DuctOf = [&](unsigned From, unsigned To, double Width,
                    int64_t Micrometres) {
    const DuctModel::PerMetre Own = Model.of(Width * 1e-9, Roof);
    const double Metres = static_cast<double>(Micrometres) * 1e-6;
    return Duct{From, To, Metres * Own.Resistance, Metres * Own.Volume};
  };
  auto Join = [&](Strip &Narrow, Strip &Wide, Point At) {
    const unsigned From = NodeOn(Narrow, At), To = NodeOn(Wide, At);
    const double Width = Narrow.isNode() ? D.Deck.FlowWidth : Narrow.Width;
    SmallVector<unsigned, 1> Over;
    for (const Strip *S : {&Narrow, &Wide})
      copy_if(S->Valves, std::back_inserter(Over), [&](unsigned V) {
        return S->isNode() || distance(ClosedValves[V], At) < Width / 2;
      });
    if (Over.empty())
      Joined.join(From, To);
    else
      Gates.push_back({DuctOf(From, To, Width, 1), Over});
  };
  for (unsigned A = 0; A != All.size(); ++A) {
    if (!All[A].Port.empty())
      Ports[All[A].Port] = NodeOn(All[A], {});
    for (unsigned B : Index.touching(Rect::around(All[A].Outline).grown(20)))
      if (std::pair(All[A].Width, A) < std::pair(All[B].Width, B))
        for (Point At : jointsOf(All[A], All[B]))
          Join(All[A], All[B], At);
  }
  Joined.compress();
  Nodes = Joined.getNumClasses();
  for (unsigned &Node : make_second_range(Ports))
    Node = Joined[Node];
  for (Gate &G : Gates)
    std::tie(G.Way.A, G.Way.B) = std::pair(Joined[G.Way.A], Joined[G.Way.B]);
  for (const Strip &S : All) {
    Piece &Own = Pieces.emplace_back(Piece{S.Outline, S.Part, {}});
    for (unsigned Node : make_second_range(S.Stops))
      Own.Nodes.push_back(Joined[Node]);
    for (auto [From, To] :
         zip(S.Stops, drop_begin(S.Stops, !S.Stops.empty()))) {
      Gate G{DuctOf(Joined[From.second], Joined[To.second], S.Width,
                    To.first - From.first),
             {}};
      for (unsigned V : S.Valves)
        if (const int64_t At = S.positionOf(ClosedValves[V]);
            From.first <= At && At <= To.first)
          G.Valves.push_back(V);
      if (!G.Valves.empty())
        Gates.push_back(std::move(G));
      else if (G.Way.A != G.Way.B)
        Ducts.push_back(G.Way);
    }
  }
  erase_if(Gates, [](const Gate &G) { return G.Way.A == G.Way.B; });
}
