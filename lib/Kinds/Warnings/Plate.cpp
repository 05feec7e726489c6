//===- Plate.cpp - What a plate warns of ----------------------------------===//

#include "Analysis/Hydraulics/Hydraulics.h"
#include "Kinds/Compilers.h"
#include "Kinds/Warnings/Warnings.h"

using namespace llvm;
using namespace mfdc;

void PlateCompiler::warn(const Compilation &C) const {
  const Design &D = C.Result.design();
  if (const size_t Dropped =
          C.Given.operations().size() - D.operations().size())
    C.Diags.note(
        D.plate().Loc,
        "each well is dosed straight from the inputs, so " + Twine(Dropped) +
            " of the dilutions that lead up to the wells are not made");
  constexpr Millis LongDosing = 7200 * Second;
  if (const Millis Start = C.Result.get<Spans>()
                               .Operations[D.plate().Wells.front().Runs.front()]
                               .End;
      Start > LongDosing)
    C.Diags.warn(D.plate().Loc,
                 "the wells take " + formatDuration(Start) +
                     " to dose and mix; a steep ratio in a later mix, a long "
                     "time in the heat or a thick fluid needs a slower cell, "
                     "and a steep series needs more rounds");
  warnOfAssayChip(C);
  warnOfSilicone(C);
  warnOfProcess(C);
  warnOfFabrication(C);
}
