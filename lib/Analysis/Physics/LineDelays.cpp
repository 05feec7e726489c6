//===- LineDelays.cpp - How soon each valve moves -------------------------===//

#include "Analysis/Physics/LineDelays.h"
#include "Analysis/ControlTracks.h"
#include "Analysis/Mask.h"
#include "Analysis/Physics/DuctModel.h"
#include "IR/Library/PartSet.h"

using namespace llvm;
using namespace mfdc;

/// The lines are full of water, whatever the flow layer holds.
constexpr double WaterViscosity = 1e-3;

namespace {
/// One control net as ducts. The punches are node 0, and the valves come next.
class LineCircuit {
public:
  LineCircuit(const ControlNet &Net, const PartSet &Parts, const Rules &R);
  void add(const ControlTracks::Track &T);
  double delay() const;

private:
  unsigned nodeAt(Point P);

  const ControlNet &Net;
  const Rules &R;
  const std::vector<Point> Punches = Net.punches();
  double NarrowResistance, WideResistance;
  std::vector<Rect> Valves;
  RectIndex Index;
  std::map<Point, unsigned> Nodes;
  std::vector<Duct> Ducts;
  /// In cubic metres for each pascal.
  std::map<unsigned, double> Capacities;
};
} // namespace

LineCircuit::LineCircuit(const ControlNet &Net, const PartSet &Parts,
                         const Rules &R)
    : Net(Net), R(R) {
  auto ResistanceAt = [&](Length Width) {
    return CrossSection{metres(Width), metres(R.ControlHeight)}.resistance(
        WaterViscosity);
  };
  NarrowResistance = ResistanceAt(R.ControlWidth);
  WideResistance = ResistanceAt(std::max(Net.Width, R.ControlWidth));
  for (const ValveRef &V : Net.Valves)
    for (const Membrane &M : Parts.actuators().at(V).Valves) {
      const Rect &Own = Valves.emplace_back(membraneRect(M, R));
      const double Swelling = Own.area() * 1e-18 *
                              metres(std::min(Own.width(), Own.height())) /
                              static_cast<double>(R.Stiffness),
                   Displaced = metres(std::max(M.Size, R.ValveWidth)) *
                               R.channelSection() * 1e-12;
      Capacities[Valves.size()] =
          Swelling + Displaced / static_cast<double>(R.ControlPressure);
    }
  Index = RectIndex(Valves);
}

unsigned LineCircuit::nodeAt(Point P) {
  if (any_of(Punches,
             [&](Point Punch) { return 2 * chebyshev(P, Punch) < R.Pad; }))
    return 0;
  if (const auto Over = Index.touching({P, P}); !Over.empty())
    return 1 + Over.front();
  return Nodes.try_emplace(P, 1 + Valves.size() + Nodes.size()).first->second;
}

/// Tracks meet only on the grid, so each is cut at every grid line that it
/// passes.
void LineCircuit::add(const ControlTracks::Track &T) {
  const Rect Line = Rect::around({T.From, T.To});
  const auto Axis = Line.height() == 0 ? &Point::X : &Point::Y;
  const double Width = metres(T.Wide.isEmpty() ? R.ControlWidth : Net.Width);
  for (Point From = Line.Low, To = From; From.*Axis != Line.High.*Axis;
       From = To) {
    To.*Axis = std::min(Line.High.*Axis,
                        divideUp(From.*Axis + 1, R.pitch()) * R.pitch());
    const double Run = metres(To.*Axis - From.*Axis);
    const Duct Piece{
        nodeAt(From), nodeAt(To),
        Run * (T.Wide.isEmpty() ? NarrowResistance : WideResistance), 0};
    if (Piece.A == Piece.B)
      continue;
    Ducts.push_back(Piece);
    for (unsigned End : {Piece.A, Piece.B})
      Capacities[End] +=
          Run / 2 * Width * Width / static_cast<double>(R.Stiffness);
  }
}

double LineCircuit::delay() const {
  const SteadyFlow Charging(1 + Valves.size() + Nodes.size(), Ducts, {{0, 0}},
                            Capacities);
  double Slowest = 0;
  for (unsigned Valve = 1; Valve <= Valves.size(); ++Valve)
    Slowest = std::max(Slowest, Charging.pressure(Valve).value_or(0));
  return Slowest;
}

LineDelays::LineDelays(AnalysisManager &Analyses)
    : OfNet(Analyses.design().Controls.size()) {
  const Design &D = Analyses.design();
  for (ControlId Id : D.Controls.ids()) {
    if (!D.Deck.isSilicone() || !D.Controls[Id].Punch)
      continue;
    LineCircuit Line(D.Controls[Id], Analyses.get<PartSet>(), D.Deck);
    for (const ControlTracks::Track &T :
         Analyses.get<ControlTracks>().OfNet[Id])
      Line.add(T);
    OfNet[Id] = Line.delay();
  }
}

double LineDelays::slowestOf(ArrayRef<ControlId> Nets) const {
  double Slowest = 0;
  for (ControlId Id : Nets)
    Slowest = std::max(Slowest, OfNet[Id]);
  return Slowest;
}

/// The rules' margin is in thousandths, and so turns seconds into milliseconds.
static Millis withMargin(double Seconds, Millis Step, const Rules &R) {
  return divideUp(std::llround(
                      std::ceil(Seconds * static_cast<double>(R.TimeMargin))),
                  Step) *
         Step;
}

Millis LineDelays::settling(const Rules &R) const {
  return OfNet.empty()
             ? 0
             : withMargin(DelaysToSettle *
                              *std::max_element(OfNet.begin(), OfNet.end()),
                          R.SwitchingTime, R);
}

Millis LineDelays::phaseFor(ArrayRef<ControlId> Pump, const Rules &R) const {
  return std::max(R.PumpPhase, withMargin(slowestOf(Pump), R.TimeStep, R));
}
