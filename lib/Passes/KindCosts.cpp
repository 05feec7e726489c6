//===- KindCosts.cpp - What searches aim at for each kind -----------------===//

#include "Passes/KindCosts.h"
#include "Analysis/BoxMetrics.h"
#include "Analysis/ConstraintCheck.h"
#include "Analysis/Hydraulics/Hydraulics.h"
#include "Analysis/Metrics.h"
#include "Analysis/PortRows.h"
#include "Analysis/Waits.h"
#include "IR/Digraph.h"
#include "IR/KindRegistry.h"
#include "Passes/Floorplan/Links.h"
#include "Passes/Synthesis/TripPorts.h"
#include <cmath>
#include <numeric>

using namespace llvm;
using namespace mfdc;

namespace {
struct ValvedCosts : KindCosts {
  Merit merit(AnalysisManager &Analyses) const override;
  /// The merit of a layout that keeps the user's limits and is tidy.
  virtual Merit plainMerit(AnalysisManager &Analyses) const;
};

struct ChipCosts : ValvedCosts {
  unsigned passTraits() const override { return PassInfo::ForChips; }
  Merit plainMerit(AnalysisManager &Analyses) const override;
  void link(const Design &D, LinkSet &Links) const override;
};

struct GeometricAssayCosts : ValvedCosts {
  unsigned passTraits() const override {
    return PassInfo::ForAssays | PassInfo::ForGeometricAssays;
  }
  Merit merit(AnalysisManager &Analyses) const override;
};

struct TimedAssayCosts : ValvedCosts {
  unsigned passTraits() const override { return PassInfo::ForAssays; }
  Merit plainMerit(AnalysisManager &Analyses) const override;
  void link(const Design &D, LinkSet &Links) const override;
};

struct ValveStatesCosts : ValvedCosts {
  unsigned passTraits() const override { return PassInfo::ForLogic; }
};

struct BlackBoxCosts : KindCosts {
  unsigned passTraits() const override { return PassInfo::ForBoxes; }
  Merit merit(AnalysisManager &Analyses) const override;
};

struct CircuitCosts : BlackBoxCosts {
  void link(const Design &D, LinkSet &Links) const override;
};
} // namespace

const KindCosts &mfdc::costsOf(const Design &D) {
  return lookUpKind<KindCosts, Register<DesignKind::Chip, ChipCosts>,
                    Register<DesignKind::GeometricAssay, GeometricAssayCosts>,
                    Register<DesignKind::Plate, GeometricAssayCosts>,
                    Register<DesignKind::TimedAssay, TimedAssayCosts>,
                    Register<DesignKind::BlackBoxes, BlackBoxCosts>,
                    Register<DesignKind::Circuit, CircuitCosts>,
                    Register<DesignKind::ValveStates, ValveStatesCosts>>(D);
}

void KindCosts::link(const Design &D, LinkSet &Links) const {
  for (const Channel &C : D.Channels)
    Links.All.push_back({C.From.Node, C.To.Node, 1});
  Links.OfCrossing.assign(D.Channels.size(),
                          std::vector(D.Channels.size(), LegalCrossing));
}

Merit ValvedCosts::merit(AnalysisManager &Analyses) const {
  // No saving of area makes up for a port or a track over the user's limit.
  constexpr double PerExcess = 100;
  const double Penalty =
      1 + PerExcess * (static_cast<double>(excessPorts(Analyses) +
                                           excessInlets(Analyses)) +
                       toMillimetres(excessDie(Analyses)));
  // A channel that winds round other ports looks like a mistake.
  constexpr double PerDetour = 0.1;
  const double Untidiness =
      1 + PerDetour * static_cast<double>(Analyses.get<PortRows>().Detours);
  const auto [Cost, Area, Inlets] = plainMerit(Analyses);
  return {Penalty * Untidiness * Cost, Penalty * Untidiness * Area,
          Untidiness * Inlets};
}

Merit ValvedCosts::plainMerit(AnalysisManager &Analyses) const {
  const Metrics &M = Analyses.get<Metrics>();
  return {M.cost(), M.Slowness * M.Extent.area(),
          static_cast<double>(M.ControlInlets)};
}

/// A netlist is charged for its whole die, which favours a square and few sides
/// with punches. Its layout decides how many inlets it needs, so they cost
/// more.
Merit ChipCosts::plainMerit(AnalysisManager &Analyses) const {
  constexpr double MorePerInlet = 4, SquareMillimetre = Millimetre * Millimetre;
  const auto [Cost, Extent, Inlets] = ValvedCosts::plainMerit(Analyses);
  const Rect Die = leastDie(Analyses);
  // Few labs can make what the usual wafer does not hold.
  const double Oversize = fitsWafer(Die.High - Die.Low) ? 1 : 1.25;
  // Uneven lanes have to rely on a deep bus, and so on a second resist.
  constexpr double MostSpread = 1.2;
  const Design &D = Analyses.design();
  const bool IsUneven = !D.Steps.empty() && !D.banks().empty() &&
                        Analyses.get<RunFigures>().LaneSpread > MostSpread;
  const double Charge = Oversize * (IsUneven ? 1.15 : 1);
  return {Charge * (Cost + (Die.area() - Extent) / SquareMillimetre +
                    MorePerInlet * Inlets),
          Charge * Die.area(), Inlets};
}

void ChipCosts::link(const Design &D, LinkSet &Links) const {
  for (const Channel &C : D.Channels)
    Links.All.push_back({C.From.Node, C.To.Node});
  auto Chains = carryConnections(D);
  for (auto [C, Chain] : zip(D.Connections, Chains))
    for (ChannelId Id : Chain) {
      double &Weight = Links.All[Id.index()].Weight;
      Weight = std::max(Weight, static_cast<double>(C.Weight) / UnitWeight);
    }

  std::vector<BitVector> Reach = Digraph::ofChannels(D).reachability();
  auto Leads = [&](const Link &A, const Link &B) {
    return Reach[A.To.index()][B.From.index()];
  };
  for (const Link &A : Links.All) {
    std::vector<CrossingPenalty> &Row = Links.OfCrossing.emplace_back();
    for (const Link &B : Links.All)
      Row.push_back(Leads(A, B) || Leads(B, A) ? SelfCrossing : LegalCrossing);
  }
}

/// Any chip that is on time beats a late one, and of those the least late wins.
Merit GeometricAssayCosts::merit(AnalysisManager &Analyses) const {
  constexpr double AboveAnyChip = 1e100;
  if (!Analyses.design().Steps.empty())
    if (const Millis Late = Analyses.get<Waits>().Lateness; Late != 0) {
      const double Cost = AboveAnyChip * static_cast<double>(Late);
      return {Cost, Cost, Cost};
    }
  return ValvedCosts::merit(Analyses);
}

/// The schedule gives every flow the same time, but one through long channels
/// takes many times that. A program twice as long is worth an eighth of the
/// chip.
Merit TimedAssayCosts::plainMerit(AnalysisManager &Analyses) const {
  constexpr double Exponent = 0.18;
  const auto [Cost, Area, Inlets] = ValvedCosts::plainMerit(Analyses);
  const Design &D = Analyses.design();
  if (D.Steps.empty() || D.assay().KeepsTimes)
    return {Cost, Area, Inlets};
  const auto &Needed = Analyses.get<RunFigures>().Needed;
  const double Flowing =
                   std::accumulate(Needed.begin(), Needed.end(), 0.0) * Second,
               Delay =
                   std::pow(1 + Flowing / static_cast<double>(std::max<Millis>(
                                              1, D.assay().endTime())),
                            Exponent);
  return {Delay * Cost, Delay * Area, Inlets};
}

/// A link is a leg of a trip. Legs may meet unless they are in use at the same
/// time.
void TimedAssayCosts::link(const Design &D, LinkSet &Links) const {
  // Legs share their channels, so each counts less.
  constexpr double LegWeight = 0.5;
  Links.OfBarrier = FreeCrossing;
  std::vector<Trip> Trips = D.assay().trips();
  std::map<std::pair<ModuleId, ModuleId>, unsigned> Known;
  std::vector<SmallVector<unsigned, 3>> Legs;
  for (const Trip &T : Trips) {
    TripPorts Ports = portsOf(D, T);
    SmallVector<ModuleId> Stops{Ports.Drive, T.From, T.To, Ports.Waste};
    erase_value(Stops, ModuleId());
    Legs.emplace_back();
    for (size_t I = 1; I != Stops.size(); ++I) {
      auto [It, IsNew] =
          Known.try_emplace({Stops[I - 1], Stops[I]}, Known.size());
      if (IsNew)
        Links.All.push_back({Stops[I - 1], Stops[I], LegWeight});
      Legs.back().push_back(It->second);
    }
  }

  Links.OfCrossing.assign(Known.size(),
                          std::vector(Known.size(), FreeCrossing));
  std::vector<std::vector<unsigned>> Overlaps = findOverlaps(Trips);
  for (auto [Own, Others] : zip(Legs, Overlaps))
    for (unsigned Other : Others)
      for (unsigned A : Own)
        for (unsigned B : Legs[Other])
          Links.OfCrossing[A][B] = LegalCrossing;
}

Merit BlackBoxCosts::merit(AnalysisManager &Analyses) const {
  const BoxMetrics &M = Analyses.get<BoxMetrics>();
  return {M.Cost, M.Extent.area()};
}

void CircuitCosts::link(const Design &D, LinkSet &Links) const {
  KindCosts::link(D, Links);
  for (auto [L, Weight] : zip(Links.All, weighChannels(D)))
    L.Weight = static_cast<double>(Weight);
  for (auto [A, Row] : zip(D.Channels, Links.OfCrossing))
    for (auto [B, Cell] : zip(D.Channels, Row))
      if (A.On != B.On)
        Cell = FreeCrossing;
}
