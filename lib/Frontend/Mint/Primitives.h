//===- Primitives.h - MINT's primitives as library parts --------*- C++ -*-===//

#ifndef MFDC_FRONTEND_MINT_PRIMITIVES_H
#define MFDC_FRONTEND_MINT_PRIMITIVES_H

#include "Frontend/Mfd/Catalogue.h"
#include "Frontend/Mint/MintSyntax.h"
#include "IR/Boxes.h"

namespace mfdc {

/// Says each thing once, where it first applies.
class WarnOnce {
public:
  explicit WarnOnce(Diagnostics &Diags) : Diags(Diags) {}
  void operator()(SMLoc Loc, const Twine &Message) {
    if (Said.insert(Message.str()).second)
      Diags.warn(Loc, Message);
  }

private:
  Diagnostics &Diags;
  std::set<std::string> Said;
};

/// A component as MINT knows it. A black box has no figures, and no pins yet.
struct Primitive {
  BoxInfo Inside;
  /// The leaves of a tree or multiplexer, whose port numbers depend on which
  /// way it is used.
  unsigned Leaves = 0;
  bool HasTrunkLast = false;
  /// Whether V means turned from the way that it is drawn.
  bool TurnsForV = true;
};

/// Whether a parameter is one that a mask has no use for, such as a depth.
bool isIgnored(StringRef Param);

Expected<Primitive> drawPrimitive(const MintStatement &S, Catalogue &Parts,
                                  WarnOnce &Warn);

} // namespace mfdc

#endif // MFDC_FRONTEND_MINT_PRIMITIVES_H
