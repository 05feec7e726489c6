//===- Evening.cpp - How fast a pumped ring becomes even ------------------===//

#include "Passes/Metering/Evening.h"
#include "llvm/Support/MathExtras.h"
#include <cmath>
#include <complex>

using namespace llvm;
using namespace mfdc;

using Complex = std::complex<double>;

/// The search for the slowest decay narrows it down to this factor.
constexpr double Precision = 1.04;

/// What a lap makes of exp(S t), and the most that it could make of it if all
/// ways were in phase.
static std::pair<Complex, double> lapGain(ArrayRef<Fork> Ring, Complex S) {
  Complex Gain = 1;
  double Bound = 1;
  for (const Fork &Ways : Ring) {
    Complex Sum;
    double Sizes = 0;
    for (const Way &W : Ways) {
      const Complex Exponent =
          W.Length / (2 * Smear) *
          (1.0 - std::sqrt(1.0 + 4 * Smear * W.Delay / W.Length * S));
      const double Size = W.Share * std::exp(Exponent.real());
      Sum += std::polar(Size, Exponent.imag());
      Sizes += Size;
    }
    Gain *= Sum;
    Bound *= Sizes;
  }
  return {Gain, Bound};
}

/// Whether some unevenness decays more slowly than Rate. By the argument
/// principle, 1 - gain turns by half a circle along that line for each root
/// beyond it, and one root is the even state.
static bool hasSlowerMode(ArrayRef<Fork> Ring, double Rate, double Step) {
  Complex Last = -1;
  double Turned = 0;
  for (int I = 1;; ++I) {
    auto [Gain, Bound] = lapGain(Ring, {-Rate, I * Step});
    Turned += std::arg((1.0 - Gain) / Last);
    Last = 1.0 - Gain;
    if (!(Bound >= 1) || std::abs(Turned) > 4 * numbers::pi)
      return std::abs(Turned) > 2 * numbers::pi;
  }
}

double mfdc::eveningLength(ArrayRef<Fork> Ring) {
  double Lap = 0, Longest = 0, Short = 0;
  for (const Fork &Ways : Ring)
    for (const Way &W : Ways) {
      Lap += W.Share * W.Delay;
      Longest = std::max(Longest, W.Delay);
      // No way is washed out faster than its own smearing allows.
      Short = std::max(Short, 4 * Smear * W.Delay / W.Length);
    }
  // Nor is any ring slower than one plain channel as long as its slowest lap.
  const double Span = Lap + Longest;
  double Long =
      std::max(Short, Span * Span / (4 * numbers::pi * numbers::pi * Smear));
  while (Long > Precision * Short) {
    const double Middle = std::sqrt(Long * Short);
    (hasSlowerMode(Ring, 1 / Middle, 1 / (2 * Span)) ? Short : Long) = Middle;
  }
  return Long;
}
