//===- Sites.cpp - Where each operation runs ------------------------------===//

#include "Analysis/Sites.h"
#include "IR/Library/LoopRing.h"
#include "IR/Library/PlateLayout.h"
#include <set>

using namespace llvm;
using namespace mfdc;

OperationSites::OperationSites(const Design &D)
    : D(D), A(D.assay()), Rings(D.rings()), Batches(A.Operations.size()),
      HasSolids(A.solids()) {
  for (BatchId Id : A.Batches.ids())
    for (OperationId Op : A.Batches[Id].Runs)
      Batches[Op] = Id;
  if (!D.isPlate())
    return;
  InWells.resize(A.Operations.size());
  for (const Well &W : D.plate().Wells) {
    Compartment Own = D.plate().KeptIn;
    for (OperationId Op : reverse(W.Runs)) {
      Own =
          A.Operations[Op].Kind == OperationKind::Mix ? Compartment::Ring : Own;
      InWells[Op].push_back(siteOf(D, W, Own));
    }
  }
}

std::vector<Terminal> OperationSites::sitesIn(ModuleId Ring,
                                              ArrayRef<Charge> Charges) const {
  std::vector<Terminal> Sites;
  if (any_of(Charges, [](const Charge &C) { return C.InRing; }))
    Sites.push_back({Ring, ""});
  for (const Charge &C : Charges)
    for (LoopId L : C.Loops)
      Sites.push_back({Ring, A.Loops[L].Name});
  return Sites;
}

std::vector<Terminal> OperationSites::sitesOf(const Batch &B) const {
  std::vector<Terminal> Sites;
  for (ModuleId Ring : Rings)
    append_range(Sites, sitesIn(Ring, B.Charges));
  return Sites;
}

std::vector<Terminal> OperationSites::sitesOf(OperationId Id) const {
  const Operation &Op = A.Operations[Id];
  if (D.isPlate())
    return InWells[Id];
  if (!batchOf(Id).isValid())
    return D.sitesOf(Op.On);
  const Batch &B = A.Batches[batchOf(Id)];
  // What follows an elution or a filter leaves the traps out.
  const bool HasLeftTraps = B.Runs.front() != A.leaderOf(Id) &&
                            A.Operations[B.Runs.front()].dropsSolids();
  ArrayRef<ModuleId> Own = Rings;
  if (Op.Index != 0)
    Own = Own.slice(Op.Index - 1, 1);
  std::vector<Terminal> Sites;
  for (ModuleId Ring : Own) {
    if (Op.Kind == OperationKind::Filter)
      Sites.push_back({Ring, FilterSite.str()});
    append_range(Sites, sitesIn(Ring, HasLeftTraps ? B.liquids()
                                                   : makeArrayRef(B.Charges)));
  }
  // A liquid is read in one place, and solids wherever they lie.
  if (Op.Kind == OperationKind::Detect && !HasSolids[Id])
    Sites.resize(1);
  return Sites;
}

std::vector<Terminal> mfdc::sitesThatAreRead(const Design &D) {
  if (!D.ring().isValid())
    return {};
  const OperationSites Places(D);
  std::set<Terminal> Read;
  for (OperationId Id : D.operations().ids())
    if (D.operations()[Id].isRead())
      Read.insert(Places.sitesOf(Id).front());
  return {Read.begin(), Read.end()};
}

std::optional<Rect> mfdc::labelRoomOf(const Terminal &Site,
                                      const PartSet &Parts) {
  for (const auto &[Name, Room] : Parts[Site.Owner].Labels)
    if (Name == Site.Site)
      return Room;
  return std::nullopt;
}
