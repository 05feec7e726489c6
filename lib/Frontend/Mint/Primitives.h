//===- Primitives.h - MINT's primitives as library parts --------*- C++ -*-===//

#ifndef MFDC_FRONTEND_MINT_PRIMITIVES_H
#define MFDC_FRONTEND_MINT_PRIMITIVES_H

#include "Frontend/Mfd/Catalogue.h"
#include "Frontend/Mint/MintSyntax.h"
#include "IR/Boxes.h"

namespace mfdc {

/// Says each thing once, where it first applies.
class MintRemarks {
public:
  MintRemarks(Diagnostics &Diags, bool MayResize)
      : Diags(Diags), MayResize(MayResize) {}
  void warn(SMLoc Loc, const Twine &Message) {
    if (Said.insert(Message.str()).second)
      Diags.warn(Loc, Message);
  }
  /// Reports a parameter that its statement lacks. If it may be meant for one
  /// of Defaulted, the mask would not have the size that was asked for.
  void unknown(const MintWord &Key, StringRef Owner,
               ArrayRef<std::string> Defaulted);
  void cannotHonour(SMLoc Loc, const Twine &Fault);

  ErrorLog Errors;
  /// Whether to keep quiet about parameters that are no sizes.
  bool SkipsOthers = false;

private:
  Diagnostics &Diags;
  bool MayResize;
  std::set<std::string> Said;
};

/// A component as MINT knows it. A black box has no figures, and no pins yet.
struct Primitive {
  BoxInfo Inside;
  /// The leaves of a tree or multiplexer.
  unsigned Leaves = 0;
  /// Whether it is declared as "n to 1".
  bool Merges = false;
  MintDialect Dialect;
};

/// Whether a parameter is one that a mask has no use for, such as a depth.
bool isIgnored(StringRef Param);

Expected<Primitive> drawPrimitive(const MintStatement &S, Catalogue &Parts,
                                  MintRemarks &Remarks);

} // namespace mfdc

#endif // MFDC_FRONTEND_MINT_PRIMITIVES_H
