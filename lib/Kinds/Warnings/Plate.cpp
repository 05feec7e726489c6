//===- Plate.cpp - What a plate warns of ----------------------------------===//

#include "Kinds/Compilers.h"
#include "Kinds/Warnings/Warnings.h"

using namespace llvm;
using namespace mfdc;

void PlateCompiler::warn(const Compilation &C) const {
  const Design &D = C.Result.design();
  if (const size_t Dropped =
          C.Given.operations().size() - D.operations().size())
    C.Diags.note(D.plate().Loc,
                 "each well is dosed straight from the inputs, so " +
                     Twine(Dropped) +
                     " of the mixes that lead up to the wells are not made");
  warnOfAssayChip(C);
  warnOfSilicone(C);
  warnOfProcess(C);
  warnOfFabrication(C);
}
