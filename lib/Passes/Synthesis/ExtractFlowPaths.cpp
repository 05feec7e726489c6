//===- ExtractFlowPaths.cpp - Flushing after transports -------------------===//
//
// After the Three-stage paper, section 2.1. A transport fills its destination
// and leaves excess fluid in the channels on both sides of it.
//
// Departure: the task that removes the excess follows the whole way of the
// transport, source included, so no fluid ever meets what another left behind.
//
//===----------------------------------------------------------------------===//

#include "Passes/Passes.h"

using namespace llvm;
using namespace mfdc;

static Error extractFlowPaths(Design &D, PassContext &Context) {
  if (stageOf(D) >= Stage::Extracted)
    return Error::success();
  D.clearRoutes();
  Assay &A = D.assay();
  NameGenerator Names(D, "x");
  Table<Task> Tasks;
  for (TaskId Id : A.Tasks.ids()) {
    Task T = A.Tasks[Id];
    Tasks.add(T);
    if (T.Kind != TaskKind::Transport || A.excessOf(Id).isValid())
      continue;
    T.Name = Names.next();
    T.Kind = TaskKind::Excess;
    T.Start += A.TransportTime;
    Tasks.add(std::move(T));
    Context.count("excess tasks");
  }
  A.Tasks = std::move(Tasks);
  return Error::success();
}

const PassInfo mfdc::ExtractFlowPathsPass = {
    "extract-flow-paths",
    "follows each transport with a task that flushes its excess",
    Stage::Scheduled,
    extractFlowPaths,
    {},
    PassInfo::ForAssays | PassInfo::NotForBatches};
