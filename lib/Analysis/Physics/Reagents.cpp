//===- Reagents.cpp - How reagents differ from buffer ---------------------===//

#include "Analysis/Physics/Reagents.h"
#include "llvm/Support/MathExtras.h"

using namespace llvm;
using namespace mfdc;

/// The part of a bed of randomly packed spheres that is liquid.
constexpr double Voids = 0.4;

double mfdc::viscosityOf(const Design &D, OperationId Fluid) {
  if (!Fluid.isValid() || !D.operations()[Fluid].Viscosity)
    return 1;
  return *D.operations()[Fluid].Viscosity * 1000 /
         static_cast<double>(D.Deck.Viscosity);
}

double mfdc::bedResistance(const Design &D) {
  // The permeability of randomly packed spheres, by Kozeny and Carman.
  constexpr double PerSquare =
      Voids * Voids * Voids / (180 * (1 - Voids) * (1 - Voids));
  const Rules &R = D.Deck;
  const double OfChannel = std::pow(toMicrometres(R.FlowHeight), 2) / 12 *
                           (R.roundsChannels() ? 24.0 / 35 : 1);
  double Most = 0;
  for (const Operation &Op : D.operations())
    if (Op.IsSolid && Op.Size)
      Most = std::max(Most,
                      toMicrometres(R.BedLength) * OfChannel /
                          (PerSquare * std::pow(toMicrometres(*Op.Size), 2)));
  return Most;
}

Length mfdc::bedOf(double Count, Length Size, const Rules &R) {
  const double Each = numbers::pi / 6 * std::pow(toMicrometres(Size), 3);
  return std::llround(Count * Each / (1 - Voids) / R.channelSection()) *
         Micrometre;
}
