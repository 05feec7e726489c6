//===- Marks.cpp - What a mask has besides its channels -------------------===//
//
// Marks and the chip's name lie in the band along the die's edge that the rules
// keep free. An alignment mark is a cross on one mask and four squares around
// it on the other. A dark-field mask shows the squares in a clear window.
//
//===----------------------------------------------------------------------===//

#include "Analysis/Fab/Plates.h"
#include "Analysis/Sequence.h"
#include "Analysis/Sites.h"
#include "Support/Lettering.h"
#include "Support/Stroke.h"

using namespace llvm;
using namespace mfdc;

static std::vector<Polygon> cross(Point At, Length Arm, Length Width) {
  return {rectangle({At - Point{Arm, Width / 2}, At + Point{Arm, Width / 2}}),
          rectangle({At - Point{Width / 2, Arm}, At + Point{Width / 2, Arm}})};
}

namespace {
class Marker {
public:
  Marker(AnalysisManager &Analyses, std::vector<FabPlate> &Plates)
      : D(Analyses.design()), R(fabRulesOf(Analyses)), M(Analyses.get<Mask>()),
        Parts(Analyses.get<PartSet>()), Plates(Plates), Added(Plates.size()),
        Pen(R.ControlWidth), Band(R.FeatureToEdge) {}
  Labelling run();

private:
  size_t firstOf(Layer Side) const {
    return find_if(Plates, [&](const FabPlate &P) { return P.Side == Side; }) -
           Plates.begin();
  }
  void align(size_t First, size_t Second);
  void addVerniers();
  void numberLoops();
  bool isFree(const Rect &Text) const;
  void dice(size_t On);
  void nameChip();
  std::string spell(const std::string &Port);
  bool label(Point At, Length Pad, StringRef Text, size_t On);
  void write(StringRef Text, Length Width, Transform Where, size_t On);

  const Design &D;
  const Rules R;
  const Mask &M;
  const PartSet &Parts;
  std::vector<FabPlate> &Plates;
  std::vector<std::vector<Polygon>> Added;
  Length Pen, Band;
  /// The alignment marks so far.
  Length Slots = 0;
  unsigned Numbered = 0;
  RectIndex Drawn;
  std::vector<Rect> Labels;
  Labelling Result;
};
} // namespace

/// In two opposite corners, which fixes the angle too.
void Marker::align(size_t First, size_t Second) {
  Length Arm = Band * 3 / 10,
         Gap = Pen / 2 + std::max(Pen / 3, R.Misalignment / 2);
  Point Inset{Band / 2 + Slots++ * Band * 8 / 10, -Band / 2};
  for (Point At : {Point{0, D.Die->Y} + Inset, Point{D.Die->X, 0} - Inset}) {
    append_range(Added[First], cross(At, Arm, Pen));
    std::vector<Polygon> Squares;
    for (unsigned Turns = 0; Turns != 4; ++Turns)
      Squares.push_back(rectangle(Transform{At, Turns}(Rect{
          {Gap, Gap}, {std::max(Arm, Gap + Pen), std::max(Arm, Gap + Pen)}})));
    // The wafer's cross must be seen through this mask while it is aligned.
    if (Plates[Second].Drawn == FabPlate::Polarity::Clear &&
        Plates[Second].Side == Plates[First].Side)
      Squares = Region(rectangle(Rect::around(At, Band * 38 / 100)))
                    .subtract(Region(Squares))
                    .fracture(MaxMaskVertices);
    append_range(Added[Second], Squares);
  }
}

/// Two rows of bars at slightly different pitches, one on each layer. The pair
/// that lines up tells how far the layers are out of line.
void Marker::addVerniers() {
  const Length Pitch = 2 * Pen,
               Bars = std::min<Length>(5, Band * 4 / 10 /
                                              (Pitch + vernierStep(R)));
  for (unsigned Turns : {0, 1}) {
    const Transform Place{*D.Die - Point{Band / 2, (3 + 2 * Turns) * Band / 2},
                          Turns};
    for (Length I = -Bars; I <= Bars && Place.Offset.Y >= 3 * Band / 2; ++I)
      for (auto [On, X, Up] :
           {std::tuple(Layer::Flow, I * Pitch, 1),
            {Layer::Control, I * (Pitch + vernierStep(R)), -1}})
        Added[firstOf(On)].push_back(rectangle(Place(Rect::around(
            {{X - Pen / 2, 0}, {X + Pen / 2, Up * (I == 0 ? 6 : 4) * Pen}}))));
  }
}

/// An angle just outside each corner.
void Marker::dice(size_t On) {
  Polygon Corners = rectangle(M.Outline);
  Length Out = -Pen / 2, Leg = Band / 5;
  for (unsigned Turns = 0; Turns != 4; ++Turns) {
    Polyline Angle{{Out, Leg}, {Out, Out}, {Leg, Out}};
    Transform{Corners[Turns], Turns}.apply(Angle);
    append_range(Added[On], strokeOutlines(Angle, Pen));
  }
}

void Marker::write(StringRef Text, Length Width, Transform Where, size_t On) {
  for (Polygon &Outline : letter(Text, Width)) {
    Where.apply(Outline);
    Added[On].push_back(std::move(Outline));
  }
}

void Marker::nameChip() {
  Length Room = D.Die->X - Band - Slots * Band * 8 / 10,
         Width = std::max(Pen, Band / 18);
  StringRef Name = canLetter(D.Name) ? StringRef(D.Name) : "CHIP";
  if (Name != D.Name)
    Result.Key.emplace_back(Name, D.Name);
  if (letteringRect(Name, Width).width() > Room)
    Width = Pen;
  while (letteringRect(Name, Width).width() > Room && !Name.empty())
    Name = Name.drop_back();
  if (Length Height = letteringRect(Name, Width).height();
      Height + 2 * R.Spacing <= Band)
    write(Name, Width, {{Band / 2, (Band - Height) / 2}}, firstOf(Layer::Flow));
}

/// The font has only Latin capitals, so a name that it would garble, or confuse
/// with another, gets a number.
std::string Marker::spell(const std::string &Port) {
  auto Namesakes = [&](StringRef Text) {
    return count_if(M.Punches, [&](const Punch &P) {
      return Text.equals_insensitive(P.Name);
    });
  };
  if (canLetter(Port) && Namesakes(Port) == 1)
    return Port;
  std::string Label;
  do
    Label = "P" + std::to_string(++Numbered);
  while (Namesakes(Label) != 0);
  Result.Key.emplace_back(Label, Port);
  return Label;
}

bool Marker::isFree(const Rect &Text) const {
  const Rect Room = Text.grown(R.Spacing);
  return M.Outline.grown(-Band).contains(Text) &&
         Drawn.touching(Room).empty() &&
         none_of(Labels, [&](const Rect &B) { return B.touches(Room); });
}

/// Each loop that is read gets its number, as near as can be to the room for
/// it.
void Marker::numberLoops() {
  constexpr Length Reach = 8;
  for (const Terminal &Site : sitesThatAreRead(D)) {
    const std::optional<Rect> Room = labelRoomOf(Site, Parts);
    if (!Room)
      continue;
    StringRef Text = Site.Site;
    Text.consume_front("loop");
    const Rect Size = letteringRect(Text, Pen);
    std::optional<Point> Best;
    const Point Wanted = Room->centre() - Size.centre();
    for (Length X = -Reach; X <= Reach; ++X)
      for (Length Y = -Reach; Y <= Reach; ++Y)
        if (const Point At = Wanted + Point{X, Y} * (R.pitch() / 2);
            (!Best || distance(At, Wanted) < distance(*Best, Wanted)) &&
            isFree(Transform{At}(Size)) &&
            none_of(Parts[Site.Owner].Labels, [&](const auto &Other) {
              return distance(At + Size.centre(), Other.Bounds.centre()) <
                     distance(At, Wanted);
            }))
          Best = At;
    if (!Best || !canLetter(Text)) {
      Result.Missing.push_back(D.nameOf(Site));
      continue;
    }
    Labels.push_back(Transform{*Best}(Size).grown(R.Spacing));
    write(Text, Pen, {*Best}, firstOf(Layer::Flow));
  }
}

/// Beside the pad, wherever no layer has anything.
bool Marker::label(Point At, Length Pad, StringRef Text, size_t On) {
  const Rect Size = letteringRect(Text, Pen);
  for (Length Away = Pad / 2 + 3 * R.Spacing / 2;
       Away < Pad / 2 + 3 * R.pitch(); Away += R.pitch() / 2)
    for (Length Slide : {0, 1, -1})
      for (unsigned Side : {1, 3, 0, 2}) {
        Transform Turn{{}, 1 - Side % 2};
        Point Out = rotate({1, 0}, Side),
              Along = rotate({1, 0}, Turn.QuarterTurns);
        Point Centre = At + Out * (Away + Size.height() / 2) +
                       Along * (Slide * (Size.width() / 2 + 2 * R.Spacing));
        Turn.Offset = Centre - Turn(Size).centre();
        Rect Room = Turn(Size).grown(R.Spacing);
        if (!isFree(Turn(Size)))
          continue;
        // A label must stand so that it is plain which port it names.
        auto Gap = [&](Point Port) { return distance(Port, Room.clamp(Port)); };
        if (any_of(M.Punches, [&](const Punch &P) {
              return P.At != At && Gap(P.At) < 1.3 * Gap(At);
            }))
          continue;
        Labels.push_back(Room);
        write(Text, Pen, Turn, On);
        return true;
      }
  return false;
}

Labelling Marker::run() {
  const bool IsMilled = R.process() == Process::Membrane;
  if (firstOf(Layer::Control) != Plates.size())
    align(firstOf(Layer::Flow), firstOf(Layer::Control));
  for (size_t I = 0; I != Plates.size(); ++I)
    if (size_t First = firstOf(Plates[I].Side); I == First)
      dice(I);
    else if (!IsMilled)
      align(First, I);
  if (!IsMilled && firstOf(Layer::Control) != Plates.size())
    addVerniers();
  nameChip();

  std::vector<Rect> Rects;
  for (const Origin &O : M.Origins)
    Rects.push_back(O.Bounds);
  Drawn = RectIndex(Rects);
  numberLoops();

  std::vector<Polygon> Targets;
  for (const Punch &P : M.Punches) {
    Layer Side = P.On == Layer::Control ? Layer::Control : Layer::Flow;
    const Length Pad = P.Pad != 0 ? P.Pad : R.Pad;
    if (!label(P.At, Pad, spell(P.Name), firstOf(Side)))
      Result.Missing.push_back(P.Name);
    // The punch takes its target away: a gap in the pad, or a cross over it.
    if (!IsMilled)
      append_range(Side == thickSide(R) ? Targets
                                        : Added[firstOf(thickSide(R))],
                   cross(P.At, Pad / 6, Pen));
  }
  for (auto [P, Marks] : zip(Plates, Added)) {
    append_range(Marks, P.Area.fracture(MaxMaskVertices));
    P.Area = Region(Marks).subtract(Region(Targets));
  }
  return Result;
}

Labelling mfdc::addMarks(AnalysisManager &Analyses,
                         std::vector<FabPlate> &Plates) {
  return Marker(Analyses, Plates).run();
}
