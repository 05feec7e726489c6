//===- OrderSheet.cpp - The sheet that goes with the masks ----------------===//

#include "Analysis/Physics/SiliconeLimits.h"
#include "Backend/Describe.h"
#include "Backend/Fab/Films.h"
#include "Support/Outlines.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Format.h"

using namespace llvm;
using namespace mfdc;

/// To a tenth of a micrometre, unless it is finer.
static std::string describeWidth(std::optional<Length> Width,
                                 const Projection &Project) {
  constexpr Length Step = Micrometre / 10;
  if (!Width)
    return "none";
  const Length Drawn = *Width * Project.Scale / 1000;
  return formatLength(Drawn < Step ? Drawn : (Drawn + Step / 2) / Step * Step);
}

/// The coarsest usual plot in which the smallest feature is five dots wide.
static std::string describeResolution(Length Feature) {
  constexpr Length Inch = 25400 * Micrometre, Dots = 5;
  for (Length PerInch : {10160, 20320, 25400, 40640, 50800})
    if (Feature * PerInch >= Dots * Inch)
      return std::to_string(PerInch) + " dpi or finer";
  return "finer than film; order chrome on glass";
}

static void describeMask(const Film &F, const MaskOrder &Order,
                         raw_ostream &OS) {
  const FabPlate &P = *F.Kind;
  const Rules &R = Order.Deck;
  const Rect &Extent = F.Picture.Extent;
  const Projection Project(P, R);
  Narrowest Least;
  for (const FabPlate *Each : F.Plates) {
    const Narrowest Own = measureNarrowest(Each->Area.shapes());
    for (auto Field : {&Narrowest::Feature, &Narrowest::Gap})
      if (Own.*Field && (!(Least.*Field) || Own.*Field < Least.*Field))
        Least.*Field = Own.*Field;
  }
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
  if (IsCut)
    return;
  if (Least.Feature)
    OS << "  resolution: " << describeResolution(*Least.Feature) << '\n';
  auto IsOnMould = [&](const Film &Other) {
    return Other.Kind->Side == P.Side &&
           Other.Kind->Drawn != FabPlate::Polarity::Metal;
  };
  if (!IsMetal)
    OS << "  exposure: " << std::count_if(Order.Films.data(), &F + 1, IsOnMould)
       << " of " << count_if(Order.Films, IsOnMould) << " on that mould\n";
}

/// Of several designs, each line names its own.
static void listCautions(const OrderedDesign &Own, StringRef Of,
                         raw_ostream &OS) {
  if (const StringRef Caution = cautionOf(*Own.Analyses); !Caution.empty())
    OS << "caution" << Of << ": " << Caution << '\n';
  if (hasSiliconeLimits(Own.Analyses->design()))
    for (const SiliconeLimits::Shortfall &S :
         Own.Analyses->get<SiliconeLimits>().Unmet)
      OS << "caution" << Of << ": " << S.InShort << '\n';
}

static void listLabels(const Labelling &Labels, StringRef Of, raw_ostream &OS) {
  if (!Labels.Missing.empty())
    OS << "ports and loops with no room for a label" << Of << ": "
       << join(Labels.Missing, ", ") << '\n';
  for (const auto &[Label, Name] : Labels.Key)
    OS << "label " << Label << Of << ": " << Name << '\n';
}

static void describeWafer(const MaskOrder &Order, const OutputOptions &Options,
                          raw_ostream &OS) {
  constexpr Length Inch = 25400 * Micrometre;
  size_t Before = 0;
  for (const OrderedDesign &Own : Order.Designs) {
    const Design &D = Own.Analyses->design();
    OS << (Own.Corners.size() == 1
               ? "number "
               : "numbers " + std::to_string(Before + 1) + " to ")
       << Before + Own.Corners.size() << ": " << D.Name
       << format(", %.1f x %.1f mm\n", toMillimetres(D.Die->X),
                 toMillimetres(D.Die->Y));
    Before += Own.Corners.size();
  }
  const Rect &Extent = Order.Films.front().Picture.Extent;
  const Length Side = divideUp(
      std::max(Extent.width(), Extent.height()) + 10 * Millimetre, Inch);
  OS << "revision: " << Options.Revision << "\nfilm: " << Side << " x " << Side
     << " inches; the wafer's flat is at the bottom\ndicing lanes: "
     << formatLength(streetWidth(Order.Deck))
     << " wide, between the marks at the dies' corners\n";
}

std::string mfdc::orderSheetOf(const MaskOrder &Order,
                               const OutputOptions &Options) {
  const Design &D = Order.Designs.front().Analyses->design();
  const Rules &R = Order.Deck;
  auto Of = [&](const OrderedDesign &Own) {
    return Order.Designs.size() == 1 ? ""
                                     : " on " + Own.Analyses->design().Name;
  };
  std::string Sheet;
  raw_string_ostream OS(Sheet);
  OS << "Mask order for " << D.Name << "\n\nprocess: " << keyword(R.process())
     << format("\ndie: %.1f x %.1f mm\ndies: ", toMillimetres(D.Die->X),
               toMillimetres(D.Die->Y))
     << Order.Dies.size()
     << (Options.Wafer ? ", on a wafer of " +
                             formatThousandths(Options.Wafer / 1000) + " mm"
                       : "")
     << "\norigin: the middle of the " << (Options.Wafer ? "wafer" : "die")
     << "\nunits: "
     << (Options.DxfInMillimetres ? "millimetres" : "micrometres")
     << " in DXF; micrometres in GDSII, on layer 1\nfill: every closed "
        "outline; none has a hole\n";
  if (Options.Wafer && R.process() != Process::Membrane)
    describeWafer(Order, Options, OS);
  for (const OrderedDesign &Own : Order.Designs)
    listCautions(Own, Of(Own), OS);
  if (Order.HasValves)
    OS << "membrane: " << formatMicrometres(R.LeastMembrane) << " to "
       << formatLength(R.MostMembrane)
       << " between the layers\nverniers: on the right edge of each die; each "
          "bar from the middle is "
       << formatLength(vernierStep(R)) << " of misalignment\n";
  if (Order.TestAt)
    OS << format("test piece: its lower left corner is at %.1f, %.1f mm; under "
                 "pressure its valve must close, and its crossing must not\n",
                 toMillimetres(Order.TestAt->X),
                 toMillimetres(Order.TestAt->Y));
  else if (Order.HasValves && !D.isCircuit())
    OS << "test piece: none, since the wafer has no room for it\n";
  for (const OrderedDesign &Own : Order.Designs)
    listLabels(Own.Labels, Of(Own), OS);
  for (const Film &F : Order.Films)
    describeMask(F, Order, OS);
  return Sheet;
}
