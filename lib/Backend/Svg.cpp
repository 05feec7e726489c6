//===- Svg.cpp - The mask as a picture ------------------------------------===//

#include "Analysis/ControlTracks.h"
#include "Analysis/Sites.h"
#include "Backend/Backend.h"
#include "Backend/Drawing.h"
#include "Backend/Kinds/KindOutput.h"
#include "Backend/Palette.h"
#include "Backend/Quoting.h"
#include "IR/Library/PartSet.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace mfdc;

constexpr StringLiteral FlowColour = Blue, DeepColour = "#003f63",
                        ControlColour = Vermilion, SelectColour = DarkGreen;

namespace {
class SvgWriter {
public:
  SvgWriter(AnalysisManager &Analyses, raw_ostream &OS)
      : Analyses(Analyses), D(Analyses.design()), M(Analyses.get<Mask>()),
        OS(OS), Style(outputOf(D).pictureStyle(M)), Font(Style.Font),
        Bar(scaleBar()), Caption(captionSize()) {}
  void write();

private:
  std::string x(Length X) const { return formatMicrometres(X); }
  /// SVG's y runs down.
  std::string y(Length Y) const {
    return formatMicrometres(M.Outline.High.Y - Y);
  }
  Length scaleBar() const;
  Length captionSize() const;
  void writeLayer(Layer L, StringRef Extra);
  void writeShapes(StringRef Id, const Region &Area, StringRef Colour,
                   StringRef Extra);
  void writeText(Point At, StringRef Text, const Twine &Extra = "");
  void writeBlackBoxes();
  void writeLabels();
  void writeFooter();

  AnalysisManager &Analyses;
  const Design &D;
  const Mask &M;
  raw_ostream &OS;
  PictureStyle Style;
  Length Font, Bar, Caption;
};
} // namespace

Length SvgWriter::scaleBar() const {
  const Length Width = M.Outline.width();
  Length Size = Style.ShortestBar;
  while (Size * 3 > Width && Size >= 10 * Micrometre)
    Size /= 10;
  for (int Step = 0; Size * 10 < Width; ++Step)
    Size = Step % 3 == 1 ? Size * 5 / 2 : Size * 2; // 1, 2, 5, 10 and so on.
  return Size;
}

/// Small enough for the name, the legend and the scale bar to share a line.
Length SvgWriter::captionSize() const {
  const size_t Legend = M.Select.empty() ? 15 : 19,
               Ems =
                   std::max(Legend + D.Name.size() * 3 / 4,
                            M.BlackBoxes.empty() ? 0 : BlackBoxNote.size() / 2);
  return std::min(std::max(Font, M.Outline.width() / 50),
                  (M.Outline.width() - Bar) / static_cast<Length>(Ems));
}

void SvgWriter::writeLayer(Layer L, StringRef Extra) {
  writeShapes(keyword(L), Analyses.get<MergedLayers>()[L],
              L == Layer::Flow      ? FlowColour
              : L == Layer::Control ? ControlColour
                                    : SelectColour,
              Extra);
}

/// Merged shapes show no hairlines where the mask's polygons abut.
void SvgWriter::writeShapes(StringRef Id, const Region &Area, StringRef Colour,
                            StringRef Extra) {
  OS << "<g id=\"" << Id << "\" fill=\"" << Colour << '"' << Extra << ">\n";
  for (const Shape &S : Area.shapes()) {
    OS << "<path d=\"";
    auto Trace = [&](const Polygon &Outline) {
      for (const Point &P : Outline)
        OS << (&P == Outline.data() ? 'M' : 'L') << x(P.X) << ' ' << y(P.Y);
      OS << 'Z';
    };
    Trace(S.Outer);
    for_each(S.Holes, Trace);
    OS << "\"/>\n";
  }
  OS << "</g>\n";
}

void SvgWriter::writeText(Point At, StringRef Text, const Twine &Extra) {
  OS << "<text x=\"" << x(At.X) << "\" y=\"" << y(At.Y) << '"' << Extra << '>'
     << markupText(Text) << "</text>\n";
}

void SvgWriter::writeLabels() {
  const PartSet &Parts = Analyses.get<PartSet>();
  OS << R"(<g id="labels" text-anchor="middle" fill="#222" font-size=")"
     << x(Font) << "\">\n";
  // A pale outline behind each name keeps it legible over channels.
  auto Label = [&](const Rect &Room, StringRef Name) {
    Point Centre = Room.centre(), At = Centre - Point{0, Font / 3};
    std::string Turn;
    if (Room.height() > Room.width() &&
        Room.width() < static_cast<Length>(Name.size()) * Font)
      Turn =
          " transform=\"rotate(-90 " + x(Centre.X) + " " + y(Centre.Y) + ")\"";
    writeText(At, Name,
              Turn + R"( aria-hidden="true" stroke="#fff")" +
                  R"( stroke-linejoin="round" stroke-width=")" + x(Font / 3) +
                  "\"");
    writeText(At, Name, Turn);
  };
  for (const Punch &P : M.Punches) {
    // A name would hide a small pad, so it stands above it.
    Point At = P.At + Point{0, M.Pad < 3 * Font ? M.Pad / 2 + Font * 2 / 3 : 0};
    Label({At, At}, P.Name);
  }
  for (const Terminal &Site : sitesThatAreRead(D))
    if (const std::optional<Rect> Room = labelRoomOf(Site, Parts))
      Label({Room->centre(), Room->centre()}, Site.Site);
  for (const Feed &F : M.OpenEnds) {
    Point At = F.At + Point{Font / 3, -Font};
    writeText(At, F.Name,
              R"( text-anchor="end" transform="rotate(-90 )" + x(At.X) + " " +
                  y(At.Y) + ")\"");
  }
  for (ModuleId Id : D.Modules.ids())
    if (const Module &Each = D.Modules[Id]; Each.isDevice()) {
      // A name would hide a narrow body, so it stands beside it.
      Length Aside = Each.Height < 2 * Font ? Each.Height / 2 + Font : 0;
      Transform Shift{rotate({0, Aside}, Each.Place->QuarterTurns)};
      Label(Shift(Each.isMixer() ? Parts[Id].Ring : Parts[Id].Solid),
            Each.Name);
    }
  OS << "</g>\n";
}

void SvgWriter::writeBlackBoxes() {
  OS << R"(<g id="black-boxes" text-anchor="middle">)" << '\n';
  for (const auto &[Outline, Name] : M.BlackBoxes) {
    OS << R"(<rect fill="#e9e6df" stroke="#555" stroke-width=")" << x(Font / 16)
       << "\" x=\"" << x(Outline.Low.X) << "\" y=\"" << y(Outline.High.Y)
       << "\" width=\"" << x(Outline.width()) << "\" height=\""
       << x(Outline.height()) << "\"><title>" << markupText(Name)
       << "</title></rect>\n";
    Length Size =
        std::min({Font, Outline.height() / 2,
                  Outline.width() * 3 / 2 / static_cast<Length>(Name.size())});
    writeText(Outline.centre() - Point{0, Size / 3}, Name,
              R"( fill="#222" font-size=")" + x(Size) + "\"");
  }
  OS << "</g>\n";
}

void SvgWriter::writeFooter() {
  const Length Width = M.Outline.width(), Baseline = -2 * Caption;
  OS << R"(<g id="legend" fill="#222" font-size=")" << x(Caption) << "\">\n";
  writeText({Caption, Baseline}, D.Name, R"( font-weight="bold")");
  if (!M.BlackBoxes.empty())
    writeText({Caption, Baseline - 3 * Caption / 2}, BlackBoxNote);
  Length Right = Width - Caption;
  OS << R"(<rect id="scale-bar" x=")" << x(Right - Bar) << "\" y=\""
     << y(Baseline + Caption / 2) << "\" width=\"" << x(Bar) << "\" height=\""
     << x(Caption / 4) << "\"/>\n";
  Right -= Bar + Caption / 2;
  writeText({Right, Baseline},
            !D.hasUnit() ? formatMicrometres(Bar) + " units"
                         : formatThousandths(Bar / 1000) + " mm",
            R"( text-anchor="end")");
  writeText({Right - 9 * Caption, Baseline}, "control",
            " fill=\"" + ControlColour + "\"");
  if (!M.Flow.empty())
    writeText({Right - 12 * Caption, Baseline}, "flow",
              " fill=\"" + FlowColour + "\"");
  if (!M.Select.empty())
    writeText({Right - (M.Flow.empty() ? 13 : 16) * Caption, Baseline},
              "select", " fill=\"" + SelectColour + "\"");
  OS << "</g>\n";
}

void SvgWriter::write() {
  Point Die = M.Outline.High, Page = Die + Point{0, Style.Footer * Caption / 2};
  // Viewers refuse very large pictures.
  Length Pixel =
      std::max(Style.FinestPixel, std::max(Page.X, Page.Y) / Style.MostPixels);
  // On paper the chip has its true size, and on a screen it fills the window.
  auto SizeOf = [&](Length Side) {
    return D.hasUnit() ? formatThousandths(Side / 1000) + "mm"
                       : std::to_string(Side / Pixel);
  };
  OS << R"(<svg xmlns="http://www.w3.org/2000/svg" font-family="sans-serif" width=")"
     << SizeOf(Page.X) << "\" height=\"" << SizeOf(Page.Y)
     << "\" viewBox=\"0 0 " << x(Page.X) << ' ' << x(Page.Y) << "\">\n"
     << "<style>@media screen { svg:root { width: 100vw; height: 100vh } "
        "}</style>\n<title>"
     << markupText(D.Name) << "</title>\n<rect fill=\"#fff\" width=\""
     << x(Page.X) << "\" height=\"" << x(Page.Y) << "\"/>\n"
     << R"(<rect id="outline" fill="#fafaf7" stroke="#888" stroke-width=")"
     << x(2 * Pixel) << "\" width=\"" << x(Die.X) << "\" height=\"" << x(Die.Y)
     << "\"/>\n";
  if (!M.BlackBoxes.empty())
    writeBlackBoxes();
  for (const Polygon &Outline : M.Electrodes) {
    OS << R"(<polygon class="electrode" fill=")" << Orange << R"(" points=")";
    for (Point P : Outline)
      OS << x(P.X) << ',' << y(P.Y) << ' ';
    OS << "\"/>\n";
  }
  writeLayer(Layer::Flow, "");
  if (!M.Deep.empty())
    writeShapes("deep", Region(M.Deep), DeepColour, "");
  if (const Region Guards = guardsOf(Analyses); Guards.shapes().empty()) {
    writeLayer(Layer::Control, R"( fill-opacity="0.85")");
  } else {
    writeShapes("guards", Guards, ControlColour, R"( fill-opacity="0.25")");
    writeShapes(keyword(Layer::Control),
                Analyses.get<MergedLayers>().Control.subtract(Guards),
                ControlColour, R"( fill-opacity="0.85")");
  }
  if (!M.Select.empty())
    writeLayer(Layer::Select, R"( fill-opacity="0.85")");
  OS << "<g id=\"punches\" fill=\"#fff\">\n";
  for (const Rect &Via : M.Vias)
    OS << "<rect x=\"" << x(Via.Low.X) << "\" y=\"" << y(Via.High.Y)
       << "\" width=\"" << x(Via.width()) << "\" height=\"" << x(Via.height())
       << "\"/>\n";
  for (const Polygon &Post : M.Filters) {
    OS << "<polygon points=\"";
    for (Point P : Post)
      OS << x(P.X) << ',' << y(P.Y) << ' ';
    OS << "\"/>\n";
  }
  for (const Punch &P : M.Punches)
    OS << "<circle cx=\"" << x(P.At.X) << "\" cy=\"" << y(P.At.Y) << "\" r=\""
       << x(punchRadius(M.Pad)) << "\"/>\n";
  OS << "</g>\n";
  writeLabels();
  writeFooter();
  OS << "</svg>\n";
}

void mfdc::writeSvg(AnalysisManager &Analyses, raw_ostream &OS) {
  SvgWriter(Analyses, OS).write();
}
