//===- Lettering.cpp - Text as polygons -----------------------------------===//

#include "Support/Lettering.h"
#include "Support/Stroke.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace mfdc;

/// In widths of the pen: a step of the grid of 3 by 5 that glyphs stand on, and
/// the room for a glyph.
constexpr Length GridStep = 2, Advance = 7;

/// The strokes of a glyph, each a run of points given as x and y.
static StringRef strokesOf(char C) {
  static constexpr StringLiteral
      Letters[] = {"0003142320 0222",    "00041423122110 1000 0212",
                   "24040020",           "000414232110 1000",
                   "24040020 0212",      "240400 0212",
                   "2404002022",         "0004 2420 0222",
                   "0424 1410 0020",     "24200001",
                   "0004 2402 0220",     "040020",
                   "0004132420",         "000422 2420",
                   "0004242000",         "0004242202",
                   "01042421 0121 1120", "000424220220",
                   "2414031221 211000",  "0424 1410",
                   "04002024",           "0401102124",
                   "0400112024",         "04032120 24230100",
                   "04031223 2324 1210", "042423010020"},
      Digits[] = {"01031423211001", "031410 0020",   "042422020020",
                  "04242000 1222",  "040222 2420",   "240402222000",
                  "240400202202",   "04242312 1210", "0004242000 0222",
                  "002024040222"};
  if (isAlpha(C))
    return Letters[toUpper(C) - 'A'];
  if (isDigit(C))
    return Digits[C - '0'];
  switch (C) {
  case ' ':
    return "";
  case '_':
    return "0020";
  case '-':
    return "0222";
  case '.':
    return "0010";
  case '[':
    return "24141020";
  case ']':
    return "04141000";
  case '!':
    return "1412 0020";
  default:
    return "04242312 0020";
  }
}

/// Without the bytes that continue a character of UTF-8.
static std::string glyphsOf(StringRef Text) {
  std::string Glyphs = Text.str();
  erase_if(Glyphs, [](char C) { return (C & 0xc0) == 0x80; });
  return Glyphs;
}

std::vector<Polygon> mfdc::letter(StringRef Text, Length Pen) {
  std::vector<Polygon> Outlines;
  Point Corner{divideUp(Pen, 2), divideUp(Pen, 2)};
  for (char C : glyphsOf(Text)) {
    for (StringRef Stroke : split(strokesOf(C), ' ')) {
      Polyline Line;
      for (; !Stroke.empty(); Stroke = Stroke.drop_front(2))
        Line.push_back(Corner + Point{Stroke[0] - '0', Stroke[1] - '0'} *
                                    (GridStep * Pen));
      append_range(Outlines, strokeOutlines(Line, Pen));
    }
    Corner.X += Advance * Pen;
  }
  return Outlines;
}

bool mfdc::canLetter(StringRef Text) {
  return none_of(Text, [](char C) { return strokesOf(C) == strokesOf('?'); });
}

Rect mfdc::letteringRect(StringRef Text, Length Pen) {
  return {{},
          Point{Advance * static_cast<Length>(glyphsOf(Text).size()) - GridStep,
                4 * GridStep + 1} *
                  Pen +
              Point{2, 2}};
}
