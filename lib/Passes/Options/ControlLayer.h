//===- ControlLayer.h - Options of the control passes -----------*- C++ -*-===//

#ifndef MFDC_PASSES_OPTIONS_CONTROLLAYER_H
#define MFDC_PASSES_OPTIONS_CONTROLLAYER_H

#include "Passes/Options/Table.h"

namespace mfdc {

enum class ControlEnds { Punches, Edge, Rows, Around };
struct RouteControlOptions {
  ControlEnds To = ControlEnds::Punches;
  bool Again = false;
  void describe(OptionTable &T) {
    T.choice("to", To, {"punches", "edge", "rows", "around"},
             "punches that are packed, exits for a multiplexer above the chip, "
             "punches in rows, or the nearest places in and around the layout");
    T.flag("again", Again,
           "whether to drop each punch first, with the wire that ends there");
  }
};
extern const PassWith<RouteControlOptions> RouteControlPass;

struct AssignCodesOptions {
  int64_t Valves = 25, Work = 30;
  void describe(OptionTable &T) {
    T.number("valves", Valves, 10, 200,
             "the most valves for ten outputs, where the lines allow so few");
    T.number("work", Work, 1, 100000,
             "the length of the search, in millions of look-ups");
  }
};
extern const PassWith<AssignCodesOptions> AssignCodesPass;

struct AssignPatternsOptions {
  int64_t Particles = 20, Rounds = 150;
  void describe(OptionTable &T) {
    T.number("particles", Particles, 1, 10000, "the size of the swarm");
    T.number("rounds", Rounds, 0, 1000000, "how often each particle moves");
  }
};
extern const PassWith<AssignPatternsOptions> AssignPatternsPass;

struct BuildForestOptions {
  int64_t Span = 3;
  bool UsesSpares = true, IsSafe = true;
  void describe(OptionTable &T) {
    T.number("span", Span, 1, 1000, "the most outputs in one tree");
    T.flag("spares", UsesSpares, "whether unused patterns are don't-cares");
    T.flag("safe", IsSafe,
           "whether to refuse merges that let outputs leak into each other");
  }
};
extern const PassWith<BuildForestOptions> BuildForestPass;

enum class CombinationMethod { Heuristic, Ilp };
struct ChooseCombinationsOptions {
  CombinationMethod Method = CombinationMethod::Heuristic;
  int64_t Widest = 3, Moves = 15000, Nodes = 50;
  void describe(OptionTable &T) {
    T.choice("method", Method, {"heuristic", "ilp"},
             "annealing alone, or then the integer program");
    T.number("widest", Widest, 1, 16, "the most outputs in a combination");
    T.number("moves", Moves, 0, 100000000, "the length of the annealing");
    T.number("nodes", Nodes, 0, 1000000,
             "the most nodes of the integer program's search");
  }
};
extern const PassWith<ChooseCombinationsOptions> ChooseCombinationsPass;

struct ExtractStatesOptions {
  int64_t SliceTime = ControlLogic().SliceTime,
          HoldTime = ControlLogic().HoldTime;
  void describe(OptionTable &T) {
    T.number("slice", SliceTime, 1, 1000000000,
             "how long a slice takes, in milliseconds");
    T.number("hold", HoldTime, 1, 1000000000,
             "how long a latched channel keeps its pressure, in milliseconds");
  }
};
extern const PassWith<ExtractStatesOptions> ExtractStatesPass;

struct AddBackupsOptions {
  bool Shares = false, IsSafe = true;
  void describe(OptionTable &T) {
    T.flag("share", Shares,
           "whether to share valves even if no paths do so yet");
    T.flag("safe", IsSafe,
           "whether to refuse sharing that lets outputs leak into each other");
  }
};
extern const PassWith<AddBackupsOptions> AddBackupsPass;

struct TunePatternsOptions {
  int64_t Moves = 5000;
  void describe(OptionTable &T) {
    T.number("moves", Moves, 0, 10000000,
             "exchanges to try for each combination");
  }
};
extern const PassWith<TunePatternsOptions> TunePatternsPass;

struct AllocatePinsOptions {
  int64_t Nodes = 50;
  void describe(OptionTable &T) {
    T.number("nodes", Nodes, 0, 100000000, "the most nodes of branching");
  }
};
extern const PassWith<AllocatePinsOptions> AllocatePinsPass;

struct CodeArmsOptions {
  bool HasRows = false;
  void describe(OptionTable &T) {
    T.flag("rows", HasRows,
           "whether the flow ports stand in columns, which stay even");
  }
};
extern const PassWith<CodeArmsOptions> CodeArmsPass;

struct SharePressureOptions {
  int64_t Reach = 96;
  bool OnlyBundles = false, CountsBound = false;
  int64_t Span = 0;
  bool IsRow = false;
  void describe(OptionTable &T) {
    T.number("reach", Reach, 1, 100000,
             "about the longest wire that an inlet is worth, in tracks");
    T.number("span", Span, 0, 100000,
             "if not 0, the farthest that joined valves may lie apart, in "
             "tracks; a long line is slow");
    T.flag("row", IsRow,
           "whether the mixers stand in one row, along which their lines nest");
    T.flag("only-bundles", OnlyBundles,
           "whether to join only what allocate-pins has chosen");
    T.flag(
        "bound", CountsBound,
        "whether to count, for --stats, inlets of which no two can ever share");
  }
};
extern const PassWith<SharePressureOptions> SharePressurePass;

} // namespace mfdc

#endif // MFDC_PASSES_OPTIONS_CONTROLLAYER_H
