//===- DRC.cpp - The design-rule check ------------------------------------===//
//
// Widths and gaps are distances between edges that face each other.
//
//===----------------------------------------------------------------------===//

#include "Analysis/Check/DRC.h"
#include "Support/Diagnostics.h"
#include <set>

using namespace llvm;
using namespace mfdc;

namespace {
struct Edge {
  Point A, B;
  unsigned Shape;

  /// How far P lies to the left, which is the inside.
  double depthOf(Point P) const {
    return 2 * signedArea({A, B, P}) / distance(A, B);
  }
};

/// The outline of one layer.
struct Boundary {
  explicit Boundary(const Region &Area) {
    std::vector<Rect> Rects;
    for (const auto &S : enumerate(Area.shapes()))
      S.value().forEachEdge([&](Point A, Point B) {
        Edges.push_back({A, B, static_cast<unsigned>(S.index())});
        Rects.push_back(Rect::around({A, B}));
      });
    Index = RectIndex(Rects);
  }
  bool comesWithin(Length Distance, Point P) const {
    return any_of(Index.touching(Rect::around(P, Distance)), [&](unsigned I) {
      return distance(P, nearestOnSegment(P, Edges[I].A, Edges[I].B)) <
             static_cast<double>(Distance - Tolerance);
    });
  }

  std::vector<Edge> Edges;
  RectIndex Index;
};
} // namespace

static std::pair<Point, Point> nearestPoints(const Edge &E, const Edge &F) {
  auto Onto = [](Point P, const Edge &Other) {
    return std::pair(P, nearestOnSegment(P, Other.A, Other.B));
  };
  return std::min({Onto(E.A, F), Onto(E.B, F), Onto(F.A, E), Onto(F.B, E)},
                  [](const auto &X, const auto &Y) {
                    return distance(X.first, X.second) <
                           distance(Y.first, Y.second);
                  });
}

/// Side is 1 for edges that face each other through the inside, -1 across a
/// gap.
static bool face(const Edge &E, const Edge &F, double Side) {
  Point U = E.B - E.A, V = F.B - F.A;
  // Edges at a right angle, or nearly, make a corner and not a slot.
  constexpr double LeastOpposition = 0.1;
  if (2 * signedArea({{}, U, rotate(V, 1)}) >
      -LeastOpposition * distance({}, U) * distance({}, V))
    return false;
  auto Sees = [&](const Edge &From, const Edge &To) {
    return std::max(Side * From.depthOf(To.A), Side * From.depthOf(To.B)) > 0;
  };
  return Sees(E, F) && Sees(F, E);
}

static void checkWidthAndSpacing(const Boundary &Outline, Layer L,
                                 const Rules &R, Violations &Found,
                                 bool WithinShapes = true) {
  Length Width = L == Layer::Flow ? R.FlowWidth : R.ControlWidth;
  std::string Name = keyword(L).str();
  std::set<std::pair<std::string, Point>> Seen;
  for (size_t I = 0; I != Outline.Edges.size(); ++I) {
    const Edge &E = Outline.Edges[I];
    for (unsigned J : Outline.Index.touching(
             Rect::around({E.A, E.B}).grown(std::max(Width, R.Spacing)))) {
      const Edge &F = Outline.Edges[J];
      if (J <= I ||
          (E.Shape == F.Shape && (!WithinShapes || E.B == F.A || E.A == F.B)))
        continue;
      auto [P, Q] = nearestPoints(E, F);
      auto Gap = static_cast<Length>(distance(P, Q));
      Point At = (P + Q) / 2;
      auto Report = [&](const std::string &Rule, const std::string &What,
                        Length Least) {
        if (Seen.emplace(Rule, At / (2 * Least)).second)
          Found.push_back({Rule,
                           What + " is " + formatLength(Gap) + " wide, not " +
                               formatLength(Least) + ",",
                           At,
                           {}});
      };
      if (Gap < R.Spacing - Tolerance && (E.Shape != F.Shape || face(E, F, -1)))
        Report("spacing", "a wall in the " + Name + " layer", R.Spacing);
      else if (Gap < Width - Tolerance && E.Shape == F.Shape && face(E, F, 1))
        Report(L == Layer::Flow ? "flow_width" : "control_width",
               "the " + Name + " layer", Width);
    }
  }
}

void mfdc::checkWallsBetweenShapes(const Region &Area, Layer L, Length Least,
                                   Violations &Found) {
  Rules R;
  R.Spacing = Least;
  if (Area.shapes().size() > 1)
    checkWidthAndSpacing(Boundary(Area), L, R, Found, /*WithinShapes=*/false);
}

static void checkPolygons(const Mask &M, Layer L, const Region &Merged,
                          const Rules &R, Violations &Found) {
  double Area = 0;
  for (const Polygon &P : M.polygons(L)) {
    Area += std::abs(signedArea(P));
    if (P.size() < 3 || P.size() > MaxMaskVertices ||
        std::set(P.begin(), P.end()).size() != P.size())
      Found.push_back({"polygon",
                       "an outline has too few, too many or repeated vertices",
                       P.front(),
                       {}});
    Rect Allowed = M.Outline.grown(Tolerance - R.FeatureToEdge);
    auto Outside =
        find_if(P, [&](Point Vertex) { return !Allowed.contains(Vertex); });
    if (Outside != P.end())
      Found.push_back({"feature_to_edge",
                       "a shape is within " + formatLength(R.FeatureToEdge) +
                           " of the die's edge",
                       *Outside,
                       {}});
  }
  if (Area > Merged.area() * (1 + 1e-6))
    Found.push_back({"polygon",
                     "outlines of the " + keyword(L).str() + " layer overlap",
                     {},
                     {}});
}

static void checkPunches(const Mask &M, const MergedLayers &Layers,
                         ArrayRef<Boundary> Outlines, const Rules &R,
                         Violations &Found) {
  for (const Punch &P : M.Punches) {
    auto Report = [&](const char *Rule, const std::string &What) {
      Found.push_back({Rule, "punch " + quote(P.Name) + " " + What, P.At, {}});
    };
    for (auto [L, Outline] : zip(AllLayers, Outlines))
      if (L == P.On &&
          (!Layers[L].shapeAt(P.At) || Outline.comesWithin(R.Pad / 2, P.At)))
        Report("pad", "has no pad of " + formatLength(R.Pad));
      else if (L != P.On && (Layers[L].shapeAt(P.At) ||
                             Outline.comesWithin(R.PunchClearance, P.At)))
        Report("punch_clearance", "is within " +
                                      formatLength(R.PunchClearance) +
                                      " of the other layer");
    if (!M.Outline.grown(-R.PunchToEdge).contains(P.At))
      Report("punch_to_edge",
             "is within " + formatLength(R.PunchToEdge) + " of the die's edge");
    for (const Punch &Other : makeArrayRef(M.Punches.data(), &P))
      if (distance(P.At, Other.At) < static_cast<double>(R.PunchPitch))
        Report("punch_pitch", "is within " + formatLength(R.PunchPitch) +
                                  " of punch " + quote(Other.Name));
  }
}

/// The valves of Above on Below, which a shift of one must not change.
static std::vector<DrawnValve> checkOverlaps(const Region &Below,
                                             const Region &Above,
                                             const Rules &R, Violations &Found,
                                             const Workers &Threads) {
  // As drawn, and then shifted each way.
  constexpr size_t Positions = 5;
  std::vector<DrawnValve> Valves[Positions];
  Violations Faults[Positions];
  Threads.forEach(Positions, [&](size_t I) {
    Valves[I] = findValves(
        Below,
        I == 0 ? Above : Above.shifted(rotate({R.Misalignment, 0}, I - 1)), R,
        Faults[I]);
  });
  append_range(Found, Faults[0]);
  std::string Message = "shifting one layer by " + formatLength(R.Misalignment);
  for (size_t I = 1; I != Positions && Found.empty(); ++I) {
    for (const Violation &V : Faults[I])
      Found.push_back(
          {"misalignment", "after " + Message + ", " + V.Message, V.At, {}});
    if (Faults[I].empty() && Valves[I].size() != Valves[0].size())
      Found.push_back(
          {"misalignment", Message + " changes the number of valves", {}, {}});
  }
  return std::move(Valves[0]);
}

static std::vector<DrawnValve>
checkSelectLayer(const Mask &M, const MergedLayers &Layers, const Rules &R,
                 Violations &Found, const Workers &Threads) {
  Region OverFlow = Layers.Select.intersect(Layers.Flow);
  for (const Shape &S : OverFlow.shapes())
    Found.push_back({"short",
                     "a select line lies over the flow layer",
                     S.Bounds.centre(),
                     {}});
  std::vector<Polygon> Lands;
  for (const Rect &Via : M.Vias)
    Lands.push_back(rectangle(Via.grown(R.Misalignment)));
  for (Layer L : {Layer::Control, Layer::Select})
    if (Region Bare = Region(Lands).subtract(Layers[L]); !Bare.shapes().empty())
      Found.push_back({"misalignment",
                       "a via may miss the " + keyword(L).str() + " layer",
                       Bare.shapes().front().Bounds.centre(),
                       {}});
  return checkOverlaps(Layers.Control, selectLines(M, Layers, R), R, Found,
                       Threads);
}

DrawnValves mfdc::checkRules(const Mask &M, const MergedLayers &Layers,
                             const Rules &R, Violations &Found,
                             const Workers &Threads) {
  std::vector<Boundary> Outlines(std::size(AllLayers), Boundary(Region()));
  std::vector<Violations> OnLayer(Outlines.size());
  Threads.forEach(Outlines.size(), [&](size_t I) {
    Layer L = AllLayers[I];
    checkPolygons(M, L, Layers[L], R, OnLayer[I]);
    Outlines[I] = Boundary(Layers[L]);
    checkWidthAndSpacing(Outlines[I], L, R, OnLayer[I]);
  });
  for (const Violations &Each : OnLayer)
    append_range(Found, Each);
  checkPunches(M, Layers, Outlines, R, Found);
  DrawnValves Valves{
      checkOverlaps(Layers.Flow, Layers.Control, R, Found, Threads), {}};
  if (!M.Select.empty())
    Valves.OnControl = checkSelectLayer(M, Layers, R, Found, Threads);
  return Valves;
}
