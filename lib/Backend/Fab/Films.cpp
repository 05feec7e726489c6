//===- Films.cpp - The masks of a die or a wafer --------------------------===//

#include "Backend/Fab/Films.h"
#include "Analysis/Fab/TestPiece.h"
#include "Analysis/Fab/Wafer.h"
#include "Backend/Fab/Repeats.h"
#include "Support/Lettering.h"

using namespace llvm;
using namespace mfdc;

static void draw(const Region &Area, const Projection &Project, Point At,
                 Drawing &Picture) {
  std::vector<Shape> Shapes = Area.shapes();
  for (Shape &S : Shapes) {
    transform(S.Outer, S.Outer.begin(), Project);
    for (Polygon &Hole : S.Holes)
      transform(Hole, Hole.begin(), Project);
    S.Bounds = Rect::around(S.Outer);
  }
  // Cutting comes last, so that the pieces still abut.
  for (Polygon &Piece :
       Region::fromShapes(std::move(Shapes)).fracture(MaxMaskVertices)) {
    Transform{Project(At)}.apply(Piece);
    Picture.Extent.include(Rect::around(Piece));
    Picture.Layers.front().Outlines.push_back(std::move(Piece));
  }
}

static Error placeDies(MaskOrder &Order, Length Wafer,
                       ArrayRef<unsigned> Copies) {
  const Design &First = Order.Designs.front().Analyses->design();
  std::vector<Point> Sizes;
  for (auto [Own, Count] : zip(Order.Designs, Copies))
    Sizes.insert(Sizes.end(), Count, *Own.Analyses->design().Die);
  std::vector<Point> Corners =
      Wafer == 0      ? std::vector{Point() - *First.Die / 2}
      : Sizes.empty() ? stepDies(*First.Die, Wafer, Order.Deck)
                      : packDies(Sizes, Wafer, Order.Deck);
  if (Corners.empty())
    return errorAt(First.Loc,
                   (Sizes.size() > 1
                        ? "these " + std::to_string(Sizes.size()) + " dies do"
                        : "a die of " + formatPoint(*First.Die) + " does") +
                       " not fit on a wafer of " + formatLength(Wafer));
  ArrayRef<Point> Left = Corners;
  for (auto [Own, Count] : zip(Order.Designs, Copies)) {
    Own.Corners = Count == 0 ? Left : Left.take_front(Count);
    Left = Left.drop_front(Own.Corners.size());
    for (Point Corner : Own.Corners)
      Order.Dies.push_back({Corner, Corner + *Own.Analyses->design().Die});
  }
  return Error::success();
}

/// Each design's order of plates is kept.
static void gatherFilms(MaskOrder &Order) {
  std::vector<Film> &Films = Order.Films;
  for (const OrderedDesign &Own : Order.Designs) {
    auto Next = Films.begin();
    for (const FabPlate &P : Own.Plates) {
      auto Same =
          find_if(Films, [&](const Film &F) { return F.Kind->Name == P.Name; });
      if (Same == Films.end())
        Same = Films.insert(
            Next,
            {&P, {}, {P.Name, {}, {{StringRef(P.Name).upper(), 7, 1, {}}}}});
      Same->Plates.push_back(&P);
      Next = Same + 1;
    }
  }
}

/// In the free band along the left edge of each die.
static void numberDies(const MaskOrder &Order, const Projection &Project,
                       Drawing &Picture) {
  const Length Band = Order.Deck.FeatureToEdge,
               Pen = std::max(Order.Deck.ControlWidth, Band / 18);
  for (const auto &Die : enumerate(Order.Dies)) {
    const std::string Number = std::to_string(Die.index() + 1);
    const Rect Size = letteringRect(Number, Pen);
    std::vector<Polygon> Outlines = letter(Number, Pen);
    for (Polygon &Outline : Outlines)
      Transform{{(Band + Size.height()) / 2,
                 (Die.value().height() - Size.width()) / 2},
                1}
          .apply(Outline);
    draw(Region(Outlines), Project, Die.value().Low, Picture);
  }
}

/// The wafer and the title do not shrink, and lie outside the resist.
static void frameWafer(const MaskOrder &Order, const OutputOptions &Options,
                       Film &F) {
  constexpr Length Pen = 200 * Micrometre;
  Projection TrueSize(*F.Kind, Order.Deck);
  TrueSize.Scale = 1000;
  draw(waferOutline(Options.Wafer), TrueSize, {}, F.Picture);
  const std::string &Name = Order.Designs.front().Analyses->design().Name,
                    Tail = " REV " + Options.Revision + " " + F.Kind->Name;
  StringRef Head = canLetter(Name) ? StringRef(Name) : "CHIP";
  while (!Head.empty() &&
         letteringRect(Head.str() + Tail, Pen).width() > Options.Wafer)
    Head = Head.drop_back();
  const Rect Size = letteringRect(Head.str() + Tail, Pen);
  draw(Region(letter(Head.str() + Tail, Pen)), TrueSize,
       {-Size.width() / 2, -Options.Wafer / 2 - Size.height() - Millimetre},
       F.Picture);
}

static void drawFilm(const MaskOrder &Order, const OutputOptions &Options,
                     Film &F) {
  const Projection Project(*F.Kind, Order.Deck);
  const Drawing Blank = F.Picture;
  for (const auto &Own : enumerate(Order.Designs))
    for (const FabPlate &P : Own.value().Plates) {
      if (P.Name != F.Kind->Name)
        continue;
      if (Options.Wafer == 0) {
        draw(P.Area, Project, Own.value().Corners.front(), F.Picture);
        continue;
      }
      Drawing &Cell = F.Picture.Cells.emplace_back(Blank);
      Cell.Name = "die" + std::to_string(Own.index() + 1) + "_" +
                  Own.value().Analyses->design().Name;
      draw(P.Area, Project, {}, Cell);
      std::vector<Rect> Tiles = tilesOf(*Own.value().Analyses);
      for (Rect &Tile : Tiles)
        Tile = Rect::around({Project(Tile.Low), Project(Tile.High)});
      extractRepeats(Cell, Tiles);
      for (Point Corner : Own.value().Corners)
        F.Picture.Extent.include(
            Transform{Cell.Places.emplace_back(Project(Corner))}(Cell.Extent));
    }
  if (Order.TestAt)
    draw(testPieceOn(*F.Kind, Order.Deck), Project, *Order.TestAt, F.Picture);
  // A mill would cut what a film only shows.
  if (Options.Wafer == 0 || Order.Deck.process() == Process::Membrane)
    return;
  if (&F == Order.Films.data())
    numberDies(Order, Project, F.Picture);
  frameWafer(Order, Options, F);
}

Error mfdc::drawFilms(MaskOrder &Order, const OutputOptions &Options,
                      ArrayRef<unsigned> Copies) {
  if (Error E = placeDies(Order, Options.Wafer, Copies))
    return E;
  for (OrderedDesign &Own : Order.Designs)
    Own.Labels = addMarks(*Own.Analyses, Own.Plates);
  gatherFilms(Order);
  Order.HasValves =
      Order.Deck.isSilicone() && any_of(Order.Films, [](const Film &F) {
        return F.Kind->Side == Layer::Control;
      });
  if (Order.HasValves && !Order.Designs.front().Analyses->design().isCircuit())
    Order.TestAt = placeTestPiece(Order.Dies, Options.Wafer, Order.Deck);
  for (Film &F : Order.Films)
    drawFilm(Order, Options, F);
  return Error::success();
}
