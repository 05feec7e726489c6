//===- Manifolds.cpp - The flow network around the rings ------------------===//

#include "Analysis/Recipes.h"
#include "IR/Library/Cells.h"
#include "Passes/Floorplan/Tiling.h"
#include "Passes/Metering/ManifoldBuilder.h"
#include "Passes/Passes.h"

using namespace llvm;
using namespace mfdc;

/// The most diluted come first. Nearest to the ring, they leave the least
/// behind in the manifold, and every other input washes that away.
static std::vector<ModuleId> orderInlets(const Assay &A, const Recipes &Ideal) {
  Table<double, Operation> Least(A.Operations.size(), 1);
  for (const Shares &Fluid : Ideal.OfInputs)
    for (const auto &[Input, Share] : Fluid)
      Least[Input] = std::min(Least[Input], Share);
  std::vector<OperationId> Inputs = A.Operations.ids();
  erase_if(Inputs,
           [&](OperationId Id) { return !A.Operations[Id].On.isValid(); });
  llvm::stable_sort(Inputs, [&](OperationId X, OperationId Y) {
    return Least[X] < Least[Y];
  });
  std::vector<ModuleId> Inlets;
  Inlets.reserve(Inputs.size());
  for (OperationId Id : Inputs)
    Inlets.push_back(A.Operations[Id].On);
  return Inlets;
}

/// Gives each actuator one line across all lanes.
static void wireLanes(Design &D, const CellDrawing &Drawn, size_t Band) {
  for (CellDrawing::Line &L : Drawn.linesThrough(D.lanes(), Band, D.Deck)) {
    ControlNet Net{
        NameGenerator(D, "c").next(), {}, {}, std::move(L.Wires), {}};
    if (!L.Punches.empty()) {
      Net.Punch = L.Punches.front();
      Net.MorePunches.assign(L.Punches.begin() + 1, L.Punches.end());
    }
    for (ModuleId Ring : D.rings())
      Net.Valves.push_back({Ring, L.Valves});
    D.Controls.add(std::move(Net));
  }
}

static void addSide(Design &D, const Pin &RingPin, std::vector<ModuleId> Ports,
                    ModuleKind Last, ManifoldStyle Style) {
  ManifoldBuilder Builder(D, /*IsUpstream=*/Last == ModuleKind::Drive, Style);
  const Array &Lanes = D.lanes();
  std::vector<Mouth> Mouths;
  std::vector<std::vector<ModuleId>> Own(Lanes.size());
  for (ModuleId Ring : D.rings()) {
    for (ModuleId Port : Ports)
      if (Lanes.indexOf(Port) == 1)
        Own[Mouths.size()].push_back(Lanes.counterpart(Port, Mouths.size()));
    Mouths.push_back({{Ring, {}}, (*D.Modules[Ring].Place)(RingPin.At)});
  }
  erase_if(Ports, [&](ModuleId Port) { return Lanes.indexOf(Port) != 0; });
  Builder.addManifold(Builder.addLanes(Mouths, Own), Ports, D.firstOf(Last));
}

static Error buildNetwork(Design &D, const BuildNetworkOptions &Options,
                          PassContext &Context) {
  if (stageOf(D) > Stage::Planarized)
    return Error::success();
  const Assay &A = D.assay();
  const CellDrawing Drawn = drawCell(D);
  Array &Lanes = D.Arrays.front();
  if (Error E = tile(Lanes, Drawn.leastPitch(D.Deck)))
    return E;
  for (const auto &Ring : enumerate(D.rings()))
    D.Modules[Ring.value()].Place = Lanes.placeOf(Ring.index());

  // Each other port has a valve, but for a waste port that is the only way out.
  const Length Others =
      static_cast<Length>(Drawn.Shapes.Actuators.size()) +
      (Lanes.size() > 1 ? 2 : 0) - A.Outputs.empty() +
      count_if(D.Modules.ids(), [&](ModuleId M) {
        return D.Modules[M].isPort() && Lanes.indexOf(M) <= 1 &&
               (Lanes.indexOf(M) == 1 || !D.Modules[M].isSource());
      });
  const ManifoldStyle Style{Options.HasRows, Options.IsCoded,
                            Options.MostSolenoids - Others};
  std::vector<ModuleId> Outlets;
  Outlets.reserve(A.Outputs.size());
  for (const Output &Out : A.Outputs)
    Outlets.push_back(Out.Outlet);
  addSide(D, Drawn.Shapes.In, orderInlets(A, Context.Analyses.get<Recipes>()),
          ModuleKind::Drive, Style);
  if (Lanes.size() > 1)
    wireLanes(D, Drawn, Options.HasBands ? bandFor(D) : 0);
  addSide(D, Drawn.Shapes.Out, Outlets, ModuleKind::Waste, Style);
  D.PlacedBy = PlacerKind::Ladder;
  Context.count("channels", D.Channels.size());
  return Error::success();
}

const PassWith<BuildNetworkOptions> mfdc::BuildNetworkPass = {
    "build-network",
    "places the ring or the lanes, and draws the manifolds that join the ports "
    "to them",
    Stage::Planarized, withOptions<buildNetwork>, PassInfo::ForGeometricAssays};
