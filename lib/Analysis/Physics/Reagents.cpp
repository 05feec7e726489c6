//===- Reagents.cpp - How reagents differ from buffer ---------------------===//

#include "Analysis/Physics/Reagents.h"

using namespace llvm;
using namespace mfdc;

double mfdc::thicknessOf(const Design &D, OperationId Fluid) {
  if (!Fluid.isValid() || !D.operations()[Fluid].Viscosity)
    return 1;
  return *D.operations()[Fluid].Viscosity * 1000 /
         static_cast<double>(D.Deck.Viscosity);
}

double mfdc::bedResistance(const Design &D) {
  // The permeability of randomly packed spheres, by Kozeny and Carman.
  constexpr double Voids = 0.4, PerSquare = Voids * Voids * Voids /
                                            (180 * (1 - Voids) * (1 - Voids));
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
