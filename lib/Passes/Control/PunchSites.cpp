//===- PunchSites.cpp - Where control inlets could be punched -------------===//

#include "Passes/Control/PunchSites.h"
#include "Analysis/ConstraintCheck.h"
#include "Passes/Solvers/Raster.h"

using namespace llvm;
using namespace mfdc;

namespace {
class SitePacker {
public:
  SitePacker(const Design &D, const PartSet &Parts, Length Margin,
             ArrayRef<Point> Taken = {});

  /// Fills Frame from its edge inwards, where a site adds the least area.
  std::vector<Point> pack(const Rect &Frame,
                          Length MostDepth = MaxCoordinate) const;
  Rect fit(size_t Count) const;

private:
  double areaWith(const Rect &Frame) const;
  /// The grid points in B.
  Rect inTracks(const Rect &B) const {
    auto Up = [&](Point P) {
      return Point{divideUp(P.X, Pitch), divideUp(P.Y, Pitch)};
    };
    return B.isEmpty() ? B : Rect{Up(B.Low), Point() - Up(Point() - B.High)};
  }

  Length Pitch, Apart, Pad;
  /// Without and with the sites that are taken.
  Rect Layout, Core;
  ControlGrid G;
  Raster Barred;
  Rect Limits;
  ArrayRef<Constraints::Clearing> Clearings;
};
} // namespace

static Rect withPads(Rect Area, ArrayRef<Point> Centres, Length Pad) {
  for (Point Centre : Centres)
    Area.include(Rect::around(Centre, Pad));
  return Area;
}

SitePacker::SitePacker(const Design &D, const PartSet &Parts, Length Margin,
                       ArrayRef<Point> Taken)
    : Pitch(D.Deck.pitch()), Apart((D.Deck.punchTracks() + Margin) * Pitch),
      Pad(D.Deck.padTracks() * Pitch), Layout(occupiedArea(D, Parts)),
      Core(withPads(Layout, Taken, Pad)),
      G(D, Parts, Core.grown(Apart + (Margin + ValveLead) * Pitch)),
      Barred(inTracks(G.area())), Limits(punchLimits(D)),
      Clearings(D.Demanded.Clearings) {
  auto Bar = [&](const Rect &B) { Barred.set(inTracks(B)); };
  auto BarAroundPunch = [&](Point Punch) {
    G.forEachIn(Rect::around(Punch / Pitch * Pitch, Apart + Pitch),
                [&](GridCell C) {
                  if (distance(G.point(C), Punch) <
                      static_cast<double>(D.Deck.PunchPitch))
                    Bar({G.point(C), G.point(C)});
                });
  };
  // A valve needs a track beyond its ends for its control channel to leave by.
  G.forEachIn(Core.grown(Pitch), [&](GridCell C) {
    if (G.isTaken(C) ||
        (!G.isFree(C) && Limits.grown(Pad).contains(G.point(C))))
      Bar(Rect::around(G.point(C),
                       Pad + (divideUp(Margin, 2) + G.isTaken(C)) * Pitch));
  });
  for (ModuleId M : D.Modules.ids()) {
    Bar(Parts[M].Ring);
    if (D.Modules[M].isPort())
      BarAroundPunch(D.holeOf(M));
  }
  for (const ControlNet &Net : D.Controls)
    if (Net.Punch)
      BarAroundPunch(*Net.Punch);
  for (Point Site : Taken)
    Bar(Rect::around(Site, Apart - Pitch));
}

std::vector<Point> SitePacker::pack(const Rect &Frame, Length MostDepth) const {
  const Rect All = inTracks(Frame), Allowed = inTracks(Limits);
  Raster Taken(All);
  Taken.copy(Barred);
  for (const Rect &Beyond : {Rect{All.Low, {Allowed.Low.X - 1, All.High.Y}},
                             Rect{All.Low, {All.High.X, Allowed.Low.Y - 1}},
                             Rect{{Allowed.High.X + 1, All.Low.Y}, All.High},
                             Rect{{All.Low.X, Allowed.High.Y + 1}, All.High}})
    Taken.set(Beyond);
  for (const Constraints::Clearing &Each : Clearings)
    Taken.set(inTracks(Each.Area.grown(Pad)));

  std::vector<Point> Sites;
  auto Fill = [&](Point From, Point To) {
    while (std::optional<Point> Site = Taken.firstClear(From, To)) {
      Sites.push_back(*Site * Pitch);
      Taken.set(Rect::around(*Site, Apart / Pitch - 1));
      From = *Site;
    }
  };
  for (Rect Ring = All;
       !Ring.isEmpty() && Ring.Low.X - All.Low.X <= MostDepth / Pitch;
       Ring = Ring.grown(-1)) {
    const Point Corners[] = {Ring.Low,
                             {Ring.High.X, Ring.Low.Y},
                             Ring.High,
                             {Ring.Low.X, Ring.High.Y}};
    for (auto [From, To] : {std::pair(0, 1), {3, 2}, {0, 3}, {1, 2}})
      Fill(Corners[From], Corners[To]);
  }
  return Sites;
}

double SitePacker::areaWith(const Rect &Frame) const {
  Rect All = Frame.grown(Pad);
  All.include(Core);
  // Many rows on one side need more channels than fit between the first ones.
  double Depth = 0;
  for (Point Beyond : {All.High - Layout.High, Layout.Low - All.Low})
    for (Length Side : {Beyond.X, Beyond.Y})
      Depth += Rect::around(Point(), std::max<Length>(0, Side - Apart)).area();
  // The margin of the die makes a square cheaper than a strip.
  return All.grown(Apart / 2).area() + Depth;
}

/// Frame with one of its four sides moved outwards.
static Rect pushed(Rect Frame, unsigned Side, Length By) {
  Point &Corner = Side < 2 ? Frame.High : Frame.Low;
  Corner = Corner + rotate({By, 0}, Side);
  return Frame;
}

Rect SitePacker::fit(size_t Count) const {
  Rect Frame = Core.grown(-Pad);
  for (size_t Have = pack(Frame).size();
       Have < Count && !Frame.contains(Limits);) {
    Rect Best = Frame.grown(Pitch);
    double BestYield = 0;
    for (unsigned Side = 0; Side != 4; ++Side)
      for (Length By = Pitch; By <= Apart + 2 * Pitch; By += Pitch) {
        Rect Trial = pushed(Frame, Side, By);
        double Gain = static_cast<double>(std::min(pack(Trial).size(), Count)) -
                      static_cast<double>(Have);
        if (double Yield = Gain / (areaWith(Trial) - areaWith(Frame));
            Yield > BestYield) {
          Best = Trial;
          BestYield = Yield;
        }
      }
    Frame = Best;
    Have = pack(Frame).size();
  }
  // Later steps may have made part of an earlier one needless.
  for (unsigned Side = 0; Side != 4; ++Side)
    for (Length By = Apart; By > 0; By -= Pitch)
      if (Rect Trial = pushed(Frame, Side, -By);
          Trial.grown(Pad).contains(Core) && pack(Trial).size() >= Count)
        Frame = Trial;
  return Frame;
}

PunchSites mfdc::packPunchSites(const Design &D, const PartSet &Parts,
                                size_t Count, Length Margin) {
  SitePacker Packer(D, Parts, Margin);
  Rect Frame = Packer.fit(Count);
  return {Packer.pack(Frame), Frame, {}};
}

PunchSites mfdc::surroundWithSites(const Design &D, const PartSet &Parts,
                                   Length Depth, Length Margin) {
  const Length Tracks = D.Deck.padTracks() + ValveLead + Margin +
                        (Depth - 1) * (D.Deck.punchTracks() + Margin);
  const Rect Frame = occupiedArea(D, Parts).grown(Tracks * D.pitch());
  return {SitePacker(D, Parts, Margin).pack(Frame), Frame, {}};
}

PunchSites mfdc::addPunchSites(const Design &D, const PartSet &Parts,
                               PunchSites Sites, size_t Count) {
  std::vector<Point> Taken = Sites.Centres;
  append_range(Taken, Sites.Gaps);
  SitePacker Packer(D, Parts, 0, Taken);
  Sites.Frame = Packer.fit(Count - std::min(Count, Sites.Centres.size()));
  append_range(Sites.Centres, Packer.pack(Sites.Frame));
  return Sites;
}

PunchSites mfdc::ringPunchSites(const Design &D, const PartSet &Parts,
                                size_t Count) {
  SitePacker Packer(D, Parts, 0);
  Length Moat = D.Deck.punchTracks() + static_cast<Length>(Count) / 2;
  Rect Frame = occupiedArea(D, Parts).grown(Moat * D.Deck.pitch());
  while (Packer.pack(Frame, 0).size() < Count && !D.Demanded.shapeLayout())
    Frame = Frame.grown(D.Deck.punchTracks() * D.Deck.pitch());
  return {Packer.pack(Frame, 0), Frame, {}};
}

PunchSites mfdc::exitSites(const Design &D, const PartSet &Parts,
                           size_t Count) {
  Rect Layout = occupiedArea(D, Parts),
       Frame =
           Layout.grown((ValveLead + static_cast<Length>(Count)) * D.pitch());
  Frame.High.Y = Layout.High.Y + (ValveLead + 2) * D.pitch();
  return {sample({{Frame.Low.X, Frame.High.Y}, Frame.High}, D.pitch()),
          Frame,
          {},
          true};
}
