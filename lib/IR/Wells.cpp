//===- Wells.cpp - Like work, well by well --------------------------------===//

#include "IR/Wells.h"
#include "IR/Library/PlateCell.h"
#include "IR/Verifier.h"
#include "Support/Diagnostics.h"
#include "llvm/ADT/SetVector.h"
#include <map>
#include <set>

using namespace llvm;
using namespace mfdc;

/// Shares that differ by less, as a part of themselves, are the same.
constexpr double Rounding = 1e-6;

/// The operands that are no inputs, each once.
static SetVector<OperationId, std::vector<OperationId>, std::set<OperationId>>
resultsIn(const Assay &A, OperationId Id) {
  SetVector<OperationId, std::vector<OperationId>, std::set<OperationId>> Found;
  for (OperationId Operand : A.Operations[Id].Operands)
    if (!A.Operations[Operand].isInput())
      Found.insert(Operand);
  return Found;
}

bool WellStage::isUniform() const {
  return all_of(Portions, [&](ArrayRef<Portion> Own) {
    return std::equal(Own.begin(), Own.end(), Portions.front().begin(),
                      Portions.front().end(),
                      [](const Portion &X, const Portion &Y) {
                        return X.first.isValid() == Y.first.isValid() &&
                               std::abs(X.second / Y.second - 1) < Rounding;
                      });
  });
}

std::vector<WellStage> mfdc::stagesOf(const Assay &A, const Chains &All) {
  const Table<unsigned, Operation> Uses = A.uses();
  // Of equal shares, that of an input which many wells take comes first, so the
  // order of a mix's operands does not matter.
  auto RankOf = [&](const WellStage::Portion &P) {
    return std::tuple(-std::llround(P.second / Rounding), P.first.isValid(),
                      P.first.isValid() ? ~Uses[P.first] : 0, P.first);
  };
  std::vector<WellStage> Stages(All.front().size());
  for (ArrayRef<OperationId> Chain : All)
    for (auto [Stage, Id] : zip(Stages, Chain)) {
      Stage.Operations.push_back(Id);
      const Operation &Op = A.Operations[Id];
      if (Op.Kind != OperationKind::Mix)
        continue;
      std::map<OperationId, double> Merged;
      for (size_t I = 0; I != Op.Operands.size(); ++I)
        Merged[A.Operations[Op.Operands[I]].isInput() ? Op.Operands[I]
                                                      : OperationId()] +=
            Op.shareOf(I);
      llvm::sort(
          Stage.Portions.emplace_back(Merged.begin(), Merged.end()),
          [&](const auto &X, const auto &Y) { return RankOf(X) < RankOf(Y); });
    }
  return Stages;
}

static std::string describeStep(const Assay &A, ArrayRef<OperationId> Chain,
                                const OperationId *At) {
  if (At == Chain.end())
    return "ends after " + A.Operations[Chain.back()].describe();
  const Operation &Op = A.Operations[*At];
  return "has " + Op.describe() +
         (Op.hasTemperature()
              ? " at " + formatThousandths(Op.Temperature) + " C"
              : "") +
         " for " + formatDuration(Op.Time) +
         (Op.ReadEvery != 0 ? ", read every " + formatDuration(Op.ReadEvery)
                            : "");
}

static Error checkAlike(const Assay &A, const Chains &All) {
  auto Terms = [&](OperationId Id) {
    const Operation &Op = A.Operations[Id];
    return std::tuple(Op.Kind, Op.Time, Op.Temperature, Op.IsTempered,
                      Op.readingInterval());
  };
  for (ArrayRef<OperationId> Chain : All) {
    for (OperationId Id : Chain)
      if (const Operation &Op = A.Operations[Id];
          Op.IsLocal == true || Op.dropsSolids())
        return errorAt(Op.Loc,
                       Op.describe() +
                           (Op.IsLocal == true
                                ? " needs a local heater, which the wells of a "
                                  "plate do not have"
                                : " parts a liquid from its solids, and "
                                  "neither can leave its well on a plate"));
    const ArrayRef<OperationId> Model = All.front();
    const auto [Own, First] = std::mismatch(
        Chain.begin(), Chain.end(), Model.begin(), Model.end(),
        [&](OperationId X, OperationId Y) { return Terms(X) == Terms(Y); });
    if (Own == Chain.end() && First == Model.end())
      continue;
    const Operation &Op =
        A.Operations[Own == Chain.end() ? Chain.back() : *Own];
    return errorAt(Op.Loc,
                   "all wells of a plate take the same steps, but one " +
                       describeStep(A, Chain, Own) + ", and another " +
                       describeStep(A, Model, First));
  }
  const std::vector<WellStage> Stages = stagesOf(A, All);
  for (const WellStage &S : Stages) {
    const Operation &Op = A.Operations[S.Operations.front()];
    if (!Op.isPassive() && !Stages.front().mixes())
      return errorAt(Op.Loc, "a well can only take " + Op.describe() +
                                 " if its first step is a mix");
    for (OperationId Id :
         Op.replacesLiquid() ? makeArrayRef(S.Operations) : None)
      if (!A.Operations[A.Operations[Id].Operands.back()].isInput())
        return errorAt(A.Operations[Id].Loc,
                       "the wells of a plate can only be washed with an input");
    if (&S != Stages.data() && !S.isUniform())
      return errorAt(Op.Loc, "the shares of " + Op.describe() +
                                 " differ from well to well, which only those "
                                 "of a well's first mix can");
  }
  return Error::success();
}

Expected<Chains> mfdc::findChains(const Assay &A) {
  if (!A.Sections.empty())
    return errorAt(A.Sections.front().Loc,
                   "a plate has no 'every' and no 'if'");
  for (const Operation &Op : A.Operations)
    if (Op.IsPrecious || Op.Adheres)
      return errorAt(Op.Loc,
                     "a plate takes no input that is precious or adheres");
  if (!A.Outputs.empty())
    return errorAt(A.Operations[A.Outputs.front().Fluid].Loc,
                   quote(A.Operations[A.Outputs.front().Fluid].label()) +
                       " is an output, and nothing can be collected from the "
                       "wells of a plate");
  // A reading that nothing takes leaves its fluid to go on.
  Table<unsigned, Operation> Uses = A.uses();
  Table<std::vector<OperationId>, Operation> Readings(A.Operations.size());
  std::vector<OperationId> Others;
  for (OperationId Id : A.Operations.ids())
    if (const Operation &Op = A.Operations[Id];
        Op.Kind == OperationKind::Detect && Uses[Id] == 0 &&
        !resultsIn(A, Id).empty()) {
      Readings[Op.Operands.front()].push_back(Id);
      --Uses[Op.Operands.front()];
    } else if (!Op.isInput()) {
      Others.push_back(Id);
    }
  Chains All;
  for (OperationId Id : Others) {
    if (Uses[Id] != 0)
      continue;
    std::vector<OperationId> &Chain = All.emplace_back();
    while (Id.isValid()) {
      append_range(Chain, reverse(Readings[Id]));
      Chain.push_back(Id);
      const auto Before = resultsIn(A, Id);
      if (Before.size() > 1)
        return errorAt(A.Operations[Id].Loc,
                       A.Operations[Id].describe() +
                           " joins two results, and no fluid can leave its "
                           "well on a plate");
      Id = Before.empty() ? OperationId() : Before.front();
    }
    std::reverse(Chain.begin(), Chain.end());
  }
  if (Error E = checkAlike(A, All))
    return E;
  return All;
}

Chains mfdc::chainsOf(const Plate &P) {
  Chains All;
  for (const Well &W : P.Wells)
    All.push_back(W.Runs);
  return All;
}

static StringRef faultOfShape(const Design &D) {
  constexpr unsigned MostCells = 20000, MostPorts = 500;
  const Plate &P = D.plate();
  auto Divides = [](unsigned Part, unsigned Whole) {
    return Part != 0 && Whole % Part == 0;
  };
  auto IsBand = [](unsigned Rows) {
    return Rows == 1 || (Rows != 0 && Rows % 2 == 0);
  };
  if (!D.Deck.allowsDeepChannels())
    return "a plate needs the push_up process, and a chamber_height above "
           "flow_height";
  if (P.Rows == 0 || P.Columns == 0 ||
      uint64_t{P.Rows} * P.Columns > MostCells || P.Wells.empty())
    return "a plate has at least one well, and at most 20000 cells";
  std::set<ModuleId> Fed(P.Shared.begin(), P.Shared.end());
  Fed.insert(P.Own.begin(), P.Own.end());
  auto Count = [&](ModuleKind Kind) {
    return static_cast<size_t>(
        count_if(D.Modules, [&](const Module &M) { return M.Kind == Kind; }));
  };
  if (Fed.size() != P.Shared.size() + P.Own.size() ||
      Fed.size() + 2 != D.Modules.size() || Fed.size() > MostPorts ||
      Count(ModuleKind::Plate) != 1 || Count(ModuleKind::Waste) != 1 ||
      P.Shared.empty() ||
      D.Modules[P.Shared.back()].Kind != ModuleKind::Drive ||
      any_of(Fed, [&](ModuleId M) { return !D.Modules[M].isSource(); }))
    return "a plate has one 'plate' and one waste port; its other ports, at "
           "most 500, are each 'shared' or 'own', and the last shared one is a "
           "drive port";
  if (!D.Channels.empty() || !D.Arrays.empty() || !D.batches().empty() ||
      !D.tasks().empty() || !D.assay().Loops.empty() || D.Logic ||
      D.hasExits() ||
      any_of(D.operations(), [](const Operation &Op) { return Op.Index != 0; }))
    return "a plate has no channels, lanes, batches, loops, tasks or "
           "multiplexer of its own";
  if (!Divides(P.blocks(), P.Columns) ||
      (P.IsBare &&
       P.Columns / P.blocks() < (P.Own.empty() ? 2 : D.Deck.punchTracks())))
    return "its columns do not make like blocks with room for their inlets";
  if (P.IsBare)
    return P.ColumnsPerLine == 0 && !P.Cell.HasRowGate &&
                   P.KeptIn == Compartment::Ring
               ? ""
               : "bare wells have no lines for their columns, and no side "
                 "wells";
  if (!Divides(P.RowsPerLine, P.Rows) ||
      (P.ColumnsPerLine != 0 && !Divides(P.ColumnsPerLine, P.Columns)) ||
      !IsBand(P.RowsPerBand) || (P.Cell.HasRowGate && P.RowsPerLine != 1) ||
      (P.RowsPerPump != 1 && P.RowsPerPump != P.RowsPerBand))
    return "its rows and columns must divide evenly among their lines, a band "
           "has one row or an even number, and a pump has one row or a band";
  return isDrawable(P.Cell, D.Deck) && hasCompartment(P.Cell, P.KeptIn)
             ? ""
             : "no cell can be drawn with these figures";
}

Error mfdc::verifyPlate(const Design &D) {
  const Plate &P = D.plate();
  if (const StringRef Fault = faultOfShape(D); !Fault.empty())
    return errorAt(P.Loc, Fault);
  if (Error E = verifyOperations(D))
    return E;
  Expected<Chains> Due = findChains(D.assay());
  if (!Due)
    return Due.takeError();
  if (*Due != chainsOf(P) ||
      (P.IsBare && stagesOf(D.assay(), *Due).front().mixes()))
    return errorAt(P.Loc, "the wells do not run the protocol's chains of "
                          "operations, in its order, or are bare and must mix");
  std::set<std::pair<unsigned, unsigned>> Taken;
  for (const Well &W : P.Wells)
    if (W.Row >= P.Rows || W.Column >= P.Columns ||
        !Taken.emplace(W.Row, W.Column).second)
      return errorAt(
          W.Loc, "this well is outside the plate, or in the place of another");
  return Error::success();
}
