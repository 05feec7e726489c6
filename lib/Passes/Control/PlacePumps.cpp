//===- PlacePumps.cpp - The half of a ring that has the pump --------------===//
//
// Columba 2.0, section II, offers a pump on either half of a ring. Here it goes
// on the half that is nearer to the edge of the layout, where the punches are.
//
//===----------------------------------------------------------------------===//

#include "IR/Verifier.h"
#include "Passes/Control/ControlGrid.h"
#include "Passes/Passes.h"

using namespace llvm;
using namespace mfdc;

/// The straight ways out of Layout for a bank's valves on the long sides of its
/// rings, summed.
static Length waysOut(ArrayRef<ModuleId> Bank, const PartSet &Parts,
                      const Rect &Layout) {
  std::map<std::string, Length> Shortest;
  for (ModuleId M : Bank)
    for (const Actuator &A : Parts[M].Actuators) {
      if (A.Role == Actuator::Use::Seal)
        continue;
      Point Low = A.Tap - Layout.Low, High = Layout.High - A.Tap;
      Length &Least = Shortest.try_emplace(A.Name, MaxCoordinate).first->second;
      Least = std::min({Least, Low.X, Low.Y, High.X, High.Y});
    }
  Length Total = 0;
  for (Length Way : make_second_range(Shortest))
    Total += Way;
  return Total;
}

/// Whether the winding channel of a bank's pumps or traps meets a flow channel.
static bool meetsChannel(const Design &D, ArrayRef<ModuleId> Bank,
                         const PartSet &Parts) {
  for (ModuleId M : Bank)
    for (const Actuator &A : Parts[M].Actuators)
      for (const Polyline &Link : A.Links)
        for (const Channel &C : D.Channels)
          for (size_t I = 1; I < C.Route.size(); ++I)
            if (Rect::around(Link).touches(
                    Rect::around(makeArrayRef(C.Route).slice(I - 1, 2))))
              return true;
  return false;
}

static Error placePumps(Design &D, PassContext &Context) {
  if (!D.Valves.empty() || !D.Controls.empty())
    return Error::success();
  const PartSet &Parts = Context.Analyses.get<PartSet>();
  Rect Layout = occupiedArea(D, Parts);
  for (const std::vector<ModuleId> &Bank : D.blocks()) {
    if (!D.Modules[Bank.front()].isMixer() || D.Modules[Bank.front()].PumpOn)
      continue;
    auto Set = [&](std::optional<RingHalf> Half) {
      for (ModuleId M : Bank)
        D.Modules[M].PumpOn = Half;
    };
    Set(RingHalf::Lower);
    // The placer has left room for the pump only where it was.
    const PartSet Moved(D);
    bool Moves = waysOut(Bank, Moved, Layout) < waysOut(Bank, Parts, Layout) &&
                 !meetsChannel(D, Bank, Moved) && !errorToBool(verify(D));
    if (!Moves)
      Set(std::nullopt);
    Context.count("pumps moved", Moves ? Bank.size() : 0);
  }
  return Error::success();
}

const PassInfo mfdc::PlacePumpsPass = {
    "place-pumps",
    "moves a mixer's pump to the other half of its ring where that is nearer "
    "to the edge",
    Stage::FlowRouted,
    placePumps,
    {},
    PassInfo::ForChips | PassInfo::ForAssays | PassInfo::NotForBatches};
