//===- Passes.h - Every pass ------------------------------------*- C++ -*-===//

#ifndef MFDC_PASSES_PASSES_H
#define MFDC_PASSES_PASSES_H

#include "Passes/Options/Boxes.h"
#include "Passes/Options/ControlLayer.h"
#include "Passes/Options/FlowLayer.h"
#include "Passes/Options/Planning.h"

namespace mfdc {

/// The passes that have no options. The others stand beside theirs.
extern const PassInfo ExtractFlowPathsPass, AssignPortsPass, FindLanesPass,
    AddressWellsPass, BuildPlatePass, KeepTimePass, UnrollRoundsPass,
    AddWindowsPass, WidenControlPass, AddGuardsPass, MeetSiliconePass,
    DeepenBusesPass, SimulatePass, PlanarizePass, FuseBanksPass, ExpandNetsPass,
    EmbedPass, SplitJunctionsPass, RouteLeePass, FitLengthsPass, PlacePumpsPass,
    InsertValvesPass, RouteDiagonalPass, PlanStatesPass, SplitInletsPass,
    DropValvesPass, MeetDeadlinesPass, RelaxDiePass, AssignInletsPass,
    FrameDiePass, MultiplexPumpsPass, DeriveSwitchingPass, DoubleValvesPass,
    PlanSlicesPass, CheckPass;

} // namespace mfdc

#endif // MFDC_PASSES_PASSES_H
