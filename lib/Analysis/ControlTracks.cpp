//===- ControlTracks.cpp - Control lines, wide and narrow -----------------===//

#include "Analysis/ControlTracks.h"
#include "Analysis/Mask.h"
#include "IR/Library/PartSet.h"
#include "Support/RectIndex.h"
#include "Support/Stroke.h"

using namespace llvm;
using namespace mfdc;

/// The flow layer's channels and bodies, with the margin that a valve has.
static std::vector<Rect> necksOf(const Design &D, const PartSet &Parts) {
  std::vector<Rect> Necks;
  auto Add = [&](ArrayRef<Point> Line) {
    for (size_t I = 1; I < Line.size(); ++I)
      Necks.push_back(
          Rect::around({Line[I - 1], Line[I]}).grown(D.Deck.valveReach()));
  };
  for (ModuleId M : D.Modules.ids()) {
    for_each(Parts[M].Flow, Add);
    if (!Parts[M].Body.empty())
      Necks.push_back(Rect::around(Parts[M].Body).grown(D.Deck.ValveOverhang));
  }
  for (const Channel &C : D.Channels)
    Add(C.Route);
  return Necks;
}

/// Cuts a straight wire into its necks and the wide pieces between them.
static void addWire(Point A, Point B, Length Width, ArrayRef<Rect> Necks,
                    const RectIndex &Index, const Rules &R,
                    std::vector<ControlTracks::Track> &Tracks) {
  const Rect Line = Rect::around({A, B}), Band = Line.grown(Width / 2);
  const auto Axis = A.Y == B.Y ? &Point::X : &Point::Y;
  std::vector<std::pair<Length, Length>> Narrow{
      {Band.High.*Axis, Band.High.*Axis}};
  for (unsigned I : Index.touching(Band.grown(-1)))
    Narrow.emplace_back(Necks[I].Low.*Axis, Necks[I].High.*Axis);
  llvm::sort(Narrow);
  Point Done = Line.Low;
  Length Free = Band.Low.*Axis;
  for (auto [Start, End] : Narrow) {
    if (Start - Free >= R.Spacing) {
      Rect Wide = Band;
      std::tie(Wide.Low.*Axis, Wide.High.*Axis) = std::pair(Free, Start);
      Tracks.push_back({Done, Line.clamp(Wide.Low)});
      Tracks.push_back(
          {Line.clamp(Wide.Low), Done = Line.clamp(Wide.High), Wide});
    }
    Free = std::max(Free, End);
  }
  Tracks.push_back({Done, Line.High});
}

bool mfdc::drivesPump(const ControlNet &Net, const PartSet &Parts) {
  return Parts.actuators().at(Net.Valves.front()).Role == Actuator::Use::Pump;
}

Region mfdc::guardsOf(AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  std::vector<Polygon> Guards, Wires;
  for (const ControlNet &Net : D.Controls) {
    const Length Width = std::max(Net.Width, D.Deck.ControlWidth);
    for (const Polyline &Guard : Net.Guards)
      append_range(Guards, strokeOutlines(Guard, Width));
    for (const Polyline &Wire : Net.Wires)
      append_range(Wires, strokeOutlines(Wire, Width));
  }
  if (Guards.empty())
    return {};
  return Analyses.get<MergedLayers>().Control.intersect(
      Region(Guards).subtract(Region(Wires)));
}

ControlTracks::ControlTracks(AnalysisManager &Analyses) {
  const Design &D = Analyses.design();
  const PartSet &Parts = Analyses.get<PartSet>();
  const std::vector<Rect> Necks =
      any_of(D.Controls, [](const ControlNet &Net) { return Net.Width != 0; })
          ? necksOf(D, Parts)
          : std::vector<Rect>();
  const RectIndex Index(Necks);
  for (const ControlNet &Net : D.Controls) {
    std::vector<Track> &Tracks = OfNet.emplace_back();
    auto Add = [&](ArrayRef<Point> Line, Length Width) {
      for (size_t I = 1; I < Line.size(); ++I)
        if (Width > D.Deck.ControlWidth)
          addWire(Line[I - 1], Line[I], Width, Necks, Index, D.Deck, Tracks);
        else
          Tracks.push_back({Line[I - 1], Line[I]});
    };
    for (const Polyline &Wire : Net.Wires)
      Add(Wire, Net.Width);
    // A wide guard swells, which would slow a pump.
    for (const Polyline &Guard : Net.Guards)
      Add(Guard, drivesPump(Net, Parts) ? 0 : Net.Width);
    for (const ValveRef &V : Net.Valves)
      for (const Polyline &Link : Parts.actuators().at(V).Links)
        Add(Link, 0);
  }
}

Length mfdc::widestTrack(const Rules &R) {
  // A track must keep its distance from a valve on the next.
  const Length Width = std::min({R.TrackWidth, R.pitch() - R.Spacing,
                                 2 * (R.pitch() - R.Spacing) - R.ValveWidth});
  return R.isSilicone() && Width > R.ControlWidth ? Width : 0;
}
