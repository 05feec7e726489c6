//===- ChooseMetering.cpp - By geometry or by time ------------------------===//

#include "Frontend/ChooseMetering.h"

using namespace llvm;
using namespace mfdc;

/// The first thing in the input that only timed metering can honour.
static std::optional<Remark> findTimedInput(const Design &D,
                                            const StatedHandling &Stated) {
  const Assay &A = D.assay();
  if (!A.Tasks.empty())
    return Remark{A.Tasks.front().Loc, "a task"};
  for (const Operation &Op : A.Operations)
    if (!Op.isInput() && (Op.On.isValid() || Op.Start))
      return Remark{Op.Loc, Op.Start ? "'start'" : "'on'"};
  // The modules of an assay with batches or wells are those that the passes
  // added.
  for (const Module &M : D.Modules)
    if (A.Batches.empty() && !A.Plated && M.Kind != ModuleKind::Inlet &&
        M.Kind != ModuleKind::Outlet)
      return Remark{M.Loc, "the declared " + M.describe()};
  if (!D.Groups.empty())
    return Remark{D.Groups.front().Loc, quote(keyword(D.Groups.front().Kind))};
  if (Stated.Times.isValid())
    return Remark{Stated.Times, "a given time for transports or flushes"};
  if (!A.Washes)
    return Remark{Stated.Loc, "'wash = no'"};
  return std::nullopt;
}

/// What the protocol has that only metering by geometry can do.
static std::optional<Remark> findLivingInput(const Design &D) {
  const Assay &A = D.assay();
  if (!A.Sections.empty())
    return Remark{A.Sections.front().Loc,
                  A.Sections.front().If ? "'if'" : "'every'"};
  for (const Operation &Op : A.Operations)
    if (Op.IsTempered || Op.IsPrecious || Op.Adheres)
      return Remark{Op.Loc, Op.IsTempered   ? "'at'"
                            : Op.IsPrecious ? "'precious'"
                                            : "'adheres'"};
  for (const Module &M : D.Modules)
    if (M.Collected != 0)
      return Remark{M.Loc, "'in'"};
  return A.Held ? std::optional(Remark{D.Loc, "'hold'"}) : std::nullopt;
}

Error mfdc::chooseMetering(Design &D, const StatedHandling &Stated,
                           const FrontendOptions &Options, Diagnostics &Diags) {
  Assay &A = D.assay();
  std::optional<Metering> Asked =
      Options.Meters ? Options.Meters : Stated.Meters;
  std::optional<Remark> Cause = findTimedInput(D, Stated);
  // A flag overrules the input's word, but not another flag.
  bool IsContradicted =
      Asked == Metering::Geometric && (Cause || Options.Meters);
  if (StringRef Flag =
          Options.NoWash ? "--no-wash" : StringRef(Options.TimedFlag);
      !Cause && !Flag.empty())
    Cause = Remark{{}, Flag.str()};

  if (Cause && IsContradicted)
    return errorAt(Cause->Loc,
                   Cause->Message + " needs timed metering, but " +
                       (Options.Meters ? "--metering" : "'handling'") +
                       " asks for geometric");
  A.MeteringIsChosen = Asked.has_value();
  A.Meters = Cause ? Metering::Timed : Asked.value_or(Metering::Geometric);
  if (const std::optional<Remark> Living = findLivingInput(D);
      Living && A.Meters == Metering::Timed)
    return errorAt(Living->Loc,
                   Living->Message + " needs metering by geometry, but " +
                       (Cause ? Cause->Message + " needs timed metering"
                              : "timed metering is asked for"));
  if (A.Meters == Metering::Timed && (A.Plated || A.WantsPlate == true))
    return errorAt(D.Loc, "a plate is metered by geometry, but " +
                              (Cause ? Cause->Message + " needs timed metering"
                                     : "timed metering is asked for"));
  if (A.Meters == Metering::Timed && !(A.Batches.empty() && A.Loops.empty()))
    return errorAt(A.Batches.empty() ? A.Loops.front().Loc
                                     : A.Batches.front().Loc,
                   "the assay is metered by geometry already, but " +
                       (Cause ? Cause->Message + " needs timed metering"
                              : "timed metering is asked for"));
  if (Cause && Asked != Metering::Timed && Options.NotesChoices)
    Diags.note(Cause->Loc, Cause->Message + " selects timed metering, which "
                                            "does not keep concentrations");
  for (const Task &T : A.Tasks)
    if (Options.NoWash && T.Kind == TaskKind::Excess)
      return errorAt(
          T.Loc,
          "--no-wash comes too late: the assay has its excess tasks already");
  A.Washes = A.Washes && !Options.NoWash;
  return Error::success();
}
