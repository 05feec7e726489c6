//===- PunchRows.cpp - Punch sites in straight rows -----------------------===//
//
// A frame is a rectangle that holds the centres of all punches, so the die is a
// fixed margin larger. The rows run along the smallest frame that has enough.
//
//===----------------------------------------------------------------------===//

#include "Analysis/PortRows.h"
#include "Passes/Control/PunchSites.h"
#include "Passes/Solvers/Raster.h"

using namespace llvm;
using namespace mfdc;

/// A shorter row would look like punches in no order.
constexpr size_t ShortestRow = 3;
/// Beyond this aspect a die is hard to handle, whatever its area.
constexpr double LongestAspect = 2.5;

namespace {
/// All coordinates are in tracks.
class RowPlanner {
public:
  RowPlanner(const Design &D, const PartSet &Parts, size_t Count,
             Length Margin);
  PunchSites plan() const;

private:
  bool fits(Point Site, ArrayRef<Point> Chosen) const;
  /// The rows along a frame's sides, and a second row inside each.
  PunchSites rowsOn(const Rect &Frame) const;
  double costOf(const Rect &Frame) const;

  size_t Count;
  Length Pitch, Apart, Pad, Margin;
  /// Around all that is drawn, the same with the room that a pad needs, and
  /// where the sites leave no room for a punch.
  Rect Layout, Crowded, Window;
  /// The frame that the die has without control punches.
  Rect Least;
  Raster Barred;
};
} // namespace

RowPlanner::RowPlanner(const Design &D, const PartSet &Parts, size_t Count,
                       Length Margin)
    : Count(Count), Pitch(D.pitch()), Apart(D.Deck.punchTracks()),
      Pad(D.Deck.padTracks()), Margin(Margin), Layout([&] {
        const Rect Area = occupiedArea(D, Parts);
        return Rect{Area.Low / Pitch, Area.High / Pitch};
      }()),
      Crowded(Layout.grown(Pad + Margin + 1)),
      Barred(Layout.grown(2 * Apart + Margin)) {
  if (Rect Sites = windowOf(D, Parts); !Sites.isEmpty()) {
    Sites = Sites.grown(SiteClearance);
    Window =
        Rect{{-divideUp(-Sites.Low.X, Pitch), -divideUp(-Sites.Low.Y, Pitch)},
             {divideUp(Sites.High.X, Pitch), divideUp(Sites.High.Y, Pitch)}}
            .grown(-1);
  }
  const ControlGrid G(D, Parts,
                      occupiedArea(D, Parts).grown(ValveLead * Pitch));
  G.forEachIn(G.area(), [&](GridCell C) {
    if (G.isTaken(C) || !G.isFree(C))
      Barred.set(Rect::around(G.point(C) / Pitch, Pad + Margin + G.isTaken(C)));
  });
  Least = Layout.grown(Margin +
                       (D.Deck.FeatureToEdge - D.Deck.PunchToEdge) / Pitch);
  for (const Module &M : D.Modules)
    if (M.isPort()) {
      // Half a pitch more sets the control punches apart from the flow ports.
      Barred.set(Rect::around(M.Place->Offset / Pitch, Apart * 3 / 2 - 1));
      Least.include(M.Place->Offset / Pitch);
    }
  // Lines run the length of a strip of tiers, so both sides are offered a row.
  if (D.PlacedBy == PlacerKind::Tiers)
    for (Length Y : {Crowded.Low.Y - 1, Crowded.High.Y + 1})
      Least.include(Point{Least.Low.X, Y});
  for (const ControlNet &Net : D.Controls)
    if (Net.Punch)
      Barred.set(Rect::around(*Net.Punch / Pitch, Apart - 1));
}

bool RowPlanner::fits(Point Site, ArrayRef<Point> Chosen) const {
  return !Window.contains(Site) &&
         (!Layout.grown(2 * Apart + Margin).contains(Site) ||
          Barred.firstClear(Site, Site)) &&
         none_of(Chosen,
                 [&](Point Other) { return chebyshev(Site, Other) < Apart; });
}

PunchSites RowPlanner::rowsOn(const Rect &Frame) const {
  Polyline Taken;
  // The sites of each side's rows, the inner first, since its tubes go in
  // first.
  std::vector<Polyline> Sides[4];
  auto Fill = [&](std::vector<Polyline> &Rows, Point From, Point To) {
    ptrdiff_t Added = 0;
    const Point Step = stepTowards(From, To), Stride = Step * Apart;
    const Rect Line = Rect::around({From, To});
    for (Point At = From; From != To && Line.contains(At); At = At + Step) {
      size_t Size = 0;
      for (Point Next = At; Line.contains(Next) && fits(Next, Taken);
           Next = Next + Stride)
        ++Size;
      if (Size < std::min(ShortestRow, Count))
        continue;
      Polyline &Row = *Rows.emplace(std::next(Rows.begin(), Added++));
      for (; Size != 0; --Size, At = At + Stride) {
        Row.push_back(At);
        Taken.push_back(At);
      }
    }
  };
  // Each row reads from the left or from the top.
  for (Rect Ring : {Frame, Frame.grown(-Apart - Margin / 2)}) {
    if (Ring.isEmpty() || Taken.size() >= Count + Count / 4)
      break;
    const Point TopLeft{Ring.Low.X, Ring.High.Y},
        BottomRight{Ring.High.X, Ring.Low.Y};
    Fill(Sides[0], TopLeft, Ring.High);
    Fill(Sides[1], Ring.Low, BottomRight);
    Fill(Sides[2], TopLeft, Ring.Low);
    Fill(Sides[3], Ring.High, BottomRight);
  }
  PunchSites Sites;
  for (ArrayRef<Polyline> Rows : Sides)
    for (const Polyline &Row : Rows) {
      Sites.Rows.push_back(Row.size());
      for (Point Site : Row)
        Sites.Centres.push_back(Site * Pitch);
    }
  Sites.Frame = {Frame.Low * Pitch, Frame.High * Pitch};
  return Sites;
}

double RowPlanner::costOf(const Rect &Frame) const {
  const Rect Die = Frame.grown(Apart);
  const double Aspect =
      static_cast<double>(std::max(Die.width(), Die.height())) /
      static_cast<double>(std::min(Die.width(), Die.height()));
  return Die.area() * std::max(1.0, Aspect / LongestAspect);
}

PunchSites RowPlanner::plan() const {
  // Each side stays where it is, or moves out until a row is clear of the
  // window, or of everything, or until two rows are.
  Rect ByWindow = Least, ByAll = Least;
  if (!Window.isEmpty())
    ByWindow.include(Window.grown(1));
  ByAll.include(Crowded.grown(1));
  ByAll.include(ByWindow);
  for (Length Extra = 0;; Extra += Apart) {
    const Rect Choices[] = {Least, ByWindow, ByAll,
                            ByWindow.grown(Apart + Margin / 2 + Extra),
                            ByAll.grown(Apart + Margin / 2 + Extra)};
    std::map<std::tuple<double, Point, Point>, Rect> Frames;
    for (const Rect &Left : Choices)
      for (const Rect &Bottom : Choices)
        for (const Rect &Right : Choices)
          for (const Rect &Top : Choices) {
            const Rect Frame{{Left.Low.X, Bottom.Low.Y},
                             {Right.High.X, Top.High.Y}};
            Frames.try_emplace({costOf(Frame), Frame.Low, Frame.High}, Frame);
          }
    for (const Rect &Frame : make_second_range(Frames))
      if (PunchSites Sites = rowsOn(Frame); Sites.Centres.size() >= Count)
        return Sites;
  }
}

PunchSites mfdc::rowPunchSites(const Design &D, const PartSet &Parts,
                               size_t Count, Length Margin) {
  return RowPlanner(D, Parts, Count, Margin).plan();
}

PunchSites mfdc::closeRanks(const PunchSites &Sites, ArrayRef<Point> Used) {
  PunchSites Closed{{}, Sites.Frame, {}};
  ArrayRef<Point> Left = Sites.Centres;
  for (size_t Size : Sites.Rows) {
    size_t Count = 0, Sum = 0;
    for (size_t I = 0; I != Size; ++I)
      if (is_contained(Used, Left[I]))
        Sum += I - Count++;
    if (Count != 0) {
      append_range(Closed.Centres,
                   Left.slice((Sum + Count / 2) / Count, Count));
      Closed.Rows.push_back(Count);
    }
    Left = Left.drop_front(Size);
  }
  return Closed;
}
