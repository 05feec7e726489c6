//===- ExistingChip.cpp - A protocol on a chip that is made ---------------===//

#include "Driver/ExistingChip.h"
#include "Analysis/Sequence.h"
#include "Driver/Retime.h"
#include "Frontend/Frontend.h"
#include "IR/Lanes.h"
#include "IR/Rounds.h"
#include "IR/Verifier.h"
#include "IR/Wells.h"
#include "Passes/Chain/Lineage.h"
#include "Passes/Metering/LoopFitter.h"
#include "Passes/Metering/ManifoldBuilder.h"
#include "Passes/PassList.h"
#include "Passes/PassManager.h"
#include "llvm/Support/Path.h"
#include <set>

using namespace llvm;
using namespace mfdc;

Expected<Design> mfdc::readChip(StringRef Path, Diagnostics &Diags) {
  Expected<StringRef> Text = Diags.addFile(Path);
  if (!Text)
    return Text.takeError();

  Expected<Design> Chip =
      readDesign(*Text, sys::path::stem(Path), {{}, Path}, Diags);
  if (Chip && stageOf(*Chip) < Stage::Framed)
    return errorAt(Chip->Loc, "--chip takes a finished chip: the NAME.ir.mfd "
                              "that --emit=ir wrote along with its masks");
  if (Chip && Chip->kind() != DesignKind::GeometricAssay && !Chip->isPlate() &&
      Chip->kind() != DesignKind::Chip && !Chip->isCircuit())
    return errorAt(Chip->Loc, "only a chip that meters by geometry can take "
                              "another protocol");
  return Chip;
}

/// For each port of the protocol, the chip's.
using PortMap = Table<ModuleId, Module>;

/// The ports of a kind that all lanes share, or else those of the first lane.
static std::vector<ModuleId> portsOf(const Design &D, ModuleKind Kind,
                                     bool AreShared) {
  std::vector<ModuleId> Ports;
  copy_if(D.Modules.ids(), std::back_inserter(Ports), [&](ModuleId M) {
    return D.Modules[M].Kind == Kind &&
           D.lanes().indexOf(M) == (AreShared ? 0 : 1);
  });
  return Ports;
}

static bool takesSolids(const Design &D, ModuleId Port) {
  const OperationId Input = D.assay().inputAt(Port);
  return Input.isValid() && D.assay().Operations[Input].hasParticles();
}

/// Pairs ports by name, then those for solids, and the rest in their order.
static Error pairPorts(const Design &New, ArrayRef<ModuleId> Wanted,
                       const Design &Chip, std::vector<ModuleId> Free,
                       PortMap &Map) {
  enum { ByName, BySolids, InOrder };
  for (int Round : {ByName, BySolids, InOrder})
    for (ModuleId M : Wanted) {
      auto Found = find_if(Free, [&](ModuleId Hole) {
        if (Chip.Deck.InletFilter != 0 && takesSolids(New, M) &&
            !takesSolids(Chip, Hole))
          return false;
        return Round == ByName
                   ? Chip.Modules[Hole].Name == New.Modules[M].Name
                   : Round == InOrder ||
                         takesSolids(New, M) == takesSolids(Chip, Hole);
      });
      if (Map[M].isValid())
        continue;
      if (Found != Free.end()) {
        Map[M] = *Found;
        Free.erase(Found);
      } else if (Round == InOrder) {
        return errorAt(New.Modules[M].Loc,
                       "the chip lacks an " + keyword(New.Modules[M].Kind) +
                           (Free.empty() ? "" : " with no filter") + " for " +
                           quote(New.Modules[M].Name));
      }
    }
  return Error::success();
}

static Expected<PortMap> mapPorts(const Design &New, const Design &Chip) {
  const Array &NewLanes = New.lanes(), &ChipLanes = Chip.lanes();
  if (New.assay().lanes() != ChipLanes.size())
    return errorAt(New.Loc, "the chip has " + Twine(ChipLanes.size()) +
                                " lanes that work as one, so the protocol must "
                                "do the same to just so many samples; fill up "
                                "with blanks");
  PortMap Map(New.Modules.size());
  for (ModuleKind Kind : {ModuleKind::Inlet, ModuleKind::Outlet,
                          ModuleKind::Drive, ModuleKind::Waste})
    for (bool AreShared : {true, false}) {
      const std::vector<ModuleId> Wanted = portsOf(New, Kind, AreShared);
      if (Error E =
              pairPorts(New, Wanted, Chip, portsOf(Chip, Kind, AreShared), Map))
        return E;
      for (ModuleId M : Wanted)
        for (unsigned Lane = 1; Lane != ChipLanes.size(); ++Lane)
          Map[NewLanes.counterpart(M, Lane)] =
              ChipLanes.counterpart(Map[M], Lane);
    }
  return Map;
}

/// The chip's geometry with the protocol's fluids and batches.
static Expected<Design> graft(const Design &New, Table<Batch> Batches,
                              const Design &Chip, const PortMap &Map) {
  Design D = Chip;
  D.Name = New.Name;
  D.Loc = New.Loc;
  Assay &A = D.assay() = New.assay();
  A.Loops = Chip.assay().Loops;
  A.Plated = Chip.assay().Plated;
  A.Pump = Chip.assay().Pump;
  A.Batches = std::move(Batches);
  A.Budgets.clear();
  auto Move = [&](ModuleId &Port) { Port = Port.isValid() ? Map[Port] : Port; };
  for (Operation &Op : A.Operations)
    Move(Op.On);
  for (Output &Out : A.Outputs)
    Move(Out.Outlet);
  for (Batch &B : A.Batches) {
    Move(B.Outlet);
    for (Charge &C : B.Charges)
      Move(C.Port);
  }

  relinkLanes(D);

  NameGenerator Unused(New, "unused");
  for (ModuleId M : D.Modules.ids())
    if (const ModuleId Own(find(Map, M) - Map.begin());
        Own.index() != Map.size())
      std::tie(D.Modules[M].Name, D.Modules[M].Loc) =
          std::tie(New.Modules[Own].Name, New.Modules[Own].Loc);
    else if (D.Modules[M].Kind == ModuleKind::Inlet ||
             (D.Modules[M].isPort() && !D.isPlate()))
      D.Modules[M].Name = Unused.next();
  std::set<std::string> Taken;
  for (const std::string &Name : solenoidPorts(D))
    Taken.insert(Name);
  for (const Module &M : D.Modules)
    if (!M.isPort())
      Taken.insert(M.Name);
  for (const Module &M : D.Modules)
    if (M.isPort() && Taken.count(M.Name))
      return errorAt(M.Loc, "the chip has a part named " + quote(M.Name) +
                                " already; give this fluid another name");
  return D;
}

static Expected<Design> tryToProgram(Design New, const Design &Chip,
                                     bool SuitsSilicone, bool SharesHeats,
                                     double Tolerance,
                                     const RunOptions &Running) {
  if (none_of(Chip.assay().Loops, [](const Loop &L) { return L.IsHeater; }))
    for (Operation &Op : New.assay().Operations)
      if (Op.Kind == OperationKind::Heat && !Op.IsLocal)
        Op.IsLocal = false;
  PassList Planning{when(Chip.assay().lanes() > 1, FindLanesPass),
                    PlanVolumesPass({Hurry::Tight, SuitsSilicone}),
                    PlanHeatsPass({SharesHeats}), OrderWorkPass};
  AnalysisManager Analyses(New);
  if (Error E = runPipeline(std::move(Planning).tree(), New, Analyses, Running))
    return E;
  Expected<PortMap> Map = mapPorts(New, Chip);
  if (!Map)
    return Map.takeError();
  Expected<Table<Batch>> Batches = fitLoops(New.assay(), Chip, Tolerance);
  if (!Batches)
    return Batches.takeError();
  Expected<Design> D = graft(New, std::move(*Batches), Chip, *Map);
  if (!D)
    return D;
  return retime(std::move(*D), Chip.Deck, Running);
}

static Expected<Design> programChain(Design New, const Design &Chip,
                                     const RunOptions &Running) {
  constexpr double Tolerance = 0.02;
  AnalysisManager Analyses(New);
  if (Error E =
          runPipeline(when(Chip.assay().lanes() > 1, FindLanesPass).tree(), New,
                      Analyses, Running))
    return E;
  addDriveAndWaste(New);
  Expected<PortMap> Map = mapPorts(New, Chip);
  if (!Map)
    return Map.takeError();
  if (is_contained(New.assay().adherent(), true) !=
      is_contained(Chip.assay().adherent(), true))
    return errorAt(New.Loc,
                   "a chain for cells that adhere has a slower supply than any "
                   "other, so it only takes protocols of its own kind");
  Expected<std::vector<ChainWork>> All = findLineage(New.assay());
  if (!All)
    return All.takeError();
  Expected<Table<Batch>> Batches =
      batchesInWells(New, *All, Chip.Modules[Chip.ring()].FirstWell,
                     Chip.assay().Loops, Tolerance);
  if (!Batches)
    return Batches.takeError();
  Expected<Design> D = graft(New, std::move(*Batches), Chip, *Map);
  return D ? retime(std::move(*D), Chip.Deck, Running) : std::move(D);
}

/// The protocol's rounds take the plate's wells in their order.
static Expected<Design> programPlate(Design New, const Design &Chip,
                                     const RunOptions &Running) {
  Expected<Chains> All = foldIntoChains(New.assay());
  if (!All)
    return All.takeError();
  const size_t Count = Chip.plate().Wells.size();
  if (All->size() > Count)
    return errorAt(New.Loc, "the protocol needs " + Twine(All->size()) +
                                " wells, and the plate has " + Twine(Count));
  if (Chip.plate().IsBare && stagesOf(New.assay(), *All).front().mixes())
    return errorAt(New.operations()[All->front().front()].Loc,
                   "the plate's wells are bare, and cannot mix");
  PortMap Map(New.Modules.size());
  if (Error E = pairPorts(New, portsOf(New, ModuleKind::Inlet, true), Chip,
                          portsOf(Chip, ModuleKind::Inlet, true), Map))
    return E;
  Expected<Design> D = graft(New, {}, Chip, Map);
  if (!D)
    return D;
  std::vector<Well> &Wells = D->assay().Plated->Wells;
  Wells.resize(All->size());
  for (auto [W, Chain] : zip(Wells, *All))
    W.Runs = Chain;
  return retime(std::move(*D), Chip.Deck, Running);
}

static Error moveToChip(Command &C, const Design &New,
                        const StringMap<ModuleId> &OnChip, const Design &Chip) {
  SmallVector<ModuleId *> Named;
  for (std::vector<Terminal> &Stop : C.Stops)
    for (Terminal &T : Stop)
      Named.push_back(&T.Owner);
  for (ValveRef &V : C.Valves)
    Named.push_back(&V.Owner);
  // A circuit's programs go by the names of its parts.
  erase_if(Named, [](const ModuleId *M) { return !M->isValid(); });
  for (ModuleId *M : Named) {
    const Module &Wanted = New.Modules[*M];
    *M = OnChip.lookup(Wanted.Name);
    if (!M->isValid() || Chip.Modules[*M].Kind != Wanted.Kind)
      return errorAt(C.Loc, "the chip has no " + Wanted.describe());
    if (Wanted.IsDeadEnd && !Chip.Modules[*M].IsDeadEnd)
      return errorAt(C.Loc, "on the chip, " + Wanted.describe() +
                                " has no 'dead_end'");
  }
  for (Command &Inner : concat<Command>(C.Body, C.Otherwise))
    if (Error E = moveToChip(Inner, New, OnChip, Chip))
      return E;
  return Error::success();
}

/// The programs name the chip's modules, and are checked on its polygons.
static Expected<Design> programNetlist(const Design &New, Design Chip,
                                       const RunOptions &Running) {
  if (New.Programs.empty() || Chip.Logic)
    return errorAt(New.Loc,
                   "--chip gives a netlist's chip new programs, so the input "
                   "needs a 'program', and the chip no multiplexer");
  if (New.kind() != Chip.kind())
    return errorAt(New.Loc, "--chip cannot give the programs of a circuit to a "
                            "chip, or those of a chip to a circuit");
  StringMap<ModuleId> OnChip;
  for (ModuleId M : Chip.Modules.ids())
    OnChip[Chip.Modules[M].Name] = M;
  Chip.Programs = New.Programs;
  for (Program &P : Chip.Programs)
    for (Command &C : P.Body)
      if (Error E = moveToChip(C, New, OnChip, Chip))
        return E;
  AnalysisManager Analyses(Chip);
  if (Error E =
          runPipeline(PassList(CheckPass).tree(), Chip, Analyses, Running))
    return E;
  return Chip;
}

Expected<Design>
mfdc::programChip(const Design &Protocol, const Design &Chip,
                  const RunOptions &Running,
                  std::map<std::string, std::string> &Moulded) {
  if (!Chip.Protocol)
    return programNetlist(Protocol, Chip, Running);
  if (Protocol.kind() != DesignKind::GeometricAssay ||
      stageOf(Protocol) != Stage::Protocol)
    return errorAt(Protocol.Loc, "--chip takes a protocol that can be metered "
                                 "by geometry, and has no layout of its own");
  auto NoteNames = [&](const Design &D) {
    for (auto [Now, Before] : zip(D.Modules, Chip.Modules))
      if (Now.Name != Before.Name)
        Moulded[Now.Name] = Before.Name;
  };
  // A chip that was made for all rounds of a loop has loops for each.
  if (!Protocol.sections().empty() && onlyRepeats(Protocol.assay()) &&
      Chip.sections().empty() && !Chip.isChain()) {
    Design Flat = Protocol;
    unrollLoops(Flat.assay());
    return programChip(Flat, Chip, Running, Moulded);
  }
  if (Chip.isPlate() || Chip.isChain()) {
    Expected<Design> D =
        (Chip.isPlate() ? programPlate : programChain)(Protocol, Chip, Running);
    if (D)
      NoteNames(*D);
    return D;
  }
  // The last failure is that of the most lenient try.
  Error Failure = Error::success();
  for (auto [SuitsSilicone, SharesHeats] :
       {std::pair(true, true), {false, true}, {true, false}, {false, false}})
    for (double Tolerance : {0.007, 0.015, 0.03, 0.04}) {
      consumeError(std::move(Failure));
      Expected<Design> D = tryToProgram(Protocol, Chip, SuitsSilicone,
                                        SharesHeats, Tolerance, Running);
      if (!D) {
        Failure = D.takeError();
        if (Failure.isA<InternalError>())
          return Failure;
        continue;
      }
      NoteNames(*D);
      return D;
    }
  return Failure;
}
