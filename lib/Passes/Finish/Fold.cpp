//===- Fold.cpp - A long strip in a square --------------------------------===//
//
// A strip is cut where only straight lines of either layer cross. The sections
// are stacked, and the lines turn from each to the next without crossing.
// Nothing is routed again, so this cannot fail.
//
//===----------------------------------------------------------------------===//

#include "Passes/Control/ControlGrid.h"
#include "Passes/Passes.h"
#include <cmath>
#include <numeric>
#include <set>

using namespace llvm;
using namespace mfdc;

/// A strip is folded if it is longer than a slide, and than so many times its
/// height.
constexpr Length LongestStrip = 75 * Millimetre, MostStripAspect = 3;

namespace {
/// The part of the strip between two cuts, and where it goes.
struct Section {
  /// The section holds all that lies beyond the section before, up to this
  /// track.
  Length End;
  Rect Bounds = {};
  Transform Move = {};
  /// For each line through the cut at End, by its height: where it turns.
  std::map<Length, Length> Turns = {};
};

class Folder {
public:
  Folder(Design &D, Length Gap);
  /// Returns the number of sections.
  size_t run();

private:
  /// The heights at which lines go on from one track to the next.
  std::set<Length> linesAfter(Length X) const;
  bool mayCutAfter(Length X) const;
  void findCuts(Length Count);
  size_t sectionOf(Point P) const {
    return partition_point(Sections,
                           [&](const Section &S) { return S.End < P.X; }) -
           Sections.begin();
  }
  Length hollowOf(size_t Index, bool IsBelow) const;
  void stackSections();
  void move(Point &P) const { P = Sections[sectionOf(P)].Move(P); }
  void bend(Polyline &Line) const;

  Design &D;
  const PartSet Parts{D};
  const Length Pitch = D.pitch(), Gap;
  std::vector<Polyline *> Lines;
  /// No cut may go through these.
  std::vector<Rect> Rigid;
  /// The room that each punch needs. It may stand out past a cut.
  std::vector<Rect> Pads;
  Rect Whole;
  std::vector<Section> Sections;
};
} // namespace

Folder::Folder(Design &D, Length Gap) : D(D), Gap(Gap * Pitch) {
  auto AddPad = [&](Point At) {
    Pads.push_back(
        Rect::around(At, std::max(D.Deck.padTracks() + 1,
                                  divideUp(D.Deck.punchTracks(), 2)) *
                             Pitch));
  };
  for (const std::vector<ModuleId> &Block : D.blocks()) {
    Rect Bounds;
    for (ModuleId M : Block) {
      Bounds.include(Parts[M].Footprint);
      if (D.Modules[M].isDevice())
        Bounds.include(Rect::around({Parts[M].In.At, Parts[M].Out.At}));
      for (const Actuator &A : Parts[M].Actuators)
        for (const Polyline &Link : A.Links)
          Bounds.include(Rect::around(Link));
      if (D.Modules[M].isPort())
        AddPad(D.Modules[M].Place->Offset);
    }
    Rigid.push_back(Bounds);
  }
  for (const Valve &V : D.Valves)
    Rigid.push_back(Rect::around(V.At, 0));
  for (Channel &C : D.Channels) {
    Lines.push_back(&C.Route);
    for (size_t I = 1; I < C.Route.size(); ++I)
      if (isDiagonal(C.Route[I] - C.Route[I - 1]))
        Rigid.push_back(Rect::around({C.Route[I], C.Route[I - 1]}));
  }
  for (ControlNet &Net : D.Controls) {
    for (Polyline &Wire : Net.Wires)
      Lines.push_back(&Wire);
    if (Net.Punch)
      AddPad(*Net.Punch);
  }
  for (const Rect &B : concat<Rect>(Rigid, Pads))
    Whole.include(B);
  for (const Polyline *Line : Lines)
    Whole.include(Rect::around(*Line));
}

std::set<Length> Folder::linesAfter(Length X) const {
  std::set<Length> Heights;
  for (const Polyline *Line : Lines)
    for (auto [A, B] : zip(*Line, drop_begin(*Line)))
      if ((A.X <= X) != (B.X <= X))
        Heights.insert(A.Y);
  return Heights;
}

bool Folder::mayCutAfter(Length X) const {
  auto IsSplit = [&](const Rect &B) { return B.Low.X <= X && X < B.High.X; };
  if (any_of(Rigid, IsSplit))
    return false;
  // A line goes straight on past the cut, where it must miss every pad.
  const std::set<Length> Heights = linesAfter(X);
  return none_of(Pads, [&](const Rect &Room) {
    const Rect Pad = Rect::around(Room.centre(), D.Deck.padTracks() * Pitch);
    return IsSplit(Pad.grown(Pitch)) &&
           Heights.lower_bound(Pad.Low.Y) != Heights.upper_bound(Pad.High.Y);
  });
}

void Folder::findCuts(Length Count) {
  // Each section aims to end at the stack's side, wherever the one before has
  // ended.
  const Length Tracks = Whole.width() / Pitch / Count;
  Length Start = Whole.Low.X, Short = 0;
  for (Length I = 1; I != Count; ++I) {
    const Length Aim = Start + Tracks * Pitch - Short;
    for (Length Try = 0; Try < Tracks / 2; ++Try)
      if (const Length X = Aim + (Try % 2 == 0 ? Try : -Try - 1) / 2 * Pitch;
          X > Start && X < Whole.High.X && mayCutAfter(X)) {
        Sections.push_back({Start = X});
        Short = Aim - X;
        break;
      }
  }
  Sections.push_back({Whole.High.X});
  for (const Rect &B : concat<Rect>(Rigid, Pads))
    Sections[sectionOf(B.centre())].Bounds.include(B.grown(Pitch));
  for (const Polyline *Line : Lines)
    for (Point P : *Line)
      Sections[sectionOf(P)].Bounds.include(Rect::around(P, Pitch));
  for (size_t I = 1; I != Sections.size(); ++I)
    for (Length Y : linesAfter(Sections[I - 1].End))
      for (size_t Side : {I - 1, I})
        Sections[Side].Bounds.include(
            Rect::around({Sections[I - 1].End, Y}, Pitch));
}

/// The mean free room inside the lower or upper bound of a section.
Length Folder::hollowOf(size_t Index, bool IsBelow) const {
  const Rect &Bounds = Sections[Index].Bounds;
  std::vector<Length> Depths(Bounds.width() / Pitch + 1, Bounds.height());
  auto Fill = [&](const Rect &B) {
    if (sectionOf(B.centre()) != Index)
      return;
    for (Length X = Bounds.clamp(B.Low).X; X <= Bounds.clamp(B.High).X;
         X += Pitch) {
      Length &Depth = Depths[(X - Bounds.Low.X) / Pitch];
      Depth = std::min(Depth, IsBelow ? B.Low.Y - Bounds.Low.Y
                                      : Bounds.High.Y - B.High.Y);
    }
  };
  for_each(Rigid, Fill);
  for (const Polyline *Line : Lines)
    for (auto [A, B] : zip(*Line, drop_begin(*Line)))
      Fill(Rect::around({A, B}));
  return std::accumulate(Depths.begin(), Depths.end(), Length{0}) /
         static_cast<Length>(Depths.size()) / Pitch * Pitch;
}

/// Every second section is turned round, so that the lines between two of them
/// nest.
void Folder::stackSections() {
  for (size_t I = 1; I != Sections.size(); ++I) {
    Section &Above = Sections[I - 1], &Own = Sections[I];
    const Point Joint{Above.End, 0};
    const bool IsOnRight = I % 2 != 0;
    const Length Between =
        std::max<Length>(0, Gap - hollowOf(I - 1, /*IsBelow=*/IsOnRight) -
                                hollowOf(I, /*IsBelow=*/IsOnRight));
    Own.Move.QuarterTurns = I % 2 * 2;
    Own.Move.Offset = {Above.Move(Joint).X - Own.Move(Joint).X,
                       Above.Move(Above.Bounds).Low.Y -
                           Own.Move(Own.Bounds).High.Y - Between};

    Rect Both = Above.Move(Above.Bounds);
    Both.include(Own.Move(Own.Bounds));
    const std::set<Length> Sorted = linesAfter(Above.End);
    std::vector<Length> Heights(Sorted.begin(), Sorted.end());
    if (!IsOnRight)
      std::reverse(Heights.begin(), Heights.end());
    Length X = IsOnRight ? Both.High.X : Both.Low.X;
    for (Length Y : Heights)
      Above.Turns[Y] = X += IsOnRight ? Pitch : -Pitch;
  }
}

void Folder::bend(Polyline &Line) const {
  Polyline Bent;
  for (size_t I = 0; I != Line.size(); ++I) {
    const size_t Last = sectionOf(Line[I]);
    for (size_t From = I == 0 ? Last : sectionOf(Line[I - 1]); From != Last;) {
      const size_t To = From < Last ? From + 1 : From - 1;
      for (size_t Side : {From, To})
        Bent.push_back({Sections[std::min(From, To)].Turns.at(Line[I].Y),
                        Sections[Side].Move(Line[I]).Y});
      From = To;
    }
    move(Bent.emplace_back(Line[I]));
  }
  Line = simplify(Bent);
}

size_t Folder::run() {
  if (Whole.width() <= std::max(LongestStrip, MostStripAspect * Whole.height()))
    return 1;
  // A section grows by about half of the gap, since its hollows give the rest.
  const Length Height = Whole.height() + Gap / 2;
  findCuts(std::llround(std::sqrt(static_cast<double>(Whole.width()) /
                                  static_cast<double>(Height))));
  stackSections();
  for (ModuleId M : D.Modules.ids()) {
    const Transform &Move =
        Sections[sectionOf(Parts[M].Footprint.centre())].Move;
    Transform &Place = *D.Modules[M].Place;
    Place = {Move(Place.Offset),
             D.Modules[M].isPort()
                 ? 0
                 : (Place.QuarterTurns + Move.QuarterTurns) % 4};
  }
  for (Polyline *Line : Lines)
    bend(*Line);
  for (Valve &V : D.Valves)
    move(V.At);
  for (ControlNet &Net : D.Controls)
    if (Net.Punch)
      move(*Net.Punch);
  return Sections.size();
}

static Error fold(Design &D, const FoldOptions &Options, PassContext &Context) {
  if (D.Die || D.hasExits() || D.Demanded.shapeLayout())
    return Error::success();
  Design Folded = D;
  const Rect Area = occupiedArea(D, Context.Analyses.get<PartSet>());
  if (Area.height() > Area.width())
    Folded.transform({{}, 3});
  if (const size_t Count = Folder(Folded, Options.Gap).run(); Count > 1) {
    Context.count("sections", Count);
    D = std::move(Folded);
  }
  return Error::success();
}

const PassWith<FoldOptions> mfdc::FoldPass = {
    "fold",
    "cuts a long, narrow layout into sections, and stacks them to a square",
    Stage::InletsAssigned, withOptions<fold>, PassInfo::ForChips};
