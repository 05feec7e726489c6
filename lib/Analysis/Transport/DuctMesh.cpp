//===- DuctMesh.cpp - The drawn flow layer as short ducts -----------------===//

#include "Analysis/Transport/DuctMesh.h"
#include "Analysis/Physics/DuctModel.h"
#include "llvm/ADT/Sequence.h"
#include <array>
#include <cmath>

using namespace llvm;
using namespace mfdc;

/// In channel widths: the longest cut across a channel, and the longest cell.
constexpr double LongestCut = 1.5, LongestCell = 6;
/// A stream reaches into a branch for a few widths, so the first cells there
/// are one width long.
constexpr int FineCells = 2;
/// A cut takes out a sliver this thick on each side, and is probed beyond it.
constexpr Length Sliver = 2 * Tolerance, Probe = 10 * Tolerance;

namespace {
struct Cut {
  Point From, To;

  Point middle() const { return (From + To) / 2; }
  /// The offset to a point this far to the left of the cut.
  Point aside(Length By) const {
    return rotate(To - From, 1) * By / std::llround(distance(From, To));
  }
};

/// What lies between cuts and valves.
struct Face {
  /// Each opening's middle and width.
  SmallVector<std::pair<Point, double>, 2> Openings;
  /// The duct's cells, from its first opening to its second.
  unsigned First = 0, Last = 0;
  bool IsPad = false;
};

/// A face, and a position in its openings.
using Opening = std::pair<unsigned, unsigned>;

class MeshBuilder {
public:
  MeshBuilder(AnalysisManager &Analyses, DuctMesh &Mesh)
      : R(Analyses.design().Deck), M(Analyses.get<Mask>()),
        Drawn(Analyses.get<DrawnNetwork>()), Mesh(Mesh), Deep(M.Deep),
        Width(toMicrometres(R.FlowWidth)) {}
  void build();

private:
  std::optional<Opening> open(Point Inside, Point Middle, double Across);
  unsigned addCell(double Area, double Length, bool IsDeep, unsigned Piece,
                   const Rect &Bounds);
  void addCells(unsigned Index, const std::array<bool, 2> &EndsAtJunction);
  unsigned cellAt(Opening O) const {
    return O.second == 0 ? Faces[O.first].First : Faces[O.first].Last;
  }
  unsigned link(unsigned A, unsigned B, double Across);
  void cutAtSteps(std::vector<Cut> &Cuts) const;

  const Rules &R;
  const Mask &M;
  const DrawnNetwork &Drawn;
  DuctMesh &Mesh;
  Region Deep, Outlines;
  double Width;
  std::vector<Face> Faces;
  DuctModel Model{R};
};
} // namespace

static double cross(Point A, Point B) {
  return static_cast<double>(A.X) * static_cast<double>(B.Y) -
         static_cast<double>(A.Y) * static_cast<double>(B.X);
}

/// How far along the first, as a part of it, two cuts or edges meet.
static std::optional<double> meet(const Cut &X, const Cut &Y, double Margin) {
  const Point Way = X.To - X.From, Other = Y.To - Y.From, Gap = Y.From - X.From;
  const double Turn = cross(Way, Other);
  if (Turn == 0)
    return std::nullopt;
  const double Along = cross(Gap, Other) / Turn,
               Across = cross(Gap, Way) / Turn;
  constexpr double Start = 1e-3;
  if (Along < Start || Along > 1 - Margin || Across < Margin ||
      Across > 1 - Margin)
    return std::nullopt;
  return Along;
}

/// Cuts from each inner corner, at right angles to its edges, to the wall
/// opposite.
static std::vector<Cut> cutsOf(const Shape &Piece, Length Longest) {
  std::vector<Cut> Edges, Cuts;
  std::vector<Rect> Bounds;
  Piece.forEachEdge([&](Point A, Point B) {
    Edges.push_back({A, B});
    Bounds.push_back(Rect::around({A, B}));
  });
  const RectIndex Index(Bounds);
  auto Shoot = [&](Point From, const Cut &Edge) {
    Cut Ray{From, From + Edge.aside(Longest)};
    double Nearest = INFINITY;
    for (unsigned I : Index.touching(Rect::around({Ray.From, Ray.To})))
      Nearest =
          std::min(Nearest, meet(Ray, Edges[I], -1e-9).value_or(INFINITY));
    if (!std::isfinite(Nearest))
      return;
    Ray.To =
        From + Edge.aside(std::llround(Nearest * static_cast<double>(Longest)));
    if (none_of(Cuts, [&](const Cut &Old) {
          return chebyshev(Old.middle(), Ray.middle()) < Longest &&
                 (chebyshev(Old.middle(), Ray.middle()) < Longest / 10 ||
                  meet(Ray, Old, 1e-3));
        }))
      Cuts.push_back(Ray);
  };
  auto Visit = [&](const Polygon &Outline) {
    for (size_t I = 0; I != Outline.size(); ++I) {
      const Point Here = Outline[I];
      const Cut In{Outline[(I + Outline.size() - 1) % Outline.size()], Here},
          Out{Here, Outline[(I + 1) % Outline.size()]};
      if (cross(In.To - In.From, Out.To - Out.From) >= 0)
        continue;
      for (const Cut &Edge : {In, Out})
        if (chebyshev(Edge.From, Edge.To) > Probe)
          Shoot(Here, Edge);
    }
  };
  Visit(Piece.Outer);
  for_each(Piece.Holes, Visit);
  return Cuts;
}

static Polygon sliverOf(const Cut &C) {
  const Point Side = C.aside(Sliver), Ahead = rotate(Side, 3);
  return {C.From - Ahead - Side, C.To + Ahead - Side, C.To + Ahead + Side,
          C.From - Ahead + Side};
}

std::optional<Opening> MeshBuilder::open(Point Inside, Point Middle,
                                         double Across) {
  std::optional<unsigned> F = Outlines.shapeAt(Inside);
  if (!F)
    return std::nullopt;
  Faces[*F].Openings.emplace_back(Middle, Across);
  return Opening(*F, Faces[*F].Openings.size() - 1);
}

unsigned MeshBuilder::addCell(double Area, double Length, bool IsDeep,
                              unsigned Piece, const Rect &Bounds) {
  constexpr double Metres = 1e-6;
  const double Across = std::max(1.0, std::round(Area / Length));
  const double PerLength =
      Model.of(Across * Metres, IsDeep ? Profile::Deep : Model.channel())
          .Resistance *
      std::pow(Metres, 4);
  Mesh.Cells.push_back(
      {Area, Length, PerLength * Length, IsDeep, Piece, Bounds});
  return Mesh.Cells.size() - 1;
}

unsigned MeshBuilder::link(unsigned A, unsigned B, double Across) {
  for (unsigned End : {A, B})
    Mesh.Cells[End].Links.push_back(Mesh.Links.size());
  Mesh.Links.push_back({A, B, Across});
  return Mesh.Links.size() - 1;
}

void MeshBuilder::addCells(unsigned Index,
                           const std::array<bool, 2> &EndsAtJunction) {
  Face &F = Faces[Index];
  const Shape &Outline = Outlines.shapes()[Index];
  const double Area = Outline.area() / (Micrometre * Micrometre);
  Point Inside = Outline.Bounds.centre();
  if (!Outline.contains(Inside) && !F.Openings.empty())
    Inside = F.Openings.front().first;
  const bool IsDeep = Deep.shapeAt(Inside).has_value();
  const unsigned Piece = Drawn.Net.Pieces.shapeAt(Inside).value_or(0);
  F.First = Mesh.Cells.size();
  if (F.Openings.size() != 2) {
    F.Last = addCell(Area, std::sqrt(Area), IsDeep, Piece, Outline.Bounds);
    return;
  }
  // A channel may bend between its openings, and a chamber is wider than they.
  const double Whole =
      IsDeep
          ? std::max(1.0, distance(F.Openings[0].first, F.Openings[1].first) /
                              Micrometre)
          : 2 * Area / (F.Openings[0].second + F.Openings[1].second);
  double Left = Whole;
  int Fine[2] = {0, 0};
  for (int Round = 0; Round != FineCells; ++Round)
    for (int End : {0, 1})
      if (EndsAtJunction[End] && Left > 1.5 * Width) {
        ++Fine[End];
        Left -= Width;
      }
  const int Coarse = static_cast<int>(std::ceil(Left / (LongestCell * Width)));
  auto Across = [&](double Along) {
    const auto [From, To] = std::pair(F.Openings[0].first, F.Openings[1].first);
    const Point At = From + (To - From) * std::llround(Along) /
                                std::max(1LL, std::llround(Whole));
    return Rect::around(At, R.FlowWidth / 2);
  };
  double Along = 0;
  for (int I = -Fine[0]; I != Coarse + Fine[1]; ++I) {
    const double Length = I < 0 || I >= Coarse ? Width : Left / Coarse;
    Rect Bounds = Across(Along);
    Bounds.include(Across(Along += Length));
    F.Last = addCell(
        Area * Length / Whole, Length, IsDeep, Piece,
        {Outline.Bounds.clamp(Bounds.Low), Outline.Bounds.clamp(Bounds.High)});
    if (F.Last != F.First)
      link(F.Last - 1, F.Last, Area / Whole);
  }
}

/// A cell has one height, so a channel is also cut wherever it becomes deep.
void MeshBuilder::cutAtSteps(std::vector<Cut> &Cuts) const {
  const RectIndex Index(SmallVector<Rect>(map_range(
      Cuts, [](const Cut &C) { return Rect::around(C.middle(), Probe); })));
  for (auto [A, B] : stepsOf(Deep, Drawn.Net.Pieces, R))
    if (Index.touching(Rect::around((A + B) / 2, Probe)).empty())
      Cuts.push_back({A, B});
}

void MeshBuilder::build() {
  const Network &Net = Drawn.Net;
  std::vector<Cut> Cuts;
  std::vector<Polygon> Slivers;
  for (const Shape &Piece : Net.Pieces.shapes())
    append_range(Cuts,
                 cutsOf(Piece, std::llround(LongestCut * Width) * Micrometre));
  cutAtSteps(Cuts);
  transform(Cuts, std::back_inserter(Slivers), sliverOf);
  Outlines = Net.Pieces.subtract(Region(Slivers));
  Faces.resize(Outlines.shapes().size());

  for (auto [Hole, Piece] : zip(M.Punches, Net.PunchPiece))
    if (Hole.On == Layer::Flow) {
      Face &Pad = Faces[*Outlines.shapeAt(Hole.At)];
      Pad.IsPad = true;
      Pad.First = Pad.Last = Mesh.Cells.size();
      Mesh.Cells.push_back({0, Width, 0, false, Piece, {Hole.At, Hole.At}});
      Mesh.Ports.push_back(Hole.Name);
    }
  std::vector<std::tuple<Opening, Opening, double>> Joins;
  for (const Cut &C : Cuts) {
    const double Across = distance(C.From, C.To) / Micrometre;
    auto Left = open(C.middle() + C.aside(Probe), C.middle(), Across),
         Right = open(C.middle() - C.aside(Probe), C.middle(), Across);
    if (Left && Right && Left->first != Right->first)
      Joins.emplace_back(*Left, *Right, Across);
  }
  std::vector<std::tuple<Opening, unsigned, double>> Seats;
  for (auto [Valve, Gate] : zip(Drawn.Valves.OnFlow, Net.Gates)) {
    const double Area = Valve.Area.area() / (Micrometre * Micrometre),
                 Length = distance(Valve.Sides[0], Valve.Sides[1]) / Micrometre;
    unsigned Halves[2];
    for (int I : {0, 1}) {
      Halves[I] =
          addCell(Area / 2, Length / 2, false, Gate.Sides[I], Gate.Bounds);
      if (auto Seat = open(Valve.Sides[I], Valve.Sides[I], Area / Length))
        Seats.emplace_back(*Seat, Halves[I], Area / Length);
    }
    Mesh.GateWays.push_back(Valve.Sides[1] - Valve.Sides[0]);
    Mesh.GateLinks.push_back(link(Halves[0], Halves[1], Area / Length));
  }

  std::vector<std::array<bool, 2>> EndsAtJunction(Faces.size(), {false, false});
  for (const auto &[A, B, Across] : Joins)
    for (auto [Own, Other] : {std::pair(A, B), std::pair(B, A)})
      if (Own.second < 2)
        EndsAtJunction[Own.first][Own.second] =
            Faces[Other.first].Openings.size() > 2;
  for (unsigned F = 0; F != Faces.size(); ++F)
    if (!Faces[F].IsPad)
      addCells(F, EndsAtJunction[F]);
  for (const auto &[A, B, Across] : Joins)
    link(cellAt(A), cellAt(B), Across);
  for (const auto &[Seat, Half, Across] : Seats)
    link(cellAt(Seat), Half, Across);

  for (const MaskSite &S : M.Sites) {
    // The middle of a site may lie on a cut.
    std::optional<unsigned> F = Outlines.shapeAt(S.Bounds.centre());
    const Face &Own = Faces[F ? *F
                              : *Outlines.shapeAt(S.Bounds.centre() +
                                                  Point{Probe, 2 * Probe})];
    append_range(Mesh.SiteCells[S.Id], seq(Own.First, Own.Last + 1));
  }
}

DuctMesh::DuctMesh(AnalysisManager &Analyses) {
  MeshBuilder(Analyses, *this).build();
}
