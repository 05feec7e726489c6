//===- Manifolds.cpp - The flow network around the rings ------------------===//

#include "Analysis/Recipes.h"
#include "IR/LanePlan.h"
#include "IR/Library/LoopRing.h"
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

/// From one lane to the next: room for the loops, and for a port beside each.
static Length lanePitch(const Part &Ring, const Rules &R) {
  Length Tracks =
      std::max({divideUp(Ring.Footprint.height(), R.pitch()) + 1,
                2 * R.padTracks() + 3 * ValveLead, R.punchTracks()});
  if (!Ring.Heaters.empty())
    Tracks = std::max(Tracks, divideUp(R.HeaterGap + R.FlowWidth, R.pitch()));
  return Tracks * R.pitch();
}

/// Gives each actuator one line across all lanes.
static void wireLanes(Design &D, const Part &Ring) {
  const std::vector<ModuleId> Rings = D.rings();
  const Point Last = D.Modules[Rings.back()].Place->Offset;
  for (const Actuator &A : Ring.Actuators) {
    ControlNet Net{NameGenerator(D, "c").next(),
                   {},
                   {},
                   {lineAcrossLanes({A.Tap, A.Tap + Last}, D.Deck)},
                   {}};
    for (ModuleId M : Rings)
      Net.Valves.push_back({M, A.Name});
    // The lines of the two taps meet above the last lane.
    if (A.Name == TapValves) {
      const Point In = Net.Wires.front().front(),
                  Out{A.Valves.back().At.X, In.Y};
      const Length Above =
          Last.Y + Ring.Footprint.High.Y + (ValveLead + 1) * D.pitch();
      Net.Wires = {{In, {In.X, Above}, {Out.X, Above}, Out}};
    }
    D.Controls.add(std::move(Net));
  }
}

static void addSide(Design &D, const LanePlan &Lanes, const Pin &RingPin,
                    std::vector<ModuleId> Ports, ModuleKind Last,
                    ManifoldStyle Style) {
  ManifoldBuilder Builder(D, /*IsUpstream=*/Last == ModuleKind::Drive, Style);
  std::vector<Mouth> Mouths;
  std::vector<std::vector<ModuleId>> Own(Lanes.size());
  erase_if(Ports, [&](ModuleId Port) { return Lanes.isTwin(Port); });
  for (ModuleId Ring : D.rings()) {
    for (ModuleId Port : Ports)
      if (!Lanes.isShared(Port))
        Own[Mouths.size()].push_back(Lanes.portIn(Mouths.size(), Port));
    Mouths.push_back({{Ring, {}}, (*D.Modules[Ring].Place)(RingPin.At)});
  }
  erase_if(Ports, [&](ModuleId Port) { return !Lanes.isShared(Port); });
  Builder.addManifold(Builder.addLanes(Mouths, Own), Ports, D.firstOf(Last));
}

static Error buildNetwork(Design &D, PassContext &Context) {
  if (stageOf(D) > Stage::Planarized)
    return Error::success();
  const Assay &A = D.assay();
  const LanePlan Lanes(D);
  const Part Ring =
      layOutLoopRing(D.Modules[D.ring()], A.Loops, ringStyleOf(D), D.Deck);
  for (const auto &Lane : enumerate(D.rings()))
    D.Modules[Lane.value()].Place = Transform{
        {0, lanePitch(Ring, D.Deck) * static_cast<Length>(Lane.index())}};

  const ManifoldStyle Style{Context.option("rows") != 0,
                            Context.option("coded") != 0};
  std::vector<ModuleId> Outlets;
  Outlets.reserve(A.Outputs.size());
  for (const Output &Out : A.Outputs)
    Outlets.push_back(Out.Outlet);
  addSide(D, Lanes, Ring.In, orderInlets(A, Context.Analyses.get<Recipes>()),
          ModuleKind::Drive, Style);
  if (Lanes.size() > 1)
    wireLanes(D, Ring);
  addSide(D, Lanes, Ring.Out, Outlets, ModuleKind::Waste, Style);
  D.PlacedBy = PlacerKind::Ladder;
  Context.count("channels", D.Channels.size());
  return Error::success();
}

const PassInfo mfdc::BuildNetworkPass = {
    "build-network",
    "places the ring or the lanes, and draws the manifolds that join the ports "
    "to them",
    Stage::Planarized,
    buildNetwork,
    {{"rows", 0, 0, 1, "whether the ports keep 2 mm from all sites"},
     {"coded", 0, 0, 1,
      "whether five or more inlets share their lines by a code"}},
    PassInfo::ForGeometricAssays};
