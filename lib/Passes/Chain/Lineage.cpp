//===- Lineage.cpp - Protocols that keep one fluid in place ---------------===//

#include "Passes/Chain/Lineage.h"
#include "Passes/Chain/Split.h"
#include "Passes/Pass.h"
#include <map>

using namespace llvm;
using namespace mfdc;

/// Cells stick to their well after so long at rest.
constexpr Millis Settling = 1800 * Second;

static Error checkOperation(const Assay &A, OperationId Id, Millis Rested,
                            bool HoldsSolids) {
  const Operation &Op = A.Operations[Id];
  if (Op.IsLocal == true)
    return stuckAt(Op.Loc, Op.describe() + " needs a local heater");
  if (Op.dropsSolids() || (Op.replacesLiquid() && HoldsSolids))
    return stuckAt(Op.Loc, Op.describe() + " needs a sieve");
  if (Op.replacesLiquid() && !A.Operations[Op.Operands.back()].isInput())
    return stuckAt(Op.Loc, Op.describe() + " has a result for its liquid");
  if (Op.replacesLiquid() && Rested < Settling)
    return errorAt(Op.Loc, Op.describe() +
                               " would carry its cells away: they "
                               "adhere after " +
                               formatDuration(Settling) +
                               " at rest, and have had " +
                               formatDuration(Rested) +
                               "; 'incubate' them first, outside any 'if'");
  return Error::success();
}

namespace {
class LineageFinder {
public:
  explicit LineageFinder(const Assay &A) : A(A) {}
  Expected<std::vector<ChainWork>> run();

private:
  /// Fails if other work has taken the place of a fluid since it was made.
  Error checkIsThere(OperationId Fluid, const Work &Taker) const;
  /// How long the latest cells have surely stood when this work starts.
  Millis restBefore(const Work &Next) const;
  Error addOperation(const Work &W);
  Error addOutput(const Work &W, double Part);

  const Assay &A;
  const bool KeepsWhole = A.hasPrecious();
  const Table<char, Operation> HasSolids = A.solids();
  const Split Halves{A};
  std::vector<ChainWork> All;
  /// How much of the chain each fluid takes up.
  Table<double, Operation> Size = Table<double, Operation>(A.Operations.size());
};
} // namespace

Error LineageFinder::checkIsThere(OperationId Fluid, const Work &Taker) const {
  for (const ChainWork &Earlier : reverse(All)) {
    const Work &W = Earlier.Own;
    if (W.Op == Fluid)
      break;
    const bool LeavesIt =
        W.Out ? Earlier.Extents.front().From != 0 : A.fluidOf(W.Op) != W.Op;
    if (!LeavesIt && !excludeEachOther(A, W.In, Taker.In) &&
        !Halves.areApart(W, Taker))
      return stuckAt(
          A.Operations[Taker.Out ? Fluid : Taker.Op].Loc,
          quote(A.Operations[Fluid].label()) + " is still needed after " +
              (W.Out ? "an output has left" : A.Operations[W.Op].describe()));
  }
  return Error::success();
}

Millis LineageFinder::restBefore(const Work &Next) const {
  Millis Rested = 0;
  for (const ChainWork &Earlier : All) {
    const Work &W = Earlier.Own;
    if (W.Out || excludeEachOther(A, W.In, Next.In))
      continue;
    const Operation &Op = A.Operations[W.Op];
    if (any_of(Op.Operands,
               [&](OperationId Each) { return A.Operations[Each].Adheres; }) ||
        (Op.Kind == OperationKind::Mix && Rested < Settling))
      Rested = 0;
    if (Op.isPassive() && all_of(waysOf(A, W.In), [&](SectionId Way) {
          return A.isWithin(Next.In, Way);
        }))
      Rested += Op.Time;
  }
  return Rested;
}

Error LineageFinder::addOperation(const Work &W) {
  const Operation &Op = A.Operations[W.Op];
  OperationId Kept;
  std::map<OperationId, double> Shares;
  for (size_t I = 0; I != Op.Operands.size(); ++I) {
    const OperationId Fluid = A.fluidOf(Op.Operands[I]);
    if (Op.shareOf(I) != 0)
      Shares[Fluid] += Op.shareOf(I);
    if (A.Operations[Fluid].isInput())
      continue;
    if (Kept.isValid() && Kept != Fluid)
      return stuckAt(Op.Loc, Op.describe() + " joins two results");
    Kept = Fluid;
  }
  if (Error E = checkOperation(A, W.Op, Op.replacesLiquid() ? restBefore(W) : 0,
                               HasSolids[Op.Operands.front()]))
    return E;
  if (Kept.isValid())
    if (Error E = checkIsThere(Kept, W))
      return E;
  const double Before =
      !Kept.isValid()
          ? 1
          : Size[Kept] /
                (Kept == Halves.Fluid && A.fluidOf(W.Op) == W.Op ? 2 : 1);
  Size[W.Op] =
      KeepsWhole && Shares.count(Kept) ? Before / Shares[Kept] : Before;
  if (Size[W.Op] != Before && !waysOf(A, W.In).empty())
    return stuckAt(Op.Loc, Op.describe() +
                               " would make it larger on one way of "
                               "an 'if' than on the other");

  // The first well holds the pump, so it gets the largest share.
  std::vector<std::pair<OperationId, double>> Order(Shares.begin(),
                                                    Shares.end());
  llvm::stable_sort(Order, [&](const auto &X, const auto &Y) {
    return std::pair(X.first == Kept, X.second) >
           std::pair(Y.first == Kept, Y.second);
  });
  ChainWork Own{W, {}};
  double From = 0;
  for (auto [Fluid, Share] : Order) {
    Own.Extents.push_back({Fluid, From, From + Share * Size[W.Op]});
    From = Own.Extents.back().To;
  }
  All.push_back(std::move(Own));
  return Error::success();
}

/// The outer Part of the fluid leaves.
Error LineageFinder::addOutput(const Work &W, double Part) {
  const OperationId Fluid = A.fluidOf(W.Out->Fluid);
  if (A.Operations[Fluid].isInput())
    return stuckAt(A.Operations[Fluid].Loc, "an input is an output too");
  if (Error E = checkIsThere(Fluid, W))
    return E;
  All.push_back({W, {{Fluid, Size[Fluid] * (1 - Part), Size[Fluid]}}});
  Size[Fluid] *= 1 - Part;
  return Error::success();
}

Expected<std::vector<ChainWork>> LineageFinder::run() {
  std::vector<Work> Pending = Halves.order(workOf(A));
  std::reverse(Pending.begin(), Pending.end());
  auto Takes = [&](const Work &W, OperationId Fluid) {
    return W.Out
               ? A.fluidOf(W.Out->Fluid) == Fluid
               : A.fluidOf(W.Op) == W.Op &&
                     any_of(A.Operations[W.Op].Operands, [&](OperationId Each) {
                       return A.fluidOf(Each) == Fluid;
                     });
  };
  for (OperationId Latest; !Pending.empty();) {
    // An output that may leave at any time does so before its place is needed.
    auto Next = Pending.end() - 1;
    if (!Next->Out && A.fluidOf(Next->Op) == Next->Op && !Next->In.isValid() &&
        Latest.isValid() && Halves.Arm[Latest] == 0)
      Next = std::find_if(Pending.begin(), Next, [&](const Work &W) {
        return W.Out && !W.In.isValid() && Takes(W, Latest);
      });
    const Work W = *Next;
    Pending.erase(Next);
    if (!W.Out) {
      Latest = A.fluidOf(W.Op);
      if (Error E = addOperation(W))
        return E;
      continue;
    }
    const auto Others = count_if(Pending, [&](const Work &Other) {
      return Takes(Other, A.fluidOf(W.Out->Fluid)) &&
             !excludeEachOther(A, W.In, Other.In);
    });
    if (Error E = addOutput(W, KeepsWhole && !W.In.isValid()
                                   ? 1.0 / static_cast<double>(Others + 1)
                                   : 1))
      return E;
  }
  if (Halves.Fluid.isValid())
    Halves.placeOnArms(All, Size[Halves.Fluid] / 2);
  return std::move(All);
}

/// A second fill from the inlet would find the sample gone.
static Error checkLoadedOnce(const Assay &A) {
  Table<OperationId, Operation> Taker(A.Operations.size());
  for (OperationId Id : A.Operations.ids())
    for (OperationId Each : A.Operations[Id].Operands) {
      const Operation &Op = A.Operations[Id], &Sample = A.Operations[Each];
      if (Sample.IsPrecious && Taker[Each].isValid() && Taker[Each] != Id &&
          !excludeEachOther(A, A.Operations[Taker[Each]].In, Op.In))
        return errorAt(Op.Loc,
                       "the precious " + quote(Sample.Name) +
                           " is loaded a second time; to have it split, load "
                           "it once, as in 'let both = incubate(" +
                           Sample.Name + ") for 1 s', and use that twice");
      Taker[Each] = Id;
    }
  return Error::success();
}

Expected<std::vector<ChainWork>> mfdc::findLineage(const Assay &A) {
  if (Error E = checkLoadedOnce(A))
    return E;
  return LineageFinder(A).run();
}
