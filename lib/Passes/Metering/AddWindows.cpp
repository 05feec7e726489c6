//===- AddWindows.cpp - The add-windows pass ------------------------------===//
//
// A rounded channel gives light a path of under 10 um. A window is a short
// stretch at the height of a chamber, which gives seven times that.
//
//===----------------------------------------------------------------------===//

#include "Analysis/Sites.h"
#include "IR/Library/RingCapacity.h"
#include "Passes/Passes.h"
#include <set>

using namespace llvm;
using namespace mfdc;

/// A window is at most this part of its loop, so that rounded channels a tenth
/// too high or low move the loop's share by 2%.
constexpr double MostOfLoop = 0.2;

static Error addWindows(Design &D, PassContext &Context) {
  const Rules &R = D.Deck;
  Assay &A = D.assay();
  auto HasWindow = [](const auto &Each) { return Each.HasWindow; };
  if (!R.allowsDeepChannels() || stageOf(D) > Stage::Planarized ||
      ringStyleOf(D).IsDeep || any_of(D.Modules, HasWindow) ||
      any_of(A.Loops, HasWindow))
    return Error::success();
  std::set<std::string> Read;
  for (const Terminal &Site : sitesThatAreRead(D))
    Read.insert(Site.Site);

  // Every loop grows with the ring, so that the shares stay as they are.
  const Length Window = gainOf(windowLength(R), R);
  const auto Before = static_cast<double>(ringCapacity(D));
  Module Ring = D.Modules[D.ring()];
  Ring.HasWindow = Read.count("");
  const double Growth =
      1 + Ring.HasWindow * static_cast<double>(Window) / Before;
  Table<Loop> Loops = A.Loops;
  for (Loop &L : Loops) {
    L.Size = std::llround(toMicrometres(L.Size) * Growth) * Micrometre;
    L.HasWindow = Read.count(L.Name) &&
                  static_cast<double>(Window) <=
                      MostOfLoop * static_cast<double>(L.Size) &&
                  L.Size - Window >= leastLoop(L, R);
    L.Size -= L.HasWindow * Window;
  }
  if (errorToBool(checkLoopRingSize(Ring, Loops, ringStyleOf(D), R)))
    return Error::success();
  A.Loops = std::move(Loops);
  for (ModuleId Each : D.rings())
    D.Modules[Each].HasWindow = Ring.HasWindow;
  Context.count("windows", Ring.HasWindow + count_if(A.Loops, HasWindow));
  return Error::success();
}

const PassInfo mfdc::AddWindowsPass = {
    "add-windows",
    "makes a short stretch deep wherever a fluid is read, and keeps the shares",
    Stage::Planarized,
    addWindows,
    {},
    PassInfo::ForGeometricAssays};
