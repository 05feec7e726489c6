//===- PlaceSequencePair.cpp - The place-sequence-pair pass ---------------===//

#include "Passes/Passes.h"
#include "Passes/Place/PairPlacer.h"

using namespace llvm;
using namespace mfdc;

static Error placeSequencePair(Design &D, PassContext &Context) {
  D.clearRoutes();
  auto Weight = [&](StringRef Name) {
    return static_cast<double>(Context.option(Name));
  };
  Expected<size_t> Moves =
      placeByAnnealing(D, {Context.option("moves"),
                           Context.option("min-gap"),
                           Context.option("max-gap"),
                           Context.option("inset"),
                           Context.option("margin"),
                           {Weight("length-weight"), Weight("crossing-weight"),
                            Weight("leftward-weight")},
                           Context.Seed,
                           Context.option("method") == 1,
                           Context.option("ports") != 0,
                           Context.option("ports") == 2});
  if (!Moves)
    return Moves.takeError();
  Context.count("moves", *Moves);
  return Error::success();
}

const PassInfo mfdc::PlaceSequencePairPass = {
    "place-sequence-pair",
    "places the modules by annealing a sequence pair",
    Stage::Planarized,
    placeSequencePair,
    {{"moves", 2000, 1, 10000000,
      "moves for each end of a channel; fewer in large designs"},
     {"min-gap", 2, 0, 1000,
      "the least spacing between modules, in tracks; 2 except for boxes"},
     {"max-gap", 5, 0, 1000, "the most spacing that annealing may add"},
     {"inset", 10, 0, 1000,
      "under constraints, the tracks left for punches at the left and bottom"},
     {"margin", 0, 0, 1000,
      "under constraints, further tracks on all sides, inside the ports on "
      "edges"},
     {"length-weight", static_cast<int64_t>(CostWeights().PerTrack), 0, 1000000,
      "a track of channel, against a square track of area"},
     {"crossing-weight", static_cast<int64_t>(CostWeights().PerCrossing), 0,
      1000000, "an estimated crossing, likewise"},
     {"leftward-weight", 0, 0, 1000000,
      "a track that a channel runs to the left, likewise"},
     {"method",
      0,
      0,
      1,
      "own, or paper for the Co-design paper's moves and schedule alone",
      {"own", "paper"}},
     {"ports",
      0,
      0,
      2,
      "packed among the modules; in rows to their left and right; or sorted, "
      "with all inlets on the left",
      {"packed", "rows", "sorted"}}},
    PassInfo::Seeded | PassInfo::NotForBatches};
