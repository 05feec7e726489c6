//===- Permeation.cpp - Water that leaves through the slab ----------------===//

#include "Analysis/Physics/Permeation.h"
#include "Analysis/Heating.h"
#include "llvm/Support/MathExtras.h"
#include <map>

using namespace llvm;
using namespace mfdc;

/// The work goes with the square of the panels.
constexpr size_t MostPanels = 700;
constexpr double RoomCelsius = RoomTemperature / 1000.0, ZeroCelsius = 273.15;

namespace {
/// The patches in one square, as a rectangle with the same centre and spread.
struct Panel {
  double Area = 0, X = 0, Y = 0, XX = 0, YY = 0;

  void add(const WetPatch &P) {
    const double Across = toMicrometres(P.Bounds.centre().X),
                 Up = toMicrometres(P.Bounds.centre().Y);
    Area += P.Area;
    X += P.Area * Across;
    Y += P.Area * Up;
    XX += P.Area *
          (Across * Across + std::pow(toMicrometres(P.Bounds.width()), 2) / 12);
    YY +=
        P.Area * (Up * Up + std::pow(toMicrometres(P.Bounds.height()), 2) / 12);
  }
  /// The mean of 1 / r over all pairs of its points.
  double meanInverseDistance() const {
    auto SideOf = [&](double Sum, double Squares) {
      return std::sqrt(12 *
                       std::max(1.0, Squares / Area - std::pow(Sum / Area, 2)));
    };
    const double A = SideOf(X, XX), B = SideOf(Y, YY);
    return 2 * (std::asinh(A / B) / A + std::asinh(B / A) / B) +
           2 *
               (std::pow(A, 3) + std::pow(B, 3) -
                std::pow(std::hypot(A, B), 3)) /
               (3 * A * A * B * B);
  }
};

/// The concentration around a unit source on the glass, times 2 pi D. The dry
/// top of the slab acts as a row of images of alternating sign.
class SourceField {
public:
  SourceField(double Slab, double Reach);
  double ofImages(double Distance) const {
    const auto Bin = static_cast<size_t>(std::lround(Distance / Step));
    return Bin < Images.size() ? Images[Bin] : -direct(Distance);
  }
  double direct(double Distance) const {
    return std::exp(-Distance / Reach) / Distance;
  }

private:
  double Reach, Step;
  std::vector<double> Images;
};
} // namespace

SourceField::SourceField(double Slab, double Reach)
    : Reach(Reach), Step(Slab / 50) {
  // Beyond six slabs the images cancel the source. The last counts half, which
  // sums an alternating series far better.
  constexpr int Bins = 300, Terms = 40;
  for (int Bin = 0; Bin != Bins; ++Bin) {
    double Sum = 0;
    for (int N = 1; N <= Terms; ++N)
      Sum += (N % 2 != 0 ? -1 : 1) * (N == Terms ? 1 : 2) *
             direct(std::hypot(Bin * Step, 2 * N * Slab));
    Images.push_back(Sum);
  }
}

/// Returns each patch's panel.
static std::vector<size_t> gather(ArrayRef<WetPatch> Patches,
                                  std::vector<Panel> &Panels) {
  for (Length Side = 400 * Micrometre;; Side += Side / 5) {
    std::map<Point, size_t> Squares;
    std::vector<size_t> PanelOf;
    for (const WetPatch &P : Patches)
      PanelOf.push_back(Squares
                            .try_emplace({divideUp(P.Bounds.centre().X, Side),
                                          divideUp(P.Bounds.centre().Y, Side)},
                                         Squares.size())
                            .first->second);
    if (Squares.size() > MostPanels)
      continue;
    Panels.resize(Squares.size());
    for (auto [P, Own] : zip(Patches, PanelOf))
      Panels[Own].add(P);
    return PanelOf;
  }
}

/// How much a patch gives against its neighbours. Among strips a track apart,
/// that grows only slowly with a strip's width.
static double pullOf(const WetPatch &P, const Rules &R) {
  const double Width = std::max(
      1.0, toMicrometres(std::min(P.Bounds.width(), P.Bounds.height())));
  return P.Area / Width /
         std::log1p(8 * toMicrometres(R.pitch()) / (numbers::pi * Width));
}

std::vector<double> mfdc::permeationOf(ArrayRef<WetPatch> Patches,
                                       const Rules &R, double Reach) {
  std::vector<Panel> Panels;
  const std::vector<size_t> PanelOf = gather(Patches, Panels);
  const size_t Count = Panels.size();
  // No model of panels resolves a layer much thinner than they are wide.
  Reach = std::max(Reach, 250.0);
  const SourceField Field(toMicrometres(R.Slab), Reach);
  std::vector<double> Own, Influence(Count * Count);
  for (size_t I = 0; I != Count; ++I) {
    const Panel &P = Panels[I];
    Own.push_back(P.meanInverseDistance());
    Influence[I * Count + I] =
        Own[I] / (1 + 1 / (Own[I] * Reach)) + Field.ofImages(0);
    for (size_t J = 0; J != I; ++J) {
      const Panel &Q = Panels[J];
      const double Across = P.X / P.Area - Q.X / Q.Area,
                   Up = P.Y / P.Area - Q.Y / Q.Area,
                   Apart = std::max(std::sqrt(Across * Across + Up * Up),
                                    1.2 / std::min(Own[I], Own[J]));
      Influence[I * Count + J] = Influence[J * Count + I] =
          Field.direct(Apart) + Field.ofImages(Apart);
    }
  }

  // Gauss-Seidel sweeps, in which no panel may take water up.
  constexpr int Sweeps = 25;
  std::vector<double> Strengths(Count), Saturation(Count);
  for (int Sweep = 0; Sweep != Sweeps; ++Sweep)
    for (size_t I = 0; I != Count; ++I) {
      const double Change = std::max(
          -Strengths[I], (1 - Saturation[I]) / Influence[I * Count + I]);
      Strengths[I] += Change;
#pragma omp simd
      for (size_t J = 0; J < Count; ++J)
        Saturation[J] += Change * Influence[I * Count + J];
    }

  const double Scale = 2 * numbers::pi * permeabilityOf(R);
  std::vector<double> Rates, Totals(Count);
  for (auto [P, I] : zip(Patches, PanelOf))
    Totals[I] += Rates.emplace_back(pullOf(P, R));
  for (auto [Rate, I] : zip(Rates, PanelOf))
    Rate *= Scale * Strengths[I] / Totals[I];
  return Rates;
}

double mfdc::permeabilityOf(const Rules &R) {
  // A cubic metre of water weighs 1000 kg, and the rule is in thousandths.
  return static_cast<double>(R.WaterDiffusion * R.WaterSolubility) * 1e-6;
}

double mfdc::soakedDepth(double HotSeconds, const Rules &R) {
  return std::sqrt(numbers::pi * static_cast<double>(R.HotDiffusion) *
                   HotSeconds) /
         2;
}

/// By Antoine's equation, in millimetres of mercury.
static double vapourPressure(double Celsius) {
  return std::pow(10,
                  8.07131 - 1730.63 / (233.426 + std::max(Celsius, -100.0)));
}

double mfdc::dryingFactor(double Celsius, const Rules &R) {
  // No enclosure keeps its air humid above 40 C.
  const double InAir =
                   static_cast<double>(R.Humidity) / 1000 *
                   vapourPressure(std::min(Celsius, HotTemperature / 1000.0)),
               Permeability =
                   std::exp(static_cast<double>(R.WaterActivation) *
                            (1 / (ZeroCelsius + std::max(Celsius, -100.0)) -
                             1 / (ZeroCelsius + RoomCelsius)));
  return (1 - static_cast<double>(R.VapourBarrier) / 1000) * Permeability *
         (vapourPressure(Celsius) - InAir) / vapourPressure(RoomCelsius);
}
