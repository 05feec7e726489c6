//===- Stage.cpp - How far a design has come ------------------------------===//

#include "IR/Stage.h"
#include "IR/Library/PartSet.h"

using namespace llvm;
using namespace mfdc;

/// Planarized once synthesis is done.
static Stage synthesisStage(const Design &D) {
  const Assay &A = *D.Protocol;
  if (A.Tasks.empty())
    return Stage::Protocol;
  if (A.Washes && any_of(A.Tasks.ids(), [&](TaskId T) {
        return A.Tasks[T].Kind == TaskKind::Transport &&
               !A.excessOf(T).isValid();
      }))
    return Stage::Scheduled;
  if (any_of(A.Tasks, [&](const Task &T) {
        return (D.needsDrive(T) && !T.Drive.isValid()) ||
               (D.needsWaste(T) && !T.Waste.isValid());
      }))
    return Stage::Extracted;
  return Stage::Planarized;
}

/// Planarized once the batches have their loops.
static Stage meteringStage(const Design &D) {
  const Assay &A = *D.Protocol;
  if (A.Batches.empty())
    return Stage::Protocol;
  if (!A.Batches.front().ringCharge())
    return Stage::Scheduled;
  return D.ring().isValid() ? Stage::Planarized : Stage::Extracted;
}

Stage mfdc::stageOf(const Design &D) {
  if (D.isLogicOnly())
    return D.Die ? Stage::Programmed : Stage::ControlRouted;
  if (!D.Protocol && D.Channels.empty() && !(D.Boxes && D.Boxes->Nets.empty()))
    return Stage::Netlist;
  if (Stage S = D.metersByGeometry() ? meteringStage(D)
                : D.Protocol         ? synthesisStage(D)
                                     : Stage::Planarized;
      S != Stage::Planarized)
    return S;
  if (any_of(D.Modules, [](const Module &M) { return !M.Place; }))
    return Stage::Planarized;
  if (any_of(D.Channels, [](const Channel &C) { return C.Route.empty(); }) ||
      (D.Protocol &&
       any_of(D.Protocol->Tasks, [](const Task &T) { return T.Via.empty(); })))
    return Stage::Placed;
  // Black boxes have no valves to drive and no program.
  if (D.Boxes)
    return D.Die ? Stage::Programmed : Stage::ControlRouted;
  size_t Driven = 0;
  for (const ControlNet &Net : D.Controls)
    Driven += Net.Valves.size();
  if (Driven == 0 || Driven != PartSet(D).actuators().size())
    return Stage::FlowRouted;
  if (any_of(D.Controls, [](const ControlNet &Net) { return !Net.end(); }))
    return Stage::InletsAssigned;
  if (!D.Die)
    return Stage::ControlRouted;
  return D.Steps.empty() ? Stage::Framed : Stage::Programmed;
}
