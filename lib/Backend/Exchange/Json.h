//===- Json.h - What the two ParchMint writers share ------------*- C++ -*-===//

#ifndef MFDC_BACKEND_EXCHANGE_JSON_H
#define MFDC_BACKEND_EXCHANGE_JSON_H

#include "Backend/Exchange/Netlist.h"
#include "llvm/Support/JSON.h"

namespace mfdc {

/// Whole micrometres.
inline int64_t unitsOf(Length L) {
  return divideUp(L - Micrometre / 2, Micrometre);
}
inline llvm::json::Value toJson(Point P) {
  return llvm::json::Array{unitsOf(P.X), unitsOf(P.Y)};
}

/// Adds those that Into lacks.
void addParams(StringRef Params, llvm::json::Object &Into);
/// Sets the parameters from which 3DuF draws a connection.
void addCourse(ArrayRef<Polyline> Paths, llvm::json::Object &Params);
/// Gives ids that no two components or connections share.
void makeIdsUnique(Netlist &N);

} // namespace mfdc

#endif // MFDC_BACKEND_EXCHANGE_JSON_H
