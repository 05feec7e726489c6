//===- Check.cpp - Does the drawn chip work? ------------------------------===//

#include "Analysis/Check/Check.h"
#include "Analysis/Check/DRC.h"
#include "Analysis/ConstraintCheck.h"
#include "Support/Diagnostics.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace mfdc;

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

bool mfdc::keepsRules(const Design &D, const Workers &Threads) {
  AnalysisManager Analyses(D);
  Mask M = Analyses.get<Mask>();
  if (!D.Die)
    M.Outline = M.Outline.grown(D.Deck.FeatureToEdge + D.Deck.PunchToEdge);
  Violations Found;
  checkRules(M, MergedLayers(M), D.Deck, Found, Threads);
  return Found.empty() && (!D.Die || checkConstraints(Analyses).empty());
}
