//===- PartReader.cpp - Draws a part from its definition ------------------===//

#include "Frontend/Circuit/PartReader.h"
#include "Frontend/Mfd/AttributeReader.h"
#include "IR/Verifier.h"
#include "Support/Lettering.h"
#include "Support/Outlines.h"
#include "Support/Stroke.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/MathExtras.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

/// A hole is punched by hand, so nothing else comes nearer to its centre than
/// this.
constexpr Length PunchRoom = 500 * Micrometre;
constexpr Length LeastPartWall = 10 * Micrometre;
constexpr size_t MaxFigures = 20000, MaxLetters = 100;
constexpr double DegreesPerArcSide = 7.5;

namespace {
class PartReader {
public:
  explicit PartReader(Catalogue &Known) : Known(Known) { Eval.allowBareZero(); }
  Expected<BoxInfo> draw(const Definition &Part, ArrayRef<Argument> Values,
                         SMLoc Use);

private:
  void read(const Statement &S);
  void readShape(StringRef Word, AttributeReader &A);
  void readPin(const Statement &S, AttributeReader &A);
  void readPunch(const Statement &S, AttributeReader &A);
  void readExpectation(const Statement &S, AttributeReader &A);
  void readInner(const Statement &S);
  void stroke(const Expr &Path, Length Width, FigureKind Kind);
  void sweep(Point Centre, Length Radius, Length Width, double From, double To,
             FigureKind Kind);
  void warnOfArc(SMLoc Loc, double From, double To);
  void check(const Definition &Part);
  void noteParams(const Definition &Part);

  Point point(const Expr *E) {
    return E ? withinReach(*E, Eval.point(*E).value_or(Point())) : Point();
  }
  Point withinReach(const Expr &E, Point P);
  Length size(const Expr *E);
  double angle(const Expr *E) {
    return E ? Eval.quantity(*E, Dimension::None).value_or(0) : 0;
  }
  Layer layer(const Expr *E) {
    return static_cast<Layer>(
        E ? Eval.choice(*E, {"flow", "control"}).value_or(0) : 0);
  }
  void add(FigureKind Kind, Polygon Outline, std::string Name = "");

  struct Expectation {
    SMLoc Loc;
    StringRef What;
    int64_t Count;
  };

  Catalogue &Known;
  ErrorLog Errors;
  Evaluator Eval{Errors, Known.work()};
  BoxInfo Drawn;
  std::vector<SMLoc> PinLocs;
  std::vector<Expectation> Expectations;
};
} // namespace

static Point polar(double Radius, double Degrees) {
  double Angle = Degrees * numbers::pi / 180;
  return {std::llround(Radius * std::cos(Angle)),
          std::llround(Radius * std::sin(Angle))};
}

Point PartReader::withinReach(const Expr &E, Point P) {
  if (chebyshev(P, {}) <= MaxSide)
    return P;
  Errors.add(E.Loc, "a part may reach at most 300 mm from its origin");
  return {};
}

Length PartReader::size(const Expr *E) {
  std::optional<Length> Size = E ? Eval.length(*E) : std::nullopt;
  if (Size && (*Size < Micrometre || *Size > MaxSide)) {
    Errors.add(E->Loc, "this size is " + formatLength(*Size) +
                           ", and must be from 1 um to 300 mm");
    Size.reset();
  }
  return Size.value_or(Micrometre);
}

void PartReader::add(FigureKind Kind, Polygon Outline, std::string Name) {
  double Area = Outline.size() < 3 ? 0 : signedArea(Outline);
  if (Area < 0)
    std::reverse(Outline.begin(), Outline.end());
  if (Area != 0)
    Drawn.Figures.push_back({Kind, std::move(Outline), std::move(Name)});
}

/// The ends are cut square where the path ends, so that a pin can lie there.
void PartReader::stroke(const Expr &Path, Length Width, FigureKind Kind) {
  Polyline Line = Eval.points(Path);
  if (Line.size() < 2 && Errors.empty())
    return Errors.add(Path.Loc, "a path needs two points or more");
  for (Point &P : Line)
    P = withinReach(Path, P);
  Line.erase(std::unique(Line.begin(), Line.end()), Line.end());
  auto Slants = [&](size_t I) {
    return Line[I].X != Line[I - 1].X && Line[I].Y != Line[I - 1].Y;
  };
  for (size_t I = 1; I < Line.size(); ++I) {
    Point Way = Line[I] - Line[I - 1],
          Side = polar(static_cast<double>(Width) / 2,
                       90 + std::atan2(Way.Y, Way.X) * 180 / numbers::pi);
    add(Kind, {Line[I - 1] - Side, Line[I] - Side, Line[I] + Side,
               Line[I - 1] + Side});
    if (I + 1 != Line.size())
      add(Kind, Slants(I) || Slants(I + 1)
                    ? discOutline(Line[I], Width / 2)
                    : rectangle(Rect::around(Line[I], Width / 2)));
  }
}

void PartReader::sweep(Point Centre, Length Radius, Length Width, double From,
                       double To, FigureKind Kind) {
  // In two halves, since a ring is no simple polygon.
  int Sides = std::max(1, static_cast<int>(std::ceil(std::abs(To - From) / 2 /
                                                     DegreesPerArcSide)));
  for (int First : {0, Sides}) {
    Polygon Outline(2 * static_cast<size_t>(Sides + 1));
    for (int I = 0; I <= Sides; ++I) {
      double Angle = From + (To - From) * (First + I) / (2 * Sides);
      Outline[I] =
          Centre + polar(static_cast<double>(2 * Radius + Width) / 2, Angle);
      Outline.rbegin()[I] =
          Centre +
          polar(std::max(0.0, static_cast<double>(2 * Radius - Width) / 2),
                Angle);
    }
    add(Kind, std::move(Outline));
  }
}

/// CAD programs draw every arc anticlockwise, so to their users 350 to 10 is
/// the short way round.
void PartReader::warnOfArc(SMLoc Loc, double From, double To) {
  if (From - To > 180 && From - To < 360)
    Known.warn(Loc, "this arc runs clockwise through " +
                        formatRounded(From - To, 6) +
                        " degrees; for the short way round write 'to = " +
                        formatRounded(To + 360, 6) +
                        "', and for the long way swap 'from' and 'to'");
}

void PartReader::readShape(StringRef Word, AttributeReader &A) {
  if (Word == "seat") {
    const Point At = point(A.get("at"));
    const Length Radius = size(A.get("radius")), Gap = size(A.get("gap"));
    if (const Expr *E = A.get("gap");
        E && Errors.empty() && Gap + LeastPartWall > 2 * Radius)
      Errors.add(E->Loc, "the gap must be narrower than the valve");
    for (FigureKind Kind : {FigureKind::Flow, FigureKind::Membrane})
      add(Kind, discOutline(At, Radius));
    return add(FigureKind::Seat, rectangle({At - Point{Gap / 2, Radius},
                                            At + Point{Gap / 2, Radius}}));
  }
  if (Word == "membrane") {
    Point At = point(A.get("at"));
    double Turn = angle(A.get("turn"));
    Point Along = polar(static_cast<double>(size(A.get("length"))) / 2, Turn),
          Across =
              polar(static_cast<double>(size(A.get("width"))) / 2, Turn + 90);
    return add(FigureKind::Membrane,
               {At - Along - Across, At + Along - Across, At + Along + Across,
                At - Along + Across});
  }
  FigureKind Kind = parseKeyword<FigureKind>(Word).value_or(FigureKind::Flow);
  if (const Expr *E = Kind == FigureKind::Flow ? A.get("layer") : nullptr)
    Kind = static_cast<FigureKind>(
        Eval.choice(*E, keywords<FigureKind>().take_front(3)).value_or(0));
  if (Word == "channel") {
    Length Width = size(A.get("width"));
    if (const Expr *Path = A.get("path"))
      stroke(*Path, Width, Kind);
  } else if (Word == "polygon") {
    const Expr *E = A.get("outline");
    Polygon Outline = E ? Eval.points(*E) : Polygon();
    for (Point &P : Outline)
      P = withinReach(*E, P);
    if (E && Errors.empty() &&
        (signedArea(Outline) == 0 || crossesItself(Outline)))
      Errors.add(E->Loc, "this outline encloses no area, or crosses itself");
    add(Kind, std::move(Outline));
  } else if (Word == "disc" || Word == "arc") {
    Point Centre = point(A.get("at"));
    Length Radius = size(A.get("radius"));
    if (Word == "disc")
      return add(Kind, discOutline(Centre, Radius));
    Length Width = size(A.get("width"));
    double From = angle(A.get("from")), To = angle(A.get("to"));
    if (Errors.empty())
      warnOfArc(A.given("to")->Loc, From, To);
    sweep(Centre, Radius, Width, From, std::clamp(To, From - 360, From + 360),
          Kind);
  } else {
    add(Kind,
        rectangle(Rect::around({point(A.get("from")), point(A.get("to"))})));
  }
}

void PartReader::readPin(const Statement &S, AttributeReader &A) {
  BoxPort Pin{"", point(A.get("at")), layer(A.get("layer")),
              Eval.keyword<Side>(A.get("side"))};
  std::optional<std::vector<std::string>> Names =
      S.Lists[0].size() == 1 ? Eval.spell(S.Lists[0][0]) : std::nullopt;
  if (!Names || Names->size() != 1)
    return Errors.add(S.Loc, "'pin' takes one name");
  Pin.Label = Names->front();
  if (any_of(Drawn.Ports,
             [&](const BoxPort &P) { return P.Label == Pin.Label; }))
    return Errors.add(S.Loc, "there is a pin " + quote(Pin.Label) + " already");
  Drawn.Ports.push_back(std::move(Pin));
  PinLocs.push_back(S.Loc);
}

void PartReader::readPunch(const Statement &S, AttributeReader &A) {
  Point At = point(A.get("at"));
  Length Radius = size(A.get("radius"));
  std::vector<std::string> Names{""};
  if (!S.Lists[0].empty())
    Names = Eval.spell(S.Lists[0][0]).value_or(Names);
  if (S.Lists[0].size() > 1 || Names.size() != 1)
    return Errors.add(S.Loc, "'punch' takes one name, or none");
  add(layer(A.get("layer")) == Layer::Flow ? FigureKind::FlowPunch
                                           : FigureKind::ControlPunch,
      discOutline(At, Radius), Names.front());
  if (Radius < PunchRoom)
    add(FigureKind::Room, rectangle(Rect::around(At, PunchRoom)));
}

void PartReader::readExpectation(const Statement &S, AttributeReader &A) {
  if (const Expr *E = A.get("wall"))
    if (std::optional<Length> Wall = Eval.length(*E);
        Wall && *Wall < LeastPartWall)
      Errors.add(E->Loc, "at these sizes it has a wall of " +
                             formatLength(*Wall) + ", and the least is " +
                             formatLength(LeastPartWall));
  for (const char *What : {"flow", "control", "loops"})
    if (const Expr *E = A.get(What))
      Expectations.push_back({S.Loc, What, Eval.integer(*E).value_or(0)});
}

/// Another part, without its pins.
void PartReader::readInner(const Statement &S) {
  const Definition *Inner = Known.find(S.Word);
  if (!Inner || Inner->Kind != "part") {
    std::vector<StringRef> Names = Known.names();
    for (const StatementInfo &Shape : partStatements())
      Names.push_back(Shape.Word);
    return Errors.add(S.Loc, "unknown shape or part " + quote(S.Word) +
                                 didYouMean(S.Word, Names));
  }
  Transform Place;
  for (const Attribute &A : S.Attributes)
    if (A.Name == "at")
      Place.Offset = point(&A.Value);
    else if (A.Name == "turn") {
      int64_t Degrees = Eval.integer(A.Value).value_or(0);
      if (Degrees % 90 != 0)
        Errors.add(A.Loc, "'turn' is 0, 90, 180 or 270");
      Place.QuarterTurns = (Degrees / 90 % 4 + 4) % 4;
    }
  Expected<BoxInfo> Inside =
      drawPart(*Inner, Eval.argumentsOf(S, {"at", "turn"}), S.Loc, Known);
  if (!Inside)
    return Errors.add(Inside.takeError());
  for (Figure &F : Inside->Figures) {
    Place.apply(F.Outline);
    Drawn.Figures.push_back(std::move(F));
  }
}

void PartReader::read(const Statement &S) {
  // Loops would repeat an error many times.
  if (!Errors.empty())
    return;
  if (S.Kind == Statement::Form::Let)
    return Eval.let(S);
  if (S.Kind != Statement::Form::Command)
    return Errors.add(S.Loc, "a part has only shapes, pins and other parts");
  if (Drawn.Figures.size() + Drawn.Ports.size() > MaxFigures)
    return Errors.add(S.Loc, "a part may have at most " + Twine(MaxFigures) +
                                 " polygons and pins");
  // Stored files may have a part of their own with the name of these shapes.
  const StatementInfo *Shape = (S.Word == "seat" || S.Word == "overlap") &&
                                       Known.findOwn(S.Word) &&
                                       Drawn.Part.empty()
                                   ? nullptr
                                   : findStatement(partStatements(), S.Word);
  if (!S.Lists[0].empty() && (!Shape || Shape->Takes == StatementInfo::NoName))
    return Errors.add(S.Loc, "in a part, " + quote(S.Word) + " takes no name");
  if (!Shape)
    return readInner(S);
  AttributeReader A(S, partStatements(), Errors);
  if (S.Word == "pin")
    readPin(S, A);
  else if (S.Word == "punch")
    readPunch(S, A);
  else if (S.Word == "expect")
    readExpectation(S, A);
  else
    readShape(S.Word, A);
}

void PartReader::check(const Definition &Part) {
  if (none_of(Drawn.Figures, std::mem_fn(&Figure::isDrawn)))
    return Errors.add(Part.Loc, "it draws nothing");
  const Region Flow(Drawn.outlinesOn(Layer::Flow)),
      Control(Drawn.outlinesOn(Layer::Control));
  for (auto [P, Loc] : zip(Drawn.Ports, PinLocs)) {
    const Region &Own = P.On == Layer::Flow ? Flow : Control;
    if (!Own.shapeAt(P.inside()))
      Errors.add(
          Loc, "pin " + quote(P.Label) + " does not lie on its " +
                   keyword(P.On) + " layer" +
                   (P.Towards ? ", with its 'side' facing away from it" : ""));
  }
  for (const Expectation &E : Expectations) {
    size_t Count = E.What == "loops"
                       ? Flow.countHoles()
                       : (E.What == "flow" ? Flow : Control).shapes().size();
    if (static_cast<int64_t>(Count) != E.Count)
      Errors.add(E.Loc, "at these sizes it has " + Twine(Count) +
                            (E.What == "loops" ? " loops"
                                               : " pieces on the " +
                                                     E.What.str() + " layer") +
                            ", not " + Twine(E.Count));
  }
}

void PartReader::noteParams(const Definition &Part) {
  Drawn.Part = Part.Name;
  for (const Statement &S : Part.Body)
    if (S.Kind == Statement::Form::Param && Errors.empty())
      if (auto Value = Eval.evaluate({Expr::Form::Name, S.Loc, S.Word, {}}))
        Drawn.Params +=
            (Drawn.Params.empty() ? "" : " ") +
            convertToCamelFromSnakeCase(S.Word) + "=" +
            formatThousandths(std::llround(
                (Value->Value * (Value->Measures == Dimension::None ? 1000 : 1))
                    .toDouble()));
}

Expected<BoxInfo> PartReader::draw(const Definition &Part,
                                   ArrayRef<Argument> Values, SMLoc Use) {
  Eval.give(Values, Part.Name, Part.Body);
  if (!Errors.empty())
    return Errors.take();
  Errors.add(Known.within(Part, Use, [&] {
    Eval.unroll(Part.Body, [&](const Statement &S) {
      // The library's parts have all their parameters before anything else.
      if (Drawn.Part.empty() && Known.isInLibrary(Part))
        noteParams(Part);
      read(S);
    });
    return Error::success();
  }));
  if (Errors.empty())
    check(Part);
  Drawn.Entity = Part.Name;
  if (Errors.empty())
    return std::move(Drawn);
  // The first error is the cause.
  std::optional<InputError> First;
  handleAllErrors(Errors.take(), [&](const InputError &E) {
    if (!First)
      First.emplace(E);
  });
  if (Use == Part.Loc || Use == First->Main.Loc ||
      any_of(Values,
             [&](const Argument &A) { return A.Loc == First->Main.Loc; }))
    return make_error<InputError>(*First);
  return errorAt(Use,
                 "cannot draw " + quote(Part.Name) + ": " + First->Main.Message,
                 {{First->Main.Loc, "in its definition here"}});
}

Expected<BoxInfo> mfdc::drawPart(const Definition &Part,
                                 ArrayRef<Argument> Values, SMLoc Use,
                                 Catalogue &Known) {
  return PartReader(Known).draw(Part, Values, Use);
}

Expected<BoxInfo> mfdc::drawText(StringRef Words, Length Height, Layer On,
                                 SMLoc Use) {
  const Length Pen =
      Height / (letteringRect("A", Micrometre).height() / Micrometre);
  if (Words.trim().empty() || !canLetter(Words) || Words.size() > MaxLetters)
    return errorAt(Use, "a text has from 1 to " + Twine(MaxLetters) +
                            " Latin letters, digits and common signs");
  if (Pen < LeastPartWall || letteringRect(Words, Pen).width() > MaxSide)
    return errorAt(Use, "a text's strokes must be at least 10 um wide, and it "
                        "may be at most 300 mm long");
  BoxInfo Text;
  Text.Entity = Text.Part = "text";
  Text.Params =
      "fontSize=" + formatMicrometres(Height) + " text=" + Words.str();
  std::replace(Text.Params.end() - Words.size(), Text.Params.end(), ' ', '_');
  Text.IsUpright = false;
  for (Polygon &Outline : letter(Words, Pen))
    Text.Figures.push_back(
        {On == Layer::Flow ? FigureKind::Flow : FigureKind::Control,
         std::move(Outline)});
  return Text;
}
