//===- PlanPlate.cpp - The plan-plate pass --------------------------------===//

#include "IR/Library/PlateLayout.h"
#include "Passes/Passes.h"
#include "Passes/Plate/Pours.h"

using namespace llvm;
using namespace mfdc;

/// No more than so many fit a wafer, bare or with rings, and no more inlets.
constexpr size_t MostBare = 12000, MostRings = 1000, MostInlets = 200;

static Error asStuck(Error E) {
  return handleErrors(std::move(E), [](const InputError &Fault) {
    return make_error<Stuck>(Fault.Main, Fault.Notes);
  });
}

static void addModule(Design &D, ModuleKind Kind) {
  Module M;
  M.Name = NameGenerator(D, keyword(Kind)).nextOrPlain();
  M.Kind = Kind;
  M.Loc = D.Loc;
  D.Modules.add(std::move(M));
}

/// Bare wells serve if nothing is mixed, and each input has as many as the
/// next.
static Expected<Plate> plateFor(const Design &D, const Chains &All,
                                int64_t Room) {
  const Assay &A = D.assay();
  const std::vector<WellStage> Stages = stagesOf(A, All);
  Plate Blank;
  Blank.Loc = A.Operations[All.front().front()].Loc;
  for (const std::vector<OperationId> &Chain : All)
    Blank.Wells.push_back({0, 0, Chain, Blank.Loc});
  Blank.IsBare = !Stages.front().mixes();
  if (All.size() > (Blank.IsBare ? MostBare : MostRings) ||
      D.Modules.size() > MostInlets)
    return stuckAt(
        Blank.Loc,
        "a plate of " + Twine(All.size()) + " wells and " +
            Twine(count_if(D.Modules, std::mem_fn(&Module::isSource))) +
            " inlets is too large for a wafer; split the experiment");
  if (!Blank.IsBare)
    if (Error E = sizeCell(A, Stages, D.Deck, Room).moveInto(Blank.Cell))
      return E;
  Expected<WellPlan> Plan =
      planWells(A, Stages, Blank.IsBare ? nullptr : &Blank.Cell, D.Deck);
  if (!Plan)
    return Plan.takeError();
  Blank.KeptIn = Plan->KeptIn;
  Plate Found = arrangeWells(D, Blank, *Plan);
  if (Found.Wells.empty())
    return stuckAt(Blank.Loc,
                   "wells that mix nothing are filled a block at a time, so "
                   "give each input the same number of them");
  return Found;
}

static Error planPlate(Design &D, const PlanPlateOptions &Options,
                       PassContext &Context) {
  if (D.isPlate())
    return Error::success();
  if (D.kind() != DesignKind::GeometricAssay || stageOf(D) != Stage::Protocol ||
      D.assay().lanes() > 1)
    return errorAt(D.Loc, "only a protocol that is metered by geometry, and "
                          "has no lanes or batches yet, can become a plate");
  if (!D.Deck.allowsDeepChannels())
    return stuckAt(D.Loc, "a plate needs the push_up process, and a "
                          "chamber_height above flow_height");
  if (D.assay().Pump != PumpKind::ThreePhase)
    return stuckAt(D.Loc, "the pumps of a plate have three lines");
  Design New = D;
  Expected<Chains> All =
      Options.MayFold ? foldIntoChains(New.assay()) : findChains(New.assay());
  if (!All)
    return asStuck(All.takeError());
  for (const Budget &B : D.assay().Budgets)
    if (B.Most < All->size())
      return stuckAt(B.Loc, "a plate of " + Twine(All->size()) +
                                " wells needs more " + keyword(B.Kind) +
                                "s than this");
  for (ModuleKind Kind :
       {ModuleKind::Drive, ModuleKind::Waste, ModuleKind::Plate})
    addModule(New, Kind);
  Expected<Plate> Found = plateFor(New, *All, Options.Room);
  if (!Found)
    return Found.takeError();
  // An input that only a dropped premix took still has its port.
  for (ModuleId M : New.Modules.ids())
    if (New.Modules[M].isSource() && !is_contained(Found->Shared, M) &&
        !is_contained(Found->Own, M))
      Found->Shared.insert(Found->Shared.begin(), M);
  New.assay().Plated = std::move(*Found);
  New.Cells.clear();
  New.Arrays.clear();
  D = std::move(New);
  Context.count("wells", All->size());
  return Error::success();
}

const PassWith<PlanPlateOptions> mfdc::PlanPlatePass = {
    "plan-plate",
    "gives each chain of like work a well, sizes the cell, and arranges the "
    "wells in rows and columns",
    Stage::Protocol, withOptions<planPlate>,
    PassInfo::ForAssays | PassInfo::ForPlates};
