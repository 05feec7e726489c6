//===- Fab.cpp - A folder for the mask shop -------------------------------===//
//
// All masks have one origin: the middle of the die, or of the wafer.
//
//===----------------------------------------------------------------------===//

#include "Analysis/Fab/Plates.h"
#include "Analysis/Fab/TestPiece.h"
#include "Analysis/Physics/SiliconeLimits.h"
#include "Backend/Backend.h"
#include "Backend/Describe.h"
#include "Backend/Drawing.h"
#include "IR/Library/Part.h"
#include "Support/Outlines.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Format.h"

using namespace llvm;
using namespace mfdc;

namespace {
/// How a plate's drawing departs from true size.
struct Projection {
  Projection(const FabPlate &P, const Rules &R)
      : Scale(P.Side == thickSide(R) && P.Drawn != FabPlate::Polarity::Metal
                  ? R.Shrinkage
                  : 1000),
        IsMirrored(P.Side == Layer::Control &&
                   R.process() == Process::Membrane) {}
  Point operator()(Point P) const {
    return Point{IsMirrored ? -P.X : P.X, P.Y} * Scale / 1000;
  }

  /// In thousandths.
  int64_t Scale;
  bool IsMirrored;
};
} // namespace

static void draw(const Region &Area, const Projection &Project,
                 ArrayRef<Point> Dies, Drawing &Picture) {
  std::vector<Shape> Shapes = Area.shapes();
  for (Shape &S : Shapes) {
    transform(S.Outer, S.Outer.begin(), Project);
    for (Polygon &Hole : S.Holes)
      transform(Hole, Hole.begin(), Project);
    S.Bounds = Rect::around(S.Outer);
  }
  // Cutting comes last, so that the pieces still abut.
  const std::vector<Polygon> Pieces =
      Region::fromShapes(std::move(Shapes)).fracture(MaxMaskVertices);

  for (Point Corner : Dies)
    for (Polygon Piece : Pieces) {
      Transform{Project(Corner)}.apply(Piece);
      Picture.Extent.include(Rect::around(Piece));
      Picture.Layers.front().Outlines.push_back(std::move(Piece));
    }
}

/// To a tenth of a micrometre, unless it is finer.
static std::string describeWidth(std::optional<Length> Width,
                                 const Projection &Project) {
  constexpr Length Step = Micrometre / 10;
  if (!Width)
    return "none";
  const Length Drawn = *Width * Project.Scale / 1000;
  return formatLength(Drawn < Step ? Drawn : (Drawn + Step / 2) / Step * Step);
}

static void describeMask(const FabPlate &P, const Rect &Extent, const Rules &R,
                         raw_ostream &OS) {
  const Projection Project(P, R);
  const Narrowest Least = measureNarrowest(P.Area.shapes());
  constexpr StringLiteral Polarities[] = {
      "drawn data dark", "drawn data clear", "drawn data is cut away",
      "cut along the outside of the outline", "drawn data clear"};
  const bool IsMetal = P.Drawn == FabPlate::Polarity::Metal,
             IsCut = R.process() == Process::Membrane && !IsMetal;
  OS << "\nmask: " << P.Name << "\n  files: " << P.Name << ".dxf or " << P.Name
     << ".gds\n  holds: " << P.Purpose << "\n  "
     << (IsCut ? "plate: " : "mould: ") << (IsMetal ? "none" : keyword(P.Side))
     << "\n  polarity: " << Polarities[static_cast<size_t>(P.Drawn)]
     << "\n  reading: "
     << (!IsCut ? "right-reading, chrome or emulsion down"
         : Project.IsMirrored
             ? "mirrored left to right already; mill it as drawn"
             : "as drawn")
     << "\n  scale: " << formatThousandths(Project.Scale)
     << (Project.Scale == 1000 ? "" : ", applied already")
     << "\n  smallest feature: " << describeWidth(Least.Feature, Project)
     << "\n  smallest gap: " << describeWidth(Least.Gap, Project) << "\n  "
     << (IsCut ? "depth: " : "resist height: ")
     << (P.Height  ? formatLength(P.Height)
         : IsCut   ? "through"
         : IsMetal ? "as your lift-off needs"
                   : "above the membrane");
  if (P.Drawn == FabPlate::Polarity::Dark)
    OS << format(
        ", at the peak after reflow, which is what counts\n  coat thickness: "
        "about %.1f um, or what gives that peak in your process",
        toMicrometres(P.Height) * 1000 / static_cast<double>(R.Reflow));
  OS << format("\n  size: %.1f x %.1f mm\n", toMillimetres(Extent.width()),
               toMillimetres(Extent.height()));
}

static void warnOfSagging(const Design &D, Diagnostics &Diags) {
  const Rules &R = D.Deck;
  if (R.process() == Process::Membrane)
    return;
  if (D.isCircuit()) {
    if (auto Wide = find_if(D.nets(),
                            [&](const Net &N) {
                              return N.Width >
                                     MostRoofAspect * (N.On == Layer::Flow
                                                           ? R.FlowHeight
                                                           : R.ControlHeight);
                            });
        Wide != D.nets().end())
      Diags.warn(Wide->Loc, "this channel is over ten times as wide as it is "
                            "high, so it may sag; raise " +
                                keyword(Wide->On) + "_height");
    return;
  }
  if (R.FlowWidth > MostRoofAspect * R.FlowHeight)
    Diags.warn({}, "flow channels are over ten times as wide as they are high, "
                   "so they may sag; raise flow_height");
  if (R.ValveWidth > MostRoofAspect * R.ControlHeight)
    Diags.warn({}, "valves are over ten times as wide as they are high, so "
                   "they may sag; raise control_height");
  for (const Module &M : D.Modules)
    if (M.isDevice() && !M.isMixer() &&
        std::min(M.Width, M.Height) > MostRoofAspect * R.ChamberHeight &&
        supportPosts(M, R).empty())
      Diags.warn(M.Loc, M.describe() +
                            " is over ten times as wide as it is high, so it "
                            "may sag; " +
                            (R.SupportPost == 0 ? "set" : "lower") +
                            " support_post, narrow it or raise chamber_height");
}

Error mfdc::writeFab(Emission &E) {
  const Design &D = E.Analyses.design();
  const Rules R = fabRulesOf(E.Analyses);
  Expected<std::vector<FabPlate>> Plates = splitIntoPlates(E.Analyses);
  if (!Plates)
    return Plates.takeError();
  std::vector<Point> Dies = E.Options.Wafer
                                ? stepDies(*D.Die, E.Options.Wafer, R)
                                : std::vector{Point() - *D.Die / 2};
  if (Dies.empty())
    return errorAt(D.Loc, "a die of " + formatPoint(*D.Die) +
                              " does not fit on a wafer of " +
                              formatLength(E.Options.Wafer));
  const Labelling Labels = addMarks(E.Analyses, *Plates);
  warnOfSagging(D, E.Diags);

  OutputFile &Folder = E.add();
  Folder.MayHold = {"order.txt"};
  for (StringRef Name : {"flow", "flow_chambers", "flow_rounded", "flow_sieve",
                         "flow_square", "control", "control_rounded", "select",
                         "via", "holes", "outline", "electrodes"})
    Folder.MayHold.insert(Folder.MayHold.end(),
                          {Name.str() + ".dxf", Name.str() + ".gds"});
  std::string Sheet;
  raw_string_ostream OS(Sheet);
  OS << "Mask order for " << D.Name << "\n\nprocess: " << keyword(R.process())
     << format("\ndie: %.1f x %.1f mm\ndies: ", toMillimetres(D.Die->X),
               toMillimetres(D.Die->Y))
     << Dies.size()
     << (E.Options.Wafer ? ", on a wafer of " +
                               formatThousandths(E.Options.Wafer / 1000) + " mm"
                         : "")
     << "\norigin: the middle of the " << (E.Options.Wafer ? "wafer" : "die")
     << "\nunits: "
     << (E.Options.DxfInMillimetres ? "millimetres" : "micrometres")
     << " in DXF; micrometres in GDSII, on layer 1\nfill: every closed "
        "outline; none has a hole\n";
  if (const StringRef Caution = cautionOf(E.Analyses); !Caution.empty())
    OS << "caution: " << Caution << '\n';
  if (hasSiliconeLimits(D))
    for (const SiliconeLimits::Shortfall &S :
         E.Analyses.get<SiliconeLimits>().Unmet)
      OS << "caution: " << S.InShort << '\n';
  const bool HasValves =
      R.isSilicone() && any_of(*Plates, [](const FabPlate &P) {
        return P.Side == Layer::Control;
      });
  if (HasValves)
    OS << "membrane: " << formatMicrometres(R.LeastMembrane) << " to "
       << formatLength(R.MostMembrane)
       << " between the layers\nverniers: on the right edge of each die; each "
          "bar from the middle is "
       << formatLength(vernierStep(R)) << " of misalignment\n";
  const std::optional<Point> TestAt =
      HasValves && !D.isCircuit()
          ? placeTestPiece(*D.Die, Dies, E.Options.Wafer, R)
          : std::nullopt;
  if (TestAt)
    OS << format("test piece: its lower left corner is at %.1f, %.1f mm; under "
                 "pressure its valve must close, and its crossing must not\n",
                 toMillimetres(TestAt->X), toMillimetres(TestAt->Y));
  else if (HasValves && !D.isCircuit())
    OS << "test piece: none, since the wafer has no room for it\n";
  if (!Labels.Missing.empty())
    OS << "ports and loops with no room for a label: "
       << join(Labels.Missing, ", ") << '\n';
  for (const auto &[Label, Name] : Labels.Key)
    OS << "label " << Label << ": " << Name << '\n';
  for (const FabPlate &P : *Plates) {
    Drawing Picture{P.Name, {}, {{StringRef(P.Name).upper(), 7, 1, {}}}};
    draw(P.Area, Projection(P, R), Dies, Picture);
    if (TestAt)
      draw(testPieceOn(P, R), Projection(P, R), *TestAt, Picture);
    describeMask(P, Picture.Extent, R, OS);
    raw_string_ostream Dxf(
        Folder.Children.emplace_back(OutputFile{P.Name + ".dxf"}).Contents);
    writeDxf(Picture, E.Options.DxfInMillimetres, Dxf);
    raw_string_ostream Gds(
        Folder.Children.emplace_back(OutputFile{P.Name + ".gds"}).Contents);
    writeGds(Picture, Gds);
  }
  Folder.Children.push_back({"order.txt", Sheet});
  return Error::success();
}
