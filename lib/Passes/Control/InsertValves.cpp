//===- InsertValves.cpp - Valves at junctions and crossings ---------------===//

#include "Passes/Control/ValveSeats.h"
#include "Passes/Passes.h"

using namespace llvm;
using namespace mfdc;

static Error insertValves(Design &D, PassContext &Context) {
  const Crossings &Crossed = Context.Analyses.get<Crossings>();
  Seating Seats = findValveSeats(D, Context.Analyses.get<PartSet>(), Crossed);
  D.Congested.Flow = Crossed.findSelfCrossing(D);
  if (!D.Congested.Flow.empty())
    return stuckAt(D.Loc, "a path crosses itself at " +
                              formatPoint(D.Congested.Flow.front()));
  D.Congested.Flow = Seats.Failures;
  if (!Seats.Failures.empty())
    return stuckAt(D.Loc, "there is no room for a valve between " +
                              formatPoint(Seats.Failures[0]) + " and " +
                              formatPoint(Seats.Failures[1]));

  NameGenerator Names(D, "v");
  for (Valve &V : Seats.Valves) {
    V.Name = Names.next();
    D.Valves.push_back(V);
    D.Steps.clear();
  }
  Context.count("valves", Seats.Valves.size());
  return Error::success();
}

const PassInfo mfdc::InsertValvesPass = {
    "insert-valves",
    "puts a valve on every arm of a switch or crossing that has none",
    Stage::FlowRouted,
    insertValves,
    {},
    PassInfo::ForChips | PassInfo::ForAssays | PassInfo::NotForBatches};
