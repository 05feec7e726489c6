//===- Check.cpp - Does the drawn chip work? ------------------------------===//

#include "Analysis/Check/Check.h"
#include "Analysis/Check/DRC.h"
#include "Analysis/Check/LVS.h"
#include "Analysis/Check/MultiplexerCheck.h"
#include "Analysis/Check/Replay.h"
#include "Analysis/Check/Simulate.h"
#include "Analysis/Check/Timetable.h"
#include "Support/Diagnostics.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace mfdc;

Violations mfdc::checkMask(const Design &D, const Mask &M,
                           const MergedLayers &Layers, const Workers &Threads) {
  Violations Found;
  DrawnValves Valves = checkRules(M, Layers, D.Deck, Found, Threads);
  if (!Found.empty())
    return Found;
  if (D.Logic)
    checkMultiplexer(D, M, Layers, Valves.OnControl, Found);
  if (!Found.empty() || D.isLogicOnly())
    return Found;
  Network Net = extractNetwork(M, Layers, Valves, Found);
  if (Found.empty())
    compareWithDesign(D, M, Layers, Net, Found);
  if (Found.empty() && D.metersByGeometry())
    checkTimetable(D, Found);
  else if (Found.empty())
    (D.Protocol ? simulateAssay : replayProgram)(D, M, Net, Found);
  return Found;
}

Error mfdc::toError(const Violations &Found, const Mask &M, const Rules &R) {
  ErrorLog Errors;
  for (const Violation &V : Found) {
    std::string Text = V.Rule + ": " + V.Message;
    SMLoc Loc = V.Loc;
    if (V.At) {
      Text += " at " + formatPoint(*V.At);
      std::vector<std::string> Parts;
      for (const Origin &O : M.Origins)
        if (O.Bounds.grown(R.Spacing).contains(*V.At) &&
            !is_contained(Parts, O.Part)) {
          Parts.push_back(O.Part);
          Loc = Loc.isValid() ? Loc : O.Loc;
        }
      if (!Parts.empty())
        Text += ", by " + join(Parts, " and ");
    }
    Errors.add({Loc, Text, V.At});
  }
  return Errors.take();
}
