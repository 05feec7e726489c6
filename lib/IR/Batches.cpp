//===- Batches.cpp - Metering by geometry ---------------------------------===//

#include "IR/Batches.h"

using namespace llvm;
using namespace mfdc;

template <> ArrayRef<StringRef> mfdc::keywords<Metering>() {
  static const StringRef Words[] = {"geometric", "timed"};
  return Words;
}

const Charge *Batch::ringCharge() const {
  auto Found = find_if(Charges, [](const Charge &C) { return C.InRing; });
  return Found == Charges.end() ? nullptr : &*Found;
}

double Batch::shareOf(const Charge &C) const {
  double Total = 0;
  for (const Charge &Each : liquids())
    Total += Each.Parts;
  return C.Parts / Total;
}

std::vector<LoopId> Batch::loops() const {
  std::vector<LoopId> All;
  for (const Charge &C : Charges)
    append_range(All, C.Loops);
  return All;
}
