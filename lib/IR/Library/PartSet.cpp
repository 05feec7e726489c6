//===- PartSet.cpp - The geometry of all modules of a design --------------===//

#include "IR/Library/PartSet.h"
#include "IR/KindStructure.h"
#include "IR/Library/Cells.h"
#include "IR/Library/Folds.h"
#include "IR/Library/LoopRing.h"
#include "IR/Library/WellChain.h"
#include "Support/Diagnostics.h"

using namespace llvm;
using namespace mfdc;

/// Visits each bank, and each other device as a bank of one. A ring with loops
/// is left out.
static void forEachBank(
    const Design &D,
    function_ref<void(ArrayRef<ModuleId>, ArrayRef<const Module *>)> Visit) {
  if (D.ring().isValid())
    return;
  for (const auto &Bank : D.blocks()) {
    if (!D.Modules[Bank.front()].isDevice())
      continue;
    SmallVector<const Module *> Lanes;
    for (ModuleId M : Bank)
      Lanes.push_back(&D.Modules[M]);
    Visit(Bank, Lanes);
  }
}

static Part layOutSwitch(const SwitchShape &Shape, ArrayRef<Arm> Arms) {
  Part P;
  P.Footprint = Shape.footprint();
  Polyline Spine;
  for (Arm A : Arms)
    Spine.push_back(Shape.pin(A).At);
  llvm::sort(Spine);
  Spine.erase(std::unique(Spine.begin(), Spine.end()), Spine.end());
  if (Spine.size() > 1)
    P.Flow.push_back(Spine);
  return P;
}

static Actuator routingValve(const Valve &V, ArrayRef<Point> Route) {
  Point Across = rotate(headingAt(Route, V.At), 1);
  return {V.Name, Actuator::Use::Seal, {{V.At, Across}}, {}, V.At, ""};
}

PartSet::PartSet(const Design &D, Space S)
    : Parts(D.Modules.size()), InBank(D.Modules.size()) {
  Length Pitch = D.pitch();
  forEachBank(D, [&](ArrayRef<ModuleId> Bank, ArrayRef<const Module *> Lanes) {
    auto LaidOut = Lanes.front()->isMixer() ? layOutMixers(Lanes, D.Deck)
                                            : layOutChambers(Lanes, D.Deck);
    for (auto [M, P] : zip(Bank, LaidOut)) {
      Parts[M] = std::move(P);
      InBank[M.index()] = Bank.size() > 1;
    }
  });

  Table<SmallVector<Arm>, Module> Arms(D.Modules.size());
  for (const Channel &C : D.Channels)
    for (const Endpoint &End : {C.From, C.To})
      Arms[End.Node].push_back(End.At);
  auto ShapeOf = [&](ModuleId M) { return SwitchShape(Arms[M], Pitch); };
  auto PlaceOf = [&](ModuleId M) {
    return S == Space::Die ? D.Modules[M].Place.value_or(Transform())
                           : Transform();
  };

  if (D.ring().isValid()) {
    const Part Drawn = drawCell(D).Shapes;
    for (ModuleId Ring : D.rings())
      Parts[Ring] = Drawn;
  }
  for (ModuleId M : D.Modules.ids()) {
    if (D.Modules[M].isSwitch())
      Parts[M] = layOutSwitch(ShapeOf(M), Arms[M]);
    else if (!D.Modules[M].isDevice())
      Parts[M] = structureOf(D).partOf(D, D.Modules[M]);
    const bool IsOffGrid = D.isOffGrid(M);
    if (IsOffGrid)
      Parts[M].Footprint = Parts[M].Solid = Parts[M].Solid.grown(Pitch);
    Parts[M].transform(PlaceOf(M));
    if (IsOffGrid && S == Space::Die)
      Transform{D.holeOf(M) - PlaceOf(M).Offset}.apply(Parts[M].Body);
    for (const Actuator &A : Parts[M].Actuators)
      Actuators.emplace(ValveRef{M, A.Name}, A);
  }
  if (S == Space::Die && !D.Groups.empty())
    Windings = windingLines(D, Parts);
  for (const Valve &V : D.Valves)
    Actuators.emplace(ValveRef{{}, V.Name},
                      routingValve(V, D.Channels[V.On].Route));

  auto PinsOf = [&](const Endpoint &End, Pin Part::*DevicePin) {
    const Module &M = D.Modules[End.Node];
    if (!Parts[End.Node].Pins.empty())
      return SmallVector<Pin, 1>{Parts[End.Node].findPin(End.At).Way};
    if (M.isDevice())
      return SmallVector<Pin, 1>{Parts[End.Node].*DevicePin};
    SmallVector<Pin, 1> Pins;
    if (M.isSwitch())
      Pins.push_back(ShapeOf(End.Node).pin(End.At));
    for (unsigned Turns = 0; !M.isSwitch() && Turns != 4; ++Turns) {
      Length Tracks =
          M.isPort() ? D.Deck.padTracks() + 1 + D.isOffGrid(End.Node) : 1;
      Point Outward = rotate({1, 0}, Turns);
      Pins.push_back({{}, Outward * (Tracks * Pitch), Outward});
    }
    for (Pin &P : Pins)
      P.transform(PlaceOf(End.Node));
    return Pins;
  };
  for (const Channel &C : D.Channels) {
    Starts.add(PinsOf(C.From, &Part::Out));
    Ends.add(PinsOf(C.To, &Part::In));
  }
}

Error mfdc::checkDeviceSizes(const Design &D) {
  if (D.isChain())
    return checkWellChain(D.Modules[D.ring()], D.assay().Loops, D.Deck);
  if (ModuleId Ring = D.ring(); Ring.isValid())
    return checkLoopRingSize(D.Modules[Ring], D.assay().Loops, ringStyleOf(D),
                             D.Deck);
  ErrorLog Errors;
  forEachBank(D, [&](ArrayRef<ModuleId>, ArrayRef<const Module *> Lanes) {
    Errors.add(Lanes.front()->isMixer() ? checkMixerSizes(Lanes, D.Deck)
                                        : checkChamberSizes(Lanes, D.Deck));
  });
  return Errors.take();
}
