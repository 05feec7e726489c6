//===- Manifolds.cpp - The flow network around the ring -------------------===//
//
//     o-------+                       +---o
//     o---+   |     _________         |
//         X   X    |  ring   |        X
//   o--X--+---+--X-+---------+-X------+---X--o
//  drive  X                                waste
//     o---+
//
// A manifold on each side joins the ports to the ring. Buffer and waste are at
// the far ends, so that a flush washes the whole of both.
//
//===----------------------------------------------------------------------===//

#include "Analysis/Recipes.h"
#include "IR/Library/LoopRing.h"
#include "Passes/Passes.h"

using namespace llvm;
using namespace mfdc;

namespace {
/// One side of the ring, in coordinates that lead away from it.
class ManifoldBuilder {
public:
  /// Pin is the ring's, and Turns makes a switch's spine point away from it.
  ManifoldBuilder(Design &D, const Pin &RingPin, unsigned Turns)
      : D(D), RingPin(RingPin), Turns(Turns), Pitch(D.pitch()) {}

  /// Branches are nearest to the ring first, and Last is at the far end.
  void build(ArrayRef<ModuleId> Branches, ModuleId Last, StringRef Name);

private:
  /// Out counts tracks from the ring's pin, and Aside to the switch's right.
  Point at(Length Out, Length Aside = 0) const {
    return RingPin.At + rotate(Point{Aside, Out} * Pitch, Turns);
  }
  ChannelId connect(Endpoint Inner, Endpoint Outer, Polyline Route);
  void addPort(ModuleId Port, Endpoint Inner, Polyline Route,
               std::optional<Point> ValveAt);

  Design &D;
  Pin RingPin;
  unsigned Turns;
  Length Pitch;
  NameGenerator ChannelNames{D, "ch"}, ValveNames{D, "v"};
};
} // namespace

/// Route leads away from the ring, and the channel with the flow.
ChannelId ManifoldBuilder::connect(Endpoint Inner, Endpoint Outer,
                                   Polyline Route) {
  if (RingPin.Outward.X < 0) {
    std::swap(Inner, Outer);
    std::reverse(Route.begin(), Route.end());
  }
  return D.Channels.add(
      {ChannelNames.next(), Inner, Outer, std::move(Route), D.Loc});
}

void ManifoldBuilder::addPort(ModuleId Port, Endpoint Inner, Polyline Route,
                              std::optional<Point> ValveAt) {
  D.Modules[Port].Place = Transform{Route.back()};
  ChannelId C = connect(Inner, {Port, {}}, std::move(Route));
  if (ValveAt)
    D.Valves.push_back({ValveNames.next(), C, *ValveAt, D.Modules[Port].Loc});
}

void ManifoldBuilder::build(ArrayRef<ModuleId> Branches, ModuleId Last,
                            StringRef Name) {
  // From the ring's pin to the first row, from the last row to the valve of the
  // end arm, and from there to the ports' centres.
  constexpr Length FirstRow = 4, EndValve = ValveLead + 1;
  const Length ToPorts = ValveLead + 1 + D.Deck.padTracks();
  if (Branches.empty() && !D.Modules[Last].isSource())
    return addPort(Last, {D.ring(), {}}, {at(0), at(ToPorts + 1)}, {});

  Module Switch;
  Switch.Name = NameGenerator(D, Name).nextOrPlain();
  Switch.Kind = ModuleKind::Switch;
  Switch.Place = Transform{at(FirstRow), Turns};
  Switch.Loc = D.Loc;
  const ModuleId Id = D.Modules.add(std::move(Switch));
  connect({D.ring(), {}}, {Id, {Side::Bottom}}, {at(0), at(FirstRow)});

  const auto Count = static_cast<Length>(Branches.size());
  const Length LastRow =
                   FirstRow + std::max<Length>(0, Count - 1) / 2 * MinRowTracks,
               Column = LastRow + EndValve + ToPorts;
  for (Length I = 0; I != Count; ++I) {
    // The arms take turns between the two sides, and the nearest reach
    // furthest, so that none cross.
    const Length Sign = I % 2 == 0 ? 1 : -1, Row = I / 2 * MinRowTracks,
                 Out = FirstRow + Row,
                 Aside =
                     Sign * ((Count - 1 - I) / 2 + 1) * D.Deck.punchTracks();
    addPort(
        Branches[I],
        {Id, {Sign > 0 ? Side::Right : Side::Left, static_cast<unsigned>(Row)}},
        {at(Out), at(Out, Aside), at(Column, Aside)}, at(Out, Sign));
  }
  addPort(Last, {Id, {Side::Top}}, {at(LastRow), at(Column)},
          at(LastRow + EndValve));
}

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

static Error buildNetwork(Design &D, PassContext &Context) {
  if (stageOf(D) > Stage::Planarized)
    return Error::success();
  const Assay &A = D.assay();
  D.Modules[D.ring()].Place = Transform();
  const Part Ring = layOutLoopRing(D.Modules[D.ring()], A.Loops, D.Deck);
  std::vector<ModuleId> Outlets;
  Outlets.reserve(A.Outputs.size());
  for (const Output &Out : A.Outputs)
    Outlets.push_back(Out.Outlet);
  ManifoldBuilder(D, Ring.In, 1)
      .build(orderInlets(A, Context.Analyses.get<Recipes>()),
             D.firstOf(ModuleKind::Drive), "inlets");
  ManifoldBuilder(D, Ring.Out, 3)
      .build(Outlets, D.firstOf(ModuleKind::Waste), "outlets");
  D.PlacedBy = PlacerKind::Ladder;
  Context.count("channels", D.Channels.size());
  return Error::success();
}

const PassInfo mfdc::BuildNetworkPass = {
    "build-network",
    "places the ring, and draws the manifolds that join the ports to it",
    Stage::Planarized,
    buildNetwork,
    {},
    PassInfo::ForGeometricAssays};
