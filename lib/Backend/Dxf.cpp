//===- Dxf.cpp - The mask as R12 DXF --------------------------------------===//

#include "Backend/Drawing.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/Format.h"

using namespace llvm;
using namespace mfdc;

namespace {
class DxfWriter {
public:
  DxfWriter(raw_ostream &OS, bool InMillimetres)
      : OS(OS), InMillimetres(InMillimetres) {}

  DxfWriter &tag(int Code, const Twine &Value) {
    OS << format_decimal(Code, 3) << '\n' << Value << '\n';
    return *this;
  }
  DxfWriter &length(int Code, Length L) {
    if (!InMillimetres)
      return tag(Code, formatMicrometres(L));
    std::string Text;
    raw_string_ostream(Text) << format("%.6f", toMillimetres(L));
    return tag(Code, Text);
  }
  DxfWriter &point(Point P) {
    return length(10, P.X).length(20, P.Y).length(30, 0);
  }
  DxfWriter &entity(StringRef Kind, StringRef Layer) {
    return tag(0, Kind).tag(8, Layer);
  }
  DxfWriter &section(StringRef Name) { return tag(0, "SECTION").tag(2, Name); }

private:
  raw_ostream &OS;
  bool InMillimetres;
};
} // namespace

/// Text in ASCII, with nothing that a reader would take for a code.
static std::string escape(StringRef Text) {
  constexpr size_t LongestValue = 240;
  SmallVector<UTF16> Units;
  convertUTF8ToUTF16String(Text, Units);
  std::string Result;
  raw_string_ostream OS(Result);
  for (UTF16 Unit : Units) {
    if (Result.size() >= LongestValue)
      break;
    if (Unit == '%')
      OS << "%%%";
    else if (Unit == '^')
      OS << "^ ";
    else if (Unit < ' ' || Unit > '~' || Unit == '\\')
      OS << "\\U+" << format_hex_no_prefix(Unit, 4, /*Upper=*/true);
    else
      OS << static_cast<char>(Unit);
  }
  return Result;
}

static void writeTables(DxfWriter &W, ArrayRef<CadLayer> Layers) {
  W.section("TABLES");
  W.tag(0, "TABLE").tag(2, "LTYPE").tag(70, "1");
  W.tag(0, "LTYPE").tag(2, "CONTINUOUS").tag(70, "0").tag(3, "Solid line");
  W.tag(72, "65").tag(73, "0").tag(40, "0").tag(0, "ENDTAB");
  W.tag(0, "TABLE").tag(2, "LAYER").tag(70, Twine(Layers.size()));
  for (const CadLayer &L : Layers)
    W.tag(0, "LAYER")
        .tag(2, L.Name)
        .tag(70, "0")
        .tag(62, Twine(L.Colour))
        .tag(6, "CONTINUOUS");
  W.tag(0, "ENDTAB").tag(0, "ENDSEC");
}

/// Mask shops want a DXF with no blocks.
static std::vector<CadLayer> flatten(const Drawing &Picture) {
  std::vector<CadLayer> Layers = Picture.Layers;
  for (const Drawing &Cell : Picture.Cells) {
    const std::vector<CadLayer> Inner = flatten(Cell);
    for (Point At : Cell.Places)
      for (auto [Into, Own] : zip(Layers, Inner))
        for (const Polygon &Outline : Own.Outlines)
          Transform{At}.apply(Into.Outlines.emplace_back(Outline));
  }
  return Layers;
}

void mfdc::writeDxf(const Drawing &Picture, bool InMillimetres,
                    raw_ostream &OS) {
  std::vector<CadLayer> Layers = flatten(Picture);
  if (!Picture.Labels.empty())
    Layers.push_back({"LABEL", 8, 0, {}});

  DxfWriter W(OS, InMillimetres);
  W.section("HEADER").tag(9, "$ACADVER").tag(1, "AC1009");
  W.tag(9, "$EXTMIN")
      .point(Picture.Extent.Low)
      .tag(9, "$EXTMAX")
      .point(Picture.Extent.High)
      .tag(0, "ENDSEC");
  writeTables(W, Layers);
  W.section("ENTITIES");
  for (const CadLayer &L : Layers) {
    for (const Polygon &Outline : L.Outlines) {
      W.entity("POLYLINE", L.Name).tag(66, "1").point({}).tag(70, "1");
      for (Point P : Outline)
        W.entity("VERTEX", L.Name).point(P);
      W.entity("SEQEND", L.Name);
    }
    for (Point Centre : L.Circles)
      W.entity("CIRCLE", L.Name).point(Centre).length(40, Picture.CircleRadius);
  }
  for (const Label &L : Picture.Labels)
    W.entity("TEXT", "LABEL")
        .point(L.At)
        .length(40, L.Height)
        .tag(1, escape(L.Text));
  W.tag(0, "ENDSEC").tag(0, "EOF");
}
