//===- Annealing.cpp - The one loop of simulated annealing ----------------===//

#include "Passes/Solvers/Annealing.h"
#include "llvm/Support/Debug.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/MathExtras.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

CoolingSchedule mfdc::geometricCooling(double First, double Factor,
                                       size_t Moves) {
  return [=](size_t Move) mutable {
    const double Now = std::exchange(First, First * Factor);
    return Move < Moves ? std::optional(Now) : std::nullopt;
  };
}

CoolingSchedule mfdc::linearCooling(double First, size_t Moves) {
  return [=](size_t Move) {
    return Move < Moves
               ? std::optional(First * static_cast<double>(Moves - Move) /
                               static_cast<double>(Moves))
               : std::nullopt;
  };
}

size_t mfdc::anneal([[maybe_unused]] StringRef Name,
                    const CoolingSchedule &Cooling, Random &Rng,
                    function_ref<bool()> Propose,
                    function_ref<bool(double)> Accept) {
  size_t Move = 0;
  for (size_t Kept = 0; std::optional<double> Temperature = Cooling(Move);) {
    assert(!(*Temperature < 0) && "an allowance must not be negative");
    if (Propose())
      Kept += Accept(-*Temperature * std::log(Rng.unit()));
    if (isPowerOf2_64(++Move))
      DEBUG_WITH_TYPE(
          "anneal",
          dbgs() << Name << ": kept " << Kept << " of " << Move
                 << format(" moves, at temperature %.3g\n", *Temperature));
  }
  return Move;
}
