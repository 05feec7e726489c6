//===- PlateMap.cpp - What each well of a plate holds ---------------------===//

#include "Backend/PlateMap.h"
#include "Analysis/Readings.h"
#include "Analysis/Transport/Compositions.h"
#include "Backend/Backend.h"
#include "Backend/Palette.h"
#include "Backend/Quoting.h"
#include "IR/Library/PlateLayout.h"
#include "Support/Wording.h"

using namespace llvm;
using namespace mfdc;

PlateMap::PlateMap(AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  for (OperationId Id : D.operations().ids()) {
    const Operation &Input = D.operations()[Id];
    if (!Input.isInput() || !Input.On.isValid())
      continue;
    Column &Own = Columns.emplace_back(Column{
        Id,
        Input.Name + " (" +
            (Input.Stock ? Input.Stock->In->Name.str() : "% of the well") + ")",
        {},
        {}});
    auto AmountIn = [&](const Shares &Fluid) {
      auto Found = Fluid.find(Id);
      return Found == Fluid.end()
                 ? 0
                 : Found->second * (Input.Stock ? Input.Stock->Value : 100);
    };
    for (const Well &W : D.plate().Wells) {
      Own.Asked.push_back(
          AmountIn(Analyses.get<Recipes>().OfInputs[W.Runs.back()]));
      Own.Simulated.push_back(
          AmountIn(Analyses.get<Compositions>().Nominal.Found[W.Runs.back()]));
    }
  }
}

std::vector<double> PlateMap::Column::shades() const {
  constexpr double Faintest = 0.12, Darkest = 0.7;
  double Least = HUGE_VAL, Most = 0;
  for (double Each : Asked)
    if (Each > 0)
      std::tie(Least, Most) =
          std::pair(std::min(Least, Each), std::max(Most, Each));
  std::vector<double> Shades;
  Shades.reserve(Asked.size());
  for (double Each : Asked)
    Shades.push_back(Each == 0 ? 0
                     : Most < 1.001 * Least
                         ? Darkest
                         : Faintest + (Darkest - Faintest) *
                                          std::log(Each / Least) /
                                          std::log(Most / Least));
  return Shades;
}

/// CSV as the timeline is.
static void writeTable(AnalysisManager &Analyses, raw_ostream &OS) {
  const Design &D = Analyses.design();
  const PlateMap &Map = Analyses.get<PlateMap>();
  OS << "\xef\xbb\xbfwell,id,site,x_mm,y_mm";
  for (StringRef Prefix : {"", "simulated "})
    for (const PlateMap::Column &C : Map.Columns)
      OS << ',' << csvCell(Prefix.str() + C.Heading);
  OS << "\r\n";
  for (const auto &W : enumerate(D.plate().Wells)) {
    const OperationId Last = W.value().Runs.back();
    const ReadingPlace Place = readingPlaceOf(Analyses, Last);
    OS << nameOf(W.value()) << ',' << csvCell(D.operations()[Last].label())
       << ',' << csvCell(D.nameOf(Place.Site)) << ','
       << decimal(toMillimetres(Place.At.X), 2) << ','
       << decimal(toMillimetres(Place.At.Y), 2);
    for (const PlateMap::Column &C : Map.Columns)
      OS << ',' << formatRounded(C.Asked[W.index()], 6);
    for (const PlateMap::Column &C : Map.Columns)
      OS << ',' << formatRounded(C.Simulated[W.index()], 3);
    OS << "\r\n";
  }
}

/// A grid for each input that differs from well to well.
static void writePicture(AnalysisManager &Analyses, raw_ostream &OS) {
  constexpr int Margin = 30, Title = 44, Widest = 1100, MostLabelled = 400;
  const Design &D = Analyses.design();
  const Plate &P = D.plate();
  std::vector<const PlateMap::Column *> Shown;
  for (const PlateMap::Column &C : Analyses.get<PlateMap>().Columns)
    if (!is_splat(C.Asked))
      Shown.push_back(&C);
  if (Shown.empty())
    Shown.push_back(&Analyses.get<PlateMap>().Columns.front());
  const bool IsLabelled = P.Rows * P.Columns <= MostLabelled;
  const int Step = IsLabelled ? 38 : 14, Count = static_cast<int>(Shown.size()),
            Width = Margin + static_cast<int>(P.Columns) * Step + Margin / 2,
            Height = Title + static_cast<int>(P.Rows) * Step + Margin / 2,
            Across = std::clamp(Widest / Width, 1, Count);
  const int PageWidth = std::max(Across * Width, 8 * Margin),
            PageHeight = (Count + Across - 1) / Across * Height;
  OS << R"(<svg xmlns="http://www.w3.org/2000/svg" font-family="sans-serif" )"
     << R"(font-size="9" text-anchor="middle" )"
     << format(R"(width="%d" height="%d" viewBox="0 0 %d %d">)", PageWidth,
               PageHeight, PageWidth, PageHeight)
     << "\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n";
  auto Text = [&](int X, int Y, StringRef Words) {
    OS << format(R"(<text x="%d" y="%d">)", X, Y) << Words << "</text>\n";
  };
  for (int I = 0; I != Count; ++I) {
    const PlateMap::Column &C = *Shown[I];
    OS << format("<g transform=\"translate(%d %d)\">\n",
                 I % Across * Width + Margin, I / Across * Height + Title)
       << R"(<text y="-24" font-size="14" font-weight="bold" text-anchor="start">)"
       << markupText(C.Heading) << "</text>\n";
    for (unsigned Column = 0; Column < P.Columns; Column += IsLabelled ? 1 : 2)
      Text(static_cast<int>(Column) * Step + Step / 2, -5,
           std::to_string(Column + 1));
    for (unsigned Row = 0; Row != P.Rows; ++Row)
      Text(-10, static_cast<int>(Row) * Step + Step / 2 + 3,
           StringRef(nameOf(Well{Row, 0, {}, {}})).drop_back());
    const std::vector<double> Shades = C.shades();
    for (auto [W, Amount, Shade] : zip(P.Wells, C.Asked, Shades)) {
      const int X = static_cast<int>(W.Column) * Step + Step / 2,
                Y = static_cast<int>(W.Row) * Step + Step / 2;
      OS << format(R"(<circle cx="%d" cy="%d" r="%d" fill-opacity="%.2f" )", X,
                   Y, Step / 2 - 1, Shade)
         << "fill=\"" << Blue << R"(" stroke="#999"><title>)" << nameOf(W)
         << ": " << markupText(D.operations()[W.Runs.back()].label())
         << "</title></circle>\n";
      if (IsLabelled)
        Text(X, Y + 3, formatRounded(Amount, Amount < 0.01 ? 2 : 3));
    }
    OS << "</g>\n";
  }
  OS << "</svg>\n";
}

Error mfdc::writePlateMap(Emission &E) {
  if (!E.Analyses.design().isPlate())
    return errorAt(E.Analyses.design().Loc,
                   "this assay runs in a ring, and so has no plate map; "
                   "'handling (plate = yes);' asks for a plate");
  for (auto [Suffix, Write] :
       {std::pair(".plate.csv", &writeTable), {".plate.svg", &writePicture}}) {
    raw_string_ostream OS(E.add(Suffix).Contents);
    Write(E.Analyses, OS);
  }
  return Error::success();
}
