//===- CircuitPlates.cpp - The masks of a circuit -------------------------===//

#include "Analysis/Fab/Plates.h"
#include "Support/Diagnostics.h"
#include "Support/Stroke.h"

using namespace llvm;
using namespace mfdc;

/// A circuit's first valve that is normally open; null if it has none.
static const Module *findOpenValve(const Design &Circuit) {
  auto Found = find_if(Circuit.Modules, [](const Module &M) {
    return M.Black.has(FigureKind::Membrane) && !M.Black.has(FigureKind::Seat);
  });
  return Found == Circuit.Modules.end() ? nullptr : &*Found;
}

bool mfdc::roundsFlowLayer(const Design &Circuit) {
  return Circuit.Deck.roundsChannels() && findOpenValve(Circuit);
}

Rules mfdc::fabRulesOf(AnalysisManager &Analyses) {
  Rules R = Analyses.design().Deck;
  if (R.process() == Process::PushDown && Analyses.design().isCircuit() &&
      Analyses.get<Mask>().Control.empty())
    R.ProcessNumber = static_cast<int64_t>(Process::PushUp);
  return R;
}

Expected<std::vector<FabPlate>>
mfdc::platesOfCircuit(AnalysisManager &Analyses) {
  using Polarity = FabPlate::Polarity;
  const Design &D = Analyses.design();
  const Rules &R = D.Deck;
  const Mask &M = Analyses.get<Mask>();
  const MergedLayers &Layers = Analyses.get<MergedLayers>();
  const bool IsMilled = R.process() == Process::Membrane;
  for (const Module &Each : D.Modules)
    if (!Each.isJunction() && !Each.Black.isDrawn())
      return errorAt(Each.Loc,
                     "the inside of " + quote(Each.Name) +
                         " is not drawn, so these masks cannot be ordered");
  if (const Module *Valve = findOpenValve(D); Valve && IsMilled)
    return errorAt(Valve->Loc,
                   "the valves of " + quote(Valve->Name) +
                       " are normally open, which cannot be milled; use a "
                       "seat_valve, or in MINT a VALVE3D");
  std::vector<FabPlate> Plates;
  if (IsMilled)
    Plates.push_back({"flow", "flow channels", Layer::Flow, Polarity::Cut,
                      R.FlowHeight, Layers.Flow});
  else if (roundsFlowLayer(D))
    Plates.push_back({"flow_rounded",
                      "flow channels, in positive resist that is then reflowed",
                      Layer::Flow, Polarity::Dark, R.FlowHeight, Layers.Flow});
  else
    Plates.push_back({"flow_square", "flow channels, in SU-8", Layer::Flow,
                      Polarity::Clear, R.FlowHeight, Layers.Flow});
  if (!M.Control.empty())
    Plates.push_back(
        {"control",
         IsMilled ? "control channels, and the pockets that lift the membrane"
                  : "control channels, in SU-8",
         Layer::Control, IsMilled ? Polarity::Cut : Polarity::Clear,
         R.ControlHeight, Layers.Control});
  if (!M.Electrodes.empty())
    Plates.push_back({"electrodes",
                      "metal on the slide under the flow layer, by lift-off",
                      Layer::Flow, Polarity::Metal, 0, Region(M.Electrodes)});
  if (!IsMilled)
    return Plates;
  std::vector<Polygon> Holes;
  Holes.reserve(M.Punches.size());
  for (const Punch &P : M.Punches)
    Holes.push_back(discOutline(P.At, punchRadius(P.Pad)));
  if (!Holes.empty())
    Plates.push_back(
        {"holes",
         "ports, through the upper plate; pierce any membrane under "
         "the flow ports only",
         Layer::Control, Polarity::Cut, 0, Region(Holes)});
  Plates.push_back({"outline", "the edge of both plates, to be cut last",
                    Layer::Flow, Polarity::Outline, 0,
                    Region(rectangle(M.Outline))});
  return Plates;
}
