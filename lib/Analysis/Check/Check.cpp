//===- Check.cpp - Does the drawn chip work? ------------------------------===//

#include "Analysis/Check/Check.h"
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
